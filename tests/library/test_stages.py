"""Verdicts on the field tower, from ambient records, at each stage."""

import re
from datetime import timedelta

import numpy as np
import pytest

from benchmarks.field_example import write_example
from benchmarks.field_sites import DAY, YEAR, synthetic
from tests.support import field
from tests.support.field import SITE, SOUND, TEN_AT_THE_TOP, TOWER
from tests.support.processes import towerwatch
from tests.support.shear_tower import edited
from towerwatch import InputError, Record, Result, Tower, analyze, learn_baseline, weigh_waves
from towerwatch.verdict.learning import may_join_baseline
from towerwatch.verdict.stages import Coverage, is_stage_due

SUMMER_S = YEAR + 150 * DAY


def judged(number, later=0, baseline=None, event=None, **more):
    trial = field.trial(number)
    around = {"before": trial.before, "after": trial.after[:later]} | more
    baseline = field.learnt() if baseline is None else baseline
    return analyze(event or trial.event, TOWER, baseline, **around).result


def statuses(result):
    return [[layer.status for layer in line.layers] for line in result.lines]


@pytest.mark.slow
def test_a_fortnight_of_ambient_records_is_a_baseline():
    progress = field.learnt().progress(TOWER)
    assert (progress.ambient_records, progress.earthquakes, progress.model.kind) == (12, 0, "solid")
    assert progress.frequency_pct_per_k == pytest.approx(0.2, abs=0.08)
    assert max(progress.detectable_loss_pct) < 6
    assert "No earthquake has taught" in progress.summary


@pytest.mark.slow
def test_a_sound_tower_is_ok_and_each_stage_says_what_it_excludes_and_what_comes_next():
    first, second, third = (judged(SOUND, count) for count in (0, 1, 3))
    event = field.trial(SOUND).event
    assert first.status in ("ok", "inconclusive")
    assert third.status == "ok"
    assert [r.stage.name for r in (first, second, third)] == ["at_once", "ten_minutes", "next_day"]
    assert first.stage.next_due == event.start_time + timedelta(seconds=event.duration_s + 600)
    assert second.stage.next_due == event.start_time + timedelta(days=1)
    assert third.stage.next_due is None
    assert first.stage.excludes_loss_pct > second.stage.excludes_loss_pct
    assert third.stage.excludes_loss_pct <= 4
    assert "passing softening lowered its frequencies" in third.summary
    assert Result.model_validate_json(third.model_dump_json()) == third


@pytest.mark.slow
def test_passing_softening_is_measured_and_recovers_with_the_logarithm_of_time():
    modes = judged(SOUND, 3).modes
    times_s, drops = np.array([(p.after_s, p.drop_pct) for p in modes.measured]).T
    assert drops[0] > 1.5
    assert abs(drops[-1]) < 0.4
    is_recovering = times_s < 2 * 3600
    assert np.corrcoef(np.log(times_s[is_recovering]), drops[is_recovering])[0, 1] < -0.95


@pytest.mark.slow
def test_harmless_earthquakes_sharpen_the_first_answer():
    taught = judged(SOUND, baseline=field.learnt(with_earthquakes=True))
    assert taught.status == "ok"
    assert taught.stage.excludes_loss_pct < 0.7 * judged(SOUND).stage.excludes_loss_pct
    assert max(abs(line.overall.velocity_drop_pct) for line in taught.lines) < 0.7


@pytest.mark.slow
@pytest.mark.parametrize("with_earthquakes", [False, True])
def test_softening_that_does_not_recover_is_located_and_sized(with_earthquakes):
    baseline = field.learnt(with_earthquakes=with_earthquakes)
    assert "ok" not in {judged(TEN_AT_THE_TOP, count, baseline).status for count in (0, 1)}
    result = judged(TEN_AT_THE_TOP, 3, baseline)
    for line in result.lines:
        assert [layer.status in ("warning", "alarm") for layer in line.layers] == [0, 0, 1]
        assert line.layers[2].stiffness_loss_pct == pytest.approx(10, abs=2)
    assert "in the top layer" in result.summary
    assert result.stage.excludes_loss_pct is None


