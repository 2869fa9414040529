"""The job queue as the store sees it: queueing inside a transaction, and what is stuck in it."""

import json
import math
from collections.abc import Mapping, Sequence

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import Row, one
from service.store.tables import events

ANALYSIS_TASK = "analyse_event"
BASELINE_TASK = "derive_baseline"
PREPARATION_TASK = "prepare_baseline"
RETENTION_TASK = "expire_data"
AMBIENT_TASK = "analyse_ambient"
ASSESSMENT_TASK = "assess_event"
UPDATE_TASK = "update_model"
SOLVE_TASK = "solve_model"
STRENGTH_TASK = "find_strength"
# Each has processes of its own, so that nothing waits for a less urgent job.
FIRST_QUEUE, SIDE_QUEUE, SLOW_QUEUE = "default", "aside", "slow"
# An earthquake that has just happened goes before an archive, but after its baseline.
# Among such news, the strongest shaking goes first.
BASELINE_PRIORITY, NEWS_PRIORITY, ARCHIVE_PRIORITY = 1000, 0, -1
WEAKEST_M_S2, PRIORITIES_PER_DECADE = 1e-3, 100
RETENTION_RETRY_S = 600

# Each job is scheduled for now, which records how long it has waited.
_DEFER = sa.text("""
    SELECT procrastinate_defer_jobs_v1(ARRAY[
        ROW(:queue, :task, :priority, :lock, NULL, :args, now())::procrastinate_job_to_defer_v1
    ])
""")
_HASTEN = sa.text("""
    UPDATE procrastinate_jobs SET priority = :priority WHERE id IN (
        SELECT id FROM procrastinate_jobs WHERE lock = :tower_id AND status IN ('todo', 'doing')
        AND priority >= :least AND priority < :priority FOR UPDATE SKIP LOCKED
    )
""")
_NEWS_WAITS = sa.text("""
    SELECT EXISTS (
        SELECT FROM procrastinate_jobs WHERE queue_name = 'default' AND status = 'todo'
        AND priority > 0 AND scheduled_at BETWEEN now() - interval '1 minute' AND now()
    )
""")
_WAITS = sa.text("""
    SELECT count(*) FROM procrastinate_jobs
    WHERE lock = :lock AND status = 'todo' AND args = CAST(:args AS jsonb)
""")
_IS_QUEUED = sa.text("""
    SELECT count(*) FROM procrastinate_jobs WHERE task_name = :task AND status IN ('todo', 'doing')
""")
_RESUME = sa.text("""
    SELECT id, procrastinate_retry_job_v2(id, now(), NULL, NULL, NULL) FROM (
        SELECT id FROM procrastinate_jobs AS job
        WHERE status = 'doing' AND (
            (id, attempts) IN (SELECT * FROM unnest(CAST(:ids AS int8[]), CAST(:attempts AS int[])))
            OR NOT EXISTS (
                SELECT FROM procrastinate_workers AS worker WHERE worker.id = job.worker_id
                AND last_heartbeat > now() - make_interval(secs => :silent_s)
            )
        )
        FOR UPDATE SKIP LOCKED
    ) AS stalled
""")
_STUCK = sa.text("""
    SELECT CASE WHEN queue_name = 'default' THEN lock END AS tower_id,
        count(*) AS jobs, min(scheduled_at) AS since
    FROM procrastinate_jobs AS job WHERE status IN ('todo', 'doing')
    AND (queue_name = 'default' OR scheduled_at < now() - interval '6 hours')
    GROUP BY queue_name, lock
    HAVING min(scheduled_at) < now() - make_interval(secs => :waited_s) AND NOT EXISTS (
        SELECT FROM analyses JOIN events ON events.id = analyses.event_id
        WHERE analyses.created_at > now() - make_interval(secs => :waited_s)
        AND events.tower_id = coalesce(job.lock, events.tower_id)
    )
    ORDER BY since
""")


async def queue_analysis(
    connection: AsyncConnection, event: Row, priority: int | None = None
) -> None:
    if priority is None:
        priority = ARCHIVE_PRIORITY if event["is_historic"] else NEWS_PRIORITY
    ids = {"event_id": event["id"], "run": event["run"]}
    await _queue_first(connection, ANALYSIS_TASK, event["tower_id"], priority, ids)


