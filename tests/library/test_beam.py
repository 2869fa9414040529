"""The beam against the paper's Tables 2, 4 and 5, closed forms, and other numerical methods."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from acquisition.simulation.beam import SwayingBeam
from towerwatch import InputError
from towerwatch.beam.behaviour import (
    impulse_responses,
    mode_shapes,
    natural_frequencies,
    transfer_functions,
)
from towerwatch.beam.dispersion import group_velocity, phase_velocity
from towerwatch.beam.model import Beam
from towerwatch.beam.propagation import respond
from towerwatch.core import swarm
from towerwatch.tower import Segment

LEVELS = [0, 8.84, 25.93, 41.6]
SECTIONS = [2245.9, 2155.6, 2174.9], [41.69, 38.40, 38.40], [224.25, 220.07, 220.07]
UNIFORM = Beam([0, 41.6], 2222.9, 38.40, 220.07, 1018.97, 0.4)
SOUND = Beam(LEVELS, *SECTIONS, [1094, 960.4, 835.5], [0.468, 0.363, 0.338])
AFTER_0_2_G = Beam(LEVELS, *SECTIONS, [1047, 947.3, 833.3], [0.475, 0.366, 0.339])
DAMPED = replace(SOUND, viscosity_s=2.5e-3)


def test_modes_and_cutoff_of_the_uniform_beam():
    assert natural_frequencies(UNIFORM) == pytest.approx([1.1901, 6.0225, 13.7627], abs=5e-5)
    assert UNIFORM.cutoff_hz == pytest.approx([45.946], abs=5e-4)


def test_phase_and_group_velocities_of_the_uniform_beam():
    assert phase_velocity(UNIFORM, [2, 10, 20])[0] == pytest.approx(
        [213.74, 428.22, 536.63], abs=5e-3
    )
    assert group_velocity(UNIFORM, [2, 10, 20])[0] == pytest.approx(
        [403.95, 680.23, 739.65], abs=5e-3
    )


def test_short_waves_travel_at_the_shear_velocity():
    assert phase_velocity(UNIFORM, 1e5)[0] == pytest.approx([1018.97 * np.sqrt(0.46)], rel=1e-5)


def test_first_mode_of_the_layered_beam_before_and_after_damage():
    assert natural_frequencies(SOUND, 1) == pytest.approx([1.1925], abs=5e-5)
    assert natural_frequencies(AFTER_0_2_G, 1) == pytest.approx([1.1494], abs=5e-5)


def test_the_papers_bottom_layer_loses_what_its_table_says():
    at_0_1_g = Beam(LEVELS, *SECTIONS, [1090, 959.6, 834.7], [0.473, 0.364, 0.339])
    at_0_15_g = Beam(LEVELS, *SECTIONS, [1082, 959.4, 833.3], [0.475, 0.364, 0.339])
    left = np.array([beam.bending_stiffness_n_m2[0] for beam in (at_0_1_g, at_0_15_g, AFTER_0_2_G)])
    assert 100 * (1 - left / SOUND.bending_stiffness_n_m2[0]) == pytest.approx(
        [1.8, 3.6, 9.8], abs=0.05
    )


def test_travel_times_of_the_damped_layered_beam():
    def pick(height):
        coarse = np.arange(-0.12, 0.001, 1e-3)
        near = coarse[impulse_responses(DAMPED, coarse, height, (0.8, 20)).argmax()]
        fine = near + np.arange(-6e-4, 6e-4, 2e-6)
        return fine[impulse_responses(DAMPED, fine, height, (0.8, 20)).argmax()]

    picks = [pick(height) for height in LEVELS]
    assert 1000 * np.diff(picks) == pytest.approx([11.98, 36.18, 41.28], abs=0.03)


def test_agrees_with_the_matrix_exponential_below_and_above_the_cutoff():
    beam = replace(DAMPED, rocking_rad_n_m=1e-12, top_mass_kg=2e5)
    for frequency in (0.3, 5.0, 20.0, 60.0):
        omega = 2 * np.pi * frequency
        damping, steps = 1 + 2.5e-3j * omega, [np.eye(4)]
        units = np.diag([1, 0.1, 1e10, 1e9])
        for n, height in enumerate(np.diff(LEVELS)):
            slope = np.zeros((4, 4), complex)
            slope[0, 1], slope[0, 3] = 1, 1 / (0.46 * beam.shear_stiffness_n[n] * damping)
            slope[1, 2] = 1 / (beam.bending_stiffness_n_m2[n] * damping)
            slope[2, 1], slope[2, 3] = -beam.rotary_inertia_kg_m[n] * omega**2, -1
            slope[3, 0] = -beam.mass_kg_m[n] * omega**2
            back = np.linalg.inv(units)
            steps.append(units @ expm(back @ slope @ units * height) @ back @ steps[-1])
        conditions = [
            [1, 0, 0, 0],
            [0, 1, -1e-12 / damping, 0],
            steps[-1][2],
            steps[-1][3] - 2e5 * omega**2 * steps[-1][0],
        ]
        base = units @ np.linalg.solve(conditions @ units, [1, 0, 0, 0])
        expected = [(step @ base)[0] for step in steps]
        assert respond(beam, frequency, LEVELS).sway[:, 0] == pytest.approx(expected, rel=1e-7)


def test_a_slender_beam_has_euler_bernoullis_modes():
    beam = Beam([0, 100], 2000, 1.0, 1e-3, 1000, 0.4)
    speed = np.sqrt(beam.bending_stiffness_n_m2[0] / 2000)
    expected = np.array([1.875104, 4.694091, 7.854757]) ** 2 * speed / 100**2 / (2 * np.pi)
    assert natural_frequencies(beam) == pytest.approx(expected, rel=1e-4)
    assert mode_shapes(beam, [50, 100], 2).ravel() == pytest.approx(
        [0.33952, 1, -0.71367, 1], abs=1e-4
    )


def test_a_rigid_tower_on_a_soft_footing_rocks_like_a_rigid_body():
    beam = Beam([0, 30], 2000, 20.0, 80.0, 1e6, 0.4, rocking_rad_n_m=1e-10)
    inertia = 2000 * (20 * 30**3 / 3 + 80 * 30)
    assert natural_frequencies(beam, 1) == pytest.approx(
        [np.sqrt(1e10 / inertia) / (2 * np.pi)], rel=1e-4
    )


def test_slow_shaking_gives_the_static_strain():
    moment = UNIFORM.mass_kg_m[0] * (41.6 - np.array([0, 20, 41.6])) ** 2 / 2
    strain = transfer_functions(UNIFORM, 0.002, [0, 20, 41.6], strain_arm_m=3.0)[:, 0]
    assert strain.real == pytest.approx(
        3 * moment / UNIFORM.bending_stiffness_n_m2[0], rel=1e-4, abs=1e-12
    )


def test_a_tall_soft_tower_stays_exact():
    """Plain propagators lose every digit here: one wave grows by a factor of e to the 70."""
    segment = Segment(
        bottom_m=0,
        top_m=200,
        width_x_m=3,
        width_y_m=3,
        wall_m=0.6,
        density_kg_m3=2000,
        young_modulus_pa=3e8,
    )
    beam = Beam([0, 200], 2000, segment.area_m2, segment.inertia_m4("x"), np.sqrt(6e4), 0.4)
    elements = SwayingBeam([segment], "x", [], 0.01, 100).frequencies_hz[:4]
    assert natural_frequencies(beam, 4) == pytest.approx(elements, rel=0.005)
    # Far from the ends of a damped beam only the climbing wave is left.
    damped, omega = replace(beam, loss_factor=0.2), 2 * np.pi * 15
    lower, upper = respond(damped, 15, [60, 61]).sway[:, 0]
    assert -np.angle(upper / lower) == pytest.approx(
        omega / phase_velocity(damped, 15)[0, 0], rel=1e-6
    )


@given(
    st.lists(st.floats(0.1, 41.5), max_size=4, unique=True), st.floats(0, 41.6), st.floats(0, 80)
)
def test_cutting_a_layer_in_two_changes_nothing(cuts, height, frequency):
    whole = replace(UNIFORM, viscosity_s=1e-3)
    cut = replace(whole, edges_m=[0, *sorted(cuts), 41.6])
    expected = respond(whole, frequency, height).sway
    assert respond(cut, frequency, height).sway == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_a_batch_gives_what_its_beams_give_one_by_one():
    velocities = np.array([SOUND.shear_velocity_m_s, AFTER_0_2_G.shear_velocity_m_s])
    batch = transfer_functions(replace(DAMPED, shear_velocity_m_s=velocities), [1, 9], LEVELS)
    for found, each in zip(batch, velocities, strict=True):
        assert found == pytest.approx(
            transfer_functions(replace(DAMPED, shear_velocity_m_s=each), [1, 9], LEVELS)
        )


def test_refuses_heights_outside_the_beam_and_edges_out_of_order():
    with pytest.raises(InputError, match=r"from 0 to 41\.6 m"):
        respond(UNIFORM, 1, 50)
    with pytest.raises(InputError, match="must rise"):
        replace(UNIFORM, edges_m=[10, 0])


def test_the_swarm_finds_the_deepest_of_many_valleys_and_repeats_itself():
    def rastrigin(points):
        return ((points - 1) ** 2 - 10 * np.cos(2 * np.pi * points)).sum(axis=1)

    bounds = np.full(3, -5.0), np.full(3, 5.0)
    best = swarm.minimise(rastrigin, *bounds, steps=200, seed=3)
    assert best == pytest.approx([1, 1, 1], abs=0.01)
    assert swarm.minimise(rastrigin, *bounds, steps=200, seed=3).tolist() == best.tolist()
