"""Verdicts in stages, and the baseline of the modes.

Nothing that is stored changes. The worker learns the modes from the ambient results that are there.
"""

from alembic import op

revision = "0011"
down_revision = "0010"

STATEMENTS = (
    "ALTER TABLE events ADD stage jsonb, ADD coverage jsonb",
    "ALTER TABLE ambient_records ADD tower_version integer",
    "ALTER TABLE baselines ADD progress jsonb",
    """CREATE TABLE event_modes (
        event_id bigint PRIMARY KEY REFERENCES events (id),
        tower_version integer NOT NULL,
        document jsonb
    )""",
    """CREATE TABLE fitted_models (
        baseline_id bigint PRIMARY KEY REFERENCES baselines (id),
        content bytea NOT NULL
    )""",
)


def upgrade() -> None:
    for statement in STATEMENTS:
        op.execute(statement)
