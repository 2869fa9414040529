"""An alarm that nobody acknowledges goes to one contact of the owner's plan after another."""

from functools import cache
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, outbox, tables
from service.store.rows import Query
from towerwatch.tower.site import Plan

LOCK = 0x657363616C


def _plans() -> sa.Select[str, Any]:
    tower, version = tables.towers.c, tables.tower_versions.c
    is_in_force = (version.tower_id == tower.id) & (version.version == tower.version)
    found = sa.select(tower.id, version.description["plan"].label("plan"))
    return found.join(tables.tower_versions, is_in_force).where(version.description.has_key("plan"))


@cache
def _unanswered() -> Query:
    alert, plans = tables.alerts.c, _plans().subquery()
    since = sa.func.coalesce(alert.worsened_at, alert.created_at)
    waited_s = sa.extract("epoch", sa.func.now() - since)
    query = sa.select(alert.id, plans.c.plan, waited_s).join(plans, plans.c.id == alert.tower_id)
    return query.where(alerts.is_insistent(), ~alert.is_quiet)


async def tell_next_contacts(connection: AsyncConnection) -> None:
    if not await connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock(LOCK))):
        return
    for alert_id, stored, seconds in await connection.execute(_unanswered()):
        plan = Plan.model_validate(stored)
        passed = int(max(float(seconds), 0) / 60 // plan.next_contact_after_minutes)
        for rank, contact in enumerate(plan.contacts[: passed + 1]):
            if contact.destination:
                await outbox.add_for(
                    connection, alert_id, contact.destination, "escalated" if rank else "raised"
                )


async def unreachable(connection: AsyncConnection) -> list[tuple[str, str]]:
    """Each tower, and the name of a destination that its plan gives and that does not exist."""
    to = tables.destinations.c
    known = set(await connection.scalars(sa.select(to.name).where(to.removed_at.is_(None))))
    return [
        (tower_id, contact["destination"])
        for tower_id, plan in await connection.execute(_plans())
        for contact in plan["contacts"]
        if contact.get("destination") not in {None, *known}
    ]
