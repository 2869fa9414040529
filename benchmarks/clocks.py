"""Sound towers with one faulty clock: drifts that the stamps admit, and steps that they do not."""

import io
import sys
from collections import Counter
from datetime import UTC, datetime
from itertools import product

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import resample

import towerwatch
from benchmarks import motions, towers
from towerwatch import Record, formats

START = datetime(2024, 5, 17, 3, 20, tzinfo=UTC)
STEPS_MS = (0.5, 1, 2, 3, 5, 10, 20, 50, 200, 1000)
FINER = 16


def taken_at(samples, rate_hz, times_s):
    """What a converter would have read at those true times. It shares no code with the reader."""
    fine = resample(np.pad(samples, 200), FINER * (len(samples) + 400))
    return CubicSpline((np.arange(len(fine)) / FINER - 200) / rate_hz, fine)(times_s)


def stepped(record, name, late_s, at_s):
    """From `at_s` on, that channel's samples arrive late, and nothing says so."""
    data, row = record.data.copy(), record.channels.index(name)
    times_s = record.times_s - late_s * (record.times_s >= at_s)
    data[row] = taken_at(data[row], record.rate_hz, times_s)
    return Record(data, record.rate_hz, record.channels, record.units, record.start_time)


def as_miniseed(record, lags_s=None, stamp_errors_s=None, block=100):
    """Written by ObsPy, a record at a time.

    `lags_s` gives, by channel, how late each sample was truly taken, and the stamps say so.
    `stamp_errors_s` gives what is then added to each block's stamp.
    """
    import obspy

    buffer, start = io.BytesIO(), obspy.UTCDateTime(START)
    for name, samples in zip(record.channels, record.data, strict=True):
        times_s = record.times_s + (lags_s or {}).get(name, 0)
        taken = taken_at(samples, record.rate_hz, times_s) if name in (lags_s or {}) else samples
        stamps_s = times_s[::block] + (stamp_errors_s or {}).get(name, 0)
        stats = {"network": "IV", "station": name, "sampling_rate": record.rate_hz}
        pieces = [
            obspy.Trace(taken[n * block :][:block].astype("f4"), stats | {"starttime": start + s})
            for n, s in enumerate(stamps_s.tolist())
        ]
        obspy.Stream(pieces).write(buffer, "MSEED", reclen=512 if block <= 100 else 4096)
    return buffer.getvalue()


def subjects():
    """Each tower judged on its stiffness, and on velocities alone."""
    for name in ("sciri", "roofless"):
        solid = towers.TOWERS[name]()
        rng, described = np.random.default_rng(7), towers.described(solid)
        channels = [c.model_copy(update={"unit": "m/s2"}) for c in described.accelerometers]

        def shaken(pga, solid=solid, rng=rng):
            return towers.shaken(solid, motions.LONG(rng, pga), solid.intact, rng)

        small = [shaken(0.02) for _ in range(4)]
        for segments in (described.segments, ()):
            tower = described.model_copy(update={"channels": channels, "segments": segments})
            label = f"{name}, {'with' if segments else 'no'} segments"
            yield label, tower, towerwatch.learn_baseline(small, tower), shaken


def drifts(tower, baseline, shaken):
    statuses, worst_pct = Counter(), 0.0
    for channel, ppm in product(tower.channels, (-100, 30, 100)):
        record = shaken(0.15)
        kept = Record(
            [record[c.name] for c in tower.channels], 100, [c.name for c in tower.channels]
        )
        content = as_miniseed(kept, {channel.name: 1e-6 * ppm * record.times_s})
        result = towerwatch.analyze(formats.parse(content, tower).record, tower, baseline).result
        statuses[result.status] += 1
        worst_pct = max(worst_pct, *(abs(s.velocity_drop_pct or 0) for s in result.lines[0].layers))
    return f"{statuses['ok']} of {statuses.total()} | {worst_pct:.2f} %"


def steps(tower, baseline, shaken, count, rng):
    outcomes = Counter()
    for _ in range(count):
        record, channel = shaken(rng.choice([0.02, 0.15])), rng.choice(tower.channels)
        late_ms, at_s = rng.choice(STEPS_MS) * rng.choice([-1, 1]), rng.uniform(-10, 50)
        known = baseline if rng.random() < 0.7 else None
        faulty = stepped(record, channel.name, late_ms / 1000, at_s)
        result = towerwatch.analyze(faulty, tower, known).result
        outcomes[result.status] += 1
        outcomes["named"] += any(fault.fault == "timing" for fault in result.quality)
        if result.shows_damage:
            case = f"{channel.name}, {late_ms:g} ms at {at_s:.0f} s, baseline {bool(known)}"
            print(f"{case}: {result.summary}", file=sys.stderr)
    return " | ".join(str(outcomes[k]) for k in ("named", "ok", "inconclusive", "warning", "alarm"))


def main(count=100):
    print("| Tower | Drifts ok | Worst layer | Steps named | ok | Cannot tell | Warning | Alarm |")
    print("|---" * 8 + "|")
    for label, *subject in subjects():
        found = drifts(*subject), steps(*subject, count, np.random.default_rng(1))
        print(f"| {label} | {' | '.join(found)} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
