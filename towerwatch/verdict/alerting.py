"""What must happen to a tower's alerts, so that each concern has one and people hear of changes."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from towerwatch.core.status import Severity, is_louder
from towerwatch.tower import Tower
from towerwatch.verdict.findings import ConcernKind
from towerwatch.verdict.learning import is_harmful
from towerwatch.verdict.standing import Concern, Standing


@dataclass(frozen=True)
class Told:
    """An alert that tells of a concern. It `is_open` unless a person has resolved it."""

    id: int
    kind: ConcernKind
    severity: Severity
    event_ids: Collection[int]
    is_open: bool = True


@dataclass(frozen=True)
class Step:
    """All but an update send a message."""

    change: Literal["begins", "worsens", "updates", "ends"]
    concern: Concern | None
    alert: Told | None


def steps(
    now: Standing,
    told: Sequence[Told],
    in_bulk: Collection[int] = (),
    before: Standing | None = None,
) -> Iterator[Step]:
    """`in_bulk` holds the events of a history that is still coming in.

    What they alone raise is told when the rest has come, if it still stands then.
    """
    alerted = {concern.kind: concern for concern in now.concerns if concern.severity}
    yield from (Step("ends", None, alert) for alert in told if alert.kind not in alerted)
    for kind, concern in alerted.items():
        own = [alert for alert in told if alert.kind == kind]
        step = _step(
            concern, max(own, key=_fitness, default=None), before.concern(kind) if before else None
        )
        if step and not _can_wait(step, in_bulk):
            yield step


def _can_wait(step: Step, in_bulk: Collection[int]) -> bool:
    concern = step.concern
    if concern is None or step.change == "updates" or concern.event_id not in in_bulk:
        return False
    return step.alert is not None or set(concern.event_ids) <= set(in_bulk)


def severity_of_shaking(pga_m_s2: float | None, tower: Tower) -> Severity:
    return "warning" if is_harmful(pga_m_s2, tower) else "info"


def is_shaking_news(now: Standing, severity: Severity) -> bool:
    """Those who know of damage need not hear of each aftershock, unless it could be worse news."""
    damage = now.concern("damage")
    return damage is None or (damage.severity != "alarm" and severity != "info")


def _fitness(alert: Told) -> tuple[bool, bool, int]:
    """An earlier release left one alert for each event. The one that says most carries on."""
    return alert.is_open, alert.severity == "alarm", alert.id


def _step(concern: Concern, alert: Told | None, was: Concern | None) -> Step | None:
    if alert is None:
        return Step("begins", concern, None)
    has_worsened = is_louder(concern.severity, alert.severity)
    if alert.is_open:
        return Step("worsens" if has_worsened else "updates", concern, alert)
    # Whoever resolved it did not know of this.
    is_news = has_worsened or not set(concern.event_ids) <= set(alert.event_ids)
    if was and not is_news:
        is_news = not {*concern.evidence, *concern.inspection_ids} <= {
            *was.evidence,
            *was.inspection_ids,
        }
    return Step("begins", concern, alert) if is_news else None
