"""The fibre beam against closed forms, an independent beam, and the papers' figures."""

import math
from pathlib import Path

import numpy as np
import pytest

import towerwatch
from benchmarks.cracking_tower import CrackingTower
from benchmarks.support import simulated
from tests.support.plain_tower import G, ground, plain
from towerwatch.capacity.oscillator import oscillator_of
from towerwatch.collapse.bouc_wen import swing
from towerwatch.collapse.pushover import fit_loop
from towerwatch.cracking.beam import CrackingBeam
from towerwatch.cracking.pushing import push, pushover
from towerwatch.cracking.shaking import shake
from towerwatch.signals import synthetic
from towerwatch.signals.response_spectrum import response_spectrum
from towerwatch.tower.code_spectrum import CodeSpectrum

EXAMPLES = Path(__file__).parents[2] / "examples"
WALL, SCIRI = (towerwatch.load_tower(EXAMPLES / f"{name}.toml") for name in ("wall", "sciri"))


def shaken(tower, pga_g, seed=0, **how):
    beams = {"x": CrackingBeam(tower, "x", **how)}
    return shake(tower, {"x": ground(pga_g, seed)}, 100, beams).result.directions[0]


@pytest.mark.slow
def test_uncracked_it_is_a_timoshenko_cantilever():
    tower = plain(modulus=2e10, wall=2.5)
    own, found = tower.segments[0], pushover(tower, turns_m=[0.001])
    bending, shear = 2e10 * own.inertia_m4("x"), 5 / 6 * own.shear_modulus_pa * own.area_m2
    stiffness_n_m = 1 / (25**3 / 3 / bending + 25 / shear)
    assert found.stiffness_n_m == pytest.approx(stiffness_n_m, rel=0.01)
    assert found.forces_n[-1] == pytest.approx(0.001 * stiffness_n_m, rel=0.01)
    moment_n_m = (160e3 + 2000 * G * 25) * own.inertia_m4("x") / 2.5
    assert found.cracks_at_m == pytest.approx(moment_n_m / 25 / stiffness_n_m, rel=0.06)


def test_without_tension_a_stiff_tower_pushes_like_a_rigid_block():
    tower = plain("[masonry]\ntensile_strength_pa = 0\nstiffness_recovery = 1", modulus=1e11)
    found, weight_n = (
        push(CrackingBeam(tower, "x", mesh=(20, 24)), "plain", [0.5]),
        2000 * G * 25 * 16,
    )
    assert found.forces_n[-1] == pytest.approx(weight_n * (2.5 - 0.5 / 2) / 25, rel=0.03)


def test_crushing_takes_strength_away():
    weak = pushover(plain("[masonry]\ncompressive_strength_pa = 1e6"))
    assert weak.strength_n < 0.9 * pushover(plain()).strength_n
    assert weak.levels[0].crushed_pct > 0 == weak.levels[-1].crushed_pct
    with pytest.raises(towerwatch.InputError, match="crushes under its own weight"):
        pushover(plain("[masonry]\ncompressive_strength_pa = 2e5"))


@pytest.mark.parametrize("more", ["", "[masonry]\ncompressive_strength_pa = 1.5e6"])
def test_its_energy_balances(more):
    energy = shaken(plain(more), 0.3).energy
    assert energy.cracking_j > 0
    assert abs(energy.imbalance_pct) < 2


@pytest.mark.slow
def test_it_converges_with_the_mesh():
    usual, fine = shaken(SCIRI, 0.2), shaken(SCIRI, 0.2, mesh=(80, 48))
    assert usual.peak_sway_m == pytest.approx(fine.peak_sway_m, rel=0.05)
    assert usual.frequency_before_hz == pytest.approx(fine.frequency_before_hz, rel=0.005)


@pytest.mark.parametrize("pga_g", [0.03, 0.2])
def test_it_sways_like_an_independent_beam(pga_g):
    peer = CrackingTower().shake(ground(pga_g), np.random.default_rng(0))
    more = "[first_mode]\ndamping_ratio = 0.031\n[masonry]\nstiffness_recovery = 1"
    sizes = {"height": 41.6, "width": 7.4, "depth": 7.4, "wall": 1.68}
    found = shaken(plain(more, **sizes, modulus=5.77e9, density=2200), pga_g)
    assert found.peak_sway_m == pytest.approx(peer.sway_m, rel=0.15)


