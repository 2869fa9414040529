"""Spoilt files for every parser of ours, under a cap on memory and time. POSIX only.

`python -m benchmarks.fuzz CASES [SEED [PARSER...]]` prints each fault, and exits 1 if there is one.
"""

import re
import resource
import signal
import sys
import traceback
import warnings
import zipfile
from functools import partial
from io import BytesIO

import numpy as np

from acquisition.event import Opening
from acquisition.spool import frames
from benchmarks import clocks, more_writers, writers
from service.demo.towers import tower_text
from towerwatch import InputError, Record, Tower, formats
from towerwatch.core.files import decode
from towerwatch.formats import bundles, collection
from towerwatch.formats.contents import Source
from towerwatch.formats.seismic import stationxml
from towerwatch.formats.tables import logbook
from towerwatch.solid import matrices
from towerwatch.tower import parse_tower

MOST_BYTES, MOST_SECONDS = 4_000_000_000, 20
FLOOD = 100_000
NUMBERS = (b"0", b"-1", b"1e308", b"1e-308", b"9" * 12, b"nan", b"inf", b"", b".", b"-999", b"2")
JUNK = (b"\n", b" ", b"\t", b",", b";", b":", b'"', b"-", b"1", b"=", b"\0", b"\xff", b"(", b"a")
RECORD = Record(np.random.default_rng(0).normal(0, 0.1, (3, 60)), 100, ["CH1", "CH2", "CH3"])
CHANNELS = [{"name": n, "direction": "x", "height_m": h} for h, n in enumerate(RECORD.channels)]
TOWER = Tower(id="fuzz", name="Fuzz", channels=[own | {"unit": "g"} for own in CHANNELS])
STATION = (
    '<FDSNStationXML xmlns="x"><Network code="IV"><Station code="CH1"><Channel code="HNE" '
    'locationCode="" startDate="2010-01-01T00:00:00Z"><Response><InstrumentSensitivity><Value>4e5'
    "</Value><InputUnits><Name>M/S**2</Name></InputUnits></InstrumentSensitivity></Response>"
    "</Channel></Station></Network></FDSNStationXML>"
)
MATRIX = "%%MatrixMarket matrix coordinate real symmetric\n3 3 4\n1 1 2\n2 1 -1\n2 2 2\n3 3 1e3\n"


def mangled(content, rng):
    """One to three faults, more often near the start, where the headers are."""
    for _ in range(rng.integers(1, 4)):
        at, kind = int(rng.random() ** 2 * len(content)), rng.integers(8)
        head, tail, junk = content[:at], content[at:], JUNK[rng.integers(len(JUNK))]
        line, end, rest = tail.partition(b"\n")
        if kind < 2:
            tail = re.sub(rb"[-+]?[\d.]+", NUMBERS[rng.integers(len(NUMBERS))], tail, count=1)
        elif kind == 2:
            tail = rng.bytes(size := rng.integers(1, 5)) + tail[size:]
        elif kind == 3:
            tail = junk + tail[rng.integers(12) :]
        elif kind == 4:
            tail = b"" if rng.random() < 0.5 else rest
        elif kind == 5:
            tail = (line + end) * rng.integers(2, 50) + rest
        elif kind == 6:
            tail = re.sub(rb"\d", b"%d" % rng.integers(10), tail, count=rng.integers(1, 4))
        else:
            tail = junk * (FLOOD if rng.random() < 0.2 else 3) + tail
        content = head + tail
    return content


def as_record(content, rng):
    options = formats.Options(rate_hz=100 if rng.random() < 0.2 else None, timezone="UTC")
    if rng.random() < 0.1:
        return [*collection.records_in([bundles.of_bytes("r", content)], TOWER, options)]
    return formats.parse(content, TOWER if rng.random() < 0.3 else None, options)


