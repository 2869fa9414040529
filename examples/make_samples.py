"""Writes the simulated records that the manual's examples use, into the folder `samples`."""

import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

import towerwatch
from acquisition.devices.simulated import SimulatedTower
from acquisition.simulation.climate import air_degc, frequency_factor
from towerwatch.signals.synthetic import RATE_HZ, USUAL_SPECTRUM, synthetic
from towerwatch.tower.simulation import Climate, SimulatedDevice

FOLDER = Path("samples")
TOWER_FILE = Path(__file__).with_name("tower.toml")
TOWER = towerwatch.load_tower(TOWER_FILE)
NEW_YEAR = datetime(2025, 1, 1, tzinfo=UTC)
QUAKE_TIME = datetime(2025, 5, 20, 3, 10, tzinfo=UTC)
DAMAGE = [{"bottom_m": 0, "top_m": 15, "loss_pct": 18}]
LEAD_IN_S = 60
HOUR, DAY = timedelta(hours=1), timedelta(days=1)


def simulate(start: datetime, lead_in_s: int = 0, **script: object) -> towerwatch.Record:
    """The sensors' readings from `start` on, in the weather of that day."""
    day = (start - NEW_YEAR) / DAY
    usual = {"kind": "simulated", "rate_hz": 50, "speed": 0, "seed": round(24 * day)}
    device = SimulatedDevice.model_validate(usual | {"climate": {"day": day}} | script)
    tower = SimulatedTower(TOWER.model_copy(update={"device": device}))
    data = np.hstack([block.data for block in tower.blocks()])[:, lead_in_s * 50 :]
    units = ("m/s2", "m/s2", "m/s2", "degC")
    return towerwatch.Record(data.round(6), tower.rate_hz, tower.channels, units, start)


def earthquake(start: datetime, pga_g: float, is_damaging: bool = False) -> towerwatch.Record:
    shaking = {"at_s": 15, "pga_g": pga_g, "damage": DAMAGE if is_damaging else []}
    return simulate(start, duration_s=70, earthquakes=[shaking])


def ambient(start: datetime) -> towerwatch.Record:
    """Ten minutes of wind and traffic."""
    # The simulator damages a tower only in an earthquake, so a faint one runs in the lead-in.
    faint = [{"at_s": 0, "pga_g": 1e-6, "damage": DAMAGE}] if start > QUAKE_TIME else []
    script = {"duration_s": LEAD_IN_S + 600, "traffic_m_s2": 1e-3, "earthquakes": faint}
    return simulate(start, LEAD_IN_S, **script)


def frequency_table() -> str:
    """Two frequencies, every two hours for 60 days. Both fall by 1 % four days before the end."""
    climate, rng = Climate(day=160), np.random.default_rng(0)
    rows = ["time,f1_hz,f2_hz,T"]
    for hour in range(0, 60 * 24, 2):
        factor = frequency_factor(climate, 3600 * hour) * (0.99 if hour >= 56 * 24 else 1)
        first, second = np.array([1.42, 6.9]) * factor * rng.normal(1, 0.001, 2)
        time, degc = NEW_YEAR + climate.day * DAY + hour * HOUR, air_degc(climate, 3600 * hour)
        rows.append(f"{time:%Y-%m-%dT%H:%M:%SZ},{first:.4f},{second:.4f},{degc:.1f}")
    return "\n".join(rows) + "\n"


def save(record: towerwatch.Record, name: str) -> None:
    (FOLDER / name).parent.mkdir(parents=True, exist_ok=True)
    towerwatch.write(record, FOLDER / name)


def main() -> None:
    for days, pga_g in ((19, 0.01), (15, 0.02), (11, 0.015)):
        start = QUAKE_TIME - days * DAY
        save(earthquake(start, pga_g), f"archive/{start:%Y-%m-%d}.csv")
    save(earthquake(QUAKE_TIME - 3 * DAY, 0.03), "harmless.csv")
    save(earthquake(QUAKE_TIME, 0.06, is_damaging=True), "quake.csv")
    hours_from_quake = {"ambient": range(-250, -30, 29), "before": [-1], "after": [0.05, 24]}
    for name, hours in hours_from_quake.items():
        for start in (QUAKE_TIME + hour * HOUR for hour in hours):
            save(ambient(start), f"{name}/{start:%Y-%m-%d}.mseed")
    ground = synthetic(USUAL_SPECTRUM, seed=0)
    save(towerwatch.Record(ground[np.newaxis], RATE_HZ, ("ground",), ("m/s2",)), "ground.csv")
    (FOLDER / "frequencies.csv").write_text(frequency_table(), encoding="utf-8")
    shutil.copy(TOWER_FILE, FOLDER)
    print(f"Wrote the sample records to the folder {FOLDER}.")


if __name__ == "__main__":
    main()
