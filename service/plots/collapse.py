"""Rocking, hysteresis and fragility. Each picture says that it is a prediction."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from service.plots import AMBER, BLUE, GREEN, GREY, INK, RED, picture
from towerwatch.collapse.fragility import Fragility, StateCurves
from towerwatch.collapse.histories import History
from towerwatch.collapse.identification import predicted
from towerwatch.collapse.limit import Capacity
from towerwatch.collapse.pushover import Loop
from towerwatch.collapse.result import Assessment, Curve, MechanismResponse
from towerwatch.core.arrays import Floats
from towerwatch.tower.mechanisms import Hysteresis

MOST_DRAWN = 6
STATE_COLOURS = (GREEN, BLUE, AMBER, RED)
DASHES = (":", "-.", "--", "-")


def responses(path: Path, found: Assessment) -> None:
    moved = [own for own in (*found.mechanisms, *found.limit_mechanisms) if own.ratios]
    moved = sorted(moved, key=lambda own: -(own.peak_rotation_ratio or 0))[:MOST_DRAWN]
    count = len(moved) + bool(found.limit_analysis) + 2 * bool(found.hysteresis)
    with picture(path, 10, 0.6 + 2.4 * max((count + 1) // 2, 1)) as figure:
        figure.suptitle(f"Predicted, not measured, for {found.tower_id}. Worst: {found.state}.")
        panels = (figure.add_subplot((count + 1) // 2, 2, place + 1) for place in range(count))
        if swing := found.hysteresis:
            _curve(axes := next(panels), swing.displacements_m, 1000)
            axes.set(title="As one oscillator", ylabel="Displacement, mm")
            (axes := next(panels)).plot(
                *(np.array(swing.loop) * [1000, 0.001]).T, color=BLUE, linewidth=0.6
            )
            axes.set(title="Its loop", xlabel="Displacement, mm", ylabel="Force, kN")
        for own in moved:
            rotation(next(panels), own)
        if found.limit_analysis:
            _capacities(next(panels), found.limit_analysis)


def rotation(axes: Axes, own: MechanismResponse) -> None:
    assert own.ratios is not None
    _curve(axes, own.ratios, 100)
    if own.overturned_s is not None:
        axes.axvline(own.overturned_s, color=RED, linestyle="--", label="It overturns")
        axes.legend()
    axes.set(title=f"{own.name}: {own.state}", ylabel="Rotation, % of overturning")


def _curve(axes: Axes, curve: Curve, scale: float) -> None:
    times = curve.step_s * (np.arange(len(curve.values)) + 0.5)
    axes.plot(times, scale * np.array(curve.values, float), color=BLUE, linewidth=0.9)
    axes.set(xlabel="Time, s", xlim=(0, times[-1]))


def _capacities(axes: Axes, capacities: Sequence[Capacity]) -> None:
    direction = next(own.direction for own in capacities if own.governs)
    for own, dash in zip(
        (own for own in capacities if own.direction == direction), DASHES, strict=False
    ):
        label = own.kind + " (governs)" * own.governs
        axes.plot(*np.array(own.curve).T, dash, color=RED if own.governs else INK, label=label)
    axes.set(title=f"Capacity along {direction}", xlabel="Spectral displacement, m")
    axes.set(ylabel="Spectral acceleration, g", ylim=(0, None))
    axes.legend()


def fragility_curves(
    path: Path,
    titled: Mapping[str, Sequence[StateCurves]],
    runs: Mapping[str, Fragility],
    levels_g: Floats,
    source: str = "rigid rocking",
) -> None:
    with picture(path, 11, 0.8 + 2.3 * len(titled)) as figure:
        figure.suptitle(f"Predicted by {source}: the chance of each damage state, or a worse one")
        rows = figure.subplots(len(titled), 3, squeeze=False)
        for (ladder, by_sway, by_pga), (title, states) in zip(rows, titled.items(), strict=True):
            for run in runs[title].runs if title in runs else ():
                ladder.plot(
                    100 * np.maximum.accumulate(run.ratios), levels_g, color=GREY, linewidth=0.8
                )
            ladder.set(xlabel="Largest motion so far, % of overturning", ylabel="PGA, g")
            ladder.set_visible(title in runs)
            _chances(by_sway, states, "displacement_m", 2 * states[-1].displacement_m.median)
            _chances(by_pga, states, "pga_g", levels_g[-1])
            by_sway.set(title=title, xlabel="Spectral displacement, m", ylabel="Probability")
            by_pga.set(xlabel="PGA, g")
        figure.legend(*rows[0, 1].get_legend_handles_labels(), loc="outside lower center", ncols=4)


def _chances(axes: Axes, states: Sequence[StateCurves], measure: str, top: float) -> None:
    """Curves of unequal scatter cross, but no state is likelier than the one before it."""
    values, before = np.linspace(top / 1000, top, 400), np.ones(400)
    for own, colour, dash in zip(states, STATE_COLOURS, DASHES, strict=True):
        if curve := getattr(own, measure):
            before = np.minimum(curve.probability(values), before)
            axes.plot(values, before, dash, color=colour, label=own.state)
    axes.set(xlim=(0, top), ylim=(0, 1.02))


def fits(
    path: Path,
    pushed: tuple[Floats, Floats] | None,
    loop: Loop | None,
    histories: Sequence[History],
    model: Hysteresis,
) -> None:
    count = len(histories) + bool(loop)
    with picture(path, 10, 0.6 + 2.3 * count) as figure:
        panels = iter(figure.subplots(count, squeeze=False)[:, 0])
        if pushed and loop:
            (axes := next(panels)).plot(1000 * pushed[0], pushed[1] / 1000, color=GREY, linewidth=3)
            known = pushed[0][np.isfinite(pushed[0])]
            axes.plot(1000 * known, loop.forces_n(known) / 1000, color=BLUE, linewidth=1)
            axes.set(title="Pushover", xlabel="Displacement, mm", ylabel="Force, kN")
        for history in histories:
            times = np.arange(len(history.sway_m)) / history.rate_hz
            (axes := next(panels)).plot(times, 1000 * history.sway_m, color=GREY, linewidth=2.5)
            axes.plot(times, 1000 * predicted(model, history), color=BLUE, linewidth=0.8)
            axes.set(title=Path(history.name).name, xlabel="Time, s", ylabel="Sway, mm")
        figure.legend(axes.lines, ["Given", "Fitted"], loc="outside lower center", ncols=2)
