"""The monthly-report command."""

from datetime import UTC, datetime
from functools import partial
from typing import Annotated

import typer

from service.cli.options import DataDir, LanguageCode, tower_id_of
from service.errors import ServiceError


def monthly_report(
    month: Annotated[
        datetime | None,
        typer.Argument(
            metavar="YYYY-MM", formats=["%Y-%m"], help="The month. Default: last month."
        ),
    ] = None,
    towers: Annotated[
        list[str] | None,
        typer.Option("--tower", metavar="FILE|ID", help="Only this tower; repeat for more."),
    ] = None,
    language: LanguageCode = "en",
    data_dir: DataDir = None,
) -> None:
    """Print a month's report: uptime, trend, earthquakes and open concerns."""
    from service.language import language_named
    from service.notify.monthly import MonthlyReport
    from service.store.database import transact
    from service.store.months import month_before

    now = datetime.now(UTC)
    first_day = month.date() if month else month_before(now)
    if first_day > now.date():
        raise ServiceError(f"{first_day:%Y-%m} has not begun")
    among = [tower_id_of(name) for name in towers] if towers else None
    write = partial(MonthlyReport.of, month=first_day, among=among, say=language_named(language))
    report = transact(data_dir, write)
    typer.echo("\n\n".join([report.title, report.action, *report.essentials]))
