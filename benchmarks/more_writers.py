"""Like `writers`, for formats that keep fewer digits, or no name, unit or time zone.

Each takes a record of three channels, as several of these formats must have.
"""

import io
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from benchmarks.writers import START, G, each_channel, rows_of, table_of

LOCAL = START.replace(tzinfo=None)
SECONDS = START.second + START.microsecond / 1e6


def cosmos(record, counts_per_g=None):
    """Corrected, or else raw counts with their calibration."""

    def block(number, samples):
        integers, reals = [-999] * 100, [-999.0] * 100
        integers[:2] = 0 if counts_per_g else 2, 1
        integers[39:45] = START.year, int(f"{START:%j}"), *START.timetuple()[1:5]
        reals[29], reals[61] = SECONDS, 1000 / record.rate_hz
        if counts_per_g:
            reals[21], reals[41], reals[46] = 1e6 * 2 * 1.25 / counts_per_g, 1.25, 2
            values = np.rint(samples / G * counts_per_g) + 5000
            body = f"units= counts(50),Format=(10I8)\n{rows_of(values, '%8d', 10)}"
        else:
            body = f"units=cm/sec2(04),Format=(8F10.5)\n{rows_of(100 * samples, '%10.5f', 8)}"
        return (
            "Acceleration              (Format v01.20 with 13 text lines)\n"
            + "Somewhere\n" * 7
            + f"Sta Chan {number:3}: 90 Deg\n\n\n\n\n"
            + " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
            + rows_of(integers, "%8d", 10)
            + " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n"
            + rows_of(reals, "%15.6f", 5)
            + '   0 Comment line(s) follow, each starting with a "|":\n'
            + f"{record.samples:8} acceleration pts, approx {record.duration_s:4.0f} secs, {body}"
            + f"End-of-data for Chan {number}\n"
        )

    return {"record.v2c": "".join(map(block, range(1, 99), record.data)).encode()}


def cosmos_counts(record):
    return cosmos(record, counts_per_g=4e6)


def csmip_uncorrected(record, of_film=False):
    def block(number, samples):
        lines = ["UNCORRECTED ACCELEROGRAM DATA", "", ""]
        lines += [f"1336-C0125  TRIGGER TIME: {START:%m/%d/%y, %T}.25 UTC", "", ""]
        lines += [f"CHAN {number:2}:  90 DEG", "", "", "", f"NO. OF POINTS = {record.samples:6}"]
        lines += [f"UNITS OF UNCOR ACCEL ARE SEC AND G{'/10' * of_film}.", ""]
        text = (
            "\n".join(lines) + f"\n{rows_of([0] * 100, '%5d', 16)}{rows_of([0] * 50, '%10.3f', 8)}"
        )
        if of_film:
            text += rows_of(
                np.column_stack([record.times_s, 10 * samples / G]).ravel(), "%7.3f", 10
            )
        else:
            text += (
                f"{record.samples:6} Accelerogram points at {record.rate_hz:g} pts/sec in units "
            )
            text += f"of g .      Format: (8f9.6)\n{rows_of(samples / G, '%9.6f', 8)}"
        return f"{text}/&  ----------  END OF DATA FOR CHANNEL {number:2}  ----------\n"

    return {"CE01336.V1": "".join(map(block, range(1, 99), record.data)).encode()}


def csmip_film(record):
    return csmip_uncorrected(record, of_film=True)


def geonet(record):
    def block(name, samples):
        integers, reals = [0] * 40, [0.0] * 60
        integers[8:10], integers[18:20] = (START.year, START.month), (START.day, START.hour)
        integers[33:35], integers[38:] = (record.samples, 10), (START.minute, 1000 * SECONDS)
        reals[25] = 1 / record.rate_hz
        lines = ["Corrected accelerogram 20120520_SITE GNS Science", "Site SITE", *"." * 10]
        lines += [
            f"Component {name}",
            f"Acceleration:  peak {1000 * abs(samples).max():.1f}",
            *"..",
        ]
        numbers = rows_of(integers, "%8d", 10) + rows_of(reals, "%8.4f", 10)
        values = rows_of(1000 * samples, "%8.1f", 10) + rows_of([9] * 10, "%8.2f", 10)
        return "\n".join([*lines, numbers + values])

    return {"record.V2A": "".join(map(block, record.channels, record.data)).encode()}


