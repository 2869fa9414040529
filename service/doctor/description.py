"""The check of a tower file against the tower's records."""

from collections.abc import Iterator, Mapping, Sequence

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.doctor.check import Check
from service.store import ambient, events, tables, towers
from towerwatch import InputError, Record, Tower
from towerwatch.tower.plausibility import flaws_of
from towerwatch.verdict.analysis import check_description

NAME = "tower file"
LATEST = 3


def check_records(tower: Tower, records: Mapping[str, Record]) -> Iterator[Check]:
    """`records` are by what to call them."""
    for label, record in records.items():
        try:
            mismatches, faults = check_description(record, tower)
        except InputError as error:
            yield Check(NAME, "warning", f"{label}: {error}", tower.id)
            continue
        yield from (Check(NAME, "failed", f"{label}: {m.message}", tower.id) for m in mismatches)
        told = dict.fromkeys(fault.message for fault in faults)
        yield from (Check(NAME, "warning", f"{label}: {message}", tower.id) for message in told)
        if not (mismatches or faults):
            yield Check(NAME, "ok", f"{label} does not contradict it", tower.id)


async def stored_records(connection: AsyncConnection, tower: Tower) -> dict[str, Record]:
    """The latest earthquakes and the latest ambient record, as this description names them."""
    found: dict[str, Record] = {}
    shaken = sa.select(tables.events.c.id).join(tables.waveforms)
    shaken = shaken.where(tables.events.c.tower_id == tower.id, tables.may_be_an_earthquake)
    for event_id in await connection.scalars(shaken.order_by(sa.desc("id")).limit(LATEST)):
        found[f"event {event_id}"] = await events.record_for(connection, event_id, tower)
    calm = sa.select(sa.func.max(tables.ambient_records.c.id)).join(tables.ambient_waveforms)
    calm = calm.where(tables.ambient_records.c.tower_id == tower.id)
    if record_id := await connection.scalar(calm):
        found[f"ambient record {record_id}"] = await ambient.record_of(connection, record_id)
    return found


async def check_stored(connection: AsyncConnection, named: Sequence[Tower]) -> list[Check]:
    """The towers whose files were named, or else all that are stored."""
    checks = []
    stored = [await towers.description(connection, own) for own in await towers.ids(connection)]
    for tower in stored:
        told = (f"as stored, {flaw}" for flaw in flaws_of(tower))
        checks += [Check(NAME, "failed", detail, tower.id) for detail in told]
    for tower in named or [own for own in stored if not flaws_of(own)]:
        checks += check_records(tower, await stored_records(connection, tower))
    return checks
