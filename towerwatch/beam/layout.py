"""A tower's segments as a beam, cut at one line's sensors, and what its channels would read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from towerwatch.beam.dispersion import circular
from towerwatch.beam.model import Beam
from towerwatch.beam.propagation import respond
from towerwatch.core.arrays import Complexes, Flags, Floats
from towerwatch.tower import Line, Segment, Tower
from towerwatch.waves.companions import ROCKING
from towerwatch.waves.recipe import SpectralSettings

# Chosen on simulated solid towers, like those of `benchmarks.accuracy`.
MAX_CELLS = 24
CELLS_PER_LAYER = (2, 4)
BEYOND_SHAFT_SHARE = 0.1
NEGLIGIBLE_SHARE = 0.04


@dataclass(frozen=True)
class BeamLayout:
    """A tower as a beam, cut at one line's sensors.

    Each layer between sensors is cut into cells, which the segments' ends cut into elements.

    Masonry below the lowest sensor or above the highest is a layer too, unless there is little.
    """

    tower: Tower
    line: Line
    recipe: SpectralSettings

    @property
    def obstacle(self) -> str | None:
        """Why this line can have no beam, if it cannot."""
        if not self.tower.segments:
            return "the tower file has no segments"
        bottom, top = self._ends_m
        heights = [channel.height_m for channel in self.line.channels]
        slack = BEYOND_SHAFT_SHARE * (top - bottom)
        ends_are_near = bottom - slack <= heights[0] and heights[-1] <= top + slack
        if not (ends_are_near and heights[1] > bottom and heights[-2] < top):
            return f"the segments ({bottom:g}-{top:g} m) do not cover the sensors of this line"
        return None

    @cached_property
    def in_band(self) -> Flags:
        return self.recipe.taper > 0.02

    @cached_property
    def frequencies_hz(self) -> Floats:
        return np.asarray(self.recipe.frequencies_hz[self.in_band])

    @property
    def _ends_m(self) -> tuple[float, float]:
        return self.tower.segments[0].bottom_m, self.tower.segments[-1].top_m

    def reach_of(self, sensor: str) -> float:
        """The share of the shaft that lies below a sensor of the line."""
        bottom, top = self._ends_m
        return (self.line.height_of(sensor) - bottom) / (top - bottom)

    def partings_m(self, levels: Sequence[str]) -> list[float]:
        """The heights of these sensors, but for an outer one at an end of the shaft."""
        bottom, top = self._ends_m
        lowest, *inner, highest = map(self.line.height_of, levels)
        margin = NEGLIGIBLE_SHARE * (top - bottom)
        return [
            *[lowest] * (lowest > bottom + margin),
            *inner,
            *[highest] * (highest < top - margin),
        ]

    @cached_property
    def layer_edges_m(self) -> Floats:
        bottom, top = self._ends_m
        return np.array([bottom, *self.partings_m(self.line.names), top])

    @property
    def layers(self) -> int:
        return len(self.layer_edges_m) - 1

    @property
    def cells_per_layer(self) -> int:
        return int(np.clip(MAX_CELLS // self.layers, *CELLS_PER_LAYER))

    @cached_property
    def _cell_edges_m(self) -> Floats:
        count = self.cells_per_layer + 1
        return np.unique([np.linspace(*ends, count) for ends in pairwise(self.layer_edges_m)])

    @cached_property
    def edges_m(self) -> Floats:
        return np.union1d(self._cell_edges_m, [segment.top_m for segment in self.tower.segments])

    @cached_property
    def _middles_m(self) -> Floats:
        return (self.edges_m[1:] + self.edges_m[:-1]) / 2

    @cached_property
    def cell_of_element(self) -> NDArray[np.intp]:
        return np.searchsorted(self._cell_edges_m, self._middles_m) - 1

    def span_of_element(self, inner_edges_m: Sequence[float]) -> NDArray[np.intp]:
        return np.searchsorted(inner_edges_m, self._middles_m)

    @cached_property
    def nominal(self) -> Beam:
        """The beam exactly as the tower file describes it."""
        sections = [self._segment_at(height) for height in self._middles_m]
        return Beam.of(self.edges_m, sections, self.line.direction)

    def with_more_damping(self, beam: Beam, more: Floats) -> Beam:
        """`more` holds three loss factors: of the high modes, of all modes, and of the first."""
        omega = 2 * np.pi * self.recipe.fundamental_hz
        return replace(
            beam,
            viscosity_s=np.asarray(beam.viscosity_s) + more[..., 0, None] / (5 * omega),
            loss_factor=np.asarray(beam.loss_factor) + more[..., 1, None],
            drag_per_s=np.asarray(beam.drag_per_s) + more[..., 2, None] * omega,
        )

    def readings(self, beam: Beam, channels: Sequence[str]) -> Complexes:
        """Each channel over the sway of the top: batch by channels by frequencies.

        A gauge reads its bending moment on the uncalibrated section. Its true gain also depends on
        its place and the stiffness right under it, so that is always fitted.
        """
        described = {channel.name: channel for channel in self.tower.channels}
        wanted = [described[name].height_m if name in described else -np.inf for name in channels]
        heights = np.clip(wanted, self.edges_m[0], self.edges_m[-1])
        response = respond(beam, self.frequencies_hz, np.append(heights, self.edges_m[-1]))
        rows = []
        for row, (name, height) in enumerate(zip(channels, heights.tolist(), strict=True)):
            if name == ROCKING:
                rows.append(response.turn[..., row, :])
            elif described[name].kind == "strain":
                element = (
                    min(int(np.searchsorted(self.edges_m, height, "right")), len(self._middles_m))
                    - 1
                )
                stiffening = beam.bending_stiffness_n_m2 / self.nominal.bending_stiffness_n_m2
                arm = self._segment_at(height).width_m(self.line.direction) / 2
                strain = arm * response.curvature[..., row, :] * stiffening[..., element, None]
                rows.append(strain / circular(self.frequencies_hz) ** 2)
            else:
                rows.append(response.sway[..., row, :])
        return np.stack(rows, axis=-2) / response.sway[..., -1:, :]

    def _segment_at(self, height_m: float) -> Segment:
        segments = self.tower.segments
        return next((segment for segment in segments if height_m < segment.top_m), segments[-1])


Layout = BeamLayout  # its released name
