"""Stabilisation diagrams and control charts."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from service.plots import AMBER, BLUE, GREEN, GREY, INK, RED, picture
from towerwatch.core.arrays import Floats
from towerwatch.modal.result import FATES, Fate, Identification
from towerwatch.trends.history import History

MARKS: dict[Fate, tuple[str, str]] = {
    "damping": (".", "#d5d9df"),
    "weak": (".", GREY),
    "complex": ("x", GREEN),
    "unstable": ("+", AMBER),
    "sparse": ("1", INK),
    "repeat": ("d", GREY),
    "harmonic": ("s", RED),
    "mode": ("o", BLUE),
}


def stabilisation(path: Path, setups: Mapping[str, Identification]) -> None:
    with picture(path, 10, 1 + 3.2 * len(setups)) as figure:
        panels = figure.subplots(len(setups), squeeze=False, sharex=True)[:, 0]
        for axes, (name, found) in zip(panels, setups.items(), strict=True):
            _poles(axes, found)
            axes.set(ylabel="Model order")
            axes.set_title(name, loc="left")
        panels[-1].set_xlabel("Frequency, Hz")
        figure.legend(
            *panels[0].get_legend_handles_labels(),
            loc="outside lower center",
            ncols=3,
            reverse=True,
        )


def _poles(axes: Axes, found: Identification) -> None:
    diagram, top = found.diagram, max(found.diagram.orders, default=10)
    power = np.array(diagram.spectrum_db)
    power = (power - power.min(initial=0)) / (-power.min(initial=-1))
    axes.fill_between(
        diagram.spectrum_hz, top * power, color="#eef1f5", label="the spectrum, in dB"
    )
    for fate, (marker, colour) in MARKS.items():
        own = np.array(diagram.fates, object) == fate
        places = np.array(diagram.frequencies_hz)[own], np.array(diagram.orders)[own]
        axes.plot(*places, marker, color=colour, markersize=3, label=FATES[fate])
    for number, mode in enumerate(found.modes):
        place = mode.frequency_hz, top * (1.03 + 0.05 * (number % 3))
        axes.text(*place, f"{mode.frequency_hz:.3g}", ha="center", color=BLUE, size=8)
    lowest_hz = min((m.frequency_hz for m in found.modes + found.harmonics), default=0) / 2
    axes.set(xscale="log", ylim=(0, 1.2 * top))
    axes.set_xlim(lowest_hz or None, max(diagram.spectrum_hz, default=None))
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5, 7)))
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.xaxis.set_minor_formatter(NullFormatter())


def control_chart(
    path: Path, days: Floats, history: History, trained_days: float, drifts_days: Sequence[float]
) -> None:
    """A row for each frequency: what was measured and expected, and what is left."""
    rows = [quantity for quantity in history.quantities if quantity.control]
    with picture(path, 11, 0.8 + 1.7 * len(rows)) as figure:
        panels = figure.subplots(len(rows), 2, squeeze=False, sharex=True)
        for (left, right), quantity in zip(panels, rows, strict=True):
            assert quantity.control is not None
            if quantity.values:
                left.plot(days, np.array(quantity.values, float), ".", color=GREY, markersize=2)
                left.plot(days, np.array(quantity.expected, float), color=BLUE, linewidth=0.8)
                left.set_ylabel(f"{quantity.label}, Hz")
            else:
                left.plot(
                    days, np.array(history.temperatures_degc, float), color=INK, linewidth=0.8
                )
                left.set_ylabel("Temperature, °C")
            own = {
                k: np.array(v, float)
                for k, v in quantity.control.model_dump(exclude={"limit"}).items()
            }
            right.plot(days, own["residuals_pct"], ".", color=GREY, markersize=2)
            right.plot(days, own["levels_pct"], color=BLUE)
            right.plot(days, own["lower_pct"], days, own["upper_pct"], color=AMBER, linestyle="--")
            right.set_ylabel(f"{quantity.label}, %")
            for day in drifts_days:
                right.axvline(day, color=RED)
        for axes in panels.flat:
            axes.axvspan(days[0], trained_days, color="#f3f5f8", zorder=0)
        panels[0, 0].set_title("Measured, and expected in that weather. Training is shaded.")
        panels[0, 1].set_title("What is left, its level over a day, and the limits. Red: a drift.")
        for axes in panels[-1]:
            axes.set_xlabel("Days")
