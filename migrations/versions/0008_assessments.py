"""What each earthquake is predicted to have done to the parts that no sensor sits on."""

from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.execute("""
        CREATE TABLE assessments (
            event_id bigint REFERENCES events,
            run integer,
            state text NOT NULL,
            tower_version integer,
            result jsonb,
            failure text,
            created_at timestamptz NOT NULL DEFAULT now(),
            PRIMARY KEY (event_id, run)
        )
    """)
    op.execute("CREATE INDEX queued_assessments ON assessments (event_id) WHERE state = 'queued'")
