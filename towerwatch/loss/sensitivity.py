"""What a loss of stiffness at each height would do to the usual modes.

A mode's features are the logarithm of its frequency, and then its shape at each sensor. A
softening is -log(stiffness left).
"""

import hashlib
import logging
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property, partial
from importlib.util import find_spec
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from towerwatch.beam.layout import NEGLIGIBLE_SHARE
from towerwatch.beam.parts import beam_parts
from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.errors import InputError
from towerwatch.loss.fitting import MAX_FREQUENCY_ERROR, MIN_MAC, Fit, Motions, Solution
from towerwatch.loss.reduction import reduced
from towerwatch.loss.reference import CLOSE, Reference
from towerwatch.modal.parts import ModelKind, Parts
from towerwatch.tower import Tower

log = logging.getLogger(__name__)

METHOD = "1"  # a kept model is used only by the method that made it

# Set by judgement; `benchmarks.field` checks them.
BANDS = 12
LARGE_SOFTENING = 0.35
DRAWS = 8
TRIED_SLENDERNESS = (6.0, 2.0)  # a tower, and a building


@dataclass(frozen=True)
class Sensitivity:
    """Spans run between the levels of the sensors, and are cut into bands.

    The arrays end in modes by features. `reference` holds the modes that the model explains.
    """

    digest: str
    kind: ModelKind
    reference: Reference
    unexplained_hz: Floats
    frequency_errors: Floats
    macs: Floats
    span_edges_m: Floats
    band_edges_m: Floats
    band_of_part: NDArray[np.intp]
    by_part: Floats
    """For a small softening of each part of the masonry."""
    by_large: Floats
    """For each span, the mean slope up to `LARGE_SOFTENING`."""
    doubts: Floats
    """Draws by spans: how far the slopes may be off, as the fit leaves the model open."""
    strain_per_velocity: Floats
    """For each band, were all of a mode's energy in it."""

    def is_same(self, other: Self | None) -> bool:
        if other is None or other.digest != self.digest:
            return False
        return np.array_equal(other.by_part, self.by_part)

    @cached_property
    def span_of_band(self) -> NDArray[np.intp]:
        return _holders(self.span_edges_m, self.band_edges_m)

    @cached_property
    def by_band(self) -> Floats:
        return _summed(self.by_part, self.band_of_part)

    @cached_property
    def by_span(self) -> Floats:
        return _summed(self.by_band, self.span_of_band)


def digest_of(tower: Tower, *, is_solid: bool) -> str:
    described = tower.model.model_dump_json() if tower.model and is_solid else ""
    return hashlib.sha256(
        f"{METHOD} {tower.wave_setup()} {is_solid} {described}".encode()
    ).hexdigest()


def can_be_solid(tower: Tower) -> bool:
    is_described = bool(tower.segments or (tower.model and tower.model.mesh))
    return is_described and all(map(find_spec, ("skfem", "meshio")))


