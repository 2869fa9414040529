"""Puts the commands together, and turns bad input into one line and exit status 2."""

import io
import os
import signal
import sys
from typing import Annotated

import typer

from service.cli import (
    account,
    analyze,
    assess,
    curves,
    db,
    destination,
    doctor,
    exchange,
    fragility,
    hysteresis,
    init,
    inspection,
    modes,
    monthly,
    report,
    running,
    shake,
    solid,
    strength,
    token,
    tower,
    trend,
)
from service.errors import fail, one_line_errors

app = typer.Typer(
    help="Earthquake damage monitoring for instrumented towers.",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    running.demo,
    init.init,
    inspection.inspect,
    analyze.analyze,
    report.report,
    monthly.monthly_report,
    modes.modes,
    trend.trend,
    curves.curves,
    assess.assess,
    shake.shake,
    strength.pushover,
    strength.strength,
    strength.synthesize,
    fragility.fragility,
    hysteresis.hysteresis,
    solid.model,
    solid.update,
    running.run,
    running.acquire,
    running.worker,
    running.serve,
    doctor.doctor,
    running.probe,
):
    app.command()(command)
app.command("import")(exchange.import_records)
app.command()(exchange.export)
app.add_typer(account.app, name="account")
app.add_typer(db.app, name="db")
app.add_typer(destination.app, name="destination")
app.add_typer(token.app, name="token")
app.add_typer(tower.app, name="tower")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"towerwatch {version('towerwatch')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # The matrices are tiny: more threads only contend with the other processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # We fork only to run other programs, which gRPC would otherwise log at every turn.
    os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a result matters more than a name's accents
    # Unwind as for Ctrl-C, so that an embedded server that is still starting is stopped.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with one_line_errors():
            sys.exit(app(sys.argv[1:] or ["--help"], "towerwatch", standalone_mode=False))
    except typer.TyperException as error:
        fail(error.format_message())
    except typer.Abort:
        sys.exit(130)
