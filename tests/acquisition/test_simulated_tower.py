import numpy as np
import pytest

from acquisition.devices.simulated import SimulatedTower
from acquisition.simulation.beam import SwayingBeam
from benchmarks.support import demo_tower, simulated
from towerwatch import analyze, learn_baseline
from towerwatch.tower import Segment
from towerwatch.tower.simulation import Damage, Earthquake

SLENDER = Segment(
    bottom_m=0,
    top_m=100,
    width_x_m=2,
    width_y_m=3,
    wall_m=0.5,
    density_kg_m3=2000,
    young_modulus_pa=3e10,
)
BENDING = SLENDER.young_modulus_pa * SLENDER.inertia_m4("x")
MASS_PER_M = SLENDER.density_kg_m3 * SLENDER.area_m2
NO_WIND = np.zeros((3, 1))


def simulate(**changes):
    tower = demo_tower(duration_s=70, **changes)
    return tower, simulated(tower)


def test_a_slender_beam_has_euler_bernoulli_frequencies():
    beam = SwayingBeam([SLENDER], "x", [], 0.02, 1000)
    expected = (
        np.array([1.8751, 4.6941]) ** 2 * np.sqrt(BENDING / MASS_PER_M) / 100**2 / (2 * np.pi)
    )
    assert beam.frequencies_hz[:2] == pytest.approx(expected, rel=0.006)
    beam.weaken([Damage(bottom_m=0, top_m=100, loss_pct=19)])
    assert beam.frequencies_hz[:2] == pytest.approx(0.9 * expected, rel=0.006)


def test_a_steady_push_settles_at_the_static_strain():
    beam = SwayingBeam([SLENDER], "x", [], 0.2, 100)
    beam.advance(np.full(10_000, 0.1), NO_WIND.repeat(10_000, axis=1))
    arm_m = 100 - 100 / 48 / 2  # above the middle of the lowest element
    assert beam.strain(0)[-1] == pytest.approx(MASS_PER_M * 0.1 * arm_m**2 / 2 / BENDING, rel=0.005)
    assert beam.acceleration(100)[-1] == pytest.approx(0.1, rel=1e-4)


def test_free_sway_decays_at_the_damping_ratio():
    beam = SwayingBeam([SLENDER], "x", [], 0.03, 100)
    beam.advance(np.append(np.hanning(300), np.zeros(12_000)), NO_WIND.repeat(12_300, axis=1))
    sway, cycle = beam.strain(0), round(100 / beam.frequencies_hz[0])
    early, late = (sway[n * cycle : (n + 1) * cycle].max() for n in (5, 15))
    assert np.log(early / late) / (20 * np.pi) == pytest.approx(0.03, rel=0.02)


def test_the_script_is_followed_and_the_seed_repeats_it():
    quakes = [Earthquake(at_s=10.5, pga_g=0.1)]
    _, record = simulate(earthquakes=quakes)
    assert record.duration_s == 70
    assert abs(record["A0"]).max() == pytest.approx(0.981, rel=0.08)
    assert abs(record["A0"][:1050]).max() < 1e-3
    np.testing.assert_array_equal(simulate(earthquakes=quakes)[1].data, record.data)
    assert not np.allclose(simulate(earthquakes=quakes, seed=2)[1].data, record.data)


def test_wind_moves_the_roof_and_not_the_ground():
    _, record = simulate(earthquakes=[], wind_m_s=20.0)
    assert record["A0"].std() == pytest.approx(1e-4, rel=0.05)
    assert record["A3"].std() > 10 * record["A0"].std()


@pytest.fixture(scope="module")
def baseline():
    runs = [
        simulate(seed=seed, earthquakes=[Earthquake(at_s=10, pga_g=0.02)]) for seed in range(10, 18)
    ]
    return learn_baseline([record for _, record in runs], runs[0][0])


@pytest.mark.slow
@pytest.mark.parametrize("loss_pct", [30, 50, 70, 85])
@pytest.mark.parametrize(
    ("layer", "bottom_m", "top_m"), [(0, 0, 8.84), (1, 8.84, 25.93), (2, 25.93, 41.6)]
)
def test_scripted_damage_is_an_alarm_in_its_layer(baseline, layer, bottom_m, top_m, loss_pct):
    damage = [Damage(bottom_m=bottom_m, top_m=top_m, loss_pct=loss_pct)]
    tower, record = simulate(earthquakes=[Earthquake(at_s=10, pga_g=0.2, damage=damage)])
    result = analyze(record, tower, baseline).result
    assert result.quality == []
    assert result.lines[0].layers[layer].status == "alarm"
    assert result.lines[0].layers[layer].stiffness_loss_pct == pytest.approx(loss_pct, abs=2)
    by_velocity = analyze(record, tower.model_copy(update={"segments": ()}), baseline).result
    assert by_velocity.lines[0].layers[layer].status == "alarm"


@pytest.mark.parametrize(("bottom_m", "layer"), [(0, 0), (15, 1), (34, 2)])
def test_a_crack_zone_of_two_metres_is_found_in_its_layer(baseline, bottom_m, layer):
    damage = [Damage(bottom_m=bottom_m, top_m=bottom_m + 2, loss_pct=60)]
    tower, record = simulate(earthquakes=[Earthquake(at_s=10, pga_g=0.2, damage=damage)])
    layers = analyze(record, tower, baseline).result.lines[0].layers
    assert [found.status for found in layers] == ["alarm" if n == layer else "ok" for n in range(3)]


def test_a_simulated_tower_keeps_to_its_stamps_though_it_is_read_late(monkeypatch):
    waits = []
    monkeypatch.setattr("time.monotonic", lambda: sum(waits))
    monkeypatch.setattr("time.sleep", waits.append)
    device = SimulatedTower(demo_tower(duration_s=3, speed=1))
    waits.append(0.8)
    list(device.blocks())
    assert sum(waits) == pytest.approx(3)
