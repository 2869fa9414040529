"""What a message says. It is written when it is sent, so a late one tells how things stand now."""

from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from service.schemas.alerts import Alert
from service.schemas.towers import TowerState
from service.settings import public_url
from service.store import alerts, towers
from service.store.outbox import Occasion
from service.store.rows import Row
from service.wording import ADVICE, WORDS

TEST = "This is a test. Alerts from towerwatch will arrive here."
TOPICS = {
    "damage": "damage",
    "foundation": "softer foundation",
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


@dataclass(frozen=True)
class Message:
    id: str
    occasion: Occasion
    time: datetime
    alert: Alert | None
    tower: TowerState | None

    @classmethod
    async def of(cls, connection: AsyncConnection, delivery: Row) -> "Message":
        alert = tower = None
        if delivery["alert_id"]:
            alert = Alert(**await alerts.get(connection, delivery["alert_id"]))
        if alert and alert.tower_id:
            tower = TowerState.of(await towers.get(connection, alert.tower_id))
        identity = str(delivery["message_id"])
        return cls(identity, delivery["occasion"], delivery["created_at"], alert, tower)

    @property
    def link(self) -> str | None:
        base, alert = public_url(), self.alert
        if not (base and alert):
            return base
        if alert.event_id:
            return f"{base}/#/events/{alert.event_id}"
        return f"{base}/#/towers/{alert.tower_id}" if alert.tower_id else f"{base}/#/alerts"

    @property
    def is_verdict(self) -> bool:
        """It follows up a shaking alert."""
        alert, tower = self.alert, self.tower
        if not (alert and tower and alert.kind == "shaking") or alert.resolved_by:
            return False
        is_its_own = tower.status != "ok" or tower.status_event_id == alert.event_id
        return is_its_own and self.occasion in ("undecided", "resolved")

    @property
    def title(self) -> str:
        if self.alert is None:
            return "towerwatch: test"
        place = self.tower.name if self.tower else "towerwatch"
        if self.is_verdict and self.tower:
            return f"After the shaking: {place}: {WORDS[self.tower.status].lower()}"
        severity = self.alert.severity.upper()
        lead = {"raised": severity, "reminder": f"{severity} (reminder)"}.get(self.occasion)
        topic = TOPICS.get(self.alert.kind, f"{self.alert.kind} fault")
        return f"{lead or self.occasion.capitalize()}: {place}: {topic}"

    @property
    def text(self) -> str:
        if self.alert is None:
            return "\n".join(filter(None, [TEST, self.link]))
        parts = [self.alert.message, self._tower_now(self.alert), _history(self.alert), self.link]
        return "\n\n".join(filter(None, parts))

    def _tower_now(self, alert: Alert) -> str | None:
        if self.tower is None:
            return None
        status, summary = self.tower.status, self.tower.summary
        if self.occasion == "raised" and summary in alert.message:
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
