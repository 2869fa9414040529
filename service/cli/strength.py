"""The commands that need only a tower file: pushover, strength and synthesize."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import Json, Plot, TowerFile
from service.cli.progress import stages
from service.cli.suites import all_cores

if TYPE_CHECKING:
    from towerwatch.capacity.result import Threshold


def pushover(
    tower_file: TowerFile,
    direction: Annotated[Literal["x", "y"], typer.Option(help="The axis to push along.")] = "x",
    turns_m: Annotated[
        list[float] | None,
        typer.Option("--to", metavar="M", help="Move the top here; repeat for cycles."),
    ] = None,
    table: Annotated[
        Path | None,
        typer.Option("--csv", metavar="FILE", help="Write displacement and force to this file."),
    ] = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Push the top of the cracking model, out and back."""
    import towerwatch
    from towerwatch.core.extras import require_models
    from towerwatch.core.files import naming
    from towerwatch.cracking import pushing

    require_models("a pushover", "numba")
    tower = towerwatch.load_tower(tower_file)
    with stages() as stage:
        stage("Pushing")
        found = pushing.pushover(tower, direction, turns_m or None)
    if table:
        rows = zip(found.displacements_m, found.forces_n, strict=True)
        with naming(table):
            table.write_text("top (m),force (N)\n" + "".join(f"{m},{n}\n" for m, n in rows))
    if plot:
        from service.plots.nonlinear import pushed

        pushed(plot, found)
    lines = [
        f"Along {direction}: {found.frequency_hz:.3f} Hz, {found.stiffness_n_m / 1000:.0f} N/mm.",
        f"It first cracks at {1000 * found.cracks_at_m:.3g} mm.",
        f"The largest force is {found.strength_n / 1000:.0f} kN.",
        *["It COLLAPSES on the way."] * found.collapsed,
    ]
    typer.echo(found.model_dump_json() if as_json else _predicted(lines, found.notes))


def strength(tower_file: TowerFile, as_json: Json = False) -> None:
    """Predict the shaking at which a tower first cracks, and at which it falls."""
    import towerwatch
    from towerwatch.capacity.strength import strength_of

    tower = towerwatch.load_tower(tower_file)
    with all_cores("Shaking", None) as each:
        found = strength_of(tower, each)

    def told(own: "Threshold") -> str:
        median, least, most = (
            f"{level:.2g} g" if level else f"over {found.tried_to_g:g} g"
            for level in (own.median_g, own.least_g, own.most_g)
        )
        return f"at {median} along {own.direction} (from {least} to {most})"

    lines = [
        f"It first cracks {told(found.cracks)}.",
        f"It falls {told(found.falls)}: {found.falls.mechanism}.",
        f"These are peak ground accelerations, over {found.records} synthetic records.",
    ]
    typer.echo(found.model_dump_json() if as_json else _predicted(lines, found.notes))


def synthesize(
    folder: Annotated[
        Path,
        typer.Argument(metavar="FOLDER", help="The folder for the records, which are CSV files."),
    ],
    tower_file: TowerFile,
    count: Annotated[int, typer.Option(min=1, max=1000, help="How many records.")] = 7,
    seed: Annotated[int, typer.Option(min=0, help="The random seed of the first record.")] = 0,
) -> None:
    """Write ground motions that match a tower's [code_spectrum]."""
    import towerwatch
    from towerwatch.core.files import naming
    from towerwatch.signals.synthetic import suite

    spectrum = towerwatch.load_tower(tower_file).code_spectrum
    if spectrum is None:
        typer.echo("The tower has no [code_spectrum]: they match 0.2 g on ground B.", err=True)
    with naming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    for record in suite(spectrum, count, seed):
        towerwatch.write(record, path := folder / f"{record.channels[0]}.csv")
        typer.echo(path)


def _predicted(lines: list[str], notes: list[str]) -> str:
    return "\n".join([*lines, *(f"Note: {note}." for note in notes), "Predicted, not measured."])
