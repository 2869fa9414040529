"""What a message says. It is written when it is sent, so a late one tells how things stand now."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from service.language import ENGLISH, Language, language_for, later
from service.language.earthquake import earthquake_in_words
from service.language.topics import OF_THE_TOWER, SEVERITIES, STILL, TOPICS, VERDICTS
from service.schemas.alerts import Alert
from service.schemas.events import Event
from service.schemas.towers import TowerState
from service.settings import public_url
from service.store import alerts, events, towers
from service.store.outbox import Occasion
from service.store.rows import Row
from towerwatch.core.status import Status
from towerwatch.verdict.stages import Stage

MOST_IN_DIGEST = 5
_OF_VERDICTS = ("shaking", "damage", "analysis")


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
    say: Language = ENGLISH

    @classmethod
    async def of(cls, connection: AsyncConnection, delivery: Row, to: Row) -> "Message":
        alert = tower = event = None
        say = language_for(to["language"])
        if delivery["alert_id"]:
            alert = Alert(**await alerts.get(connection, delivery["alert_id"]))
        if alert and alert.tower_id:
            tower = TowerState.of(await towers.get(connection, alert.tower_id), say)
        if alert and alert.event_id:
            event = Event(**await events.get(connection, alert.event_id))
        unanswered = []
        if tower and delivery["occasion"] == "reminder" and to["kind"] != "webhook":
            unanswered = [Alert(**row) for row in await alerts.unanswered(connection, tower.id, to)]
        identity, time = str(delivery["message_id"]), delivery["created_at"]
        return cls(identity, delivery["occasion"], time, alert, tower, event, unanswered, say)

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
        say = self.say
        if self.alert is None:
            return "towerwatch: " + say("test")
        tower, severity = self.tower, say(SEVERITIES[self.alert.severity])
        place = tower.name if tower else "towerwatch"
        topics = dict.fromkeys(map(_topic, self.unanswered or [self.alert]))
        topic = ", ".join(map(say, topics))
        still = say(STILL[tower.status]) if tower and tower.has_concerns else None
        if verdict := self.verdict:
            own = self.event and self.event.verdict
            if own and not own.raised_concern and tower and tower.has_concerns:
                return ": ".join([say(STILL[tower.status]), place, say("after the shaking")])
            is_other = tower and tower.status_stands and tower.summary != verdict[1]
            also = f"; {still}" if is_other else ""
            return ": ".join([say("After the shaking"), place, say(VERDICTS[verdict[0]]) + also])
        leads = {
            "raised": severity,
            "reminder": say("{severity} (reminder)", severity=severity),
            "escalated": say("{severity} (nobody has answered)", severity=severity),
            "undecided": say("Undecided"),
            "acknowledged": say("Acknowledged"),
            "resolved": say("Alert closed, {still}", still=still) if still else say("Resolved"),
        }
        return f"{leads[self.occasion]}: {place}: {topic}"

    @property
    def severity(self) -> str:
        """How loudly it is announced."""
        is_call = self.occasion in ("raised", "reminder", "escalated", "undecided")
        return self.alert.severity if is_call and self.alert else "info"

    @property
    def action(self) -> str:
        """What leads the message. A fault of the monitoring that hides nothing has its own."""
        if self.alert is None:
            return self.say("This is a test. Alerts from towerwatch will arrive here.")
        tower = self.tower
        if tower and (tower.has_concerns or self.alert.kind in OF_THE_TOWER):
            return tower.action
        if self.alert.resolved_at:
            return self.say("Nothing to do now. This fault of the monitoring has ended.")
        return self.say("Tell whoever maintains the monitoring that it has a fault.")

    @property
    def essentials(self) -> list[str]:
        """The paragraphs that follow the action. They must arrive, whatever a service's limit."""
        tower, say = self.tower, self.say
        if tower is None or self.action != tower.action:
            return []
        place = tower.place and say("Look first {place}.", place=tower.place)
        found = [" ".join(filter(None, [tower.reason, place])), tower.contact, tower.next_update]
        if len(self.unanswered) > 1:
            found.append(
                say("{count} alarms wait for an acknowledgement.", count=len(self.unanswered))
            )
        return found

    @property
    def details(self) -> list[str]:
        """Sent as far as they fit."""
        if self.alert is None:
            return []
        say, found = self.say, list[str | None]()
        if self.event and self.event.earthquake:
            found.append(f"{earthquake_in_words(self.event.earthquake, say)}.")
        several = self.unanswered[-MOST_IN_DIGEST:] if len(self.unanswered) > 1 else []
        for alert in several or [self.alert]:
            found += [self._history(alert), self._retold(alert.message)]
        if self.verdict:
            found.append(say("This earthquake: {summary}", summary=self._retold(self.verdict[1])))
        found.append(self._outlook)
        now = self._retold(self.tower.summary) if self.tower else ""
        if now not in " ".join(filter(None, found)):
            found.append(say("The tower now: {summary}", summary=now))
        return [*filter(None, found)]

    @property
    def stage(self) -> Stage | None:
        """How far the verdict on its earthquake has come."""
        is_of_verdict = self.alert and self.alert.kind in _OF_VERDICTS
        return self.event.stage if self.event and is_of_verdict else None

    @property
    def _outlook(self) -> str | None:
        if (stage := self.stage) is None:
            return None
        summary = self._retold(stage.summary)
        if stage.next_name:
            return " ".join([summary, self.say("You will be told if it finds damage.")])
        return None if stage.name == "at_once" else summary

    def _retold(self, english: str) -> str:
        if self.tower is None:
            return self.say.retell(english)
        return self.say.retell_in(self.tower.site.timezone, english, self.tower.name)

    def _history(self, alert: Alert) -> str:
        say, zone = self.say, self.tower.site.timezone if self.tower else None
        steps = (
            (later("Alert {number} was raised on {time}."), alert.created_at, None, None),
            (
                later("Acknowledged on {time}."),
                alert.acknowledged_at,
                alert.acknowledged_by,
                alert.note,
            ),
            (
                later("Resolved on {time}."),
                alert.resolved_at,
                alert.resolved_by,
                alert.resolution_note,
            ),
        )
        lines = []
        for step, time, by, note in steps:
            if time:
                told = say(step, number=alert.id, time=say.time(time, zone))
                lines.append(" ".join(filter(None, [told, by and f"({by})", note])))
        return "\n".join(lines)


def _topic(alert: Alert) -> str:
    is_late = alert.kind == "baseline" and alert.event_id
    return later("damage found after the inspection") if is_late else TOPICS[alert.kind]