def test_the_wall_has_the_papers_stiffness_frequency_and_yield():
    found = pushover(WALL)
    assert (found.stiffness_n_m, found.frequency_hz) == pytest.approx((5.654e6, 0.88), rel=0.05)
    loop = fit_loop(np.array(found.displacements_m), np.array(found.forces_n))
    assert loop.yield_m == pytest.approx(0.09, rel=0.15)


@pytest.mark.slow
def test_the_walls_oscillator_has_its_peaks_under_ten_other_records():
    model = oscillator_of(WALL).identified.hysteresis
    for seed, pga_g in enumerate(np.linspace(0.05, 0.25, 10), 100):
        peak_m = shaken(WALL, pga_g, seed).peak_sway_m
        assert swing(model, ground(pga_g, seed), 100).peak_m == pytest.approx(peak_m, rel=0.2)


@pytest.mark.slow
def test_sciri_cracks_low_in_the_shaft_and_more_as_the_shaking_grows():
    runs = [shaken(SCIRI, pga_g) for pga_g in (0.02, 0.1, 0.15, 0.2)]
    assert runs[0].frequency_before_hz == pytest.approx(1.2, rel=0.05)
    cracked = [sum(level.cracked_pct for level in run.levels) for run in runs]
    assert 0 == cracked[0] < cracked[1] < cracked[2] < cracked[3]
    assert runs[0].frequency_after_hz > runs[1].frequency_after_hz > runs[3].frequency_after_hz
    assert max(runs[1].levels, key=lambda level: level.cracked_pct).bottom_m < 12


@pytest.mark.slow
def test_a_drill_on_the_simulated_device_cracks_the_tower_and_is_an_alarm():
    def recorded(pga_g, seed):
        quake = {"at_s": 10, "pga_g": pga_g, "strong_s": 15}
        device = {"kind": "simulated", "model": "cracking", "speed": 0, "duration_s": 65}
        device |= {"seed": seed, "earthquakes": [quake]}
        return simulated(towerwatch.Tower(**SCIRI.model_dump() | {"device": device}))

    baseline = towerwatch.learn_baseline([recorded(0.01, 1), recorded(0.02, 2)], SCIRI)
    after = [towerwatch.analyze(recorded(pga_g, 3), SCIRI, baseline) for pga_g in (0.015, 0.3)]
    assert [own.result.status for own in after] == ["ok", "alarm"]


@pytest.mark.parametrize(("ground_type", "kind"), [("A", 2), ("B", 1), ("D", 1)])
def test_synthetic_records_match_their_spectrum_as_eurocode_8_asks(ground_type, kind):
    spectrum = CodeSpectrum(ground_acceleration_g=0.1, ground_type=ground_type, spectrum_type=kind)
    records, periods_s = synthetic.suite(spectrum, 5), np.geomspace(0.1, 3, 41)
    mean = np.mean([response_spectrum(own.data[0], 100, periods_s) for own in records], axis=0)
    assert mean == pytest.approx(synthetic.target_m_s2(spectrum, periods_s), rel=0.1)
    first = records[0].data[0]
    assert np.abs(first).max() == pytest.approx(G * spectrum.acceleration_g(0))
    assert (first == synthetic.synthetic(spectrum, 0)).all()
    assert math.isclose(synthetic.factor_to(spectrum, first / 4, 100), 4, rel_tol=0.04)


def test_a_pulse_that_topples_a_rigid_block_topples_it_even_after_the_record_has_ended():
    """The frictional tower falls at 0.45 g."""

    def after(peak_g):
        pulse = peak_g * G * np.sin(np.pi * np.arange(150) / 150)
        return shake(plain(), {"x": pulse}, 100).result

    stands, falls = after(0.35), after(0.5)
    assert (stands.collapsed, falls.collapsed) == (False, True)
    assert "it may fall" in stands.notes[0]
    assert abs(stands.directions[0].energy.imbalance_pct) < 2
