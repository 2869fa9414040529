"""Modes from ambient vibration: their identification, merging of setups, and tracking.

`signals` prepares a record, `subspace` finds poles at many orders, `selection` decides which of
them are modes, and `identify` joins the three.
"""
