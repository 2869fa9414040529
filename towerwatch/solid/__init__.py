"""A linear solid model of a tower, and its updating to measured modes.

`bricks` and `volumes` make a mesh, `assembly` or `matrices` a `System`, `modes` solves that, and
`updating` fits its moduli on a `reduction` of it. `model` is the way in.
"""
