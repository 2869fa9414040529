"""The report's figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from service.language import Language
from service.report import demand_figures
from service.report.drawing import FAINT, INK, NOW, RED, WAS, image, short
from service.report.subject import Subject
from service.wording import WORDS
from towerwatch import Record, Tower
from towerwatch.loss.result import ModalLoss
from towerwatch.signals.envelope import envelope
from towerwatch.verdict.grading import DamageCriterion
from towerwatch.verdict.result import LineResult
from towerwatch.waves.result import ImpulseResponses, WindowResult

WAVEFORM_POINTS = 1600
WAVEFORMS_PER_FIGURE = 10
TIME_TICKS = {10: "10 s", 60: "1 min", 600: "10 min", 3600: "1 h", 86_400: "24 h"}
FILLS = {
    "alarm": ("#e8837b", "xx"),
    "warning": ("#f6c96b", "//"),
    "inconclusive": ("#dde2ea", ".."),
    "ok": ("#bfe3cb", ""),
}


@dataclass(frozen=True)
class LineFigures:
    layers: str
    pulses: str | None
    moving: str | None
    profiles: str | None


@dataclass(frozen=True)
class Figures:
    waveforms: Sequence[str]
    lines: Mapping[tuple[str, str], LineFigures]
    """By name and kind. Gauges that only repeat their accelerometers' verdict have none."""
    recovery: str | None
    sway: str | None
    spectra: str | None


def draw(subject: Subject) -> Figures:
    lines, modes, say = subject.result.lines, subject.result.modes, subject.say
    shown = [line for line in lines if line.kind == "acceleration" or line.basis == "velocity"]
    return Figures(
        _waveform_figures(subject.record, subject.tower, lines[0].windows if lines else [], say),
        {(line.name, line.kind): _line_figures(line, subject) for line in shown},
        image(say, 2.6, partial(_recovery, say=say, modes=modes))
        if modes and modes.measured
        else None,
        demand_figures.histories(subject),
        demand_figures.spectra(subject),
    )


def _line_figures(line: LineResult, subject: Subject) -> LineFigures:
    own = {c.window: c for c in subject.curves if (c.line, c.kind) == (line.name, line.kind)}
    after, say = own.get("after"), subject.say
    return LineFigures(
        image(say, 3.3, partial(_layers, say=say, line=line, tower=subject.tower)),
        image(say, 3.3, partial(_pulses, say=say, curves=after)) if after else None,
        image(say, 2.0, partial(_moving, say=say, line=line)) if line.moving else None,
        demand_figures.profiles(line, subject),
    )


def _layers(figure: Figure, line: LineResult, tower: Tower, say: Language) -> None:
    shaft, changes = figure.subplots(1, 2, sharey=True)
    _elevation(shaft, line, tower, say)
    is_stiffness = line.basis == "stiffness"
    scale = (DamageCriterion.of_stiffness if is_stiffness else DamageCriterion.of_velocity)(
        tower.analysis
    )
    for span in dict.fromkeys(layer.judged_as or layer for layer in line.layers):
        if (change := scale.read(span)[0]) is None:
            continue
        sigma = span.stiffness_loss_sigma_pct if is_stiffness else span.velocity_drop_sigma_pct
        colour, hatch = FILLS[span.status or "inconclusive"]
        middle, height = (span.bottom_m + span.top_m) / 2, span.top_m - span.bottom_m
        changes.barh(middle, change, 0.5 * height, color=colour, hatch=hatch, ec=INK, lw=0.6)
        changes.errorbar(change, middle, xerr=2 * (sigma or 0), color=INK, capsize=3, lw=1)
    changes.axvline(0, color=INK, lw=0.6)
    changes.axvline(scale.warning_pct, color="#a86a00", ls=":", label=say("warning threshold"))
    changes.axvline(scale.alarm_pct, color=RED, ls="--", lw=1, label=say("alarm threshold"))
    changes.use_sticky_edges = False
    changes.set_xlabel(say("Stiffness loss, %") if is_stiffness else say("Velocity drop, %"))
    changes.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))


def _elevation(axes: Axes, line: LineResult, tower: Tower, say: Language) -> None:
    """To scale. Without segments the width is not known, and is drawn as a fifth of the height."""
    low_m, high_m = line.layers[0].bottom_m, line.layers[-1].top_m
    parts = [(s.bottom_m, s.top_m, s.width_m(line.direction) / 2) for s in tower.segments]
    parts = parts or [(low_m, high_m, (high_m - low_m) / 10)]
    widest_m = max(half_m for *_, half_m in parts)
    for bottom_m, top_m, half_m in parts:
        axes.fill_betweenx([bottom_m, top_m], -half_m, half_m, fc="white", ec=WAS, lw=0.6)
    for layer in line.layers:
        status = layer.status or "inconclusive"
        (colour, hatch), middle_m = FILLS[status], (layer.bottom_m + layer.top_m) / 2
        for bottom_m, top_m, half_m in parts:
            ends = [max(bottom_m, layer.bottom_m), min(top_m, layer.top_m)]
            if ends[0] < ends[1]:
                axes.fill_betweenx(ends, -half_m, half_m, fc=colour, hatch=hatch, ec=INK, lw=0.6)
        axes.annotate(say(WORDS[status]), (widest_m, middle_m), (8, -3), textcoords="offset points")
    sensors = next(s for s in tower.lines if (s.name, s.kind) == (line.name, line.kind))
    heights_m = [channel.height_m for channel in sensors.channels]
    axes.plot([-widest_m] * len(heights_m), heights_m, "o", color=INK, ms=4)
    for name, height_m in zip(sensors.names, _apart(heights_m), strict=True):
        place = -widest_m, height_m
        axes.annotate(short(name), place, (-6, -3), textcoords="offset points", ha="right")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(ylabel=say("Height, m"), xticks=[])
    axes.spines["bottom"].set_visible(False)


