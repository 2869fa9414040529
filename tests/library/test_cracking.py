"""Signs of cracking, and the place of the demand in the verdict."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from scipy.signal import resample_poly

from benchmarks import support
from benchmarks.cracks import synthetic
from tests.support import cracking
from tests.support.cracking import REINFORCED, SCIRI, TOWER, shaken
from tests.support.shear_tower import ShearTower, cut_short, edited
from towerwatch import (
    History,
    Inspection,
    Quake,
    Record,
    analyze,
    learn_baseline,
    standing,
    weigh_waves,
)
from towerwatch.demand.measuring import Demand
from towerwatch.signals.quality import check_channels
from towerwatch.signals.result import ChannelFault
from towerwatch.verdict.findings import revised
from towerwatch.verdict.learning import may_join_baseline
from towerwatch.waves.signatures import Signature

START = datetime(2025, 1, 1, tzinfo=UTC)


def judged(record, tower=TOWER):
    return analyze(record, tower, cracking.baseline()).result


def scaled(record, factor):
    return Record(factor * record.data, record.rate_hz, record.channels)


@pytest.mark.slow
@pytest.mark.parametrize("has_baseline", [True, False])
def test_cracks_that_close_again_are_damage_with_their_time_and_place(has_baseline):
    truth = shaken(0.16)
    result = judged(truth.record) if has_baseline else analyze(truth.record, TOWER).result
    signs = result.lines[0].demand.linearity
    assert truth.cracked[0] > 0.9
    assert result.status in ("warning", "alarm")
    assert result.stiffness.status in ("ok", "inconclusive")
    assert (signs.response, signs.place_m) == ("cracking", (0, 9.1))
    assert signs.onset_s == pytest.approx(truth.onset_s, abs=2)
    assert (signs.usual_pct is not None) == has_baseline
    assert [layer.status for layer in result.lines[0].layers] == [
        result.status,
        *["inconclusive"] * 2,
    ]
    assert "signs of cracking between 0 and 9.1 m" in result.summary
    assert result.stage.excludes_loss_pct is None


@pytest.mark.slow
def test_cracks_high_up_are_placed_there():
    result = judged(shaken(0.35, replace(SCIRI, uncrackable_below=21)).record)
    assert result.lines[0].demand.linearity.place_m == (26, 41.6)


@pytest.mark.parametrize("opens_at_m", [0.004, 0.008])
def test_a_lowest_storey_that_gives_way_is_not_blamed_on_the_base_sensor(opens_at_m):
    """Three masses on springs, the lowest of which softens to a fifth and comes back."""
    rng, step_s = np.random.default_rng(0), 0.002
    ground = resample_poly(synthetic(rng, 0.2), 5, 1)
    moved, speed, rows = np.zeros(4), np.zeros(4), []
    for sped in ground:
        stretches = np.diff(moved)
        forces = 900 * stretches + 2 * np.diff(speed)
        forces[0] -= 720 * (stretches[0] - stretches[0].clip(-opens_at_m, opens_at_m))
        rows.append([sped, *np.diff(forces, append=0)])
        speed += step_s * (np.array(rows[-1]) - sped)
        moved += step_s * speed
    data = resample_poly(np.transpose(rows), 1, 5, axis=1) + rng.normal(
        0, 1e-4, (4, len(rows) // 5)
    )
    frame = ShearTower(heights_m=(0, 6, 12, 18))
    result = analyze(Record(data, 100, frame.names), frame.tower()).result
    assert result.demand.status in ("warning", "alarm")
    assert result.lines[0].demand.linearity.place_m == (0, 6)


@pytest.mark.slow
def test_a_tower_that_no_longer_follows_the_ground_keeps_its_base_sensor():
    truth = shaken(0.3)
    fault = ChannelFault(channel="A0", fault="incoherent", message="")
    demand = Demand(truth.record, TOWER, check_channels(truth.record, TOWER), [fault], 1.2)
    found = demand.reconsidered().of_line(TOWER.wave_lines[0])
    assert found.sway_m[-1] == pytest.approx(truth.sway_m, rel=0.05)
    linear = shaken(0.25, REINFORCED).record
    demand = Demand(linear, TOWER, check_channels(linear, TOWER), [fault], 1.2)
    assert demand.reconsidered().faults == [fault]


@pytest.mark.slow
def test_high_demand_with_a_linear_response_is_told_and_is_no_warning():
    result = judged(shaken(0.25, REINFORCED).record)
    assert result.lines[0].demand.tension_ratio > 2
    assert (result.status, result.lines[0].demand.linearity.response) == ("ok", "linear")
    assert "no sign of cracking was found" in result.summary


def test_no_all_clear_on_cracking_stands_beside_a_loss_of_stiffness():
    tower = support.demo_tower()
    result = analyze(
        support.shaken(9, 20), tower, learn_baseline([support.shaken(1)], tower)
    ).result
    assert (result.status, result.lines[0].demand.linearity.response) == ("alarm", "linear")
    assert result.demand.summary.endswith("That can open masonry's bed joints.")


def clipped(row, peak, _):
    return row.clip(-0.5 * peak, 0.5 * peak)


def spiking(row, peak, rng):
    return row + 2 * peak * (rng.uniform(size=len(row)) < 0.002)


def saturating(row, peak, _):
    return 0.5 * peak * np.tanh(row / (0.5 * peak))


def rattling(row, peak, rng):
    return row + (np.abs(row) > 0.4 * peak) * 0.5 * peak * rng.standard_normal(len(row))


def with_play(row, peak, rng):
    return np.sign(row) * (np.abs(row) - 0.15 * peak).clip(0) + 1e-4 * rng.standard_normal(len(row))


def slipping(row, peak, _):
    return row + 0.3 * peak * (np.arange(len(row)) > np.abs(row).argmax())


@pytest.mark.parametrize("fault", [clipped, spiking, saturating, rattling, with_play, slipping])
@pytest.mark.parametrize("rows", [[0], [2], [3], [2, 3]])
def test_a_faulty_sensor_does_not_pass_for_cracking(fault, rows):
    def spoil(data):
        for n in rows:
            data[n] = fault(data[n], np.abs(data[n]).max(), np.random.default_rng(n))

    result = judged(edited(shaken(0.25, REINFORCED).record, spoil))
    assert result.demand.status in (None, "inconclusive")


@pytest.mark.parametrize("fault", [clipped, rattling])
def test_nor_does_it_hide_cracking(fault):
    def spoil(data):
        data[3] = fault(data[3], np.abs(data[3]).max(), np.random.default_rng(0))

    assert judged(edited(shaken(0.3).record, spoil)).demand.status in ("warning", "alarm")


def test_a_bell_does_not_pass_for_cracking():
    def ring(data):
        times_s = np.arange(data.shape[1]) / 100
        swings = np.sin(2 * np.pi * 0.45 * times_s) + 0.6 * np.sin(2 * np.pi * 1.35 * times_s)
        strokes = np.exp(-3 * (times_s % 1.1)) * np.sin(2 * np.pi * 5.7 * times_s)
        data += np.outer([0, 0.1, 0.5, 1], 0.3 * swings) + np.outer([0, -0.3, -0.5, 1], strokes)

    assert judged(edited(shaken(0.25, REINFORCED).record, ring)).demand.status in (
        None,
        "inconclusive",
    )


@pytest.mark.slow
def test_two_sensors_cannot_tell_cracks_from_a_fault_and_so_are_not_ok():
    tower = TOWER.model_copy(update={"channels": TOWER.channels[::3]})
    result = analyze(shaken(0.2).record, tower, learn_baseline(cracking.weak(), tower)).result
    assert result.demand.status == "inconclusive"
    assert "two sensors cannot tell" in result.demand.finding


def test_nor_are_two_sensors_ok_with_no_segments():
    tower = TOWER.model_copy(update={"channels": TOWER.channels[::3], "segments": ()})
    result = analyze(shaken(0.16).record, tower, learn_baseline(cracking.weak(), tower)).result
    assert result.demand.status == "inconclusive"


@pytest.mark.slow
def test_two_sensors_do_not_take_higher_modes_for_the_first():
    record, ends = shaken(0.04).record, TOWER.model_copy(update={"channels": TOWER.channels[::3]})
    few, many = (analyze(record, tower).result.lines[0].layers[0] for tower in (ends, TOWER))
    assert few.tension_ratio == pytest.approx(many.tension_ratio, rel=0.25)


@pytest.mark.slow
@pytest.mark.parametrize("degrees", [0, 3, 20])
def test_sensors_that_are_turned_do_not_explain_the_cracking_away(degrees):
    across = [c.model_copy(update={"name": f"B{c.name}", "direction": "y"}) for c in TOWER.channels]
    tower = TOWER.model_copy(update={"channels": (*TOWER.channels, *across)})
    turn = np.exp(1j * np.radians(degrees))
    rows = (shaken(0.16).record.data + 1j * shaken(0.04, seed=7).record.data) * turn
    record = Record([*rows.real, *rows.imag], 100, [channel.name for channel in tower.channels])
    assert analyze(record, tower).result.demand.status == "alarm"


@pytest.mark.parametrize(("row", "gain"), [(3, 9.81), (3, 100), (0, 100), (2, 30)])
def test_one_channel_in_the_wrong_unit_raises_no_alert(row, gain):
    record = edited(shaken(0.04).record, lambda data: np.multiply(data[row], gain, out=data[row]))
    result = judged(record)
    assert result.demand.status in (None, "inconclusive")
    assert result.lines[0].demand.doubt == f"A{row} may be faulty"


def test_the_share_in_weak_shaking_is_learnt_and_kept():
    (signature, *_), strong = cracking.baseline().signatures, shaken(0.25, REINFORCED).record
    assert 0 < signature.unexplained_pct["x"] < 0.5
    assert Signature.from_bytes(signature.to_bytes()).unexplained_pct == signature.unexplained_pct
    assert analyze(strong, TOWER).signature.unexplained_pct == {}


@pytest.mark.parametrize(
    ("drift_pct", "limit_pct", "status"),
    [
        (0.9, None, "ok"),
        (1.1, None, "warning"),
        (2.1, None, "alarm"),
        (0.9, 0.4, "alarm"),
        (2.1, 3, "ok"),
    ],
)
def test_drift_against_its_limit_on_a_tower_that_stays_linear(drift_pct, limit_pct, status):
    record = shaken(0.1, REINFORCED).record
    record = scaled(record, drift_pct / judged(record).lines[0].demand.peak_drift_pct)
    settings = TOWER.analysis.model_copy(update={"drift_limit_pct": limit_pct} if limit_pct else {})
    result = judged(record, TOWER.model_copy(update={"analysis": settings}))
    assert (result.status, result.lines[0].layers[2].status) == (status, status)


@pytest.mark.slow
def test_a_record_in_the_wrong_unit_is_neither_an_alarm_nor_harmless():
    large = judged(scaled(shaken(0.1, REINFORCED).record, 100))
    assert (large.status, "check the units" in large.summary) == ("inconclusive", True)
    assert analyze(scaled(shaken(0.2).record, 0.01), TOWER).result.demand.status is None


def faint(seed=5):
    """Without its start, so that the waves have nothing to compare with."""
    record = shaken(0.002, seed=seed).record
    return Record(record.data[:, 1300:], 100, record.channels)


def test_shaking_far_too_weak_to_harm_is_ok_for_that_reason():
    analysis = analyze(faint(), TOWER)
    result = analysis.result
    assert (result.status, result.stiffness.status) == ("ok", "inconclusive")
    assert "far too weak to do harm" in result.summary
    assert "under 0.2)" in result.summary
    assert {layer.status for layer in result.lines[0].layers} == {"ok"}
    assert may_join_baseline(analysis, TOWER)
    assert not may_join_baseline(analysis, TOWER, after_damage=True)


@pytest.mark.slow
def test_weakness_is_judged_by_the_towers_motion_and_not_by_the_peak_acceleration():
    times_s, rng = np.arange(4000) / 100, np.random.default_rng(0)
    burst = np.exp(-(((times_s - 12) / 4) ** 2))
    grounds = (
        g * 9.81 * burst * np.sin(2 * np.pi * hz * times_s) for g, hz in ((0.002, 1.2), (0.02, 10))
    )
    resonant, sharp = (analyze(SCIRI.shake(g, rng).record, TOWER).result.demand for g in grounds)
    assert (resonant.status, sharp.status) == (None, "ok")


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[2].fill(0),
        lambda data: np.clip(data[3], -0.01, 0.01, out=data[3]),
        lambda data: np.copyto(data, np.random.default_rng(0).normal(0, 1e-3, data.shape)),
    ],
    ids=["dead", "clipped", "all hiss"],
)
def test_weak_readings_from_sensors_that_are_not_healthy_are_not_ok(spoil):
    assert analyze(edited(faint(), spoil), TOWER).result.status == "inconclusive"


def test_weak_shaking_is_not_ok_if_stronger_may_have_gone_unrecorded():
    assert analyze(faint(), TOWER, doubt="the recording has a gap").result.status == "inconclusive"
    weak = ShearTower().record(1, pga=0.003)
    assert analyze(cut_short(weak), ShearTower().tower()).result.status == "inconclusive"


@pytest.mark.slow
@pytest.mark.parametrize(("drop_pct", "pga"), [(3, 0.01), (8, 0.002), (15, 0.002), (30, 0.002)])
def test_weak_shaking_does_not_overrule_a_measured_loss(drop_pct, pga):
    sound, tower = ShearTower(), ShearTower().tower()
    baseline = learn_baseline([sound.record(seed) for seed in range(3)], tower)
    record = sound.slowed(0, drop_pct).record(9, pga=pga)
    assert analyze(record, tower, baseline).result.status != "ok"


def quakes(*results):
    weighed = (weigh_waves(result, TOWER, baseline_since=START) for result in results)
    return [Quake(n, START + timedelta(days=n), own) for n, own in enumerate(weighed, 1)]


@pytest.mark.slow
def test_weak_shaking_lifts_no_earlier_concern():
    harmless = analyze(faint(), TOWER).result
    unjudged = analyze(shaken(0.06).record, TOWER, doubt="the recording has a gap").result
    assert standing(History(quakes(harmless))).status == "ok"
    assert standing(History(quakes(unjudged, harmless))).concern("analysis")
    hint = weigh_waves(harmless, TOWER)[0].model_copy(
        update={"status": "inconclusive", "is_only_harmless": False, "hints_at_loss": True}
    )
    assert standing(History([Quake(0, START, [hint]), *quakes(harmless)])).status == "inconclusive"


def test_signs_of_cracking_stand_until_an_inspection_whatever_the_stiffness_does():
    cracked, sound = judged(shaken(0.16).record), judged(shaken(0.02).record)
    history = quakes(cracked, sound)
    (concern,) = standing(History(history)).concerns
    assert (concern.evidence, concern.remedy) == (["demand"], "It is lifted only by an inspection.")
    later = [each.model_copy(update={"records_after": 3}) for each in history[1].findings]
    kept = revised(history[0].findings, later, also_weighed=["demand"], is_better_informed=True)
    assert [finding.concern for finding in kept] == ["damage", None]
    visit = Inspection(1, START + timedelta(days=5), "The engineer")
    assert standing(History(history, [visit])).status == "ok"
