"""What a file says of its names, units and start is kept, and nothing else is taken for those."""

import io
from datetime import UTC, datetime

import numpy as np
import obspy
import pytest
from nptdms import ChannelObject, TdmsWriter

from benchmarks import writers
from tests.support.shear_tower import ShearTower
from towerwatch import InputError, Record, formats
from towerwatch.tower import parse_tower

SHEAR = ShearTower((0.0, 10.0), (0.05,))
VALUES = np.random.default_rng(0).normal(0, 0.01, (2, 50)).round(5)
RECORD = Record(VALUES, 100, SHEAR.names)
TIMED = "".join(f"{n / 100} {a} {b}\n" for n, (a, b) in enumerate(VALUES.T))
BARE = "".join(f"{a} {b}\n" for a, b in VALUES.T)
START = datetime(2024, 5, 17, 3, 20, tzinfo=UTC)


def reading(text, tower=None, **options):
    content = text.encode() if isinstance(text, str) else text
    return formats.parse(content, tower, formats.Options(**options))


@pytest.mark.parametrize(
    "title", ["GAIN = 2", "#Max. E: 1.017~", "Recorded at Gubbio", "# Sensor: FBA 23", "Z : up"]
)
def test_a_title_with_a_word_for_each_column_names_none_of_them(title):
    record = reading(f"{title}\n{TIMED}", rate_hz=100).record
    assert (record.channels, record.data.tolist()) == (("column 1", "column 2"), VALUES.tolist())


@pytest.mark.parametrize("names", ["Orario A0 A1", "# Columns: time A0 A1", "X A0 A1"])
@pytest.mark.parametrize("tower", [None, SHEAR.tower()])
def test_a_time_column_is_no_signal_whatever_its_name(names, tower):
    record = reading(f"{names}\n{TIMED}", tower).record
    assert (record.channels, record.rate_hz) == (("A0", "A1"), 100)


def test_nor_is_a_second_clock():
    rows = "".join(f"{n},{n / 100},{10 * n},{a}\n" for n, a in enumerate(VALUES[0]))
    assert reading(f"Sample,time_s,Elapsed [ms],A0\n{rows}").record.channels == ("A0",)


@pytest.mark.parametrize(
    "title",
    [
        "Data unit: g",
        "#AmplitudeUnit:  g. DCoffset(corr)",
        "UNITS = g",
        "Unità di misura: g",
        "Time unit: s\nAcceleration units: [g]\nTemperature unit: degC",
        "All values are in g.",
        "Acceleration (g)",
    ],
)
def test_a_unit_in_a_title_is_used_and_its_conflict_with_the_tower_file_named(title):
    found = reading(f"{title}\ntime A0 A1\n{TIMED}", SHEAR.tower())
    np.testing.assert_allclose(found.record.data, 9.80665 * VALUES)
    assert found.notes == ("the file gives A0, A1 in g, which is used; the tower file says m/s2",)


def test_a_titles_unit_is_not_that_of_another_kind_of_channel_and_volts_are_no_acceleration():
    gauge = SHEAR.toml().rpartition("unit")[0] + 'kind = "strain"\nunit = "microstrain"\n'
    record = reading(f"Unit: g\ntime A0 A1\n{TIMED}", parse_tower(gauge)).record
    np.testing.assert_allclose(record.data, VALUES * [[9.80665], [1e-6]])
    with pytest.raises(InputError, match="A0 is in 'mV'"):
        reading(f"Data unit: mV\ntime A0 A1\n{TIMED}", SHEAR.tower())


@pytest.mark.parametrize("title", ["Sample rate: 100 Hz", "# fs = 0.1 kHz", "dt (ms): 10"])
def test_a_rate_in_a_title_stands_in_for_a_time_column(title):
    assert reading(f"{title}\nA0 A1\n{BARE}").record.rate_hz == 100
    assert "its title says 100 Hz" in reading(f"{title}\nA0 A1\n{BARE}", rate_hz=50).notes[0]


@pytest.mark.parametrize(
    "title",
    [
        "Start time: 5/17/2024 03:20:00.000",
        "Date: 17.05.2024\nTime: 03:20:00",
        "# Recording started at = Fri May 17 03:20:00 2024",
        "START: 20240517_032000",
        "Inizio: 17 maggio 2024 03:20",
        "Start (UTC+02:00): May 17, 2024 5:20:00 AM",
    ],
)
def test_a_start_in_a_title_is_kept(title):
    assert reading(f"{title}\ntime A0 A1\n{TIMED}", timezone="UTC").record.start_time == START


def test_a_start_that_is_lost_is_explained():
    local = reading(f"Start time: 17/05/2024 03:20:00\ntime A0 A1\n{TIMED}")
    assert "it starts at 2024-05-17 03:20:00" in local.date_doubt
    assert (local.record.start_time, local.may_stay_undated) == (None, True)
    assert "no full date" in reading(f"Start time: 03:20:00\ntime A0 A1\n{TIMED}").notes[0]
    for write_as, old in ((writers.esm, b"20120520_"), (writers.csmip, b"05/20/12")):
        content = next(iter(write_as(RECORD).values())).replace(old, b"1/99/")
        assert "cannot be read, so it is undated" in reading(content).notes[0]


