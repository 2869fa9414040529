"""Modal identification: its speed and memory beside pyOMA-2, and its errors on known structures."""

import logging
import os
import time
import tracemalloc

import numpy as np

from benchmarks.structures import Structure
from towerwatch import identify_modes

ROWS, MAX_ORDER, STEP = 40, 80, 2
STRUCTURES = 30


def ours(record):
    """All the way to the modes."""
    found = identify_modes(record, block_rows=ROWS, max_order=MAX_ORDER)
    return np.array([mode.frequency_hz for mode in found.modes])


def peer(record):
    """Only as far as the poles that pass its checks; it leaves the picking to its user."""
    from pyoma2.algorithms.ssi import SSI
    from pyoma2.setup.single import SingleSetup

    setup = SingleSetup(record.data.T, fs=record.rate_hz)
    algorithm = SSI(name="ssi", method="cov_R", br=ROWS, ordmax=MAX_ORDER, step=STEP)
    setup.add_algorithms(algorithm)
    setup.run_by_name("ssi")
    poles = algorithm.result.Fn_poles
    return poles[np.isfinite(poles)]


def measured(run, record):
    """The best time of five, the peak of what it allocates, and its result."""
    times = []
    for _ in range(5):
        started = time.perf_counter()
        found = run(record)
        times.append(time.perf_counter() - started)
    tracemalloc.start()
    run(record)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6, found


def race():
    truth = Structure.random(0, 12)
    record = truth.record(0)
    (own_s, own_mb, own_hz), (peer_s, peer_mb, poles) = (measured(f, record) for f in (ours, peer))
    picked = [np.median(poles[np.abs(poles / hz - 1) < 0.01]) for hz in truth.frequencies_hz]
    print(f"30 min x 12 channels at 100 Hz, {ROWS} block rows, orders to {MAX_ORDER} by {STEP}")
    print(f"  towerwatch     {own_s:.2f} s  {own_mb:4.0f} MB  {own_hz.round(4)}")
    print(f"  pyOMA-2 cov_R  {peer_s:.2f} s  {peer_mb:4.0f} MB  {np.round(picked, 4)}")
    apart_pct = 100 * np.abs(own_hz / picked - 1).max()
    print(f"  {peer_s / own_s:.1f} times as fast; frequencies within {apart_pct:.3f} %")


def errors(method, channels):
    found_errors, missed, spurious = [], 0, 0
    for seed in range(STRUCTURES):
        truth = Structure.random(seed, channels)
        modes = identify_modes(truth.record(seed, gusty=seed % 2), method=method).modes
        apart = np.abs(np.outer([m.frequency_hz for m in modes], 1 / truth.frequencies_hz) - 1)
        hits = apart.min(axis=0)[apart.min(axis=0) < 0.015]
        found_errors += list(100 * hits)
        missed, spurious = missed + 6 - len(hits), spurious + len(modes) - len(hits)
    rms, over = np.sqrt(np.mean(np.square(found_errors))), np.sum(np.array(found_errors) > 0.4)
    print(
        f"  {method:<10} {channels:>2} channels: {missed} missed, {spurious} spurious; error "
        f"{rms:.2f} % rms, {max(found_errors):.2f} % at most, {over} over 0.4 %"
    )


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    logging.disable(logging.INFO)
    race()
    print(f"{STRUCTURES} structures of six modes, two of them 4 % apart; half in gusts")
    for case in [("covariance", 3), ("covariance", 6), ("covariance", 12), ("data", 6)]:
        errors(*case)
