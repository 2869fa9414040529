"""Files as their makers wrote them, and the 1979 record as people would save it."""

import re
from datetime import datetime, timedelta

import numpy as np
import obspy
import pytest

from acquisition.devices.replay import Replay
from acquisition.extraction import recorded
from benchmarks import writers
from tests.support.files import zipped
from towerwatch import InputError, Tower, analyze, formats, load_tower, read, response_spectrum
from towerwatch.formats import Options

NOT_RECORDS = (".rs", ".xml", ".json")
HEADER_PEAKS = {
    "csmip": (r"Peak acceleration = *(\S+)", 0.01),
    "esm": (r"PGA_CM/S\^2: (\S+)", 0.01),
    "itaca": (r"PGA \(m/s/s\) *: (\S+)", 1),
    "knet": (r"Max. Acc. \(gal\) *(\S+)", 0.01),
}


@pytest.mark.slow
def test_every_record_opens_with_its_headers_peak(real_records):
    paths = [p for p in (real_records / "formats").rglob("*.*") if p.suffix not in NOT_RECORDS]
    assert len(paths) >= 42
    for path in paths:
        found = formats.load(path, None, Options())
        peaks = np.nanmax(np.abs(found.record.data), axis=1)
        if path.parent.name in HEADER_PEAKS:
            pattern, factor = HEADER_PEAKS[path.parent.name]
            stated = np.abs(np.array(re.findall(pattern, path.read_text()), float)) * factor
            assert peaks == pytest.approx(stated, rel=1e-4)
        if path.parent.name in (*HEADER_PEAKS, "smc", "sac"):
            assert peaks == pytest.approx(list(found.stated_peaks.values()), rel=3e-3)
        assert "cut short" not in " ".join(found.notes)


def test_el_centro_peaks_at_0_281_g(real_records):
    record = read(real_records / "formats/peer/RSN6_IMPVALL.I_I-ELC180.AT2")
    assert np.abs(record.data).max() / 9.80665 == pytest.approx(0.281, abs=0.0005)


@pytest.mark.parametrize("station", ["16837", "16858"])
def test_spectra_match_the_providers(real_records, station):
    record = read(real_records / f"formats/itaca/{station}_H1.cor.acc")
    table = np.loadtxt(real_records / f"formats/itaca/{station}_H1.rs", skiprows=1)
    # Their column for 2 % is two rows out of step with its periods, so it is left out.
    periods_s, _, *theirs = table[table[:, 0] >= 0.1].T
    for damping, expected in zip((0.05, 0.07, 0.1, 0.2, 0.3), theirs, strict=True):
        ours = response_spectrum(record.data[0], record.rate_hz, periods_s, damping)
        assert ours == pytest.approx(expected, rel=0.02)


def test_counts_are_converted_as_obspy_does_and_the_trigger_finds_the_earthquake_once(real_records):
    folder = real_records / "formats/mseed/ci38445975"
    directions = {"HNE": "x", "HNN": "y", "HNZ": "z"}
    channels = [{"name": name, "direction": d, "height_m": 0} for name, d in directions.items()]
    tower = Tower(id="mikb", name="Millikan", channels=channels)
    record = formats.load(folder, tower, Options()).record
    stream = obspy.read(folder / "*.mseed").sort()
    inventory = obspy.read_inventory(folder / "CI.MIKB.xml")
    for samples, trace in zip(record.data, stream.detrend("demean"), strict=True):
        gain = inventory.get_response(trace.id, trace.stats.starttime).instrument_sensitivity
        np.testing.assert_allclose(samples, trace.data / gain.value, atol=1e-9)
    (event,) = recorded(tower, Replay(record))
    origin = datetime.fromisoformat("2019-07-05T00:18:01Z")
    assert timedelta(seconds=25) < event.opening.trigger_time - origin < timedelta(seconds=60)

    single = folder / "CI.MIKB..HNE.mseed"
    one = tower.model_copy(update={"channels": tower.channels[:1]})
    with pytest.raises(InputError, match=r"HNE is in counts.*--stations"):
        read(single, one)
    np.testing.assert_array_equal(
        read(single, one, stations=folder / "CI.MIKB.xml").data[0], record["HNE"]
    )


