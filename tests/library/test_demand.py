"""Sway, drift, forces, twist and spectra, against closed forms and a simulation's own figures."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from benchmarks.motions import quake
from tests.support import cracking
from tests.support.shear_tower import ShearTower, edited
from towerwatch import InputError, Record, Tower, analyze
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.demand.measuring import Demand
from towerwatch.signals.quality import check_channels
from towerwatch.tower import parse_tower
from towerwatch.tower.code_spectrum import CodeSpectrum
from towerwatch.verdict.straining import displacements_of

HEIGHT_M, WIDTH_M, WALL_M, DENSITY, OMEGA = 40.0, 6.0, 1.2, 1900, 2 * np.pi * 0.8
ROOT = 1.875104  # of a cantilever's first mode
SHAFT = {"bottom_m": 0, "top_m": HEIGHT_M, "width_x_m": WIDTH_M, "width_y_m": WIDTH_M}
SHAFT |= {"wall_m": WALL_M, "density_kg_m3": DENSITY, "young_modulus_pa": 3e9}


def shape(height_m, order=0):
    """Euler and Bernoulli's first mode, 1 at the top, or one of its derivatives."""
    k, ratio = ROOT / HEIGHT_M, 0.734096
    z, turn = k * np.asarray(height_m, float), order * np.pi / 2
    cosh, sinh = (np.cosh(z), np.sinh(z))[:: (-1) ** order]
    return k**order * (cosh - np.cos(z + turn) - ratio * (sinh - np.sin(z + turn))) / 2


def described(levels_m, *more, **keys):
    channels = [{"name": f"A{n}", "direction": "x", "height_m": z} for n, z in enumerate(levels_m)]
    document = {"id": "t", "name": "t", "segments": [SHAFT], "channels": [*channels, *more]}
    return Tower.model_validate(document | keys)


def oscillating(seed=0):
    """The ground's acceleration, and the displacement and acceleration of one mode against it."""
    ground = np.pad(quake(np.random.default_rng(seed), 0.05, 3, 8, 0.2, 50), (1000, 0))
    poles, times_s = [1, 0.06 * OMEGA, OMEGA**2], np.arange(len(ground)) / 100
    moved, sped = (signal.lsim((own, poles), ground, times_s)[1] for own in ([-1], [-1, 0, 0]))
    return ground, moved, sped


def ringing(levels_m, amplitude_m=0.02, is_abrupt=False):
    """At resonance, where the ground hardly needs to move."""
    times_s = np.arange(6000) / 100
    size = 1 if is_abrupt else np.exp(-(((times_s - 25) / 9) ** 2))
    top = -(OMEGA**2) * amplitude_m * size * np.sin(OMEGA * times_s + 1)
    ground = 0.03 * OMEGA**2 * amplitude_m * size * np.cos(OMEGA * times_s + 1)
    return Record(
        ground + np.outer(shape(levels_m), top), 100, [f"A{n}" for n in range(len(levels_m))]
    )


def line_of(record, tower):
    demand = Demand(record, tower, check_channels(record, tower), [], OMEGA / (2 * np.pi))
    return demand.of_line(tower.wave_lines[0])


@pytest.mark.parametrize("levels_m", [(0, 40), (0, 20, 40), (0, 9, 26, 40), (0, 8, 16, 24, 35)])
def test_forces_are_those_of_a_cantilever_in_its_first_mode(levels_m):
    profile = line_of(ringing(levels_m), described(levels_m)).profile
    heights_m = np.array(profile.heights_m)
    area_m2 = WIDTH_M**2 - (WIDTH_M - 2 * WALL_M) ** 2
    modulus_m3 = (WIDTH_M**4 - (WIDTH_M - 2 * WALL_M) ** 4) / 6 / WIDTH_M
    bending_n_m2 = DENSITY * area_m2 * OMEGA**2 * (HEIGHT_M / ROOT) ** 4
    moments, shears = (0.02 * bending_n_m2 * np.abs(shape(heights_m, n)) for n in (2, 3))
    ratios = moments[:-1] / modulus_m3 / (DENSITY * G * (HEIGHT_M - heights_m[:-1]))
    assert profile.moment_n_m[:-1] == pytest.approx(moments[:-1], rel=0.03)
    assert profile.shear_n[:-1] == pytest.approx(shears[:-1], rel=0.03)
    assert profile.tension_ratio[:-1] == pytest.approx(ratios, rel=0.03)


