import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks.updating import SEGMENT
from tests.support.shear_tower import ground_motion
from towerwatch import InputError, Record, limit_analysis
from towerwatch.collapse.fragility import (
    RecordRun,
    Scatter,
    curves_of,
    fragility,
    mechanisms_to_try,
)
from towerwatch.collapse.limit import floor_filtering, masonry_strength_pa
from towerwatch.collapse.rocking import rock
from towerwatch.tower import parse_tower

G = 9.80665


def tower_of(*segments, more=""):
    shaft = "".join(SEGMENT.format(*segment) for segment in segments)
    return parse_tower(
        f'id="t"\nname="T"\n{more}\n[[channels]]\nname="G"\ndirection="x"\nheight_m=0\n{shaft}'
    )


def capacities(*segments, more=""):
    return {c.kind: c for c in limit_analysis(tower_of(*segments, more=more)) if c.direction == "x"}


def test_a_solid_prism_has_the_closed_forms():
    found = capacities(
        (0, 20, 4, 4, 2), more="[limit_analysis]\ncohesion_pa=2e4\ncrack_angle_deg=85"
    )
    whole, mass = found["overturning"], 2000 * 320
    assert (whole.load_multiplier, whole.participating_mass_kg) == pytest.approx((0.2, 0.75 * mass))
    assert whole.spectral_acceleration_g == pytest.approx(0.2 / 0.75)
    assert whole.curve[-1] == pytest.approx((40 / 3 * math.sin(math.atan(0.2)), 0))
    halves = found["vertical separation"]
    assert halves.load_multiplier == pytest.approx(0.1 + 2e4 * 80 * 2 / (mass * G * 10))
    assert halves.block.slenderness_rad == pytest.approx(math.atan(0.1))
    triangle = found["diagonal crack"]
    assert (triangle.load_multiplier, triangle.mass_kg) == pytest.approx((0.1, mass / 2))
    assert [c.governs for c in found.values()] == [False, False, True]


def test_a_stepped_hollow_shaft_agrees_with_a_count_of_small_cubes():
    found = capacities(
        (2, 10, 8, 6, 1.5), (10, 26, 7, 5, 1), more="[limit_analysis]\ncrack_angle_deg=60"
    )
    x, y, z = np.meshgrid(*(np.arange(0.025, end, 0.05) for end in (8, 6, 24)), sparse=True)
    depth = np.minimum(4 - abs(x - 4), 3 - abs(y - 3))
    is_cracked_off = np.where(z < 8, depth < 1.5, (depth > 0.5) & (depth < 1.5)) & (z > x * 3**0.5)
    lever, height, square = ((is_cracked_off * own).sum() * 0.25 for own in (x, z, z**2))
    assert found["diagonal crack"].load_multiplier == pytest.approx(lever / height, rel=1e-3)
    assert found["diagonal crack"].participating_mass_kg == pytest.approx(
        height**2 / square, rel=1e-3
    )


def test_belfry_piers_rock_as_a_frame_and_feel_the_towers_sway():
    belfry = "[belfry]\nbottom_m=20\ntop_m=24\npier_width_m=0.6\nroof_mass_kg=34560"
    piers = capacities((0, 24, 6, 6, 1), more=belfry)["belfry piers"]
    ratio, angle, radius = 3, math.atan(0.15), math.hypot(0.3, 2)
    squared = (1 + 2 * ratio) / (1 + 3 * ratio) * 3 * G / (4 * radius)
    bounce = (1 - 1.5 * math.sin(angle) ** 2 + 3 * ratio * math.cos(2 * angle)) / (1 + 3 * ratio)
    found = piers.load_multiplier, piers.block.frequency_parameter_rad_s**2, piers.block.restitution
    assert found == pytest.approx((0.15, squared, bounce))
    assert piers.spectral_acceleration_g / piers.ground_acceleration_g == pytest.approx(
        23.5 / 24 * 15 / 11
    )
    assert piers.governs


def test_the_papers_masonry_has_its_strength_and_crushing_moves_the_hinge_in():
    strength_pa = masonry_strength_pa(95e6, 2e6)
    assert (strength_pa / 1e6, 500 * strength_pa / 1e9) == pytest.approx((5.97, 2.98), abs=0.006)
    crushed = capacities((0, 20, 4, 4, 2), more="[limit_analysis]\nunit_strength_pa=95e6")
    assert crushed["overturning"].load_multiplier == pytest.approx(
        0.2 * (1 - 2000 * G * 20 / strength_pa)
    )


@given(st.floats(0.005, 0.3), st.floats(0.005, 0.3), st.sampled_from([1, 1.9]))
def test_the_three_branches_of_the_floor_filter_meet(own, tower, ratio):
    below, above = (floor_filtering(ratio + step, 0.8, 4, (own, tower)) for step in (-1e-9, 1e-9))
    assert below == pytest.approx(above, rel=0.002)
    assert floor_filtering(5, 0.8, 4) == pytest.approx(3.8 * 0.8 * 4 / 3)


def test_the_damage_states_come_in_order_where_rocking_puts_them():
    tower = tower_of((0, 9, 1.5, 1.5, 0.4))
    (part,) = mechanisms_to_try(tower, ["overturning"])
    grounds = [ground_motion(seed, G, top_hz=6) for seed in range(6)]
    records = [Record([own], 100, [f"r{n}"]) for n, own in enumerate(grounds)]
    found = fragility(tower, part, records, np.linspace(0.1, 3, 30))
    slight, _, _, collapse = found.states
    assert slight.pga_g.median == pytest.approx(math.atan(1 / 6))
    assert slight.pga_g.beta == pytest.approx(math.hypot(0.25, 0.4))
    assert collapse.displacement_m.median == pytest.approx(6 * math.sin(math.atan(1 / 6)))
    for run, ground in zip(found.runs, grounds, strict=True):
        assert run.pgas_g == sorted(run.pgas_g)
        assert run.displacements_m[1] == pytest.approx(np.mean(run.displacements_m[0:3:2]))
        assert rock(part.block, ground, 100, scale=run.pgas_g[3]).peak_ratio == 1
    low = fragility(tower, part, records, np.array([0.1, 0.2]))
    assert (low.states[3].pga_g, low.states[3].reached, len(low.notes)) == (None, 0, 2)
    with pytest.raises(InputError, match="no mechanism 'spire'"):
        mechanisms_to_try(tower, ["spire"])


def test_records_that_topple_nothing_still_count_toward_the_curve():
    truth = 1.2 * np.exp(0.5 * stats.norm.ppf((np.arange(400) + 0.5) / 400))
    runs = [
        RecordRun(record="r", ratios=[], displacements_m=[1] * 4, pgas_g=[g if g < 1 else None] * 4)
        for g in truth
    ]
    curve = curves_of(runs, 1, Scatter(capacity=0.3, threshold=0.4))[3].pga_g
    assert (curve.median, curve.beta_records, curve.beta) == pytest.approx(
        (1.2, 0.5, 0.5**0.5), rel=0.02
    )
    assert curve.probability(curve.median * np.exp([0, curve.beta])) == pytest.approx(
        [0.5, 0.8413], abs=1e-4
    )
