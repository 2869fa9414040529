"""The assess command: what a record would do to the parts that no sensor sits on."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import Json, Plot, TowerFile
from service.cli.reading import load_shaking, reads_records

if TYPE_CHECKING:
    from towerwatch.collapse.result import Assessment
    from towerwatch.formats import Options

STYLES = {
    "fallen": "bold red",
    "may have fallen": "bold red",
    "rocked": "yellow",
    "unknown": "cyan",
}


@reads_records
def assess(
    record: Annotated[
        Path,
        typer.Argument(
            metavar="RECORD", help="A record of the tower, or one channel of ground motion."
        ),
    ],
    tower_file: TowerFile,
    pga: Annotated[
        float | None, typer.Option(metavar="G", help="Scale the record to this PGA.")
    ] = None,
    full: Annotated[
        bool,
        typer.Option("--full", help="Use the full equations of rocking, not the linearised ones."),
    ] = False,
    plot: Plot = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Predict which parts a record makes rock or fall."""
    import towerwatch
    from towerwatch.core.files import naming

    tower = towerwatch.load_tower(tower_file)
    if full:
        exact = tuple(own.model_copy(update={"equation": "full"}) for own in tower.mechanisms)
        limits = tower.limit_analysis.model_copy(update={"equation": "full"})
        tower = tower.model_copy(update={"mechanisms": exact, "limit_analysis": limits})
    shaking = load_shaking(record, tower, options, needs_unit=pga is None)
    with naming(record):
        found = towerwatch.assess(shaking, tower, pga_g=pga)
    if plot:
        from service.plots.collapse import responses

        responses(plot, found)
    if as_json:
        typer.echo(found.model_dump_json())
    else:
        _print(found)


def _print(found: "Assessment") -> None:
    from rich.text import Text

    from service.cli.tables import console, table
    from service.wording import hysteresis_in_words, ratios_in_words

    out = console()
    out.print(found.summary, style="bold")
    rows = table("Mechanism", "Height, m", "Input, g", "Rotation, %", "Predicted")
    inputs: dict[str, list[str]] = {}
    for own in (*found.mechanisms, *found.limit_mechanisms):
        peak = "" if own.input_peak_g is None else f"{own.input_peak_g:.3g}"
        state = Text(own.state, STYLES.get(own.state, ""))
        rows.add_row(own.name, f"{own.height_m:g}", peak, ratios_in_words(own), state)
        for note in filter(None, (own.input and f"Driven by {own.input}", own.reason)):
            inputs.setdefault(note, []).append(own.name)
    if rows.row_count:
        out.print(rows, "Rotations are shares of the one that topples, with their range.")
    for note, names in inputs.items():
        out.print(f"{note[0].upper()}{note[1:]}: {', '.join(names)}.", style="dim")
    limits = table(
        "Limit analysis", "Multiplier", "Mass, t", "Sa, g", "Ground Sa, g", "Falls at, m"
    )
    for capacity in found.limit_analysis:
        limits.add_row(
            capacity.name + " (governs)" * capacity.governs,
            f"{capacity.load_multiplier:.3f}",
            f"{capacity.participating_mass_kg / 1000:.0f}",
            f"{capacity.spectral_acceleration_g:.3f}",
            f"{capacity.ground_acceleration_g:.3f}",
            f"{capacity.overturning_displacement_m:.2f}",
        )
    if limits.row_count:
        out.print(limits)
    if found.hysteresis:
        out.print(hysteresis_in_words(found.hysteresis))
    for note in found.notes:
        out.print(f"Note: {note}.")