def _pulses(figure: Figure, curves: ImpulseResponses, say: Language) -> None:
    axes, traces = figure.subplots(), curves.traces
    times_ms, heights_m = 1000 * np.array(curves.times_s), [trace.height_m for trace in traces]
    reach_m = 0.6 * (np.ptp(heights_m) or 1) / len(traces)
    for trace in traces:
        gain = reach_m / (np.abs([*trace.amplitude, *(trace.baseline_amplitude or ())]).max() or 1)
        if trace.baseline_amplitude:
            was = trace.height_m + gain * np.array(trace.baseline_amplitude)
            axes.plot(times_ms, was, color=WAS, ls="--", lw=0.9)
        axes.plot(times_ms, trace.height_m + gain * np.array(trace.amplitude), color=NOW, lw=1.1)
    was_path = [
        (1000 * t.baseline_pick_s, t.height_m) for t in traces if t.baseline_pick_s is not None
    ]
    now_path = [(1000 * t.pick_s, t.height_m) for t in traces if t.pick_s is not None]
    if was_path:
        axes.plot(
            *np.transpose(was_path), "s--", color=WAS, mfc="white", lw=0.9, label=say("reference")
        )
    if now_path:
        axes.plot(*np.transpose(now_path), "o-", color=INK, ms=4, lw=0.9, label=say("this event"))
        axes.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    axes.set_yticks(_apart(heights_m), [f"{short(t.channel)}, {t.height_m:g} m" for t in traces])
    axes.tick_params(axis="y", length=0)
    axes.set(xlabel=say("Time, ms"), xmargin=0)


def _moving(figure: Figure, line: LineResult, say: Language) -> None:
    axes = figure.subplots()
    times_s, speeds, sigmas = np.transpose(
        [((p.start_s + p.end_s) / 2, p.velocity_m_s, p.velocity_sigma_m_s) for p in line.moving]
    )
    _shade_strong_motion(axes, line.windows)
    axes.fill_between(times_s, speeds - 2 * sigmas, speeds + 2 * sigmas, color=NOW, alpha=0.2, lw=0)
    axes.plot(times_s, speeds, ".-", color=NOW, lw=1, ms=3)
    if reference := line.overall.baseline_velocity_m_s:
        axes.axhline(reference, color=WAS, ls="--", lw=0.9)
    axes.set(xlabel=say("Time in the record, s"), ylabel=say("Velocity, m/s"))


def _recovery(figure: Figure, modes: ModalLoss, say: Language) -> None:
    axes = figure.subplots()
    (times_s, drops, sigmas), measured = (
        np.transpose([(point.after_s, point.drop_pct, point.sigma_pct) for point in points])
        for points in (modes.expected, modes.measured)
    )
    axes.fill_between(times_s, -drops - 2 * sigmas, -drops + 2 * sigmas, color=FAINT, lw=0)
    axes.plot(times_s, -drops, color=WAS, ls="--", lw=0.9, label=say("passing softening"))
    axes.errorbar(
        measured[0], -measured[1], 2 * measured[2], fmt="o", color=NOW, ms=4, label=say("measured")
    )
    axes.axhline(0, color=INK, lw=0.6)
    axes.set(
        xscale="log", xlabel=say("Time since the strongest sway"), ylabel=say("Frequencies, %")
    )
    axes.set_xticks(list(TIME_TICKS), list(TIME_TICKS.values()))
    axes.set_xticks([], minor=True)
    axes.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))


def _waveform_figures(
    record: Record | None, tower: Tower, windows: Sequence[WindowResult], say: Language
) -> list[str]:
    if record is None:
        return []
    thinned = envelope(record, WAVEFORM_POINTS)
    channels = sorted(tower.accelerometers, key=lambda c: (c.line or c.direction, -c.height_m))

    def fill(figure: Figure, first: int) -> None:
        shown = channels[first : first + WAVEFORMS_PER_FIGURE]
        rows = figure.subplots(len(shown), sharex=True, sharey=True, squeeze=False)[:, 0]
        for axes, channel in zip(rows, shown, strict=True):
            samples = thinned[channel.name]
            known = samples[np.isfinite(samples)]
            _shade_strong_motion(axes, windows)
            axes.plot(
                thinned.times_s,
                samples - (np.median(known) if known.size else 0),
                color=NOW,
                lw=0.5,
            )
            label = f"{short(channel.name, 40)}, {channel.direction}, {channel.height_m:g} m"
            axes.text(1, 1, label, transform=axes.transAxes, ha="right", va="top")
        rows[-1].set(xlabel=say("Time in the record, s"), xlim=(0, record.duration_s))
        figure.supylabel(say("Acceleration, m/s²"), fontsize="medium")

    return [
        image(
            say, 0.6 + 0.65 * min(len(channels) - n, WAVEFORMS_PER_FIGURE), partial(fill, first=n)
        )
        for n in range(0, len(channels), WAVEFORMS_PER_FIGURE)
    ]


def _apart(heights_m: Sequence[float]) -> list[float]:
    """Ascending heights, lowered as far as their labels need."""
    gap_m, places = 0.06 * (heights_m[-1] - heights_m[0]), [heights_m[-1]]
    for height_m in heights_m[-2::-1]:
        places.append(min(height_m, places[-1] - gap_m))
    return places[::-1]


def _shade_strong_motion(axes: Axes, windows: Sequence[WindowResult]) -> None:
    for window in windows:
        if window.name == "during":
            axes.axvspan(window.start_s, window.end_s, color=FAINT, lw=0)
