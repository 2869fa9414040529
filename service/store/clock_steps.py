"""After the database's clock has stepped back, its stamps lie in the future and hold things up."""

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import jobs, outbox

SLACK_S = 5.0
# By table: its key, the column, and how many seconds ahead that may rightly lie.
STAMPS = (
    ("daemons", "tower_id", "reported_at", "0"),
    ("procrastinate_workers", "id", "last_heartbeat", "0"),
    (
        "procrastinate_jobs",
        "id",
        "scheduled_at",
        f"CASE WHEN task_name = '{jobs.RETENTION_TASK}' THEN {jobs.RETENTION_RETRY_S} ELSE 0 END",
    ),
    ("deliveries", "id", "due_at", f"least(attempts, 1) * {outbox.LONGEST_WAIT_S}"),
    ("deliveries", "id", "claimed_until", f"{outbox.CLAIM_S}"),
    ("alerts", "id", "reminded_at", "0"),
)
STILL_OPEN = {"deliveries": "state = 'pending'", "alerts": "resolved_at IS NULL"}


async def pull_back(connection: AsyncConnection) -> None:
    for table, key, column, ahead_s in STAMPS:
        latest = f"clock_timestamp() + make_interval(secs => {SLACK_S} + {ahead_s})"
        is_late = f"{STILL_OPEN.get(table, 'true')} AND {column} > {latest}"
        late = f"SELECT {key} FROM {table} WHERE {is_late}"
        change = (
            f"UPDATE {table} SET {column} = now() WHERE {key} IN ({late} FOR UPDATE SKIP LOCKED)"
        )
        await connection.execute(sa.text(change))
