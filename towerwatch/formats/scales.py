"""From the numbers in a file to measurements: marks for no data, calibrations, likely sizes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from towerwatch.core.record import Record
from towerwatch.core.units import IMPOSSIBLE_G, STANDARD_GRAVITY_M_S2, find_unit
from towerwatch.formats.contents import Trace

# What loggers write for "no reading": rows of nines, Campbell's, and the ends of whole numbers.
NINES = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 999_999, 9_999_999, 9.9e37)
MARKS = np.array([*NINES, 6999, 7999, 2**15 - 1, 2**15, 2**31 - 1, 2**31])
MARK_OVER_SIGNAL = 2.0
OUT_OF_LINE = 20.0


def without_marks(trace: Trace, notes: list[str]) -> Trace:
    """A mark is one of those numbers, far beyond all that was measured."""
    sizes = np.abs(trace.samples)
    if not _is_mark(np.array([np.fmax.reduce(sizes)]))[0]:
        return trace
    marked = _is_mark(sizes)
    marked &= sizes > MARK_OVER_SIGNAL * np.fmax.reduce(sizes[~marked], initial=0)
    if not marked.any():
        return trace
    notes.append(
        f"{trace.name} has {trace.samples[marked][0]:g} in {marked.sum()} samples, which is taken "
        "as a mark for no data"
    )
    return replace(trace, samples=np.where(marked, np.nan, trace.samples))


def _is_mark(sizes: np.ndarray) -> np.ndarray:
    return np.isin(sizes, MARKS) | np.isin(sizes, MARKS.astype(np.float32))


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
