"""Loads the modes that ambient records and earthquakes have shown, and keeps their model.

Samples expire and sightings do not. Each is stored under the description that it was analysed
with, and is read under any later one.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import aggregate_order_by
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import towers, trends
from service.store.ambient import time_of
from service.store.rows import Query, Row, given, upsert
from service.store.tables import ambient_records, baselines, event_modes, fitted_models, inline
from towerwatch import Baseline, Tower
from towerwatch.core.sighting import Shaken, Sighting
from towerwatch.loss import keeping
from towerwatch.loss.baseline import ModalBaseline
from towerwatch.loss.result import Progress
from towerwatch.loss.sensitivity import Sensitivity
from towerwatch.loss.sightings import sighting_of
from towerwatch.modal.result import Modes
from towerwatch.trends.watch import BEFORE_DRIFT_H
from towerwatch.verdict.choice import Choice
from towerwatch.verdict.description import Readings, readings_as, seen_as
from towerwatch.verdict.gathering import Gathering, Lessons, Recorded

_RECORD = ambient_records.c


def _in_one_row(*columns: sa.ColumnElement[Any]) -> Query:
    order = _RECORD.start_time, _RECORD.id
    return sa.select(*(sa.func.array_agg(aggregate_order_by(own, *order)) for own in columns))


_RECORDED = _in_one_row(
    _RECORD.id, sa.func.date_part(inline("epoch"), _RECORD.start_time), _RECORD.duration_s
).where(
    _RECORD.baseline_id == given("baseline_id"),
    _RECORD.sample["frequencies_hz"] != sa.text("'{}'::jsonb"),
)


async def gathering(
    connection: AsyncConnection, baseline: Row, tower: Tower, choice: Choice
) -> Gathering:
    columns = (await connection.execute(_RECORDED, {"baseline_id": baseline["id"]})).one()
    records = Recorded.of(*(column or [] for column in columns))
    trend, _ = await trends.load(connection, baseline["id"])
    drifts = [
        (time_of(each.start_h - BEFORE_DRIFT_H), time_of(each.end_h or float("inf")))
        for each in trend.drifts
    ]
    return Gathering(choice, baseline["version"], records, drifts, tower.ambient.training_days)


async def ambient(connection: AsyncConnection, ids: Sequence[int], tower: Tower) -> list[Sighting]:
    if not ids:
        return []
    query = sa.select(*_RECORD["start_time", "duration_s", "tower_version", "result"])
    query = query.where(_RECORD.id.in_(ids)).order_by(_RECORD.start_time, _RECORD.id)
    reader, found = _Reader(connection, tower), []
    for start, duration_s, version, result in (await connection.execute(query)).all():
        modes, degc = Modes.model_validate(result), result["temperatures_degc"]
        found.append(await reader.read(sighting_of(modes, start, duration_s, degc), version))
    return found


async def shaken(
    connection: AsyncConnection, ids: Sequence[int], tower: Tower
) -> dict[int, Shaken]:
    """By event, in the order of `ids`."""
    if not ids:
        return {}
    rows = await connection.execute(sa.select(event_modes).where(event_modes.c.event_id.in_(ids)))
    reader, found = _Reader(connection, tower), {}
    for row in rows.all():
        if row.document:
            own = Shaken.model_validate(row.document)
            windows = [await reader.read(each, row.tower_version) for each in own.windows]
            found[row.event_id] = own.model_copy(update={"windows": windows})
    return {n: found[n] for n in ids if n in found}


async def with_lessons(
    connection: AsyncConnection,
    waves: Baseline,
    member_ids: Sequence[int],
    lessons: Lessons,
    baseline_id: int,
    tower: Tower,
) -> Baseline:
    """The baseline of these members' waves, with all that it knows of the modes."""
    members = dict(zip(member_ids, waves.signatures, strict=True))
    wanted = [n for n, signature in members.items() if not signature.shaken]
    wanted += [n for n in lessons.earthquakes if n not in members]
    quakes = await shaken(connection, wanted, tower)
    whole = replace(
        waves,
        signatures=tuple(
            replace(signature, shaken=signature.shaken or quakes.get(event_id))
            for event_id, signature in members.items()
        ),
        further=tuple(own for event_id, own in quakes.items() if event_id not in members),
    )
    kept = sa.select(fitted_models.c.content).filter_by(baseline_id=baseline_id)
    if content := await connection.scalar(kept):
        digest = keeping.digest_of_lessons(tower, lessons.ambient, whole.earthquakes)
        model, kept_modes = keeping.from_bytes(content, digest)
        whole = replace(whole, model=model, kept_modes=kept_modes)
    if whole.kept_modes:
        return whole
    return replace(whole, ambient=tuple(await ambient(connection, lessons.ambient, tower)))


async def unseen(connection: AsyncConnection, event_ids: Sequence[int]) -> list[int]:
    """Those of the events whose modes have never been sought."""
    query = sa.select(event_modes.c.event_id).where(event_modes.c.event_id.in_(event_ids))
    known = set(await connection.scalars(query))
    return [event_id for event_id in event_ids if event_id not in known]


async def keep_shaken(
    connection: AsyncConnection, event_id: int, tower_version: int, found: Shaken | None
) -> None:
    document = found.model_dump(mode="json") if found else sa.null()
    await upsert(
        connection, event_modes, event_id=event_id, tower_version=tower_version, document=document
    )


async def keep_model(
    connection: AsyncConnection,
    baseline_id: int,
    model: Sensitivity,
    learnt: ModalBaseline | None = None,
    lessons_digest: str = "",
) -> None:
    content = keeping.to_bytes(model, learnt, lessons_digest)
    await upsert(connection, fitted_models, baseline_id=baseline_id, content=content)


async def keep_progress(
    connection: AsyncConnection, baseline_id: int, progress: Progress, lessons: Lessons
) -> None:
    learnt = {"lessons": [len(lessons.ambient), len(lessons.earthquakes)]}
    document = progress.model_dump(mode="json") | learnt | {"at": datetime.now(UTC).isoformat()}
    await connection.execute(
        sa.update(baselines).filter_by(id=baseline_id).values(progress=document)
    )


class _Reader:
    def __init__(self, connection: AsyncConnection, tower: Tower) -> None:
        self._connection, self._tower = connection, tower
        self._readings: dict[int, Readings | None] = {}

    async def read(self, sighting: Sighting, version: int | None) -> Sighting:
        if version is None:
            return sighting
        if version not in self._readings:
            then = await towers.description(self._connection, self._tower.id, version)
            is_same = then.channels == self._tower.channels
            self._readings[version] = None if is_same else readings_as(then, self._tower)
        readings = self._readings[version]
        return sighting if readings is None else seen_as(sighting, readings)
