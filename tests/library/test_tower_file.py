from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.shear_tower import ShearTower
from towerwatch import InputError, Tower, load_tower
from towerwatch.tower import parse_tower

GOOD = ShearTower().toml()
SEGMENT = """
[[segments]]
bottom_m = {}
top_m = {}
width_x_m = 7.27
width_y_m = 7.52
wall_m = 2.1
density_kg_m3 = 2200
young_modulus_pa = 5.77e9
"""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("height_m = 12.0", "hieght_m = 12.0", r"channels\[2\] \('A1'\).*did you mean 'height_m'"),
        ("height_m = 12.0", "height = 12.0", "did you mean 'height_m'"),
        ("[analysis]", "[analyses]", "did you mean 'analysis'"),
        ("height_m = 12.0", "", "'height_m' is missing"),
        ("height_m = 12.0", "height_m = 24.0", "'A1' and 'A2' of line 'x' are both at 24 m"),
        ("height_m = 12.0", "height_m = nan", "finite"),
        ("height_m = 12.0", "height_m = 12,0", "not valid TOML.*line 13"),
        ('name = "A1"', 'name = "A0"', "two channels are named 'A0'"),
        ('"m/s2"', '"strain"', "'strain' is not a unit of acceleration"),
        ('direction = "x"', 'direction = "north"', "'x', 'y' or 'z'; found 'north'"),
        ("[0.5, 20.0]", "[20.0, 0.5]", "band_hz: give"),
        ("[0.5, 20.0]", "[0.001, 0.01]", "must reach at least 2 Hz"),
        ("[analysis]", "[trigger]\non_ratio = 1e200\n[analysis]", "on_ratio: should be less"),
        ("[0.5, 20.0]", "[20.0]", "band_hz: give two numbers"),
        ("[analysis]", "[analysis]\nwarning_drop_pct = 9", "must be below alarm_drop_pct"),
        ("[analysis]", "[trigger]\nchannels = ['Z']\n[analysis]", "'Z' is not an accelerometer"),
        ("[analysis]", "[device]\nkind = 'simulated'\n[analysis]", "needs..?..segments"),
        ('id = "shear"', 'id = "a/b"', "id: use up to 64"),
        ('id = "shear"', "", "'id' is missing"),
    ],
)
def test_a_mistake_gets_one_line_that_names_it(old, new, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_tower(GOOD.replace(old, new))
    assert "\n" not in str(caught.value)


def test_segments_must_meet():
    with pytest.raises(InputError, match="segment 1 ends at 8 m but segment 2 starts at 9 m"):
        parse_tower(GOOD + SEGMENT.format(0, 8) + SEGMENT.format(9, 36))


def test_section_properties_are_those_of_a_hollow_rectangle():
    (segment,) = parse_tower(GOOD + SEGMENT.format(0, 36)).segments
    assert segment.area_m2 == pytest.approx(7.27 * 7.52 - 3.07 * 3.32)
    assert segment.inertia_m4("x") == pytest.approx((7.52 * 7.27**3 - 3.32 * 3.07**3) / 12)
    assert segment.inertia_m4("y") > segment.inertia_m4("x")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_opens_as_windows_saves_it(tmp_path, encoding):
    path = tmp_path / "tower.toml"
    path.write_text(GOOD.replace("Shear tower", "Città"), encoding, newline="\r\n")
    assert load_tower(path).name == "Città"


def test_another_code_page_is_not_misread(tmp_path):
    path = tmp_path / "tower.toml"
    path.write_text(GOOD.replace("Shear tower", "Башня"), "cp1251")
    with pytest.raises(InputError, match="line 2 is not UTF-8"):
        load_tower(path)


def test_lines_run_base_first_whatever_the_order_in_the_file():
    head, *channels = GOOD.split("[[channels]]")
    (line,) = parse_tower("[[channels]]".join([head, *channels[::-1]])).lines
    assert line.names == ("A0", "A1", "A2", "A3")


def test_only_what_a_baseline_rests_on_changes_the_wave_setup():
    setup = parse_tower(GOOD).wave_setup()
    assert ShearTower().tower(alarm_drop_pct=8.0).wave_setup() == setup
    assert parse_tower(GOOD.replace("Shear tower", "Renamed")).wave_setup() == setup
    assert parse_tower(GOOD.replace("12.0", "13.0")).wave_setup() != setup
    assert parse_tower(GOOD.replace("20.0", "15.0")).wave_setup() != setup


def test_survives_storage_as_json():
    tower = parse_tower(GOOD + SEGMENT.format(0, 36))
    stored = Tower.model_validate(tower.model_dump(mode="json", exclude_none=True))
    assert (stored, stored.wave_setup()) == (tower, tower.wave_setup())


@given(st.integers(0, len(GOOD)), st.integers(0, 12), st.text('[]"=.,\n 0a-', max_size=4))
def test_a_mangled_file_is_a_tower_or_a_clear_error(start, length, text):
    try:
        outcome = parse_tower(GOOD[:start] + text + GOOD[start + length :]).id
    except InputError as error:
        outcome = str(error)
    assert outcome
    assert "\n" not in outcome


NI_TOWER = (Path(__file__).parents[2] / "examples/ni-tower.toml").read_text()


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('kind = "ni"', 'kind = "nidaq"', 'device: give kind = "ni", "seedlink" or "simulated"'),
        ('kind = "ni"', "", 'device: give kind = "ni"'),
        ("rate_hz = 100", "rate = 100", "device: unknown key 'rate'; did you mean 'rate_hz'"),
        ("rate_hz = 100", "rate_hz = 5", "device.rate_hz: should be greater than or equal to 20"),
        ('# server = "localhost:31763"', 'server = "localhost"', "server as host and port"),
        (", sensitivity_mv_g = 9870", "", r"\('A1'\): daq: 'sensitivity_mv_g' must be given"),
        ("wires = 4", "gauge_factor = 2", "'gauge_factor' does not apply to temperature"),
        ("BaseMod1/ai1", "basemod1/ai0", "'A0' and 'A1' are both on basemod1/ai0"),
        ("BaseMod1/ai1", "BaseMod1/ai1:3", "is not one analogue input"),
        ('daq = { input = "BaseMod1/ai1"', "#", "channel 'A1' needs its wiring"),
        ("[[segments]]", '[[device.modules]]\nname = "Mod9"\n[[segments]]', "wired to 'Mod9'"),
    ],
)
def test_a_mistake_in_the_wiring_is_named(old, new, told):
    with pytest.raises(InputError, match=told):
        parse_tower(NI_TOWER.replace(old, new))


def test_a_baseline_depends_on_calibration_and_not_on_the_names_of_devices():
    setup = parse_tower(NI_TOWER).wave_setup()
    assert parse_tower(NI_TOWER.replace("Base", "Crypt")).wave_setup() == setup
    assert parse_tower(NI_TOWER.replace("9870", "9900")).wave_setup() != setup
