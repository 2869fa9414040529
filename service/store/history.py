"""Loads what has happened to a tower, as the library's types."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import sqlalchemy as sa
from pydantic import TypeAdapter
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.tables import (
    assessments,
    baseline_members,
    baselines,
    events,
    inline,
    inspections,
    is_in_history,
    may_be_an_earthquake,
    tower_versions,
    trends,
)
from towerwatch.tower import Tower
from towerwatch.tower.plausibility import flaws_of
from towerwatch.verdict.choice import Basis, Choice, Period
from towerwatch.verdict.findings import Finding
from towerwatch.verdict.history import Calm, Fall, History, Inspection, Quake

_FINDINGS = TypeAdapter(tuple[Finding, ...])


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
    versions = await connection.execute(_periods(tower_id))
    periods = {row.id: Period(row.version, row.since, row.member_ids or ()) for row in versions}
    history = History(
        await _quakes(connection, tower_id, periods),
        await _inspections(connection, tower_id),
        await _falls(connection, tower_id, periods),
        calm=await _calm(connection, periods),
        flaws=await _flaws(connection, tower_id),
    )
    return Stored(history, list(periods.values()))


async def bases(connection: AsyncConnection, tower_id: str) -> dict[int, Basis]:
    """By event, what its last analysis rested on."""
    query = sa.select(events.c.id, events.c.basis).filter_by(tower_id=tower_id, state="analysed")
    rows = await connection.execute(query.where(is_in_history))
    return {event_id: basis for event_id, document in rows if (basis := basis_in(document))}


def _periods(tower_id: str) -> sa.Select[*tuple[Any, ...]]:
    members = sa.select(sa.func.array_agg(baseline_members.c.event_id))
    members = members.where(baseline_members.c.baseline_id == baselines.c.id)
    columns = *baselines.c["id", "version", "since"], members.scalar_subquery().label("member_ids")
    return sa.select(*columns).where(baselines.c.tower_id == tower_id)


async def _quakes(
    connection: AsyncConnection, tower_id: str, periods: dict[int, Period]
) -> list[Quake]:
    event = events.c
    query = sa.select(
        event.id,
        sa.case((event.is_dated, event.start_time)),
        sa.cast(event.findings, sa.Text),  # pydantic reads text faster than it reads objects
        (event.state == "queued") & may_be_an_earthquake,
        event.is_vouched,
        event.created_at,
        sa.case((event.is_pinned, event.baseline_id)),
        event.id.in_(sa.select(assessments.c.event_id).filter_by(state=inline("queued"))),
    )
    rows = await connection.execute(query.where(event.tower_id == tower_id, is_in_history))
    return [
        Quake(
            n,
            start,
            _FINDINGS.validate_json(found),
            waits,
            vouched,
            stored,
            pin and periods[pin].version,
            awaits,
        )
        for n, start, found, waits, vouched, stored, pin, awaits in rows.all()
    ]


async def _inspections(connection: AsyncConnection, tower_id: str) -> list[Inspection]:
    """One that started a baseline answers for nothing in it, even if that reaches further back."""
    is_its_own = (baselines.c.tower_id == tower_id) & (
        baselines.c.version == inspections.c.baseline_version
    )
    query = sa.select(inspections, baselines.c.since).outerjoin(baselines, is_its_own)
    return [
        Inspection(
            id=row.id,
            time=row.since or row.time,
            by=row.inspector,
            finding=row.finding,
            note=row.note,
            named={int(event_id): known for event_id, known in row.named.items()},
            is_of_whole_tower=row.is_of_whole_tower,
            baseline=row.baseline_version,
        )
        for row in await connection.execute(query.where(inspections.c.tower_id == tower_id))
    ]


async def _flaws(connection: AsyncConnection, tower_id: str) -> list[str]:
    newest = sa.select(tower_versions.c.description).filter_by(tower_id=tower_id)
    document = await connection.scalar(newest.order_by(tower_versions.c.version.desc()).limit(1))
    return flaws_of(Tower.model_validate(document)) if document else []


async def _calm(connection: AsyncConnection, periods: dict[int, Period]) -> Calm | None:
    trend, current = trends.c, max(periods, key=lambda n: periods[n].version, default=None)
    query = sa.select(trend.as_of, trend.document["normal"]["days"].as_float(), trend.summary)
    query = query.where(trend.baseline_id == current, trend.state == "steady", ~trend.is_in_doubt)
    row = (await connection.execute(query)).first()
    return Calm(*row) if row else None


async def _falls(
    connection: AsyncConnection, tower_id: str, periods: dict[int, Period]
) -> list[Fall]:
    trend = trends.c
    began_h = trend.document["drifts"][-1]["start_h"].as_float().label("began_h")
    query = sa.select(*trend["baseline_id", "summary", "is_dropping", "as_of"], began_h)
    query = query.where(trend.tower_id == tower_id, trend.is_dropping | trend.is_in_doubt)
    return [
        Fall(
            datetime.fromtimestamp(3600 * row.began_h, UTC)
            if row.is_dropping and row.began_h
            else row.as_of,
            row.summary,
            is_lasting=row.is_dropping,
            baseline=periods[row.baseline_id].version,
        )
        for row in await connection.execute(query)
    ]