def fit_model(tower: Tower, reference: Reference, *, is_solid: bool) -> Sensitivity:
    span_edges_m = _span_edges_m(tower)
    band_m = np.ptp(span_edges_m) / BANDS
    steps = (
        np.linspace(a, b, 1 + max(round((b - a) / band_m), 1)) for a, b in pairwise(span_edges_m)
    )
    band_edges_m = np.unique(np.concatenate(list(steps)))
    signs = _signs(reference, tower)
    tried = (
        (parts, *_solved(parts, band_edges_m, reference, signs))
        for parts in _candidates(tower, band_edges_m, is_solid)
    )
    parts, fit, solutions = min(tried, key=lambda each: each[2][0].cost)
    point = solutions[0].point
    errors, macs = fit.errors(point)
    fits = (np.abs(errors) < MAX_FREQUENCY_ERROR) & (macs > MIN_MAC)
    fits &= reference.are_distinct & fit.are_seen(point)
    # Without a first mode, the others could be any of the model's.
    fits &= fits[reference.are_close[0]].any() and _starts_at_first_mode(reference, tower)
    fit = Fit(fit.model, fit.squares[fits], fit.measured[fits])

    is_masonry = np.array([*(part.is_masonry for part in parts.parts), False])
    band_of_part = np.array([part.band for part in parts.parts if part.is_masonry])
    span_of_part = _holders(span_edges_m, band_edges_m)[band_of_part]
    spans = np.zeros((len(span_edges_m) - 1, len(point)))
    spans[span_of_part, np.flatnonzero(is_masonry)] = 1
    # Of the models that fit about as well. Their odds are evened, as all are a little wrong.
    odds = np.exp([(solutions[0].cost - each.cost) / 4 for each in solutions])
    places = np.searchsorted(np.cumsum(odds) / odds.sum(), (np.arange(DRAWS) + 0.5) / DRAWS)
    likely = [(solutions[n].point, count / DRAWS) for n, count in Counter(places).items()]
    by_part = np.sum([share * _slopes(fit, at)[is_masonry[:-1]] for at, share in likely], axis=0)
    large = [share * _changes(fit, at, LARGE_SOFTENING * spans) for at, share in likely]
    draw = partial(
        np.random.default_rng(0).multivariate_normal, method="eigh", check_valid="ignore"
    )
    draws = [draw(solutions[n].point, solutions[n].spread) for n in places]
    drawn = np.array([np.tensordot(spans[:, :-1], _slopes(fit, draw), 1) for draw in draws])
    masses_kg = parts.band_masses_kg + TINY
    return Sensitivity(
        digest=digest_of(tower, is_solid=is_solid),
        kind=parts.kind,
        reference=reference.only(fits),
        unexplained_hz=reference.frequencies_hz[~fits],
        frequency_errors=errors[fits],
        macs=macs[fits],
        span_edges_m=span_edges_m,
        band_edges_m=band_edges_m,
        band_of_part=band_of_part,
        by_part=by_part,
        by_large=np.sum(large, axis=0) / LARGE_SOFTENING,
        doubts=(drawn - _summed(by_part, span_of_part)) / np.sqrt(DRAWS),
        strain_per_velocity=np.sqrt(masses_kg.sum() / masses_kg)
        / _bar_velocity_m_s(tower, parts, reference),
    )


def _solved(
    parts: Parts, band_edges_m: Floats, reference: Reference, signs: Floats
) -> tuple[Fit, list[Solution]]:
    model = reduced(parts, band_edges_m)
    shown = [
        parts.channels.index(name) if name in parts.channels else -1 for name in reference.channels
    ]
    sensors = np.vstack([model.sensors, 0 * model.sensors[0]])[shown]
    measured = np.where(np.array(shown) < 0, np.nan, reference.shapes)
    model = replace(model, sensors=sensors * signs[:, None])
    fit = Fit(model, (2 * np.pi * reference.frequencies_hz) ** 2, measured)
    return fit, fit.solve(np.array([part.action.startswith("shear") for part in parts.parts]))


def _candidates(tower: Tower, band_edges_m: Floats, is_solid: bool) -> list[Parts]:
    """A fit that starts far from the true proportions can end on the wrong ones."""
    if is_solid:
        from towerwatch.solid.parts import solid_parts

        for described in (tower, tower.model_copy(update={"model": None}))[: 1 + bool(tower.model)]:
            try:
                return [solid_parts(described, band_edges_m)]
            except InputError as error:
                log.info("%s: this solid model cannot weigh the modes: %s", tower.id, error)
    if tower.segments:
        return [beam_parts(tower, band_edges_m)]
    return [beam_parts(tower, band_edges_m, slenderness) for slenderness in TRIED_SLENDERNESS]


def _span_edges_m(tower: Tower) -> Floats:
    """Masonry beyond the outermost sensors is a span too, unless there is little."""
    edges, margin = [tower.base_m], NEGLIGIBLE_SHARE * (tower.top_m - tower.base_m)
    for height_m in sorted(c.height_m for c in tower.accelerometers if c.direction != "z"):
        if edges[-1] + margin < height_m < tower.top_m - margin:
            edges.append(height_m)
    return np.array([*edges, tower.top_m])


def _signs(reference: Reference, tower: Tower) -> Floats:
    """-1 for a sensor that is mounted in reverse: in its first mode, a line sways to one side."""
    signs = np.ones(len(reference.channels))
    for line in tower.wave_lines:
        own = [reference.channels.index(name) for name in line.names if name in reference.channels]
        sways = np.nan_to_num(reference.shapes[:2, own])
        first = next((sway for sway in sways if sway @ sway > 0.2), None)
        if first is not None and len(own) > 1:
            most = np.sign(np.sign(first).sum() + np.sign(first[-1]) / 2)
            signs[own] = np.where(most * first < -0.03, -1, 1)
    return signs


