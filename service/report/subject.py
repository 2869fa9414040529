"""What a report is about."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from sqlalchemy.ext.asyncio import AsyncConnection

from service import displacements
from service.schemas.alerts import Alert
from service.schemas.events import Event, StageAnswer
from service.schemas.towers import TowerState
from service.store import alerts, analyses, assessments, events, follow_ups, stages, towers
from service.store.rows import NotFoundError, every
from towerwatch import Record, Result, Tower
from towerwatch.collapse.result import Assessment
from towerwatch.trends.follow_up import FollowUp
from towerwatch.verdict.weighing import Verdict, verdict_of
from towerwatch.waves.result import ImpulseResponses


@dataclass(frozen=True)
class Subject:
    tower: Tower
    result: Result
    curves: Sequence[ImpulseResponses]
    record: Record | None
    start_time: datetime | None
    file_name: str
    origin: Mapping[str, str]
    """Labelled facts from which the result could be made again."""
    verdict: Verdict | None = None
    event: Event | None = None
    state: TowerState | None = None
    alerts: Sequence[Alert] = ()
    follow_up: FollowUp | None = None
    assessment: Assessment | None = None
    stages: Sequence[StageAnswer] = ()
    displacements: Record | None = None


async def stored(connection: AsyncConnection, event_id: int, run: int | None = None) -> Subject:
    row, event = (
        await analyses.get(connection, event_id, run),
        await events.get(connection, event_id),
    )
    raised = await every(partial(alerts.listed, connection, event_id=event_id))
    followed_until, follow_up = await follow_ups.get(connection, event_id)
    assessed = await assessments.latest(connection, event_id, row["run"])
    record = swayed = None
    with suppress(NotFoundError):  # the samples of bells, wind and knocks expire
        record = await events.record_of(connection, event_id)
        swayed = await displacements.of_event(connection, event_id, row["run"])
    tower = await towers.description(connection, event["tower_id"], row["tower_version"])
    result, state = Result.model_validate(row["result"]), Event(**event)
    assessment = None
    if assessed and assessed["result"]:
        assessment = Assessment.model_validate(assessed["result"])
    return Subject(
        tower,
        result,
        [ImpulseResponses.model_validate(curves) for curves in row["impulse_responses"]],
        record,
        event["start_time"] if event["is_dated"] else None,
        events.file_name(event, "html"),
        origin={
            "Event": f"{event_id}, source: {event['source']}",
            "Analysis": f"run {row['run']} of {event['run']}",
            "Versions": f"tower file {row['tower_version']}, baseline {row['baseline_version']}",
            "Digest of the samples": event["digest"],
        },
        verdict=state.verdict
        if run in (None, event["run"])
        else verdict_of(result, assessment, tower),
        event=state,
        state=TowerState.of(await towers.get(connection, event["tower_id"])),
        alerts=[Alert(**alert) for alert in reversed(raised)],
        follow_up=follow_up if followed_until else None,
        assessment=assessment,
        displacements=swayed,
        stages=[StageAnswer(**each) for each in await stages.given(connection, event_id, run)],
    )
