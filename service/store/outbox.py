"""Messages that wait to be sent, and the log of those that were. One row for each recipient."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Literal

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import distinct_on
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import PageRequest, Query, Row, Rows, given, one, page
from service.store.tables import alerts, deliveries, destinations, inline
from towerwatch.core.status import LOUDNESS

Occasion = Literal[
    "raised", "reminder", "escalated", "undecided", "acknowledged", "resolved", "test", "monthly"
]

DOORBELL = "outbox"
FIRST_WAIT_S, LONGEST_WAIT_S = 2.0, 300.0
GIVE_UP_AFTER = timedelta(days=3)
CLAIM_S = 40.0  # longer than any attempt; a killed sender's message is sent again after it
LOGGED_ATTEMPTS = 10

_IS_PENDING = deliveries.c.state == inline("pending")


def from_now(seconds: float) -> sa.ColumnElement[datetime]:
    return sa.func.now() + timedelta(seconds=seconds)


def _rank(severity: sa.ColumnElement[str]) -> sa.ColumnElement[int]:
    return sa.case({name: n for name, n in LOUDNESS.items() if name}, value=severity, else_=0)


async def _ring(connection: AsyncConnection) -> None:
    """A sender that sleeps hears it when the transaction commits."""
    await connection.execute(sa.select(sa.func.pg_notify(DOORBELL, "")))


async def add(
    connection: AsyncConnection,
    alert_ids: Sequence[int],
    occasion: Occasion,
    *,
    is_news: bool = True,
) -> None:
    """For each destination that wants these alerts. What is no news to people goes to programs."""
    if not alert_ids:
        return
    if occasion in ("acknowledged", "resolved"):
        sent = deliveries.c
        await cancel(connection, sent.alert_id.in_(alert_ids), sent.occasion == "reminder")
    await connection.execute(_addition(occasion, is_news), {"alert_ids": alert_ids})
    await _ring(connection)


@cache
def _addition(occasion: Occasion, is_news: bool) -> sa.Insert:
    alert, to, sent = alerts.c, destinations.c, deliveries.c
    same = sent.alert_id == alert.id, sent.destination_id == to.id
    wants = sa.and_(
        ~to.is_backup,
        _rank(alert.severity) >= _rank(to.min_severity),
        to.alert_kinds.is_(None)
        | (alert.kind == sa.any_(to.alert_kinds))
        | (alert.also_kind == sa.any_(to.alert_kinds)),
        to.tower_ids.is_(None)
        | alert.tower_id.is_(None)
        | (alert.tower_id == sa.any_(to.tower_ids)),
    )
    is_about_itself = (alert.kind == "delivery") & (alert.subject == sa.cast(to.id, sa.Text))
    numbers = sa.func.generate_series(1, to.recipients).table_valued("number").render_derived()
    recipient = numbers.c.number
    pairs = sa.select(alert.id, to.id, sa.literal(occasion), recipient)
    pairs = pairs.join_from(alerts, destinations, wants | sa.exists().where(*same))
    pairs = pairs.join(numbers, sa.true())
    pairs = pairs.where(alert.id.in_(given("alert_ids")), to.removed_at.is_(None), ~is_about_itself)
    pairs = pairs.where(~alert.is_quiet)
    if not is_news:
        pairs = pairs.where(to.kind == "webhook")
    if occasion == "reminder":
        pairs = _one_digest_for_each_tower(pairs, recipient)
    columns = [sent.alert_id, sent.destination_id, sent.occasion, sent.recipient]
    return sa.insert(deliveries).from_select(columns, pairs)


def _one_digest_for_each_tower(pairs: Query, recipient: sa.ColumnElement[int]) -> Query:
    """People get one reminder for a tower, and programs one for each alert.

    Nobody gets one while an earlier message on the same matter still waits.
    """
    alert, to, sent, about = alerts.c, destinations.c, deliveries.c, alerts.alias()
    is_digest = (to.kind != "webhook") & alert.tower_id.is_not(None)
    is_same_matter = (sent.alert_id == alert.id) | (
        is_digest & (sent.occasion == "reminder") & (about.c.tower_id == alert.tower_id)
    )
    waits = sa.exists().where(
        sent.alert_id == about.c.id,
        sent.destination_id == to.id,
        sent.recipient == recipient,
        _IS_PENDING,
        is_same_matter,
    )
    keys = to.id, recipient, alert.tower_id, sa.case((~is_digest, alert.id))
    return pairs.where(~waits).ext(distinct_on(*keys)).order_by(*keys, alert.id)


async def add_for(
    connection: AsyncConnection, alert_id: int, name: str, occasion: Occasion
) -> None:
    """For each destination of this name that has not heard of the alert, whatever it asked for."""
    to, sent = destinations.c, deliveries.c
    has_heard = sa.exists().where(sent.alert_id == alert_id, sent.destination_id == to.id)
    recipient = sa.func.generate_series(1, to.recipients)
    rows = sa.select(sa.literal(alert_id), to.id, sa.literal(occasion), recipient)
    rows = rows.where(to.name == name, to.removed_at.is_(None), ~has_heard)
    columns = [sent.alert_id, sent.destination_id, sent.occasion, sent.recipient]
    if (await connection.execute(sa.insert(deliveries).from_select(columns, rows))).rowcount:
        await _ring(connection)


async def add_tests(connection: AsyncConnection, destination: Row) -> list[int]:
    test = {"destination_id": destination["id"], "occasion": "test"}
    each = [test | {"recipient": number + 1} for number in range(destination["recipients"])]
    await _ring(connection)
    return list(
        await connection.scalars(sa.insert(deliveries).values(each).returning(deliveries.c.id))
    )


async def cancel(connection: AsyncConnection, *which: sa.ColumnElement[bool]) -> None:
    pending = sa.update(deliveries).where(_IS_PENDING, *which)
    await connection.execute(pending.values(state="cancelled", due_at=None))


async def claim(
    connection: AsyncConnection, overdue_s: float = 0, busy: Collection[int] = ()
) -> Row | None:
    """The most urgent message that is due, except to `busy` destinations.

    The messages about one alert reach a recipient in order.
    """
    delivery_id = await connection.scalar(_most_urgent(overdue_s), {"busy": list(busy)})
    return None if delivery_id is None else await hold(connection, delivery_id)


@cache
def _most_urgent(overdue_s: float) -> Query:
    sent, earlier = deliveries.c, deliveries.alias().c
    waits_its_turn = sa.exists().where(
        earlier.alert_id == sent.alert_id,
        earlier.destination_id == sent.destination_id,
        earlier.recipient == sent.recipient,
        earlier.state == "pending",
        earlier.id < sent.id,
    )
    return (
        sa.select(sent.id)
        .join_from(deliveries, alerts, isouter=True)
        .where(_IS_PENDING, sent.due_at <= from_now(-overdue_s), ~waits_its_turn)
        .where(sent.claimed_until.is_(None) | (sent.claimed_until < sa.func.now()))
        .where(sent.destination_id.not_in(given("busy")))
        .order_by(_rank(alerts.c.severity).desc(), sent.due_at, sent.id)
        .limit(1)
        .with_for_update(of=deliveries, skip_locked=True)
    )


async def has_pending(connection: AsyncConnection) -> bool:
    return bool(await connection.scalar(sa.select(sa.exists().where(_IS_PENDING))))


async def hold(connection: AsyncConnection, delivery_id: int) -> Row:
    """Keep other senders off it for one attempt."""
    held = sa.update(deliveries).where(deliveries.c.id == delivery_id)
    held = held.values(claimed_until=from_now(CLAIM_S)).returning(deliveries)
    return await one(connection, held, f"delivery {delivery_id}")


async def settle(connection: AsyncConnection, claimed: Row, failure: str | None) -> None:
    """Log an attempt. A failed one is tried again after a wait that doubles, but a test is not."""
    sent, now = deliveries.c, datetime.now(UTC)
    this = sent.id == claimed["id"]
    entry = {"time": now.isoformat(), "failure": failure}
    logged = (
        sa.update(deliveries)
        .where(this)
        .values(
            attempts=sent.attempts + 1,
            log=[*claimed["log"], entry][-LOGGED_ATTEMPTS:],
            claimed_until=None,
        )
    )
    await _note_health(connection, claimed, has_failed=failure is not None)
    if failure is None:
        await connection.execute(logged.values(state="delivered", due_at=None))
    elif claimed["occasion"] == "test" or now - claimed["created_at"] > GIVE_UP_AFTER:
        await connection.execute(logged.where(_IS_PENDING).values(state="failed", due_at=None))
    else:
        due_at = from_now(wait_s(claimed["attempts"] + 1))
        await connection.execute(logged.where(_IS_PENDING).values(due_at=due_at))


def wait_s(failed_attempts: int) -> float:
    return min(FIRST_WAIT_S * 2.0 ** min(failed_attempts - 1, 20), LONGEST_WAIT_S)


async def _note_health(connection: AsyncConnection, claimed: Row, *, has_failed: bool) -> None:
    """A destination is failing while any recipient is. For one that is back, nothing need wait."""
    sent, since = deliveries.c, destinations.c.failing_since
    destination = sa.update(destinations).where(destinations.c.id == claimed["destination_id"])
    if has_failed:
        await connection.execute(
            destination.where(since.is_(None)).values(failing_since=sa.func.now())
        )
        return
    retried = _IS_PENDING, sent.destination_id == claimed["destination_id"], sent.attempts > 0
    others_fail = sa.exists().where(*retried, sent.recipient != claimed["recipient"])
    await connection.execute(
        destination.where(since.is_not(None), ~others_fail).values(failing_since=None)
    )
    waiting = sa.select(sent.id).where(*retried, sent.recipient == claimed["recipient"])
    free = sent.id.in_(waiting.with_for_update(skip_locked=True))
    await connection.execute(sa.update(deliveries).where(free).values(due_at=sa.func.now()))


async def get(connection: AsyncConnection, delivery_id: int) -> Row:
    query = _named().where(deliveries.c.id == delivery_id)
    return await one(connection, query, f"delivery {delivery_id}")


async def listed(connection: AsyncConnection, request: PageRequest, **equal: object) -> Rows:
    """A filter that is None lets all through."""
    wanted = [deliveries.c[name] == value for name, value in equal.items() if value is not None]
    return await page(connection, _named().where(*wanted), [deliveries.c.id], request)


def _named() -> sa.Select[*tuple[object, ...]]:
    named = sa.select(deliveries, destinations.c.name.label("destination_name"))
    return named.join_from(deliveries, destinations)
