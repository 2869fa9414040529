"""Each concern that a standing can hold has an action, and the fleet has an order."""

from datetime import UTC, datetime
from itertools import product
from typing import get_args

import pytest

from towerwatch.verdict.action import CALM, advice_on, priority
from towerwatch.verdict.findings import ConcernKind, Finding
from towerwatch.verdict.history import History, Outage, OutageKind, Quake
from towerwatch.verdict.standing import standing

THEN = datetime(2025, 1, 1, tzinfo=UTC)


def after(*concerns, outages=()):
    """Each is a kind, a status and a severity."""
    findings = [Finding(evidence="waves", status="ok", summary="No damage found.")]
    findings += [
        Finding(evidence="waves", summary="A.", concern=kind, status=status, severity=severity)
        for kind, status, severity in concerns
    ]
    return standing(History([Quake(1, THEN, findings)], outages=outages))


@pytest.mark.parametrize(
    ("kind", "severity"),
    [*product(sorted(set(get_args(ConcernKind)) - {"recording"}), ("warning", "alarm"))],
)
def test_every_concern_calls_for_something_to_be_done(kind, severity):
    assert advice_on(after((kind, "inconclusive", severity))).step not in CALM


@pytest.mark.parametrize("kind", get_args(OutageKind))
def test_every_outage_has_its_own_reason(kind):
    advice = advice_on(after(outages=[Outage(kind, THEN)]))
    assert (advice.why, advice.step in CALM) == (kind, False)


def test_the_owners_word_for_a_doubt_serves_only_after_shaking():
    calm = standing(History()), after(outages=[Outage("silent", THEN)])
    assert [advice_on(own).plan_key for own in calm] == [None, None]
    assert advice_on(after(("analysis", "inconclusive", "warning"))).plan_key == "cannot_tell"


def test_the_order_of_inspection():
    warning = ("damage", "warning", "warning")
    fleet = [
        (after(("damage", "alarm", "alarm")), 0.1),
        (after(("rocking", "inconclusive", "alarm")), 3.0),
        (after(warning), 2.0),
        (after(warning), 1.0),
        (after(("analysis", "inconclusive", "warning")), None),
        (after(outages=[Outage("silent", THEN)]), None),
        (after(("foundation", "ok", "warning")), 1.0),
        (standing(History()), None),
        (after(), 5.0),
    ]
    places = [priority(*pair) for pair in fleet]
    assert places == sorted(set(places))
