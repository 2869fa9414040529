"""Rigid pieces with friction against closed forms: Housner's block, and Newmark's."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.support.plain_tower import G, ground, plain
from towerwatch import InputError, Record
from towerwatch.collapse.friction import LOOKS_HZ, Frictional
from towerwatch.collapse.incremental import frictional_fragility
from towerwatch.collapse.motions import Shaken
from towerwatch.collapse.pieces import Piece, Pile, pile_of, piles_of
from towerwatch.collapse.sliding import Crack, slide

SOLID = plain(wall=2.5)
ALPHA, P = math.atan(5 / 25), math.sqrt(3 * G / (2 * math.hypot(5, 25)))
BELFRY = "[belfry]\nbottom_m = 20\ntop_m = 23\npier_width_m = 0.8"


def block():
    return Frictional(pile_of(SOLID, "overturning", "x", 0), friction=2)


def test_it_lifts_at_its_slenderness():
    def tilt(share):
        push = share * G * math.tan(ALPHA) * np.minimum(np.arange(800) / 300, 1)
        return np.abs(block().shake(push, 100).tilt_rad).max()

    assert tilt(0.99) < 1e-3 < 0.01 < tilt(1.01)


def test_one_sine_pulse_overturns_it_as_the_exact_equation_does():
    from scipy.integrate import solve_ivp

    times = np.arange(401) / 200

    def at_impact(peak_g):
        """Past the edge if positive, after a half sine that lasts 2 s."""

        def rates(t, state):
            push = peak_g * math.sin(math.pi * t / 2) * (t < 2)
            lean = ALPHA - state[0]
            return [state[1], P**2 * (push * math.cos(lean) - math.sin(lean))]

        lifts_s = 2 / math.pi * math.asin(math.tan(ALPHA) / peak_g)
        tilt, speed = solve_ivp(rates, (lifts_s, 2), [0, 0], rtol=1e-9, atol=1e-12).y[:, -1]
        return speed * abs(speed) / 2 - P**2 * (1 - math.cos(ALPHA - tilt))

    least_g = brentq(at_impact, 0.22, 0.42)
    pulse = least_g * G * np.sin(math.pi * times / 2)
    assert [block().shake(share * pulse, 200).has_fallen for share in (0.99, 1.01)] == [False, True]


def test_free_rocking_has_housners_period_and_loses_his_share_at_each_impact():
    tilts = np.abs(
        block().shake(np.append(np.full(100, 0.3 * G), np.zeros(2000)), 100).tilt_rad[:, 0]
    )
    inner = tilts[1:-1]
    peaks = 1 + np.flatnonzero((inner > tilts[:-2]) & (inner >= tilts[2:]) & (inner > 0.01))[:3]
    quarters_s = np.arccosh(1 / (1 - tilts[peaks] / ALPHA)) / P
    assert np.diff(peaks) / LOOKS_HZ == pytest.approx(quarters_s[1:] + quarters_s[:-1], rel=0.01)
    energies = np.cos(ALPHA - tilts[peaks]) - math.cos(ALPHA)
    kept = (1 - 1.5 * math.sin(ALPHA) ** 2) ** 2
    assert energies[1:] / energies[:-1] == pytest.approx([kept, kept], abs=0.01)


@pytest.mark.parametrize("pulse_g", [0.18, 0.25, 0.4])
def test_it_slips_down_a_crack_as_newmarks_block_does(pulse_g):
    slope = math.radians(20)

    def prism(*corners):
        return np.array([(x, y, z) for x, z in corners for y in (-3, 3)], float)

    def face(x, above=0):
        return x, 5 - x * math.tan(slope) + above

    slab = Piece(
        prism(face(-3), face(3), face(3, 1), face(-3, 1)), 1, (0, 0, 5.5), (3, 3, 6, 0, 0, 0)
    )
    pile = Pile([Piece(prism((-9, 0), (9, 0), face(9), face(-9))), slab], 6, 3, 6)
    moved = Frictional(pile, 0.5).shake(np.append(np.full(500, -pulse_g * G), np.zeros(500)), 1000)
    slowing = G * (0.5 * math.cos(slope) - math.sin(slope))
    gain = pulse_g * G * (math.cos(slope) + 0.5 * math.sin(slope)) - slowing
    slip_m = gain * 0.5**2 / 2 * (1 + gain / slowing)
    assert moved.centre_m[-1, 0] / math.cos(slope) == pytest.approx(slip_m, rel=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_a_plain_tower_barely_moves_at_3_percent_of_g_and_falls_at_2_g(seed):
    crack = Crack.named(plain(), "diagonal crack")
    shaken = Shaken.of(Record([ground(1, seed)], 100, ["g"]), crack.tower)
    weak, strong = (slide(crack, shaken.scaled_to(pga_g))[0] for pga_g in (0.03, 2))
    assert (weak.peak_sway_m < 0.03, weak.collapsed, strong.collapsed) == (True, False, True)


@pytest.mark.parametrize(
    "kind", ["overturning", "vertical separation", "diagonal crack", "belfry piers"]
)
def test_every_mechanism_stands_under_its_own_weight(kind):
    for pile in piles_of(plain(BELFRY), kind, "x"):
        model = Frictional(pile, 0.5)
        assert model.stands
        assert model.shake(np.zeros(500), 100).peak_sway_m < 1e-3


def test_the_pieces_weigh_what_the_hollow_walls_do():
    halves = pile_of(plain(), "vertical separation", "x", 0).pieces
    assert sum(own.mass_kg for own in halves) == pytest.approx(2000 * 25 * 16)


def test_an_unknown_mechanism_is_refused_with_those_that_it_has():
    with pytest.raises(
        InputError, match="it has overturning, vertical separation, diagonal crack,"
    ):
        Crack.named(plain(), "belfry piers")


@pytest.mark.slow
def test_fragility_orders_its_states_and_finds_the_level_that_fells_the_tower():
    crack = Crack.named(plain(), "vertical separation")
    records = [Record([ground(1, seed)], 100, [f"r{seed}"]) for seed in range(2)]
    found = frictional_fragility(crack, records, np.linspace(0.1, 3, 30))
    medians = [own.pga_g.median for own in found.states]
    assert medians == sorted(medians)
    shaken = Shaken.of(records[0], crack.tower)
    falls_g = found.runs[0].pgas_g[-1]
    assert [slide(crack, shaken.scaled_to(g))[0].collapsed for g in (0.12, falls_g)] == [
        False,
        True,
    ]


def test_a_shaft_that_has_slid_off_its_walls_has_fallen_though_it_leans_on_its_stump():
    pile = pile_of(plain(height=28, width=9, depth=9, wall=1.5), "diagonal crack", "x", 45)
    piles = replace(pile, slips_m=math.inf), pile
    assert [Frictional(own, 0.5).shake(ground(1.3), 100).has_fallen for own in piles] == [
        False,
        True,
    ]
    assert Frictional(piles[0], 0.5).shake(ground(2), 100).has_fallen  # it lies on its back


def half_sine(peak_g):
    return peak_g * G * np.sin(np.pi * np.arange(150) / 150)


@pytest.mark.parametrize("peak_g", [0.15, 0.19, 0.3])
def test_either_half_of_a_split_tower_counts(peak_g):
    model = Frictional(pile_of(plain(), "vertical separation", "x", 0), 0.5)
    one, other = (model.shake(half_sine(sign * peak_g), 100) for sign in (1, -1))
    assert one.has_fallen == other.has_fallen
    assert one.peak_sway_m == pytest.approx(other.peak_sway_m, rel=0.1)


def test_stocky_piers_slide_off_the_shaft():
    tower = plain("[belfry]\nbottom_m = 22\ntop_m = 23.5\npier_width_m = 1.5")
    (model,) = Crack.named(tower, "belfry piers").models()
    assert [model.shake(half_sine(peak_g), 100).has_fallen for peak_g in (0.45, 0.9)] == [
        False,
        True,
    ]
