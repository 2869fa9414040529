"""The standing as a pure function: examples, and properties of generated histories."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from towerwatch import Finding, History, Inspection, Quake, standing
from towerwatch.core.status import SEVERITY
from towerwatch.verdict.alerting import Told, steps
from towerwatch.verdict.choice import Basis, Choice, Period
from towerwatch.verdict.findings import BY_A_PERSON, revised
from towerwatch.verdict.history import Calm, Fall, Outage
from towerwatch.verdict.weighing import verdict_on, weigh_failure


def day(number):
    return datetime(2020, 1, 1, tzinfo=UTC) + timedelta(days=number)


def raising(evidence, status, concern, severity, *also):
    lifts = (*BY_A_PERSON, *also)
    said = {"evidence": evidence, "status": status, "summary": f"{evidence}: {severity}."}
    return Finding(**said, concern=concern, severity=severity, lifted_by=lifts)


SOUND = Finding(evidence="waves", status="ok", summary="Sound.")
AGREES = SOUND.model_copy(update={"agrees_since": day(0)})
STRONG = SOUND.model_copy(update={"wants_prediction": True})
UNCLEAR = Finding(evidence="waves", status="inconclusive", summary="Too weak.")
HINT = UNCLEAR.model_copy(update={"hints_at_loss": True})
DOUBT = weigh_failure(0, "no reason")
WARNING = raising("waves", "warning", "damage", "warning")
ALARM = raising("waves", "alarm", "damage", "alarm")
FALLEN = raising("rocking", "inconclusive", "rocking", "alarm")
SOFTER = raising("frequencies", "warning", "damage", "warning", "recovery")
EARLY = raising("waves", "warning", "damage", "warning", "recovery")
CLEARED_LATER = SOUND.model_copy(update={"records_after": 1})
RECOVERED = Finding(evidence="frequencies", status="ok", summary="Recovered.")


def quake(number, *findings):
    return Quake(number, day(number), findings)


def visit(number, finding="sound", **scope):
    return Inspection(round(10 * number), day(number), "the engineer", finding, **scope)


def clearance(number, named):
    return visit(number, named=named, is_of_whole_tower=False)


@pytest.mark.parametrize(
    ("quakes", "inspections", "status"),
    [
        ([], [], "inconclusive"),
        ([quake(1, SOUND)], [], "ok"),
        ([quake(1, SOUND), quake(2, UNCLEAR)], [], "inconclusive"),
        ([quake(1, ALARM), quake(2, AGREES)], [], "alarm"),
        ([quake(1, WARNING), quake(2, AGREES)], [], "warning"),
        ([quake(1, ALARM), quake(2, AGREES)], [visit(3)], "ok"),
        ([quake(1, ALARM)], [visit(3)], "inconclusive"),
        ([quake(2, ALARM)], [visit(1)], "alarm"),
        ([quake(1, SOUND, FALLEN), quake(2, AGREES)], [], "inconclusive"),
        ([quake(1, SOUND, FALLEN)], [visit(2)], "ok"),
        ([quake(1, DOUBT), quake(2, AGREES)], [], "ok"),
        ([quake(1, DOUBT), quake(2, SOUND)], [], "inconclusive"),
        ([quake(0, DOUBT), quake(2, AGREES)], [], "inconclusive"),
        ([quake(1, DOUBT), Quake(2, None, [AGREES])], [], "inconclusive"),
        ([Quake(1, None, [SOUND])], [], "inconclusive"),
        ([Quake(1, None, [SOUND], is_vouched=True)], [], "ok"),
        ([Quake(1, None, [DOUBT]), quake(2, AGREES)], [visit(3)], "inconclusive"),
        ([Quake(1, None, [ALARM]), quake(2, SOUND)], [visit(3, baseline=2)], "alarm"),
        ([Quake(1, None, [ALARM]), quake(2, SOUND)], [visit(3, named={1: None})], "ok"),
        ([quake(1, ALARM), quake(2, ALARM)], [clearance(3, {2: None})], "alarm"),
        ([quake(1, ALARM)], [clearance(3, {1: {"damage": "warning"}})], "alarm"),
        ([quake(1, SOUND, FALLEN)], [clearance(3, {1: {"analysis": "warning"}})], "inconclusive"),
        ([quake(1, SOUND)], [visit(2, "damaged")], "alarm"),
        ([quake(1, SOUND), quake(3, AGREES)], [visit(2, "damaged")], "alarm"),
        ([quake(1, SOUND)], [visit(2, "damaged"), visit(3, "repaired")], "inconclusive"),
        ([quake(1, SOUND), quake(4, SOUND)], [visit(2, "damaged"), visit(3, "repaired")], "ok"),
        ([Quake(1, day(1), is_pending=True), quake(2, SOUND)], [], "inconclusive"),
        ([replace(quake(9, ALARM), stored_at=day(1))], [visit(2)], "inconclusive"),
        ([replace(quake(400, AGREES), stored_at=day(1)), quake(2, DOUBT)], [], "inconclusive"),
        (
            [replace(quake(400, AGREES), stored_at=day(1)), Quake(2, day(1.001), [DOUBT])],
            [],
            "inconclusive",
        ),
        ([replace(quake(1, SOUND), awaits_prediction=True)], [], "ok"),
        ([replace(quake(1, STRONG), awaits_prediction=True)], [], "inconclusive"),
    ],
)
def test_the_status_of_a_history(quakes, inspections, status):
    assert standing(History(quakes, inspections)).status == status


@pytest.mark.parametrize(
    ("history", "status"),
    [
        (History(), "ok"),
        (History([quake(1, UNCLEAR)]), "ok"),
        (History([Quake(1, day(29.5), [UNCLEAR])]), "inconclusive"),
        (History([quake(1, HINT)]), "inconclusive"),
        (History([quake(1, HINT)], [visit(2)]), "ok"),
        (History([quake(1, DOUBT)]), "inconclusive"),
        (History([quake(1, WARNING)]), "warning"),
        (History([quake(1, ALARM)], [visit(29.5)]), "inconclusive"),
        (History([quake(1, ALARM)], [visit(2)]), "ok"),
        (History(outages=[Outage("silent", day(30))]), "inconclusive"),
    ],
)
def test_a_steady_ambient_history_is_ok_with_its_basis_and_lifts_no_concern(history, status):
    found = standing(replace(history, calm=Calm(day(30), 21, "Steady.")))
    assert found.status == status
    assert ("21 days of ambient vibration, up to 2020-01-31" in found.summary) == (status == "ok")


def test_all_damage_is_one_concern_that_says_since_when_and_what_lifts_it():
    quakes = [quake(1, SOUND), quake(2, WARNING), quake(3, ALARM), quake(4, SOUND, SOFTER)]
    (concern,) = standing(History(quakes)).concerns
    assert (concern.kind, concern.status, concern.since) == ("damage", "alarm", day(2))
    assert (concern.event_id, concern.event_ids) == (3, [2, 3, 4])
    assert concern.evidence == ["frequencies", "waves"]
    assert concern.remedy == "It is lifted only by an inspection."


def test_a_fall_of_the_frequencies_is_lifted_by_a_new_baseline_and_not_by_a_look():
    history = History([quake(1, SOUND)], falls=[Fall(day(2), "Lower.", is_lasting=True)])
    found = [standing(replace(history, inspections=[visit(3, baseline=n)])) for n in (None, 2)]
    assert [each.status for each in found] == ["warning", "ok"]
    assert found[0].concerns[0].lifted_by == ["new_baseline", "recovery"]
    assert standing(replace(history, inspections=[visit(1.5, baseline=2)])).status == "warning"


@pytest.mark.parametrize(
    ("known", "new", "is_better_informed", "status"),
    [
        (ALARM, SOUND, False, "alarm"),
        (ALARM, AGREES, True, "alarm"),
        (WARNING, SOUND, False, "warning"),
        (WARNING, AGREES, True, "ok"),
        (WARNING, SOUND, True, "warning"),
        (WARNING, UNCLEAR, True, "warning"),
        (WARNING.model_copy(update={"held_until": day(0)}), AGREES, True, "warning"),
        (WARNING, ALARM, False, "alarm"),
        (ALARM, DOUBT, False, "alarm"),
        (EARLY, CLEARED_LATER, False, "ok"),
        (EARLY, SOUND, False, "warning"),
        (EARLY, UNCLEAR.model_copy(update={"records_after": 1}), False, "warning"),
        (ALARM, CLEARED_LATER, False, "alarm"),
        (DOUBT, SOUND, False, "ok"),
        (SOFTER, SOUND, False, "warning"),
        (SOFTER, RECOVERED, False, "ok"),
        (FALLEN, SOUND.model_copy(update={"evidence": "rocking"}), False, "inconclusive"),
    ],
)
def test_what_a_second_opinion_takes_back(known, new, is_better_informed, status):
    findings = revised([known], [new], is_better_informed=is_better_informed)
    assert verdict_on(findings).status == status


def test_among_findings_that_agree_the_measured_shaft_speaks_first():
    at_rest = Finding(evidence="rocking", status="ok", summary="At rest.")
    assert verdict_on([at_rest, RECOVERED, SOUND]).summary == SOUND.summary


def test_an_earthquake_is_compared_with_what_came_before_it_in_its_own_period():
    quakes = [quake(n, SOUND) for n in range(1, 7)] + [Quake(7, None, [SOUND], stored_at=day(9))]
    choice = Choice(History(quakes), [Period(1, None, [3, 1]), Period(2, day(3.5), [5, 4])])
    used = {each.id: tuple(m.id for m in choice.members_before(each)) for each in quakes}
    assert used == {1: (), 2: (1,), 3: (1,), 4: (), 5: (4,), 6: (4, 5), 7: (4, 5)}
    bases = {n: Basis(members) for n, members in (used | {2: (1, 3), 6: (4,)}).items()}
    assert [each.id for each in choice.stale(bases)] == [2, 6]


def test_nothing_is_learnt_between_damage_and_the_inspection_that_lifts_it():
    quakes = [quake(1, SOUND), quake(2, ALARM), quake(3, SOUND), quake(5, SOUND)]
    choice = Choice(History(quakes, [visit(4)]), [Period(1, None, [1])])
    assert [choice.is_after_damage(each) for each in quakes] == [False, False, True, False]


@pytest.mark.parametrize(
    "history",
    [
        History(inspections=[visit(2, "damaged")]),
        History(falls=[Fall(day(2), "Lower.", is_lasting=True)]),
    ],
)
def test_nor_after_damage_that_no_earthquake_showed(history):
    quakes = [quake(1, SOUND), quake(3, SOUND)]
    choice = Choice(replace(history, quakes=quakes), [Period(1)])
    assert [choice.is_after_damage(each) for each in quakes] == [False, True]


times = st.integers(0, 12).map(day)  # few, so that ties are common
waves = st.sampled_from([SOUND, AGREES, AGREES, UNCLEAR, DOUBT, WARNING, ALARM])
findings = st.builds(lambda a, b: (a, *b), waves, st.sets(st.sampled_from([FALLEN, SOFTER])))
named = st.dictionaries(
    st.integers(1, 8), st.sampled_from([None, {"damage": "warning"}]), max_size=3
)


@st.composite
def histories(draw):
    quakes = [
        Quake(n, draw(st.none() | times | times), draw(findings), draw(st.integers(0, 9)) == 9)
        for n in range(1, draw(st.integers(1, 9)))
    ]
    inspections = [
        Inspection(
            n,
            draw(times),
            "the engineer",
            draw(st.sampled_from(["sound", "repaired", "damaged"])),
            named=draw(named),
            is_of_whole_tower=draw(st.booleans()),
            baseline=draw(st.sampled_from([None, 2])),
        )
        for n in range(draw(st.integers(0, 3)))
    ]
    falls = draw(st.lists(st.builds(Fall, times, st.just("Lower."), st.booleans()), max_size=2))
    outages = st.builds(Outage, st.sampled_from(["silent", "blind"]), times)
    calm = draw(st.none() | st.builds(Calm, times, st.just(14), st.just("Steady.")))
    return History(quakes, inspections, falls, draw(st.lists(outages, max_size=2)), calm)


def lists_of(history):
    return {name: part for name, part in vars(history).items() if isinstance(part, list)}


def rank(history):
    return SEVERITY.index(standing(history).status)


thoroughly = settings(max_examples=150)


@pytest.mark.slow
@thoroughly
@given(histories(), st.randoms(use_true_random=False))
def test_every_order_of_arrival_gives_the_same_standing(history, random):
    shuffled = {name: random.sample(part, len(part)) for name, part in lists_of(history).items()}
    assert standing(replace(history, **shuffled)) == standing(history)


@thoroughly
@given(histories())
@pytest.mark.slow
def test_a_duplicate_changes_nothing(history):
    doubled = {name: [*part, *part] for name, part in lists_of(history).items()}
    assert standing(replace(history, **doubled)) == standing(history)


@pytest.mark.slow
@thoroughly
@given(histories(), findings)
def test_an_undated_record_never_improves_a_standing(history, found):
    longer = replace(history, quakes=[*history.quakes, Quake(99, None, found)])
    assert rank(longer) >= rank(history)
    now = standing(longer)
    for concern in standing(history).concerns:
        assert set(now.concern(concern.kind).event_ids) >= set(concern.event_ids)


@thoroughly
@given(histories(), times, findings)
def test_no_record_lifts_an_alarm_or_a_predicted_fall(history, time, found):
    now = standing(replace(history, quakes=[*history.quakes, Quake(99, time, found)]))
    for concern in standing(history).concerns:
        assert concern.severity != "alarm" or now.concern(concern.kind).severity == "alarm"


@pytest.mark.slow
@thoroughly
@given(histories(), st.randoms(use_true_random=False))
def test_however_alerts_are_handled_each_concern_has_one_and_the_standing_is_the_same(
    history, random
):
    """Records arrive one by one, and a person resolves alerts at random."""
    told, arrived = {}, []
    for number, each in enumerate(random.sample(history.quakes, len(history.quakes))):
        arrived.append(each)
        now = standing(replace(history, quakes=arrived))
        for step in steps(now, list(told.values())):
            if concern := step.concern:
                assert (step.change == "begins") != bool(step.alert and step.alert.is_open)
                told[concern.kind] = Told(number, concern.kind, concern.severity, concern.event_ids)
            else:
                del told[step.alert.kind]
        assert set(told) == {concern.kind for concern in now.concerns if concern.severity}
        assert {step.change for step in steps(now, list(told.values()))} <= {"updates"}
        for kind in [kind for kind in told if random.random() < 0.3]:
            told[kind] = replace(told[kind], is_open=False)
    assert standing(replace(history, quakes=arrived)) == standing(history)
