"""The cracking and the frictional tower. Each picture says that it is a prediction."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from service.plots import AMBER, BLUE, RED, picture
from towerwatch import Record
from towerwatch.cracking.result import Cracked, Level, Pushover

if TYPE_CHECKING:
    from towerwatch.collapse.sliding import Slid

COLOURS = (BLUE, AMBER)


def shaken(path: Path, name: str, found: "Cracked | Slid", sways: Record) -> None:
    with picture(path, 10, 3.8) as figure:
        fate = " It collapses." * found.collapsed
        figure.suptitle(f"Predicted for {found.tower_id}: {name} at {found.pga_g:.3g} g.{fate}")
        if found.model == "cracking":
            history, height = figure.subplots(1, 2, width_ratios=(2.5, 1))
            _damage(height, {own.direction: own.levels for own in found.directions})
        else:
            (history := figure.subplots()).set(title=found.mechanism)
        times_s = np.arange(sways.samples) / sways.rate_hz
        for label, sway_m, colour in zip(sways.channels, sways.data, COLOURS, strict=False):
            history.plot(times_s, 1000 * sway_m, color=colour, linewidth=0.9, label=label)
        history.set(xlabel="Time, s", ylabel="Sway of the top, mm")
        history.legend()


def pushed(path: Path, found: Pushover) -> None:
    with picture(path, 10, 3.8) as figure:
        figure.suptitle(
            f"Predicted for {found.tower_id}: a push on the top along {found.direction}"
        )
        loop, height = figure.subplots(1, 2, width_ratios=(2.5, 1))
        loop.plot(
            1000 * np.array(found.displacements_m), np.array(found.forces_n) / 1000, color=BLUE
        )
        loop.set(xlabel="Displacement of the top, mm", ylabel="Force, kN")
        _damage(height, {found.direction: found.levels})


def _damage(axes: Axes, by_direction: Mapping[str, Sequence[Level]]) -> None:
    for (direction, levels), colour in zip(by_direction.items(), COLOURS, strict=False):
        edges_m = [levels[0].bottom_m, *(own.top_m for own in levels)]
        shares = {f"Cracked, {direction}": ([own.cracked_pct for own in levels], colour)}
        if any(own.crushed_pct for own in levels):
            shares[f"Crushed, {direction}"] = [own.crushed_pct for own in levels], RED
        for label, (values, own) in shares.items():
            axes.plot(np.repeat(values, 2), np.repeat(edges_m, 2)[1:-1], color=own, label=label)
    axes.set(xlabel="Share of the section, %", ylabel="Height, m", xlim=(-2, 102))
    axes.legend(loc="upper right")
