"""One suite for every format, and what goes wrong with files."""

import gzip
import io
import pickle
import sys
import zipfile
from datetime import timedelta

import numpy as np
import obspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter

from benchmarks import writers
from tests.support.files import saved, zipped
from tests.support.shear_tower import ShearTower, edited
from towerwatch import InputError, Record, analyze, formats, read, write
from towerwatch.formats import Options, bundles, limits
from towerwatch.formats.collection import records_in
from towerwatch.tower import parse_tower

SHEAR = ShearTower()
RECORD = SHEAR.record(1, seconds=60)
SHORT = Record(RECORD.data[:2, 2000:2040], 100, SHEAR.names[:2])
TOWER = parse_tower(SHEAR.toml())
NUMBERED = TOWER.model_copy(
    update={
        "channels": tuple(
            channel.model_copy(update={"aliases": (f"CH{number}",)})
            for number, channel in enumerate(TOWER.channels, 1)
        )
    }
)
UTC_TIMES = Options(timezone="UTC")
every_format = pytest.mark.parametrize("write_as", writers.ALL)


@every_format
def test_it_gives_the_samples_rate_units_and_start_from_a_folder_or_a_zip(write_as, tmp_path):
    files = write_as(RECORD)
    for found in (
        formats.load(saved(tmp_path, files), NUMBERED, UTC_TIMES),
        formats.parse(zipped(files), NUMBERED, UTC_TIMES),
    ):
        record = found.record
        notes = tuple(note for note in found.notes if "the tower file says m/s2" not in note)
        np.testing.assert_allclose(record.data, RECORD.data, rtol=0, atol=2e-7)
        assert (record.rate_hz, record.channels, record.units) == (
            100,
            RECORD.channels,
            RECORD.units,
        )
        if write_as in (writers.peer, writers.peer_nga1):
            assert notes == ("its files are undated, and are taken to count time from one moment",)
        else:
            late = timedelta(seconds=0.25 if write_as is writers.itaca else 0)
            assert (record.start_time + late, notes) == (writers.START, ())


@every_format
def test_it_is_known_by_its_content_whatever_its_name(write_as):
    content = next(iter(write_as(RECORD).values()))
    for packed in (content, gzip.compress(content, 1)):
        record = formats.parse(packed, None, Options(unit="m/s2"), "holiday.jpg").record
        np.testing.assert_allclose(record.data[0], RECORD.data[0], rtol=0, atol=2e-7)


@pytest.mark.parametrize("write_as", writers.OURS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_text_format_survives_a_windows_editor(write_as, encoding):
    content = next(iter(write_as(SHORT).values()))
    resaved = content.decode().replace("\r", "").replace("\n", "\r\n").encode(encoding)
    assert (
        formats.parse(resaved).record.data.tolist() == formats.parse(content).record.data.tolist()
    )


@every_format
@pytest.mark.parametrize("lost_bytes", [4003, 10_011])
def test_one_that_is_cut_short_says_so_and_gives_no_wrong_sample(write_as, lost_bytes):
    content = next(iter(write_as(RECORD).values()))
    whole = formats.parse(content).record
    try:
        found = formats.parse(content[:-lost_bytes])
    except InputError as error:
        assert write_as in (writers.sac, writers.slist), error  # noqa: PT017
        return
    assert "cut short" in " ".join(found.notes)
    kept, known = found.record.data, ~np.isnan(found.record.data)
    np.testing.assert_array_equal(kept[known], whole.data[:, : kept.shape[1]][known])


JUNK = st.binary(max_size=6) | st.sampled_from(
    [
        b"\n",
        b"-",
        b"9" * 15,
        b"e999",
        b"nan",
        b"inf",
        b",",
        b"\t",
        b" ",
        b":",
        b'"',
        b"0",
        b"/",
        b"\xff",
    ]
)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), JUNK), min_size=1, max_size=4)


