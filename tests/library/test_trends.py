from dataclasses import replace

import numpy as np
import pytest

from benchmarks.seasons import YEAR_H, changed, hourly, watched_live
from towerwatch import InputError
from towerwatch.trends.chart import ALL_MODES, Normal, chart, learn_normal
from towerwatch.trends.drift import drifts, is_sinking, state_of
from towerwatch.trends.follow_up import Aftermath, follow_up
from towerwatch.trends.series import Series


@pytest.fixture(scope="module", params=[201, 202])
def years(request):
    series = hourly(request.param)
    return series, learn_normal(series.keeping(series.hours < YEAR_H))


def until(series, hour, memory_h=1200):
    kept = slice(max(hour - memory_h, 0), hour)

    def cut(values):
        return {name: own[kept] for name, own in values.items()}

    parts = cut(series.frequencies_hz), cut(series.temperatures_degc)
    return Series(series.hours[kept], *parts, rms_m_s2=series.rms_m_s2[kept])


def state_at(series, hour, normal):
    charted = chart(until(series, hour), normal)
    return state_of(charted, next(reversed(drifts(charted)), None), {})


def test_a_year_of_seasons_and_frost_raises_at_most_one_alert(years):
    series, normal = years
    assert np.ptp(np.nanquantile(series.percents(["f1_hz"]), [0.01, 0.99])) > 3.5
    assert series.temperatures_degc["T"].min() < -5
    assert len(drifts(chart(series, normal), since_h=YEAR_H)) <= 1
    assert normal.limits[ALL_MODES].drop_pct > normal.limits[ALL_MODES].held_out_pct


@pytest.mark.parametrize("month", range(12))
def test_a_lasting_drop_of_half_a_percent_is_flagged_in_three_days(years, month):
    (series, normal), onset_h = years, YEAR_H + 100 + 730 * month
    first = drifts(chart(changed(series, onset_h, -0.5), normal), since_h=onset_h)[0]
    assert first.is_drop
    assert first.start_h - onset_h <= 72


def test_a_dip_of_hours_is_no_drift_and_a_drift_ends_when_the_tower_is_back(years):
    (series, normal), onset_h = years, YEAR_H + 3000
    dip, long = (changed(changed(series, onset_h, -2), onset_h + h, 2.041) for h in (8, 200))
    assert not drifts(chart(until(dip, onset_h + 500), normal), since_h=onset_h)
    (drift,) = drifts(chart(until(long, onset_h + 500), normal), since_h=onset_h)
    assert 200 < drift.end_h - onset_h < 248
    assert [state_at(long, onset_h + h, normal)[0] for h in (0, 24, 100, 300)] == [
        "steady",
        "unclear",
        "drift",
        "steady",
    ]


def test_weather_that_was_never_learnt_gives_no_alert_and_no_all_clear():
    series = hourly(203, years=1)
    normal = learn_normal(series.keeping((series.hours > 1000) & (series.hours < 3500)))
    coldest_h = int(series.temperatures_degc["T"].argmin())
    assert not drifts(chart(until(series, coldest_h + 500, YEAR_H), normal), since_h=3500)
    state, summary = state_at(series, coldest_h, normal)
    assert state == "unclear"
    assert "outside the range" in summary


def test_the_other_modes_do_not_vouch_for_one_that_has_gone(years):
    (series, normal), at_h = years, YEAR_H + 3000
    series = changed(series, at_h, np.nan, ["f1_hz"])
    assert "f1_hz, which is usually found" in state_at(series, at_h + 60, normal)[1]
    found = follow_up(until(series, at_h + 60), Aftermath(at_h - 0.5), normal, {})
    assert (found.outcome, "f1_hz" in found.summary) == ("unknown", True)


@pytest.mark.parametrize(("pct", "fails_after_h"), [(-3, 10), (-12, -50)])
def test_a_sharp_drop_stays_a_doubt_when_the_thermometer_fails(years, pct, fails_after_h):
    (series, normal), at_h = years, YEAR_H + 3000
    read = np.where(series.hours > at_h + fails_after_h, np.nan, series.temperatures_degc["T"])
    series = replace(changed(series, at_h, pct), temperatures_degc={"T": read})
    assert is_sinking(chart(until(series, at_h + 200), normal))


@pytest.mark.parametrize("reading", [850, 17.3])
def test_a_failed_thermometer_gives_no_alert_and_no_all_clear(years, reading):
    series, normal = years
    open_lead = np.where(series.hours > YEAR_H, reading, series.temperatures_degc["T"])
    series = replace(series, temperatures_degc={"T": open_lead})
    assert not drifts(chart(series, normal), since_h=YEAR_H)
    assert "temperature is not known" in state_at(series, YEAR_H + 99, normal)[1]


