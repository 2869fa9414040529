"""The trend command: a control chart on a table of frequencies that were found elsewhere."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import Json, Plot
from service.cli.reading import reads_records

if TYPE_CHECKING:
    from towerwatch.formats import Options
    from towerwatch.formats.tables.logbook import Logbook
    from towerwatch.trends.series import Series

FREQUENCY_NAME = r"(?i)hz|freq|^(f|mode)[ _]?\d"
THERMOMETER_NAME = r"(?i)temp|degc|°c|pt100|^t[ _]?\d*$"
OTHER_NAME = r"(?i)damp|sampl|sigma|std|(\b|_)(mac|mpc|err(or)?)(\b|_|\d)"
Names = Annotated[
    str | None,
    typer.Option(metavar="A,B,...", help="The columns of frequencies. Default: by their names."),
]


@reads_records
def trend(
    table: Annotated[
        Path,
        typer.Argument(metavar="TABLE", help="A table of frequencies, with a row for each time."),
    ],
    last_days: Annotated[
        float,
        typer.Option(min=0.1, help="Check so many days at the end, and learn from all before."),
    ] = 7,
    frequencies: Names = None,
    temperatures: Names = None,
    plot: Plot = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Look for a lasting change in a table of frequencies."""
    from towerwatch.core.files import naming
    from towerwatch.formats import load_logbook
    from towerwatch.trends.chart import chart
    from towerwatch.trends.drift import drifts, state_of
    from towerwatch.trends.hindsight import learnt_in_hindsight
    from towerwatch.trends.history import history_of

    book = load_logbook(table, options)
    with naming(table):
        series = _series(book, frequencies, temperatures)
        series, normal, trained_h, notes = learnt_in_hindsight(series, 24 * last_days)
    for note in (*book.notes, *notes):
        typer.echo(f"{table}: {note}", err=True)
    last_days = round((series.hours[-1] - trained_h) / 24, 1)
    charted = chart(series, normal)
    found = drifts(charted, since_h=trained_h)
    state, summary = state_of(charted, found[-1] if found else None, {})
    unjudged_pct = 100 * (1 - charted.judged_share(trained_h))
    if plot:
        from service.plots.ambient import control_chart

        starts = [drift.start_h / 24 for drift in found]
        control_chart(
            plot, series.hours / 24, history_of(series, normal, {}), trained_h / 24, starts
        )
    document = {
        "state": state,
        "summary": summary,
        "drifts": [drift.model_dump() for drift in found],
        "unjudged_pct": unjudged_pct,
        "days_learnt": normal.days,
        "compensation": normal.compensation.kind,
        "temperatures": [*series.temperatures_degc],
        "limits": {name: limit.model_dump() for name, limit in normal.limits.items()},
    }
    if as_json:
        typer.echo(json.dumps(document))
        return
    from service.cli.tables import console
    from service.cli.tables import table as rows_of

    rows = rows_of("Frequency", "Scatter, %", "Largest held out, %", "Limit, %", "Sure to show, %")
    for name, limit in normal.limits.items():
        figures = limit.scatter_pct, limit.held_out_pct, limit.threshold_pct, limit.drop_pct
        rows.add_row(name, *(f"{figure:.2f}" for figure in figures))
    used = ", ".join(series.temperatures_degc) or "no thermometer"
    way = "regression" if normal.compensation.kind == "regression" else "the other modes"
    console().print(f"Learnt from {normal.days:.0f} days, by {way}, with {used}.", rows)
    console().print(
        f"Lasting changes in the last {last_days:g} days: {len(found)}. "
        f"Of that time, {unjudged_pct:.0f} % could not be judged.\nAt the end: {summary}"
    )


def _series(book: "Logbook", frequencies: str | None, temperatures: str | None) -> "Series":
    import numpy as np

    from towerwatch import InputError
    from towerwatch.formats.contents import split_names
    from towerwatch.trends.series import Series

    def named(pattern: str, unit: str) -> list[str]:
        units = book.units | dict.fromkeys(book.unread)
        fitting = (n for n, own in units.items() if own == unit or re.search(pattern, n))
        return [name for name in fitting if not re.search(OTHER_NAME, name)]

    modes = split_names(frequencies) or named(FREQUENCY_NAME, "Hz")
    if not modes:
        raise InputError("no column is named like a frequency; name them with --frequencies")
    thermometers = (
        named(THERMOMETER_NAME, "degC") if temperatures is None else split_names(temperatures)
    )
    if absent := [name for name in (*modes, *(thermometers or ())) if name not in book.columns]:
        raise InputError(book.unread.get(absent[0], f"it has no column named {absent[0]!r}"))
    read = {name: book.columns[name] for name in thermometers or () if name not in modes}
    # Programs write 0 or -1 for a mode that they did not find.
    found_hz = {n: np.where(book.columns[n] > 0, book.columns[n], np.nan) for n in modes}
    return Series(book.hours, found_hz, read)
