"""How well the modes fix each modulus, and which moduli they cannot tell apart."""

from collections.abc import Callable, Sequence

import numpy as np

from towerwatch.core.arrays import TINY, Flags, Floats
from towerwatch.solid.pairing import Measured, Pairing
from towerwatch.solid.result import UpdatedZone
from towerwatch.solid.system import Stiffness

# What a coarse mesh and a simple geometry get wrong.
# Set by judgement; `benchmarks.updating` checks them against a finer mesh, on no real tower.
FREQUENCY_ERROR, LOCAL_FREQUENCY_ERROR, SHAPE_ERROR = 0.002, 0.012, 0.015
LEAST_MODULUS_ERROR = 0.01  # which all zones share
NUDGE = 0.01
IDENTIFIABLE_SIGMA = 0.05  # so that 10 % is two sigma
CONFOUNDED = 0.7
AT_BOUND = 0.01


def covariance(
    measured: Measured, paired_at: Callable[[Floats], Pairing], point: Floats, is_local: Flags
) -> Floats:
    """Of the moduli's logarithms: the errors of the data, carried through the fit at its answer.

    The error function is linear in frequency but square in shape. Near the answer it is like least
    squares, in which a shape weighs twice the usual error in frequency.
    """
    sigmas = np.hypot(measured.sigmas, np.where(is_local, LOCAL_FREQUENCY_ERROR, FREQUENCY_ERROR))
    known, count = _of_unit_length(np.nan_to_num(measured.shapes)), len(sigmas)

    def residuals(at: Floats) -> Floats:
        pairing = paired_at(at)
        shapes = _of_unit_length(np.where(np.isnan(measured.shapes), 0, pairing.shapes))
        shapes *= np.sign((shapes * known).sum(axis=1, keepdims=True))
        return np.append(np.log(pairing.frequencies_hz / measured.frequencies_hz), shapes - known)

    left, columns = residuals(point), []
    for nudge in NUDGE * np.eye(len(point)):
        up, down = (way * (residuals(point + way * nudge) - left) for way in (1, -1))
        # Where two modes veer or swap, one side jumps, and would promise far too much.
        columns.append(min(up, down, key=np.linalg.norm) / NUDGE)
    sigmas *= max(np.sqrt(((left[:count] / sigmas) ** 2).sum() / max(count - len(point), 1)), 1)
    in_shapes = np.linalg.norm(left[count:]) / np.sqrt(np.isfinite(measured.shapes).sum())
    errors = np.append(
        sigmas * np.sqrt(np.pi / 2), np.full(known.size, max(in_shapes, SHAPE_ERROR))
    )
    usual, slopes = np.median(sigmas), np.array(columns)
    weighted = slopes * np.append(np.full(count, usual**-2), np.full(known.size, 2 / usual))
    bounded = np.eye(len(point))  # the bounds alone fix a modulus to within a factor of e or so
    inverse = np.linalg.inv(weighted @ slopes.T + bounded)
    carried = inverse @ (weighted * errors**2 @ weighted.T + bounded) @ inverse
    return np.asarray(carried + LEAST_MODULUS_ERROR**2)


def _of_unit_length(shapes: Floats) -> Floats:
    return np.asarray(shapes / (np.linalg.norm(shapes, axis=1, keepdims=True) + TINY))


def judged(
    zones: Sequence[Stiffness], factors: Floats, spread: Floats, rivals: Floats, *, fits: bool
) -> list[UpdatedZone]:
    """Each row of `rivals` holds other factors that fit as well."""
    sigmas, found = np.sqrt(spread.diagonal()), []
    for zone, factor, sigma, shared, rival in zip(
        zones, factors, sigmas, spread, rivals.T, strict=True
    ):
        assert zone.bounds_pa is not None
        assert zone.young_modulus_pa is not None
        after_pa, is_loose = factor * zone.young_modulus_pa, sigma > IDENTIFIABLE_SIGMA
        is_tied = (np.abs(shared) > CONFOUNDED * sigma * sigmas) & is_loose
        others = [
            other.name
            for other, tied in zip(zones, is_tied, strict=True)
            if tied and other is not zone
        ]
        reason = None
        if others:
            reason = f"the modes cannot tell it from {' and '.join(others)}"
        elif np.abs(np.log(np.array(zone.bounds_pa) / after_pa)).min() < AT_BOUND:
            reason = "it lies at a bound"
        elif not fits:
            reason = "the model does not fit the modes"
        elif len(apart := rival[np.abs(np.log(rival / factor)) > 2 * IDENTIFIABLE_SIGMA]):
            reason = f"{apart[0] * zone.young_modulus_pa / 1e9:.3g} GPa fits the modes as well"
        elif is_loose:
            reason = f"the modes fix it only to within {100 * np.expm1(2 * sigma):.0f} %"
        found.append(
            UpdatedZone(
                name=zone.name,
                before_pa=zone.young_modulus_pa,
                after_pa=after_pa,
                bounds_pa=zone.bounds_pa,
                sigma_pct=100 * sigma,
                is_identifiable=reason is None,
                confounded_with=others,
                reason=reason,
            )
        )
    return found
