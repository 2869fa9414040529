"""Tables of frequencies as people keep them, and the trends of real structures."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.real_series import WEEK_H, delays_h, frequencies_in
from benchmarks.seasons import YEAR_H, changed, hourly
from towerwatch import InputError
from towerwatch.formats import load_logbook
from towerwatch.trends.chart import Normal, chart, learn_normal
from towerwatch.trends.drift import drifts
from towerwatch.trends.hindsight import learnt_in_hindsight
from towerwatch.trends.series import Series


@pytest.fixture(scope="module")
def consoli(real_records):
    series = frequencies_in(real_records / "consoli/frequencies.csv.gz")
    return series, learn_normal(series.keeping(series.hours <= YEAR_H))


@pytest.mark.slow
def test_the_consoli_palace_has_no_drop_after_its_first_year_and_is_judged(consoli):
    charted = chart(*consoli)
    assert drifts(charted, since_h=YEAR_H) == []
    assert charted.judged_share(YEAR_H) >= 0.9


@pytest.mark.slow
def test_a_drop_in_the_consoli_palace_is_found_in_a_week_and_so_is_the_one_claimed(consoli):
    claimed_pct = consoli[1].limits["f1_hz"].drop_pct
    assert claimed_pct <= 1.3
    for drop_pct in (1.3, claimed_pct):
        assert np.sum(delays_h(*consoli, YEAR_H, drop_pct, 20) <= WEEK_H) >= 18


@pytest.mark.parametrize("name", ["mast/hourly.csv", "sciri_trend/frequencies.csv.gz"])
@pytest.mark.parametrize("days", [12, 14, 17])
def test_a_few_weeks_with_no_thermometer_raise_no_drop(real_records, name, days):
    series = frequencies_in(real_records / name)
    charted = chart(series, learn_normal(series.keeping(series.hours <= 24 * days)))
    assert not any(drift.is_drop for drift in drifts(charted, since_h=24 * days))


def test_sciris_series_is_read_as_published(real_records):
    book = load_logbook(real_records / "sciri_trend/frequencies.csv.gz")
    assert [*book.columns] == [*(f"f{n}_hz" for n in range(1, 8)), "T1", "T2"]
    assert (np.diff(book.hours) > 0).all()
    assert book.hours[-1] / 24 == pytest.approx(25, abs=1)
    assert (book.columns["f1_hz"][0], book.columns["T2"][1]) == (1.6915, 7.41)
    assert "out of order" in book.notes[0]


def book_of(tmp_path, *rows):
    (tmp_path / "table.csv").write_text("\n".join(rows))
    return load_logbook(tmp_path / "table.csv")


@pytest.mark.parametrize(
    "times",
    [
        ["2024-02-03T00:00Z", "2024-02-01T00:00Z", "2024-02-13T00:00Z", "2024-02-03T01:00+01:00"],
        ["2024-02-03", "2024-02-01", "2024-02-13", "2024-02-03"],
        ["03/02/2024 10:30", "01/02/2024 10:30", "13/02/2024 10:30", "03/02/2024 10:30"],
        ["02/03/2024 10:30", "02/01/2024 10:30", "02/13/2024 10:30", "02/03/2024 10:30"],
        [1_706_745_600 + 86_400 * day for day in (2, 0, 12, 2)],
        [45_323.5 + day for day in (2, 0, 12, 2)],
    ],
    ids=["zones", "dates", "day first", "month first", "Unix", "spreadsheet"],
)
def test_rows_are_sorted_and_those_of_one_time_are_averaged(tmp_path, times):
    cells = zip(times, ["1.2,3", "1.1,", "-9999,4", "1.4,"], strict=True)
    book = book_of(tmp_path, "time,f1_hz,f2_hz", *(f"{time},{rest}" for time, rest in cells))
    assert book.hours == pytest.approx([0, 48, 288])
    assert book.columns["f1_hz"] == pytest.approx([1.1, 1.3, np.nan], nan_ok=True)
    assert book.columns["f2_hz"] == pytest.approx([np.nan, 3, 4], nan_ok=True)
    assert len(book.notes) == 3


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["n,f1_hz", "1,1.1", "2,1.2"], "neither dates nor a time with a unit"),
        (["time,f1_hz", "2024-02-01,1.1", "2024-02-02,1.1", ",1.2"], "line 4 has no time"),
    ],
)
def test_a_table_that_cannot_be_understood_is_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        book_of(tmp_path, *rows)


@pytest.mark.slow
def test_uneven_times_and_modes_that_come_and_go_hide_no_drop_and_fake_none():
    series, rng = hourly(207, has_thermometer=False), np.random.default_rng(0)
    patchy = {
        name: np.where(rng.random(len(hz)) < 0.3, np.nan, hz)
        for name, hz in series.frequencies_hz.items()
    }
    series = Series(series.hours + rng.uniform(0, 0.9, len(series)), patchy, {})
    series = series.keeping(rng.random(len(series)) < 0.6)
    normal = learn_normal(series.keeping(series.hours <= YEAR_H))
    assert not any(drift.is_drop for drift in drifts(chart(series, normal), since_h=YEAR_H))
    claimed_pct = normal.limits["f1_hz"].drop_pct
    assert np.sum(delays_h(series, normal, YEAR_H, claimed_pct, 20) <= WEEK_H) >= 18


def test_limits_that_a_release_stored_open_with_their_threshold_and_claim_more_than_it():
    series = hourly(208)
    stored = learn_normal(series.keeping(series.hours <= YEAR_H)).model_dump()
    for limit in stored["limits"].values():
        limit["drop_pct"] = limit.pop("threshold_pct")
    normal = Normal.model_validate(stored)
    assert normal.limits["f1_hz"].threshold_pct == stored["limits"]["f1_hz"]["drop_pct"]
    assert normal.limits["f1_hz"].margin_pct > 0
    assert drifts(chart(changed(series, YEAR_H + 500, -1), normal), since_h=YEAR_H)[0].is_drop


def test_one_word_stands_for_no_value_and_anything_else_is_named(tmp_path):
    book = book_of(tmp_path, "time_h,f1,f2,f3", "1,1.1,2,3", "2,n.d.,2.x,3", "3,n.d.,2,3")
    assert book.columns["f1"] == pytest.approx([1.1, np.nan, np.nan], nan_ok=True)
    assert book.unread == {"f2": "line 3, column f2: '2.x' is not a number"}


def cut(series, until_h):
    kept = series.hours < until_h
    parts = series.frequencies_hz, series.temperatures_degc
    return Series(series.hours[kept], *({k: v[kept] for k, v in own.items()} for own in parts))


def final_drift(series):
    series, normal, trained_h, _ = learnt_in_hindsight(series, WEEK_H)
    return [drift for drift in drifts(chart(series, normal), since_h=trained_h) if not drift.end_h]


@pytest.mark.slow
@pytest.mark.parametrize(("drop_pct", "days"), [(5, 6), (5, 10), (10, 14), (2, 40)])
def test_a_drop_that_began_before_the_judged_week_is_found_in_its_own_mode(consoli, drop_pct, days):
    series = changed(cut(consoli[0], 480 * 24), (480 - days) * 24, -drop_pct, ["f1_hz"])
    (drift,) = final_drift(series)
    assert set(drift.changes_pct) - {"all modes"} == {"f1_hz"}


@pytest.mark.slow
def test_the_other_modes_stand_for_a_thermometer_that_has_failed_and_a_constant_is_no_mode():
    series = changed(cut(hourly(209), YEAR_H + 3000), YEAR_H + 2900, -2, ["f1_hz"])
    failed = np.where(series.hours > YEAR_H + 2600, np.nan, series.temperatures_degc["T"])
    modes = series.frequencies_hz | {"rate_hz": np.full(len(series), 100.0)}
    series = replace(series, frequencies_hz=modes, temperatures_degc={"T": failed})
    assert final_drift(series)[0].is_drop
    assert "rate_hz" not in learnt_in_hindsight(series, WEEK_H).normal.limits
