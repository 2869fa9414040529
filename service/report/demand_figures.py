"""The report's figures of the demand: profiles up the tower, the sway in time, and spectra."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from service.language import Language
from service.report.drawing import FAINT, INK, NOW, RED, WAS, image, short
from service.report.subject import Subject
from towerwatch import Tower
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.demand.measuring import HIGH_TENSION_RATIO
from towerwatch.signals.envelope import envelope
from towerwatch.verdict.result import LineResult

HISTORY_POINTS = 1600
LABEL_LETTERS = 14
MARKED_WITHIN = 0.25  # a limit is drawn once the demand reaches this share of it


def profiles(line: LineResult, subject: Subject) -> str | None:
    if (demand := line.demand) is None or subject.result.demand is None:
        return None
    say = subject.say
    ends_m = [end for drift in demand.drifts for end in (drift.bottom_m, drift.top_m)]
    drifts_pct = np.repeat([drift.peak_pct for drift in demand.drifts], 2)
    panels = [
        (say("Sway, mm"), demand.levels_m, 1000 * np.array(demand.sway_m), None),
        (say("Drift, %"), ends_m, drifts_pct, subject.result.demand.drift_limit_pct),
    ]
    if own := demand.profile:
        panels += [
            (say("Shear, MN"), own.heights_m, np.array(own.shear_n) / 1e6, None),
            (say("Moment, MN m"), own.heights_m, np.array(own.moment_n_m) / 1e6, None),
            (say("Tension ratio"), own.heights_m, np.array(own.tension_ratio), HIGH_TENSION_RATIO),
        ]

    def fill(figure: Figure) -> None:
        shaft, *rest = figure.subplots(1, 1 + len(panels), sharey=True)
        _outline(shaft, subject.tower, line.direction, demand.levels_m, say)
        for axes, (label, heights_m, values, limit) in zip(rest, panels, strict=True):
            axes.fill_betweenx(heights_m, values, color=NOW, alpha=0.15, lw=0)
            axes.plot(values, heights_m, color=NOW, lw=1.2)
            if limit and values.max() > MARKED_WITHIN * limit:
                axes.axvline(limit, color=RED, ls="--", lw=1)
            axes.set(xlabel=textwrap.fill(label, LABEL_LETTERS), xlim=(0, None))
            axes.xaxis.set_major_locator(MaxNLocator(2))
            axes.hlines(
                demand.levels_m, 0, 1, FAINT, transform=axes.get_yaxis_transform(), zorder=0
            )

    return image(say, 2.8, fill)


def _outline(
    axes: Axes, tower: Tower, direction: str, levels_m: Sequence[float], say: Language
) -> None:
    parts = [(s.bottom_m, s.top_m, s.width_m(direction) / 2) for s in tower.segments]
    parts = parts or [(levels_m[0], levels_m[-1], 1.0)]
    widest_m = max(half_m for *_, half_m in parts)
    for bottom_m, top_m, half_m in parts:
        axes.fill_betweenx([bottom_m, top_m], -half_m, half_m, fc=FAINT, ec=INK, lw=0.6)
    axes.plot([-widest_m] * len(levels_m), levels_m, "o", color=INK, ms=4)
    axes.set(ylabel=say("Height, m"), xticks=[], xlim=(-2.4 * widest_m, 2.4 * widest_m))
    axes.spines["bottom"].set_visible(False)


def histories(subject: Subject) -> str | None:
    """Of each line's highest sensor."""
    if subject.displacements is None:
        return None
    say = subject.say
    thinned, demands = envelope(subject.displacements, HISTORY_POINTS), subject.result.lines
    tops = [
        (names[-1], next(own.demand for own in demands if own.name == line.name and own.demand))
        for line in subject.tower.wave_lines
        if (names := [name for name in line.names if name in thinned.channels])
    ]

    def fill(figure: Figure) -> None:
        rows = figure.subplots(len(tops), sharex=True, sharey=True, squeeze=False)[:, 0]
        for axes, (name, demand) in zip(rows, tops, strict=True):
            axes.plot(thinned.times_s, 1000 * thinned[name], color=NOW, lw=0.7)
            if (onset_s := demand.linearity.onset_s) is not None:
                axes.axvline(onset_s, color=RED, ls="--", lw=1)
            axes.text(1, 1, short(name, 40), transform=axes.transAxes, ha="right", va="top")
        rows[-1].set(xlabel=say("Time in the record, s"), xlim=(0, thinned.duration_s))
        figure.supylabel(say("Sway, mm"), fontsize="medium")

    return image(say, 0.6 + 1.0 * len(tops), fill)


def spectra(subject: Subject) -> str | None:
    if (found := subject.result.demand.spectra if subject.result.demand else None) is None:
        return None
    say = subject.say

    def fill(figure: Figure) -> None:
        axes = figure.subplots()
        for style, (name, values) in zip(("-", "-."), found.ground_m_s2.items(), strict=False):
            in_g = np.array(values) / STANDARD_GRAVITY_M_S2
            axes.plot(found.periods_s, in_g, style, color=NOW, lw=1.2, label=f" {short(name)}")
        if found.code_m_s2:
            in_g = np.array(found.code_m_s2) / STANDARD_GRAVITY_M_S2
            axes.plot(found.periods_s, in_g, color=INK, lw=1.6, label=say("code spectrum"))
        full_height, label = axes.get_xaxis_transform(), say("the tower's periods")
        axes.vlines(found.tower_periods_s, 0, 1, WAS, ":", label=label, lw=1, transform=full_height)
        axes.set(
            xscale="log", xlabel=say("Period, s"), ylabel=say("Acceleration, g"), ylim=(0, None)
        )
        ticks = [0.05, 0.1, 0.2, 0.5, 1, 2, 4]
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.set_xticks([], minor=True)
        axes.legend(ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1))

    return image(say, 2.6, fill)
