"""Draws the plots of the real earthquake: python -m manual.figures imperial-county.csv"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import towerwatch
from towerwatch import Analysis, Record, Tower
from towerwatch.core.units import STANDARD_GRAVITY_M_S2

ROOT = Path(__file__).parents[1]
TOWER_FILE = ROOT / "examples/imperial_county/tower.toml"
CREDIT = "Recorded by the California Division of Mines and Geology"
BLUE, RED, SHADE = "#1f5fa8", "#b3261e", "#f8e3b4"
SHOWN_S = 30


def draw_all(path: Path, folder: Path) -> None:
    tower = towerwatch.load_tower(TOWER_FILE)
    record = towerwatch.read(path, tower)
    analysis = towerwatch.analyze(record, tower)
    figures = {
        "record": accelerations(record, tower, analysis),
        "pulses": pulses(analysis),
        "sway": sway(analysis, tower),
    }
    for name, figure in figures.items():
        figure.supxlabel(CREDIT, fontsize=8, color="0.35", x=0.99, ha="right")
        figure.savefig(folder / f"imperial-county-{name}.png", dpi=150)


def accelerations(record: Record, tower: Tower, analysis: Analysis) -> Figure:
    figure = Figure((5.6, 4.6), layout="constrained")
    rows = figure.subplots(len(tower.lines[0].channels), sharex=True, sharey=True)
    before, during, after = analysis.result.lines[0].windows
    for axes, channel in zip(rows, reversed(tower.lines[0].channels), strict=True):
        axes.axvspan(during.start_s, during.end_s, color=SHADE)
        axes.plot(record.times_s, record[channel.name] / STANDARD_GRAVITY_M_S2, BLUE, lw=0.8)
        label = f"{channel.name}, {channel.height_m:g} m"
        axes.text(0.99, 0.92, label, transform=axes.transAxes, ha="right", va="top")
    for window in (before, during, after):
        middle_s = (window.start_s + min(window.end_s, SHOWN_S)) / 2
        place = rows[0].get_xaxis_transform()
        rows[0].text(middle_s, 1.06, window.name, transform=place, ha="center")
    rows[-1].set(xlim=(0, SHOWN_S), xlabel="Time, s")
    figure.supylabel("Acceleration along x, g", fontsize="medium")
    return figure


def pulses(analysis: Analysis) -> Figure:
    figure = Figure((5.6, 4.6), layout="constrained")
    axes = figure.subplots()
    windows = {own.window: own for own in analysis.impulse_responses if own.line == "x"}
    for responses, colour, style in ((windows["before"], BLUE, "--"), (windows["after"], RED, "-")):
        times_ms = 1e3 * np.array(responses.times_s)
        for trace in responses.traces:
            curve = trace.height_m + 3 * np.array(trace.amplitude) / np.abs(trace.amplitude).max()
            (line,) = axes.plot(times_ms, curve, style, color=colour, lw=1.1)
            pick_ms = 1e3 * (trace.pick_s or 0)
            axes.plot(pick_ms, np.interp(pick_ms, times_ms, curve), "o", color=colour)
        line.set_label(f"{responses.window.capitalize()} the strong motion")
    axes.set_yticks([trace.height_m for trace in windows["after"].traces])
    axes.set(xlim=(-450, 150), xlabel="Time against the roof, ms", ylabel="Sensor's height, m")
    axes.grid(axis="y", color="0.85")
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    return figure


def sway(analysis: Analysis, tower: Tower) -> Figure:
    figure = Figure((5.6, 3.2), layout="constrained")
    axes = figure.subplots()
    moved, demand = analysis.displacements, analysis.result.lines[0].demand
    assert moved
    assert demand
    onset_s = demand.linearity.onset_s
    assert onset_s
    lowest = tower.lines[0].channels[1]
    drift_pct = 100 * moved[lowest.name] / lowest.height_m
    limit_pct = tower.analysis.drift_limit_pct
    axes.axhspan(-limit_pct, limit_pct, color="0.92", label="Within the drift limit")
    axes.plot(moved.times_s, drift_pct, BLUE, lw=1.1)
    axes.axvline(onset_s, color=RED, ls="--", label=f"Signs of cracking from {onset_s:.1f} s")
    axes.set(xlim=(0, SHOWN_S), xlabel="Time, s", ylabel="Drift of the first storey, %")
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    return figure


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("record", type=Path)
    draw_all(parser.parse_args().record, ROOT / "docs/pictures")
