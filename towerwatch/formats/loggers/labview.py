"""What LabVIEW's two formats have in common."""

from collections.abc import Sequence
from dataclasses import replace

from towerwatch.formats.contents import Source, Trace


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
