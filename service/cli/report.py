"""The report command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.analyze import After, BaselineRecords, Before, Given, Learnt, judge_with
from service.cli.options import DataDir, LanguageCode
from service.cli.reading import load_each, reads_records
from service.errors import ServiceError

if TYPE_CHECKING:
    from service.language import Language
    from service.report import Subject
    from towerwatch.formats import Options


@reads_records
def report(
    event: Annotated[
        str, typer.Argument(metavar="EVENT", help="A stored event's id; with --tower, a record.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="The file to write. Default: named after the event.",
        ),
    ] = None,
    tower_file: Annotated[
        Path | None,
        typer.Option(
            "--tower", metavar="FILE", help="Analyse a record of this tower, with no database."
        ),
    ] = None,
    baseline_records: BaselineRecords = None,
    data_dir: DataDir = None,
    ambient: Learnt = None,
    before: Before = None,
    after: After = None,
    language: LanguageCode = "en",
    *,
    options: "Options",
) -> None:
    """Write one event's printable HTML report, and print its path."""
    from service.language import language_named
    from service.report import render, stored
    from towerwatch.core.files import naming

    say, given = language_named(language), Given(baseline_records, ambient, before, after)
    if tower_file:
        subject = _of_record(Path(event), tower_file, given, options, say)
    elif any(given) or not (event.isascii() and event.isdigit() and len(event) < 19):
        raise ServiceError("give a stored event's id, or a record together with --tower")
    else:
        from service.store.database import transact

        subject = transact(data_dir, lambda connection: stored(connection, int(event), say=say))
    path, page = output or Path(subject.file_name), render(subject)
    with naming(path):
        path.write_text(page, encoding="utf-8", errors="replace")
    typer.echo(path)


def _of_record(
    path: Path, tower_file: Path, given: Given, options: "Options", say: "Language"
) -> "Subject":
    import towerwatch
    from service.report import Subject
    from towerwatch.collapse.parts import is_assessable
    from towerwatch.core.files import naming
    from towerwatch.verdict.weighing import verdict_of

    tower = towerwatch.load_tower(tower_file)
    (_, record), *others = load_each([path], tower, options)
    if others:
        raise ServiceError(f"{path} holds {len(others) + 1} records, and a report is of one")
    judge = judge_with(given, tower, options)
    with naming(path):
        analysis = judge(record)
        is_due = analysis.result.cause == "earthquake" and is_assessable(tower)
        assessment = towerwatch.assess(record, tower, is_from_tower=True) if is_due else None
    around = {
        say("Ambient baseline"): given.ambient,
        say("Ambient records before"): given.before,
        say("Ambient records after"): given.after,
    }
    return Subject(
        tower,
        analysis.result,
        analysis.impulse_responses,
        record,
        record.start_time,
        file_name=f"{path.resolve().stem}_report.html",
        origin={
            say("Record"): path.name,
            say("Baseline records"): _names(given.earthquakes) or "-",
        }
        | {label: _names(paths) for label, paths in around.items() if paths},
        verdict=verdict_of(analysis.result, assessment, tower),
        assessment=assessment,
        displacements=analysis.displacements,
        say=say,
    )


def _names(paths: list[Path] | None) -> str:
    return ", ".join(path.name for path in paths or [])
