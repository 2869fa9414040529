"""The curves command: the described beam beside what a record shows."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import Json, Plot, TowerFile
from service.cli.reading import load, reads_records

if TYPE_CHECKING:
    from towerwatch.formats import Options


@reads_records
def curves(
    record: Annotated[Path, typer.Argument(metavar="RECORD", help="An earthquake on the tower.")],
    tower_file: TowerFile,
    plot: Plot = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Compare the beam's transfer function and dispersion with the measured ones."""
    import towerwatch
    from service.cli.tables import console, table
    from towerwatch.beam.curves import curves_of
    from towerwatch.signals.checks import without_gauges

    tower = towerwatch.load_tower(tower_file)
    if not (found := curves_of(load(record, without_gauges(tower), options).record, tower)):
        raise towerwatch.InputError(
            "the curves need [[segments]], and a few seconds from two working accelerometers "
            "above one another"
        )
    if plot:
        from service.plots.curves import beside_the_beam

        beside_the_beam(plot, found)
    if as_json:
        typer.echo(json.dumps({"lines": [own.model_dump() for own in found]}))
        return
    rows = table("Sensors", "Beam, Hz", "Measured, Hz", "Phase velocity, m/s")
    for own in found:
        for each in own.resonances:
            values = f"{each.beam_hz:.2f}", f"{each.measured_hz:.2f}"
            rows.add_row(f"{own.lowest} to {own.top}", *values, f"{each.phase_velocity_m_s:.0f}")
    console().print(rows if rows.row_count else "The record shows none of the beam's resonances.")