def mangled(content, edits):
    for share, length, junk in edits:
        place = int(share**2 * len(content))  # headers come first, and have more to go wrong
        content = content[:place] + junk + content[place + length :]
    return content


def dated_table(record):
    rows = (
        f"01/02/2024;10:00:{t:05.2f}+01:00;{a:.5f}"
        for t, a in zip(record.times_s, record.data[0], strict=True)
    )
    return {"r": "\n".join(["Title", "Date;Time;A0 (g)", *rows]).replace(".", ",").encode()}


def zip_of_tables(record):
    return {"r": zipped(writers.peer(record), zipfile.ZIP_STORED)}


@pytest.mark.slow
@pytest.mark.parametrize(
    "write_as", [*writers.OURS, dated_table, zip_of_tables, writers.tdms, writers.mseed]
)
@settings(max_examples=150)
@given(
    edits=EDITS, kept=st.sampled_from([1, 1, 1, 0.7, 0.3]), tower=st.sampled_from([None, NUMBERED])
)
def test_a_mangled_file_is_a_record_or_a_clear_error(write_as, edits, kept, tower):
    content = mangled(next(iter(write_as(SHORT).values())), edits)
    try:
        outcome = formats.parse(
            content[: int(kept * len(content))], tower, UTC_TIMES
        ).record.channels
    except InputError as error:
        outcome = str(error)
    assert outcome


def test_channels_that_start_apart_are_aligned_to_a_fraction_of_a_sample():
    fine, files = SHEAR.record(1, rate_hz=1000, noise=0), {}
    for row, first in enumerate((0, 3, 257, 1005)):
        own = Record(fine.data[row : row + 1, first::10], 100, [SHEAR.names[row]])
        files |= writers.by_obspy(own, "MSEED", writers.START + timedelta(milliseconds=first))
    found = formats.parse(zipped(files), TOWER)
    assert found.record.start_time == writers.START + timedelta(milliseconds=1005)
    truth = fine.data[:, 1005::10][:, : found.record.samples]
    np.testing.assert_allclose(found.record.data[:, :-50], truth[:, :-50], atol=2e-5)
    times_s, true_s = (
        [layer.travel_time_s for layer in analyze(record, TOWER).result.lines[0].layers]
        for record in (found.record, Record(truth, 100, SHEAR.names))
    )
    assert times_s == pytest.approx(true_s, abs=1e-5)


@pytest.mark.parametrize("stamp", ["{:.2f}", "03:20:{:05.2f}"])
def test_undated_tables_are_aligned_by_their_own_times(stamp):
    files = {}
    for name, samples, first in zip(RECORD.channels, RECORD.data, (0, 0, 5, 0), strict=True):
        rows = (f"{stamp.format(n / 100)},{samples[n]}\n" for n in range(first, 5000))
        files[f"{name}.csv"] = f"time,acc\n{''.join(rows)}".encode()
    files["README.txt"] = b"Recorded on\n17 05 2024\n"
    np.testing.assert_array_equal(
        formats.parse(zipped(files), TOWER).record.data, RECORD.data[:, 5:5000]
    )


def tdms_of(*segments):
    with TdmsWriter(buffer := io.BytesIO()) as writer:
        for channels in segments:
            writer.write_segment([ChannelObject("G", *channel) for channel in channels])
    return buffer.getvalue()


def test_tdms_takes_its_time_from_a_channel_and_leaves_settings_out():
    channels = ("Time (ms)", np.arange(50) * 10.0), ("A0 [g]", np.ones(50)), ("Gains", np.ones(3))
    found = formats.parse(tdms_of(channels))
    assert (found.record.rate_hz, found.record.channels, found.record["A0"][0]) == (
        100,
        ("A0",),
        9.80665,
    )
    assert "Gains has no time step" in found.notes[0]


