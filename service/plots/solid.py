"""A solid model's modes, and its updating."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from service.plots import BLUE, GREY, INK, picture
from towerwatch.core.arrays import Floats
from towerwatch.solid.model import Solved
from towerwatch.solid.result import Update

ACROSS = 5
EXAGGERATION = 0.09  # of the model's size
TURN, TILT = np.radians(-35), np.radians(15)
LIGHT = np.array([0.4, -0.75, 0.5])
# To the right, upward, and toward the eye.
VIEW = np.array(
    [
        [np.cos(TURN), -np.sin(TURN), 0],
        [np.sin(TURN) * np.sin(TILT), np.cos(TURN) * np.sin(TILT), np.cos(TILT)],
        [-np.sin(TURN) * np.cos(TILT), -np.cos(TURN) * np.cos(TILT), np.sin(TILT)],
    ]
)


def mode_shapes(path: Path, solved: Solved[Any]) -> None:
    geometry, motions = solved.motions()
    cells, numbers = geometry.nodes.cells, geometry.nodes.cells.face_numbers
    outer, size_m = (
        cells.faces[np.bincount(numbers)[numbers] == 1],
        np.ptp(cells.points, axis=0).max(),
    )
    sway_m = min(EXAGGERATION * size_m, 0.3 * np.ptp(cells.points, axis=0).min())
    columns, rows = min(len(motions), ACROSS), -(-len(motions) // ACROSS)
    with picture(path, 2.2 * columns + 0.4, 4.2 * rows + 0.3) as figure:
        panels = figure.subplots(rows, columns, squeeze=False, sharex=True, sharey=True).ravel()
        for axes in panels:
            axes.set_axis_off()
        for number, (axes, mode, motion) in enumerate(
            zip(panels, solved.modes.modes, motions, strict=False), 1
        ):
            moved = cells.points + sway_m * motion.T
            _faces(axes, moved[outer], np.linalg.norm(motion, axis=0)[outer].mean(axis=1))
            axes.set_title(f"{number}: {mode.frequency_hz:.3g} Hz, {mode.direction}")
        origin = VIEW[:2] @ (cells.points.min(axis=0) - [0, 0, 0.1 * size_m])
        for name, arrow in zip("xy", 0.14 * size_m * VIEW[:2].T, strict=False):
            panels[0].annotate(
                name, origin, origin + arrow, arrowprops={"arrowstyle": "<-", "shrinkB": 0}
            )
            panels[0].update_datalim([origin, origin + arrow])
        panels[0].autoscale_view()
        figure.supxlabel("Exaggerated. Yellow moves most.", size=9)


def _faces(axes: Axes, corners: Floats, sizes: Floats) -> None:
    """The farthest are painted first."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    shades = 0.6 + 0.4 * np.abs(normals @ LIGHT) / (np.linalg.norm(normals, axis=1) + 1e-12)
    colours = colormaps["viridis"](0.2 + 0.8 * sizes)[:, :3] * shades[:, None]
    seen = corners @ VIEW.T
    order = seen[..., 2].mean(axis=1).argsort()
    painted = PolyCollection(
        list(seen[order, :, :2]),
        facecolors=colours[order].clip(0, 1),
        edgecolors="#0003",
        linewidths=0.2,
    )
    axes.add_collection(painted)
    axes.set_aspect("equal")


def updating(path: Path, found: Update) -> None:
    with picture(path, 10, 6.5) as figure:
        (errors, macs), (moduli, search) = figure.subplots(2, 2)
        places = np.arange(len(found.pairs))
        for when, shift, colour in (("before", -0.2, GREY), ("after", 0.2, BLUE)):
            matches = [getattr(pair, when) for pair in found.pairs]
            errors.bar(
                places + shift, [m.error_pct for m in matches], 0.4, color=colour, label=when
            )
            macs.bar(places + shift, [m.mac for m in matches], 0.4, color=colour)
        for axes, label in ((errors, "Error in frequency, %"), (macs, "MAC")):
            axes.set_xticks(places, [f"{pair.measured_hz:.3g}" for pair in found.pairs])
            axes.set(xlabel="Measured mode, Hz", ylabel=label)
        errors.legend()
        for place, zone in enumerate(found.zones):
            after, reach = zone.after_pa / 1e9, np.exp(np.array([-2, 2]) * zone.sigma_pct / 100)
            moduli.plot(
                np.array(zone.bounds_pa) / 1e9,
                [place] * 2,
                color="#e9edf2",
                linewidth=12,
                solid_capstyle="butt",
            )
            moduli.plot(zone.before_pa / 1e9, place, "|", color=INK, markersize=12)
            moduli.plot(
                (after * reach).clip(*np.array(zone.bounds_pa) / 1e9), [place] * 2, color=BLUE
            )
            moduli.plot(
                after,
                place,
                "o",
                color=BLUE,
                markerfacecolor=BLUE if zone.is_identifiable else "white",
            )
        moduli.set_yticks(range(len(found.zones)), [f"{zone.name:.30}" for zone in found.zones])
        moduli.set_ylim(-0.7, len(found.zones) - 0.3)
        moduli.set_xlabel(
            "Modulus, GPa: bounds, first guess, and the fit with two sigma.\n"
            "A hollow one is not identifiable."
        )
        search.plot(
            range(1, len(found.convergence) + 1),
            found.convergence,
            color=BLUE,
            label="the swarm's best",
        )
        search.axhline(
            found.error_after, color=INK, linestyle="--", label="refined, on the full model"
        )
        search.set(xlabel="Step", ylabel="Error", ylim=(0, None))
        search.legend()
