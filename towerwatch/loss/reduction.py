"""A model in parts on about a hundred shapes, and what is expected of it before it is fitted."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from towerwatch.core.arrays import Floats
from towerwatch.modal.parts import NEIGHBOURS, Parts, neighbour_heights_m

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
MODES, BENT_MODES, BENT_SHAPES, DRAWS = 26, 11, 90, 12
NEIGHBOUR_SHARE = 1.0  # one corner's spring in one band, over the first mode's own stiffness
TRIED_NEIGHBOURS = (0.0, 0.15, 0.25, 0.33, 0.42, 0.5, 0.6)  # shares of the height
ABSENT = -14.0

# One sigma of the logarithm of a stiffness, for the parts that have these things in common.
# Tuned on the same towers.
WHOLE, BAND, SIDE, ALONE = 2.0, 0.15, 0.2, 0.4
ACTION, BAND_ACTION, BAND_SHEAR = 0.15, 0.25, 0.5
UNDESCRIBED_ACTION, UNDESCRIBED_BAND = 1.5, 0.4
SPRING, SPRING_BAND, SPRING_SIDE, SPRING_ALONE = 0.7, 0.4, 1.8, 0.5
STIFF_FOOTING = 2.0
TOP_MASS_SHARE, TOP_MASS = 0.02, 1.0


@dataclass(frozen=True)
class Reduced:
    """A point is the logarithm of a factor on each of `stiffnesses`, and then on `top_mass`."""

    stiffnesses: Floats
    supports: Floats
    top_mass: Floats
    sensors: Floats
    expected: Floats
    """A point for each height that a neighbour may have."""
    spread: Floats
    """The covariance about each of those."""

    def modes(self, point: Floats) -> tuple[Floats, Floats]:
        """Squared circular frequencies, and shapes of unit mass as columns."""
        factors = np.exp(point)
        stiffness = self.supports + np.tensordot(factors[:-1], self.stiffnesses, 1)
        mass = np.eye(len(stiffness)) + factors[-1] * self.top_mass
        squares, shapes = linalg.eigh(stiffness, mass, check_finite=False)
        return squares.clip(1e-9), shapes


def reduced(model: Parts, band_edges_m: Floats) -> Reduced:
    """On the lowest modes, and on the ways in which likely changes bend the lowest of those."""
    is_neighbour = np.array([part.action in NEIGHBOURS for part in model.parts])
    stiffness = model.stiffness(1.0 * ~is_neighbour)
    solver = splu(sparse.csc_matrix(stiffness), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    inverse = LinearOperator(stiffness.shape, solver.solve, dtype=float)
    start = np.random.default_rng(0).standard_normal(stiffness.shape[0])
    squares, shapes = eigsh(stiffness, MODES, model.mass, 0.0, v0=start, tol=1e-7, OPinv=inverse)
    mass_kg = model.band_masses_kg.sum()
    sizes = np.where(is_neighbour, NEIGHBOUR_SHARE * squares[0] * mass_kg / 4, 1)
    expected, spread = _prior(model, band_edges_m)

    strains, lowest = model.strains @ shapes[:, :BENT_MODES], squares[:BENT_MODES]
    bands = np.array([part.band for part in model.parts])
    changes = [(bands == band) * ~is_neighbour for band in range(len(band_edges_m) - 1)]
    draws = np.random.default_rng(1).multivariate_normal(
        expected[0], spread, DRAWS, method="cholesky"
    )
    changes += [(draw[:-1] - draw[:-1][~is_neighbour].mean()) * ~is_neighbour for draw in draws]
    loads = [
        model.strains.T @ ((model.shares.T @ own)[:, None] * strains) / lowest**0.5
        for own in changes
    ]
    bent = solver.solve(np.hstack(loads))
    pushes = model.strains[model.shares.T @ is_neighbour > 0].toarray().T
    pushed = solver.solve(pushes)
    bent = np.hstack([bent, 0.3 * pushed / np.sqrt((pushed * pushes).sum(axis=0) + 1e-300)])
    bent -= shapes @ (shapes.T @ (model.mass @ bent))
    energies, mixes = np.linalg.eigh(bent.T @ (stiffness @ bent))
    kept = np.flatnonzero(energies > 1e-9 * energies[-1])[-BENT_SHAPES:]
    basis = np.hstack([shapes / squares**0.5, bent @ (mixes[:, kept] / energies[kept] ** 0.5)])
    masses, mixes = np.linalg.eigh(basis.T @ (model.mass @ basis))
    basis = basis @ (mixes / masses**0.5)

    strains, top = model.strains @ basis, model.top @ basis
    weighted = (row.data[:, None] ** 0.5 * strains[row.indices] for row in model.shares)
    return Reduced(
        sizes[:, None, None] * np.array([rows.T @ rows for rows in weighted]),
        basis.T @ (model.supports @ basis),
        TOP_MASS_SHARE * mass_kg * top.T @ top,
        model.sensors @ basis,
        expected,
        spread,
    )


def _prior(model: Parts, band_edges_m: Floats) -> tuple[Floats, Floats]:
    """An owner leaves out openings, a stair, a roof, and a neighbour, which is mostly low."""
    actions, bands, sides = (np.array(column) for column in zip(*model.parts, strict=True))
    is_masonry = np.array([part.is_masonry for part in model.parts])
    action, band, side = (own[:, None] == own for own in (actions, bands, sides))
    is_shear = np.char.startswith(actions, "shear")
    masonry = ACTION**2 * action + BAND**2 * band + BAND_ACTION**2 * (band & action)
    masonry += (
        SIDE**2 * side + ALONE**2 * np.eye(len(bands)) + ACTION**2 * np.outer(is_shear, is_shear)
    )
    masonry += BAND_SHEAR**2 * band * np.outer(is_shear, is_shear)
    if not model.is_described:
        masonry += UNDESCRIBED_ACTION**2 * action + UNDESCRIBED_BAND**2 * band
    is_spring = np.isin(actions, NEIGHBOURS)
    springs = SPRING_BAND**2 * band + SPRING_SIDE**2 * side
    springs = action * (SPRING**2 + springs / 5) + np.outer(is_spring, is_spring) * springs
    springs += SPRING_ALONE**2 * np.eye(len(bands))
    spread = np.where(np.outer(is_masonry, is_masonry), masonry, springs) + WHOLE**2
    reaches = (neighbour_heights_m(band_edges_m) - band_edges_m[0]) / np.ptp(band_edges_m)
    tops = np.unique(np.searchsorted(reaches, TRIED_NEIGHBOURS))[:, None]
    expected = ABSENT * (is_spring & (bands >= tops)) + STIFF_FOOTING * (actions == "footing")
    return np.pad(expected, ((0, 0), (0, 1))), linalg.block_diag(spread, [TOP_MASS**2])
