"""A channel that comes in blocks with a stamp each: miniSEED's records, TDMS's segments."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.formats.contents import Trace
from towerwatch.formats.timing.stamps import Stamps

HOST_JITTER_S = 0.1  # of a computer that stamps the blocks as it reads them
FEWEST_REPEATED = 3  # fewer may be alike by chance


def stretches(
    whole: Trace, firsts: np.ndarray, times_s: Floats, resolution_s: float, notes: list[str]
) -> list[Trace]:
    """The unbroken pieces of a trace whose sample `firsts[k]` is stamped `times_s[k]`."""
    if len(firsts) == 1:
        return [replace(whole, offset_s=whole.offset_s + float(times_s[0]))]
    samples, firsts, times_s = _in_order(whole, firsts, times_s, notes)
    block_s = np.median(np.diff(firsts, append=len(samples))) / whole.rate_hz
    most_jitter_s = max(min(HOST_JITTER_S, block_s / 2), 0.5 / whole.rate_hz)
    stamps = Stamps(firsts.astype(float), times_s, 1 / whole.rate_hz, resolution_s, most_jitter_s)
    ends = np.append(firsts, len(samples))
    return [
        replace(
            whole,
            samples=samples[ends[first] : ends[stop]],
            offset_s=whole.offset_s + float(times_s[first]),
            course=stamps.course(first, stop, ends[stop] - ends[first]),
        )
        for first, stop in pairwise([0, *stamps.breaks, len(firsts)])
    ]


def _in_order(
    whole: Trace, firsts: np.ndarray, times_s: Floats, notes: list[str]
) -> tuple[Floats, np.ndarray, Floats]:
    """Sorted by time, and without samples that an earlier block holds too."""
    rate_hz, sizes = whole.rate_hz, np.diff(firsts, append=len(whole.samples))
    steps = np.diff(times_s) * rate_hz
    if (steps > np.maximum(sizes[:-1] - FEWEST_REPEATED + 0.5, 0)).all():
        return whole.samples, firsts, times_s
    samples, count, end_s = np.empty(len(whole.samples)), 0, -np.inf
    kept: list[tuple[int, float]] = []
    for block in np.lexsort((-sizes, times_s)).tolist():
        own, time_s = whole.samples[firsts[block] :][: sizes[block]], times_s[block]
        overlap = round(max((end_s - time_s) * rate_hz, 0))
        if min(FEWEST_REPEATED, len(own)) <= overlap <= count:
            known = samples[count - overlap : count][: len(own)]
            if np.array_equal(known, own[: len(known)], equal_nan=True):
                own, time_s = own[len(known) :], time_s + len(known) / rate_hz
        if len(own):
            kept.append((count, time_s))
            samples[count : count + len(own)] = own
            count, end_s = count + len(own), time_s + len(own) / rate_hz
    if repeated := len(samples) - count:
        notes.append(f"{whole.name} repeats {repeated} samples, which are kept once")
    return samples[:count], np.array([n for n, _ in kept]), np.array([s for _, s in kept])