@pytest.mark.slow
def test_the_usgs_zip_gives_the_berkeley_record_once_its_channels_are_named(real_records):
    tower = load_tower(real_records / "berkeley/tower.toml")
    (path,) = (real_records / "formats/smc").glob("*.zip")
    with pytest.raises(InputError, match=r"BE could be any of NP.1103.BE.HN2, .*'aliases'"):
        formats.load(path, tower, Options())
    named = [c.model_copy(update={"aliases": (f"{c.name}.HN2",)}) for c in tower.channels]
    record = formats.load(path, tower.model_copy(update={"channels": named}), Options()).record
    assert record.start_time == datetime.fromisoformat("2018-01-04T10:39:00Z")
    np.testing.assert_allclose(
        record.data, read(real_records / "berkeley/2018-01-04.csv", tower).data, atol=1e-6
    )


def with_header(text, header):
    return header(text.partition("\n")[0].split(",")) + "\n" + text.partition("\n")[2]


def with_times(text, stamp):
    start = datetime.fromisoformat("1979-10-15T23:17:00Z")
    return re.sub(r"(?m)^[\d.]+", lambda t: stamp(start + timedelta(seconds=float(t[0]))), text)


SAVED_FORMS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": lambda text: f"Città di El Centro, 1979\n{text}".encode("cp1252"),
    "Windows-1251": lambda text: f"Запись землетрясения\n{text}".encode("cp1251"),
    "semicolons": lambda text: text.replace(",", ";"),
    "spaces": lambda text: text.replace(",", "  "),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": lambda text: text.replace(",", " ").replace(".", ","),
    "decimal commas in quotes": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).replace(".", ","),
    "titles": lambda text: f"ICSB,,,,,,,,,,\nRate,100,,,,,,,,,\n1979,10,15\n,,,,,,,,,,\n{text}",
    "comments and empty rows": lambda text: "% one\n" + text.replace("\n1.", "\n\n# two\n1."),
    "a row of units": lambda text: with_header(text, lambda n: ",".join(n) + "\n[s]" + ",[g]" * 10),
    "a commented header": lambda text: f"# {text}",
    "another case": lambda text: with_header(text, lambda n: ",".join(n).swapcase()),
    "units in brackets": lambda text: with_header(
        text, lambda n: "Time (s)," + " (g),".join(n[1:]) + " [G]"
    ),
    "no header": lambda text: text.partition("\n")[2],
    "no times": lambda text: re.sub(r"(?m)^[^,]*,", "", text),
    "neither": lambda text: re.sub(r"(?m)^[^,]*,", "", text).partition("\n")[2],
    "ISO dates": lambda text: with_times(text, datetime.isoformat),
    "local dates": lambda text: with_times(text, lambda t: f"{t:%d/%m/%Y %H:%M:%S.%f}"),
    "Unix times": lambda text: with_times(text, lambda t: f"{t.timestamp():.2f}"),
}


def travel_times_s(record, tower):
    lines = analyze(record, tower).result.lines
    return [span.travel_time_s for line in lines for span in (line.overall, *line.layers)]


@pytest.fixture(scope="module")
def icsb(real_records):
    tower, path = load_tower(real_records / "icsb/tower.toml"), real_records / "icsb/1979-10-15.csv"
    return tower, path.read_text(), read(path, tower)


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_the_1979_record_is_the_same_however_it_is_saved(icsb, form):
    tower, text, clean = icsb
    content = SAVED_FORMS[form](text)
    options = Options(rate_hz=100 if form in ("no times", "neither") else None)
    record = formats.parse(
        content.encode() if isinstance(content, str) else content, tower, options
    ).record
    assert (record.rate_hz, record.data.tobytes()) == (100, clean.data.tobytes())


@pytest.mark.slow
@pytest.mark.parametrize("write_as", [w for w in writers.ALL if w is not writers.csmip])
def test_the_1979_record_gives_the_same_travel_times_in_each_format(icsb, write_as):
    tower, _, clean = icsb
    record = formats.parse(zipped(write_as(clean)), tower, Options(unit="m/s2")).record
    assert travel_times_s(record, tower) == pytest.approx(travel_times_s(clean, tower), abs=1e-6)
