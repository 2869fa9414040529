"""Loss of stiffness in each layer, from the change in a tower's modes.

Records become sightings of the modes. A sound tower's sightings give its usual modes, a model that
is fitted to them, and what weather and passing softening do. What is left after an earthquake is
loss.
"""
