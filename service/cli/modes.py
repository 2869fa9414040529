"""The modes command: frequencies, damping and shapes from ambient vibration."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import Json, Plot
from service.cli.reading import load, reads_records

if TYPE_CHECKING:
    from towerwatch.formats import Options
    from towerwatch.modal.result import Identification, Modes

SHAPES_ACROSS = 6


@reads_records
def modes(
    records: Annotated[
        list[Path],
        typer.Argument(
            metavar="RECORD...", help="Ambient records. Several count as setups of one structure."
        ),
    ],
    tower_file: Annotated[
        Path | None,
        typer.Option("--tower", metavar="FILE", help="Use only this tower's accelerometers."),
    ] = None,
    references: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,...",
            help="The sensors that stood still between setups: names, or places such as 1 or -1.",
        ),
    ] = None,
    method: Annotated[
        Literal["covariance", "data"] | None,
        typer.Option(help="The kind of subspace identification. `data` is SSI-PC, and slower."),
    ] = None,
    top: Annotated[
        float | None,
        typer.Option(metavar="HZ", help="The highest frequency to search. Default: 20 at most."),
    ] = None,
    block_rows: Annotated[
        int | None,
        typer.Option(min=2, help="The block rows of the Hankel matrix. Default: chosen to suit."),
    ] = None,
    max_order: Annotated[int, typer.Option(min=8, max=400, help="The highest model order.")] = 80,
    plot: Plot = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Find the modes in records of wind and traffic. The plot is a stabilisation diagram."""
    import towerwatch
    from towerwatch.core.files import naming
    from towerwatch.tower.settings import AmbientSettings
    from towerwatch.trends.ambient import without_gauges

    tower = without_gauges(towerwatch.load_tower(tower_file)) if tower_file else None
    usual, setups = tower.ambient if tower else AmbientSettings(), {}
    for path in records:
        record = load(path, tower, options).record
        with naming(path):
            setups[str(path)] = found = towerwatch.identify_modes(
                record,
                tower,
                method=method or usual.method,
                top_hz=usual.top_hz if top is None else top,
                block_rows=block_rows,
                max_order=max_order,
            )
        for note in found.notes:
            typer.echo(f"{path}: {note}", err=True)
    whole = _merged([*setups.values()], references, is_one_tower=tower is not None)
    if plot:
        from service.plots.ambient import stabilisation

        stabilisation(plot, setups)
    if as_json:
        each = [{"record": n, **s.model_dump(exclude={"diagram"})} for n, s in setups.items()]
        typer.echo(json.dumps({**whole.model_dump(exclude={"diagram"}), "setups": each}))
    else:
        _print(setups, whole)


def _merged(
    setups: "list[Identification]", references: str | None, *, is_one_tower: bool
) -> "Modes":
    import towerwatch
    from towerwatch.formats.contents import split_names

    if len(setups) == 1:
        return setups[0]
    shared = [name for name in setups[0].channels if all(name in s.channels for s in setups)]
    if references:
        named = split_names(references) or ()
        is_place = [name not in shared and name.removeprefix("-").isdecimal() for name in named]
        return towerwatch.merge_setups(
            setups, [int(n) if p else n for n, p in zip(named, is_place, strict=True)]
        )
    if is_one_tower:
        return towerwatch.merge_setups(setups, shared)
    typer.echo("Shapes are not merged: say with --references which sensors stood still.", err=True)
    return towerwatch.merge_setups(setups, [])


def _print(setups: "dict[str, Identification]", whole: "Modes") -> None:
    from service.cli.tables import console
    from towerwatch.modal.result import FATES

    out = console()
    for name, found in setups.items():
        out.print(f"{name}: {len(found.channels)} channels, {found.duration_s:.0f} s", style="bold")
        out.print("Searched from {:.2g} to {:g} Hz, which --top sets.".format(*found.band_hz))
        _print_modes(found, "Orders")
        for tone in found.harmonics:
            out.print(
                f"A steady tone at {tone.frequency_hz:.4g} Hz, as from a machine, is no mode."
            )
        reasons = [f"{count}, {FATES[fate]}" for fate, count in found.dropped.items()]
        out.print(f"Poles dropped: {'; '.join(reasons) or 'none'}.\n", style="dim")
    if len(setups) > 1:
        out.print("All setups", style="bold")
        _print_modes(whole, "Setups")
    if whole.auto_mac:
        _print_shapes(whole)


def _print_modes(found: "Modes", support: str) -> None:
    from service.cli.tables import console, table
    from service.wording import with_sigma

    rows = table("Mode", "Frequency, Hz", "Damping, %", f"{support}, %", "Most like (MAC)")
    for number, mode in enumerate(found.modes):
        macs = enumerate(found.auto_mac[number] if found.auto_mac else ())
        alike = max(((mac, other) for other, mac in macs if other != number), default=None)
        rows.add_row(
            str(number + 1),
            with_sigma(mode.frequency_hz, mode.frequency_sigma_hz, 3),
            with_sigma(mode.damping_pct, mode.damping_sigma_pct, 2),
            f"{100 * mode.support:.0f}",
            f"{alike[1] + 1} ({alike[0]:.2f})" if alike else "",
        )
    console().print(rows if found.modes else "No mode stands out of the noise.")


def _print_shapes(found: "Modes") -> None:
    from service.cli.tables import console, table

    for first in range(0, len(found.modes), SHAPES_ACROSS):
        shown = found.modes[first : first + SHAPES_ACROSS]
        rows = table("Channel", *(f"{m.frequency_hz:.3g} Hz" for m in shown), title="Shapes")
        for name, *values in zip(found.channels, *(mode.shape for mode in shown), strict=True):
            rows.add_row(name, *("" if value is None else f"{value: z.2f}" for value in values))
        console().print(rows)