def test_channels_with_labviews_null_date_take_their_start_from_the_others():
    lvm = writers.lvm(RECORD)["record.lvm"].replace(b"Date\t2012/05/20", b"Date\t1904/01/01")
    with TdmsWriter(buffer := io.BytesIO()) as writer:
        dates = np.array(["1904-01-01", writers.START.replace(tzinfo=None)], "M8[us]")
        own = ({"wf_increment": 0.01, "wf_start_time": date} for date in dates)
        writer.write_segment([*map(ChannelObject, "GG", SHEAR.names, VALUES, own)])
    for content in (lvm, buffer.getvalue()):
        found = reading(content, timezone="UTC")
        assert (found.record.start_time, found.record.samples) == (writers.START, 50)
        assert "A0, where LabVIEW left its null date" in found.notes[0]


@pytest.mark.parametrize("first", ["~0.00 0.1 0.2", "t=0 0.1 0.2", "0 x x"])
def test_a_spoilt_first_row_is_not_dropped_for_a_title(first):
    with pytest.raises(InputError, match="line 2"):
        reading(f"time A0 A1\n{first}\n" + TIMED.partition("\n")[2])


@pytest.mark.parametrize("mark", ["-9999", "-999.9", "99999", "-32768", "9.9e37"])
def test_a_mark_for_no_data_is_named_and_left_out(mark):
    found = reading("time A0 A1\n" + TIMED.replace(f" {VALUES[1, 7]}\n", f" {mark}\n"))
    assert np.flatnonzero(np.isnan(found.record["A1"])).tolist() == [7]
    assert "mark for no data" in found.notes[0]


def test_the_same_number_among_counts_of_its_size_is_a_sample():
    assert reading("A0\n9000\n-9999\n7000\n", rate_hz=1).record.data.tolist() == [
        [9000, -9999, 7000]
    ]


def test_raw_values_are_not_taken_for_scaled_ones(tmp_path):
    def tdms(**properties):
        with TdmsWriter(buffer := io.BytesIO()) as writer:
            own = {"wf_increment": 0.01, "unit_string": "g", "NI_Scaling_Status": "unscaled"}
            raw = np.arange(50, dtype="i2")
            writer.write_segment(
                [ChannelObject("G", n, raw, own | properties) for n in SHEAR.names]
            )
        return buffer.getvalue()

    with pytest.raises(InputError, match="A0 has a Map scale"):
        reading(tdms(**{"NI_Scale[0]_Scale_Type": "Map"}), SHEAR.tower())
    with pytest.raises(InputError, match="A0 is in counts"):
        reading(tdms(), SHEAR.tower())
    trace = obspy.Trace(VALUES[0].astype("f4"), {"delta": 1 / 300, "sac": {"idep": 7}})
    trace.write(str(tmp_path / "velocity.sac"), "SAC")
    record = reading((tmp_path / "velocity.sac").read_bytes()).record
    assert (record.units, record.rate_hz) == (("nm/s",), 300)


def titled(title):
    rows = "".join(f"{n / 100},{(-1) ** n}\n" for n in range(20))
    return formats.parse(f"{title}\ntime_s,A0\n{rows}".encode())


@pytest.mark.parametrize(
    "title",
    [
        "Units: acceleration in g, time in s",
        "Time in s, acceleration in g",
        "Sample rate: 100 Hz, Units: g",
        "Station: TOR1  Units: g",
        "Time unit: s; Data unit: g",
        "Data in units of g",
        "All channels in g",
        "Acceleration time history in g",
    ],
)
def test_a_unit_is_found_among_other_words_of_a_title(title):
    assert titled(title).record["A0"][0] == pytest.approx(9.80665)


@pytest.mark.parametrize(
    "words", ["Time of first sample:", "Station: X, Start time:", "Recorded on", "Start time,"]
)
def test_so_is_a_start(words):
    start = titled(f"{words} 2024-05-17T03:20:00Z").record.start_time
    assert start.isoformat() == "2024-05-17T03:20:00+00:00"


def test_a_date_that_may_be_something_else_is_not_dropped_in_silence():
    found = titled("Exported: 2024-05-17T03:20:00Z")
    assert (found.record.start_time, "not known to give its start" in found.notes[0]) == (
        None,
        True,
    )


@pytest.mark.parametrize("mark", [-999.25, -8888, -99999.9, -9999.999, 1e30, 9.96921e36])
def test_other_marks_for_no_data(mark):
    rows = "".join(f"{n / 100},{mark if n == 7 else (-1) ** n}\n" for n in range(20))
    samples = formats.parse(f"time_s,A0\n{rows}".encode()).record["A0"]
    assert np.flatnonzero(np.isnan(samples)).tolist() == [7]
