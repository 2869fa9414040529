"""SAC, K-NET and the other formats that ObsPy reads, if that extra is installed."""

import re
import tempfile
import warnings
from dataclasses import replace
from datetime import UTC
from pathlib import Path
from typing import Any

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.formats import seed
from towerwatch.formats.contents import Calibration, NotARecordError, Source, Trace
from towerwatch.formats.limits import check_size
from towerwatch.formats.timing.timebase import rate_of_step

NAME = "ObsPy"
# A pickle runs code, and the others name further files to open. Uploads come through here.
REFUSED = ("PICKLE", "CSS", "NNSA_KB_CORE", "Q")
SAC_ACCELERATION, SAC_OTHER_UNITS = 8, {6: "nm", 7: "nm/s", 50: "V"}
SAC_STEP_ERROR = 5e-7  # single precision, or seven digits of text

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
    start = stats.starttime.datetime.replace(tzinfo=UTC) if stats.starttime.timestamp else None
    found = Trace(
        name, samples, float(stats.sampling_rate), seed.unit_of(trace.data), start, 0, aliases
    )
    if "knet" in stats and len(samples):
        # Its counts have an offset, which the peak in its header is without.
        samples = (samples - samples.mean()) * stats.calib
        return replace(found, samples=samples, unit="m/s2", stated_peak=stats.knet.accmax / 100)
    if "kinemetrics_evt" in stats:
        if (gain := stats.kinemetrics_evt.get("chan_gain", 1)) not in (0, 1):
            source.notes.append(f"{name} has a gain of {gain}, which its calibration leaves out")
        return replace(found, unit="counts", calibration=Calibration(stats.calib, "m/s2"))
    if "ascii" in stats and stats.ascii.unit.upper() not in ("", "FLOAT", "INTEGER"):
        return replace(found, unit=stats.ascii.unit.lower())
    if stats.calib not in (0, 1):
        # The formats, and their writers, differ on its unit and on whether to multiply or divide.
        source.notes.append(
            f"{name} has a scale of {stats.calib:.4g} in no unit; it is not applied"
        )
    return _of_sac(source, found, stats.sac) if "sac" in stats else found


def _of_sac(source: Source, trace: Trace, header: Any) -> Trace:
    peak = max(abs(float(header.get(key, 0))) for key in ("depmin", "depmax")) or None
    rate_hz = rate_of_step(float(header.delta), SAC_STEP_ERROR)  # ObsPy rounds it to microseconds
    trace = replace(trace, rate_hz=rate_hz, stated_peak=peak)
    if source.options.unit:
        return trace
    if header.get("idep") == SAC_ACCELERATION:
        source.notes.append("SAC's unit of acceleration is nm/s2, but few writers keep to it")
    return replace(trace, unit=SAC_OTHER_UNITS.get(header.get("idep"), trace.unit))
