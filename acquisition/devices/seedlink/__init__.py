"""Seismic digitisers, through SeedLink 3 or 4."""
