"""Every history that is identified on comes from solve_ivp, not from the model that is fitted."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from benchmarks import by_scipy
from benchmarks.support import demo_tower, simulated
from tests.support.shear_tower import ground_motion
from towerwatch import InputError, Record, read
from towerwatch.collapse.bouc_wen import pushed, swing
from towerwatch.collapse.histories import History
from towerwatch.collapse.identification import error_of, identify, weighted_error
from towerwatch.collapse.pushover import fit_loop, loop_shape
from towerwatch.tower.mechanisms import Hysteresis

G = 9.80665
PAPERS = Hysteresis(
    mass_kg=448320,
    stiffness_n_m=13.64e6,
    damping_ratio=0.035,
    alpha=0.1395,
    n=4,
    beta=3.61e4,
    gamma=0.462,
)


def changed(model=PAPERS, **changes):
    return Hysteresis(**dict(model) | changes)


FAT = changed(beta=2.5e4, gamma=1.5e4)


def ground(seed, pga_g):
    return ground_motion(seed, pga_g * G, top_hz=5)[1000:4500]


def history(model, seed, pga_g):
    return History(
        f"{seed}", ground(seed, pga_g), by_scipy.sway(model, ground(seed, pga_g), 100)[0], 100
    )


@pytest.mark.parametrize(("pga_g", "peak_m"), [(0.1, 0.04197), (0.3, 0.14226)])
def test_the_papers_oscillator_meets_its_reference(real_records, pga_g, peak_m):
    record = read(next((real_records / "formats/peer").glob("RSN6_*")))
    scaled = record.data[0] * pga_g * G / np.abs(record.data).max()
    assert PAPERS.frequency_hz == pytest.approx(0.878, abs=5e-4)
    assert swing(PAPERS, scaled, record.rate_hz).peak_m == pytest.approx(peak_m, abs=1e-5)


@pytest.mark.parametrize(
    ("n", "beta", "gamma"),
    [(4, 1.523e-8, 6.646e-12), (5, 1.693e-10, 2.29e-14), (6, 1.881e-12, 9.6e-17)],
)
def test_the_papers_first_table_yields_at_90_mm(n, beta, gamma):
    assert changed(n=n, beta=beta * 1e3**n, gamma=gamma * 1e3**n).yield_m == pytest.approx(
        0.09, rel=2e-4
    )
    assert loop_shape(90, (beta - gamma) / (beta + gamma), n) == pytest.approx(
        (beta, gamma), rel=1e-3
    )


@pytest.mark.parametrize(
    "model",
    [
        PAPERS,
        FAT,
        changed(n=1, beta=-10, gamma=40, alpha=0.02, participation=1.5),
        changed(stiffness_n_m=4e8, n=2, beta=5e3, gamma=5e3),
    ],
)
def test_histories_and_energies_agree_with_solve_ivp(model):
    shaking = np.pad(ground(1, 0.4)[500:2500], (0, 3000))
    found, (x, v, z) = swing(model, shaking, 100), by_scipy.sway(model, shaking, 100)
    assert np.abs(found.displacements_m - x).max() < 0.005 * np.abs(x).max()
    assert found.peak_m == pytest.approx(np.abs(x).max(), rel=0.005)
    assert found.residual_m == pytest.approx(x[-300:].mean(), abs=0.005 * found.peak_m)
    put_in = -model.participation * model.mass_kg * np.trapezoid(shaking * v, dx=0.01)
    locked = model.stiffness_n_m * (model.alpha * x[-1] ** 2 + (1 - model.alpha) * z[-1] ** 2) / 2
    assert found.hysteretic_energy_j + found.viscous_energy_j + locked == pytest.approx(
        put_in, rel=0.02
    )


def test_gamma_dissipates_and_beta_does_not():
    with_beta, with_gamma = (
        swing(changed(beta=b, gamma=4e4 - b), ground(1, 0.3), 100) for b in (4e4, 0)
    )
    assert with_beta.hysteretic_energy_j < 1e-4 * with_gamma.hysteretic_energy_j
    assert pushed(np.array([0.03]), 0, (2, 0, 400)) == pytest.approx(0.05 * np.tanh(0.6), rel=1e-5)


def loop_of(model, noise=0.0):
    def path(t):
        return 0.25 * np.sin(t)

    def rate(t, z):
        way = 0.25 * np.cos(t)
        return way * (1 - abs(z) ** model.n * (model.beta + model.gamma * np.sign(way * z)))

    times = np.linspace(0, np.pi, 120)
    z = solve_ivp(rate, (0, np.pi), [0.0], t_eval=times, rtol=1e-10, atol=1e-12).y[0]
    forces = 5.654e6 * (model.alpha * path(times) + (1 - model.alpha) * z)
    return path(times), forces + noise * forces.max() * np.random.default_rng(0).standard_normal(
        120
    )


@pytest.mark.parametrize("model", [FAT, changed(beta=15230, gamma=6.646)])
def test_a_pushover_loop_gives_its_parameters_back(model):
    loop = fit_loop(*loop_of(model, noise=0.002))
    found = loop.stiffness_n_m, loop.alpha, loop.yield_m
    assert found == pytest.approx((5.654e6, model.alpha, model.yield_m), rel=0.02)
    assert loop.gamma == pytest.approx(model.gamma, rel=0.05)


def test_a_loop_that_cannot_tell_is_refused():
    path, forces = loop_of(FAT)
    for loop, cause in [((path[:60], forces[:60]), "unloading"), ((path, 3 * path), "straight")]:
        with pytest.raises(InputError, match=cause):
            fit_loop(*loop)


def test_the_error_is_a_ratio_of_integrals_that_favours_peaks():
    reference = np.array([1.0, -0.5, 0])
    assert weighted_error(1.1 * reference, reference) == pytest.approx(0.1)
    assert weighted_error(reference + np.array([0, 0, 0.3]), reference) == pytest.approx(
        0.3 / np.e**2 / (1 + 0.5 / np.e)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("truth", "scenario", "wrong"),
    [
        (FAT, 1, {"mass_kg": 9e5, "beta": 1e3, "gamma": 10}),
        (FAT, 2, {"stiffness_n_m": 5.654e6, "beta": 0, "gamma": 0}),
        (FAT, 3, {"stiffness_n_m": 2e7, "alpha": 0.4}),
        (FAT, 4, {"beta": 15230, "gamma": 6.6}),
        (PAPERS, 2, {"stiffness_n_m": 5.654e6, "beta": 15230, "gamma": 6.6}),
    ],
)
def test_a_known_oscillator_is_recovered_and_predicts_another_earthquake(truth, scenario, wrong):
    found = identify(
        changed(truth, **wrong), [history(truth, 1, 0.08), history(truth, 2, 0.15)], scenario
    )
    model, fixed = found.hysteresis, {own.name: own.is_fixed for own in found.parameters}
    expected = truth.frequency_hz, truth.alpha, truth.yield_m
    assert (model.frequency_hz, model.alpha, model.yield_m) == pytest.approx(expected, rel=0.01)
    assert error_of(model, history(truth, 3, 0.12)) < 0.05
    assert fixed.get("beta", True)
    assert fixed.get("gamma", truth is FAT) == (truth is FAT)
    assert not fixed.get("mass_kg")


def test_weak_shaking_fixes_the_stiffness_and_says_that_it_fixes_no_more():
    found = identify(changed(FAT, stiffness_n_m=9e6, beta=1e4, gamma=5e3), [history(FAT, 1, 0.003)])
    assert [(own.name, own.is_fixed) for own in found.parameters] == [
        ("stiffness_n_m", True),
        ("gamma", False),
        ("beta", False),
    ]
    assert (found.hysteresis.beta, found.hysteresis.gamma) == (1e4, 5e3)
    assert found.frequency_hz == pytest.approx(FAT.frequency_hz, rel=0.002)


@pytest.mark.slow
def test_a_fit_that_fails_fixes_nothing_and_a_reversed_sway_is_turned():
    given = history(FAT, 1, 0.004)
    noise = replace(given, sway_m=np.random.default_rng(0).normal(0, 0.01, len(given.sway_m)))
    for start, own, scenario in [(FAT, noise, 2), (changed(FAT, stiffness_n_m=1.43e7), given, 4)]:
        assert not any(each.is_fixed for each in identify(start, [own], scenario).parameters)
    turned = identify(FAT, [replace(given, sway_m=-given.sway_m)]).hysteresis
    assert (turned.participation, turned.stiffness_n_m) == pytest.approx((-1, 13.64e6), rel=0.01)


@pytest.mark.slow
def test_a_towers_own_accelerometers_give_its_oscillator():
    def recorded(seed, pga_g):
        shaking = np.pad(ground(seed, pga_g), (0, 2000))
        top = shaking + np.gradient(by_scipy.sway(truth, shaking, 100)[1], 0.01)
        noisy = np.array([shaking, top]) + 1e-3 * np.random.default_rng(seed).standard_normal(
            (2, 5500)
        )
        return History.recorded(f"{seed}", Record(noisy + 0.02, 100, ["A0", "A3"]), tower, "x")

    truth, whole = changed(FAT, participation=1.5), demo_tower()
    tower = whole.model_copy(update={"channels": whole.channels[0:4:3]})
    start = changed(beta=0, gamma=0, stiffness_n_m=2e7, damping_ratio=0.02)
    found = identify(start, [recorded(1, 0.02), recorded(2, 0.1)])
    assert dict(found.hysteresis) == pytest.approx(dict(truth), rel=0.1)
    assert error_of(found.hysteresis, history(truth, 3, 0.1)) < 0.05


@pytest.mark.slow
def test_a_linear_tower_shows_no_hysteresis():
    tower = demo_tower(duration_s=50, earthquakes=[{"at_s": 3, "pga_g": 0.02}])
    found = identify(
        changed(beta=0, gamma=0), [History.recorded("a", simulated(tower), tower, "x")]
    )
    assert found.frequency_hz == pytest.approx(1.215, rel=0.01)
    assert found.hysteresis.damping_ratio == pytest.approx(0.04, rel=0.1)
    assert [own.name for own in found.parameters if not own.is_fixed] == ["gamma", "beta"]
    assert found.hysteresis.yield_m is None