def test_a_record_that_starts_and_ends_in_motion_keeps_its_sway():
    levels_m = (0, 20, 40)
    found = line_of(ringing(levels_m, is_abrupt=True), described(levels_m))
    assert found.sway_m[-1] == pytest.approx(0.02, rel=0.1)


def swaying(levels_m, seed=0, noise=1e-4):
    ground, moved, sped = oscillating(seed)
    rows = ground + 1.566 * np.outer(shape(levels_m), sped)
    rows += noise * np.random.default_rng(seed).standard_normal(rows.shape)
    return Record(rows, 100, [f"A{n}" for n in range(len(rows))]), 1.566 * moved


@pytest.mark.slow
def test_sway_drifts_and_histories_are_the_towers_own():
    levels_m = (0, 12, 26, 40)
    record, top_m = swaying(levels_m)
    analysis = analyze(record, described(levels_m))
    line, histories = analysis.result.lines[0], analysis.displacements
    drifts_pct = 100 * np.abs(top_m).max() * np.diff(shape(levels_m)) / np.diff(levels_m)
    assert line.peak_sway_m == pytest.approx(np.abs(top_m).max(), rel=0.015)
    assert [layer.peak_drift_pct for layer in line.layers] == pytest.approx(drifts_pct, rel=0.015)
    assert line.layers[0].tension_ratio == pytest.approx(line.demand.profile.tension_ratio[0], 0.01)
    expected = np.interp(histories.times_s, record.times_s, top_m)
    assert histories["A3"] == pytest.approx(expected, abs=0.02 * line.peak_sway_m)
    again = displacements_of(record, described(levels_m), analysis.result)
    assert np.array_equal(again.data, histories.data)


@settings(max_examples=12, deadline=None)
@given(st.integers(0, 50), st.floats(1e-4, 3e-2))
def test_the_error_of_the_sway_allows_for_the_noise(seed, noise):
    record, top_m = swaying((0, 20, 40), seed, noise)
    found = line_of(record, described((0, 20, 40)))
    assert abs(found.sway_m[-1] - np.abs(top_m).max()) < 3.5 * found.sway_sigma_m


def test_a_sensors_own_corner_is_undone_and_widens_the_error():
    record, top_m = swaying((0, 40))
    filtered = signal.lfilter(*signal.bilinear([1, 0], [1, 2 * np.pi * 0.5], 100), record.data)
    record, plain = Record(filtered, 100, record.channels), described((0, 40))
    channels = tuple(own.model_copy(update={"corner_hz": 0.5}) for own in plain.channels)
    unaware, aware = (
        line_of(record, t) for t in (plain, plain.model_copy(update={"channels": channels}))
    )
    assert unaware.sway_m[-1] < 0.9 * np.abs(top_m).max()
    assert aware.sway_m[-1] == pytest.approx(np.abs(top_m).max(), rel=0.02)
    assert aware.sway_sigma_m > 0.1 * aware.sway_m[-1]


@pytest.mark.parametrize("places_m", [(-3, 3), (None, None)])
@pytest.mark.parametrize("side", [1, -1])
def test_the_footings_rocking_is_kept_apart(places_m, side):
    levels_m, (ground, moved, sped) = np.array([0, 20, 40]), oscillating()
    turn = 0.3 / HEIGHT_M
    rows = [
        *(ground + np.outer(shape(levels_m) + turn * levels_m, sped)),
        *np.outer([3, -3], side * turn * sped),
    ]
    uprights = [
        {"name": f"Z{n}", "direction": "z", "height_m": 0, "x_m": x_m}
        for n, x_m in enumerate(places_m)
    ]
    found = line_of(
        Record(rows, 100, ["A0", "A1", "A2", "Z0", "Z1"]), described(levels_m, *uprights)
    )
    assert found.sway_m[-1] == pytest.approx(np.abs(moved).max(), rel=0.02)
    assert found.rocking_sway_m == pytest.approx(0.3 * np.abs(moved).max(), rel=0.02)


