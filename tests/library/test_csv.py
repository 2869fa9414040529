from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from tests.support.shear_tower import ShearTower
from towerwatch import InputError, Record, formats, read, write
from towerwatch.tower import parse_tower

TOWER = ShearTower((0.0, 10.0), (0.05,)).tower()
CLEAN = "time_s,A0,A1\n0.00,1.5,-2.5\n0.01,0.25,3e-2\n0.02,1,2\n"
VALUES = [[1.5, 0.25, 1], [-2.5, 0.03, 2]]


def reading(content, tower=None, **options):
    content = content.encode() if isinstance(content, str) else content
    return formats.parse(content, tower, formats.Options(**options))


def parse(content, tower=None, **options):
    return reading(content, tower, **options).record


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace(",", "\t").encode(),
        CLEAN.replace(",", "   ").encode(),
        CLEAN.replace(",", ";").replace(".", ",").encode(),
        CLEAN.replace("\n", ",\n").encode(),
        CLEAN.replace("\n", "\n\n").encode(),
        CLEAN.replace("\n", ",seen at 03:20\n").encode(),
        f"Città, 2024\n# a note\n{CLEAN}".encode("cp1252"),
        CLEAN.replace("time_s,A0,A1", '"Time (s)","a0 [m/s^2]","a1 (m/s²)"').encode(),
        CLEAN.replace("A1\n", "A1\ns,m/s2,m/s2\n").encode(),
    ],
)
def test_reads_text_as_people_save_it(content):
    record = parse(content, TOWER)
    assert (record.data.tolist(), record.rate_hz, record.channels) == (VALUES, 100, ("A0", "A1"))


def test_the_unit_in_the_file_wins_over_the_towers():
    record = parse(CLEAN.replace("A0", "A0 [g]").encode(), TOWER)
    assert record["A0"][0] == pytest.approx(1.5 * 9.80665)
    assert record.units == ("m/s2", "m/s2")


def test_missing_rows_become_a_gap_and_empty_cells_nan():
    record = parse(f"{CLEAN}0.03,,1\n0.06,7,8\n".encode(), TOWER)
    assert record.gaps == [(0.04, 0.06)]
    assert np.isnan(record["A0"][3])
    assert record["A1"][6] == 8


@pytest.mark.parametrize("rate_hz", [100, 256, 333.3])
def test_finds_the_rate_behind_rounded_times(rate_hz):
    rows = "".join(f"{n / rate_hz:.3f},0,0\n" for n in range(5000))
    assert parse(f"t,A0,A1\n{rows}".encode()).rate_hz == rate_hz


def test_dates_give_the_start_time():
    rows = "".join(f"2024-05-17T05:20:00.{n}00+02:00,1,2\n" for n in range(5))
    record = parse(f"timestamp,A0,A1\n{rows}".encode())
    assert (record.start_time, record.rate_hz) == (datetime(2024, 5, 17, 3, 20, tzinfo=UTC), 10)


def test_the_rate_can_be_given():
    assert parse(b"A0,A1\n1,2\n3,4\n", TOWER, rate_hz=50).rate_hz == 50


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN.replace("A1", "B1"), "no column for channel A1 .* the file has A0, B1"),
        (CLEAN.replace("0.25", "abc"), "line 3, column A0: 'abc' is not a number"),
        (CLEAN.replace("0.00", "0.00?"), "line 2, column time_s"),
        (CLEAN + "0.03,1\n0.04,1,1\n", "line 5 has 2 values, where 3 are expected"),
        (CLEAN.replace("0.02", "0.01"), "time does not advance at data row 3"),
        ("t,A0,t,A1\n0,1,0,2\n0.01,1,0.02,2\n", "its time columns differ"),
        (CLEAN + "9999,1,1", "time jumps"),
        (CLEAN + "0.023,1,1\n0.04,1,1", "uneven"),
        (CLEAN.replace("A0", "A0 [V]"), "A0 is in 'V', which is not a unit of acceleration"),
        ("A0,A1\n1,2\n3,4\n", "no time column.*--rate"),
        ("0,1,2\n1,1,2\n", "may count samples, seconds or milliseconds.*--rate"),
        ("0,1,2,3\n0.1,1,2,3\n", "no column for channel A0, A1.*--columns"),
        ("time,A0,A1\n17/05/2024 05:20,1,2\n17/05/2024 05:20,2,3\n", "has no seconds"),
        ("time,A0,A1\n2024-02-30T05:20:00,1,2\n2024-02-30T05:20:01,1,2\n", "is not a date"),
        (
            CLEAN.replace("A1\n", "A1,A1\n").replace("2\n", "2,7\n").replace("5\n", "5,7\n"),
            "two channels",
        ),
        ("time_s,A0,A1\n", "no rows of numbers"),
        ("", "no rows of numbers"),
        ("\0\0\0\0abc", "not a text file"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, text, cause):
    path = tmp_path / "bad.csv"
    path.write_text(text)
    with pytest.raises(InputError, match=f"bad.csv: .*{cause}"):
        read(path, TOWER)


