"""The solid model: its convergence, how well moduli are recovered, and how quickly."""

import resource
import sys
import time
from collections import defaultdict
from itertools import pairwise

import numpy as np

import towerwatch
from towerwatch.modal.result import Mode, Modes
from towerwatch.tower import parse_tower

ZONE_EDGES_M = (0, 6, 12, 18, 24, 30)
GUESS_PA = 2.5e9
SEGMENT = """[[segments]]
bottom_m = {}
top_m = {}
width_x_m = {}
width_y_m = {}
wall_m = {}
density_kg_m3 = 2000
young_modulus_pa = 2.5e9
"""
SHAFT = 'id = "t"\nname = "T"\n' + SEGMENT.replace("{}", "0", 1)


def channel(name, direction, height_m, **plan):
    lines = [f'name = "{name}"', f'line = "{name[:2]}"', f'direction = "{direction}"']
    lines += [f"{key} = {value}" for key, value in {"height_m": height_m, **plan}.items()]
    return "\n".join(["[[channels]]", *lines, ""])


def prism(element_m, more=""):
    """Solid, 1 by 1.2 m and 20 m high."""
    return parse_tower(
        SHAFT.format(20, 1, 1.2, 0.5)
        + channel("x", "x", 20)
        + f"[model]\nelement_m = {element_m}\n{more}"
    )


def beam_hz(width_m):
    """Euler and Bernoulli's first two, for the prism."""
    return np.array([3.5160, 22.0345]) / (2 * np.pi * 400) * width_m * np.sqrt(2.5e9 / 2000 / 12)


def five_zones(element_m, moduli_pa=(GUESS_PA,) * 5):
    """A tower with a door, windows and a roof, and three sensors at each of four levels."""
    places = ("xa", "x", 0, 2.5), ("xb", "x", 0, -2.5), ("ya", "y", 2, 0)
    text = SHAFT.format(30, 5, 6, 1.1)
    text += "".join(
        channel(f"{n}{h}", d, h, x_m=x, y_m=y) for n, d, x, y in places for h in (8, 15, 23, 30)
    )
    text += f"""[model]
element_m = {element_m}
floors = [{{ height_m = 30, thickness_m = 0.5, young_modulus_pa = 2e9, density_kg_m3 = 1800 }}]
openings = [
    {{ side = "+x", bottom_m = 0, top_m = 3, width_m = 1.4 }},
    {{ side = "y", bottom_m = 25, top_m = 27.5, width_m = 1.2 }},
]
"""
    for number, ((low, high), modulus) in enumerate(
        zip(pairwise(ZONE_EDGES_M), moduli_pa, strict=True)
    ):
        text += f'[[model.zones]]\nname = "z{number + 1}"\nbottom_m = {low}\ntop_m = {high}\n'
        text += f"young_modulus_pa = {modulus}\nbounds_pa = [0.5e9, 6e9]\n"
    return text


def as_measured(model, seed, noise=0.002, shape_noise=0.02):
    """The first ten modes that the sensors show."""
    rng, modes = np.random.default_rng(seed), []
    for mode in [mode for mode in model.modes if np.abs(mode.shape).max() > 0.2][:10]:
        shape = np.array(mode.shape) / np.abs(mode.shape).max()
        modes.append(
            Mode(
                frequency_hz=mode.frequency_hz * (1 + noise * rng.standard_normal()),
                frequency_sigma_hz=noise * mode.frequency_hz,
                damping_pct=2,
                damping_sigma_pct=0,
                shape=(shape + shape_noise * rng.standard_normal(len(shape))).tolist(),
                shape_sigma=[shape_noise] * len(shape),
                support=1,
            )
        )
    return Modes(channels=model.channels, modes=modes, auto_mac=[])


def true_moduli(seed):
    return GUESS_PA * np.exp(np.random.default_rng([seed, 9]).uniform(-0.9, 0.5, 5))


def truth(seed, element_m):
    return towerwatch.model_modes(parse_tower(five_zones(element_m, true_moduli(seed))), 14).result


def convergence():
    print("Elements, m | Freedoms | First mode, Hz | Against beam theory, % | Second, %")
    for element_m in (4, 2, 1, 0.5, 0.25):
        found = towerwatch.model_modes(prism(element_m), 4).result
        own = np.array([mode.frequency_hz for mode in found.modes if mode.direction == "x"])
        first, second = 100 * (own / beam_hz(1) - 1)
        cells = (
            element_m,
            found.degrees_of_freedom,
            f"{own[0]:.4f}",
            f"{first:+.2f}",
            f"{second:+.2f}",
        )
        print(*cells, sep=" | ")


def recovery(towers=6):
    frequencies, moduli = [], []
    for seed in range(towers):
        fine = truth(seed, 0.54)
        found = towerwatch.update_model(
            parse_tower(five_zones(1.0)), as_measured(fine, seed)
        ).result
        frequencies += [abs(pair.after.error_pct) for pair in found.pairs]
        errors = 100 * (np.array([zone.after_pa for zone in found.zones]) / true_moduli(seed) - 1)
        moduli += [
            abs(e) for e, zone in zip(errors, found.zones, strict=True) if zone.is_identifiable
        ]
        print(f"  {errors.round(1)} % with sigmas {[round(z.sigma_pct, 1) for z in found.zones]}")
    print(
        f"{towers} towers, {found.model.degrees_of_freedom} freedoms against "
        f"{fine.degrees_of_freedom}: frequencies within {max(frequencies):.2f} %; {len(moduli)} of "
        f"{5 * towers} moduli identifiable, within {max(moduli):.1f} %"
    )


def speed():
    measured, marks = as_measured(truth(0, 1.5), 0), []
    found = towerwatch.update_model(
        parse_tower(five_zones(0.62)),
        measured,
        lambda stage: marks.append((stage, time.perf_counter())),
    ).result
    spent = defaultdict(float)
    for (stage, start), (_, end) in pairwise([*marks, ("", time.perf_counter())]):
        spent[stage] += end - start
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e9 if sys.platform == "darwin" else 1e6
    )
    print(
        f"{found.model.degrees_of_freedom} freedoms, {found.evaluations} evaluations on "
        f"{found.basis_size} shapes, {found.full_solves} full solves, {peak_gb:.1f} GB at most"
    )
    for stage, seconds in spent.items():
        print(f"  {stage}: {seconds:.1f} s")


if __name__ == "__main__":
    speed()
    convergence()
    recovery()
