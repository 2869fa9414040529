"""What the daemon records: an alert while the tower shakes, and then the event."""

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.event import Opening
from acquisition.shaking import Shaking
from service.store import alerts, events, hardware, tables, towers
from service.store.rows import Row
from service.store.waveforms import PackedRecord
from towerwatch.learning import is_harmful
from towerwatch.units import STANDARD_GRAVITY_M_S2


async def announce(
    connection: AsyncConnection, opening: Opening, shaking: Shaking, event_id: int | None = None
) -> None:
    """Raise the event's shaking alert, or bring its peak up to date."""
    tower = opening.tower
    await towers.lock(connection, tower.id)
    is_strong = is_harmful(shaking.ground_m_s2 or shaking.upper_m_s2, tower)
    peaks = (shaking.ground_m_s2, "at the base"), (shaking.upper_m_s2, "higher up")
    told = [f"{p / STANDARD_GRAVITY_M_S2:.3g} g {place}" for p, place in peaks if p is not None]
    await alerts.put(
        connection,
        "shaking",
        opening.id,
        tower_id=tower.id,
        event_id=event_id,
        resolved_at=None,
        severity="warning" if is_strong else "info",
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
    tower = opening.tower
    version = await towers.lock(connection, tower.id)
    baseline = await hardware.baseline_for(
        connection, tower.id, tower.wave_setup(), opening.modules
    )
    while (await towers.description(connection, tower.id, version)).wave_setup() != baseline[
        "setup"
    ]:
        version -= 1
    event, is_new = await events.add(
        connection,
        tower.id,
        packed,
        opening.source,
        tower_version=version,
        baseline_id=baseline["id"],
        trigger_time=opening.trigger_time,
        spool_id=opening.id,
        cause=shaking.cause,
        flaws=sorted(flaws),
    )
    alert = tables.alerts.c
    early = alert.kind == "shaking", alert.subject == opening.id, alert.event_id.is_(None)
    if not is_new:  # a replay of what is stored, or a second delivery
        await connection.execute(sa.delete(tables.alerts).where(*early))
    elif shaking.cause == "earthquake":
        await announce(connection, opening, shaking, event["id"])
    else:
        message = f"{tower.name}: no earthquake after all ({shaking.cause})."
        await alerts.resolve(connection, *early, event_id=event["id"], message=message)
    return event, is_new
