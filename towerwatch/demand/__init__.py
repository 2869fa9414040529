"""How hard an earthquake strained the tower: sway, drift, forces, and signs of cracking.

All of it comes from the record of the shaking and the tower's description. It needs no baseline.
"""
