"""Suites of ground motions: read from files, and run on all cores."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from service.cli.progress import progress_bars

if TYPE_CHECKING:
    from towerwatch import Record, Tower
    from towerwatch.collapse.incremental import Each
    from towerwatch.formats import Options
    from towerwatch.formats.bundles import Allowance, Member
    from towerwatch.tower.code_spectrum import CodeSpectrum

VERTICAL = r"(?i)(\b[A-Z][HNLG]Z|\b(Z|V|UP|UD|U-D|DWN|DOWN|VER\w*)|-?(UP|DWN)|_[ZUV]|^[AG]?[ZU])$"
ALOFT = r"(?i)(?<![a-z])(roof|top|belfry|spire|tetto|([2-9]|\d\d)(st|nd|rd|th)[ _-]?floor)(?![a-z])"
MOST_HORIZONTAL = 2  # of one instrument


@contextmanager
def all_cores(title: str, total: int | None, *, is_worth_it: bool = True) -> Iterator["Each"]:
    """A `map` with a progress bar."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    with ExitStack() as stack:
        progress, run = stack.enter_context(progress_bars()), map
        task = progress.add_task(title, total=total)
        if is_worth_it and (os.cpu_count() or 1) > 1:
            pool = ProcessPoolExecutor(mp_context=get_context("spawn"))
            stack.callback(pool.shutdown, cancel_futures=True)
            run = pool.map  # type: ignore[assignment]

        def each(job: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
            for result in run(job, items):
                progress.advance(task)
                yield result

        yield each


def spectrum_of(tower: "Tower") -> "CodeSpectrum":
    from towerwatch import InputError

    if tower.code_spectrum is None:
        raise InputError(f"--to-spectrum needs a [code_spectrum] in the file of tower {tower.id!r}")
    return tower.code_spectrum


def ground_motions(
    paths: list[Path], options: "Options", towers: "Sequence[Tower]", chosen: Sequence[str]
) -> Iterator["Record"]:
    """Each horizontal channel on the ground, of each file. Scaling makes the unit of no account."""
    import numpy as np

    from service.exchange.importing import members_of
    from towerwatch import Record
    from towerwatch.formats.bundles import Allowance

    found = (pair for own in members_of(paths) for pair in _records(own, options, Allowance()))
    for file, record in found:
        level = {
            name: samples - np.median(samples) * (unit == "counts")
            for name, unit, samples in zip(record.channels, record.units, record.data, strict=True)
            if unit in (None, "m/s2", "counts")
            and np.isfinite(samples).all()
            and np.ptp(samples)
            and not any(re.search(VERTICAL, own) for own in (name, file.stem))
        }
        for name in record.channels:
            label = file.name + (f": {name}" if len(record.channels) > 1 else "")
            why = None if name in level else "it is no whole, horizontal acceleration"
            if why := why or _not_the_ground(name, file, [*level], towers, chosen):
                typer.echo(f"{label}: passed over: {why}", err=True)
            else:
                yield Record([level[name] / np.abs(level[name]).max()], record.rate_hz, [label])


def _not_the_ground(
    name: str, file: Path, level: list[str], towers: "Sequence[Tower]", chosen: Sequence[str]
) -> str | None:
    """Why a channel may be a building's motion, if it may."""
    from towerwatch.collapse.motions import ON_THE_GROUND_M

    if chosen:
        return None if name in chosen else "--channel does not name it"
    for tower in towers:
        if own := next((each for each in tower.accelerometers if each.name == name), None):
            is_low = own.height_m <= tower.base_m + ON_THE_GROUND_M and own.direction != "z"
            return None if is_low else f"in tower {tower.id!r} it is vertical, or above the ground"
    if any(re.search(ALOFT, own) for own in (name, file.stem)):
        return "its name puts it above the ground; if it is not, give it as --channel"
    if len(level) > MOST_HORIZONTAL:
        return "the file holds several sensors; name those on the ground with --channel"
    return None


def _records(
    member: "Member", options: "Options", allowance: "Allowance"
) -> Iterator[tuple[Path, "Record"]]:
    from towerwatch import InputError
    from towerwatch.formats import bundles
    from towerwatch.formats.reading import assemble, read_file

    try:
        if bundles.is_bundle(content := member.load()):
            for own in bundles.inside(member, content, allowance):
                yield from _records(own, options, allowance)
        else:
            found = read_file(member.name, content, None, options)
            yield Path(member.name), assemble(found, None, options).record
    except (InputError, OSError) as error:
        typer.echo(f"{member.name}: passed over: {error}", err=True)
