"""The tower as a layered, viscoelastic Timoshenko beam: from changed waves to lost stiffness.

After section 3 of Garcia-Macias and Ubertini, with the corrections in docs/methods/stiffness.md.
Time runs as exp(+i omega t), as in numpy's transforms.
"""
