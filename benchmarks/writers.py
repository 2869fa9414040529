"""A record of accelerations, written in each format as that format's description has it.

Each gives {file name: content}. None shares code with the readers, or with our own export.
"""

import io
import tempfile
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

START = datetime(2012, 5, 20, 2, 3, 23, 250_000, UTC)
G = 9.80665


def rows_of(values, form, across):
    cells = [form % value for value in values]
    return "".join("".join(cells[n : n + across]) + "\n" for n in range(0, len(cells), across))


def each_channel(record, suffix, text_of):
    named = zip(record.channels, record.data, strict=True)
    return {f"{name}.{suffix}": text_of(name, samples).encode() for name, samples in named}


def table_of(record, separator, has_times=True):
    buffer = io.StringIO()
    columns = np.vstack([record.times_s, record.data]) if has_times else record.data
    forms = ["%.6f"] * has_times + ["%.7e"] * len(record.data)
    np.savetxt(buffer, columns.T, forms, separator)
    return buffer.getvalue()


def csv(record):
    header = ",".join(["time_s", *(f"{name} [m/s2]" for name in record.channels)])
    text = f"# start_time: {START.isoformat()}\n{header}\n{table_of(record, ',')}"
    return {"record.csv": text.encode()}


def peer(record):
    header = "PEER NGA RECORD\nSomewhere\nACCELERATION TIME SERIES IN UNITS OF G\n"
    header += f"NPTS= {record.samples:6}, DT= {1 / record.rate_hz:.4f} SEC,\n"
    return each_channel(
        record, "AT2", lambda _, samples: header + rows_of(samples / G, "%15.7E", 5)
    )


def peer_nga1(record):
    header = "PEER NGA RECORD\nSomewhere\nACCELERATION TIME HISTORY IN UNITS OF G\n"
    header += f"{record.samples}    {1 / record.rate_hz:.4f}    NPTS, DT\n"
    return each_channel(
        record, "AT2", lambda _, samples: header + rows_of(samples / G, "%14.7E", 5)
    )


def esm(record):
    def text_of(name, samples):
        return (
            f"EVENT_NAME: SOMEWHERE\nNETWORK: IT\nSTATION_CODE: {name}\nLOCATION: \n"
            f"DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: {START:%Y%m%d_%H%M%S}.250\n"
            f"SAMPLING_INTERVAL_S: {1 / record.rate_hz:.6f}\nNDATA: {record.samples}\nSTREAM: HNE\n"
            f"UNITS: cm/s^2\nPGA_CM/S^2: {100 * abs(samples).max():.6f}\nDATA_TYPE: ACCELERATION\n"
            f"USER5: \n{rows_of(100 * samples, '%.6f', 1)}"
        )

    return each_channel(record, "ASC", text_of)


def itaca(record):
    def text_of(name, samples):
        return (
            f"Event Date & Time             : {START:%F %T}\nStation Code / Name : 1 / X\n"
            f"Orientation                   : {name}\n"
            f"Time Increment (s)            : {1 / record.rate_hz:.3f}\n"
            f"Number of Data                : {record.samples}\n"
            f"PGA (m/s/s)                   : {abs(samples).max():.7E}\n"
            f"Accelaration time series in m/s/s\n{rows_of(samples, '%14.7E', 5)}"
        )

    return each_channel(record, "cor.acc", text_of)


def csmip(record):
    """In the capitals of the older files. The channels are numbered, not named."""

    step = f"{1 / record.rate_hz:.3f}"

    def block(number, samples):
        size = f"{record.samples:6} POINTS OF {{}} DATA EQUALLY SPACED AT {step} SEC."
        return (
            f"CORRECTED ACCELEROGRAM   1336-C0125       CHAN {number:2}:  90 DEG\n"
            f"1336-C0125    TRIGGER TIME: {START:%m/%d/%y, %T}.25 UTC\n"
            f"PEAK ACCELERATION = {100 * abs(samples).max():9.3f} CM/SEC/SEC\n"
            f"{size.format('ACCEL')}  (UNITS: CM/SEC/SEC)\n{rows_of(100 * samples, '%10.5f', 8)}"
            f"{size.format('VELOC')}  (UNITS: CM/SEC)\n{rows_of([0] * 8, '%10.5f', 8)}"
            f"/&  ----------  END OF DATA FOR CHANNEL {number:2}  ----------\n"
        )

    return {"CE01336.V2": "".join(map(block, range(1, 99), record.data)).encode()}