def turkish(record):
    header = (
        "STRONG GROUND MOTION RECORDS OF TURKIYE\nPLACE                   : KÜTAHYA\n"
        f"RECORD TIME             : {START:%d/%m/%Y %T.%f} (GMT)\n"
        f"NUMBER OF DATA          : {record.samples}\n"
        f"SAMPLING INTERVAL (sec) : {1 / record.rate_hz:g}\nRAW PGA VALUES (gal)    : \n"
        f"Copyright EARTHQUAKE DEPARTMENT\n       {'      '.join(record.channels)}\n"
    )
    return {
        "record.txt": (header + rows_of(100 * record.data.T.ravel(), "%14.6f", 3)).encode("cp1254")
    }


def taiwanese(record):
    header = (
        f"#StationCode: EAS\n#StartTime(GMT+08): {START:%Y/%m/%d}-10:03:23.250\n"
        f"#RecordLength(sec): {record.duration_s:g}\n#SampleRate(Hz): {record.rate_hz:g}\n"
        "#AmplitudeUnit:  gal. DCoffset(corr)\n"
        f"#DataSequence: Time {'(+); '.join(record.channels)}(+)\n#Data: 4F10.3\n"
    )
    values = np.vstack([record.times_s, 100 * record.data]).T.ravel()
    return {"record.dat": (header + rows_of(values, "%10.3f", 4)).encode()}


def sesame(record):
    header = "SESAME ASCII data format (saf) v. 1    (this line must not be modified)\n"
    header += f"SAMP_FREQ = {record.rate_hz:g}\nNDAT = {record.samples:010}\nUNITS = m/s2\n"
    header += f"START_TIME = {START:%Y %m %d %H %M} {SECONDS:06.3f}\n"
    header += "".join(f"CH{n}_ID = {name}\n" for n, name in enumerate(record.channels))
    return {"record.saf": f"{header}STA_Z = 0\n####----\n{table_of(record, ' ', False)}".encode()}


def catman(record):
    """Its time column comes last here, rounded to 0.01 s, as catman may have it."""
    count, step_ms = len(record.data) + 1, f"{1000 / record.rate_hz:g}"
    lines = ["HBM_CATMAN_DATAFILE_40", "", f"{START:%d.%m.%Y}", f"{START:%H:%M}"]
    lines += [f"CHANNELS: {count}", "SEPARATOR: 9", f"MAXLINES: {record.samples}", ""]
    rows = [[*record.channels, "Time  1 - default sample rate"], ["g"] * (count - 1) + ["s"]]
    rows += [[f"T0 ={START:%d.%m.%Y %T},25"] * count, [f"dt ={step_ms} ms"] * count, []]
    for time_s, values in zip(record.times_s, record.data.T / G, strict=True):
        rows.append([f"{v:.8f}".replace(".", ",") for v in values] + [f"{time_s:.2f}"])
    return {"record.asc": "\r\n".join([*lines, *map("\t".join, rows), ""]).encode()}


def dewesoft(record):
    header = (
        f"Data info\nFile name: C:\\Data\\t.dxd\nStart time: {START:%m/%d/%Y %T}.250\n"
        f"Sample rate: {record.rate_hz:g}\nStore type: always fast\n\nEvents\n"
        "Event Type\tEvent\tTime\tComment\n1\tstoring started\t0\t\n\nData1\n"
    )
    header += "\t".join(["Time (s)", *(f"{name} (m/s2)" for name in record.channels)])
    return {"record.txt": (f"{header}\n" + table_of(record, "\t")).encode()}