def test_a_unit_is_never_guessed():
    channels = [channel.model_copy(update={"unit": None}) for channel in TOWER.channels]
    with pytest.raises(InputError, match="the unit of A0 is not known"):
        parse(CLEAN.encode(), TOWER.model_copy(update={"channels": channels}))


def timed(stamps, header="time"):
    return f"{header},A0,A1\n" + "".join(f"{stamp},1,2\n" for stamp in stamps)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (timed(f"2024-05-17 03:20:00.{n}Z" for n in range(5)), {}),
        (timed(f"2024/05/17 05:20:00.{n}" for n in range(5)), {"timezone": "Europe/Rome"}),
        (timed(f"17.05.2024 04:20:00.{n}" for n in range(5)), {"timezone": "+01:00"}),
        (timed(f"5/17/24 3:20:00.{n} AM" for n in range(5)), {"timezone": "utc"}),
        (timed((f"17/05/2024,03:20:00.{n} UTC" for n in range(5)), "Date,Time"), {}),
        (timed((f"2024-05-17T03:20:00.{n}Z" for n in range(5)), "Orario"), {}),
        (timed(f"2024-05-17 03:20:00.{n}Z" for n in range(5)).replace(",", " "), {}),
        (timed((f"17-May-2024 03:20:00.{n}" for n in range(5)), "Time (UTC)"), {}),
        (timed((f"03:20:00.{n}Z,2024-05-17" for n in range(5)), "Time,Date"), {}),
        (timed((f"7.{n},2024-05-17T03:20:00.{n}Z" for n in range(5)), "Time (s),Timestamp"), {}),
        (timed(f"1715916000.{n}" for n in range(5)), {}),
        (timed((f"1715916000{n}00" for n in range(5)), "time_ms"), {}),
        (timed(["2024-05-17T03:20:00Z"] * 5), {"rate_hz": 10}),
    ],
)
def test_times_as_loggers_write_them(text, options):
    record = parse(text, TOWER, **options)
    assert (record.start_time, record.rate_hz) == (datetime(2024, 5, 17, 3, 20, tzinfo=UTC), 10)
    assert record.data.tolist() == [[1] * 5, [2] * 5]


@pytest.mark.parametrize(
    ("stamps", "doubt"),
    [
        (["2024-05-17 23:59:59.9", "2024-05-18 00:00:00.0"], "--timezone"),
        (["01/02/2024 23:59:59.9Z", "02/02/2024 00:00:00.0Z"], "--date-order"),
        (["23:59:59.9", "00:00:00.0"], ""),
    ],
)
def test_an_open_date_leaves_the_record_undated_and_names_its_option(stamps, doubt):
    found = reading(timed(stamps), TOWER)
    assert (found.record.start_time, found.record.rate_hz) == (None, 10)
    assert doubt in (found.date_doubt or "")


def test_the_date_order_settles_it():
    text = timed(["01/02/2024 10:00:00.0Z", "01/02/2024 10:00:00.1Z"])
    assert [parse(text, date_order=order).start_time.month for order in ("dmy", "mdy")] == [2, 1]


def test_a_table_without_a_header_is_taken_in_the_towers_order_and_says_so():
    rows = CLEAN.partition("\n")[2]
    found = reading(rows, TOWER)
    assert found.record.data.tolist() == VALUES
    assert "its columns are taken as A0, A1 (--columns)" in found.notes[0]
    named = reading(rows, TOWER, columns=("t", "A1", "A0"))
    assert (named.record.data.tolist(), named.notes) == (VALUES[::-1], ())


ROWS = CLEAN.partition("\n")[2]


@pytest.mark.parametrize(
    "text",
    [
        f"time,A0,A1\n# s,g,g\n{ROWS}",
        f"s,g,g\ntime,A0,A1\n{ROWS}",
        f"Unit,g,g\nSerial,x1,x2\nTime,A0,A1\n{ROWS}",
        f"Time,A0,A1\nUnit,g,g\nSensitivity,1000,1000\nRange,2,2\n{ROWS}",
        f"Channel,A0,A1\nTime [s],g,g\n{ROWS}",
        f"# Units: g\n{CLEAN}",
        f"Time/s,A0/g,A1/g\n{ROWS}Max,1.5,2\nEnd of data\n",
        f",A0 [g],A1 [g]\n{ROWS}",
        "# time, A0 [g], A1 [g]\n" + ROWS.replace(",", " "),
        '"time" "A0 [g]" "A1 [g]"\n"1" 0 1.5 -2.5\n"2" 0.01 0.25 0.03\n"3" 0.02 1 2\n',
        "time,A0 [g],time,A1 [g]\n0,1.5,0,-2.5\n0.01,0.25,0.01,0.03\n0.02,1,0.02,2\n",
    ],
)
def test_a_stated_unit_is_found_wherever_it_stands(text):
    record = parse(text, TOWER)
    assert record.rate_hz == 100
    np.testing.assert_allclose(record.data, 9.80665 * np.array(VALUES))


