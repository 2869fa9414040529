"""What a station delivers goes into the store. It is judged by the stored description alone."""

import asyncio
from dataclasses import replace

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.event import Opening
from acquisition.shaking import Shaking
from service.station import parcel as wrapping
from service.station.protocol import Health, Notice, Receipt
from service.store import ambient, parcels, recordings, reports, tables, towers
from service.store.rows import ConflictError
from service.store.waveforms import pack
from towerwatch import InputError, Tower

OTHER_FILE = "tower file"
SOURCES = ("ni", "seedlink", "simulated", "replay")


async def greet(connection: AsyncConnection, tower: Tower) -> str | None:
    """A station can bring a tower's first description, and never change one."""
    if not await towers.is_stored(connection, tower.id):
        has_files = tower.model and tower.model.files
        await towers.register(
            connection, tower.model_copy(update={"model": None} if has_files else {})
        )
        if has_files:
            return f"its [model] names files, so {_register(tower.id)}"
    if await towers.says_the_same(connection, tower):
        return None
    return f"the server has another description, and uses that. To change it, {_register(tower.id)}"


def _register(tower_id: str) -> str:
    return f"run on the server: towerwatch tower register {tower_id}.toml"


async def report(connection: AsyncConnection, tower_id: str, health: Health) -> None:
    await towers.lock(connection, tower_id)
    if await reports.is_overtaken(connection, tower_id, health.run, health.number):
        return
    status = health.status
    if status.wiring not in (None, (await towers.description(connection, tower_id)).wiring()):
        told = "the station's tower file describes other sensors than the server's; make them alike"
        status = status.model_copy(update={"faults": status.faults | {OTHER_FILE: told}})
    origin = reports.Origin(health.host, health.clock_error_s, health.run, health.number)
    await reports.add_status(connection, tower_id, status, status.gaps, origin)
    if health.disk:
        await reports.put_disk(connection, f"the station of {tower_id}", **dict(health.disk))


async def announce(connection: AsyncConnection, tower_id: str, notice: Notice) -> None:
    """One that arrives after its record would raise an alert that nothing closes."""
    opening = await _as_stored(connection, tower_id, notice.opening)
    stored = sa.select(sa.exists().where(tables.events.c.spool_id == opening.id))
    if not (
        await parcels.is_stored(connection, tower_id, opening.id) or await connection.scalar(stored)
    ):
        await recordings.announce(connection, opening, notice.shaking)


async def take_piece(
    connection: AsyncConnection,
    tower_id: str,
    record_id: str,
    digest: str,
    size: int,
    first_byte: int,
    content: bytes,
) -> Receipt:
    """A piece that does not follow on is passed over. The last stores the record."""
    await towers.lock(connection, tower_id)
    row = await parcels.open_parcel(connection, tower_id, record_id, digest)
    if row["outcome"]:
        return Receipt(received=size, outcome=row["outcome"])
    if first_byte != row["received"] or not content:
        return Receipt(received=row["received"])
    if first_byte + len(content) < size:
        return Receipt(received=await parcels.add_piece(connection, row, content))
    parcel = wrapping.Parcel(record_id, await parcels.content_of(connection, row) + content)
    is_intact = await asyncio.to_thread(lambda: parcel.digest) == digest
    outcome = await _store(connection, tower_id, parcel) if is_intact else None
    await parcels.close(connection, row, outcome)
    return Receipt(received=size if outcome else 0, outcome=outcome)


async def _store(connection: AsyncConnection, tower_id: str, parcel: wrapping.Parcel) -> str:
    kind, event = await asyncio.to_thread(wrapping.unwrap, parcel)
    opening = await _as_stored(connection, tower_id, event.opening)
    if kind == "ambient":
        await ambient.add_recorded(
            connection, opening, await asyncio.to_thread(ambient.packed, event.record)
        )
        return "stored as an ambient record"
    shaking = await asyncio.to_thread(Shaking.of, replace(event, opening=opening))
    packed = await asyncio.to_thread(pack, event.record)
    row, is_new = await recordings.add(connection, opening, packed, event.flaws, shaking)
    return f"{'stored' if is_new else 'already stored'} as event {row['id']}"


async def _as_stored(connection: AsyncConnection, tower_id: str, opening: Opening) -> Opening:
    """With the stored description, or with its name and settings if the sensors are others."""
    await towers.lock(connection, tower_id)
    if opening.tower.id != tower_id:
        raise InputError(f"the record is of tower {opening.tower.id!r}, not of {tower_id!r}")
    if "\\u0000" in opening.model_dump_json() or opening.source not in SOURCES:
        raise InputError("the record's opening is not one that a station writes")
    alert, event = tables.alerts.c, tables.events.c
    has_alert = sa.exists().where(
        alert.kind == "shaking", alert.subject == opening.id, alert.tower_id != tower_id
    )
    has_event = sa.exists().where(event.spool_id == opening.id, event.tower_id != tower_id)
    if await connection.scalar(sa.select(has_alert | has_event)):
        raise ConflictError(f"the id {opening.id} belongs to another tower's record")
    tower = await towers.description(connection, tower_id)
    if not {channel.name for channel in tower.accelerometers} <= set(opening.channels):
        tower = opening.tower.model_copy(update={"name": tower.name, "analysis": tower.analysis})
    return opening.model_copy(update={"tower": tower})
