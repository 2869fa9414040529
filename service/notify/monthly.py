"""The monthly report: each tower's action, uptime, trend, earthquakes and open concerns."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from sqlalchemy.ext.asyncio import AsyncConnection

from service.language import Language
from service.language.earthquake import earthquake_in_words
from service.language.topics import VERDICTS
from service.schemas.events import Event
from service.schemas.towers import TowerState
from service.settings import public_url
from service.store import months, reports, towers
from service.store.rows import Row, every
from service.tower_state import in_order_of_inspection
from towerwatch.core.units import STANDARD_GRAVITY_M_S2

MOST_EARTHQUAKES = 5


@dataclass(frozen=True)
class MonthlyReport:
    """`essentials` has a paragraph for each tower, in the order in which to inspect them."""

    title: str
    action: str
    essentials: list[str]
    link: str | None
    details: Sequence[str] = ()
    severity: str = "info"

    @classmethod
    async def of(
        cls, connection: AsyncConnection, month: date, among: Sequence[str] | None, say: Language
    ) -> "MonthlyReport":
        for tower_id in among or ():
            await towers.get(connection, tower_id)
        rows = await every(partial(towers.listed, connection, among=among))
        states = [TowerState.of(row, say) for row, _ in in_order_of_inspection(rows)]
        uptimes = await months.uptimes(connection, month, await reports.time_now(connection))
        quakes = await months.earthquakes(connection, month)
        title = say("Monthly report for {month}", month=say.month(month))
        action = states[0].action if states else say("No towers yet")
        if concerned := sum(state.has_concerns for state in states):
            title += " " + say("(towers with open concerns: {count})", count=concerned)
            action = f"{states[0].name}: {action}"
        paragraphs = [
            "\n".join(_lines(state, uptimes.get(state.id), quakes.get(state.id, []), say))
            for state in states
        ]
        scope = say("Actions, trends and concerns are as of today. The month is that of UTC.")
        return cls(title, action, [*paragraphs, scope], public_url())


def _lines(
    state: TowerState, uptime: months.Uptime | None, quakes: Sequence[Row], say: Language
) -> Iterator[str]:
    zone = state.site.timezone
    yield f"== {state.name} =="
    yield f"{state.action} {state.reason}"
    if uptime:
        share = say.figure(f"{math.floor(1000 * uptime.share + 1e-9) / 10:g}")  # never up to 100
        yield say(
            "Recorded {share} % of the time. Interruptions: {count}.",
            share=share,
            count=uptime.interruptions,
        )
    else:
        yield say("No daemon recorded it in this month.")
    yield say("Trend: {summary}", summary=say.retell(state.trend.summary))
    yield say("Earthquakes: {count}.", count=len(quakes))
    yield from (f"- {_earthquake(Event(**row), zone, say)}" for row in quakes[:MOST_EARTHQUAKES])
    yield say("Open concerns: {count}.", count=len(state.concerns))
    for concern in state.concerns:
        since = say.time(concern.since, zone) if concern.since else say("undated")
        yield f"- {since}: {say.retell(concern.summary)} {say.retell(concern.remedy)}"


def _earthquake(event: Event, zone: str | None, say: Language) -> str:
    parts = [say.time(event.start_time, zone)]
    if event.pga_m_s2:
        parts.append(say.figure(f"{event.pga_m_s2 / STANDARD_GRAVITY_M_S2:.2g} g"))
    if event.earthquake:
        parts.append(earthquake_in_words(event.earthquake, say))
    verdict = say(VERDICTS[event.verdict.status if event.verdict else "inconclusive"])
    is_qualified = event.verdict and event.verdict.is_qualified
    return "; ".join([*parts, say("To be checked") if is_qualified else verdict])