def phyphox(record):
    names = ",".join(['"Time (s)"', *(f'"{name} (m/s^2)"' for name in record.channels)])
    log = '"event","experiment time","system time","system time text"\n'
    log += f'"START",0.000000000E0,{START.timestamp():.3f},"{START:%F %T}.250 UTC+00:00"\n'
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("Raw Data.csv", f"{names}\n{table_of(record, ',')}")
        archive.writestr("meta/device.csv", '"property","value"\n"version","1.1.16"\n')
        archive.writestr("meta/time.csv", log)
    return {"record.zip": buffer.getvalue()}


def uff(record):
    def dataset(name, samples):
        axis = "{:10}    0    0    0 {:20} {:20}\n".format
        return (
            f"    -1\n    58\n{name}\nNONE\n{START:%d-%b-%y %T}.25\nNONE\nNONE\n"
            f"    1         0    0         0 {'NONE':10}{1:10}   1 {'NONE':10}{0:10}   0\n"
            f"{2:10}{record.samples:10}{1:10}{0:13.5E}{1 / record.rate_hz:13.5E}{0:13.5E}\n"
            f"{axis(17, 'Time', 's')}{axis(12, 'Acceleration', 'g')}{2 * axis(0, 'NONE', 'NONE')}"
            f"{rows_of(samples / G, '%13.5E', 6)}    -1\n"
        )

    return {"record.uff": b"".join(each_channel(record, "uff", dataset).values())}


def uff_binary(record):
    """By pyuff, which also reads it for us."""
    import pyuff

    with tempfile.TemporaryDirectory() as folder:
        for node, (name, samples) in enumerate(zip(record.channels, record.data, strict=True), 1):
            own = {"type": 58, "binary": 1, "id1": name, "id3": f"{START:%d-%b-%y %T}.25"}
            own |= {"func_type": 1, "rsp_node": node, "rsp_dir": 1, "ref_node": 0, "ref_dir": 0}
            own |= {"data": samples.copy(), "x": record.times_s, "abscissa_spacing": 1}
            own |= {"ordinate_axis_units_lab": "m/s2", "orddenom_spec_data_type": 0}
            pyuff.UFF(f"{folder}/record").write_sets(own, "add")
        return {"record.uff": Path(folder, "record").read_bytes()}


def matlab(record, **variables):
    from scipy.io import savemat

    own = {"data": record.data.T, "names": np.array(record.channels, object), "unit": "m/s2"}
    own |= {"Fs": record.rate_hz, "start_time": START.isoformat()}
    savemat(buffer := io.BytesIO(), variables or {"run": own}, do_compression=True)
    return {"record.mat": buffer.getvalue()}


def workbook(record):
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    book.create_sheet("Notes").append(["Measured on the belfry"])
    sheet = book.create_sheet("Data")
    sheet.append(["Time", *(f"{name} [g]" for name in record.channels)])
    times = np.datetime64(LOCAL) + (1e6 * record.times_s).round().astype("m8[us]")
    for time, values in zip(times.tolist(), (record.data.T / G).tolist(), strict=True):
        sheet.append([time, *values])
    book.save(buffer := io.BytesIO())
    return {"record.xlsx": buffer.getvalue()}


# With how far a sample may be off, in m/s2.
OURS = {
    cosmos: 1e-7,
    cosmos_counts: 1e-4,
    csmip_uncorrected: 1e-5,
    geonet: 1e-4,
    turkish: 1e-7,
    taiwanese: 1e-5,
    sesame: 1e-7,
    catman: 1e-7,
    dewesoft: 1e-7,
    phyphox: 1e-7,
    uff: 1e-6,
}
ALL = OURS | {uff_binary: 1e-7, matlab: 1e-7, workbook: 1e-7}
