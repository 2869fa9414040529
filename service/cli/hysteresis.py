"""The hysteresis command: a Bouc-Wen oscillator from a pushover loop and time histories."""

import json
import math
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, cast

import typer

from service.cli.options import DataDir, Json, Plot, TowerFile
from service.cli.progress import progress_bars
from service.cli.reading import load, reads_records

if TYPE_CHECKING:
    from collections.abc import Mapping

    from service.store.database import Database
    from towerwatch import Record, Tower
    from towerwatch.collapse.histories import History
    from towerwatch.collapse.identification import Identified, Scenario
    from towerwatch.collapse.pushover import Loop
    from towerwatch.core.arrays import Floats
    from towerwatch.formats import Options
    from towerwatch.tower.mechanisms import Hysteresis

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
NEWTONS = {"N": 1.0, "kN": 1e3, "MN": 1e6}
USUAL = {"damping_ratio": 0.035, "alpha": 0.14, "n": 4.0, "beta": 0.0, "gamma": 0.0}
STORED_EVENTS = 6


@reads_records
def hysteresis(
    tower_file: TowerFile,
    records: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[RECORD]...",
            help="Records of the tower, or tables of ground acceleration and top displacement.",
        ),
    ] = None,
    pushover: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A table of displacement and force, out and back."),
    ] = None,
    stored: Annotated[
        bool, typer.Option("--stored", help="Use the tower's strongest stored earthquakes too.")
    ] = False,
    scenario: Annotated[int, typer.Option(min=1, max=4, help="Which parameters are free.")] = 2,
    n: Annotated[
        float | None, typer.Option("--n", min=1, max=25, help="The exponent of the Bouc-Wen law.")
    ] = None,
    direction: Annotated[
        Literal["x", "y"] | None, typer.Option(help="The direction of the sensors to use.")
    ] = None,
    data_dir: DataDir = None,
    plot: Plot = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Fit the [hysteresis] table of a tower file. With no data, fit it to the cracking model."""
    import towerwatch
    from towerwatch.collapse import identification
    from towerwatch.collapse.pushover import fit_loop
    from towerwatch.core.extras import require_models
    from towerwatch.core.files import naming

    require_models("fitting the hysteresis", "numba")
    tower = towerwatch.load_tower(tower_file)
    if not (records or pushover or stored or tower.segments):
        raise towerwatch.InputError(
            "give records, --pushover or --stored, or a tower with segments"
        )
    along: str = direction or next((str(line.direction) for line in tower.wave_lines), "x")
    n = n or (tower.hysteresis.n if tower.hysteresis else USUAL["n"])
    path = loop = found = None
    if pushover:
        with naming(pushover):
            path = _pushover(pushover, options)
            loop = fit_loop(*path, n)
    histories = [_history(own, tower, along, options) for own in records or ()]
    histories += _stored(tower, along, data_dir) if stored else []
    with progress_bars() as progress:
        step = partial(progress.advance, progress.add_task("Fitting", total=None))
        if not (histories or loop):
            from towerwatch.capacity.oscillator import oscillator_of

            path, loop, histories, found = oscillator_of(
                tower, along, n, step, cast("Scenario", scenario)
            )
        elif histories:
            start = _start(tower, along, loop, n)
            found = identification.identify(start, histories, cast("Scenario", scenario), step)
    model = found.hysteresis if found else _start(tower, along, loop, n)
    if plot:
        from service.plots.collapse import fits

        fits(plot, path, loop, histories, model)
    if as_json:
        document = {"hysteresis": model.model_dump(), "pushover": loop and loop.model_dump()}
        typer.echo(json.dumps((found.model_dump() if found else {}) | document))
    else:
        _print(model, loop, found)


def _in_si(record: "Record", place: int, factors: "Mapping[str, float]") -> "Floats":
    from towerwatch import InputError

    unit = {name.lower(): name for name in factors}.get((record.units[place] or "").lower())
    if unit is None:
        raise InputError(
            f"the heading of {record.channels[place]!r} must give its unit, as in "
            f"'name ({next(iter(factors))})'; known: {', '.join(factors)}"
        )
    return record[record.channels[place]] * factors[unit]


def _pushover(path: Path, options: "Options") -> "tuple[Floats, Floats]":
    """Its rows are a path, and need no times."""
    from towerwatch import InputError, formats

    record = formats.parse(path.read_bytes(), None, replace(options, rate_hz=1.0)).record
    if len(record.channels) != 2:
        raise InputError(
            f"it needs two columns, displacement and force, not {len(record.channels)}"
        )
    first = int((record.units[1] or "").lower() in METRES)
    return _in_si(record, first, METRES), _in_si(record, 1 - first, NEWTONS)


def _history(path: Path, tower: "Tower", direction: str, options: "Options") -> "History":
    from contextlib import suppress

    from towerwatch import InputError, formats
    from towerwatch.collapse.histories import History
    from towerwatch.core.files import naming
    from towerwatch.trends.ambient import without_gauges

    bare = None
    with suppress(InputError):
        bare = formats.load(path, None, options).record
    sways = (
        [n for n, unit in enumerate(bare.units) if (unit or "").lower() in METRES] if bare else []
    )
    if bare and len(bare.channels) == 2 and len(sways) == 1:
        with naming(path):
            ground = _in_si(bare, 1 - sways[0], {"m/s2": 1.0})
            return History(str(path), ground, _in_si(bare, sways[0], METRES), bare.rate_hz)
    record = load(path, without_gauges(tower), options).record
    with naming(path):
        return History.recorded(str(path), record, tower, direction)


def _stored(tower: "Tower", direction: str, data_dir: Path | None) -> "list[History]":
    from service.store import events
    from service.store.database import with_database
    from towerwatch import InputError
    from towerwatch.collapse.histories import History

    async def fetch(database: "Database") -> "dict[int, Record]":
        async with database.begin() as connection:
            ids = await events.strongest(connection, tower.id, STORED_EVENTS)
            return {event_id: await events.record_of(connection, event_id) for event_id in ids}

    histories = []
    for event_id, record in with_database(data_dir, fetch).items():
        try:
            histories.append(History.recorded(f"event {event_id}", record, tower, direction))
        except InputError as error:
            typer.echo(f"event {event_id}: passed over: {error}", err=True)
    if not histories:
        raise InputError(f"tower {tower.id!r} has no stored earthquake that can be used")
    return histories


def _start(tower: "Tower", direction: str, loop: "Loop | None", n: float) -> "Hysteresis":
    """The tower file's, or else its first mode's; with the loop's shape where there is one."""
    from towerwatch import InputError
    from towerwatch.collapse.amplification import described_mode
    from towerwatch.tower.mechanisms import Hysteresis

    mode = described_mode(tower, direction)
    if known := tower.hysteresis:
        same_yield = known.yield_m ** (known.n - n) if known.yield_m else 1.0
        values = dict(known) | {"beta": known.beta * same_yield, "gamma": known.gamma * same_yield}
    elif mode and mode.effective_mass_kg:
        stiffness = mode.effective_mass_kg * (2 * math.pi * mode.frequency_hz) ** 2
        values = USUAL | {"mass_kg": mode.effective_mass_kg, "stiffness_n_m": stiffness}
    else:
        raise InputError("the tower file needs [[segments]] or a first [hysteresis], for the mass")
    shape = loop.model_dump(include={"alpha", "beta", "gamma"}) if loop else {}
    try:
        return Hysteresis(**values | shape | {"n": n})
    except ValueError:
        raise InputError("the loop yields at under 0.01 mm; are its units right?") from None


def _print(model: "Hysteresis", loop: "Loop | None", found: "Identified | None") -> None:
    """As TOML, to be pasted into the tower file."""
    if loop:
        typer.echo(
            f"# The loop: {loop.stiffness_n_m:.4g} N/m at first, yielding at "
            f"{1000 * loop.yield_m:.3g} mm. It is fitted to {loop.error_pct:.1f} %."
        )
    for name, error_pct in found.errors_pct.items() if found else ():
        typer.echo(f"# {name!r} is fitted to {error_pct:.1f} %.")
    if found:
        typer.echo(f"# The largest sway in them is {1000 * found.largest_sway_m:.3g} mm.")
    fitted = {own.name: own for own in found.parameters} if found else {}
    typer.echo(f"[hysteresis]  # {model.frequency_hz:.3f} Hz")
    for name, value in model:
        own = fitted.get(name)
        note = ("  # fitted" if own.is_fixed else f"  # NOT FIXED: {own.reason}") if own else ""
        typer.echo(f"{name} = {value:.6g}{note}")
