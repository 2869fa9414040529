"""A uniform, hollow tower for the nonlinear models."""

from towerwatch.signals import synthetic
from towerwatch.tower import parse_tower

G = 9.80665


def plain_toml(more="", height=25, width=5, depth=5, wall=1, modulus=2.5e9, density=2000):
    channels = "".join(
        f'[[channels]]\nname = "A{n}"\ndirection = "x"\nheight_m = {n * height / 2}\n'
        'unit = "m/s2"\n'
        for n in range(3)
    )
    return f"""id = "plain"
name = "Plain"
{more}
[[segments]]
bottom_m = 0
top_m = {height}
width_x_m = {width}
width_y_m = {depth}
wall_m = {wall}
density_kg_m3 = {density}
young_modulus_pa = {modulus}
{channels}"""


def plain(*more, **sizes):
    return parse_tower(plain_toml(*more, **sizes))


def ground(pga_g, seed=0):
    """20 s at 100 Hz."""
    samples = synthetic.synthetic(synthetic.USUAL_SPECTRUM, seed)
    return samples * pga_g * G / abs(samples).max()
