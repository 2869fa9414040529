"""What the daemon records: an alert while the tower shakes, and then the event."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.event import Opening
from acquisition.shaking import Shaking
from service.store import alerts, baselines, copies, events, hardware, standings, tables, towers
from service.store.rows import Row
from service.store.waveforms import PackedRecord
from towerwatch import Record
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.verdict.alerting import is_shaking_news, severity_of_shaking

REPLAYS_COMPARED = 10
BASE_M = 3.0


async def announce(
    connection: AsyncConnection, opening: Opening, shaking: Shaking, event_id: int | None = None
) -> None:
    """Raise the event's shaking alert, or bring its peak up to date."""
    tower = opening.tower
    await towers.lock(connection, tower.id)
    severity = severity_of_shaking(shaking.ground_m_s2 or shaking.upper_m_s2, tower)
    standing = await standings.kept(connection, tower.id)
    lowest_m = min((channel.height_m for channel in tower.ground_accelerometers), default=0)
    base = "at the base" if lowest_m < BASE_M else f"at {lowest_m:g} m"
    peaks = (shaking.ground_m_s2, base), (shaking.upper_m_s2, "higher up")
    told = [f"{p / STANDARD_GRAVITY_M_S2:.3g} g {place}" for p, place in peaks if p is not None]
    await alerts.put(
        connection,
        "shaking",
        opening.id,
        tower_id=tower.id,
        event_id=event_id,
        severity=severity,
        is_quiet=standing is not None and not is_shaking_news(standing, severity),
        peak_m_s2=shaking.ground_m_s2,
        message=(
            f"{tower.name}: shaking from {opening.trigger_time:%F %T} UTC, with a peak "
            f"{'so far ' if event_id is None else ''}of {' and '.join(told) or 'unknown size'}."
        ),
    )


async def add(
    connection: AsyncConnection,
    opening: Opening,
    packed: PackedRecord,
    flaws: frozenset[str],
    shaking: Shaking,
) -> tuple[Row, bool]:
    """The event, and whether it is new."""
    await towers.lock(connection, opening.tower.id)
    found = {"cause": shaking.cause, "flaws": sorted(flaws)}
    event, is_new = await _other_replay(connection, opening, packed.record, flaws), False
    if event is None:
        event, is_new = await _add(connection, opening, packed, found)
    elif packed.record.duration_s > event["duration_s"]:
        event = await events.lengthen(connection, event, packed, **found)
        if shaking.cause == "earthquake":
            first = opening.model_copy(update={"id": event["spool_id"]})
            await announce(connection, first, shaking, event["id"])
    alert = tables.alerts.c
    early = alert.kind == "shaking", alert.subject == opening.id, alert.event_id.is_(None)
    if not is_new:  # a replay of what is stored, or a second delivery
        await connection.execute(sa.delete(tables.alerts).where(*early))
    elif shaking.cause == "earthquake":
        await announce(connection, opening, shaking, event["id"])
    else:
        message = f"{opening.tower.name}: no earthquake after all ({shaking.cause})."
        await alerts.resolve(connection, *early, event_id=event["id"], message=message)
    return event, is_new


async def _add(
    connection: AsyncConnection, opening: Opening, packed: PackedRecord, found: Mapping[str, object]
) -> tuple[Row, bool]:
    tower_id, time = opening.tower.id, packed.record.start_time
    # A replay makes its date up, so only its samples can show that it is a copy.
    if opening.source == "replay":
        undated = replace(packed, record=packed.record.undated())
        if (copy := await copies.find(connection, tower_id, undated)) and not copy[1].is_fuller:
            return copy[0], False
    baseline = await hardware.baseline_for(connection, tower_id, time, opening.modules)
    recorded: dict[str, Any] = {"trigger_time": opening.trigger_time, "spool_id": opening.id}
    recorded |= found
    if baseline["id"] != (await baselines.at(connection, tower_id, time))["id"]:
        recorded |= {"baseline_id": baseline["id"], "is_pinned": True}
    if version := await towers.version_with_setup(connection, tower_id, opening.tower.wave_setup()):
        recorded["tower_version"] = version
    return await events.add(connection, tower_id, packed, opening.source, **recorded)


async def _other_replay(
    connection: AsyncConnection, opening: Opening, record: Record, flaws: frozenset[str]
) -> Row | None:
    """The event of the same file, if this replay or that one was cut off before the other's end."""
    if opening.source != "replay":
        return None
    event = tables.events.c
    query = sa.select(tables.events).join(tables.waveforms)
    query = query.where(event.tower_id == opening.tower.id, event.source == "replay")
    if "cut_off" not in flaws:
        query = query.where(event.flaws.contains(["cut_off"]))
    latest = await connection.execute(query.order_by(event.id.desc()).limit(REPLAYS_COMPARED))
    for row in latest.mappings().all():
        stored = await events.record_of(connection, row["id"])
        length = min(stored.samples, record.samples)
        if np.array_equal(stored.data[:, :length], record.data[:, :length], equal_nan=True):
            return row
    return None
