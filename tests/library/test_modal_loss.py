"""The parts of the loss from modes, each against something independent."""

import numpy as np
import pytest
from scipy import linalg, signal

from tests.support import field
from tests.support.field import SITE, TOWER
from towerwatch import Baseline, model_modes
from towerwatch.beam.behaviour import natural_frequencies
from towerwatch.beam.layout import BeamLayout
from towerwatch.beam.parts import beam_parts
from towerwatch.core.sighting import SeenMode, Sighting
from towerwatch.loss import keeping, passing
from towerwatch.loss.reference import Reference, usual_modes
from towerwatch.loss.sensitivity import fit_model
from towerwatch.modal.forced import forced_modes
from towerwatch.solid.parts import solid_parts
from towerwatch.waves.recipe import SpectralSettings

EDGES_M = np.array([0, 4, 8.84, 17, 25.93, 34, 41.6])


def frequencies_hz(parts, count):
    factors = [1e6 if part.action == "footing" else part.is_masonry for part in parts.parts]
    stiffness = parts.stiffness(np.array(factors, float))
    if parts.kind == "solid":
        from scipy.sparse.linalg import eigsh

        return np.sqrt(eigsh(stiffness, count, parts.mass, 0)[0]) / (2 * np.pi)
    return np.sqrt(linalg.eigvalsh(stiffness.toarray(), parts.mass.toarray())[:count]) / (2 * np.pi)


def test_ten_seconds_of_an_earthquake_give_the_modes_of_a_chain_of_masses():
    stiffness = 900 * np.array([[2, -1, 0], [-1, 2, -1], [0, -1, 1.0]])
    dynamics = np.block([[np.zeros((3, 3)), np.eye(3)], [-stiffness, -1e-3 * stiffness]])
    system = dynamics, np.r_[0, 0, 0, -1, -1, -1][:, None], dynamics[3:], np.zeros((3, 1))
    rng = np.random.default_rng(0)
    ground = signal.resample_poly(rng.standard_normal(1000), 20, 1)
    upper = signal.lsim(system, ground, np.arange(len(ground)) / 1000)[1].T[:, ::20]
    upper = upper + 0.003 * rng.standard_normal(upper.shape)
    found = forced_modes(ground[None, ::20], upper, np.ones(1000, bool), 50, slice(400, 900))
    exact_hz = 30 / np.pi * np.sin(np.pi * np.array([1, 3, 5]) / 14)
    best = np.sort(found.sigmas.argsort()[:3])
    assert found.frequencies_hz[best] == pytest.approx(exact_hz, rel=1e-3)
    first = np.sin(np.pi * np.arange(1, 4) / 7)
    assert abs(found.shapes[best[0]] @ first) == pytest.approx(np.linalg.norm(first), rel=1e-4)


def test_the_beam_in_parts_has_the_modes_of_the_exact_beam():
    exact = [
        natural_frequencies(BeamLayout(TOWER, line, SpectralSettings((0.5, 20), 1, 200)).nominal, 2)
        for line in TOWER.wave_lines
    ]
    found = frequencies_hz(beam_parts(TOWER, EDGES_M), 5)
    for frequency_hz in np.ravel(exact):
        assert np.abs(found / frequency_hz - 1).min() < 0.003


