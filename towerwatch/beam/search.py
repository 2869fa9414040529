"""The search for the beam that gives a measured response: a particle swarm, then least squares."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import least_squares

from towerwatch.beam.behaviour import natural_frequencies
from towerwatch.beam.fitting import with_slopes
from towerwatch.beam.layout import BeamLayout
from towerwatch.beam.model import Beam
from towerwatch.core import swarm
from towerwatch.core.arrays import TINY, Complexes, Floats
from towerwatch.waves.companions import ROCKING
from towerwatch.waves.transfer import Transfer, reliability

# Tuned as a set on simulated solid towers: eight random ones, and those of `benchmarks.accuracy`
# except `five-layer` and `roofless`.
DOUBT_PAYS_AT = 0.7
SLACK = 1.5  # allowance for the beam, over the error that a first fit leaves
BEAM_ERROR = 0.004  # how closely a beam can follow a tower at low frequencies
BEAM_ERROR_DOUBLES_AT = 8.0  # times the fundamental
MAX_ROCKING_GAIN = 1.5
MIN_ROCKING_LIKENESS = 0.7
MIN_UNMEASURED_ROCKING = 0.08  # a fixed base is fitted with less than this by chance

# What is expected before the data speak: one sigma of each logarithm or share.
# Tuned on the same towers.
LAYER_MODULUS = 0.15
CELL_BENDING = 0.05  # within a layer, openings and floors change the shear stiffness above all
CELL_SHEAR = 0.6
MODULI_RATIO = 0.5
LAYER_DENSITY = 0.05
TOP_MASS = 0.05
DAMPING = 0.1
SENSOR_GAIN = 0.03
ROCKING_GAIN = 2.0
UNMEASURED_ROCKING = 0.2
MEASURED_ROCKING = 1.0


def fit_beam(layout: BeamLayout, transfer: Transfer) -> tuple[Beam, float, float]:
    """The beam, its misfit, and the measured rocking over the beam's (0 if there is none)."""
    search = _Search(layout, transfer, _rocking_sign(layout, transfer))
    rough = search.refine(search.explore())
    # Sensitivities are doubted only where that helps much: they can also stand in for mass.
    doubting = replace(search, doubts_gains=True)
    other = doubting.refine(doubting.explore() if search.rocking_sign else rough)
    rocking_gain = 1 + doubting.gains(doubting.beam(other))[1].item(0) * abs(search.rocking_sign)
    # A stiff bottom layer on soft ground sways much like the reverse, so a wrong distance between
    # the vertical sensors costs little misfit. It shows as a gain far from 1.
    is_misplaced = not 1 / MAX_ROCKING_GAIN < rocking_gain < MAX_ROCKING_GAIN
    if doubting.excess(other) < (1.1 if is_misplaced else DOUBT_PAYS_AT) * search.excess(rough):
        search, rough = doubting, other
    is_fixed = not search.rocking_sign and rough[-1] < MIN_UNMEASURED_ROCKING
    # Held to more than a beam can do, the fit would invent openings to follow the rest.
    search = replace(search, is_fixed=is_fixed, slack=max(SLACK * search.excess(rough), 1))
    beam = search.beam(search.refine(rough))
    return beam, search.misfit(beam), search.rocking_sign * (1 + search.gains(beam)[1].item(0))


def _rocking_sign(layout: BeamLayout, transfer: Transfer) -> float:
    """In the first mode the base leans the way the roof does, whichever way the sensors count."""
    if ROCKING not in transfer.channels:
        return 0.0
    row, recipe = transfer.channels.index(ROCKING), layout.recipe
    near = np.argsort(np.abs(recipe.frequencies_hz - recipe.fundamental_hz))[:3]
    lean = transfer.response[row, near].sum()
    is_clear = abs(lean) > 4 * np.sqrt(transfer.covariance[near, row, row].real.sum())
    return (
        float(np.sign(lean.real))
        if is_clear and abs(lean.real) > MIN_ROCKING_LIKENESS * abs(lean)
        else 0.0
    )


