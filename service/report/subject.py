"""What a report is about."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from sqlalchemy.ext.asyncio import AsyncConnection

from service import displacements
from service.language import ENGLISH, Language
from service.language.advice import Setting, Told, in_words
from service.schemas.alerts import Alert
from service.schemas.events import Event, StageAnswer
from service.schemas.towers import TowerState
from service.store import alerts, analyses, assessments, events, follow_ups, stages, towers
from service.store.rows import NotFoundError, every
from towerwatch import Record, Result, Tower
from towerwatch.collapse.result import Assessment
from towerwatch.trends.follow_up import FollowUp
from towerwatch.verdict.action import advice_on
from towerwatch.verdict.history import History, Quake
from towerwatch.verdict.standing import standing
from towerwatch.verdict.weighing import Verdict, findings_of, verdict_of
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
    say: Language = ENGLISH

    def advice(self) -> TowerState | Told | None:
        """The tower's. With no database it is that of this record, if that raises a concern."""
        if self.state:
            return self.state
        findings = findings_of(self.result, self.assessment, self.tower)
        alone = standing(History([Quake(1, self.start_time, findings)]))
        setting = Setting.of(self.tower)
        return in_words(advice_on(alone), setting, None, self.say) if alone.concerns else None


async def stored(
    connection: AsyncConnection, event_id: int, run: int | None = None, say: Language = ENGLISH
) -> Subject:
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
            say("Event"): f"{event_id} ({event['source']})",
            say("Analysis"): say("run {run} of {runs}", run=row["run"], runs=event["run"]),
            say("Versions"): say(
                "tower file {tower_version}, baseline {baseline_version}",
                tower_version=row["tower_version"],
                baseline_version=row["baseline_version"],
            ),
            say("Digest of the samples"): event["digest"],
        },
        verdict=state.verdict
        if run in (None, event["run"])
        else verdict_of(result, assessment, tower),
        event=state,
        state=TowerState.of(await towers.get(connection, event["tower_id"]), say),
        alerts=[Alert(**alert) for alert in reversed(raised)],
        follow_up=follow_up if followed_until else None,
        assessment=assessment,
        displacements=swayed,
        say=say,
        stages=[StageAnswer(**each) for each in await stages.given(connection, event_id, run)],
    )
