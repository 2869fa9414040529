"""One ambient record of the simulated tower, whose finite elements share nothing with the fit."""

import numpy as np
import pytest

from acquisition.simulation.beam import SwayingBeam
from acquisition.simulation.climate import air_degc, frequency_factor
from benchmarks.support import demo_tower, simulated
from towerwatch import Baseline
from towerwatch.tower import Channel
from towerwatch.tower.simulation import Climate
from towerwatch.trends.ambient import analyze_ambient


def calm(seed, **device):
    usual = {"duration_s": 900, "traffic_m_s2": 5e-4, "damping_ratio": 0.015}
    tower = demo_tower(seed=seed, **usual | device)
    channels = (*tower.channels, Channel(name="T", kind="temperature"))
    return tower.model_copy(update={"channels": channels})


@pytest.fixture(scope="module")
def known():
    tracks, baseline = [], Baseline()
    for seed in range(3):
        analysis = analyze_ambient(simulated(calm(seed)), calm(seed), tracks, baseline)
        tracks, baseline = analysis.tracks, baseline.including(analysis.signature)
    return tracks, baseline


@pytest.mark.slow
def test_the_modes_are_the_beams_and_follow_the_weather(known):
    tower = calm(4, duration_s=1800, climate={"day": 200.7})
    result = analyze_ambient(simulated(tower), tower, *known).result
    exact_hz = SwayingBeam(tower.segments, "x", [], 0.015, 1000).frequencies_hz[:3]
    factor = frequency_factor(tower.device.climate, 900)
    assert factor > 1.01
    assert [m.frequency_hz for m in result.modes] == pytest.approx(factor * exact_hz, rel=0.004)
    assert [mode.track_id for mode in result.modes] == [1, 2, 3]
    assert result.temperatures_degc["T"] == pytest.approx(
        air_degc(tower.device.climate, 900), abs=0.01
    )


@pytest.mark.slow
def test_stacked_waves_are_steady_and_slow_down_most_in_the_damaged_layer(known):
    damage = [{"bottom_m": 8.84, "top_m": 25.93, "loss_pct": 15}]
    towers = calm(5), calm(6, earthquakes=[{"at_s": 0, "pga_g": 1e-6, "damage": damage}])
    sound, damaged = (
        {
            v.name: v.velocity_drop_pct
            for v in analyze_ambient(simulated(t), t, *known).result.velocities
        }
        for t in towers
    )
    assert len(sound) == 4
    assert np.abs([*sound.values()]).max() < 0.8
    assert max(damaged, key=damaged.get) == "x, 8.84-25.93 m"
    assert damaged["x, 0-41.6 m"] > 1.5


def test_where_only_wind_blows_the_still_base_gives_no_velocity():
    tower = calm(7, traffic_m_s2=0, wind_m_s=12)
    velocities = analyze_ambient(simulated(tower), tower).result.velocities
    assert velocities
    assert all(found.bottom_m > 0 and found.velocity_drop_pct is None for found in velocities)


def test_the_simulated_climate_has_days_seasons_a_lag_and_frost():
    climate, hours = Climate(day=0, mean_degc=8, weather_k=0), np.arange(8760)
    air = np.array([air_degc(climate, 3600 * hour) for hour in hours]).reshape(-1, 24)
    factors = np.array([frequency_factor(climate, 3600 * hour) for hour in hours]).reshape(-1, 24)
    assert (np.ptp(air.mean(axis=1)), np.ptp(air[200])) == pytest.approx((20, 8), abs=0.1)
    assert (air[200].argmax(), factors[200].argmax()) == (15, 19)
    assert factors[17].mean() > factors[75].mean()
    assert air[17].mean() < 0 < air[75].mean()
