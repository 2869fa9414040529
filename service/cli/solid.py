"""The model and update commands: a solid model's modes, and its moduli from measured ones."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from service.cli.options import DataDir, Json, Plot, TowerFile
from service.cli.progress import stages
from service.errors import ServiceError

if TYPE_CHECKING:
    from towerwatch import Tower
    from towerwatch.modal.result import Modes
    from towerwatch.solid.model import Solved
    from towerwatch.solid.result import ModelModes, Update

SHAPES_ACROSS = 7


def _check_vtk(path: Path | None) -> Path | None:
    if path and not (path.suffix in (".vtu", ".vtk") and path.parent.is_dir()):
        raise ServiceError(f"{path}: it must end in .vtu or .vtk, in a folder that exists")
    return path


Vtk = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", callback=_check_vtk, help="Write the model to a .vtu file, for ParaView."
    ),
]
Element = Annotated[
    float | None,
    typer.Option(metavar="M", min=0.005, max=50, help="The longest edge of an element."),
]


def model(
    tower_file: TowerFile,
    count: Annotated[int, typer.Option(min=1, max=60, help="How many modes.")] = 10,
    element: Element = None,
    plot: Plot = None,
    vtk: Vtk = None,
    as_json: Json = False,
) -> None:
    """Find the modes of a 3D model of the tower."""
    import towerwatch

    tower = _load(tower_file, element, is_drawn=bool(plot or vtk))
    with stages() as on_stage:
        solved = towerwatch.model_modes(tower, count, on_stage)
    if plot:
        from service.plots.solid import mode_shapes

        mode_shapes(plot, solved)
    _finish(solved, vtk, as_json)
    if not as_json:
        _print_modes(solved.modes)


def update(
    tower_file: TowerFile,
    modes_file: Annotated[
        Path | None,
        typer.Option(
            "--modes", metavar="FILE", help="The measured modes, from `towerwatch modes --json`."
        ),
    ] = None,
    stored: Annotated[
        bool, typer.Option("--stored", help="Use the service's latest ambient records.")
    ] = False,
    count: Annotated[int | None, typer.Option(min=1, help="Use only the lowest modes.")] = None,
    element: Element = None,
    data_dir: DataDir = None,
    plot: Plot = None,
    vtk: Vtk = None,
    as_json: Json = False,
) -> None:
    """Fit the moduli of the 3D model's zones to measured modes."""
    import towerwatch

    if bool(modes_file) == stored:
        raise ServiceError("give either --modes or --stored")
    tower = _load(tower_file, element, is_drawn=bool(vtk))
    measured = _read_modes(modes_file) if modes_file else _stored_modes(tower, data_dir)
    lowest = sorted(measured.modes, key=lambda mode: mode.frequency_hz)[:count]
    with stages() as on_stage:
        solved = towerwatch.update_model(
            tower, measured.model_copy(update={"modes": lowest}), on_stage
        )
    if plot:
        from service.plots.solid import updating

        updating(plot, solved.result)
    _finish(solved, vtk, as_json)
    if not as_json:
        _print_update(solved.result)


def _load(path: Path, element_m: float | None, *, is_drawn: bool) -> "Tower":
    import towerwatch
    from towerwatch.tower.solid import ModelSettings

    tower = towerwatch.load_tower(path)
    settings = tower.model or ModelSettings()
    if is_drawn and settings.source == "matrices":
        raise ServiceError("a model from matrices has no geometry to draw")
    sized = settings.model_copy(update={"element_m": element_m or settings.element_m})
    return tower.model_copy(update={"model": sized})


def _read_modes(path: Path) -> "Modes":
    from pydantic import ValidationError

    from towerwatch import InputError
    from towerwatch.core.files import decode, naming
    from towerwatch.modal.result import Modes

    with naming(path):
        try:
            return Modes.model_validate_json(decode(path.read_bytes()))
        except ValidationError as errors:
            error = errors.errors()[0]
            place = ".".join(map(str, error["loc"]))
            raise InputError(
                f"it is not what `modes --json` prints: {place} {error['msg']}"
            ) from None


def _stored_modes(tower: "Tower", data_dir: Path | None) -> "Modes":
    from service.store import ambient
    from service.store.database import transact

    return transact(data_dir, lambda connection: ambient.present_modes(connection, tower.id))


def _finish(solved: "Solved[Any]", vtk: Path | None, as_json: bool) -> None:
    if vtk:
        solved.write_vtk(vtk)
    for note in solved.modes.notes:
        typer.echo(note, err=True)
    if as_json:
        typer.echo(solved.result.model_dump_json())


def _print_modes(found: "ModelModes") -> None:
    from service.cli.tables import console, table

    out, weight = console(), f", {found.mass_kg / 1000:,.0f} t" if found.mass_kg else ""
    size = f", elements of up to {found.element_m:g} m" if found.element_m else ""
    out.print(f"{found.degrees_of_freedom:,} degrees of freedom{size}{weight}")
    rows = table("Mode", "Frequency, Hz", "Direction", "Effective mass, %", "Effective height, m")
    for number, mode in enumerate(found.modes, 1):
        mass_kg, height_m = (
            (mode.effective_mass_kg or {}).get(mode.direction),
            mode.effective_height_m,
        )
        share = f"{100 * mass_kg / found.mass_kg:.1f}" if mass_kg and found.mass_kg else ""
        rows.add_row(
            str(number),
            f"{mode.frequency_hz:.3f}",
            mode.direction,
            share,
            "" if height_m is None else f"{height_m:.1f}",
        )
    out.print(rows)
    for first in range(0, len(found.modes) if found.channels else 0, SHAPES_ACROSS):
        shown = found.modes[first : first + SHAPES_ACROSS]
        shapes = table("Sensor", *(f"Mode {first + n + 1}" for n in range(len(shown))))
        for name, *values in zip(found.channels, *(mode.shape for mode in shown), strict=True):
            shapes.add_row(name, *(f"{value: z.2f}" for value in values))
        out.print(shapes)


def _print_update(found: "Update") -> None:
    from service.cli.tables import console, table

    out = console()
    out.print(found.summary, style="bold")
    pairs = table(
        "Measured, Hz", "Before, Hz", "Off, %", "MAC", "After, Hz", "Off, %", "MAC", "Model's mode"
    )
    for pair in found.pairs:
        cells = [
            (f"{m.frequency_hz:.3f}", f"{m.error_pct:+z.2f}", f"{m.mac:.3f}")
            for m in (pair.before, pair.after)
        ]
        pairs.add_row(
            f"{pair.measured_hz:.3f}" + " (unused)" * (not pair.is_used),
            *cells[0],
            *cells[1],
            f"{pair.after.number}, {found.model.modes[pair.after.number - 1].direction}",
        )
    zones = table("Zone", "Before, GPa", "After, GPa", "Sigma, %", "Identifiable")
    for zone in found.zones:
        moduli = (f"{modulus / 1e9:.3g}" for modulus in (zone.before_pa, zone.after_pa))
        zones.add_row(
            zone.name,
            *moduli,
            f"{zone.sigma_pct:.0f}",
            f"no: {zone.reason}" if zone.reason else "yes",
        )
    out.print(pairs, zones)
    out.print(
        f"The error fell from {found.error_before:.3f} to {found.error_after:.3f}, in "
        f"{found.evaluations} evaluations on {found.basis_size} shapes. The last of "
        f"{found.full_solves} solves of all {found.model.degrees_of_freedom:,} degrees of freedom "
        f"agrees with those within {found.reduction_error_pct:.3f} %."
    )