def test_tdms_is_dated_by_its_first_segment_and_two_recordings_are_not_joined():
    def segment(start):
        return [
            (
                "A0",
                np.ones(100),
                {"wf_increment": 0.01, "wf_start_time": np.datetime64(start, "us")},
            )
        ]

    first = segment("2024-05-17T03:20:00")
    assert (
        formats.parse(tdms_of(first, segment("2024-05-17T03:20:01"))).record.start_time.second == 0
    )
    with pytest.raises(InputError, match="recordings from 2024-05-17 03:20:00 and from"):
        formats.parse(tdms_of(first, segment("2024-05-17T09:00:00")))


def test_lvm_keeps_a_pause_between_segments():
    content = writers.lvm(RECORD, segments=2)["record.lvm"].replace(b"02:03:53,25", b"02:03:57,25")
    assert formats.parse(content).record.gaps == [(30, 34)]


def test_whole_numbers_are_counts_even_as_floats():
    counts = Record((1e5 * RECORD.data).round(), 100, SHEAR.names)
    with pytest.raises(InputError, match="A0 is in counts"):
        formats.parse(zipped(writers.sac(counts)), TOWER)


def test_a_faster_channel_is_resampled_and_a_thermometer_follows():
    tower = parse_tower(
        SHEAR.toml() + '[[channels]]\nname = "T"\nkind = "temperature"\nunit = "degC"'
    )
    fine = SHEAR.record(1, rate_hz=200, noise=0)
    files = writers.mseed(Record(fine.data[:3, ::2], 100, SHEAR.names[:3]))
    files |= writers.mseed(Record(fine.data[3:], 200, ["A3"]))
    files |= writers.mseed(Record([np.arange(71)], 1, ["T"]))
    found = formats.parse(zipped(files), tower)
    np.testing.assert_allclose(found.record["A3"], fine["A3"][::2], atol=3e-3)
    np.testing.assert_allclose(found.record["T"], found.record.times_s, atol=1e-9)
    assert found.notes == ("A3 is resampled from 200 Hz to 100 Hz",)


def test_files_that_follow_each_other_are_joined_with_their_gap():
    files = {}
    for first, stop in ((0, 2000), (2000, 3000), (3500, 6000)):
        part = Record(RECORD.data[:, first:stop], 100, SHEAR.names)
        pieces = writers.by_obspy(part, "MSEED", writers.START + timedelta(seconds=first / 100))
        files |= {f"{first}/{name}": content for name, content in pieces.items()}
    found = formats.parse(zipped(files), TOWER)
    assert (found.record.samples, found.notes) == (6000, ("it has a gap from 30 to 35 s",))


def test_tables_of_one_column_are_named_by_their_files():
    tables = {
        f"{name}.txt": "\n".join(["acc", *map(str, samples)]).encode()
        for name, samples in zip(RECORD.channels, RECORD.data, strict=True)
    }
    record = formats.parse(
        zipped(tables | {"README": b"Hello"}), TOWER, Options(rate_hz=100)
    ).record
    np.testing.assert_array_equal(record.data, RECORD.data)


def test_an_archive_is_sorted_into_its_records(tmp_path):
    files = {"notes.pdf": b"%PDF\0\1\2", "spoilt.csv": b"t,A0,A1,A2,A3\n0,1,2,3,4\n1,x,2,3,4\n"}
    for day in (1, 2):
        dated = writers.by_obspy(RECORD, "MSEED", writers.START + timedelta(days=day))
        files |= {f"seismic/{day}.{name}": content for name, content in dated.items()}
    files |= {f"peer/{name}": content for name, content in writers.peer(RECORD).items()}
    files |= {"old.zip": zipped(writers.tdms(RECORD) | writers.esm(RECORD))}
    items = list(records_in(bundles.in_folder(saved(tmp_path, files)), TOWER, Options()))
    records = [item.outcome.record for item in items if not isinstance(item.outcome, InputError)]
    assert sorted(r.start_time.day if r.start_time else 0 for r in records) == [0, 20, 20, 21, 22]
    others = [(i.name, i.is_passed_over) for i in items if isinstance(i.outcome, InputError)]
    assert others == [("notes.pdf", True), ("spoilt.csv", False)]


