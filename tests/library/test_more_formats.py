"""The formats of archives and loggers, written by their descriptions and read back."""

import io
import zipfile
from datetime import timedelta

import numpy as np
import pytest

from benchmarks import more_writers, writers
from tests.support.files import saved, zipped
from tests.support.shear_tower import ShearTower
from towerwatch import InputError, Record, formats
from towerwatch.formats import Options, bundles, limits
from towerwatch.formats.collection import records_in
from towerwatch.tower import parse_tower

SHEAR = ShearTower((0.0, 12.0, 24.0), (0.04, 0.05))
RECORD = Record(SHEAR.record(1).data[:, 1500:3000], 100, ["CH1", "CH2", "CH3"], ["m/s2"] * 3)
TOWER = parse_tower(SHEAR.toml().replace("A2", "CH3").replace("A1", "CH2").replace("A0", "CH1"))
UTC_TIMES = Options(timezone="UTC")


def only(files):
    (content,) = files.values()
    return content


def found_in(folder, tower=TOWER):
    return list(records_in(bundles.in_folder(folder), tower, UTC_TIMES))


@pytest.mark.parametrize(("write_as", "error"), more_writers.ALL.items())
def test_it_gives_the_samples_rate_units_and_start_alone_and_in_an_archive(
    write_as, error, tmp_path
):
    files = write_as(RECORD)
    items = [item.outcome for item in found_in(saved(tmp_path, files)) if not item.is_passed_over]
    for found in (formats.parse(only(files), TOWER, UTC_TIMES), *items):
        record = found.record
        level = RECORD.data.mean(axis=1, keepdims=True) * (write_as is more_writers.cosmos_counts)
        np.testing.assert_allclose(record.data, RECORD.data - level, rtol=0, atol=error)
        assert (record.rate_hz, record.start_time) == (100, writers.START)
        assert not [n for n in found.notes if "tower file says" not in n and "passed over" not in n]
    assert len(items) == 1


@pytest.mark.parametrize(
    "write_as", [w for w in more_writers.OURS if w is not more_writers.phyphox]
)
def test_one_that_is_cut_short_says_so_and_gives_no_wrong_sample(write_as):
    content = only(write_as(RECORD))
    whole, found = formats.parse(content).record, formats.parse(content[:-4003])
    assert "cut short" in " ".join(found.notes)
    if write_as is not more_writers.cosmos_counts:
        kept, known = found.record.data, ~np.isnan(found.record.data)
        np.testing.assert_array_equal(kept[known], whole.data[: len(kept), : kept.shape[1]][known])


def test_film_is_in_tenths_of_g_at_its_own_times():
    record = formats.parse(only(more_writers.csmip_film(RECORD))).record
    np.testing.assert_allclose(record.data[:, ::2], RECORD.data[:, :-1], atol=6e-4)


def test_corrected_data_are_read_in_place_of_the_uncorrected_beside_them(tmp_path):
    files = writers.csmip(RECORD) | more_writers.csmip_uncorrected(RECORD)
    assert formats.load(saved(tmp_path, files), TOWER, Options()).formats == ("CSMIP V2",)
    assert [(i.name, i.is_passed_over) for i in found_in(tmp_path)] == [
        ("CE01336.V2", False),
        ("CE01336.V1", True),
    ]


def test_a_table_is_read_in_place_of_its_copies_in_a_workbook_and_a_zip(tmp_path):
    files = writers.csv(RECORD) | more_writers.workbook(RECORD)
    found = formats.load(saved(tmp_path, files | {"all.zip": zipped(files)}), TOWER, Options())
    assert (found.formats, found.record.samples) == (("delimited text",), RECORD.samples)


def test_catman_keeps_a_rate_that_its_rounded_time_column_cannot_show():
    fast = Record(RECORD.data, 300, RECORD.channels)
    assert formats.parse(only(more_writers.catman(fast))).record.rate_hz == 300


