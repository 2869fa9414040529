"""Brings in whole archives: reads every record, then stores and judges the events oldest first."""

import asyncio
import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any

from service.exchange import intake
from service.store import events
from service.store.database import Database
from service.worker.analysis import TryAgainError, analyze_event
from towerwatch import InputError, Tower
from towerwatch.core.files import naming
from towerwatch.formats import bundles
from towerwatch.formats.bundles import Member
from towerwatch.formats.collection import Item

LAST = datetime.max.replace(tzinfo=UTC)


@dataclass
class Outcome:
    """Each list holds lines for people, but for `events`."""

    events: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    def why_empty(self) -> str:
        first, *others = (
            self.failures or self.notes[-1:] or self.passed_over or ["there are no files"]
        )
        return first + (f" (and {len(others)} more files)" if others else "")


def members_of(paths: Iterable[Path]) -> list[Member]:
    members = []
    for path in paths:
        with naming(path):
            inside = bundles.in_folder(path) if path.is_dir() else None
            own = [bundles.of_file(path, path.as_posix())] if inside is None else []
        members += own + [Member((path / m.name).as_posix(), m.size, m.load) for m in inside or ()]
    return members


def sifted(
    items: Iterable[Item], tower: Tower, outcome: Outcome
) -> Iterator[tuple[str, intake.Incoming]]:
    """The events in these records, each with its file's name. All else is told in `outcome`."""
    for item in items:
        try:
            if isinstance(item.outcome, InputError):
                raise item.outcome
            found = intake.events_in(item.outcome, tower)
        except InputError as error:
            (outcome.passed_over if item.is_passed_over else outcome.failures).append(
                f"{item.name}: {error}"
            )
            continue
        calm = (
            []
            if found
            else [f"the trigger found no shaking in {item.outcome.record.duration_s:.0f} s"]
        )
        outcome.notes += [f"{item.name}: {note}" for note in (*item.outcome.notes, *calm)]
        yield from ((item.name, incoming) for incoming in found)


def oldest_first(
    found: Iterable[tuple[str, intake.Incoming]], scratch: IO[bytes]
) -> tuple[int, Iterator[tuple[str, intake.Incoming]]]:
    """Their number, and themselves. They wait in `scratch`, since years of them outgrow memory."""
    places = []
    for name, incoming in found:
        places.append((incoming.packed.record.start_time or LAST, scratch.tell()))
        pickle.dump((name, incoming), scratch)

    def again() -> Iterator[tuple[str, intake.Incoming]]:
        for _, place in sorted(places):
            scratch.seek(place)
            yield pickle.load(scratch)

    return len(places), again()


class _Threads:
    async def run(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return await asyncio.to_thread(function, *arguments)


async def store_and_judge(
    database: Database, tower: Tower, name: str, incoming: intake.Incoming, *, judges: bool
) -> dict[str, Any]:
    """Its job stays queued, and finds nothing left to do."""
    async with database.begin() as connection:
        event, is_new = await intake.store(
            connection, tower.id, incoming, "import", is_archive=True
        )
    while judges and event["state"] == "queued":
        try:
            await analyze_event(database, _Threads(), event["id"], event["run"])
        except TryAgainError:
            await asyncio.sleep(0.5)
        async with database.begin() as connection:
            event = await events.get(connection, event["id"])
    told: Sequence[str] = "id", "state", "cause", "status", "summary", "failure"
    start = event["start_time"].isoformat() if event["is_dated"] else None
    return {
        "record": name,
        "is_new": is_new,
        "start_time": start,
        **{key: event[key] for key in told},
    }
