"""The verdict on a tower whose stiffness follows its temperature, and the strength of shaking."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.support import demo_tower, simulated
from tests.support.shear_tower import ShearTower
from towerwatch import Baseline, Record, analyze, learn_baseline
from towerwatch.tower import Channel, parse_tower
from towerwatch.waves.signatures import Signature

TOWER = parse_tower(ShearTower().toml() + '[[channels]]\nname = "T"\nkind = "temperature"\n')
SEASONS_DEGC = (2, 28, 9, 21, 5, 25, 15, 12)


def shaken(seed, degc, pct_per_k=0.25, pga=0.3, pct_per_decade=0.0, drop_pct=0.0, reads=None):
    shear = ShearTower().slowed(1, drop_pct)
    faster = np.exp((pct_per_k * (degc - 15) + pct_per_decade * np.log10(pga / 0.3)) / 100)
    record = replace(shear, times_s=np.array(shear.times_s) / faster).record(seed, pga, noise=2e-5)
    read = np.full(record.samples, degc + np.sin(seed) if reads is None else reads)
    return Record(np.vstack([record.data, read]), record.rate_hz, [*record.channels, "T"])


@pytest.fixture(scope="module")
def seasons():
    learnt = learn_baseline([shaken(n, degc) for n, degc in enumerate(SEASONS_DEGC)], TOWER)
    return Baseline(tuple(Signature.from_bytes(own.to_bytes()) for own in learnt.signatures))


@pytest.mark.parametrize("degc", [2, 15, 30])
def test_a_sound_tower_is_ok_in_any_season(seasons, degc):
    result = analyze(shaken(50, degc), TOWER, seasons).result
    assert result.status == "ok"
    assert result.lines[0].allowance.frequency_pct_per_k == pytest.approx(0.25, rel=0.1)
    assert result.lines[0].allowance.frequency_pct_per_decade is None
    assert abs(result.lines[0].overall.velocity_drop_pct) < 0.4


def test_damage_that_summer_would_hide_is_found(seasons):
    record = shaken(51, 28, drop_pct=3)
    layers = analyze(record, TOWER, seasons).result.lines[0].layers
    assert [layer.status for layer in layers] == ["ok", "warning", "ok"]
    assert layers[1].velocity_drop_pct == pytest.approx(3, abs=0.5)
    unaware = Baseline(tuple(Signature(own.lines) for own in seasons.signatures))
    assert analyze(record, TOWER, unaware).result.status == "inconclusive"


@pytest.mark.slow
@pytest.mark.parametrize("case", [{"degc": 44}, {"degc": 15, "reads": np.nan}])
def test_a_temperature_that_could_hide_a_loss_forbids_an_ok(seasons, case):
    result = analyze(shaken(52, **case), TOWER, seasons).result
    assert result.status == "inconclusive"
    assert result.lines[0].allowance.beyond_baseline_pct > 1.5


@pytest.mark.parametrize("case", [{"degc": -3}, {"degc": -15}, {"degc": 12, "reads": 24}])
def test_frost_or_a_thermometer_in_the_sun_gives_neither_an_ok_nor_a_warning(seasons, case):
    assert analyze(shaken(56, **case), TOWER, seasons).result.status == "inconclusive"


@pytest.mark.slow
def test_too_few_events_or_no_dependence_allow_for_nothing(seasons):
    steady = learn_baseline([shaken(n, t, 0) for n, t in enumerate(SEASONS_DEGC)], TOWER)
    for baseline in (Baseline(seasons.signatures[:5]), steady):
        assert analyze(shaken(53, 20, 0), TOWER, baseline).result.lines[0].allowance is None


@pytest.mark.slow
def test_amplitude_is_allowed_for_but_never_far_beyond_what_was_seen():
    def record(seed, pga, **more):
        return shaken(seed, 15, pga=pga, pct_per_decade=-2, **more)

    baseline = learn_baseline(map(record, range(8), np.geomspace(0.02, 0.5, 8)), TOWER)
    result = analyze(record(54, 0.8), TOWER, baseline).result
    assert result.status == "ok"
    assert result.lines[0].allowance.frequency_pct_per_decade == pytest.approx(-2, rel=0.15)
    far = analyze(record(55, 30), TOWER, baseline).result.lines[0].allowance
    assert far.frequency_change_pct > -2.4
    assert far.beyond_baseline_pct < -2


@pytest.mark.slow
def test_a_loss_of_stiffness_is_measured_through_the_seasons_with_gauges():
    def quake(seed, day, loss_pct=0):
        damage = [{"bottom_m": 0, "top_m": 8.84, "loss_pct": loss_pct}] if loss_pct else []
        script = [{"at_s": 10, "pga_g": 0.02, "damage": damage}]
        climate = {"day": day, "frequency_pct_per_k": 0.2, "lag_h": 0}
        tower = demo_tower(seed=seed, duration_s=60, earthquakes=script, climate=climate)
        channels = (*tower.channels, Channel(name="T", kind="temperature"))
        return tower.model_copy(update={"channels": channels})

    tower = quake(0, 0)
    baseline = learn_baseline([simulated(quake(n, 50 + 37 * n)) for n in range(8)], tower)
    sound, damaged = (
        analyze(simulated(quake(9, day, loss)), tower, baseline).result
        for day, loss in [(320, 0), (200, 7)]
    )
    assert (sound.status, damaged.status) == ("ok", "warning")
    losses = [layer.stiffness_loss_pct for layer in damaged.lines[0].layers]
    assert losses == pytest.approx([7, 0, 0], abs=1)
