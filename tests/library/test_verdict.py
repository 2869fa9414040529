import numpy as np
import pytest

from tests.support.shear_tower import ShearTower
from towerwatch import Baseline, Record, analyze, learn_baseline
from towerwatch.verdict.learning import may_join_baseline
from towerwatch.waves.signatures import Signature

SHEAR = ShearTower()
TOWER = SHEAR.tower()


def statuses(result):
    return [layer.status for layer in result.lines[0].layers]


@pytest.mark.slow
def test_a_sound_tower_is_ok_in_every_earthquake(judge):
    results = [judge(SHEAR.record(seed, pga=0.2 * (seed + 1))) for seed in range(10)]
    assert {result.status for result in results} == {"ok"}


@pytest.mark.parametrize("layer", range(3))
@pytest.mark.parametrize(("drop", "status"), [(0.7, "ok"), (3, "warning"), (7, "alarm")])
def test_a_drop_is_found_in_its_layer(judge, layer, drop, status):
    result = judge(SHEAR.record(1, 2.0, becoming=SHEAR.slowed(layer, drop)))
    assert result.status == status
    drops = [found.velocity_drop_pct for found in result.lines[0].layers]
    assert statuses(result)[layer] == status
    # Near the roof the down-going pulse holds the pick back, and part of the drop shows below.
    leak = drop * (0.25 if layer == 2 else 0.07)
    assert drops == pytest.approx([drop if n == layer else 0 for n in range(3)], abs=leak)


@pytest.mark.parametrize("drop", range(15, 80, 5))
def test_heavy_damage_is_not_lost_to_a_skipped_cycle(judge, drop):
    result = judge(SHEAR.record(2, 2.0, becoming=SHEAR.slowed(1, drop)))
    assert result.status == "alarm"
    assert result.lines[0].layers[1].velocity_drop_pct == pytest.approx(drop, abs=1.5)


@pytest.mark.parametrize("share", [0.07, 0.3])
def test_damage_by_a_weaker_second_shock_is_not_averaged_away(judge, share):
    main = np.pad(SHEAR.record(1, 2.0).data, ((0, 0), (0, 4500)))
    second = SHEAR.record(2, 2.0 * share, becoming=SHEAR.slowed(0, 9)).data
    result = judge(Record(main + np.pad(second, ((0, 0), (4500, 0))), 100, SHEAR.names))
    assert result.lines[0].windows[-1].start_s > 70
    assert result.lines[0].layers[0].velocity_drop_pct == pytest.approx(9, abs=0.5)


def test_the_summary_names_the_layer(judge):
    summary = judge(SHEAR.record(1, becoming=SHEAR.slowed(0, 10))).summary
    assert summary.startswith("Damage alarm: waves in the bottom layer (0-12 m) of line x are 10.")


@pytest.mark.slow
@pytest.mark.parametrize("noise", [0.01, 0.03, 0.1, 1.0])
def test_noise_makes_neither_a_false_alert_nor_a_false_ok(judge, noise):
    for seed in range(5):
        assert judge(SHEAR.record(seed, noise=noise)).status in ("ok", "inconclusive")
        assert judge(SHEAR.record(seed, noise=noise, becoming=SHEAR.slowed(0, 9))).status != "ok"


@pytest.mark.slow
def test_a_record_too_poor_to_show_an_alarm_says_so_and_still_gives_times(judge):
    result = judge(SHEAR.record(1, noise=0.02))
    assert result.status == "inconclusive"
    assert "could only have shown a drop of" in result.reason
    assert result.lines[0].overall.travel_time_s == pytest.approx(0.15, rel=0.05)


def test_a_coda_without_high_frequencies_is_compared_at_its_own(judge):
    result = judge(SHEAR.record(1, top_hz=9.0))
    assert result.status == "ok"
    assert result.lines[0].overall.velocity_drop_pct == pytest.approx(0, abs=0.2)


@pytest.mark.slow
def test_a_record_that_stops_in_the_strong_motion_is_not_ok(judge):
    record = SHEAR.record(1)
    assert judge(Record(record.data[:, :2900], 100, record.channels)).status == "inconclusive"


@pytest.mark.parametrize("level", [0.0, 1e-3])
def test_a_record_without_an_earthquake_is_not_ok(judge, level):
    noise = level * np.random.default_rng(1).standard_normal((4, 6000))
    assert judge(Record(noise, 100, SHEAR.names)).status == "inconclusive"


