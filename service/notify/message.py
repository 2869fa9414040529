"""What a message says. It is written when it is sent, so a late one tells how things stand now."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from service.schemas.alerts import Alert
from service.schemas.events import Event
from service.schemas.towers import TowerState
from service.settings import public_url
from service.store import alerts, events, towers
from service.store.outbox import Occasion
from service.store.rows import Row
from service.wording import ADVICE, WORDS
from towerwatch.core.status import Status
from towerwatch.verdict.stages import Stage

MOST_IN_DIGEST = 5
TEST = "This is a test. Alerts from towerwatch will arrive here."
TOPICS = {
    "damage": "damage",
    "foundation": "softer foundation",
    "rocking": "predicted rocking",
    "drift": "lasting change",
    "shaking": "shaking",
    "analysis": "shaking that could not be judged",
    "description": "tower file in question",
    "module": "changed module",
    "baseline": "baseline in question",
    "silent": "silent daemon",
    "device": "no samples",
    "blind": "dead sensors",
    "gaps": "gaps in the recording",
    "disk": "low disk",
    "queue": "stuck queue",
    "delivery": "undelivered messages",
}
_OF_VERDICTS = ("shaking", "damage", "analysis")
_STILL = {
    "alarm": "STILL IN ALARM",
    "warning": "STILL UNDER WARNING",
    "inconclusive": "STILL IN DOUBT",
}


@dataclass(frozen=True)
class Message:
    id: str
    occasion: Occasion
    time: datetime
    alert: Alert | None
    tower: TowerState | None
    event: Event | None
    unanswered: Sequence[Alert] = ()
    """For a reminder to people: all the tower's alarms that nobody has acknowledged."""

    @classmethod
    async def of(cls, connection: AsyncConnection, delivery: Row, to: Row) -> "Message":
        alert = tower = event = None
        if delivery["alert_id"]:
            alert = Alert(**await alerts.get(connection, delivery["alert_id"]))
        if alert and alert.tower_id:
            tower = TowerState.of(await towers.get(connection, alert.tower_id))
        if alert and alert.event_id:
            event = Event(**await events.get(connection, alert.event_id))
        unanswered = []
        if tower and delivery["occasion"] == "reminder" and to["kind"] != "webhook":
            unanswered = [Alert(**row) for row in await alerts.unanswered(connection, tower.id, to)]
        identity, time = str(delivery["message_id"]), delivery["created_at"]
        return cls(identity, delivery["occasion"], time, alert, tower, event, unanswered)

    @property
    def link(self) -> str | None:
        base, alert = public_url(), self.alert
        if not (base and alert):
            return base
        if alert.event_id and len(self.unanswered) < 2:
            return f"{base}/#/events/{alert.event_id}"
        if alert.kind == "drift" or (
            self.tower and alert.message.endswith(self.tower.trend.summary)
        ):
            return f"{base}/#/towers/{alert.tower_id}/ambient"
        return f"{base}/#/towers/{alert.tower_id}" if alert.tower_id else f"{base}/#/alerts"

    @property
    def verdict(self) -> tuple[Status, str] | None:
        """If this follows up a shaking alert: what that earthquake did, whatever others did."""
        alert, event = self.alert, self.event
        if not (alert and event) or alert.resolved_by:
            return None
        if (alert.kind, event.cause) != ("shaking", "earthquake"):
            return None
        verdict = event.verdict
        if verdict is None or self.occasion not in ("undecided", "resolved"):
            return None
        is_dispelled = verdict.raised_concern and not event.concern
        return None if is_dispelled else (verdict.status, verdict.summary)

    @property
    def title(self) -> str:
        """A locked phone shows no more, so it must never read as an all-clear when it is none."""
        if self.alert is None:
            return "towerwatch: test"
        tower, severity = self.tower, self.alert.severity.upper()
        place = tower.name if tower else "towerwatch"
        kinds = dict.fromkeys(alert.kind for alert in self.unanswered or [self.alert])
        topic = ", ".join(TOPICS.get(kind, f"{kind} fault") for kind in kinds)
        still = tower and tower.status_stands and _STILL.get(tower.status)
        if verdict := self.verdict:
            also = f"; {still}" if still and tower and tower.summary != verdict[1] else ""
            return f"After the shaking: {place}: {WORDS[verdict[0]].lower()}{also}"
        if self.occasion == "resolved" and still:
            return f"Alert closed, {still}: {place}: {topic}"
        lead = {"raised": severity, "reminder": f"{severity} (reminder)"}.get(self.occasion)
        return f"{lead or self.occasion.capitalize()}: {place}: {topic}"

    @property
    def text(self) -> str:
        if self.alert is None:
            return "\n".join(filter(None, [TEST, self.link]))
        if len(self.unanswered) > 1:
            return self._digest()
        found = self.verdict and f"This earthquake: {self.verdict[1]}"
        parts = [self.alert.message, found, self._outlook, self._tower_now(self.alert)]
        return "\n\n".join(filter(None, [*parts, _history(self.alert), self.link]))

    @property
    def stage(self) -> Stage | None:
        """How far the verdict on its earthquake has come."""
        is_of_verdict = self.alert and self.alert.kind in _OF_VERDICTS
        return self.event.stage if self.event and is_of_verdict else None

    @property
    def _outlook(self) -> str | None:
        if (stage := self.stage) is None:
            return None
        if stage.next_name:
            return f"{stage.summary} You will be told if it finds damage."
        return None if stage.name == "at_once" else stage.summary

    def _digest(self) -> str:
        told = [
            f"{alert.message}\n{_history(alert)}" for alert in self.unanswered[-MOST_IN_DIGEST:]
        ]
        lead = f"{len(self.unanswered)} alarms wait for an acknowledgement."
        return "\n\n".join(
            filter(None, [lead, *told, self._tower_now(self.unanswered[0]), self.link])
        )

    def _tower_now(self, alert: Alert) -> str | None:
        if self.tower is None:
            return None
        status, summary = self.tower.status, self.tower.summary
        is_told = self.verdict and self.verdict[1] == summary
        if is_told or (self.occasion == "raised" and summary in alert.message):
            return ADVICE.get(status)
        return f"The tower at {_utc(datetime.now(UTC))}: {summary} {ADVICE.get(status, '')}".strip()


def _history(alert: Alert) -> str:
    steps = (
        (f"Alert {alert.id} raised", alert.created_at, None, None),
        ("Acknowledged", alert.acknowledged_at, alert.acknowledged_by, alert.note),
        ("Resolved", alert.resolved_at, alert.resolved_by, alert.resolution_note),
    )
    return "\n".join(
        f"{step} at {_utc(time)}{f' by {by}' if by else ''}{f': {note}' if note else '.'}"
        for step, time, by, note in steps
        if time
    )


def _utc(time: datetime) -> str:
    return f"{time.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
