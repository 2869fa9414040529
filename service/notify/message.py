"""What a message says. It is written when it is sent, so a late one tells how things stand now."""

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

TEST = "This is a test. Alerts from towerwatch will arrive here."
TOPICS = {
    "damage": "damage",
    "foundation": "softer foundation",
    "rocking": "predicted rocking",
    "drift": "lasting change",
    "shaking": "shaking",
    "analysis": "failed analysis",
    "module": "changed module",
    "silent": "silent daemon",
    "device": "no samples",
    "blind": "dead sensors",
    "gaps": "gaps in the recording",
    "disk": "low disk",
    "queue": "stuck queue",
    "delivery": "undelivered messages",
}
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

    @classmethod
    async def of(cls, connection: AsyncConnection, delivery: Row) -> "Message":
        alert = tower = event = None
        if delivery["alert_id"]:
            alert = Alert(**await alerts.get(connection, delivery["alert_id"]))
        if alert and alert.tower_id:
            tower = TowerState.of(await towers.get(connection, alert.tower_id))
        if alert and alert.event_id:
            event = Event(**await events.get(connection, alert.event_id))
        identity = str(delivery["message_id"])
        return cls(identity, delivery["occasion"], delivery["created_at"], alert, tower, event)

    @property
    def link(self) -> str | None:
        base, alert = public_url(), self.alert
        if not (base and alert):
            return base
        if alert.event_id:
            return f"{base}/#/events/{alert.event_id}"
        if alert.kind == "drift":
            return f"{base}/#/towers/{alert.tower_id}/ambient"
        return f"{base}/#/towers/{alert.tower_id}" if alert.tower_id else f"{base}/#/alerts"

    @property
    def verdict(self) -> tuple[Status, str] | None:
        """If this follows up a shaking alert: what that earthquake did, whatever others did."""
        alert, event = self.alert, self.event
        if not (alert and event and event.status and event.summary) or alert.resolved_by:
            return None
        if (alert.kind, event.cause) != ("shaking", "earthquake"):
            return None
        is_dispelled = event.status == "inconclusive" and self.tower and self.tower.status == "ok"
        is_due = self.occasion in ("undecided", "resolved") and not is_dispelled
        return (event.status, event.summary) if is_due else None

    @property
    def title(self) -> str:
        """A locked phone shows no more, so it must never read as an all-clear when it is none."""
        if self.alert is None:
            return "towerwatch: test"
        tower, severity = self.tower, self.alert.severity.upper()
        place = tower.name if tower else "towerwatch"
        topic = TOPICS.get(self.alert.kind, f"{self.alert.kind} fault")
        still = tower and tower.status_stands and _STILL.get(tower.status)
        if verdict := self.verdict:
            also = f"; {still}" if still and tower and tower.status != verdict[0] else ""
            return f"After the shaking: {place}: {WORDS[verdict[0]].lower()}{also}"
        if self.occasion == "resolved" and still:
            return f"Alert closed, {still}: {place}: {topic}"
        lead = {"raised": severity, "reminder": f"{severity} (reminder)"}.get(self.occasion)
        return f"{lead or self.occasion.capitalize()}: {place}: {topic}"

    @property
    def text(self) -> str:
        if self.alert is None:
            return "\n".join(filter(None, [TEST, self.link]))
        found = self.verdict and f"This earthquake: {self.verdict[1]}"
        parts = [self.alert.message, found, self._tower_now(self.alert), _history(self.alert)]
        return "\n\n".join(filter(None, [*parts, self.link]))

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
