"""How fast lists and histories answer, from a real server, as the table of events grows."""

import random
import statistics
import tempfile
import time
from pathlib import Path

import httpx
import psycopg

import towerwatch
from benchmarks.commands import running
from benchmarks.live import refresh_all
from benchmarks.support import demo_tower, shaken
from service.processes import listen
from service.roles import Role
from service.store import analyses, events, tokens, towers
from service.store.database import transact
from service.store.embedded import embedded_server
from service.store.waveforms import pack

TOWERS = 100
# At the first size each tower has just over a page of events.
SIZES = (6000, 100_000)
REQUESTS = 200
ROUTES = (
    "/towers?limit=100",
    "/towers/{tower}",
    "/towers/{tower}/events",
    "/towers/{tower}/events?earthquakes=true",
    "/towers/{tower}/velocities",
    "/towers/{tower}/baselines",
    "/alerts",
    "/alerts?resolved=false&acknowledged=false",
    "/alerts?tower_id={tower}",
    "/alerts?kind=damage",
)
DAMAGE = """[{"evidence": "waves", "status": "alarm", "summary": "Damage alarm.",
    "concern": "damage", "severity": "alarm", "lifted_by": ["inspection", "new_baseline"]}]"""
# Copies of one real result. A tenth of the events are bells, and one in a hundred did damage.
GROW = """
    WITH new AS (
        INSERT INTO events (tower_id, tower_version, baseline_id, source, digest, start_time,
            duration_s, rate_hz, state, run, failed_attempts, status, summary, pga_m_s2, cause,
            concern, concern_summary, findings)
        SELECT baselines.tower_id, 1, baselines.id, source, n, now() - n * interval '1 hour',
            duration_s, rate_hz, state, run, 0, status, summary, pga_m_s2,
            CASE WHEN n / {towers} % 10 = 9 THEN 'bells' ELSE cause END,
            CASE WHEN n % 101 = 0 THEN 'alarm' END, summary,
            CASE WHEN n % 101 = 0 THEN CAST('{damage}' AS jsonb)
                WHEN n / {towers} % 10 = 9 THEN '[]' ELSE findings END
        FROM generate_series({first}, {last}) AS n
        JOIN baselines ON baselines.id = 1 + n % {towers} JOIN events ON events.id = 1
        RETURNING *
    ), results AS (
        INSERT INTO analyses
            (event_id, run, tower_version, baseline_version, result, impulse_responses)
        SELECT id, 1, 1, 1, result, '[]' FROM new JOIN analyses ON event_id = 1
    )
    INSERT INTO alerts (tower_id, event_id, kind, severity, message, resolved_at, updated_at)
    SELECT tower_id, id, CASE WHEN concern IS NULL THEN 'shaking' ELSE 'damage' END,
        coalesce(concern, 'info'), summary,
        CASE WHEN concern IS NULL THEN start_time END, start_time
    FROM new
"""


async def seed(connection) -> str:
    tower = demo_tower()
    for number in range(TOWERS):
        await towers.register(connection, tower.model_copy(update={"id": f"t{number}"}))
    event, _ = await events.add(connection, "t0", pack(shaken(9)), "upload")
    case = await analyses.open_case(connection, event["id"], 1)
    baseline = towerwatch.learn_baseline(map(shaken, range(3)), tower)
    await analyses.conclude(connection, case, towerwatch.analyze(case.record, tower, baseline))
    return (await tokens.create(connection, Role.VIEWER))[1]


def milliseconds(client: httpx.Client, route: str) -> str:
    choose, times = random.Random(0), []
    for _ in range(REQUESTS):
        started = time.perf_counter()
        client.get(route.format(tower=f"t{choose.randrange(TOWERS)}")).raise_for_status()
        times.append(1000 * (time.perf_counter() - started))
    return f"{statistics.median(times):.0f} / {statistics.quantiles(times, n=20)[-1]:.0f} ms"


def last_page(client: httpx.Client, route: str) -> str:
    page = route
    while cursor := client.get(page).json()["next"]:
        page = f"{route}?cursor={cursor}"
    return page


def main() -> None:
    with tempfile.TemporaryDirectory() as name, embedded_server(folder := Path(name)) as url:
        headers = {"Authorization": f"Bearer {transact(folder, seed)}"}
        with listen("127.0.0.1", 0) as listener:
            port = listener.getsockname()[1]
        columns, first = [], 1
        with (
            running(folder, "serve", "--port", port),
            psycopg.connect(url, autocommit=True) as connection,
            httpx.Client(
                base_url=f"http://127.0.0.1:{port}/api/v1",
                headers=headers,
                transport=httpx.HTTPTransport(retries=8),
                timeout=60,
            ) as client,
        ):
            for size in SIZES:
                connection.execute(
                    GROW.format(towers=TOWERS, first=first, last=size - 1, damage=DAMAGE)
                )
                transact(folder, refresh_all)
                connection.execute("VACUUM ANALYZE")  # now, and not in the middle of a measurement
                routes = (*ROUTES, last_page(client, "/towers/t1/velocities"))
                columns.append([milliseconds(client, route) for route in routes])
                first = size
    print(f"| Median / 95th percentile | {' | '.join(f'{size:,} events' for size in SIZES)} |")
    print("|---" * (1 + len(SIZES)) + "|")
    names = [*(f"`{route}`" for route in ROUTES), "The last page of a tower's velocities"]
    for row in zip(names, *columns, strict=True):
        print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
