"""The physics behind the simulated device. It shares no code with the analysis."""
