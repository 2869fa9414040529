"""Carries out what the library says must happen to the alerts of a tower's concerns."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, outbox, tables
from service.store.rows import given
from towerwatch.verdict.alerting import Told, steps
from towerwatch.verdict.findings import ConcernKind, Finding
from towerwatch.verdict.standing import Concern, Standing
from towerwatch.verdict.wording import alert_text

# Programs and destinations that ask for the kind `drift` get damage that shows in these.
SHOWS_AS_DRIFT = {"trend", "frequencies"}
# A shaking alert carries on for the doubt that its record leaves. Drifts are an earlier release's.
CONCERN_OF: dict[str, ConcernKind] = {"shaking": "analysis", "drift": "damage"}

_ALERT, _TOWER = tables.alerts.c, given("tower_id")
_NAME = sa.select(tables.towers.c.name).filter_by(id=_TOWER)
_TOLD = (
    sa.select(tables.alerts)
    .where(_ALERT.tower_id == _TOWER, _ALERT.tells_concern)
    .order_by(_ALERT.id.desc())
)
_JUDGED_SHAKING = (
    sa.select(_ALERT.id, _ALERT.event_id)
    .join(tables.events)
    .where(
        _ALERT.tower_id == _TOWER,
        _ALERT.kind == "shaking",
        _ALERT.resolved_at.is_(None),
        ~_ALERT.tells_concern,
        tables.events.c.state != "queued",
    )
)


class SignOff(NamedTuple):
    by: str
    note: str


async def follow(
    connection: AsyncConnection,
    tower_id: str,
    before: Standing | None,
    now: Standing,
    in_bulk: Collection[int],
    by: SignOff | None,
) -> None:
    told = [
        Told(
            row.id,
            CONCERN_OF.get(row.kind, row.kind),
            row.severity,
            row.event_ids,
            is_open=row.resolved_at is None,
        )
        for row in await connection.execute(_TOLD, {"tower_id": tower_id})
    ]
    name = await connection.scalar(_NAME, {"tower_id": tower_id}) or ""
    ended: set[str] = set()
    for step in steps(now, told, in_bulk, before):
        concern, alert = step.concern, step.alert
        if concern is None:
            assert alert is not None
            await _end(connection, alert, by, is_news=alert.kind not in ended)
            ended.add(alert.kind)
        elif alert is None or step.change == "begins":
            await _begin(connection, tower_id, name, concern)
        elif step.change == "worsens":
            await _worsen(connection, alert, name, concern)
        elif before is None or concern not in before.concerns:
            await _update(connection, alert, name, concern)


def _columns(name: str, concern: Concern) -> dict[str, object]:
    return {
        "kind": concern.kind,
        "also_kind": "drift" if SHOWS_AS_DRIFT & set(concern.evidence) else None,
        "severity": concern.severity,
        "message": alert_text(
            name, concern.kind, concern.summary, concern.event_ids, concern.detail
        ),
        "event_ids": concern.event_ids,
    }


async def _begin(connection: AsyncConnection, tower_id: str, name: str, concern: Concern) -> None:
    kinds = [concern.kind, *(kind for kind, own in CONCERN_OF.items() if own == concern.kind)]
    resolved_by_hand = (
        sa.update(tables.alerts).filter_by(tower_id=tower_id).where(_ALERT.kind.in_(kinds))
    )
    await connection.execute(
        resolved_by_hand.where(_ALERT.tells_concern).values(tells_concern=False)
    )
    if not (concern.kind == "analysis" and await _leave_in_doubt(connection, concern)):
        about = {"tower_id": tower_id, "event_id": concern.event_id, "tells_concern": True}
        await alerts.raise_new(connection, **about, **_columns(name, concern))


async def _leave_in_doubt(connection: AsyncConnection, concern: Concern) -> bool:
    """Those who were told of the shaking wait for its verdict, and need no second alert."""
    is_open = _ALERT.resolved_at.is_(None) & ~_ALERT.is_quiet
    shaking = await alerts.change(
        connection,
        (_ALERT.kind == "shaking") & (_ALERT.event_id == concern.event_id) & is_open,
        tells_concern=True,
        also_kind=concern.kind,
        severity=concern.severity,
        event_ids=concern.event_ids,
    )
    await outbox.add(connection, shaking, "undecided")
    return bool(shaking)


async def _update(connection: AsyncConnection, alert: Told, name: str, concern: Concern) -> None:
    """It stays with the event that people were told of, for as long as that is behind it."""
    was, changes = await alerts.get(connection, alert.id), _columns(name, concern)
    if was["kind"] == "shaking":
        changes |= {"kind": was["kind"], "also_kind": was["also_kind"]}
    elif was["event_id"] not in concern.event_ids:
        changes["event_id"] = concern.event_id
    await alerts.change(connection, _ALERT.id == alert.id, **changes)


async def _worsen(connection: AsyncConnection, alert: Told, name: str, concern: Concern) -> None:
    """Whoever saw the milder alert has not seen this, so it wants a new acknowledgement."""
    was = await alerts.get(connection, alert.id)
    seen = was["acknowledged_at"] and {
        "severity": was["severity"],
        "time": was["acknowledged_at"].isoformat(),
        "by": was["acknowledged_by"],
        "note": was["note"],
    }
    await alerts.change(
        connection,
        _ALERT.id == alert.id,
        **_columns(name, concern),
        **dict.fromkeys(("acknowledged_at", "acknowledged_by", "note")),
        earlier_acknowledgements=was["earlier_acknowledgements"] + ([seen] if seen else []),
        event_id=concern.event_id,
        reminded_at=sa.func.now(),
        worsened_at=sa.func.now(),
    )
    await outbox.add(connection, [alert.id], "raised")


async def _end(
    connection: AsyncConnection, alert: Told, by: SignOff | None, *, is_news: bool
) -> None:
    """Those who heard that it was resolved while its concern stood have yet to hear of the end."""
    this = _ALERT.id == alert.id
    await connection.execute(sa.update(tables.alerts).where(this).values(tells_concern=False))
    if alert.is_open:
        await _resolve(connection, this, by, is_news=is_news)
    else:
        await outbox.add(connection, [alert.id], "resolved", is_news=is_news)


async def _resolve(
    connection: AsyncConnection,
    which: sa.ColumnElement[bool],
    by: SignOff | None,
    *,
    is_news: bool,
) -> None:
    if by:
        await alerts.resolve_as(connection, *by, which, is_news=is_news)
    else:
        await alerts.resolve(connection, which, is_news=is_news)


async def close_shaking(
    connection: AsyncConnection,
    tower_id: str,
    held: Mapping[int, Sequence[Finding]],
    by: SignOff | None,
) -> None:
    """Each shaking alert, once it is known what that earthquake did."""
    for alert_id, event_id in await connection.execute(_JUDGED_SHAKING, {"tower_id": tower_id}):
        kinds = {finding.concern for finding in held.get(event_id, ())}
        if "analysis" in kinds:
            await outbox.add(connection, [alert_id], "undecided")
        # Beside the alert of a concern, "resolved" would read as an all-clear.
        is_news = not kinds & {"damage", "analysis"}
        await _resolve(connection, _ALERT.id == alert_id, by, is_news=is_news)
