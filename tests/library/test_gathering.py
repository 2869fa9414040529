"""Which ambient records a baseline learns from, and which a verdict is given."""

from datetime import UTC, datetime, timedelta

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from towerwatch import Finding, History, Quake
from towerwatch.verdict.choice import Choice, Period
from towerwatch.verdict.gathering import Gathering, Recorded
from towerwatch.verdict.stages import Coverage

START = datetime(2024, 1, 1, tzinfo=UTC)
SOUND = Finding(evidence="waves", status="ok", summary="Sound.")


def at(hour):
    return START + timedelta(hours=hour)


def gathering(hours, *quakes, **more):
    """Records of half an hour, whose ids are their places."""
    starts_s = START.timestamp() + 3600 * np.asarray(hours, float)
    records = Recorded.of(range(len(starts_s)), starts_s, np.full(len(starts_s), 1800))
    return Gathering(Choice(History(quakes), [Period(1)]), 1, records, **more)


def test_an_earthquake_is_given_two_days_before_it_and_a_week_after():
    quake = Quake(1, at(240.75), [SOUND])
    found = gathering(range(500), quake).gathered(quake)
    assert found.lessons.ambient == list(range(193))
    assert (found.before, found.after) == (list(range(193, 241)), list(range(241, 409)))
    assert (found.since, found.coverage) == (START, Coverage(241, 168, 167.25))


def test_a_tower_with_no_ambient_record_has_no_lessons():
    quake = Quake(1, at(5), [SOUND])
    found = gathering([], quake).gathered(quake)
    assert (found.lessons.ambient, found.before, found.after, found.since) == ([], [], [], None)


def test_nothing_is_learnt_from_a_drift_or_after_the_training():
    found = gathering(range(100), drifts=[(at(10.5), at(20))], training_days=2).lessons(at(100))
    assert found.ambient == [*range(11), *range(20, 48)]


@given(seed=st.integers(0, 1000), waited_h=st.floats(0, 5))
def test_the_lessons_stay_as_they_were_prepared_until_another_record_comes(seed, waited_h):
    hours = np.random.default_rng(seed).uniform(0.6, 1.4, 200).cumsum()
    known, prepared_h = gathering(hours), hours[-1] + 0.51
    assert known.lessons_for(at(prepared_h + waited_h)) == known.lessons_for(at(prepared_h))


def test_records_that_ended_long_ago_are_all_learnt():
    assert gathering(range(100)).lessons_for(at(200)).ambient == list(range(100))
