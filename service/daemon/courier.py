"""Carries the spool, and each station's status, to the database."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.event import Event
from acquisition.shaking import Shaking
from acquisition.spool import frames
from acquisition.spool.folder import Entry, Folder
from acquisition.status import Gap
from service.daemon.ambient import AmbientCourier
from service.daemon.looks import Looks
from service.daemon.station import Station, spooled, stop_all, wait_for_news
from service.store import recordings, reports
from service.store.database import OUTAGE_ERRORS, Database, describe, is_outage
from service.store.waveforms import pack
from towerwatch import InputError, Tower
from towerwatch.signals.urgency import ground_peak_m_s2

log = logging.getLogger(__name__)

RETRY_S = 1.0
REPORT_S = 5.0
ANSWER_S = 120.0
LAST_ROUND_S = 10.0


async def carry(
    database: Database,
    spool: Path,
    described: Sequence[Tower],
    stations: Sequence[Station],
    *,
    stays: bool,
) -> None:
    """Unless it `stays`, it ends when the devices have and the spool is empty."""
    courier = Courier(database, spool, described, stations)
    ambient = AmbientCourier(database, spool, described)
    try:
        async with asyncio.TaskGroup() as tasks:
            beside = tasks.create_task(ambient.keep_carrying())
            await courier.keep_carrying(stays=stays)
            beside.cancel()
        await ambient.carry_all()
    except asyncio.CancelledError:
        await asyncio.to_thread(stop_all, stations)
        with suppress(TimeoutError):
            async with asyncio.timeout(LAST_ROUND_S):
                await courier.keep_carrying(stays=False, retries=False)
        if left := sum(map(len, courier.entries().values())):
            log.warning("events left in the spool, to be stored at the next start: %d", left)
        raise


class Courier:
    """An event leaves the spool once it is committed, and its id keeps it from doubling."""

    def __init__(
        self,
        database: Database,
        spool: Path,
        described: Sequence[Tower],
        stations: Sequence[Station],
    ) -> None:
        self._database, self._spool, self._stations = database, spool, stations
        self._folders = {tower.id: Folder(spool / tower.id) for tower in described}
        self._looks = Looks()
        self._refused: dict[str, float] = {}  # by tower: when to try its oldest event again
        self._reported_gaps: dict[str, set[Gap]] = {}
        self._next_report_s = 0.0

    async def keep_carrying(self, *, stays: bool, retries: bool = True) -> None:
        last_cause = None
        while True:
            is_last = not stays and not any(s.is_recording for s in self._stations)
            entries = await asyncio.to_thread(self.entries)
            is_last = is_last and not any(entries.values())
            try:
                has_stored = await self._round(entries, must_report=is_last)
            except OUTAGE_ERRORS as error:
                if is_last or not retries:
                    return
                if (cause := describe(error)) != last_cause:
                    log.warning("events wait in the spool until the database is back: %s", cause)
                last_cause = cause
                await asyncio.sleep(RETRY_S)
                continue
            if is_last:
                return
            if last_cause:
                log.info("the database is back")
            last_cause = None
            if not has_stored:
                is_busy = any(entries.values())
                await asyncio.to_thread(wait_for_news, self._stations, is_busy=is_busy)

    def entries(self) -> dict[str, list[Entry]]:
        return spooled(self._stations, self._folders)

    async def _round(self, entries: dict[str, list[Entry]], *, must_report: bool) -> bool:
        """One event of each tower, the strongest first, so that no backlog holds up an alert."""
        now_s = time.monotonic()
        for _, entry in self._looks.due(entries):
            await self._announce(entry)
        if must_report or now_s >= self._next_report_s:
            await self._report()
        ended = [
            (tower_id, own[0])
            for tower_id, own in entries.items()
            if own and not own[0].is_running and now_s >= self._refused.get(tower_id, 0)
        ]
        if len(ended) > 1:
            await asyncio.to_thread(ended.sort, key=lambda each: -_peak_m_s2(each[1]))
        return any([await self._store(tower_id, entry) for tower_id, entry in ended])

    async def _announce(self, entry: Entry) -> None:
        try:
            event, shaking = await asyncio.to_thread(_examine, entry)
        except (InputError, OSError):  # it has only just begun, or just ended
            return
        if shaking.cause == "earthquake":
            async with self._transaction() as connection:
                await recordings.announce(connection, event.opening, shaking)

    async def _store(self, tower_id: str, entry: Entry) -> bool:
        try:
            event, shaking = await asyncio.to_thread(_examine, entry)
        except FileNotFoundError:  # another courier was first
            return True
        except (InputError, OSError) as error:
            await asyncio.to_thread(self._folders[tower_id].set_aside, entry, describe(error))
            return True
        packed = await asyncio.to_thread(pack, event.record)
        try:
            async with self._transaction() as connection:
                row, is_new = await recordings.add(
                    connection, event.opening, packed, event.flaws, shaking
                )
        except OUTAGE_ERRORS as error:
            if is_outage(error):
                raise
            log.error("%s: the database refuses an event: %s", tower_id, describe(error))
            self._refused[tower_id] = time.monotonic() + REPORT_S
            return False
        await asyncio.to_thread(entry.remove)
        told = ", ".join([shaking.cause, f"{event.record.duration_s:.0f} s", *sorted(event.flaws)])
        verb = "stored" if is_new else "already stored"
        log.info("%s: %s as event %d (%s)", tower_id, verb, row["id"], told)
        return True

    async def _report(self) -> None:
        for station in (station for station in self._stations if station.is_live):
            tower_id, status = station.tower.id, await asyncio.to_thread(station.status)
            if self._refused.get(tower_id, 0) > time.monotonic() - REPORT_S:
                refusal = "the database refuses an event; the daemon's log says why"
                status = status.model_copy(update={"spool_error": refusal})
            new_gaps = [g for g in status.gaps if g not in self._reported_gaps.get(tower_id, ())]
            async with self._transaction() as connection:
                await reports.add_status(connection, tower_id, status, new_gaps)
            self._reported_gaps[tower_id] = set(status.gaps)
        if self._stations:
            async with self._transaction() as connection:
                await reports.add_disk(connection, self._spool.parent)
        self._next_report_s = time.monotonic() + REPORT_S

    @asynccontextmanager
    async def _transaction(self) -> AsyncIterator[AsyncConnection]:
        async with asyncio.timeout(ANSWER_S), self._database.begin() as connection:
            yield connection


def _peak_m_s2(entry: Entry) -> float:
    with suppress(InputError, OSError):  # storing it will say what is wrong
        event = frames.decode(entry.read())
        return ground_peak_m_s2(event.record, event.opening.tower)
    return 0.0


def _examine(entry: Entry) -> tuple[Event, Shaking]:
    event = frames.decode(entry.read())
    return event, Shaking.of(event)