def test_phyphox_counts_no_pause_so_its_log_puts_the_gap_back():
    with zipfile.ZipFile(io.BytesIO(only(more_writers.phyphox(RECORD)))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    again = (writers.START + timedelta(seconds=8)).timestamp()
    files["meta/time.csv"] += f'"START",4.995E0,{again - 0.005:.3f},""\n'.encode()
    assert formats.parse(zipped(files)).record.gaps == [(5, 8)]


@pytest.mark.parametrize(
    ("variables", "names"),
    [
        ({"t": RECORD.times_s, "acc": RECORD.data}, ("acc 1", "acc 2", "acc 3")),
        ({"x": np.vstack([RECORD.times_s, RECORD.data]).T}, ("x 1", "x 2", "x 3")),
        (
            {"dt": 0.01, "gains": np.ones(12), **dict(zip("abc", RECORD.data, strict=True))},
            tuple("abc"),
        ),
    ],
)
def test_matlab_variables_as_people_name_them(variables, names):
    record = formats.parse(only(more_writers.matlab(RECORD, **variables))).record
    assert (record.channels, record.rate_hz, record.data.tolist()) == (
        names,
        100,
        RECORD.data.tolist(),
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"MATLAB 7.3 MAT-file\0\1", "with the option -v7"),
        (only(more_writers.matlab(RECORD, acc=RECORD.data)), "no variable such as fs.*--rate"),
        (zipped({"[Content_Types].xml": b"<Types/>"}), "no workbook that can be read"),
    ],
    ids=["version", "rate", "document"],
)
def test_what_cannot_be_read_says_what_to_do(content, cause):
    with pytest.raises(InputError, match=cause):
        formats.parse(content)


def test_a_sheet_that_would_fill_the_memory_ends_only_its_own_process():
    import openpyxl

    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    book.save(buffer := io.BytesIO())
    with pytest.raises(InputError, match="no workbook that can be read"):
        formats.parse(buffer.getvalue())


def test_zips_within_zips_share_one_limit_and_a_greatest_depth(monkeypatch):
    content = only(writers.csv(RECORD))
    for depth in range(1, 7):
        content = zipped({"inner": content})
        if depth == 3:
            assert formats.parse(content).record.samples == RECORD.samples
    with pytest.raises(InputError, match="inside 4 zips"):
        formats.parse(content)
    monkeypatch.setattr(limits, "MAX_BYTES", 10**6)
    with pytest.raises(InputError, match="unpacked, the zip holds"):
        formats.parse(
            zipped({f"{n}.zip": zipped({"a.zip": zipped({"b": bytes(600_000)})}) for n in (1, 2)})
        )


def test_an_sds_archive_has_a_folder_for_each_channel_and_a_file_for_each_day(tmp_path):
    files = {}
    for day in (0, 1):
        dated = writers.by_obspy(RECORD, "MSEED", writers.START + timedelta(days=day))
        files |= {f"2012/IV/{name[:3]}/HNE.D/{141 + day}": own for name, own in dated.items()}
    records = [item.outcome.record for item in found_in(saved(tmp_path, files))]
    assert [(own.start_time.day, len(own.channels)) for own in records] == [(20, 3), (21, 3)]


def test_matlabs_variables_may_each_have_a_unit_a_struct_and_a_date_vector():
    wave, times_ms = np.sin(np.arange(50.0)), 10 * np.arange(50.0)
    variables = {"A0": wave, "A0_unit": "m/s2", "A1": wave, "A1_unit": "g", "time_ms": times_ms}
    variables["start_time"] = np.array([2024, 5, 17, 3, 20, 0.5])
    (content,) = more_writers.matlab(Record([wave], 100, ["A"]), **variables).values()
    record = formats.parse(content, None, formats.Options(timezone="UTC")).record
    assert (record.rate_hz, record["A1"][1] / record["A0"][1]) == pytest.approx((100, 9.80665))
    assert record.start_time.isoformat() == "2024-05-17T03:20:00.500000+00:00"

    variables = {name: {"data": wave} for name in ShearTower().names}
    variables |= {"time": times_ms, "time_unit": "ms", "acc_unit": "g"}
    (content,) = more_writers.matlab(Record([wave], 100, ["A"]), **variables).values()
    record = formats.parse(content, ShearTower().tower()).record
    assert (record.rate_hz, record["A3"][1]) == pytest.approx((100, 9.80665 * wave[1]))