@pytest.mark.slow
def test_with_no_baseline_the_records_before_stand_in():
    sound, damaged = (judged(n, 3, learn_baseline([], TOWER)) for n in (SOUND, TEN_AT_THE_TOP))
    assert (sound.status, sound.lines[0].reference) == ("ok", "before")
    assert sound.modes.model.kind == "beam"
    assert damaged.status in ("warning", "alarm")


@pytest.mark.slow
def test_a_tower_that_was_already_damaged_is_not_ok_for_being_no_worse():
    trial, rng = field.trial(TEN_AT_THE_TOP), np.random.default_rng(0)
    life = SITE.life(rng, trial.damage)
    life.loss = trial.damage.by_patch
    before = [SITE.record(life, SUMMER_S - 700)]
    event = SITE.record(life, SUMMER_S, synthetic(rng, 0.01))
    analysis = analyze(event, TOWER, field.learnt(), before=before)
    assert analysis.result.status == "inconclusive"
    assert "already softer" in analysis.result.summary
    assert not may_join_baseline(analysis, TOWER)
    assert [finding.concern for finding in weigh_waves(analysis.result, TOWER)] == ["analysis"]


def judged_as_described(changes, trials):
    tower = Tower.model_validate(TOWER.model_dump(exclude_unset=True) | changes)
    baseline = learn_baseline([], tower, ambient=field.fortnight())
    return [
        analyze(own.event, tower, baseline, before=own.before, after=own.after[:later]).result
        for number, later in trials
        for own in [field.trial(number)]
    ]


@pytest.mark.slow
def test_with_one_direction_the_twin_modes_blend_and_that_is_no_damage():
    channels = [c for c in TOWER.channels if c.direction != "y"]
    trials = (9, 0), (SOUND, 0), (SOUND, 3), (TEN_AT_THE_TOP, 3)
    *early, sound, damaged = judged_as_described({"channels": channels}, trials)
    assert {result.status for result in early} <= {"ok", "inconclusive"}
    assert sound.status == "ok"
    assert "in the top layer" in damaged.summary


@pytest.mark.slow
def test_with_no_segments_the_modes_give_the_proportions():
    early, late = judged_as_described({"segments": []}, [(TEN_AT_THE_TOP, 0), (TEN_AT_THE_TOP, 3)])
    assert early.status != "ok"
    assert [span.loss_pct for span in late.modes.spans] == pytest.approx([0, 0, 10], abs=2.5)


@pytest.mark.slow
def test_later_records_that_show_no_mode_make_no_stage():
    dead = [edited(record, lambda data: data[:8].fill(0)) for record in field.trial(SOUND).after]
    assert judged(SOUND, after=dead).stage.name == "at_once"


@pytest.mark.slow
def test_an_aftershock_is_not_blamed_for_the_main_shocks_softening():
    rng = np.random.default_rng(1)
    life = SITE.life(rng)
    before = [SITE.record(life, SUMMER_S - 700)]
    main = SITE.record(life, SUMMER_S, synthetic(rng, 0.12))
    aftershock = SITE.record(life, SUMMER_S + 90, synthetic(rng, 0.004))
    baseline = field.learnt(with_earthquakes=True)
    shaken = analyze(main, TOWER, baseline, before=before).signature.shaken
    alone, told = (
        analyze(aftershock, TOWER, baseline, before=[*before, *more]).result
        for more in ([], [shaken])
    )
    assert told.modes.spans[0].most_pct < alone.modes.spans[0].most_pct
    assert told.status == "ok"


@pytest.mark.slow
@pytest.mark.parametrize(
    "fault",
    [
        lambda data: np.multiply(data[3], 0.8, out=data[3]),
        lambda data: np.copyto(data[2], np.roll(data[2], -1)),
        lambda data: np.negative(data[6], out=data[6]),
        lambda data: data[7].fill(0),
        lambda data: np.add(data[8:], 12, out=data[8:]),
    ],
    ids=["gain", "delay", "reversed", "dead", "thermometers in the sun"],
)
def test_a_faulty_sensor_gives_no_false_alert_and_no_false_ok(fault):
    sound, damaged = (
        judged(n, event=edited(field.trial(n).event, fault)) for n in (SOUND, TEN_AT_THE_TOP)
    )
    assert sound.status in ("ok", "inconclusive")
    assert damaged.status != "ok"


