"""What LabVIEW's two formats have in common."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from towerwatch.formats.contents import Source, Trace


def on_a_dated_clock(pieces: list[Trace], channels: Sequence[list[Trace]]) -> list[Trace]:
    """A channel with no date is taken as sampled together with a dated one of its rate and size."""

    def shape(own: Sequence[Trace]) -> tuple[float, int]:
        return own[0].rate_hz, sum(len(piece.samples) for piece in own)

    if pieces[0].start:
        return pieces
    like = next((own for own in channels if own[0].start and shape(own) == shape(pieces)), None)
    if like is None:
        return pieces
    cuts = np.cumsum([len(piece.samples) for piece in like])[:-1]
    parts = np.split(np.concatenate([piece.samples for piece in pieces]), cuts)
    return [
        replace(
            pieces[0], samples=part, rate_hz=own.rate_hz, offset_s=own.offset_s, course=own.course
        )
        for part, own in zip(parts, like, strict=True)
    ]


def with_null_dates_filled(source: Source, traces: Sequence[Trace]) -> list[Trace]:
    """LabVIEW dates a waveform in 1904 if it was given no time, as a computed channel is not."""
    undated = dict.fromkeys(trace.name for trace in traces if trace.start is None)
    start = min((trace.start for trace in traces if trace.start), default=None)
    if not undated or start is None:
        return list(traces)
    source.notes.append(
        f"the start of the other channels is taken for {', '.join(undated):.200}, where LabVIEW "
        "left its null date (1904)"
    )
    return [replace(trace, start=trace.start or start) for trace in traces]
