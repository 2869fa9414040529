"""The analyze command: a verdict for each record, with no database."""

import json
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from service.cli.options import Json, TowerFile
from service.cli.reading import load_each, reads_records

if TYPE_CHECKING:
    from towerwatch import Analysis, Baseline, Record, Tower
    from towerwatch.core.sighting import Sighting
    from towerwatch.formats import Options

BaselineRecords = Annotated[
    list[Path] | None,
    typer.Option(
        "--baseline",
        metavar="RECORD",
        help="An earthquake that did no harm, or a folder of them; repeat for more. With no "
        "baseline, the end of each record is compared with its own start.",
    ),
]


def _ambient_option(flag: str, what: str) -> Any:
    return typer.Option(
        flag,
        metavar="RECORD",
        help=f"A dated ambient record {what}, or a folder of them; repeat for more.",
    )


Learnt = Annotated[list[Path] | None, _ambient_option("--ambient", "of the undamaged tower")]
Before = Annotated[
    list[Path] | None, _ambient_option("--before", "from just before the earthquake")
]
After = Annotated[list[Path] | None, _ambient_option("--after", "from after the earthquake")]


class Given(NamedTuple):
    """The records that an earthquake is judged with."""

    earthquakes: list[Path] | None
    ambient: list[Path] | None
    before: list[Path] | None
    after: list[Path] | None


@reads_records
def analyze(
    records: Annotated[
        list[Path], typer.Argument(metavar="RECORD...", help="The records to analyse.")
    ],
    tower_file: TowerFile,
    baseline_records: BaselineRecords = None,
    as_json: Json = False,
    ambient: Learnt = None,
    before: Before = None,
    after: After = None,
    sway_folder: Annotated[
        Path | None,
        typer.Option("--displacements", metavar="FOLDER", help="Write each record's sway, as CSV."),
    ] = None,
    *,
    options: "Options",
) -> None:
    """Say whether, and where, each record shows damage."""
    import towerwatch
    from towerwatch.core.files import naming

    tower = towerwatch.load_tower(tower_file)
    judge = judge_with(Given(baseline_records, ambient, before, after), tower, options)
    for path, record in load_each(records, tower, options):
        with naming(path):
            analysis = judge(record)
        result = analysis.result
        if sway_folder and analysis.displacements:
            with naming(sway_folder):
                sway_folder.mkdir(parents=True, exist_ok=True)
            name = re.sub(r"[^\w.-]+", "_", Path(str(path)).name)
            towerwatch.write(analysis.displacements, sway_folder / f"{name}.sway.csv")
        if as_json:
            typer.echo(json.dumps({"record": str(path), **result.model_dump(mode="json")}))
        else:
            from service.cli.tables import print_result

            print_result(str(path), result)


def judge_with(
    given: Given, tower: "Tower", options: "Options"
) -> Callable[["Record"], "Analysis"]:
    import towerwatch

    baseline = learn(given.earthquakes or [], tower, options)
    if given.ambient:
        seen = _sightings(given.ambient, tower, options)
        baseline = towerwatch.learn_baseline([], tower, baseline, ambient=seen)
        typer.echo(baseline.progress(tower).summary, err=True)
    before, after = (_sightings(own or [], tower, options) for own in (given.before, given.after))
    return partial(towerwatch.analyze, tower=tower, baseline=baseline, before=before, after=after)


def _sightings(paths: list[Path], tower: "Tower", options: "Options") -> list["Sighting"]:
    """Ambient records need no strain gauges."""
    from towerwatch.core.files import naming
    from towerwatch.loss.sightings import see_ambient
    from towerwatch.signals.checks import without_gauges

    found = []
    for path, record in load_each(paths, without_gauges(tower), options):
        with naming(path):
            found.append(see_ambient(record, tower))
    return found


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