@pytest.mark.slow
def test_without_a_thermometer_components_show_one_mode_leaving_the_others():
    series, onset_h = hourly(204, has_thermometer=False), YEAR_H + 3000
    normal = learn_normal(series.keeping(series.hours < YEAR_H))
    assert normal.compensation.kind == "components"
    assert len(drifts(chart(series, normal), since_h=YEAR_H)) <= 1
    found = drifts(chart(changed(series, onset_h, -1, ["f1_hz"]), normal), since_h=onset_h)
    assert found[0].start_h - onset_h <= 72
    assert found[0].is_drop
    assert "passes for weather" in state_at(series, onset_h, normal)[1]


def test_what_was_learnt_survives_being_stored(years):
    assert Normal.model_validate_json(years[1].model_dump_json()) == years[1]


def test_too_short_a_training_is_refused():
    with pytest.raises(InputError, match="10 days"):
        learn_normal(until(hourly(1, years=1), 200))


@pytest.mark.slow
def test_a_drop_during_training_is_flagged_and_never_learnt():
    series = until(hourly(205, years=1), 2400, YEAR_H)
    assert watched_live(until(series, 200)).state == "learning"
    trend = watched_live(changed(series, 1500, -1))
    assert (trend.state, len(trend.drifts)) == ("drift", 1)
    assert 1500 < trend.running.start_h <= 1572
    assert trend.normal.days < 1500 / 24


def test_training_ends_after_its_days():
    trend = watched_live(until(hourly(206, years=1), 1200), training_days=20)
    assert trend.is_trained
    assert trend.normal.days == pytest.approx(20.5, abs=1)


def softened(series, at_h, at_first_pct, for_good_pct):
    since_h = np.maximum(series.hours - at_h, 0)
    pct = (series.hours > at_h) * (for_good_pct + (at_first_pct - for_good_pct) * 0.8**since_h)
    own = {name: hz * (1 - pct / 100) for name, hz in series.frequencies_hz.items()}
    return replace(series, frequencies_hz=own)


@pytest.mark.parametrize(
    ("is_learnt", "at_first_pct", "for_good_pct", "hours", "outcome"),
    [
        (True, 0, 0, 0, "waiting"),
        (True, 0, 0, 2, "unchanged"),
        (True, 0, 0, 100, "unchanged"),
        (True, 2, 0, 1, "softer"),
        (True, 2, 0, 60, "recovered"),
        (True, 2, 0.8, 40, "softer"),
        (True, 2, 0.8, 60, "lasting"),
        (False, 2, 0, 1, "softer"),
        (False, 1.5, 1, 100, "unknown"),
        (False, 6, 5, 100, "lasting"),
    ],
)
def test_the_follow_up_says_whether_the_tower_recovered(
    years, is_learnt, at_first_pct, for_good_pct, hours, outcome
):
    (series, normal), at_h = years, YEAR_H + 3000.5
    series = until(softened(series, at_h, at_first_pct, for_good_pct), int(at_h) + 1 + hours)
    found = follow_up(series, Aftermath(at_h), normal if is_learnt else None, {})
    assert found.outcome == outcome
    if outcome == "lasting":
        assert found.allows_for_weather == is_learnt
        assert found.latest.drop_pct == pytest.approx(for_good_pct, abs=0.15 if is_learnt else 1)


@pytest.mark.parametrize("is_learnt", [True, False])
def test_weather_alone_is_hardly_ever_taken_for_an_earthquakes_work(years, is_learnt):
    (series, normal), outcomes = years, []
    for at_h in range(YEAR_H, 2 * YEAR_H - 200, 431):
        for hours in (2, 20, 150):
            seen = until(series, at_h + hours)
            found = follow_up(seen, Aftermath(at_h + 0.5), normal if is_learnt else None, {})
            outcomes.append(found.outcome)
    assert "lasting" not in outcomes
    assert outcomes.count("softer") <= 1
    assert outcomes.count("unchanged") > 0.7 * len(outcomes)


def test_a_change_is_not_laid_at_the_door_of_another_earthquake(years):
    (series, normal), at_h = years, YEAR_H + 3000.5
    series = until(softened(series, at_h, 3, 3), int(at_h) + 120)
    quakes = Aftermath(at_h - 30, until_h=at_h), Aftermath(at_h + 20, since_h=at_h)
    assert [follow_up(series, quake, normal, {}).outcome for quake in quakes] == ["unchanged"] * 2
    assert follow_up(series, Aftermath(at_h + 0.1, at_h), normal, {}).outcome == "unknown"
