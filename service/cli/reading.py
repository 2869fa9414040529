"""The options of every command that reads record files, and the reading itself."""

import inspect
from collections.abc import Callable, Iterator
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

if TYPE_CHECKING:
    from towerwatch import Record, Tower
    from towerwatch.formats import LoadedRecord, Options


def _options(
    rate: Annotated[
        float | None,
        typer.Option(metavar="HZ", help="The sampling rate, if the file has no times."),
    ] = None,
    unit: Annotated[
        str | None, typer.Option(help="The unit of channels for which the file states none.")
    ] = None,
    columns: Annotated[
        str | None, typer.Option(metavar="A,B,...", help="Names for a table's columns, in order.")
    ] = None,
    timezone: Annotated[
        str | None,
        typer.Option(
            metavar="ZONE", help="The zone of times that name none: UTC, Europe/Rome or +01:00."
        ),
    ] = None,
    date_order: Annotated[
        Literal["dmy", "mdy"] | None,
        typer.Option(help="The order of day and month in dates such as 01/02/2024."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="The encoding of a text file, such as cp1251.")
    ] = None,
    stations: Annotated[
        Path | None, typer.Option(metavar="FILE", help="StationXML, for records in counts.")
    ] = None,
) -> "Options":
    from towerwatch.formats import Options, station_file
    from towerwatch.formats.contents import split_names

    names = split_names(columns)
    return Options(rate, unit, timezone, date_order, encoding, names, station_file(stations))


def reads_records(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command those options, in place of its keyword `options`."""
    added = inspect.signature(_options).parameters
    own = [p for name, p in inspect.signature(command).parameters.items() if name != "options"]

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        command(options=_options(**{name: arguments.pop(name) for name in added}), **arguments)

    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*own, *added.values())]
    vars(with_options)["__signature__"] = inspect.Signature(parameters)
    with_options.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_options


def load(path: Path, tower: "Tower | None", options: "Options") -> "LoadedRecord":
    """Its notes go to standard error."""
    from towerwatch import formats

    return _noted(path, formats.load(path, tower, options))


def load_shaking(path: Path, tower: "Tower", options: "Options", *, needs_unit: bool) -> "Record":
    """A record of the tower, or one channel of ground motion."""
    from contextlib import suppress
    from dataclasses import replace

    from towerwatch import InputError, formats
    from towerwatch.trends.ambient import without_gauges

    units = {channel.unit for channel in tower.ground_accelerometers}
    usual = units.pop() if len(units) == 1 else None
    is_single = False
    with suppress(InputError):
        bare = formats.load(path, None, options).record
        is_single = len(bare.channels) == 1
    if not is_single:
        return load(path, without_gauges(tower), options).record
    if bare.units[0] is None and needs_unit:
        if usual is None:
            raise InputError(f"{path}: its unit is not known; give --unit, or --pga")
        typer.echo(f"{path}: it states no unit, so it is taken in the tower's, {usual}", err=True)
        options = replace(options, unit=usual)
    return load(path, None, options).record


def load_each(
    paths: list[Path], tower: "Tower", options: "Options"
) -> Iterator[tuple[Path, "Record"]]:
    """A folder or zip of separate records gives each of them."""
    from towerwatch.formats.collection import separate_records

    for path in paths:
        separate = separate_records(path, tower, options)
        for name, reading in separate.items():
            yield path / name, _noted(path / name, reading).record
        if not separate:
            yield path, load(path, tower, options).record


def _noted(path: Path, reading: "LoadedRecord") -> "LoadedRecord":
    for note in reading.notes:
        typer.echo(f"{path}: {note}", err=True)
    return reading
