"""The time between earthquakes."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

from service.store.tables.columns import TIME, created, identity, metadata, required

ambient_records = sa.Table(
    "ambient_records",
    metadata,
    identity(),
    required("tower_id", sa.ForeignKey("towers.id")),
    required("baseline_id", sa.ForeignKey("baselines.id")),
    required("source", sa.Text),
    required("digest", sa.Text),
    required("start_time", TIME),
    required("duration_s", sa.Double),
    required("rate_hz", sa.Double),
    required("state", sa.Text),
    sa.Column("failure", sa.Text),
    sa.Column("result", JSONB),
    sa.Column("sample", JSONB),
    # The description that names its result's channels. Null if that is its baseline's.
    sa.Column("tower_version", sa.Integer),
    sa.Column("signature", sa.LargeBinary),
    created(),
    sa.UniqueConstraint("tower_id", "digest"),
    sa.Index("ambient_by_time", "tower_id", "start_time", "id"),
    sa.Index("ambient_by_baseline", "baseline_id", "start_time"),
    sa.Index("ambient_members", "baseline_id", postgresql_where=sa.text("signature IS NOT NULL")),
)

# The part of an ambient record that expires.
ambient_waveforms = sa.Table(
    "ambient_waveforms",
    metadata,
    sa.Column("record_id", sa.ForeignKey("ambient_records.id"), primary_key=True),
    required("channels", ARRAY(sa.Text)),
    required("units", ARRAY(sa.Text)),
    required("encoding", sa.Text),
    required("samples", sa.LargeBinary),
    sa.Column("diagram", JSONB),
)

trends = sa.Table(
    "trends",
    metadata,
    sa.Column("baseline_id", sa.ForeignKey("baselines.id"), primary_key=True),
    required("tower_id", sa.ForeignKey("towers.id")),
    required("state", sa.Text),
    required("summary", sa.Text),
    required("is_dropping", sa.Boolean),
    required("is_in_doubt", sa.Boolean),
    required("as_of", TIME),
    required("tracks", JSONB),
    required("document", JSONB),
    sa.Index("trends_by_tower", "tower_id"),
)

follow_ups = sa.Table(
    "follow_ups",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    required("as_of", TIME),
    required("document", JSONB),
)
