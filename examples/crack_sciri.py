"""The experiment of Garcia-Macias and Ubertini: Sciri is shaken, cracks, and is analysed."""

from pathlib import Path

import numpy as np

import towerwatch
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.cracking.shaking import shake
from towerwatch.signals.synthetic import RATE_HZ, USUAL_SPECTRUM, Envelope, synthetic

TOWER = towerwatch.load_tower(Path(__file__).with_name("sciri.toml"))
ENVELOPE = Envelope(rise_s=10, strong_until_s=40, duration_s=70)
NOISE_M_S2 = 1e-4


def shaken(pga_g, seed):
    """What the model says, and what the sensors record."""
    ground = np.pad(synthetic(USUAL_SPECTRUM, seed, ENVELOPE), (500, 1000))
    ground *= pga_g * STANDARD_GRAVITY_M_S2 / np.abs(ground).max()
    run = shake(TOWER, {"x": ground}, RATE_HZ)
    noise = NOISE_M_S2 * np.random.default_rng(seed).standard_normal(run.record.data.shape)
    record = towerwatch.Record(run.record.data + noise, RATE_HZ, run.record.channels)
    return run.result.directions[0], record


baseline = towerwatch.learn_baseline([shaken(0.01, seed)[1] for seed in (1, 2, 3)], TOWER)
for pga_g in (0.02, 0.1, 0.15, 0.2):
    sway, record = shaken(pga_g, seed=0)
    result = towerwatch.analyze(record, TOWER, baseline).result
    worst = max(sway.levels, key=lambda level: level.cracked_pct)
    print(
        f"{pga_g} g: {sway.frequency_before_hz:.3f} Hz becomes {sway.frequency_after_hz:.3f}; "
        f"{worst.cracked_pct:.0f} % is cracked at {worst.bottom_m:.1f} m; {result.status}"
    )
    print(f"  {result.summary}")
