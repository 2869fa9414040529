"""The doubt about each channel's clock, and standings that know of an implausible description.

Kept standings are worked out again from the history, as for any tower that lacks one.
"""

from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.execute("ALTER TABLE waveforms ADD timing_errors_s double precision[]")
    op.execute("DELETE FROM standings")
