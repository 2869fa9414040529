"""The formats of laboratory recorders and their programs."""
