"""How much slower each page becomes with ten times the history, in real Chromium.

The browser has the dashboard's files in its cache, so the times are mostly those of the data.
"""

import asyncio
import statistics
import time

import httpx
import psycopg

from benchmarks.api import DAMAGE, GROW
from benchmarks.commands import running
from benchmarks.live import FORTNIGHT_H, new_database, refresh_all, with_a_past, without_device
from service.notify import destinations
from service.roles import Role
from service.schemas.messages import DestinationRequest
from service.store import tokens
from service.store.database import transact
from tests.support.browser import browser
from tests.support.receivers import free_port

TOWERS, LOADS, QUIET_S = 20, 7, 0.4
# Even the smaller history fills every list's first page, and the month that the trend shows.
EVENTS_OF_EACH, FORTNIGHTS = 150, 6
PAGES = {
    "Towers": "/",
    "A tower": "/towers/t0",
    "Between earthquakes": "/towers/t0/ambient",
    "3D model": "/towers/t0/model",
    "An event": "/events/8",
    "Alerts": "/alerts",
    "Messages": "/messages",
}
OLDER_AMBIENT = """
    INSERT INTO ambient_records (tower_id, baseline_id, source, digest, start_time, duration_s,
        rate_hz, state, tower_version, sample, result)
    SELECT tower_id, baseline_id, source, digest || '-' || n, start_time - n * interval '14 days',
        duration_s, rate_hz, state, tower_version, sample, result
    FROM ambient_records, generate_series({first}, {last}) AS n WHERE id <= {count}
"""
MESSAGES = """
    INSERT INTO deliveries (alert_id, destination_id, occasion, recipient, state, due_at)
    SELECT id, 1, 'raised', 1, 'delivered', NULL FROM alerts
    WHERE NOT EXISTS (SELECT FROM deliveries WHERE alert_id = alerts.id)
"""


async def admin_token(connection) -> str:
    quiet = DestinationRequest(name="hook", url="http://127.0.0.1:1", alert_kinds=["disk"])
    await destinations.add(connection, quiet)
    return (await tokens.create(connection, Role.ADMIN))[1]


def grow(folder, url: str, before: int, after: int) -> None:
    """From one multiple of the smaller history to another."""
    events = TOWERS * EVENTS_OF_EACH
    first, last = before * events + 2000, after * events + 1999
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(GROW.format(towers=TOWERS, first=first, last=last, damage=DAMAGE))
        fortnights = {"first": max(before * FORTNIGHTS, 1), "last": after * FORTNIGHTS - 1}
        connection.execute(OLDER_AMBIENT.format(**fortnights, count=FORTNIGHT_H))
        transact(folder, refresh_all)
        connection.execute(MESSAGES)
        connection.execute("VACUUM ANALYZE")


async def load_times_ms(address: str, token: str) -> dict[str, float]:
    """From the start of the navigation to the last answer that the page asks for."""
    async with browser() as (page, _):
        waiting, answered = set(), [0.0]

        def ended(request) -> None:
            if request in waiting:
                waiting.remove(request)
                answered[0] = time.perf_counter()

        page.on("request", lambda own: "/stream" in own.url or waiting.add(own))
        page.on("requestfinished", ended)
        page.on("requestfailed", ended)

        async def load(path: str) -> float:
            await page.goto("about:blank")
            waiting.clear()
            started = time.perf_counter()
            await page.goto(f"{address}/#{path}")
            await page.get_by_role("heading", level=1).wait_for()
            while waiting or time.perf_counter() - answered[0] < QUIET_S:  # noqa: ASYNC110
                await asyncio.sleep(0.05)
            return 1000 * (answered[0] - started)

        await load(f"token={token}")
        return {
            name: statistics.median([await load(path) for _ in range(LOADS)])
            for name, path in PAGES.items()
        }


def main() -> None:
    with new_database() as (folder, url):
        texts = [without_device(f"t{n}") for n in range(TOWERS)]
        with_a_past(folder, url, texts, has_ambient=True)
        token, port, columns = transact(folder, admin_token), free_port(), []
        with running(folder, "serve", "--port", port):
            with httpx.Client(transport=httpx.HTTPTransport(retries=8), timeout=60) as client:
                client.get(f"http://127.0.0.1:{port}/readyz").raise_for_status()
            for sizes in ((0, 1), (1, 10)):
                grow(folder, url, *sizes)
                columns.append(asyncio.run(load_times_ms(f"http://127.0.0.1:{port}", token)))
    print("| Page | Short history | Ten times that | Ratio (target 2) |\n|---|---|---|---|")
    for name in PAGES:
        short, long = (column[name] for column in columns)
        print(f"| {name} | {short:.0f} ms | {long:.0f} ms | {long / short:.2f} |")


if __name__ == "__main__":
    main()
