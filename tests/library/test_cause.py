"""Bells, wind and knocks, alone and on top of an earthquake."""

import numpy as np
import pytest

from benchmarks.support import demo_tower, simulated
from benchmarks.weather import DISTURBANCES, earthquake
from tests.support.shear_tower import ShearTower, edited
from towerwatch import Record, analyze, learn_baseline, load_tower, read
from towerwatch.signals.cause import cause_of

LOCAL = {
    "bells": {"bells": [{"at_s": 20, "duration_s": 50}]},
    "wind": {"storms": [{"at_s": 15, "duration_s": 70, "wind_m_s": 25}]},
    "knock": {"knocks": [{"at_s": 30, "height_m": 26}]},
}
TOWER = demo_tower()


def record(seed=0, pga_g=None, loss_pct=0, **script):
    if pga_g:
        return earthquake(seed, pga_g, loss_pct, **script)
    return simulated(demo_tower(seed=seed, duration_s=100, **script))


@pytest.fixture(scope="module")
def learnt():
    return learn_baseline([record(seed, 0.015) for seed in range(8)], TOWER)


@pytest.mark.parametrize("cause", LOCAL)
@pytest.mark.parametrize("dragged", [0, 0.05])
def test_what_leaves_the_ground_still_is_named_and_neither_judged_nor_learnt(cause, dragged):
    def on_soil(data):
        data[0] += dragged * data[3]

    shaken = edited(record(**LOCAL[cause]), on_soil)
    analysis = analyze(shaken, TOWER)
    assert (analysis.result.cause, analysis.result.status) == (cause, "inconclusive")
    assert "unless A0 failed" in analysis.result.summary
    assert not analysis.signature.lines
    assert len(learn_baseline([shaken], TOWER)) == 0


@pytest.mark.parametrize("cause", LOCAL)
@pytest.mark.parametrize("pga_g", [0.0005, 0.02])
def test_an_earthquake_is_not_hidden_by_them(cause, pga_g):
    assert cause_of(record(pga_g=pga_g, **LOCAL[cause]), TOWER) == "earthquake"


def test_a_gap_in_all_channels_does_not_turn_bells_into_an_earthquake():
    broken = edited(record(**LOCAL["bells"]), lambda data: data[:, 6000:9500].fill(np.nan))
    assert cause_of(broken, TOWER) == "bells"


def test_a_distant_earthquake_that_only_makes_the_tower_ring_is_an_earthquake():
    shear, times = ShearTower(damping=0.01), np.arange(12_000) / 100
    ground = 1e-3 * np.sin(2 * np.pi * times / 0.6) * np.sin(np.pi * (times / 60 - 0.5).clip(0, 1))
    data = shear.respond(ground, 100) + 1e-5 * np.random.default_rng(0).standard_normal((4, 12_000))
    assert data[-1].std() > 40 * data[0].std()
    assert cause_of(Record(data, 100, shear.names), shear.tower()) == "earthquake"


@pytest.mark.slow
@pytest.mark.parametrize("reading", [0.0, np.nan, 1e-13 * 0.999 ** np.arange(10_000)])
def test_without_its_ground_sensor_a_tower_dismisses_nothing_and_trusts_no_weak_motion(
    learnt, reading
):
    shaken = edited(record(**LOCAL["wind"]), lambda data: np.copyto(data[0], reading))
    result = analyze(shaken, TOWER, learnt).result
    assert (result.cause, result.status) == ("earthquake", "inconclusive")
    assert "without A0, motion this weak cannot be told from wind" in result.reason


@pytest.mark.slow
def test_a_strong_earthquake_is_not_dismissed_for_a_ground_sensor_that_only_hisses(learnt):
    def unplug(data):
        data[0] = 1e-4 * np.random.default_rng(0).standard_normal(data.shape[1])

    result = analyze(edited(record(pga_g=0.05, loss_pct=20), unplug), TOWER, learnt).result
    assert (result.cause, result.status) == ("earthquake", "alarm")


@pytest.mark.slow
@pytest.mark.parametrize("disturbance", list(DISTURBANCES)[2:])
def test_a_small_earthquake_under_them_gives_no_false_alert_and_no_false_ok(learnt, disturbance):
    for seed, pga_g in enumerate((0.0005, 0.001, 0.003, 0.01, 0.02), 20):
        sound = record(seed, pga_g, **DISTURBANCES[disturbance])
        assert analyze(sound, TOWER, learnt).result.status in ("ok", "inconclusive")
        cracked = record(seed, pga_g, 15, **DISTURBANCES[disturbance])
        result = analyze(cracked, TOWER, learnt).result
    assert (result.stiffness or result).status != "ok"  # weak shaking is ok for its weakness alone


@pytest.mark.slow
def test_a_doubt_forbids_an_ok_and_hides_no_damage(learnt):
    doubt = "the recording was cut off"
    result = analyze(record(9, 0.02), TOWER, learnt, doubt).result
    assert result.status == "inconclusive"
    assert doubt in result.summary
    assert analyze(record(9, 0.2, 20), TOWER, learnt, doubt).result.status == "alarm"


def test_each_real_earthquake_is_one_even_if_it_were_a_thousand_times_weaker(real_records):
    for name in ("icsb", "berkeley", "hotel"):
        tower = load_tower(real_records / name / "tower.toml")
        for path in (real_records / name).glob("*.csv"):
            real = read(path, tower)
            assert (
                cause_of(Record(real.data / 1000, real.rate_hz, real.channels), tower)
                == "earthquake"
            )
