"""The formats of seismic networks and their digitisers."""
