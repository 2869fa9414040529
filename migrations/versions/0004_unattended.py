"""What the daemon reports, where an event came from, and alerts that close."""

from alembic import op

revision = "0004"
down_revision = "0003"

STATEMENTS = """
    ALTER TABLE baselines ADD modules jsonb NOT NULL DEFAULT '{}';

    ALTER TABLE events
        ADD spool_id text UNIQUE,
        ADD cause text,
        ADD flaws text[] NOT NULL DEFAULT '{}';

    ALTER TABLE alerts
        ALTER tower_id DROP NOT NULL,
        ADD subject text,
        ADD resolved_at timestamptz,
        ADD peak_m_s2 double precision;
    CREATE INDEX alerts_by_subject ON alerts (subject);
    CREATE INDEX open_alerts ON alerts (kind, tower_id) WHERE resolved_at IS NULL;

    CREATE TABLE daemons (
        tower_id text PRIMARY KEY REFERENCES towers,
        host text NOT NULL,
        status jsonb NOT NULL,
        clock_error_s double precision NOT NULL,
        reported_at timestamptz NOT NULL
    );

    CREATE TABLE gaps (
        tower_id text REFERENCES towers,
        start_time timestamptz,
        end_time timestamptz,
        reason text NOT NULL,
        PRIMARY KEY (tower_id, start_time)
    );

    CREATE TABLE disks (
        place text PRIMARY KEY,
        free_bytes bigint NOT NULL,
        least_bytes bigint NOT NULL,
        reported_at timestamptz NOT NULL
    )
"""


def upgrade() -> None:
    for statement in STATEMENTS.split(";"):
        op.execute(statement)