@dataclass(frozen=True)
class _Search:
    """Parameters, in order: the logarithms of the factors on each cell's EI, on each cell's GA and
    on each layer's density; three kinds of damping; the top mass; the beam's `footing_share`.
    """

    layout: BeamLayout
    transfer: Transfer
    rocking_sign: float
    doubts_gains: bool = False
    is_fixed: bool = False
    slack: float = 1.0
    """A factor on the beam's error."""

    @cached_property
    def _cells(self) -> int:
        return self.layout.layers * self.layout.cells_per_layer

    @cached_property
    def _sway(self) -> Transfer:
        names = [name for name in self.transfer.channels if name in self.layout.line.names]
        return self.transfer.select(names, names[-1])

    @cached_property
    def _target(self) -> tuple[tuple[str, ...], Complexes, Floats]:
        """The channels, their measured responses, and the weight of each value."""
        layout, recipe, sway = self.layout, self.layout.recipe, self._sway
        growth = 1 + (recipe.frequencies_hz / recipe.fundamental_hz / BEAM_ERROR_DOUBLES_AT) ** 2
        size = np.sqrt(1 + (np.abs(sway.response[:-1]) ** 2).mean(axis=0))
        variances = np.tile(sway.variance, (len(sway.channels), 1))
        channels, response, scales = sway.channels, sway.response, np.ones((len(variances), 1))
        if self.rocking_sign:
            row, height = self.transfer.channels.index(ROCKING), np.ptp(layout.edges_m)
            channels = (ROCKING, *channels)
            response = np.vstack([self.rocking_sign * self.transfer.response[row], response])
            # Times the height, the footing's turn is a sway like the others.
            variances = np.vstack(
                [self.transfer.covariance[:, row, row].real * height**2, variances]
            )
            scales = np.vstack([[height], scales])
        weights = (
            scales
            * recipe.taper
            / np.sqrt(variances + (self.slack * BEAM_ERROR * growth) ** 2)
            / size
        )
        return channels, response[:, layout.in_band], weights[:, layout.in_band]

    def beam(self, parameters: Floats) -> Beam:
        layout, nominal = self.layout, self.layout.nominal
        bending, shear, density, damping, top, rocking = self._split(parameters)
        bending, shear = (np.exp(part[..., layout.cell_of_element]) for part in (bending, shear))
        density = np.exp(density[..., layout.cell_of_element // layout.cells_per_layer])
        height, lowest = np.ptp(layout.edges_m), nominal.bending_stiffness_n_m2[0] * bending[..., 0]
        undamped = replace(
            nominal,
            density_kg_m3=density * np.asarray(nominal.density_kg_m3),
            shear_velocity_m_s=np.sqrt(shear / density) * np.asarray(nominal.shear_velocity_m_s),
            moduli_ratio=shear / bending * np.asarray(nominal.moduli_ratio),
            top_mass_kg=top[..., 0] * nominal.mass_kg_m[-1] * height,
            rocking_rad_n_m=(not self.is_fixed) * rocking[..., 0] * height / (4 * lowest),
        )
        return layout.with_more_damping(undamped, damping)

    def _split(self, parameters: Floats) -> list[Floats]:
        return np.split(parameters, [self._cells, 2 * self._cells, -5, -2, -1], axis=-1)

    def _transfers(self, beam: Beam, channels: tuple[str, ...]) -> Complexes:
        readings = self.layout.readings(beam, channels)
        return readings / readings[..., -1:, :]

    def misfit(self, beam: Beam) -> float:
        """The error of the accelerometers' responses, as a share of the responses."""
        sway, in_band = self._sway, self.layout.in_band
        measured = sway.response[:-1, in_band]
        weights = (self.layout.recipe.taper * reliability(sway) ** 2)[in_band]
        weights = weights / np.sqrt(1 + (np.abs(measured) ** 2).mean(axis=0))
        error = self._transfers(beam, sway.channels)[:-1] - measured
        return float(np.linalg.norm(error * weights) / (np.linalg.norm(measured * weights) + TINY))

    @cached_property
    def _gain_sigmas(self) -> Floats:
        """That of the rocking also holds the distance between the sensors, which may be a guess."""
        sigmas = [ROCKING_GAIN if name == ROCKING else SENSOR_GAIN for name in self._target[0]]
        return np.asarray(np.array(sigmas)[:, None] * (1 if self.doubts_gains else 1e-6))

    def gains(self, beam: Beam) -> tuple[Complexes, Floats]:
        """The weighted errors, and how far off each channel's sensitivity is, which is linear."""
        channels, measured, weights = self._target
        modelled, measured = self._transfers(beam, channels) * weights, measured * weights
        pull = (modelled.conj() * (measured - modelled)).real.sum(axis=-1, keepdims=True)
        gains = pull / ((np.abs(modelled) ** 2).sum(axis=-1, keepdims=True) + self._gain_sigmas**-2)
        return (1 + gains) * modelled - measured, gains

    def excess(self, parameters: Floats) -> float:
        """The size of the errors that are left, over the size that was allowed for."""
        _, measured, _ = self._target
        errors = self._residuals(parameters[None])[0, : 2 * measured.size]
        return float(np.sqrt((errors**2).sum() / (measured.size - measured.shape[1])))

    def explore(self) -> Floats:
        """Each layer's two stiffnesses, as a common factor and a departure from it."""
        layout, layers = self.layout, self.layout.layers
        guess = 2 * np.log(layout.recipe.fundamental_hz / natural_frequencies(layout.nominal, 1)[0])
        lower = np.array([guess - 1, -2, *[-0.4] * (2 * layers), 0])
        upper = np.array([guess + 2, 1, *[0.4] * (2 * layers), 1.5 * abs(self.rocking_sign)])

        def expand(points: Floats) -> Floats:
            common, ratio, bending, shear, rocking = np.split(
                points, [1, 2, 2 + layers, -1], axis=-1
            )
            both = np.hstack([common + bending, common + ratio + bending + shear])
            usual = np.tile([*[0.0] * layers, 0.04, 0.0, 0.04, 0.0], (len(points), 1))
            return np.hstack([np.repeat(both, layout.cells_per_layer, axis=1), usual, rocking])

        def cost(points: Floats) -> Floats:
            return np.asarray((self._residuals(expand(points)) ** 2).sum(axis=1))

        return np.asarray(
            expand(swarm.minimise(cost, lower, upper, particles=32, steps=25)[None])[0]
        )

    def refine(self, start: Floats) -> Floats:
        lower, upper = start - 4, start + 4
        lower[-2:] = -0.05, 0
        start = np.clip(start, lower + 1e-4, upper)

        def residuals(point: Floats) -> Floats:
            return np.asarray(self._residuals(point[None])[0])

        def slopes(point: Floats) -> Floats:
            return with_slopes(self._residuals, point)[1].T

        return least_squares(residuals, start, slopes, (lower, upper), ftol=1e-4, max_nfev=40).x

    def _residuals(self, parameters: Floats) -> Floats:
        """For each row: the weighted errors, then the departures from what is expected."""
        count, (errors, gains) = len(parameters), self.gains(self.beam(parameters))
        bending, shear, density, damping, top, rocking = self._split(parameters)
        bending, shear = (part.reshape(count, self.layout.layers, -1) for part in (bending, shear))
        modulus = bending.mean(axis=2, keepdims=True)
        ratio = (shear - bending).mean(axis=(1, 2), keepdims=True)
        parts = (
            errors.real,
            errors.imag,
            gains / self._gain_sigmas,
            (modulus - modulus.mean(axis=1, keepdims=True)) / LAYER_MODULUS,
            (bending - modulus) / CELL_BENDING,
            (shear - modulus - ratio) / CELL_SHEAR,
            ratio / MODULI_RATIO,
            density / LAYER_DENSITY,
            damping / DAMPING,
            top / TOP_MASS,
            rocking / (MEASURED_ROCKING if self.rocking_sign else UNMEASURED_ROCKING),
        )
        return np.hstack([part.reshape(count, -1) for part in parts])