def test_two_sensors_on_a_level_give_the_twist():
    ground, moved, sped = oscillating()
    channels = [
        {"name": f"{line}{z}", "line": line, "direction": "x", "height_m": z, "y_m": y_m}
        for line, y_m in (("north", 2.5), ("south", -2.5))
        for z in (0, 40)
    ]
    tower = Tower.model_validate({"id": "t", "name": "t", "channels": channels})
    rows = ground + np.outer([0, 1.1, 0, 0.9], sped)
    rows += 1e-4 * np.random.default_rng(0).standard_normal(rows.shape)
    (twist,) = analyze(Record(rows, 100, [c["name"] for c in channels]), tower).result.demand.twists
    assert (twist.height_m, twist.channels) == (40, ("north40", "south40"))
    assert twist.peak_rad == pytest.approx(0.2 * np.abs(moved).max() / 5, rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("pga", [0.02, 0.2, 0.4])
def test_the_sway_of_a_tower_that_cracks_is_the_simulations(pga):
    shaken = cracking.shaken(pga)
    line = analyze(shaken.record, cracking.TOWER).result.lines[0]
    assert line.peak_sway_m == pytest.approx(shaken.sway_m, rel=0.05)


def test_beside_a_dead_sensor_the_drift_is_that_of_both_layers():
    levels_m = 0, 12, 26, 40
    record, top_m = swaying(levels_m)
    dead = edited(record, lambda data: data[2].fill(0))
    line = analyze(dead, described(levels_m)).result.lines[0]
    joined_pct = 100 * np.abs(top_m).max() * (shape(40) - shape(12)) / 28
    assert line.layers[-1].peak_drift_pct == pytest.approx(joined_pct, rel=0.02)
    assert "A2" in line.demand.doubt


def test_with_no_segments_there_is_drift_and_no_tension():
    line = analyze(ShearTower().record(1), ShearTower().tower()).result.lines[0]
    assert line.demand.profile is None
    assert [(layer.peak_drift_pct > 0, layer.tension_ratio) for layer in line.layers] == [
        (True, None)
    ] * 3


def test_the_spectrum_at_the_towers_period_gives_its_sway_and_stands_beside_the_code():
    record, _ = swaying((0, 20, 40))
    code = {"ground_acceleration_g": 0.2, "ground_type": "C"}
    spectra = analyze(record, described((0, 20, 40), code_spectrum=code)).result.demand.spectra
    period_s = spectra.tower_periods_s[0]
    assert period_s == pytest.approx(1 / 0.8, rel=0.03)
    omega, at = 2 * np.pi / period_s, spectra.periods_s.index(period_s)
    moved = signal.lsim(([1], [1, 0.1 * omega, omega**2]), record["A0"], record.times_s)[1]
    assert spectra.ground_m_s2["A0"][at] == pytest.approx(omega**2 * np.abs(moved).max(), rel=0.01)
    assert spectra.code_m_s2[at] == pytest.approx(0.2 * G * 1.15 * 2.5 * 0.6 / period_s)


@pytest.mark.parametrize(
    ("keys", "period_s", "factor"),
    [
        ({"ground_type": "A"}, 0, 1),
        ({"ground_type": "B"}, 0.075, 1.2 * 1.75),
        ({"ground_type": "D"}, 0.8, 1.35 * 2.5),
        ({"ground_type": "E"}, 4, 1.4 * 2.5 * 0.5 * 2 / 16),
        ({"ground_type": "C", "spectrum_type": 2}, 1, 1.5 * 2.5 * 0.25),
        ({"ground_type": "A", "soil_factor": 1.1, "amplification": 2.4}, 0.3, 2.64),
        ({"ground_type": "A", "corner_periods_s": (0.1, 0.3, 2.5)}, 2.5, 0.3),
    ],
)
def test_the_code_spectrum_is_eurocode_8s(keys, period_s, factor):
    spectrum = CodeSpectrum(ground_acceleration_g=0.1, **keys)
    assert spectrum.acceleration_g(period_s) == pytest.approx(0.1 * factor)


def test_a_code_spectrum_whose_periods_do_not_rise_is_refused():
    table = '[code_spectrum]\nground_acceleration_g = 0.2\nground_type = "B"\n'
    with pytest.raises(InputError, match="corner_periods_s must rise"):
        parse_tower(f"{ShearTower().toml()}{table}corner_periods_s = [0.5, 0.15, 2]")
