import math
from pathlib import Path

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from benchmarks import by_scipy
from benchmarks.rocking import peak_ratios
from benchmarks.support import demo_tower, simulated
from tests.support.shear_tower import edited, ground_motion
from towerwatch import InputError, Record, assess, load_tower, read
from towerwatch.collapse.amplification import described_mode, relative
from towerwatch.collapse.block import Block
from towerwatch.collapse.motions import Shaken
from towerwatch.collapse.parts import parts_of
from towerwatch.collapse.rocking import rock
from towerwatch.tower import Tower, parse_tower
from towerwatch.tower.mechanisms import Mechanism

G = 9.80665
EXAMPLES = Path(__file__).parents[2] / "examples"
A1 = "frequency_parameter_rad_s = 2.55\nslenderness_rad = 0.22\nrestitution = 0.93"
MERLON = Block(frequency_parameter_rad_s=2.55, slenderness_rad=0.22, restitution=0.93)
CORNER = Block(
    frequency_parameter_rad_s=1.12, slenderness_rad=0.2, restitution=-0.56, is_one_sided=True
)
STILL = np.zeros(2000)


def tower_with(mechanism, more="", folder=Path()):
    channel = '[[channels]]\nname = "G"\ndirection = "x"\nheight_m = 0'
    return parse_tower(
        f'id = "t"\nname = "T"\n{more}\n{channel}\n[[mechanisms]]\nname = "m"\n{mechanism}', folder
    )


def part_of(*arguments, **options):
    return parts_of(tower_with(*arguments, **options))[0]


def changed(block, **changes):
    return block.model_copy(update=changes)


@given(st.floats(0.01, 0.99), st.floats(0.5, 12), st.sampled_from([20, 100, 333]))
def test_a_released_block_first_strikes_when_the_closed_form_says(start, p, rate_hz):
    run = rock(changed(MERLON, frequency_parameter_rad_s=p), STILL[:9], rate_hz, start_ratio=start)
    assert run.first_impact_s == pytest.approx(math.acosh(1 / (1 - start)) / p, rel=1e-7)
    assert run.peak_ratio == pytest.approx(start)


@pytest.mark.parametrize("is_linearised", [True, False])
@pytest.mark.parametrize("block", [MERLON, CORNER, changed(MERLON, restitution=1)])
def test_energy_is_conserved_between_impacts_and_cut_by_each(block, is_linearised):
    block, rate_hz = changed(block, is_linearised=is_linearised), 2000
    turned = rock(block, np.zeros(20_000), rate_hz, start_ratio=0.8, keeps_history=True).ratios
    lam, p = block.slenderness_rad, block.frequency_parameter_rad_s
    left, speed = lam * (1 - np.abs(turned)), lam * np.gradient(turned) * rate_hz / p
    height = (lam**2 - left**2) / 2 if is_linearised else np.cos(left) - math.cos(lam)
    energy = height + speed**2 / 2
    impacts = np.flatnonzero(np.diff(np.sign(np.diff(np.abs(turned)))) > 0)[:4]
    flights = [own[4:-4] for own in np.split(energy, impacts)[:-1]]
    for number, flight in enumerate(flights):
        assert flight == pytest.approx(energy[0] * block.restitution ** (2 * number), rel=1e-4)
    assert len(flights) == 4
    assert (turned.min() >= 0) == block.is_one_sided


def test_a_block_rests_until_the_ground_passes_its_slenderness():
    ramp = np.linspace(0, G, 101)
    assert rock(MERLON, 0.2199 * ramp, 100).onset_s is None
    assert rock(MERLON, 0.4 * ramp, 100).onset_s == pytest.approx(0.55, abs=1e-12)
    assert rock(changed(MERLON, is_linearised=False), ramp, 100).onset_s == pytest.approx(
        math.tan(0.22)
    )
    assert rock(changed(MERLON, first_onset_g=0.5), ramp, 100).onset_s == pytest.approx(0.5)
    assert rock(CORNER, ramp, 100).peak_ratio == 0 < rock(CORNER, -ramp, 100).peak_ratio


