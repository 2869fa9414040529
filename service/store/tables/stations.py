"""What daemons report, and what stations are sending."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB

from service.store.tables.columns import TIME, metadata, required

daemons = sa.Table(
    "daemons",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    required("host", sa.Text),
    required("status", JSONB),
    required("clock_error_s", sa.Double),
    sa.Column("first_sample_at", TIME),
    required("reported_at", TIME),
)

gaps = sa.Table(
    "gaps",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    sa.Column("start_time", TIME, primary_key=True),
    sa.Column("end_time", TIME),
    required("reason", sa.Text),
)

disks = sa.Table(
    "disks",
    metadata,
    sa.Column("place", sa.Text, primary_key=True),
    required("free_bytes", sa.BigInteger),
    required("least_bytes", sa.BigInteger),
    required("reported_at", TIME),
)

# What has arrived of a station's record. Once that is stored, the row alone says so.
parcels = sa.Table(
    "parcels",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    sa.Column("record_id", sa.Text, primary_key=True),
    required("digest", sa.Text),
    required("received", sa.BigInteger),
    sa.Column("outcome", sa.Text),
    required("touched_at", TIME),
)

parcel_pieces = sa.Table(
    "parcel_pieces",
    metadata,
    sa.Column("tower_id", sa.Text, primary_key=True),
    sa.Column("record_id", sa.Text, primary_key=True),
    sa.Column("first_byte", sa.BigInteger, primary_key=True),
    required("content", sa.LargeBinary),
    sa.ForeignKeyConstraint(
        ["tower_id", "record_id"], ["parcels.tower_id", "parcels.record_id"], ondelete="CASCADE"
    ),
)