def _starts_at_first_mode(reference: Reference, tower: Tower) -> bool:
    """Whether the lowest mode sways most at the highest sensors, as a first mode does."""
    heights = {channel.name: channel.height_m for channel in tower.accelerometers}
    sways = np.abs(np.nan_to_num(reference.shapes[0]))
    own = np.array([heights[name] for name in reference.channels])
    return bool(sways[own >= 0.9 * own.max()].max(initial=0) > 0.8 * sways.max())


def _bar_velocity_m_s(tower: Tower, parts: Parts, reference: Reference) -> float:
    """Where no material is described, that of a shear beam with this first mode."""
    by_mode = 4 * (tower.top_m - tower.base_m) * float(reference.frequencies_hz[0])
    return parts.bar_velocity_m_s if parts.is_described else by_mode


def _own_motions(fit: Fit, found: Motions) -> Floats:
    """Each measured mode as a mix of the model's modes near it alone, of unit mass."""
    apart = np.log(found.squares / fit.squares[:, None]) / 2
    mixes = found.mixes * (np.abs(apart) <= np.abs(apart).min(axis=1, keepdims=True) + CLOSE)
    return np.asarray(mixes / (np.linalg.norm(mixes, axis=1, keepdims=True) + TINY))


def _slopes(fit: Fit, point: Floats) -> Floats:
    """Of the features, for a softening of each part (Fox and Kapoor, 1968)."""
    if not len(fit.squares):
        return np.zeros((len(point) - 1, 0, 1 + len(fit.model.sensors)))
    found = fit.motions(point)
    mixes, seen = _own_motions(fit, found), fit.model.sensors @ found.shapes
    squares = mixes**2 @ found.squares
    forces = (fit.model.stiffnesses @ (found.shapes @ mixes.T)).swapaxes(1, 2) @ found.shapes
    forces *= np.exp(point[:-1])[:, None, None]
    apart = found.squares - squares[:, None]
    # Mixing with a close mode cannot be foretold, and is not used.
    yielding = np.where(np.abs(apart) > 2 * CLOSE * squares[:, None], 1 / (apart + TINY), 0)
    bent = (forces * yielding) @ seen.T
    return _features(
        -(forces * mixes).sum(axis=2) / squares / 2, mixes @ seen.T, bent, fit.measured
    )


def _changes(fit: Fit, point: Floats, softenings: Floats) -> Floats:
    """In the features, for each row of `softenings`. Each motion is carried over to the softer
    model's modes that hold it."""
    if not len(fit.squares):
        return np.zeros((len(softenings), 0, 1 + len(fit.model.sensors)))
    found, changes = fit.motions(point), []
    mixes = _own_motions(fit, found)
    was = mixes @ (fit.model.sensors @ found.shapes).T
    for softening in softenings:
        squares, shapes = fit.model.modes(point - softening)
        carried = np.linalg.solve(shapes, found.shapes @ mixes.T).T
        apart = np.log(squares / squares[np.abs(carried).argmax(axis=1)][:, None]) / 2
        carried *= np.abs(apart) < CLOSE
        carried /= np.linalg.norm(carried, axis=1, keepdims=True)
        lower = np.log(carried**2 @ squares / (mixes**2 @ found.squares)) / 2
        now = carried @ (fit.model.sensors @ shapes).T
        changes.append(_features(lower, was, now - was, fit.measured))
    return np.array(changes)


def _features(log_change: Floats, shapes: Floats, bent: Floats, measured: Floats) -> Floats:
    """With the change in each shape at the scale and sign of the measured one."""
    scales = np.nansum(shapes * measured, axis=1) / ((shapes**2).sum(axis=1) + TINY)
    return np.concatenate([log_change[..., None], bent * scales[:, None]], axis=-1)


def _holders(edges_m: Floats, finer_edges_m: Floats) -> NDArray[np.intp]:
    return np.searchsorted(edges_m, (finer_edges_m[1:] + finer_edges_m[:-1]) / 2) - 1


def _summed(values: Floats, groups: NDArray[np.intp]) -> Floats:
    return np.tensordot(1.0 * (groups == np.arange(groups.max() + 1)[:, None]), values, 1)
