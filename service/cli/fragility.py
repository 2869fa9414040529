"""The fragility command: the chance of each damage state, from a folder of records."""

import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import Json, Plot
from service.cli.progress import progress_bars
from service.cli.reading import reads_records

if TYPE_CHECKING:
    from towerwatch import Record
    from towerwatch.collapse.fragility import Lognormal, StateCurves
    from towerwatch.formats import Options

VERTICAL = r"(?i)(\b[A-Z][HNLG]Z|\b(Z|V|UP|UD|U-D|DWN|DOWN|VER\w*)|-?(UP|DWN))$"
Spread = Annotated[float, typer.Option(min=0, max=2, help="A logarithm's standard deviation.")]


@reads_records
def fragility(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Records, or folders of them.")
    ],
    tower_files: Annotated[
        list[Path],
        typer.Option("--tower", metavar="FILE", help="Repeat, or give a folder, for a group."),
    ],
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--mechanism", metavar="NAME", help="Default: the governing one, and the file's."
        ),
    ] = None,
    levels: Annotated[int, typer.Option(min=2, max=1000, help="Even steps of PGA.")] = 30,
    max_pga: Annotated[float, typer.Option(min=0.01, max=20, metavar="G")] = 3.0,
    beta_capacity: Spread = 0.25,
    beta_threshold: Spread = 0.4,
    plot: Plot = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Fit fragility curves by scaling records up."""
    import numpy as np

    from service.cli.running import load_towers
    from towerwatch import InputError
    from towerwatch.collapse import fragility as curves
    from towerwatch.collapse.amplification import solid_modes
    from towerwatch.core.extras import require_models

    require_models("fragility", "numba")
    files = [
        own for p in tower_files for own in (sorted(p.glob("*.toml")) or [p] if p.is_dir() else [p])
    ]
    tried = [
        (t, part) for t in load_towers(files) for part in curves.mechanisms_to_try(t, names or ())
    ]
    if not (records := list(_ground_motions(paths, options))):
        raise InputError("no horizontal acceleration could be read")
    unused: list[str] = []
    solids = {name: solid_modes(t, unused) for name, t in {t.id: t for t, _ in tried}.items()}
    for note in unused:
        typer.echo(note, err=True)
    levels_g = np.linspace(0, max_pga, levels + 1)[1:]
    scatter = curves.Scatter(capacity=beta_capacity, threshold=beta_threshold)
    with progress_bars() as progress:
        step = partial(
            progress.advance, progress.add_task("Rocking", total=len(tried) * len(records))
        )
        found = [
            curves.fragility(t, part, records, levels_g, scatter, step, solids[t.id])
            for t, part in tried
        ]
    firsts = {own.tower_id: own for own in reversed(found)}.values()
    group = curves.curves_of([run for own in firsts for run in own.runs], max_pga, scatter)
    titled = {f"{own.tower_id}: {own.mechanism}": own.states for own in found}
    titled |= {f"The group of {len(firsts)}": group} if len(firsts) > 1 else {}
    if plot:
        from service.plots.collapse import fragility_curves

        fragility_curves(plot, titled, dict(zip(titled, found, strict=False)), levels_g)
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
        typer.echo(f"Predicted by rigid rocking, from {len(records)} records.")


def _ground_motions(paths: list[Path], options: "Options") -> Iterator["Record"]:
    """Each horizontal channel of each file. Scaling makes the unit of no account."""
    import numpy as np

    from service.exchange.importing import members_of
    from towerwatch import InputError, Record
    from towerwatch.formats import bundles
    from towerwatch.formats.reading import assemble, read_file

    zips = [path for path in paths if path.suffix.lower() == ".zip" and path.is_file()]
    members = members_of(path for path in paths if path not in zips)
    for member in members + [own for path in zips for own in bundles.in_zip(path.read_bytes())]:
        try:
            found = read_file(member.name, member.load(), None, options)
            record = assemble(found, None, options).record
        except (InputError, OSError) as error:
            typer.echo(f"{member.name}: passed over: {error}", err=True)
            continue
        for name, unit, samples in zip(record.channels, record.units, record.data, strict=True):
            label = Path(member.name).name + (f": {name}" if len(record.channels) > 1 else "")
            is_vertical = any(re.search(VERTICAL, own) for own in (name, Path(member.name).stem))
            is_motion = (
                unit in (None, "m/s2", "counts") and np.isfinite(samples).all() and np.ptp(samples)
            )
            if is_motion and not is_vertical:
                level = samples - np.median(samples) * (unit == "counts")
                yield Record([level / np.abs(level).max()], record.rate_hz, [label])
            else:
                typer.echo(
                    f"{label}: passed over: it is no whole, horizontal acceleration", err=True
                )


def _print(title: str, states: "list[StateCurves]", notes: list[str]) -> None:
    from service.cli.tables import console, table

    def cells(curve: "Lognormal | None") -> list[str]:
        return [f"{curve.median:.3g}", f"{curve.beta:.2f}"] if curve else ["not reached", ""]

    rows = table("Damage", "Median Sd, m", "Beta", "Median PGA, g", "Beta", "Runs", title=title)
    for own in states:
        rows.add_row(own.state, *cells(own.displacement_m), *cells(own.pga_g), str(own.reached))
    console().print(rows, *(f"Note: {note}.\n" for note in notes))
