"""How reading grows with the size of a file, and the response spectrum beside pyrotd's."""

import statistics
import subprocess
import sys
import tempfile
import types
from pathlib import Path

import numpy as np

import towerwatch
from benchmarks import clocks, more_writers, writers
from benchmarks.speed import timed

SIZES_MB = (10, 100)
# These formats cannot count so many samples, or take minutes to write.
SMALLER = dict.fromkeys(("csmip_uncorrected", "geonet", "workbook", "drifting"), 0.1)
# In a process of its own, so that its peak memory is that of this one file.
MEASURE = """
import resource, sys, time, towerwatch, nptdms, pymseed
def peak_mb():
    return int(next(l for l in open("/proc/self/status") if "VmHWM" in l).split()[1]) / 1000
before, started = peak_mb(), time.perf_counter()
towerwatch.read(sys.argv[1])
apart_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
print(time.perf_counter() - started, peak_mb() - before + apart_mb)
"""


def noise(channels: int, samples: int) -> towerwatch.Record:
    data = 0.1 * np.random.default_rng(0).standard_normal((channels, samples))
    return towerwatch.Record(data, 200, [f"A{n}" for n in range(channels)])


def spreadsheet(record: towerwatch.Record) -> dict[str, bytes]:
    """Dates, semicolons and decimal commas, which take the slowest path."""
    times = np.datetime64("2012-05-20") + (1000 * record.times_s).round().astype("m8[ms]")
    rows = (
        f"{t}Z;" + ";".join(f"{v:.7e}" for v in row)
        for t, row in zip(times, record.data.T, strict=True)
    )
    return {
        "record.csv": "\n".join([f"time;{';'.join(record.channels)}", *rows, ""])
        .replace(".", ",")
        .encode()
    }


def growth(folder: Path, sizes_mb: tuple[float, float], names: list[str]) -> None:
    print(f"| Format | {sizes_mb[0]} MB | {sizes_mb[1]} MB | Time grows | Memory grows |")
    print("|---|---|---|---|---|")
    tables = (writers.csv, spreadsheet, writers.lvm, writers.tdms, writers.csmip)
    channels_of = dict.fromkeys(tables, 8) | dict.fromkeys((*more_writers.ALL, drifting), 3)
    channels_of |= dict.fromkeys((writers.mseed, writers.peer, writers.esm, writers.smc), 1)
    for write, channels in channels_of.items():
        if names and write.__name__ not in names:
            continue
        (trial,) = write(noise(channels, 10_000)).values()
        found = []
        for size_mb in sizes_mb:
            size_mb *= SMALLER.get(write.__name__, 1)
            (content,) = write(noise(channels, round(size_mb * 1e10 / len(trial)))).values()
            (folder / "record").write_bytes(content)
            command = [sys.executable, "-W", "ignore", "-c", MEASURE, folder / "record"]
            runs = [subprocess.check_output(command).split() for _ in range(2)]
            found.append(np.array(runs, float).min(axis=0))
        cells = [f"{seconds:.2f} s, {mb:.0f} MB" for seconds, mb in found]
        cells += [f"{ratio:.1f} times" for ratio in found[1] / found[0]]
        print(f"| {write.__name__} | {' | '.join(cells)} |", flush=True)


def drifting(record: towerwatch.Record) -> dict[str, bytes]:
    """miniSEED with one clock 50 ppm fast, which must be resampled."""
    return {"record": clocks.as_miniseed(record, {"A2": 5e-5 * record.times_s})}


def beside_pyrotd() -> None:
    # It asks a module that setuptools no longer ships for nothing but its own version.
    version = types.SimpleNamespace(version="")
    sys.modules.setdefault(
        "pkg_resources", types.SimpleNamespace(get_distribution=lambda _: version)
    )
    import pyrotd

    pyrotd.processes, periods_s = 1, np.geomspace(0.01, 10, 100)
    print("\n| 100 periods of | Ours | pyrotd | Ratio |\n|---|---|---|---|")
    for seconds, rate_hz in ((40, 100), (60, 200), (163.84, 200)):
        samples = noise(1, round(seconds * rate_hz)).data[0]
        ours, theirs = (
            statistics.median(timed(action, 15))
            for action in (
                lambda s=samples, r=rate_hz: towerwatch.response_spectrum(s, r, periods_s),
                lambda s=samples, r=rate_hz: pyrotd.calc_spec_accels(1 / r, s, 1 / periods_s, 0.05),
            )
        )
        cells = f"{1000 * ours:.1f} ms | {1000 * theirs:.1f} ms | {theirs / ours:.1f}"
        print(f"| {seconds:g} s at {rate_hz} Hz | {cells} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        growth(Path(folder), SIZES_MB, sys.argv[1:])
    if not sys.argv[1:]:
        beside_pyrotd()


if __name__ == "__main__":
    main()