@pytest.mark.parametrize("level", [1.2, 2, 5])
def test_a_square_pulse_topples_it_at_housners_length_even_after_the_record_ends(level):
    length_s = math.acosh(1 + 1 / (2 * level * (level - 1))) / 2.55
    pulses = [
        np.full(round(share * length_s * 5000) + 1, level * 0.22 * G) for share in (0.995, 1.005)
    ]
    assert [rock(MERLON, pulse, 5000).overturned_s is None for pulse in pulses] == [True, False]


@pytest.mark.parametrize("is_linearised", [True, False])
@pytest.mark.parametrize("block", [MERLON, CORNER])
def test_rocking_agrees_with_solve_ivp(block, is_linearised):
    block, ground = changed(block, is_linearised=is_linearised), ground_motion(3, 5.0)[1400:2600]
    assert rock(block, ground, 100).peak_ratio == pytest.approx(
        by_scipy.peak_ratio(block, ground, 100), rel=0.005
    )


@given(st.integers(0, 99), st.floats(0.1, 30), st.floats(-1, 1), st.floats(0.3, 40))
def test_any_block_in_any_shaking_ends_within_its_limits_and_mirrors(seed, pga, bounce, p):
    block = changed(
        MERLON, frequency_parameter_rad_s=p, restitution=bounce, is_one_sided=bounce < 0
    )
    ground = ground_motion(seed, pga)[1500:2200]
    run = rock(block, ground, 100, keeps_history=True)
    assert np.nanmax(np.abs(run.ratios)) <= run.peak_ratio <= 1
    assert (run.peak_ratio == 1) == (run.overturned_s is not None)
    assert block.is_one_sided or rock(block, -ground, 100).peak_ratio == run.peak_ratio


@pytest.mark.parametrize(("name", "ratio"), [("RSN6_", 0.333), ("RSN125_", 0.108), ("RSN292_", 1)])
def test_the_merlon_on_the_ground_meets_its_reference(real_records, name, ratio):
    record = read(next((real_records / "formats/peer").glob(f"{name}*")))
    (found,) = assess(record, tower_with(A1), pga_g=0.3).mechanisms
    assert found.peak_rotation_ratio == pytest.approx(ratio, abs=0.001)
    assert found.overturned == (ratio == 1)
    assert found.ratio_range[0] <= found.peak_rotation_ratio <= found.ratio_range[1]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_lendinara_amplifies_its_merlon_and_more_so_standing_alone(real_records):
    records = [read(path) for path in (real_records / "formats/peer").glob("*.AT2")]
    cases = "not amplified", "restrained", "alone"
    medians = [np.median(peak_ratios(records, "merlon a1", 0.25, case)) for case in cases]
    assert 5 * medians[0] < medians[1] < medians[2]


def test_a_rectangle_has_housners_parameters():
    height = 2.0 * math.cos(0.22)
    block = part_of(f"block = {{ width_m = {2.0 * math.sin(0.22)}, height_m = {height} }}").block
    assert block.frequency_parameter_rad_s**2 == pytest.approx(3 * G / 4)
    assert (block.slenderness_rad, block.restitution) == pytest.approx((0.22, 0.929), abs=5e-4)
    assert block.effective_height_m == pytest.approx(2 / 3 * height)


@pytest.mark.parametrize("angle", [45, 70])
def test_a_thin_wedge_is_two_triangles(angle):
    block = part_of(f"wedge = {{ crack_angle_deg = {angle}, height_m = 90, wall_m = 0.01 }}").block
    slope = math.tan(math.radians(angle))
    assert math.tan(block.slenderness_rad) == pytest.approx(1 / (8**0.5 * slope), rel=0.002)
    assert (block.effective_height_m, block.is_one_sided) == (pytest.approx(67.5, rel=0.002), True)


def test_a_rectangle_against_a_wall_rebounds_by_three_impacts():
    block = part_of("block = { width_m = 0.3, height_m = 3 }\none_sided = true").block
    assert block.restitution == pytest.approx((1 - 1.5 / 101) ** 2 * (1 - 150 / 101))


