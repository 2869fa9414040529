"""How soon the fleet page with 1,000 towers can be used, in real Chromium with an empty cache."""

import asyncio
import random
import statistics
import tempfile
import time
from pathlib import Path

import httpx
import psycopg

from benchmarks import api
from benchmarks.commands import running
from benchmarks.live import refresh_all
from benchmarks.support import demo_tower
from service.processes import listen
from service.store import towers
from service.store.database import transact
from service.store.embedded import embedded_server
from tests.support.browser import browser
from towerwatch.tower.site import Site

TOWERS = 1000
EVENTS = 10_000
LOADS = 7
# Each is the time from the start of the navigation to the first frame that holds it.
WATCH = """
window.seen = {};
(function look() {
    for (const part of [".towers li", ".pin", ".map canvas"]) {
        if (document.querySelector(part)) window.seen[part] ??= performance.now();
    }
    requestAnimationFrame(look);
})();
"""


async def seed(connection) -> str:
    token, choose, tower = await api.seed(connection), random.Random(0), demo_tower()
    for number in range(TOWERS):
        site = Site(
            latitude_deg=choose.uniform(37, 46),
            longitude_deg=choose.uniform(8, 25),
            timezone="Europe/Rome",
        )
        own = {"id": f"t{number}", "name": f"Tower {number}", "site": site, "device": None}
        await towers.register(connection, tower.model_copy(update=own))
    return token


async def measure(address: str, token: str, locale: str, width: int) -> str:
    async with browser() as (first, _):
        times = []
        for _ in range(LOADS):
            page = await first.context.browser.new_page(
                locale=locale, viewport={"width": width, "height": 800}
            )
            await page.add_init_script(WATCH)
            await page.goto(f"{address}/#token={token}")
            await page.locator(".map canvas").wait_for()
            await page.wait_for_timeout(100)
            started = time.perf_counter()
            await page.get_by_role("searchbox").fill("Tower 777")
            await page.get_by_role("link", name="Tower 777", exact=True).wait_for()
            times.append([*(await page.evaluate("window.seen")).values()])
            times[-1].append(1000 * (time.perf_counter() - started))
            await page.close()
    cells = [
        f"{statistics.median(own):.0f} / {max(own):.0f} ms" for own in zip(*times, strict=True)
    ]
    return f"| {locale}, {width} px | {' | '.join(cells)} |"


def main() -> None:
    with tempfile.TemporaryDirectory() as name, embedded_server(folder := Path(name)) as url:
        token = transact(folder, seed)
        with psycopg.connect(url, autocommit=True) as connection:
            grow = api.GROW.format(towers=TOWERS, first=1, last=EVENTS, damage=api.DAMAGE)
            connection.execute(grow)
            transact(folder, refresh_all)
            connection.execute("VACUUM ANALYZE")
        with listen("127.0.0.1", 0) as listener:
            address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        with running(folder, "serve", "--port", address.rpartition(":")[2]):
            with httpx.Client(transport=httpx.HTTPTransport(retries=8), timeout=60) as client:
                client.get(f"{address}/readyz").raise_for_status()
            print("| Median / slowest | The list | The map's towers | Its coasts | A search |")
            print("|---|---|---|---|---|")
            for locale, width in (("en", 1280), ("el", 360)):
                print(asyncio.run(measure(address, token, locale, width)))


if __name__ == "__main__":
    main()
