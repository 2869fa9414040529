"""Losses of stiffness in solid towers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.shear_tower import ShearTower, edited, ground_motion
from tests.support.solid import Subject
from towerwatch import Baseline, Record, Result, analyze, learn_baseline
from towerwatch.tower import Segment


def losses(result):
    return [layer.stiffness_loss_pct for layer in result.lines[0].layers]


def statuses(result):
    return [layer.status for layer in result.lines[0].layers]


def resegmented(tower, **changes):
    return tuple(segment.model_copy(update=changes) for segment in tower.segments)


@pytest.mark.slow
def test_the_calibration_finds_the_tower_behind_a_wrong_modulus(sciri):
    line = sciri.judge(sciri.record(1)).lines[0]
    assert (line.basis, line.beam.fits, line.foundation) == ("stiffness", True, None)
    assert line.beam.misfit_pct < 5
    assert line.beam.frequencies_hz[:2] == pytest.approx(sciri.solid.frequencies()[:2], rel=0.01)
    assert line.band_hz[1] < line.beam.cutoff_hz
    for layer, segment in zip(line.beam.layers, sciri.tower.segments, strict=True):
        assert layer.bending_stiffness_n_m2 == pytest.approx(
            5.77e9 * segment.inertia_m4("x"), rel=0.2
        )
        assert layer.shear_velocity_m_s == pytest.approx(np.sqrt(5.77e9 / 2.5 / 2200), rel=0.25)


@pytest.mark.slow
@pytest.mark.parametrize("layer", range(3))
@pytest.mark.parametrize(("loss_pct", "status"), [(5, "warning"), (20, "alarm")])
def test_a_loss_is_located_and_quantified(sciri, layer, loss_pct, status):
    truth = loss_pct * np.eye(3)[layer]
    result = sciri.judge(sciri.record(2, *truth / 100))
    assert statuses(result) == [status if n == layer else "ok" for n in range(3)]
    assert losses(result) == pytest.approx(truth, abs=max(1, 0.1 * loss_pct))
    found, sound = result.lines[0].layers[layer], result.lines[0].beam.layers[layer]
    left = 1 - found.stiffness_loss_pct / 100
    assert found.bending_stiffness_n_m2 == pytest.approx(left * sound.bending_stiffness_n_m2)
    assert found.shear_stiffness_n == pytest.approx(left * sound.shear_stiffness_n)
    assert f"is {found.stiffness_loss_pct:.1f} ±" in result.summary


@pytest.mark.slow
def test_the_overall_loss_is_that_of_the_first_mode(sciri):
    ratio = sciri.solid.frequencies((0.2, 0, 0))[0] / sciri.solid.frequencies()[0]
    overall = sciri.judge(sciri.record(2, 0.2)).lines[0].overall
    assert overall.stiffness_loss_pct == pytest.approx(100 * (1 - ratio**2), rel=0.1)


@pytest.mark.slow
def test_a_sound_tower_scatters_by_about_its_sigma(sciri):
    results = [sciri.judge(sciri.record(seed, pga=0.005 * seed)) for seed in range(1, 13)]
    layers = [layer for result in results for layer in result.lines[0].layers]
    assert {result.status for result in results} == {"ok"}
    assert (
        0.5
        < np.sqrt(
            np.mean([(s.stiffness_loss_pct / s.stiffness_loss_sigma_pct) ** 2 for s in layers])
        )
        < 1.5
    )
    assert all(3.5 * s.stiffness_loss_sigma_pct < s.detectable_loss_pct < 3 for s in layers)


@pytest.mark.slow
def test_a_record_lost_in_noise_says_what_it_could_have_shown(sciri):
    result = sciri.judge(sciri.record(1, 0.2, pga=3e-4))
    assert result.status != "ok"
    assert max(layer.detectable_loss_pct or 100 for layer in result.lines[0].layers) > 10


@pytest.mark.parametrize("row", range(4))
def test_a_drifting_sensor_is_no_damage(sciri, row):
    def drift(data):
        data[row] *= 1.04

    assert sciri.judge(edited(sciri.record(1), drift)).status == "ok"
    assert statuses(sciri.judge(edited(sciri.record(2, 0, 0.05), drift))) == ["ok", "warning", "ok"]


def test_a_channel_one_sample_early_is_no_alarm(sciri):
    def advance(data):
        data[2] = np.roll(data[2], -1)

    result = sciri.judge(edited(sciri.record(1), advance))
    assert [(fault.channel, fault.fault) for fault in result.quality] == [("A2", "timing")]
    assert not result.shows_damage


@pytest.mark.slow
def test_a_dead_sensor_leaves_one_loss_for_its_two_layers(sciri):
    result = sciri.judge(edited(sciri.record(2, 0, 0, 0.2), lambda data: data[1].fill(0)))
    assert [layer.top_m for layer in result.lines[0].layers] == [25.93, 41.6]
    assert losses(result) == pytest.approx([0, 20], abs=2)


def test_with_the_roof_dead_the_top_layer_stays_unknown(sciri):
    result = sciri.judge(edited(sciri.record(2, 0.2), lambda data: data[3].fill(0)))
    assert statuses(result) == ["alarm", "ok", "inconclusive"]
    assert losses(result)[2] is None


@pytest.mark.slow
def test_without_a_baseline_the_start_of_the_record_calibrates_the_beam(sciri):
    result = analyze(sciri.record(2, 0, 0, 0.2), sciri.tower).result
    assert (result.lines[0].reference, result.lines[0].basis) == ("own_start", "stiffness")
    assert losses(result) == pytest.approx([0, 0, 20], abs=2)


@pytest.mark.parametrize("factor", [0.25, 4])
def test_the_first_guess_of_the_modulus_hardly_matters(sciri, factor):
    segments = resegmented(sciri.tower, young_modulus_pa=factor * 5.77e9)
    assert losses(sciri.judge(sciri.record(2, 0.2), segments=segments)) == pytest.approx(
        [20, 0, 0], abs=2
    )


@pytest.mark.slow
def test_segments_need_not_end_at_sensors(sciri):
    low, middle, _ = sciri.tower.segments
    segments = (
        low,
        middle.model_copy(update={"top_m": 20.0}),
        middle.model_copy(update={"bottom_m": 20.0, "top_m": 41.8}),
    )
    assert losses(sciri.judge(sciri.record(2, 0, 0.2), segments=segments)) == pytest.approx(
        [0, 20, 0], abs=2
    )


@pytest.mark.slow
def test_a_calibration_is_repeatable_and_reused(sciri, monkeypatch):
    record = sciri.record(2, 0.05)
    afresh = analyze(record, sciri.tower, Baseline(sciri.baseline.signatures)).result
    monkeypatch.setattr("towerwatch.beam.calibration.fit_beam", None)
    assert sciri.judge(record) == afresh


@pytest.mark.slow
def test_another_tower_needs_no_tuning():
    squat = Subject("squat")
    assert squat.judge(squat.record(1)).status == "ok"
    assert losses(squat.judge(squat.record(2, 0, 0.1))) == pytest.approx([0, 10], abs=1)


@pytest.mark.slow
def test_where_no_beam_fits_the_verdict_falls_back_on_velocities():
    """Here waves climb and never come back down, as in no cantilever."""

    def record(seed, *delays):
        ground = ground_motion(seed)
        noise = 1e-4 * np.random.default_rng(seed).standard_normal((4, len(ground)))
        return Record([np.roll(ground, lag) for lag in (0, *delays)] + noise, 100, odd.names)

    odd = ShearTower()
    segment = Segment(
        bottom_m=0,
        top_m=36,
        width_x_m=6,
        width_y_m=6,
        wall_m=1,
        density_kg_m3=2000,
        young_modulus_pa=2e9,
    )
    tower = odd.tower().model_copy(update={"segments": (segment,)})
    baseline = learn_baseline([record(seed, 4, 9, 15) for seed in range(3)], tower)
    result = analyze(record(9, 5, 10, 16), tower, baseline).result
    line = result.lines[0]
    assert (line.basis, line.beam.fits, losses(result)) == ("velocity", False, [None] * 3)
    assert "no beam fits" in line.basis_reason
    assert statuses(result) == ["alarm", "ok", "ok"]


@pytest.mark.parametrize(("count", "reason"), [(0, "no segments"), (1, "do not cover the sensors")])
def test_segments_that_give_no_beam_are_named(sciri, count, reason):
    line = sciri.judge(sciri.record(2, 0.2), segments=sciri.tower.segments[:count]).lines[0]
    assert (line.basis, line.status) == ("velocity", "alarm")
    assert reason in line.basis_reason


@pytest.mark.slow
def test_masonry_above_the_highest_sensor_is_kept_apart(sciri):
    tower = sciri.tower.model_copy(update={"channels": sciri.tower.channels[:3]})
    baseline = learn_baseline(sciri.small_events, tower)
    lower, upper = analyze(sciri.record(2, 0, 0.2), tower, baseline).result.lines[0].layers
    assert lower.stiffness_loss_pct == pytest.approx(0, abs=2)
    assert upper.stiffness_loss_pct == pytest.approx(20, abs=2.5 * upper.stiffness_loss_sigma_pct)
    assert upper.status == "alarm"
    assert analyze(sciri.record(2, 0, 0, 0.2), tower, baseline).result.status != "ok"


@pytest.mark.slow
def test_a_baseline_whose_events_lack_different_sensors_keeps_its_reach(sciri):
    records = [
        edited(r, lambda data, n=n: data[n].fill(0)) for n, r in enumerate(sciri.small_events[:7])
    ]
    result = analyze(
        sciri.record(2, 0.05), sciri.tower, learn_baseline(records, sciri.tower)
    ).result
    assert statuses(result)[0] == "warning"
    assert "inconclusive" not in statuses(result)


@pytest.mark.slow
@settings(max_examples=15)
@given(
    st.lists(
        st.tuples(
            st.integers(0, 6),
            st.integers(0, 6999),
            st.integers(1, 7000),
            st.sampled_from([0.0, -1.0, 1e-9, 1e5, np.nan]),
        ),
        min_size=1,
        max_size=4,
    )
)
def test_whatever_befalls_the_channels_there_is_a_result_with_a_reason(sciri, mishaps):
    def spoil(data):
        for row, first, count, factor in mishaps:
            data[row, first : first + count] *= factor

    result = sciri.judge(edited(sciri.small_events[0], spoil))
    assert Result.model_validate_json(result.model_dump_json()).status == result.status
    unclear = [s for line in result.lines for s in line.layers if s.status == "inconclusive"]
    assert all(layer.reason for layer in unclear)
