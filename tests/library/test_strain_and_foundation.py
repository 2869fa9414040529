import numpy as np
import pytest

from tests.support.shear_tower import edited
from towerwatch import Record, analyze, learn_baseline
from towerwatch.verdict.learning import may_join_baseline

S0 = 4


def strain_line(result):
    return next(line for line in result.lines if line.kind == "strain")


@pytest.mark.slow
def test_strain_pulses_stand_where_the_solid_model_has_them(sciri):
    settings = sciri.tower.analysis.model_copy(update={"band_hz": (0.8, 20.0)})
    tower = sciri.tower.model_copy(update={"analysis": settings})
    baseline = learn_baseline(sciri.small_events[:3], tower)
    curves = analyze(sciri.record(1), tower, baseline).impulse_responses
    after = next(curve for curve in curves if (curve.kind, curve.window) == ("strain", "after"))
    assert [trace.pick_s for trace in after.traces[:2]] == pytest.approx(
        [-0.068, -0.039], abs=0.001
    )
    assert after.traces[2].pick_s is None
    bottom = strain_line(analyze(sciri.record(2, 0.1), tower, baseline).result).layers[0]
    assert bottom.velocity_drop_pct == pytest.approx(100 * (1 - 1 / 1.045), abs=0.4)
    assert bottom.status in ("warning", "alarm")


@pytest.mark.slow
def test_a_gauge_on_the_other_face_gives_the_same_times(sciri):
    def move(data):
        data[S0] *= -1.3

    plain, moved = (
        sciri.judge(record) for record in (sciri.record(1), edited(sciri.record(1), move))
    )
    assert moved.status == "ok"
    assert strain_line(moved).layers[0].travel_time_s == pytest.approx(
        strain_line(plain).layers[0].travel_time_s, rel=1e-3
    )


@pytest.mark.slow
def test_gauges_narrow_the_error_of_a_weak_record(sciri):
    def sigma(result):
        return result.lines[0].layers[2].stiffness_loss_sigma_pct

    record = sciri.record(1, pga=0.002)
    assert sigma(sciri.judge(record)) < sigma(
        sciri.judge(record, channels=sciri.tower.channels[:S0])
    )


@pytest.mark.slow
@pytest.mark.parametrize("level", [0, 2e-8])
def test_a_dead_gauge_is_named_and_takes_nothing_from_the_verdict(sciri, level):
    def kill(data):
        data[S0] = level * np.random.default_rng(77).standard_normal(data.shape[1])

    result = sciri.judge(edited(sciri.record(1), kill))
    assert (result.status, [fault.channel for fault in result.quality]) == ("ok", ["S0"])
    assert result.permanent_strains[0].microstrain is None


@pytest.mark.slow
def test_permanent_strain_is_measured_and_does_not_disturb_the_waves(sciri):
    def crack(data):
        data[S0] += 3e-4 + 1.5e-4 * np.clip((np.arange(data.shape[1]) - 2000) / 500, 0, 1)

    result = sciri.judge(edited(sciri.record(1), crack))
    assert [gauge.microstrain for gauge in result.permanent_strains] == pytest.approx(
        [150, 0, 0], abs=0.5
    )
    assert all(gauge.sigma_microstrain < 2 for gauge in result.permanent_strains)
    assert (result.status, result.quality) == ("ok", [])


@pytest.mark.slow
def test_a_record_that_ends_in_the_shaking_gives_no_permanent_strain(sciri):
    record = sciri.record(1)
    result = sciri.judge(Record(record.data[:, :3500], 100, record.channels))
    assert result.status == "inconclusive"
    assert "too little calm" in result.permanent_strains[0].reason


def verticals(tower, **changes):
    return tuple(c.model_copy(update=changes) if c.direction == "z" else c for c in tower.channels)


@pytest.mark.slow
@pytest.mark.parametrize("changes", [{}, {"x_m": None}, {"polarity": -1}])
def test_a_softer_footing_is_measured_and_is_no_masonry_damage(sciri_on_soil, changes):
    tower = sciri_on_soil.tower.model_copy(
        update={"channels": verticals(sciri_on_soil.tower, **changes)}
    )
    baseline = learn_baseline(sciri_on_soil.small_events, tower)
    analysis = analyze(sciri_on_soil.record(1, 0, 0, 0, 0.2), tower, baseline)
    line = analysis.result.lines[0]
    assert line.layers[0].velocity_drop_pct > 1.5
    assert {each.status for each in analysis.result.lines} == {"ok"}
    assert [layer.stiffness_loss_pct for layer in line.layers] == pytest.approx([0] * 3, abs=1)
    assert (line.foundation.is_measured, line.foundation.has_softened) == (True, True)
    assert line.foundation.stiffness_loss_pct == pytest.approx(20, abs=1)
    assert line.foundation.rocking_stiffness_n_m_rad == pytest.approx(0.8 * 6e11, rel=0.1)
    assert "the foundation has lost" in analysis.result.summary
    assert not may_join_baseline(analysis, tower)


@pytest.mark.slow
def test_cracked_masonry_on_soil_is_not_blamed_on_the_ground(sciri_on_soil):
    line = sciri_on_soil.judge(sciri_on_soil.record(1, 0.2)).lines[0]
    assert line.layers[0].stiffness_loss_pct == pytest.approx(20, abs=2)
    assert not line.foundation.has_softened


@pytest.mark.slow
def test_without_vertical_sensors_a_softer_footing_is_neither_ok_nor_an_alert(sciri_on_soil):
    tower = sciri_on_soil.tower.model_copy(update={"channels": sciri_on_soil.tower.channels[:-2]})
    baseline = learn_baseline(sciri_on_soil.small_events, tower)
    result = analyze(sciri_on_soil.record(1, 0, 0, 0, 0.2), tower, baseline).result
    assert (result.status, result.lines[0].foundation.is_measured) == ("inconclusive", False)
    assert "without sound vertical sensors" in result.reason


@pytest.mark.slow
@pytest.mark.parametrize("gains", [(0, 0), (0.5, 0.5), (2, 2), (-1, -1), (1, 0), (1, -1)])
def test_faulty_vertical_sensors_neither_invent_nor_hide_damage(sciri_on_soil, gains):
    def spoil(data):
        data[-2:] *= np.array(gains)[:, None]
        data[-2:] += 2e-4 * np.random.default_rng(77).standard_normal(data[-2:].shape)

    sound = sciri_on_soil.judge(edited(sciri_on_soil.record(1), spoil))
    assert (sound.status, sound.softened_foundations) == ("ok", [])
    assert not sound.lines[0].foundation.is_measured
    cracked = sciri_on_soil.judge(edited(sciri_on_soil.record(2, 0.2), spoil))
    assert cracked.lines[0].layers[0].stiffness_loss_pct == pytest.approx(20, abs=2.5)


@pytest.mark.slow
def test_a_wrong_distance_between_vertical_sensors_is_calibrated_away(sciri_on_soil):
    channels = [
        c.model_copy(update={"x_m": c.x_m and c.x_m / 3}) for c in sciri_on_soil.tower.channels
    ]
    tower = sciri_on_soil.tower.model_copy(update={"channels": tuple(channels)})
    baseline = learn_baseline(sciri_on_soil.small_events, tower)
    line = analyze(sciri_on_soil.record(2, 0.2), tower, baseline).result.lines[0]
    assert line.layers[0].stiffness_loss_pct == pytest.approx(20, abs=2.5)
