"""From evidence to a verdict on one earthquake, and from all verdicts to a tower's standing."""
