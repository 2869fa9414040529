"""SAC, K-NET and the other formats that ObsPy reads, if that extra is installed."""

import re
import tempfile
import warnings
from datetime import UTC
from pathlib import Path
from typing import Any

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.formats import seed
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.limits import check_size

NAME = "ObsPy"
# A pickle runs code, and the others name further files to open. Uploads come through here.
REFUSED = ("PICKLE", "CSS", "NNSA_KB_CORE", "Q")
SAC_ACCELERATION = 8

_TEXT_FORMATS = re.compile(
    r"\A(Origin Time  |TIMESERIES |DELTA: |DATASET |XW01|\d{6}V)|^WID[12] |-12345\.0+ +-12345\.0",
    re.MULTILINE,
)


def recognises(source: Source) -> bool:
    return bool(_TEXT_FORMATS.search(source.head[:2000])) if source.head else bool(source.content)


def read(source: Source) -> list[Trace]:
    try:
        from obspy.core.util.base import ENTRY_POINTS
    except ImportError:
        raise NotARecordError(
            "its format is not one of ours; for SAC, K-NET and ObsPy's other formats, install "
            "towerwatch with the extra [obspy]"
        ) from None
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = Path(folder) / "record"
        path.write_bytes(source.content)
        for name, entry in ENTRY_POINTS["waveform"].items():
            if name not in REFUSED and _is_format(entry, name, path):
                return [_trace(source, trace) for trace in _stream(entry, name, path)]
    raise NotARecordError("this is not a text file, nor in a binary format that can be read")


def _plugin(entry: Any, name: str, function: str) -> Any:
    from obspy.core.util.misc import buffered_load_entry_point

    return buffered_load_entry_point(entry.dist.name, f"obspy.plugin.waveform.{name}", function)


def _is_format(entry: Any, name: str, path: Path) -> bool:
    try:
        return bool(_plugin(entry, name, "isFormat")(str(path)))
    except Exception:  # ObsPy's readers name no errors in common
        return False


def _stream(entry: Any, name: str, path: Path) -> list[Any]:
    try:
        stream = _plugin(entry, name, "readFormat")(str(path))
    except Exception as error:
        raise InputError(
            f"its {name} cannot be read: {' '.join(str(error).split()):.200}"
        ) from None
    check_size(len({trace.id for trace in stream}), sum(map(len, stream)))
    return [trace for trace in stream if trace.data.dtype.kind in "iuf"]


def _trace(source: Source, trace: Any) -> Trace:
    stats, samples = trace.stats, np.array(trace.data, float)
    if len(samples) < stats.npts:
        source.notes.append(f"the header promises {stats.npts} values: it is cut short")
        samples = samples[:-1]  # which may stop in the middle
    codes = stats.network, stats.station, stats.location, stats.channel
    name, aliases = seed.names(*codes) if any(codes) else (source.stem, ())
    unit, peak = seed.unit_of(trace.data), None
    if "knet" in stats and len(samples):
        # Its counts have an offset, which the peak in its header is without.
        samples, unit, peak = (
            (samples - samples.mean()) * stats.calib,
            "m/s2",
            stats.knet.accmax / 100,
        )
    if "sac" in stats:
        peak = max(abs(float(stats.sac.get(key, 0))) for key in ("depmin", "depmax")) or None
        if stats.sac.get("idep") == SAC_ACCELERATION and not source.options.unit:
            source.notes.append("SAC's unit of acceleration is nm/s2, but few writers keep to it")
    start = stats.starttime.datetime.replace(tzinfo=UTC) if stats.starttime.timestamp else None
    return Trace(name, samples, float(stats.sampling_rate), unit, start, 0, aliases, peak)
