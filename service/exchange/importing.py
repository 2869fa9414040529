"""Brings in whole archives: reads every record, then stores and judges the events oldest first."""

import asyncio
import pickle
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any

from sqlalchemy.ext.asyncio import AsyncConnection

from service.exchange import intake
from service.store import assessments, events, inspections, standings, towers
from service.store.concern_alerts import SignOff
from service.store.database import Database
from service.store.rows import Row
from service.worker.analysis import analyze_event
from service.worker.assessment import assess_event
from service.worker.running import TryAgainError
from towerwatch import InputError, Tower
from towerwatch.core.files import naming
from towerwatch.formats import bundles
from towerwatch.formats.bundles import Member
from towerwatch.formats.collection import Item

LAST = datetime.max.replace(tzinfo=UTC)
VOUCHED = "The tower was sound when this was recorded."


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
        undated = [f"it is stored undated: {doubt}"] if (doubt := item.outcome.date_doubt) else []
        outcome.notes += [f"{item.name}: {note}" for note in (*item.outcome.notes, *undated, *calm)]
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


class Import:
    """One import into one tower. Its old records raise no alert until it has finished."""

    def __init__(
        self, database: Database, tower_id: str, *, judges: bool, vouched_by: str | None = None
    ) -> None:
        self._database, self._tower_id, self._judges = database, tower_id, judges
        self._vouching = SignOff(vouched_by, VOUCHED) if vouched_by else None
        self._stored: list[tuple[str, int, bool]] = []
        self.notes: list[str] = []

    async def add(self, name: str, incoming: intake.Incoming) -> None:
        async with self._transaction() as connection:
            event, is_new = await intake.store(
                connection, self._tower_id, incoming, "import", is_archive=True
            )
            if self._vouching:
                await inspections.vouch(connection, self._tower_id, [event["id"]], self._vouching)
        if note := intake.other_date(event, incoming):
            self.notes.append(f"{name}: {note}")
        self._stored.append((name, event["id"], is_new))
        await self._judge(event["id"])

    async def finish(self) -> list[dict[str, Any]]:
        """What became of each record. Later events whose baseline they changed are judged again."""
        while self._judges:
            async with self._transaction() as connection:
                event_id = await events.oldest_queued(connection, self._tower_id)
            if event_id is None:
                break
            await self._judge(event_id)
        if self._judges:
            await self._assess()
        async with self._transaction() as connection:
            await standings.note_import(connection, self._tower_id, is_over=True)
            return [
                _told(name, await events.get(connection, event_id), is_new=is_new)
                for name, event_id, is_new in self._stored
            ]

    async def _judge(self, event_id: int) -> None:
        """Its job stays queued, and finds nothing left to do."""
        while self._judges:
            async with self._database.begin() as connection:
                event = await events.get(connection, event_id)
            if event["state"] != "queued":
                return
            try:
                await analyze_event(self._database, _Threads(), event_id, event["run"])
            except TryAgainError:
                await asyncio.sleep(0.5)
            else:
                return

    async def _assess(self) -> None:
        """The earthquakes on which the standing waits. A worker assesses the others."""
        async with self._transaction() as connection:
            await standings.refresh(connection, self._tower_id)
            standing = await standings.kept(connection, self._tower_id)
        pending = standing and standing.concern("pending")
        for event_id in pending.event_ids if pending else ():
            async with self._transaction() as connection:
                runs = await assessments.queued_runs(connection, event_id)
            for run in runs:
                with suppress(TryAgainError):  # its job is still there for a worker
                    await assess_event(self._database, _Threads(), event_id, run)

    @asynccontextmanager
    async def _transaction(self) -> AsyncIterator[AsyncConnection]:
        async with self._database.begin() as connection:
            await towers.lock(connection, self._tower_id)
            await standings.note_import(connection, self._tower_id)
            yield connection


def _told(name: str, event: Row, *, is_new: bool) -> dict[str, Any]:
    told = "id", "state", "cause", "status", "summary", "failure"
    start = event["start_time"].isoformat() if event["is_dated"] else None
    return {"record": name, "is_new": is_new, "start_time": start} | {k: event[k] for k in told}