@pytest.mark.parametrize("suffix", ["csv", "mseed"])
@pytest.mark.parametrize(
    ("start", "rate_hz"), [(writers.START, 100), (None, 256), (None, 51200 / 31)]
)
def test_our_own_files_read_back_exactly_whatever_the_tower_says_of_units(
    tmp_path, suffix, start, rate_hz
):
    def spoil(data):
        data[:, 100:150], data[1, 400] = np.nan, np.nan

    tower = parse_tower(SHEAR.toml().replace("m/s2", "g").replace("A3", "=Roof, north; été"))
    names = [channel.name for channel in tower.channels]
    record = Record(edited(RECORD, spoil).data, rate_hz, names, RECORD.units, start)
    write(record, tmp_path / f"r.{suffix}")
    back = formats.load(tmp_path / f"r.{suffix}", tower, Options()).record
    np.testing.assert_array_equal(back.data, record.data)
    assert (back.start_time, back.rate_hz) == (start, pytest.approx(rate_hz, rel=1e-7))


def test_obspy_reads_our_miniseed(tmp_path):
    write(
        Record(RECORD.data, 100, RECORD.channels, RECORD.units, writers.START), tmp_path / "r.mseed"
    )
    stream = obspy.read(tmp_path / "r.mseed")
    assert [trace.id for trace in stream] == [f"XX.{name}.SI.HN1" for name in RECORD.channels]
    assert stream[0].stats.starttime == obspy.UTCDateTime(writers.START)
    np.testing.assert_array_equal([trace.data for trace in stream], RECORD.data)


def test_a_pickle_is_never_opened(tmp_path):
    class Marker:
        def __reduce__(self):
            return (tmp_path / "opened").touch, ()

    with pytest.raises(InputError, match="nor in a binary format"):
        formats.parse(pickle.dumps([obspy.Stream(), Marker()]))
    assert not (tmp_path / "opened").exists()


def test_a_format_of_obspys_names_the_extra(monkeypatch):
    content = next(iter(writers.sac(SHORT).values()))
    monkeypatch.setitem(sys.modules, "obspy.core.util.base", None)
    with pytest.raises(InputError, match=r"with the extra \[obspy\]"):
        formats.parse(content)


def test_limits_are_met_before_the_memory_is_taken(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 10**6)
    with pytest.raises(InputError, match="holds 1,001 MB, and the limit is 1,000 MB"):
        read(tmp_path / "huge.csv")
    with pytest.raises(InputError, match="channels, and the limit is 1,024"):
        formats.parse(b"\n".join([b",".join([b"0.5"] * 2000)] * 3), None, Options(rate_hz=1))
    years_apart = [
        writers.by_obspy(SHORT, "MSEED", writers.START + timedelta(days=n)) for n in (0, 999)
    ]
    with pytest.raises(InputError, match="gaps included, and the limit"):
        formats.parse(b"".join(files["A0.mseed"] for files in years_apart))
    monkeypatch.setattr(limits, "MAX_BYTES", 10**6)
    with pytest.raises(InputError, match="unpacked, the zip holds 2 MB"):
        formats.parse(zipped({"a.csv": bytes(10**6), "b.csv": bytes(10**6)}))
    with pytest.raises(InputError, match="unpacked, the file holds"):
        formats.parse(gzip.compress(bytes(2 * 10**6)))
    monkeypatch.setattr(limits, "MAX_FILES", 1)
    with pytest.raises(InputError, match="holds 2 files"):
        formats.parse(zipped({"a.csv": b"", "b.csv": b""}))


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"unit": "furlong"}, "not a unit"),
        ({"timezone": "Mars/Olympus"}, "not a time zone"),
        ({"rate_hz": float("nan")}, "must be positive"),
        ({"encoding": "zip"}, "not a text encoding"),
    ],
)
def test_a_bad_option_is_named(options, told):
    with pytest.raises(InputError, match=told):
        formats.parse(b"t,A0\n0,1\n0.1,2\n", None, Options(**options))