def test_a_much_faster_wave_is_not_ok(judge):
    assert "faster" in judge(SHEAR.slowed(1, -12).record(1)).reason


@pytest.mark.slow
def test_a_tower_that_scatters_between_events_gets_wider_limits(judge):
    drops = [-1.6, 0.3, 1.2, -0.5, 1.9, -1.0, 0.6, -0.9]
    records = [SHEAR.slowed(0, drop).record(seed) for seed, drop in enumerate(drops)]
    event = SHEAR.slowed(0, 2.5).record(20)
    result = analyze(event, TOWER, learn_baseline(records, TOWER)).result
    assert judge(event).status == "warning"
    assert result.status == "inconclusive"
    sigma = result.lines[0].layers[0].velocity_drop_sigma_pct
    assert sigma == pytest.approx(np.std(drops, ddof=1), rel=0.15)


def test_a_baseline_of_few_events_widens_the_limit(baseline):
    def detectable(count):
        result = analyze(SHEAR.record(1), TOWER, Baseline(baseline.signatures[:count])).result
        return result.lines[0].overall.detectable_drop_pct

    assert detectable(1) > detectable(3) > detectable(8)


def test_a_thin_layer_is_judged_with_its_neighbour():
    thin = ShearTower((0.0, 2.0, 24.0, 36.0), (0.003, 0.05, 0.06))
    baseline = learn_baseline([thin.record(1)], thin.tower())
    result = analyze(thin.slowed(1, 10).record(2), thin.tower(), baseline).result
    bottom = result.lines[0].layers[0]
    assert statuses(result) == ["alarm", "alarm", "ok"]
    assert (bottom.judged_as.bottom_m, bottom.judged_as.top_m) == (0, 24)
    assert "too thin" in bottom.reason
    assert "over 0-24 m" in result.summary


def test_without_a_baseline_the_end_is_compared_with_the_start():
    sound = analyze(SHEAR.record(1), TOWER).result
    damaged = analyze(SHEAR.record(1, becoming=SHEAR.slowed(0, 12)), TOWER).result
    assert (sound.status, sound.lines[0].reference) == ("ok", "own_start")
    assert statuses(damaged) == ["alarm", "ok", "ok"]


def test_a_short_start_is_no_reference():
    record = SHEAR.record(1)
    result = analyze(Record(record.data[:, 1750:], 100, record.channels), TOWER).result
    assert result.status == "inconclusive"
    assert "no baseline yet" in result.reason
    assert result.lines[0].overall.travel_time_s == pytest.approx(0.15, rel=0.003)


def test_a_tower_without_a_line_cannot_be_judged():
    single = ShearTower((0.0,), ())
    result = analyze(Record(SHEAR.record(1).data[:1], 100, ["A0"]), single.tower()).result
    assert (result.status, result.lines) == ("inconclusive", [])
    assert result.ground.pga_m_s2 == pytest.approx(0.3, rel=0.01)


def test_only_clean_events_may_join_a_baseline(baseline):
    def may_join(record, known=None, **state):
        return may_join_baseline(analyze(record, TOWER, known), TOWER, **state)

    def without_start(record):
        return Record(record.data[:, 1750:], 100, record.channels)

    assert may_join(SHEAR.record(1, 2.0))
    assert not may_join(SHEAR.slowed(0, 3).record(1), baseline)
    assert may_join(without_start(SHEAR.record(1, 0.2)))
    assert not may_join(without_start(SHEAR.record(1, 2.0)))
    assert not may_join(SHEAR.slowed(0, -15).record(1), baseline)
    assert not may_join(SHEAR.record(1), after_damage=True)
    assert may_join(SHEAR.record(1), baseline, after_damage=True)


def test_a_stored_baseline_gives_the_same_result(baseline, judge):
    stored = Baseline(tuple(Signature.from_bytes(s.to_bytes()) for s in baseline.signatures))
    assert analyze(SHEAR.record(1), TOWER, stored).result == judge(SHEAR.record(1))


def test_a_path_in_place_of_a_record_says_what_to_call():
    with pytest.raises(TypeError, match=r"give a Record, from read\(\), not a str"):
        analyze("quake.csv", ShearTower().tower())
