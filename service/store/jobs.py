"""Queueing a job inside the transaction that makes it necessary."""

import json

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

ANALYSIS_TASK = "analyse_event"

_DEFER = sa.text("""
    SELECT procrastinate_defer_jobs_v1(ARRAY[
        ROW('default', :task, 0, :lock, NULL, :args, NULL)::procrastinate_job_to_defer_v1
    ])
""")


async def queue_analysis(
    connection: AsyncConnection, tower_id: str, event_id: int, run: int
) -> None:
    """The lock keeps one tower's events in order, since each may add to the next one's baseline."""
    arguments = json.dumps({"event_id": event_id, "run": run})
    await connection.execute(_DEFER, {"task": ANALYSIS_TASK, "lock": tower_id, "args": arguments})
