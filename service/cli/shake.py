"""The shake command: a nonlinear tower under one record, or a suite."""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import Json, Plot, TowerFile
from service.cli.reading import load_shaking, reads_records
from service.cli.suites import all_cores, spectrum_of

if TYPE_CHECKING:
    from towerwatch import Record
    from towerwatch.collapse.motions import Shaken
    from towerwatch.collapse.sliding import Slid
    from towerwatch.cracking.result import Cracked
    from towerwatch.formats import Options

    Outcome = tuple[Cracked | Slid, Record, Record | None]
    """With the top's sways, and what the sensors would record."""


@reads_records
def shake(
    tower_file: TowerFile,
    records: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[RECORD]...",
            help="Records of the tower, or of one channel of ground motion. Default: a synthetic "
            "one.",
        ),
    ] = None,
    model: Annotated[
        Literal["cracking", "friction"],
        typer.Option(help="Cracking masonry, or rigid pieces with friction."),
    ] = "cracking",
    pga: Annotated[
        float | None, typer.Option(metavar="G", help="Scale the record to this PGA.")
    ] = None,
    to_spectrum: Annotated[
        bool, typer.Option("--to-spectrum", help="Scale the record to the [code_spectrum].")
    ] = False,
    direction: Annotated[
        Literal["x", "y"], typer.Option(help="The axis along which a record of one channel acts.")
    ] = "x",
    mechanism: Annotated[
        str, typer.Option(metavar="NAME", help="The mechanism at which the friction model is cut.")
    ] = "diagonal crack",
    count: Annotated[
        int, typer.Option(min=1, max=1000, help="How many synthetic records to use.")
    ] = 1,
    seed: Annotated[
        int, typer.Option(min=0, help="The random seed of the first synthetic record.")
    ] = 0,
    sensors: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write what the sensors would record.")
    ] = None,
    plot: Plot = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Predict how a record cracks a tower, or makes it fall."""
    import towerwatch
    from towerwatch.collapse.motions import Shaken
    from towerwatch.core.extras import require_models
    from towerwatch.core.files import naming
    from towerwatch.signals.synthetic import suite

    require_models(f"the {model} model", "numba" if model == "cracking" else "mujoco")
    if pga is not None and to_spectrum:
        raise towerwatch.InputError("give --pga or --to-spectrum, not both")
    if sensors and model == "friction":
        raise towerwatch.InputError("--sensors needs --model cracking")
    tower = towerwatch.load_tower(tower_file)
    needs_unit = pga is None and not to_spectrum
    named = {str(p): load_shaking(p, tower, options, needs_unit=needs_unit) for p in records or ()}
    named = named or {own.channels[0]: own for own in suite(tower.code_spectrum, count, seed)}
    inputs = []
    for name, record in named.items():
        with naming(name):
            inputs.append(_scaled(Shaken.of(record, tower), pga, to_spectrum=to_spectrum))
    crack = mechanism if " along " in mechanism else f"{mechanism} along {direction}"
    job = partial(_crack, direction) if model == "cracking" else partial(_slide, crack)
    with all_cores("Shaking", len(inputs), is_worth_it=len(inputs) > 3) as each:
        outcomes: dict[str, Outcome] = dict(zip(named, each(job, inputs), strict=True))
    for place, (name, (found, _, sensed)) in enumerate(outcomes.items(), 1):
        if sensors and sensed:
            with naming(sensors):
                sensors.mkdir(parents=True, exist_ok=True)
            towerwatch.write(sensed, sensors / f"{place}-{Path(name).stem}.sensors.csv")
        typer.echo(
            json.dumps({"record": name, **found.model_dump()}) if as_json else _told(name, found)
        )
    if plot:
        from service.plots.nonlinear import shaken

        name = max(outcomes, key=lambda name: outcomes[name][0].peak_sway_m)
        shaken(plot, Path(name).name, *outcomes[name][:2])
    if not as_json:
        _sum_up([found for found, _, _ in outcomes.values()])


def _scaled(shaken: "Shaken", pga_g: float | None, *, to_spectrum: bool) -> "Shaken":
    from towerwatch import InputError
    from towerwatch.collapse.motions import MOST_G
    from towerwatch.signals.synthetic import factor_to

    if shaken.pga_g is None:
        raise InputError("no sensor on the ground worked")
    if to_spectrum:
        grounds = [own.samples for d in "xy" if (own := shaken.ground(d))]
        factors = (factor_to(spectrum_of(shaken.tower), own, shaken.rate_hz) for own in grounds)
        pga_g = min(factors) * shaken.pga_g
    if pga_g is None and shaken.pga_g > MOST_G:
        raise InputError(f"the ground's peak would be {shaken.pga_g:.3g} g; is the unit right?")
    return shaken if pga_g is None else shaken.scaled_to(pga_g)


def _crack(direction: str, shaken: "Shaken") -> "Outcome":
    from towerwatch.cracking import shaking

    grounds = {d: shaken.ground(d) for d in (direction if shaken.is_single else "xy")}
    samples = {d: own.samples for d, own in grounds.items() if own}
    run = shaking.shake(shaken.tower, samples, shaken.rate_hz)
    return run.result, run.sways, run.record


def _slide(name: str, shaken: "Shaken") -> "Outcome":
    from towerwatch import Record
    from towerwatch.collapse.friction import LOOKS_HZ
    from towerwatch.collapse.sliding import Crack, slide

    found, moved = slide(Crack.named(shaken.tower, name), shaken)
    return found, Record(moved.top_m.T, LOOKS_HZ, ["along the mechanism", "across it"]), None


def _told(name: str, found: "Cracked | Slid") -> str:
    fate = "it COLLAPSES" if found.collapsed else f"the top sways by {_length(found.peak_sway_m)}"
    lines = [f"{name} at {found.pga_g:.3g} g: {fate}."]
    if found.model == "friction":
        left = found.residual_sway_m
        return lines[0] + (
            "" if left is None else f" It is left {_length(left)} out ({found.mechanism})."
        )
    for own in (own for own in found.directions if own.frequency_after_hz):
        worst = max(own.levels, key=lambda level: level.cracked_pct)
        cracks = f"Cracks cross {worst.cracked_pct:.0f} % of the section at {worst.bottom_m:.3g} m."
        lines.append(
            f"  Along {own.direction}: {own.frequency_before_hz:.3f} Hz before, "
            f"{own.frequency_after_hz:.3f} after. {cracks if worst.cracked_pct else 'No cracks.'}"
        )
    return "\n".join(lines)


def _length(metres: float) -> str:
    return f"{metres:.2f} m" if metres >= 0.5 else f"{1000 * metres:.1f} mm"


def _sum_up(suite: "list[Cracked | Slid]") -> None:
    import numpy as np

    logs = np.log([own.peak_sway_m for own in suite if own.peak_sway_m and not own.collapsed])
    if len(suite) > 1:
        typer.echo(f"{sum(own.collapsed for own in suite)} of {len(suite)} collapse.")
    if len(logs) > 1:
        median = _length(np.exp(np.median(logs)))
        typer.echo(f"Where it stands, the median sway is {median}, with beta {logs.std():.2f}.")
    for note in dict.fromkeys(note for own in suite for note in own.notes):
        typer.echo(f"Note: {note}.")
    typer.echo("Predicted, not measured.")