def test_a_wedge_is_the_same_as_its_mesh(tmp_path):
    pyramid = np.array([[0, 0, 0], [0, 0, 3], [3, 0, 3], [3, 3, 3], [0, 3, 3]])
    faces = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 1], [1, 3, 2], [1, 4, 3]]
    trimesh.Trimesh(pyramid + np.array([0, 0, 17]), faces).export(tmp_path / "corner.obj")
    meshed = part_of(
        'mesh = { file = "corner.obj", axis = [[-1, 1, 17], [1, -1, 17]] }\none_sided = true',
        folder=tmp_path,
    )
    solid = part_of("wedge = { crack_angle_deg = 45, height_m = 3, wall_m = 9 }")
    assert meshed.block.model_dump() == pytest.approx(solid.block.model_dump(), rel=1e-5)
    assert (meshed.height_m, meshed.headings_deg) == (17, (-135,))


def test_a_mesh_is_read_once_in_its_unit_and_an_open_one_is_refused(tmp_path):
    box = trimesh.creation.box(bounds=[[0, 0, 0], [500, 900, 2000]])
    box.export(tmp_path / "m.stl")
    mesh = 'mesh = {{ file = "m.stl", axis = [[0, 0, 0], [0, {}, 0]]{} }}'
    tower = tower_with(mesh.format(900, ', unit = "mm"'), folder=tmp_path)
    with pytest.raises(InputError, match="millimetres"):
        tower_with(mesh.format(900, ""), folder=tmp_path)
    trimesh.Trimesh(box.vertices, box.faces[1:]).subdivide().export(tmp_path / "m.stl")
    with pytest.raises(InputError, match=r"'m': m\.stl: the surface is open"):
        tower_with(mesh.format(900, ', unit = "mm"'), folder=tmp_path)
    stored = parts_of(Tower.model_validate(tower.model_dump(mode="json")))[0].block
    rectangle = part_of("block = { width_m = 0.5, height_m = 2 }").block
    assert stored.model_dump() == pytest.approx(rectangle.model_dump())


@pytest.mark.parametrize(
    ("mechanism", "cause"),
    [
        ("slenderness_rad = 0.2", "'frequency_parameter_rad_s' is missing"),
        (A1 + "\nblock = { width_m = 1, height_m = 2 }", "not both"),
        (A1 + "\none_sided = true", "negative for one-sided"),
        (A1 + '\ndirection = "north"', "degrees"),
        ('mesh = { file = "none.stl", axis = [[0, 0, 0], [1, 0, 0]] }', "no such file"),
        ('mesh = { file = "a.stl", axis = [[0, 0, 0], [0, 0, 1]] }', "at one height"),
        ('mesh = { file = "a.stl", axis = [[0, 0, 0], [1, 0]] }', "two points"),
    ],
)
def test_a_mechanism_that_makes_no_sense_is_refused(mechanism, cause):
    with pytest.raises(InputError, match=cause):
        tower_with(mechanism)


def test_the_oscillator_agrees_with_scipys_and_the_mode_with_beam_theory():
    ground, omega = ground_motion(1), 2 * np.pi * 1.55
    expected = signal.lsim(([-1, 0, 0], [1, 0.1 * omega, omega**2]), ground, np.arange(7000) / 100)[
        1
    ]
    assert relative(ground, omega / 100, 0.05) == pytest.approx(expected, abs=1e-9)
    shaft = "bottom_m=0\ntop_m=100\nwidth_x_m=1\nwidth_y_m=1\nwall_m=0.5\ndensity_kg_m3=2000"
    mode = described_mode(tower_with(A1, f"[[segments]]\n{shaft}\nyoung_modulus_pa=2e11"), "x")
    assert mode.frequency_hz == pytest.approx(
        3.516 / 2 / np.pi * math.sqrt(1e8 / 12) / 1e4, rel=1e-3
    )
    assert (mode.effective_height_m, mode.effective_mass_kg / 2e5) == pytest.approx(
        (72.65, 0.613), rel=1e-3
    )


def test_without_a_first_mode_a_part_above_the_ground_cannot_be_told():
    record, high = Record([ground_motion(1, 1.5)], 100, ["any"]), A1 + "\nheight_m = 20"
    unknown = assess(record, tower_with(high))
    assert (unknown.state, unknown.mechanisms[0].overturned) == ("unknown", None)
    assert assess(record, tower_with(A1)).state == "at rest"
    assert assess(record, tower_with(high, "[first_mode]\nfrequency_hz = 2")).state != "at rest"


