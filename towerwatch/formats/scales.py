"""From the numbers in a file to measurements: marks for no data, calibrations, likely sizes."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from towerwatch.core.record import Record
from towerwatch.core.units import IMPOSSIBLE_G, STANDARD_GRAVITY_M_S2, find_unit
from towerwatch.formats.contents import Trace

# What loggers write for "no reading": a row of one digit, Campbell's, the well logs', the ends of
# whole numbers, or those of NetCDF and of instruments.
ROW_OF_DIGITS = re.compile(r"9{3,}|8{4,}|7{4,}")
MARKS = (6999, 7999, 999.25, 9999.25, 2**15 - 1, 2**15, 2**31 - 1, 2**31)
ENORMOUS_MARKS = (1e30, 1e32, 9.96921e36, 9.9e37, 9.91e37)
LEAST_MARK, MOST_MARKS = 99.0, 4
MARK_OVER_SIGNAL = 2.0
OUT_OF_LINE = 20.0


def without_marks(trace: Trace, notes: list[str]) -> Trace:
    """A mark is one of those numbers, far beyond all that was measured."""
    sizes, marks = np.abs(trace.samples), list[float]()
    top = float(np.fmax.reduce(sizes, initial=0))
    while len(marks) < MOST_MARKS and _is_mark(top):
        marks.append(top)
        top = float(np.fmax.reduce(sizes[sizes < top], initial=0))
    marks = [mark for mark in marks if mark > MARK_OVER_SIGNAL * top]
    if not marks:
        return trace
    marked = np.isin(sizes, marks)
    notes.append(
        f"{trace.name} has {trace.samples[marked][0]:g} in {marked.sum()} samples, which is taken "
        "as a mark for no data"
    )
    return replace(trace, samples=np.where(marked, np.nan, trace.samples))


def _is_mark(size: float) -> bool:
    if not LEAST_MARK <= size < 1e12:
        return any(abs(size / mark - 1) < 1e-6 for mark in ENORMOUS_MARKS)
    written = (
        str(np.float32(size)) if size < 1e7 and np.float32(size) == np.float64(size) else repr(size)
    )
    digits = written.removesuffix(".0").replace(".", "")
    return size in MARKS or bool(ROW_OF_DIGITS.fullmatch(digits))


def left_in_counts(traces: Sequence[Trace], notes: list[str]) -> list[Trace]:
    """Without a tower, a file whose header states its peak in counts is shown as it stands."""
    kept = []
    for trace in traces:
        if (own := trace.calibration) and trace.stated_peak:
            notes.append(
                f"{trace.name} is in counts of {own.factor:.6g} {own.unit}, which a tower converts"
            )
        kept.append(replace(trace, calibration=None) if trace.stated_peak else trace)
    return kept


def converted(traces: Sequence[Trace]) -> list[Trace]:
    """By their calibrations. An accelerometer's offset is removed, alike from each piece."""
    offsets: dict[str, float] = {}
    found = []
    for trace in traces:
        if own := trace.calibration:
            samples, unit = trace.samples * own.factor, find_unit(own.unit)
            if unit and unit.kind == "acceleration" and np.isfinite(samples).any():
                samples -= offsets.setdefault(trace.name, float(np.nanmean(samples)))
            trace = replace(trace, samples=samples, unit=own.unit, stated_peak=None)
        found.append(trace)
    return found


def doubts_about_size(record: Record) -> list[str]:
    """Of its accelerations. The analysis compares a line's sensors far more closely."""
    peaks, spreads = {}, {}
    for name, unit, samples in zip(record.channels, record.units, record.data, strict=True):
        if unit == "m/s2" and (known := samples[np.abs(samples) < 1e100]).size:
            peaks[name], spreads[name] = np.abs(known).max() / STANDARD_GRAVITY_M_S2, known.std()
    notes = []
    if wild := [name for name, peak_g in peaks.items() if peak_g > IMPOSSIBLE_G]:
        most = max(wild, key=peaks.__getitem__)
        others = f", and {len(wild) - 1} more beyond {IMPOSSIBLE_G:g} g" * (len(wild) > 1)
        notes.append(
            f"{most} peaks at {peaks[most]:.3g} g{others}, which is not plausible for an "
            "earthquake; check the unit"
        )
    ranked = sorted(spreads, key=spreads.__getitem__)
    ratio = spreads[ranked[-1]] / (spreads[ranked[-2]] or np.inf) if len(ranked) > 2 else 0
    if ratio > OUT_OF_LINE:
        notes.append(f"{ranked[-1]} is {ratio:.0f} times as strong as any other; check its gain")
    return notes
