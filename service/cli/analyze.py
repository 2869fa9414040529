"""The analyze command: a verdict for each record, with no database."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import Json, TowerFile
from service.cli.reading import load_each, reads_records

if TYPE_CHECKING:
    from towerwatch import Baseline, Tower
    from towerwatch.formats import Options

BaselineRecords = Annotated[
    list[Path] | None,
    typer.Option(
        "--baseline",
        metavar="RECORD",
        help="A record of the sound tower, or a folder of them; repeat for more. Without any, the "
        "end of each record is compared with its own start.",
    ),
]


@reads_records
def analyze(
    records: Annotated[list[Path], typer.Argument(metavar="RECORD...", help="Records to judge.")],
    tower_file: TowerFile,
    baseline_records: BaselineRecords = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Say whether, and where, each record shows damage."""
    import towerwatch
    from towerwatch.core.files import naming

    tower = towerwatch.load_tower(tower_file)
    baseline = learn(baseline_records or [], tower, options)
    for path, record in load_each(records, tower, options):
        with naming(path):
            result = towerwatch.analyze(record, tower, baseline).result
        if as_json:
            typer.echo(json.dumps({"record": str(path), **result.model_dump(mode="json")}))
        else:
            from service.cli.tables import print_result

            print_result(str(path), result)


def learn(paths: list[Path], tower: "Tower", options: "Options") -> "Baseline":
    from towerwatch import Baseline
    from towerwatch.core.files import naming
    from towerwatch.verdict.analysis import add_to_baseline, calibrated

    baseline = Baseline()
    for path, record in load_each(paths, tower, options):
        known = len(baseline)
        with naming(path):
            baseline = add_to_baseline(record, tower, baseline)
        if len(baseline) == known:
            note = "left out of the baseline: it shows no earthquake's wave after its shaking"
            typer.echo(f"{path}: {note}", err=True)
    return calibrated(baseline, tower)
