"""Events that were brought in long after they happened, or without a date."""

from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.execute("""
        ALTER TABLE events
            ADD is_historic boolean NOT NULL DEFAULT false,
            ADD is_dated boolean NOT NULL DEFAULT true
    """)
