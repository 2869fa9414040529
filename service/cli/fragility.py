"""The fragility command: the chance of each damage state, over a suite of records."""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

import typer

from service.cli.options import Json, Plot
from service.cli.progress import progress_bars
from service.cli.reading import reads_records
from service.cli.suites import all_cores, ground_motions, spectrum_of

if TYPE_CHECKING:
    from towerwatch import Record, Tower
    from towerwatch.collapse.fragility import Fragility, Lognormal, Scatter, StateCurves
    from towerwatch.core.arrays import Floats
    from towerwatch.formats import Options
    from towerwatch.tower.code_spectrum import CodeSpectrum

SYNTHETIC = 20
Spread = Annotated[
    float,
    typer.Option(
        min=0, max=2, help="An assumed scatter, as the standard deviation of a logarithm."
    ),
]


class _Suite(NamedTuple):
    tower: "Tower"
    records: "list[Record]"
    spectrum: "CodeSpectrum | None"


@reads_records
def fragility(
    tower_files: Annotated[
        list[Path],
        typer.Option(
            "--tower",
            metavar="FILE",
            help="The tower file. Repeat it, or give a folder, for a group.",
        ),
    ],
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[PATH]...",
            help="Records of ground motion, or folders of them. Default: synthetic ones.",
        ),
    ] = None,
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--mechanism",
            metavar="NAME",
            help="Only this mechanism. Default: the governing one, and those in the tower file.",
        ),
    ] = None,
    levels: Annotated[
        int, typer.Option(min=2, max=1000, help="How many even steps of PGA to try.")
    ] = 30,
    max_pga: Annotated[
        float, typer.Option(min=0.01, max=20, metavar="G", help="The highest PGA to try.")
    ] = 3.0,
    beta_capacity: Spread = 0.25,
    beta_threshold: Spread = 0.4,
    plot: Plot = None,
    as_json: Json = False,
    model: Annotated[
        Literal["rocking", "friction"],
        typer.Option(help="Rigid rocking, or rigid pieces with friction."),
    ] = "rocking",
    to_spectrum: Annotated[
        bool, typer.Option("--to-spectrum", help="Scale records to the [code_spectrum]'s shape.")
    ] = False,
    channels: Annotated[
        list[str] | None,
        typer.Option(
            "--channel",
            metavar="NAME",
            help="A channel that stands on the ground; repeat for more.",
        ),
    ] = None,
    count: Annotated[
        int, typer.Option(min=1, max=1000, help="How many synthetic records to use.")
    ] = SYNTHETIC,
    seed: Annotated[
        int, typer.Option(min=0, help="The random seed of the first synthetic record.")
    ] = 0,
    *,
    options: "Options",
) -> None:
    """Fit fragility curves by scaling records up."""
    import numpy as np

    from service.cli.running import load_towers
    from towerwatch import InputError
    from towerwatch.collapse import fragility as curves
    from towerwatch.core.extras import require_models
    from towerwatch.signals.synthetic import suite

    require_models("fragility", "numba", *["mujoco"] * (model == "friction"))
    files = [
        own for p in tower_files for own in (sorted(p.glob("*.toml")) or [p] if p.is_dir() else [p])
    ]
    towers = load_towers(files)
    given = list(ground_motions(paths, options, towers, channels or ())) if paths else None
    if given == []:
        raise InputError("no horizontal acceleration of the ground could be read")
    suites = [
        _Suite(
            t, given or suite(t.code_spectrum, count, seed), spectrum_of(t) if to_spectrum else None
        )
        for t in towers
    ]
    levels_g = np.linspace(0, max_pga, levels + 1)[1:]
    scatter = curves.Scatter(capacity=beta_capacity, threshold=beta_threshold)
    found = (_sliding if model == "friction" else _rocking)(suites, names or [], levels_g, scatter)
    source = "rigid pieces with friction" if model == "friction" else "rigid rocking"
    firsts = {own.tower_id: own for own in reversed(found)}.values()
    group = curves.curves_of([run for own in firsts for run in own.runs], max_pga, scatter)
    titled = {f"{own.tower_id}: {own.mechanism}": own.states for own in found}
    titled |= {f"The group of {len(firsts)}": group} if len(firsts) > 1 else {}
    if plot:
        from service.plots.collapse import fragility_curves

        fragility_curves(plot, titled, dict(zip(titled, found, strict=False)), levels_g, source)
    if as_json:
        document = {
            "levels_g": levels_g.tolist(),
            "mechanisms": [own.model_dump() for own in found],
        }
        of_group = [own.model_dump() for own in group] if len(firsts) > 1 else None
        typer.echo(json.dumps(document | {"group": of_group}))
    else:
        for title, notes in zip(titled, [*(own.notes for own in found), []], strict=False):
            _print(title, titled[title], notes)
        used = f"{len(given)} records" if given else f"{count} synthetic records"
        typer.echo(f"Predicted by {source}, from {used}.")


def _rocking(
    suites: list[_Suite], names: list[str], levels_g: "Floats", scatter: "Scatter"
) -> "list[Fragility]":
    from towerwatch.collapse import fragility as curves
    from towerwatch.collapse.amplification import solid_modes

    tried = [(own, part) for own in suites for part in curves.mechanisms_to_try(own.tower, names)]
    unused: list[str] = []
    solids = {own.tower.id: solid_modes(own.tower, unused) for own in suites}
    for note in unused:
        typer.echo(note, err=True)
    with progress_bars() as progress:
        total = sum(len(own.records) for own, _ in tried)
        step = partial(progress.advance, progress.add_task("Rocking", total=total))
        return [
            curves.fragility(
                t, part, records, levels_g, scatter, step, solids[t.id], spectrum=shape
            )
            for (t, records, shape), part in tried
        ]


def _sliding(
    suites: list[_Suite], names: list[str], levels_g: "Floats", scatter: "Scatter"
) -> "list[Fragility]":
    from towerwatch.collapse.incremental import frictional_fragility
    from towerwatch.collapse.limit import limit_analysis
    from towerwatch.collapse.sliding import USUAL_MECHANISM, Crack

    def usual(tower: "Tower") -> list[str]:
        return [own.name for own in limit_analysis(tower) if own.governs][:1] or [USUAL_MECHANISM]

    tried = [(own, Crack.named(own.tower, n)) for own in suites for n in names or usual(own.tower)]
    with all_cores("Shaking", sum(len(own.records) for own, _ in tried)) as each:
        return [
            frictional_fragility(crack, records, levels_g, scatter, spectrum=shape, each=each)
            for (_, records, shape), crack in tried
        ]


def _print(title: str, states: "list[StateCurves]", notes: list[str]) -> None:
    from service.cli.tables import console, table

    def cells(curve: "Lognormal | None") -> list[str]:
        return [f"{curve.median:.3g}", f"{curve.beta:.2f}"] if curve else ["not reached", ""]

    rows = table("Damage", "Median Sd, m", "Beta", "Median PGA, g", "Beta", "Runs", title=title)
    for own in states:
        rows.add_row(own.state, *cells(own.displacement_m), *cells(own.pga_g), str(own.reached))
    console().print(rows, *(f"Note: {note}.\n" for note in notes))
