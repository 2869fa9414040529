"""Loads what has happened to a tower, as the library's types."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache, cached_property
from typing import Any

import sqlalchemy as sa
from pydantic import TypeAdapter
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import descriptions
from service.store.rows import Query, given
from service.store.tables import (
    assessments,
    baseline_members,
    baselines,
    events,
    inline,
    inspections,
    is_in_history,
    may_be_an_earthquake,
    trends,
)
from towerwatch.tower.plausibility import flaws_of
from towerwatch.verdict.choice import Basis, Choice, Period
from towerwatch.verdict.findings import Finding
from towerwatch.verdict.history import Calm, Fall, History, Inspection, Quake

_FINDINGS = TypeAdapter(tuple[Finding, ...])
_TOWER = given("tower_id")


@dataclass(frozen=True)
class Stored:
    history: History
    periods: Sequence[Period]

    @cached_property
    def choice(self) -> Choice:
        return Choice(self.history, self.periods)


def findings_in(document: Any) -> tuple[Finding, ...]:
    return _FINDINGS.validate_python(document)


def as_document(findings: Sequence[Finding]) -> Any:
    return _FINDINGS.dump_python(tuple(findings), mode="json", exclude_defaults=True)


def basis_in(document: Any) -> Basis | None:
    return Basis(tuple(document["member_ids"]), document["after_damage"]) if document else None


async def load(connection: AsyncConnection, tower_id: str) -> Stored:
    async def rows(query: Query) -> Sequence[sa.Row[*tuple[Any, ...]]]:
        return (await connection.execute(query, {"tower_id": tower_id})).all()

    periods = {
        row.id: Period(row.version, row.since, row.member_ids or ())
        for row in await rows(_periods())
    }
    trend_rows, newest = await rows(_trends()), await descriptions.find(connection, tower_id)
    current = max(periods, key=lambda n: periods[n].version, default=None)
    history = History(
        [_quake(row, periods) for row in await rows(_quakes())],
        [_inspection(row) for row in await rows(_inspections())],
        [_fall(row, periods) for row in trend_rows if row.is_dropping or row.is_in_doubt],
        calm=next((_calm(row) for row in trend_rows if row.baseline_id == current), None),
        flaws=flaws_of(newest) if newest else [],
    )
    return Stored(history, list(periods.values()))


async def bases(connection: AsyncConnection, tower_id: str) -> dict[int, Basis]:
    """By event, what its last analysis rested on."""
    rows = await connection.execute(_bases(), {"tower_id": tower_id})
    return {event_id: basis for event_id, document in rows if (basis := basis_in(document))}


@cache
def _bases() -> Query:
    query = sa.select(events.c.id, events.c.basis).filter_by(tower_id=_TOWER, state="analysed")
    return query.where(is_in_history)


@cache
def _periods() -> Query:
    members = sa.select(sa.func.array_agg(baseline_members.c.event_id))
    members = members.where(baseline_members.c.baseline_id == baselines.c.id)
    columns = *baselines.c["id", "version", "since"], members.scalar_subquery().label("member_ids")
    return sa.select(*columns).where(baselines.c.tower_id == _TOWER)


@cache
def _quakes() -> Query:
    event = events.c
    return sa.select(
        event.id,
        sa.case((event.is_dated, event.start_time)),
        sa.cast(event.findings, sa.Text),  # pydantic reads text faster than it reads objects
        (event.state == "queued") & may_be_an_earthquake,
        event.is_vouched,
        event.created_at,
        sa.case((event.is_pinned, event.baseline_id)),
        event.id.in_(sa.select(assessments.c.event_id).filter_by(state=inline("queued"))),
    ).where(event.tower_id == _TOWER, is_in_history)


def _quake(row: Any, periods: dict[int, Period]) -> Quake:
    event_id, start, found, waits, vouched, stored, pin, awaits = row
    findings, version = _FINDINGS.validate_json(found), pin and periods[pin].version
    return Quake(event_id, start, findings, waits, vouched, stored, version, awaits)


@cache
def _inspections() -> Query:
    is_its_own = (baselines.c.tower_id == _TOWER) & (
        baselines.c.version == inspections.c.baseline_version
    )
    query = sa.select(inspections, baselines.c.since).outerjoin(baselines, is_its_own)
    return query.where(inspections.c.tower_id == _TOWER)


def _inspection(row: Any) -> Inspection:
    """One that started a baseline answers for nothing in it, even if that reaches further back."""
    return Inspection(
        id=row.id,
        time=row.since or row.time,
        by=row.inspector,
        finding=row.finding,
        note=row.note,
        named={int(event_id): known for event_id, known in row.named.items()},
        is_of_whole_tower=row.is_of_whole_tower,
        baseline=row.baseline_version,
    )


@cache
def _trends() -> Query:
    trend = trends.c
    return sa.select(
        *trend["baseline_id", "state", "summary", "is_dropping", "is_in_doubt", "as_of"],
        trend.document["normal"]["days"].as_float().label("days"),
        trend.document["drifts"][-1]["start_h"].as_float().label("began_h"),
    ).where(trend.tower_id == _TOWER)


def _calm(trend: Any) -> Calm | None:
    is_calm = trend.state == "steady" and not trend.is_in_doubt
    return Calm(trend.as_of, trend.days, trend.summary) if is_calm else None


def _fall(trend: Any, periods: dict[int, Period]) -> Fall:
    has_begun = trend.is_dropping and trend.began_h
    return Fall(
        datetime.fromtimestamp(3600 * trend.began_h, UTC) if has_begun else trend.as_of,
        trend.summary,
        is_lasting=trend.is_dropping,
        baseline=periods[trend.baseline_id].version,
    )