def smc(record):
    """In its form of higher precision, and dated by the day of the year."""

    def text_of(_, samples):
        integers, reals = [-32768] * 48, [1.7e38] * 50
        integers[1:7] = START.year, int(f"{START:%j}"), START.hour, START.minute, START.second, 250
        integers[15:17], integers[46], reals[1] = (1, record.samples), 8, record.rate_hz
        text = [
            "2 CORRECTED ACCELEROGRAM",
            "*",
            "1103",
            f"     {START:%Y  %m  %d    %H%M}",
            "*",
            "*",
        ]
        text += [f"epicentral dist = 2.0       pk acc = {100 * abs(samples).max():.2E}", *"****"]
        numbers = rows_of(integers, "%10d", 8) + rows_of(reals, "%15.7E", 5)
        return "\n".join(text) + f"\n{numbers}| a comment\n{rows_of(100 * samples, '%14.7E', 5)}"

    return each_channel(record, "smc", text_of)


def lvm(record, segments=1, has_times=False):
    """With decimal commas, as a European LabVIEW writes them."""
    text = "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t,\n***End_of_Header***\t\n"
    rows = table_of(record, "\t", has_times).replace(".", ",").splitlines()
    for part in np.array_split(np.arange(record.samples), segments):
        minutes, seconds = divmod(START.second + 0.25 + part[0] / record.rate_hz, 60)
        tags = {
            "Samples": len(part),
            "Date": f"{START:%Y/%m/%d}",
            "Time": f"{START.hour:02}:{START.minute + int(minutes):02}:{seconds:09.6f}",
            "Y_Unit_Label": "m/s^2",
            "X_Dimension": "Time",
            "X0": "0.0E+0",
            "Delta_X": f"{1 / record.rate_hz:.6f}",
        }
        text += f"\t\nChannels\t{len(record.data)}\t\n"
        for tag, value in tags.items():
            text += tag + f"\t{value}".replace(".", ",") * len(record.data) + "\t\n"
        text += "\t".join(["***End_of_Header***\nX_Value", *record.channels, "Comment\n"])
        text += "".join(("" if has_times else "\t") + rows[n] + "\n" for n in part)
    return {"record.lvm": text.replace("\n", "\r\n").encode()}


def lvm_in_segments(record):
    return lvm(record, segments=3)


def lvm_with_times(record):
    return lvm(record, segments=2, has_times=True)


def tdms(record):
    from nptdms import ChannelObject, TdmsWriter

    start = np.datetime64(START.replace(tzinfo=None))
    properties = {"wf_increment": 1 / record.rate_hz, "wf_start_time": start, "unit_string": "g"}
    buffer = io.BytesIO()
    with TdmsWriter(buffer) as writer:
        for part in np.array_split(record.data / G, 4, axis=1):
            named = zip(record.channels, part, strict=True)
            writer.write_segment([ChannelObject("Tower", *pair, properties) for pair in named])
    return {"record.tdms": buffer.getvalue()}


def by_obspy(record, form, start=START):
    import obspy

    files = {}
    for name, samples in zip(record.channels, record.data, strict=True):
        stats = {
            "network": "IV",
            "station": name,
            "channel": "HNE",
            "sampling_rate": record.rate_hz,
        }
        trace = obspy.Trace(samples.astype("f4"), stats | {"starttime": obspy.UTCDateTime(start)})
        with tempfile.TemporaryDirectory() as folder:
            trace.write(f"{folder}/trace", form)
            files[f"{name}.{form.lower()}"] = Path(folder, "trace").read_bytes()
    return files


def mseed(record):
    return by_obspy(record, "MSEED")


def sac(record):
    return by_obspy(record, "SAC")


def slist(record):
    return by_obspy(record, "SLIST")


OURS = [csv, peer, peer_nga1, esm, itaca, csmip, smc, lvm, lvm_in_segments, lvm_with_times]
ALL = [*OURS, tdms, mseed, sac, slist]