@pytest.fixture(scope="module")
def swayed():
    tower = demo_tower(duration_s=60, earthquakes=[{"at_s": 5, "pga_g": 0.15, "ground_hz": 1.5}])
    parts = [
        Mechanism(name=f"{h}", block={"width_m": 0.4, "height_m": 2}, height_m=h) for h in (41, 34)
    ]
    soft = [own.model_copy(update={"young_modulus_pa": 3e9}) for own in tower.segments]
    return simulated(tower), tower.model_copy(update={"mechanisms": parts, "segments": soft})


def test_a_sensor_at_its_height_drives_a_part_and_else_the_mode_that_the_record_shows(swayed):
    record, tower = swayed
    top, between = assess(record, tower).mechanisms
    assert top.input == "sensor A3"
    assert between.input == "A0 amplified by the first mode (1.22 Hz, from this record)"
    guessed = Shaken.of(edited(record, lambda data: data[3].fill(0)), tower).along(0, 41.6)
    assert np.corrcoef(guessed.samples[: record.samples], record["A3"])[0, 1] > 0.85
    assert guessed.samples[: record.samples].std() == pytest.approx(record["A3"].std(), rel=0.15)


def test_an_offset_changes_nothing_and_failed_sensors_never_leave_a_part_at_rest(swayed):
    record, tower = swayed
    weak = Record(0.05 * record.data, 100, record.channels)
    assert assess(Record(weak.data + 3, 100, weak.channels), tower).state == "at rest"
    dead = assess(edited(weak, lambda data: data[0].fill(0)), tower)
    clipped = assess(edited(weak, lambda data: np.clip(data, -0.03, 0.03, out=data)), tower)
    assert (dead.state, clipped.state, assess(weak, tower, doubt="cut").state) == ("unknown",) * 3
    assert "clipped" in clipped.summary


def hiss(samples, rms):
    return np.random.default_rng(0).normal(0, rms, len(samples))


@pytest.mark.parametrize(
    ("row", "spoilt", "scale"),
    [
        (3, lambda own: own / G, 1),
        (3, lambda own: hiss(own, 0.1), 1),
        (0, lambda own: hiss(own, 0.15), 1),
        (3, lambda own: own * 100, 0.02),
        (3, lambda own: own + hiss(own, 1), 0.02),
        (3, lambda own: own + 3 * (np.arange(len(own)) > 2000), 0.02),
    ],
)
def test_a_sensor_that_lies_neither_calms_a_part_nor_topples_it(swayed, row, spoilt, scale):
    record, tower = swayed
    data = scale * record.data
    data[row] = spoilt(data[row])
    found = assess(Record(data, 100, record.channels), tower)
    assert f"sensor A{row} is not used" in found.notes[-1]
    assert all((own.state == "at rest") == (scale < 1) for own in found.mechanisms)


def test_one_channel_is_checked_too_and_keeps_its_side():
    def of(samples, mechanism=A1, **options):
        return assess(Record([samples], 100, ["G"]), tower_with(mechanism), **options)

    strong = ground_motion(1, 5.0)
    assert [of(own).state for own in (strong.clip(-1.8, 1.8), 0 * strong)] == ["unknown"] * 2
    assert of(0.01 * strong + 2.5).state == "at rest"
    sided = [A1.replace("0.93", f'-0.3\ndirection = "{side}x"') for side in "+-"]
    ratios = [
        of(sign * strong, own, is_from_tower=is_from_tower).mechanisms[0].peak_rotation_ratio
        for sign, own, is_from_tower in [
            (1, sided[0], False),
            (-1, sided[1], False),
            (-1, sided[1], True),
        ]
    ]
    assert ratios == [ratios[0]] * 3 != [of(strong, sided[1]).mechanisms[0].peak_rotation_ratio] * 3


@pytest.mark.parametrize("building", ["icsb", "hotel"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_sensors_of_real_buildings_are_believed(real_records, building):
    tower = load_tower(real_records / building / "tower.toml")
    for path in (real_records / building).glob("*.csv"):
        assert Shaken.of(read(path, tower), tower).refused == {}


@pytest.mark.parametrize(
    "path", sorted(EXAMPLES.glob("[sl]*.toml")) + sorted(EXAMPLES.glob("athos/*"))
)
def test_every_example_can_be_assessed(path):
    found = assess(Record([ground_motion(1)], 100, ["g"]), load_tower(path), pga_g=0.5)
    assert found.state not in ("at rest", "unknown")
    assert "assumed" in path.read_text()
