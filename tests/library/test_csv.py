from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from tests.support.shear_tower import ShearTower
from towerwatch import InputError, Record, read, write
from towerwatch.formats import parse

TOWER = ShearTower((0.0, 10.0), (0.05,)).tower()
CLEAN = "time_s,A0,A1\n0.00,1.5,-2.5\n0.01,0.25,3e-2\n0.02,1,2\n"
VALUES = [[1.5, 0.25, 1], [-2.5, 0.03, 2]]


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
        (CLEAN + "0.03,1", "line 5 has 2 values but the header names 3"),
        (CLEAN.replace("0.02", "0.01"), "time does not advance at data row 3"),
        (CLEAN + "9999,1,1", "time jumps"),
        (CLEAN + "0.023,1,1\n0.04,1,1", "uneven"),
        (CLEAN.replace("A0", "A0 [V]"), "A0 is in 'V', which is not a unit of acceleration"),
        ("A0,A1\n1,2\n3,4\n", "no time column.*--rate"),
        ("0,1,2\n1,1,2\n", "no header row"),
        ("time,A0,A1\n2024-05-17T05:20:00,1,2\n", "no time zone"),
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


def test_a_name_is_not_written_as_a_formula(tmp_path):
    write(Record([[1, 2]], 1, ["=1+1"]), tmp_path / "r.csv")
    assert (tmp_path / "r.csv").read_text().startswith("time_s,'=1+1\n")
    assert read(tmp_path / "r.csv").channels == ("=1+1",)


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


@given(st.integers(0, len(CLEAN)), st.integers(0, 9), st.binary(max_size=4))
def test_a_mangled_file_is_a_record_or_a_clear_error(start, length, junk):
    content = CLEAN.encode()
    try:
        outcome = parse(content[:start] + junk + content[start + length :], TOWER).channels
    except InputError as error:
        outcome = str(error)
    assert outcome