def test_new_names_keep_the_files_units():
    record = parse(f"time,a [g],b [g]\n{ROWS}", TOWER, columns=("time", "A0", "A1"))
    np.testing.assert_allclose(record.data, 9.80665 * np.array(VALUES))


@pytest.mark.parametrize("step", [0.5, 1, 0.0005 / 86_400])
def test_a_time_column_of_unlikely_steps_needs_the_rate(step):
    text = timed(0.1 + step * n for n in range(9))
    with pytest.raises(InputError, match=r"has no unit.*--rate"):
        parse(text)
    assert parse(text, rate_hz=2000).rate_hz == pytest.approx(2000, rel=1e-6)


def test_a_counter_shows_gaps_and_empty_rows_are_told_without_one():
    assert parse(timed([1, 2, 3, 6, 7], "Sample"), rate_hz=1).gaps == [(3, 5)]
    assert "may be a gap" in reading("A0,A1\n1,2\n,\n3,4\n", rate_hz=1).notes[0]


def test_the_numbers_of_a_header_are_not_taken_for_samples():
    assert parse("0,1\n0.5,0.1\n0.2,0.3\n", rate_hz=1).data.tolist() == [[0.5, 0.2], [0.1, 0.3]]
    with pytest.raises(InputError, match="line 2 seems to count the rows"):
        parse("Station X\n100\n0.01\n" + "0.5\n" * 100, rate_hz=100)


def test_one_column_with_decimal_commas_is_not_two():
    assert parse("A0\n1,5\n-0,25\n", rate_hz=10).data.tolist() == [[1.5, -0.25]]


def test_a_thermometer_called_t_is_not_the_time():
    assert parse("A0,T [degC]\n1,20.1\n2,20.2\n", rate_hz=5).channels == ("A0", "T")
    assert parse("T,time_s,A0\n20,0.0,1\n21,0.5,2\n").channels == ("T", "A0")


@pytest.mark.parametrize(
    ("name", "page"),
    [("Věž", "cp1250"), ("Башня", "cp1251"), ("Πύργος", "cp1253"), ("塔", "cp932")],
)
def test_the_code_page_is_the_one_in_which_the_towers_names_appear(name, page):
    tower = parse_tower(ShearTower((0.0, 10.0), (0.05,)).toml().replace("A1", name))
    content = CLEAN.replace("A1", name).encode(page)
    assert parse(content, tower).data.tolist() == VALUES
    assert parse(content, encoding=page).channels == ("A0", name)


@pytest.mark.parametrize("last", ["2.00,0.001", "2.00,0.001,1.25e-", "2.00,0.001,1.25e-0"])
def test_a_file_that_stops_in_a_row_keeps_the_others_and_says_so(last):
    found = reading("t,A0,A1\n" + "".join(f"{n / 100},0.001,0.002\n" for n in range(200)) + last)
    assert found.record.samples == 200
    assert found.notes == ("the file is cut short in line 202, which is left out",)


def test_a_gap_is_reported_as_a_warning(tmp_path):
    (tmp_path / "gap.csv").write_text(f"{CLEAN}0.03,,1\n0.06,7,8\n")
    with pytest.warns(UserWarning, match="gap.csv") as told:
        read(tmp_path / "gap.csv")
    notes = [str(warning.message).partition(": ")[2] for warning in told]
    assert notes == ["it has a gap from 0.04 to 0.06 s", "A0 lacks 1 samples"]


def test_jittering_stamps_must_fit_a_rate_that_is_given():
    times = np.arange(500) / 100 + np.random.default_rng(0).uniform(0, 0.009, 500)
    assert parse(timed(times)).rate_hz == 100
    assert "taken as evenly spaced" in reading(timed(times), rate_hz=100).notes[0]
    with pytest.raises(InputError, match=r"not the 4\.15833 s of 120 Hz"):
        parse(timed(times), rate_hz=120)


def test_a_name_is_not_written_as_a_formula(tmp_path):
    write(Record([[1, 2]], 1, ["=1+1"]), tmp_path / "r.csv")
    assert (tmp_path / "r.csv").read_text().startswith("time_s,'=1+1\n")
    assert read(tmp_path / "r.csv").channels == ("=1+1",)


@pytest.mark.filterwarnings("ignore:.*(lacks|has a gap)")
@given(
    arrays(
        float, st.tuples(st.just(2), st.integers(2, 30)), elements=st.floats(allow_infinity=False)
    ),
    st.sampled_from([1.0, 100.0, 256.0, 2048.0]),
)
def test_what_is_written_reads_back_exactly(tmp_path_factory, data, rate_hz):
    start = datetime(2024, 5, 17, 3, 20, 0, 123456, UTC)
    record = Record(data, rate_hz, ["A,0", "S 1"], ["m/s2", "strain"], start)
    path = tmp_path_factory.mktemp("csv") / "record.csv"
    write(record, path)
    back = read(path)
    np.testing.assert_array_equal(back.data, data)
    assert (back.rate_hz, back.channels, back.units, back.start_time) == (
        rate_hz,
        record.channels,
        record.units,
        start,
    )
