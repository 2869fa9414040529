"""The earthquakes that are still to be looked up in a catalogue, and what was found."""

from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import Row
from service.store.tables import awaits_lookup, events, tower_versions, towers
from towerwatch.signals.origin import Earthquake

RETRIED_AFTER = timedelta(minutes=5)
SHORTEST_WAIT = timedelta(minutes=1)
REVISED_FOR = timedelta(days=1)


async def claim(connection: AsyncConnection) -> Row | None:
    """The latest that is due, with its tower's site. Unless it is settled, it comes up again."""
    version, event = tower_versions.c, events.c
    site = version.description["site"]
    query = (
        sa.select(*event["id", "start_time", "duration_s", "pga_m_s2"], site.label("site"))
        .join(towers, towers.c.id == event.tower_id)
        .join(
            tower_versions,
            (version.tower_id == towers.c.id) & (version.version == towers.c.version),
        )
        .where(awaits_lookup, event.lookup_due <= sa.func.now(), site.has_key("latitude_deg"))
        .order_by(event.start_time.desc())
        .limit(1)
        .with_for_update(of=events, key_share=True, skip_locked=True)
    )
    if row := (await connection.execute(query)).mappings().first():
        later = sa.update(events).values(lookup_due=sa.func.now() + RETRIED_AFTER)
        await connection.execute(later.filter_by(id=row["id"]))
    return row


async def settle(connection: AsyncConnection, event_id: int, found: Earthquake | None) -> None:
    """Catalogues are revised, so it is asked again whenever its age has doubled, for a day."""
    age = sa.func.now() - events.c.start_time
    due = sa.case((age < REVISED_FOR, sa.func.now() + sa.func.greatest(age, SHORTEST_WAIT)))
    document = found.model_dump(mode="json") if found else sa.null()
    change = sa.update(events).values(earthquake=document, lookup_due=due)
    await connection.execute(change.filter_by(id=event_id))