@pytest.mark.slow
def test_the_coarse_solid_in_parts_has_the_modes_and_the_mass_of_the_fine_one():
    parts, fine = solid_parts(TOWER, EDGES_M), model_modes(TOWER, 8).result
    assert frequencies_hz(parts, 8) == pytest.approx([m.frequency_hz for m in fine.modes], rel=0.03)
    areas = [segment.area_m2 for segment in TOWER.segments for _ in range(2)]
    assert parts.band_masses_kg == pytest.approx(2200 * np.diff(EDGES_M) * areas, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("is_solid", [True, False])
def test_the_fitted_model_finds_each_layers_share_of_the_true_towers_energy(is_solid):
    """The description leaves out the stair, the neighbour and the openings."""
    model = field.learnt().model
    model = model if is_solid else fit_model(TOWER, model.reference, is_solid=False)
    parts, springs, _, _ = SITE.solid.reduced(SITE.solid.sound())
    squares, shapes = np.linalg.eigh(parts.sum(axis=0) + springs)
    lateral = [0, 1, 2, 3, 4, 6, 7, 8]  # the sixth mode is upright, and no sensor sees it
    by_layer = [parts[SITE.solid.patch_layer == n].sum(axis=0) for n in range(3)]
    shares = [((own @ shapes) * shapes).sum(axis=0)[lateral] / squares[lateral] for own in by_layer]
    assert -2 * model.by_span[..., 0] == pytest.approx(np.array(shares), abs=0.06)
    assert np.abs(model.frequency_errors).max() < 0.01


@pytest.mark.slow
def test_a_sensor_that_is_mounted_in_reverse_does_not_spoil_the_fit():
    known = field.learnt().model.reference
    shapes = known.shapes * np.where(np.array(known.channels) == "X2", -1, 1)
    turned = fit_model(
        TOWER, Reference(known.channels, known.frequencies_hz, shapes), is_solid=False
    )
    assert len(turned.reference) == len(known)
    assert turned.macs.min() > 0.99


@pytest.mark.slow
def test_a_kept_model_comes_back_whole():
    model = field.learnt().model
    back, _ = keeping.from_bytes(keeping.to_bytes(model))
    assert (back.digest, back.reference.channels) == (model.digest, model.reference.channels)
    assert np.array_equal(back.by_span, model.by_span)


@pytest.mark.slow
def test_what_was_learnt_is_used_again_only_for_the_very_same_lessons():
    baseline, (first, second) = field.learnt(), field.learnt(with_earthquakes=True).earthquakes[:2]
    learnt, lessons = baseline.modes(TOWER), keeping.digest_of_lessons(TOWER, [1, 2], [first])
    content = keeping.to_bytes(learnt.model, learnt, lessons)
    model, kept = keeping.from_bytes(content, lessons)
    again = Baseline(model=model, kept_modes=kept)
    assert again.modes(TOWER) is kept
    assert again.has_ambient_modes
    assert again.progress(TOWER) == baseline.progress(TOWER)
    for ours, theirs in zip(kept.habits.belief(), learnt.habits.belief(), strict=True):
        assert np.array_equal(ours, theirs)

    renamed = TOWER.channels[0].model_copy(update={"name": "other"}), *TOWER.channels[1:]
    for others in (
        (TOWER, [2], [first]),
        (TOWER, [1, 3], [first]),
        (TOWER, [1, 2], [second]),
        (TOWER.model_copy(update={"channels": renamed}), [1, 2], [first]),
    ):
        assert keeping.from_bytes(content, keeping.digest_of_lessons(*others))[1] is None


def test_each_part_of_the_softening_holds_its_highest_level_and_then_relaxes():
    strains = np.array([[0, 3e-5, 3e-6, 0, 0, 0]])
    found = passing.exposures(strains, [(0.5, 0.5), (101, 101)])[:, passing.USUAL_ONSET, :, 0]
    assert found[0] == pytest.approx(0, abs=1e-9)
    assert found[1] == pytest.approx(np.log(11) * np.exp(-100 / passing.RELAXATIONS_S), abs=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_modes_are_matched_through_weather_turned_twins_and_strays(seed):
    rng = np.random.default_rng(seed)
    hz = np.array([1.0, 1.01, 5.0, 9.0])
    shapes = np.array([[1, 2, 0, 0], [0, 0, 1, 2], [2, -1, 0, 0], [1, 1, -1, -1.0]])

    def sighting(shift):
        angle = rng.uniform(-0.3, 0.3)
        turned = shapes + 0.01 * rng.standard_normal(shapes.shape)
        turned[:2] = (
            np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]) @ turned[:2]
        )
        seen = [
            *zip(hz * shift, turned, strict=True),
            (rng.uniform(12, 20), rng.standard_normal(4)),
        ]
        modes = [SeenMode(frequency_hz=f, sigma=0.002, shape=shape.tolist()) for f, shape in seen]
        return Sighting(start_time=None, duration_s=600, channels=[*"ABCD"], modes=modes)

    reference = usual_modes([sighting(rng.uniform(0.95, 1.05)) for _ in range(20)], [*"ABCD"])
    assert reference.frequencies_hz / reference.frequencies_hz[0] == pytest.approx(hz, rel=0.004)
    assert reference.match(sighting(0.75)) == {0: 0, 1: 1, 2: 2, 3: 3}
