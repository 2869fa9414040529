"""The two things that are done with a solid model. They load the extra's packages when called."""

from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.core.extras import require_models
from towerwatch.core.files import naming
from towerwatch.modal.result import Modes
from towerwatch.solid.result import ModelModes, Shape, ShapeMode, Update
from towerwatch.tower import Tower

if TYPE_CHECKING:
    from towerwatch.solid.geometry import Geometry
    from towerwatch.solid.system import System

Outcome = TypeVar("Outcome", ModelModes, Update)


@dataclass(frozen=True)
class Solved(Generic[Outcome]):
    """A result, with its modes at every node: a column of `shapes` for each."""

    result: Outcome
    modes: ModelModes
    shapes: Floats
    geometry: "Geometry | None"

    def motions(self) -> "tuple[Geometry, list[Floats]]":
        """x, y and z of each mode, by the mesh's corners, with the largest motion at 1."""
        from towerwatch.solid.modes import scaled

        if self.geometry is None:
            raise InputError("a model from matrices has no geometry to draw")
        every = [self.geometry.motion(shape) for shape in self.shapes.T[: len(self.modes.modes)]]
        corners = len(self.geometry.nodes.cells.points)
        return self.geometry, [motion[:, :corners] / scaled(motion) for motion in every]

    def shape(self) -> Shape:
        """What a 3D view needs."""
        geometry, motions = self.motions()
        cells = geometry.nodes.cells
        used, triangles = np.unique(cells.outer_triangles, return_inverse=True)
        return Shape(
            points_m=cells.points[used].round(3).tolist(),
            triangles=triangles.reshape(-1, 3).tolist(),
            modes=[
                ShapeMode(
                    frequency_hz=mode.frequency_hz,
                    direction=mode.direction,
                    motion=motion.T[used].round(3).tolist(),
                )
                for mode, motion in zip(self.modes.modes, motions, strict=True)
            ],
        )

    def write_vtk(self, path: str | PathLike[str]) -> None:
        """For ParaView, as .vtu or .vtk. Each mode is a vector at the points."""
        import meshio

        geometry, motions = self.motions()
        named = zip(self.modes.modes, motions, strict=True)
        vectors = {
            f"mode_{n:02}_{m.frequency_hz:.3f}Hz": own.T for n, (m, own) in enumerate(named, 1)
        }
        moduli = [self.modes.zones[number].young_modulus_pa for number in geometry.zone_numbers]
        cells = geometry.nodes.cells
        scalars = {
            "zone": [geometry.zone_numbers + 1],
            "young_modulus_pa": [moduli],
            "fill": [cells.fills],
        }
        with naming(path):
            meshio.Mesh(
                cells.points, [(geometry.nodes.cell_type, cells.corners)], vectors, scalars
            ).write(path)


def model_modes(
    tower: Tower, count: int = 10, on_stage: Callable[[str], None] = lambda _: None
) -> Solved[ModelModes]:
    """The lowest modes of the tower's solid model."""
    system = _system(tower, on_stage)
    from towerwatch.solid.modes import describe

    on_stage("Solving the full model")
    solution = system.solve(count)
    modes = describe(tower, system, solution, count)
    return Solved(modes, modes, solution.shapes, system.geometry)


def update_model(
    tower: Tower, measured: Modes, on_stage: Callable[[str], None] = lambda _: None
) -> Solved[Update]:
    """Fit each zone's modulus, within its bounds, to modes that bear the sensors' names.

    A particle swarm minimises the error in frequency and MAC, after Gara and others (their Eq. 4).
    """
    from towerwatch.solid.pairing import Measured

    Measured.of(measured, [channel.name for channel in tower.accelerometers])
    system = _system(tower, on_stage)
    from towerwatch.solid.updating import update

    result, solution = update(tower, system, measured, on_stage)
    return Solved(result, result.model, solution.shapes, system.geometry)


def _system(tower: Tower, on_stage: Callable[[str], None]) -> "System":
    require_models("a solid model", "skfem", "meshio")
    from towerwatch.solid.assembly import system_of

    on_stage("Building the model")
    return system_of(tower)
