"""A tower between earthquakes: what the weather explains, and whether the rest has changed."""