def logger(_):
    """Titles, month names, and a clock that jitters."""
    times = np.arange(60) / 100 + np.random.default_rng(0).uniform(0, 0.009, 60)
    rows = (
        f"17 May 2024 03:20:{t:07.4f};{a:.4f};-9999"
        for t, a in zip(times, RECORD.data[0], strict=True)
    )
    return {"r": "\n".join(["Data unit: g", "Sample rate: 100 Hz", "Time;CH1;CH2", *rows]).encode()}


def drifting(record):
    return {"r": clocks.as_miniseed(record, {"CH2": 1e-3 * record.times_s}, block=10)}


def nested(record):
    content = next(iter(writers.csv(record).values()))
    for name in ("record.csv", "inner.zip"):
        with zipfile.ZipFile(buffer := BytesIO(), "w") as archive:
            archive.writestr(name, content)
        content = buffer.getvalue()
    return {"r": content}


def phyphox_log(record):
    return {"r": bundles.in_zip(more_writers.phyphox(record)["record.zip"])[-1].load()}


def parsers():
    """By name: a sound file, and what reads it."""
    own = *writers.OURS, *more_writers.ALL, more_writers.csmip_film, writers.tdms
    found = {
        write.__name__: (next(iter(write(RECORD).values())), as_record)
        for write in (*own, logger, drifting, nested, phyphox_log)
    }
    rows = (f"{day:02}/02/2024 10:30,1.2{day},,{day}.5" for day in (*range(1, 20), 4))
    series = "\n".join(["time,f1_hz,f2_hz,T1 [degC]", *rows]).encode()
    description = tower_text().encode()
    others = {
        "logbook": (series, lambda content: logbook.read(Source("r", content))),
        "tower_file": (description, lambda content: parse_tower(decode(content))),
        "stationxml": (STATION.encode(), stationxml.read),
        "matrix": (MATRIX.encode(), partial(matrices._read, "k.mtx")),
        "spool": (_spooled(), frames.decode),
    }
    return found | {
        k: (sound, lambda c, _, read=read: read(c)) for k, (sound, read) in others.items()
    }


def _spooled():
    opening = Opening(
        id="a" * 32,
        tower=TOWER,
        source="replay",
        start_time=clocks.START,
        trigger_time=clocks.START,
        rate_hz=100,
        channels=RECORD.channels,
        units=("m/s2",) * 3,
    )
    parts = (frames.samples_frame(n, RECORD.data[:, n : n + 20]) for n in (0, 20, 40))
    return frames.opening_frames(opening) + b"".join(parts) + frames.end_frame(60)


def _give_up(*_):
    raise KeyboardInterrupt  # which no reader catches


def main(cases=1000, seed=0, *names):
    chosen = {name: own for name, own in parsers().items() if not names or name in names}
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGVTALRM, _give_up)
    warnings.simplefilter("error", RuntimeWarning)
    faults, read_count, tried = {}, 0, 0
    for name, (sound, read) in chosen.items():
        # These two start a process for each file.
        for case in range(
            max(int(cases) // 30, 2) if name in ("matlab", "workbook") else int(cases)
        ):
            rng, tried = np.random.default_rng([int(seed), case]), tried + 1
            signal.setitimer(signal.ITIMER_VIRTUAL, MOST_SECONDS)
            try:
                read(mangled(sound, rng), rng)
                read_count += 1
            except InputError as error:
                if "\n" in str(error) or not 5 < len(str(error)) < 600:
                    faults.setdefault((name, "unclear"), f"case {case}: {str(error)[:200]!r}")
            except (Exception, KeyboardInterrupt) as error:
                ours = [
                    f
                    for f in traceback.extract_tb(error.__traceback__)
                    if "site-" not in f.filename
                ]
                at = next(
                    f
                    for f in reversed(ours)
                    if f.name != "_give_up" and "python3" not in f.filename
                )
                faults.setdefault(
                    (name, f"{at.filename}:{at.lineno}"), f"case {case}: {error!r:.200}"
                )
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    for (name, place), told in faults.items():
        print(f"{name}, {place}, {told}")
    print(f"{len(chosen)} kinds, {tried} files, {read_count} read, {len(faults)} faults")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
