"""Buildings recorded by the California strong-motion programme, the USGS and others."""

import pytest

from towerwatch import Record, analyze, learn_baseline, load_tower, read


def opened(folder):
    tower = load_tower(folder / "tower.toml")
    return tower, [read(path, tower) for path in sorted(folder.glob("*.csv"))]


def test_the_wrecked_county_services_building_is_an_alarm(real_records):
    tower, (record,) = opened(real_records / "icsb")
    result = analyze(record, tower).result
    line = result.lines[0]
    assert (result.status, line.name, result.quality) == ("alarm", "x", [])
    assert 0.255 <= line.overall.travel_time_s <= 0.305
    assert 25 <= line.overall.velocity_drop_pct <= 48
    assert line.windows[1].overall.velocity_drop_pct > 20
    for signs in (own.demand.linearity for own in result.lines):
        assert (signs.response, signs.place_m) == ("cracking", (0, 4.42))
        assert 6 <= signs.onset_s <= 12


def without_floors(tower):
    analysis = type(tower.analysis)(band_hz=tower.analysis.band_hz)
    return tower.model_copy(update={"analysis": analysis})


@pytest.mark.slow
@pytest.mark.parametrize("has_floors", [True, False])
def test_the_undamaged_hotel_raises_nothing(real_records, has_floors):
    tower, records = opened(real_records / "hotel")
    tower = tower if has_floors else without_floors(tower)
    results = [
        analyze(record, tower, learn_baseline(records[:n] + records[n + 1 :], tower)).result
        for n, record in enumerate(records)
    ]
    statuses = [result.status for result in results]
    assert len(statuses) == 11
    assert set(statuses) <= {"ok", "inconclusive"}
    assert sum(r.status == "ok" and not r.is_only_harmless for r in results) >= 9
    for result in results:
        assert result.lines[0].overall.travel_time_s == pytest.approx(0.047, abs=0.005)
        assert result.lines[0].layers[0].judged_as.top_m == 16.5


def test_the_hotel_raises_nothing_against_its_own_start(real_records):
    tower, records = opened(real_records / "hotel")
    assert {analyze(record, tower).result.status for record in records} <= {"ok", "inconclusive"}


@pytest.mark.parametrize(("speed", "status"), [(0.8, "warning"), (0.7, "alarm")])
def test_the_hotel_played_slower_is_flagged(real_records, speed, status):
    """Its waves disperse, so at a fixed frequency they slow by about half of the change."""
    tower, (record, *others) = opened(real_records / "hotel")
    slowed = Record(record.data, speed * record.rate_hz, record.channels)
    assert analyze(slowed, tower, learn_baseline(others, tower)).result.status == status


@pytest.mark.slow
def test_with_no_floors_the_hotel_played_a_little_slower_is_not_ok(real_records):
    tower, records = opened(real_records / "hotel")
    tower = without_floors(tower)
    for n in (0, 5, 10):
        slowed = Record(records[n].data, 0.85 * records[n].rate_hz, records[n].channels)
        baseline = learn_baseline(records[:n] + records[n + 1 :], tower)
        assert analyze(slowed, tower, baseline).result.status != "ok"


@pytest.mark.slow
def test_aachens_frame_is_softer_after_its_earthquake_than_before(real_records):
    """Its first mode has fallen by 15 %."""
    tower = load_tower(real_records / "aachen/tower.toml")
    before, after = (
        read(real_records / f"aachen/{name}.csv.gz", tower) for name in ("1_before", "3_after")
    )
    baseline = learn_baseline([before], tower)
    assert analyze(after, tower, baseline).result.status in ("warning", "alarm")
    assert analyze(before, tower, baseline).result.status in ("ok", "inconclusive")


def test_aachens_earthquake_is_an_alarm_with_the_drifts_that_its_transducers_measured(real_records):
    tower = load_tower(real_records / "aachen/tower.toml")
    result = analyze(read(real_records / "aachen/2_earthquake.csv.gz", tower), tower).result
    drifts_pct = [layer.peak_drift_pct for layer in result.lines[0].layers]
    assert drifts_pct == pytest.approx([3.82, 3.36], rel=0.1)
    assert result.status == "alarm"


@pytest.mark.parametrize("name", ["hotel", "berkeley", "kunming"])
def test_sound_buildings_show_no_cracking_even_if_their_records_are_scaled_up(real_records, name):
    """Much of their motion comes from inputs that no sensor measures."""
    tower = load_tower(real_records / name / "tower.toml")
    for record in (read(path, tower) for path in sorted((real_records / name).glob("*.csv*"))):
        result = analyze(record, tower).result
        assert result.status in ("ok", "inconclusive")
        factor = 0.4 / max(line.demand.peak_drift_pct for line in result.lines)
        strong = Record(factor * record.data, record.rate_hz, record.channels)
        assert analyze(strong, tower).result.demand.status in (None, "inconclusive")


def test_kunmings_one_reversed_sensor_is_named_and_no_other(real_records):
    """Its base is so quiet above 1 Hz that the higher modes dwarf the first, at 0.48 Hz."""
    tower = load_tower(real_records / "kunming/tower.toml")
    result = analyze(read(real_records / "kunming/2025-03-28.csv.gz", tower), tower).result
    assert [fault.channel for fault in result.quality if fault.fault == "reversed"] == ["Y0"]
    assert result.lines[0].band_hz[0] < 0.3


def test_berkeleys_reversed_sensor_is_named_and_its_middle_level_gets_no_time(real_records):
    tower, (record,) = opened(real_records / "berkeley")
    result = analyze(record, tower).result
    assert [(fault.channel, fault.fault) for fault in result.quality] == [("BE", "reversed")]
    assert result.status == "inconclusive"
    assert [layer.travel_time_s for layer in result.lines[0].layers] == [None, None]
    assert result.lines[0].overall.travel_time_s == pytest.approx(0.140, abs=0.005)
