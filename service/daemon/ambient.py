"""Carries ambient records to the database, beside the events and never in their way."""

import asyncio
import logging
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from acquisition.event import Opening
from acquisition.spool import frames
from acquisition.spool.ambient import ambient_folder
from acquisition.spool.folder import Entry, Folder
from service.store import ambient
from service.store.database import OUTAGE_ERRORS, Database, describe, is_outage
from service.store.waveforms import PackedRecord
from towerwatch import InputError, Tower

log = logging.getLogger(__name__)

POLL_S = 5.0
ANSWER_S = 120.0


class AmbientCourier:
    def __init__(self, database: Database, spool: Path, described: Sequence[Tower]) -> None:
        self._database = database
        self._folders = [ambient_folder(Folder(spool / tower.id)) for tower in described]

    async def keep_carrying(self) -> None:
        while True:
            await self.carry_all()
            await asyncio.sleep(POLL_S)

    async def carry_all(self) -> None:
        """In an outage it is silent: the events' courier tells of that."""
        for folder in self._folders:
            with suppress(*OUTAGE_ERRORS):
                for entry in await asyncio.to_thread(folder.entries):
                    if not entry.is_running:
                        await self._store(entry)
                        await asyncio.to_thread(entry.remove)

    async def _store(self, entry: Entry) -> None:
        try:
            opening, packed = await asyncio.to_thread(_unspooled, entry)
            if packed:
                async with asyncio.timeout(ANSWER_S), self._database.begin() as connection:
                    await ambient.add_recorded(connection, opening, packed)
        except (InputError, *OUTAGE_ERRORS) as error:
            if is_outage(error):
                raise
            log.warning("the ambient record %s is given up: %s", entry.name, describe(error))


def _unspooled(entry: Entry) -> tuple[Opening, PackedRecord | None]:
    """Without its samples, if they are too few."""
    event = frames.decode(entry.read())
    is_enough = event.measured_s >= event.opening.tower.ambient.shortest_s
    return event.opening, ambient.packed(event.record) if is_enough else None
