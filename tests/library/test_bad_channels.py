import numpy as np
import pytest

from tests.support.shear_tower import ShearTower, edited
from towerwatch import Record, analyze, learn_baseline

SHEAR = ShearTower()
SOUND = SHEAR.record(1)
DAMAGED = SHEAR.record(1, becoming=SHEAR.slowed(0, 15))
HISS = np.random.default_rng(5).standard_normal(SOUND.samples)


def setting(row, where, value):
    def edit(data):
        data[row, where] = value(data[row]) if callable(value) else value

    return edit


def faults(result):
    return {(fault.channel, fault.fault) for fault in result.quality}


def spans(result):
    return [(layer.bottom_m, layer.top_m) for layer in result.lines[0].layers]


ALL = slice(None)
RUINS = [
    ("dead", setting(1, ALL, 0.3)),
    ("dead", setting(1, ALL, 1e-4 * HISS)),
    ("dead", setting(1, slice(2200, None), 0.01)),
    ("nan", setting(1, ALL, np.nan)),
    ("nan", setting(1, slice(2500, None), 9.9e37)),
    ("incoherent", setting(1, ALL, 0.1 * HISS)),
    ("clipped", setting(1, ALL, lambda samples: samples.clip(-0.03, 0.03))),
]
BLEMISHES = [
    ("clipped", setting(1, ALL, lambda samples: samples.clip(-0.6 * samples.max(), None))),
    ("nan", setting(1, [500, 3500, 4000], np.nan)),
    ("nan", setting(1, slice(4500, 4600), np.inf)),
    ("spikes", setting(1, [300, 2400, 3600, 5000], 40.0)),
    ("gaps", setting(ALL, slice(4000, 4200), np.nan)),
    ("reversed", setting(1, ALL, np.negative)),
]


@pytest.mark.parametrize(("fault", "edit"), RUINS)
def test_a_bad_channel_merges_its_two_layers(judge, fault, edit):
    sound, damaged = judge(edited(SOUND, edit)), judge(edited(DAMAGED, edit))
    assert ("A1", fault) in faults(sound)
    assert "A1" in sound.summary
    assert spans(sound) == [(0, 24), (24, 36)]
    assert sound.status == "ok"
    assert [layer.status for layer in damaged.lines[0].layers] == ["alarm", "ok"]


@pytest.mark.parametrize(("fault", "edit"), BLEMISHES)
def test_a_blemish_is_named_and_worked_around(judge, fault, edit):
    result = judge(edited(DAMAGED, edit))
    assert {found for channel, found in faults(result) if channel == "A1"} == {fault}
    drops = [layer.velocity_drop_pct for layer in result.lines[0].layers]
    assert drops == pytest.approx([15, 0, 0], abs=0.7)


@pytest.mark.slow
@pytest.mark.parametrize(("row", "blank"), [(0, 0), (3, 2)])
def test_a_dead_end_sensor_leaves_its_layer_unknown(judge, row, blank):
    result = judge(edited(SOUND, setting(row, ALL, 0.0)))
    layers = result.lines[0].layers
    assert [layer.status for layer in layers] == [
        "inconclusive" if n == blank else "ok" for n in range(3)
    ]
    assert result.status == "inconclusive"
    assert f"sensor A{row} could not be used" in result.reason


def test_damage_is_still_found_with_the_roof_dead(judge):
    assert judge(edited(DAMAGED, setting(3, ALL, 0.0))).lines[0].layers[0].status == "alarm"


@pytest.mark.parametrize("row", range(4))
def test_a_reversed_sensor_is_told_from_the_rest_without_a_baseline(row):
    result = analyze(edited(SOUND, setting(row, ALL, np.negative)), SHEAR.tower()).result
    assert faults(result) == {(f"A{row}", "reversed")}
    assert result.lines[0].overall.travel_time_s == pytest.approx(0.15, rel=0.003)


@pytest.mark.parametrize("seed", range(8))
def test_a_sensor_that_only_hisses_has_no_sign(seed):
    hiss = 0.1 * np.random.default_rng(seed).standard_normal(SOUND.samples)
    result = analyze(edited(SOUND, setting(seed % 4, ALL, hiss)), SHEAR.tower()).result
    assert faults(result) == {(f"A{seed % 4}", "incoherent")}


def test_a_channel_that_ends_early_is_not_also_called_stuck(judge):
    assert ("A1", "dead") not in faults(judge(edited(SOUND, setting(1, slice(2500, None), np.nan))))


def test_swapped_cables_are_not_damage(judge):
    swapped = Record(SOUND.data[[0, 2, 1, 3]], 100, SOUND.channels)
    for result in (judge(swapped), analyze(swapped, SHEAR.tower()).result):
        assert faults(result) == {("A1", "swapped"), ("A2", "swapped")}
        assert (result.status, spans(result)) == ("ok", [(0, 36)])


def test_a_spike_is_not_the_peak_ground_acceleration(judge):
    assert judge(edited(SOUND, setting(0, 2400, 40.0))).ground.pga_m_s2 == pytest.approx(
        0.3, rel=0.01
    )


def test_a_baseline_learnt_with_a_dead_sensor_serves_when_it_is_back():
    records = [edited(SHEAR.record(seed), setting(1, ALL, 0.0)) for seed in range(3, 6)]
    result = analyze(DAMAGED, SHEAR.tower(), learn_baseline(records, SHEAR.tower())).result
    assert (result.status, spans(result)) == ("alarm", [(0, 24), (24, 36)])


@pytest.mark.parametrize("step", [1e-4, 3e-3, 2e-2])
def test_a_coarse_converter_is_no_fault(judge, step):
    assert faults(judge(Record(np.round(SOUND.data / step) * step, 100, SOUND.channels))) == set()