@pytest.mark.slow
def test_frost_or_a_doubt_about_the_record_forbids_an_ok():
    trial = field.trial(SOUND)
    frozen = [edited(record, lambda data: data[8:].fill(-4)) for record in trial.after]
    assert "ice may hide" in judged(SOUND, after=frozen).summary
    assert judged(SOUND, 3, doubt="the recording has a gap").status == "inconclusive"


@pytest.mark.slow
def test_later_records_in_which_the_first_mode_is_gone_forbid_an_ok():
    slowed = [
        Record(r.data[::-1], 0.4 * r.rate_hz, r.channels[::-1], r.units[::-1], r.start_time)
        for r in field.trial(SOUND).after[1:]
    ]
    assert judged(SOUND, after=slowed).status != "ok"


@pytest.mark.slow
def test_waves_that_contradict_the_modes_are_told():
    """The earthquake's own record is of a damaged tower, and the days around it of a sound one."""
    sound, event = field.trial(SOUND), field.trial(7).event
    event = field.moved(event, sound.event.start_time - event.start_time)
    event = edited(event, lambda data: np.copyto(data[8:], sound.event.data[8:]))
    result = judged(SOUND, 3, field.learnt(with_earthquakes=True), event)
    assert result.status != "ok"
    assert {line.layers[2].wave_status for line in result.lines} & {"warning", "alarm"}


@pytest.mark.slow
def test_records_out_of_place_are_refused():
    trial = field.trial(SOUND)
    with pytest.raises(InputError, match="does not lie before the earthquake"):
        judged(SOUND, before=trial.after)
    with pytest.raises(InputError, match="does not lie after the earthquake"):
        analyze(trial.event, TOWER, after=trial.before)
    with pytest.raises(InputError, match="earthquake's record needs a date"):
        judged(SOUND, event=trial.event.undated())
    with pytest.raises(InputError, match="ambient record needs its date"):
        learn_baseline([], TOWER, ambient=[trial.before[0].undated()])


@pytest.mark.slow
def test_an_ambient_record_with_no_motion_teaches_nothing_and_spoils_nothing():
    dead = edited(field.trial(SOUND).before[0], lambda data: data[:8].fill(0))
    baseline = learn_baseline([], TOWER, field.learnt(), ambient=[dead, field.fortnight()[0]])
    assert baseline.progress(TOWER).ambient_records == 12


@pytest.mark.parametrize(
    ("then", "now", "status", "is_due"),
    [
        ((9, 0, 0), (9, 0, 0), "ok", False),
        ((9, 0, 0), (9, 1, 0.02), "ok", True),
        ((9, 2, 1), (9, 3, 2), "warning", False),
        ((9, 16, 15), (9, 21, 20.1), "ok", True),
        ((9, 21, 20.1), (9, 45, 44.1), "ok", False),
        ((9, 21, 20.1), (9, 45, 44.2), "warning", True),
        ((0, 0, 0), (0, 5, 30), "inconclusive", False),
        ((0, 5, 30), (1, 5, 30), "inconclusive", True),
    ],
)
def test_when_the_next_stage_is_due(then, now, status, is_due):
    assert is_stage_due(Coverage(*then), Coverage(*now), status) == is_due


@pytest.mark.slow
def test_the_commands_take_folders_of_ambient_records(tmp_path):
    write_example(tmp_path, field.fortnight(), field.trial(TEN_AT_THE_TOP))
    given = "--tower tower.toml --ambient fortnight --before before --after after quake.mseed"
    analysed, reported = (
        towerwatch(command, *given.split(), cwd=tmp_path) for command in ("analyze", "report")
    )
    said = " ".join((analysed.stderr + analysed.stdout).split())
    assert "Learnt 8 modes from 12 ambient records on 7 days" in said
    assert re.search(r"Damage alarm: stiffness in the top layer \(25.93-41.6 m\) is .* lower", said)
    assert "Third answer, with the next day's ambient motion." in said
    report = (tmp_path / reported.stdout.strip()).read_text("utf-8")
    assert "Passing softening and recovery" in report