async def queue_first_analysis(connection: AsyncConnection, event: Row, peak_m_s2: float) -> None:
    """The tower's earlier news is hastened with it, since that must be judged first.

    That holds for a running job too, which may yet be tried again.
    """
    if event["is_historic"]:
        await queue_analysis(connection, event)
        return
    decades = math.log10(max(peak_m_s2 / WEAKEST_M_S2, 1))
    priority = min(NEWS_PRIORITY + round(PRIORITIES_PER_DECADE * decades), BASELINE_PRIORITY - 1)
    earlier = {"tower_id": event["tower_id"], "least": NEWS_PRIORITY}
    await connection.execute(_HASTEN, earlier | {"priority": priority})
    await queue_analysis(connection, event, priority)


async def queue_next_run(
    connection: AsyncConnection, event_id: int, priority: int | None = None, **changes: object
) -> Row:
    """Earlier runs stay as they are."""
    again = {"state": "queued", "run": events.c.run + 1, "failed_attempts": 0, "failure": None}
    change = sa.update(events).filter_by(id=event_id).values(again | changes)
    event = await one(connection, change.returning(events), f"event {event_id}")
    await queue_analysis(connection, event, priority)
    return event


async def queue_stage(connection: AsyncConnection, event: Row) -> None:
    """Its verdict stands until the next is given. It waits for any first answer."""
    ids = {"event_id": event["id"], "run": event["run"] + 1}
    await _queue_first(connection, ANALYSIS_TASK, event["tower_id"], ARCHIVE_PRIORITY, ids)


async def queue_derivation(connection: AsyncConnection, baseline: Row) -> None:
    ids = {"baseline_id": baseline["id"]}
    await _queue_first(connection, BASELINE_TASK, baseline["tower_id"], BASELINE_PRIORITY, ids)


async def _queue_first(
    connection: AsyncConnection, task: str, tower_id: str, priority: int, ids: Mapping[str, int]
) -> None:
    """The lock keeps one tower's jobs in order, since each may add to the next one's baseline."""
    job = {"queue": FIRST_QUEUE, "task": task, "priority": priority, "lock": tower_id}
    await connection.execute(_DEFER, job | {"args": json.dumps(ids)})


async def queue_aside(
    connection: AsyncConnection, task: str, tower_id: str, priority: int = 0, **ids: int
) -> None:
    """One tower's jobs of one task keep their order."""
    queue = SLOW_QUEUE if task in (UPDATE_TASK, SOLVE_TASK, STRENGTH_TASK) else SIDE_QUEUE
    job = {"queue": queue, "task": task, "priority": priority, "lock": f"{tower_id}/{task}"}
    await connection.execute(_DEFER, job | {"args": json.dumps(ids)})


async def queue_preparation(connection: AsyncConnection, tower_id: str, baseline_id: int) -> None:
    """One that waits will see the baseline as it then is, so a second would add nothing."""
    same = {
        "lock": f"{tower_id}/{PREPARATION_TASK}",
        "args": json.dumps({"baseline_id": baseline_id}),
    }
    if not await connection.scalar(_WAITS, same):
        await queue_aside(
            connection, PREPARATION_TASK, tower_id, ARCHIVE_PRIORITY, baseline_id=baseline_id
        )


async def queue_retention(connection: AsyncConnection) -> None:
    if not await connection.scalar(_IS_QUEUED, {"task": RETENTION_TASK}):
        job = {"task": RETENTION_TASK, "priority": 0, "lock": None, "args": "{}"}
        await connection.execute(_DEFER, job | {"queue": FIRST_QUEUE})


async def is_news_waiting(connection: AsyncConnection) -> bool:
    """Only lately: a queue that is stuck must not hold up the others."""
    return bool(await connection.scalar(_NEWS_WAITS))


async def resume_stalled(
    connection: AsyncConnection, silent_s: float, ended: Mapping[int, int]
) -> list[int]:
    """A job that is marked as running holds up its whole tower.

    It stays so if its worker is killed, or lives but lost the database just as the job ended.
    `ended` gives the attempt of each job that the calling worker is done with.
    """
    values = {"silent_s": silent_s, "ids": list(ended), "attempts": list(ended.values())}
    return list(await connection.scalars(_RESUME, values))


async def stuck(connection: AsyncConnection, waited_s: float) -> Sequence[Row]:
    """By tower, the jobs that have waited this long. A long queue that moves is not stuck."""
    return (await connection.execute(_STUCK, {"waited_s": waited_s})).mappings().all()
