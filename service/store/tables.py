"""The schema as it stands. Each change to it needs a revision in `migrations/versions`."""

from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

metadata = sa.MetaData()


def _id() -> sa.Column[int]:
    return sa.Column("id", sa.BigInteger, sa.Identity(), primary_key=True)


def _required(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def _created() -> sa.Column[datetime]:
    return sa.Column("created_at", _TIME, nullable=False, server_default=sa.func.now())


_TIME = sa.DateTime(timezone=True)

towers = sa.Table(
    "towers",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    _required("name", sa.Text),
    _required("version", sa.Integer),
    _created(),
)

tower_versions = sa.Table(
    "tower_versions",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    sa.Column("version", sa.Integer, primary_key=True),
    _required("description", JSONB),
    _created(),
)

baselines = sa.Table(
    "baselines",
    metadata,
    _id(),
    _required("tower_id", sa.ForeignKey("towers.id")),
    _required("version", sa.Integer),
    _required("setup", sa.Text),
    _required("reason", sa.Text),
    sa.Column("started_by", sa.Text),
    sa.Column("modules", JSONB, nullable=False, server_default="{}"),
    _created(),
    sa.UniqueConstraint("tower_id", "version"),
)

events = sa.Table(
    "events",
    metadata,
    _id(),
    _required("tower_id", sa.Text),
    _required("tower_version", sa.Integer),
    _required("baseline_id", sa.ForeignKey("baselines.id")),
    _required("source", sa.Text),
    _required("digest", sa.Text),
    _required("start_time", _TIME),
    sa.Column("trigger_time", _TIME),
    _required("duration_s", sa.Double),
    _required("rate_hz", sa.Double),
    _required("state", sa.Text),
    _required("run", sa.Integer),
    _required("failed_attempts", sa.Integer),
    sa.Column("failure", sa.Text),
    sa.Column("status", sa.Text),
    sa.Column("summary", sa.Text),
    # What this event still holds against its tower, whatever a later run or event says.
    sa.Column("concern", sa.Text),
    sa.Column("concern_summary", sa.Text),
    sa.Column("pga_m_s2", sa.Double),
    sa.Column("spool_id", sa.Text, unique=True),
    sa.Column("cause", sa.Text),
    sa.Column("flaws", ARRAY(sa.Text), nullable=False, server_default="{}"),
    sa.Column("is_historic", sa.Boolean, nullable=False, server_default="false"),
    sa.Column("is_dated", sa.Boolean, nullable=False, server_default="true"),
    _created(),
    sa.ForeignKeyConstraint(
        ["tower_id", "tower_version"], ["tower_versions.tower_id", "tower_versions.version"]
    ),
    sa.UniqueConstraint("tower_id", "digest"),
    sa.Index("events_by_time", "tower_id", "start_time", "id"),
    sa.Index("events_by_concern", "tower_id", "concern"),
)

may_be_an_earthquake = sa.func.coalesce(events.c.cause, "earthquake") == "earthquake"
is_of_unknown_age = events.c.is_historic & ~events.c.is_dated

waveforms = sa.Table(
    "waveforms",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    _required("channels", ARRAY(sa.Text)),
    _required("units", ARRAY(sa.Text)),
    _required("encoding", sa.Text),
    _required("samples", sa.LargeBinary),
)

analyses = sa.Table(
    "analyses",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    sa.Column("run", sa.Integer, primary_key=True),
    _required("tower_version", sa.Integer),
    _required("baseline_version", sa.Integer),
    _required("result", JSONB),
    _required("impulse_responses", JSONB),
    _created(),
)

baseline_members = sa.Table(
    "baseline_members",
    metadata,
    _id(),
    _required("baseline_id", sa.ForeignKey("baselines.id")),
    _required("event_id", sa.ForeignKey("events.id")),
    _required("signature", sa.LargeBinary),
    sa.UniqueConstraint("baseline_id", "event_id"),
)

calibrations = sa.Table(
    "calibrations",
    metadata,
    _id(),
    _required("baseline_id", sa.ForeignKey("baselines.id")),
    _required("line", sa.Text),
    _required("digest", sa.Text),
    _required("document", JSONB),
    sa.UniqueConstraint("baseline_id", "line", "digest"),
)

alerts = sa.Table(
    "alerts",
    metadata,
    _id(),
    sa.Column("tower_id", sa.ForeignKey("towers.id")),
    sa.Column("event_id", sa.ForeignKey("events.id")),
    _required("kind", sa.Text),
    sa.Column("subject", sa.Text),
    _required("severity", sa.Text),
    _required("message", sa.Text),
    _created(),
    sa.Column("acknowledged_at", _TIME),
    sa.Column("acknowledged_by", sa.Text),
    sa.Column("note", sa.Text),
    sa.Column("resolved_at", _TIME),
    sa.Column("peak_m_s2", sa.Double),
    sa.UniqueConstraint("event_id", "kind", "severity"),
    sa.Index("alerts_by_tower", "tower_id", "id"),
    sa.Index("alerts_by_subject", "subject"),
    sa.Index("open_alerts", "kind", "tower_id", postgresql_where=sa.text("resolved_at IS NULL")),
)

daemons = sa.Table(
    "daemons",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    _required("host", sa.Text),
    _required("status", JSONB),
    _required("clock_error_s", sa.Double),
    _required("reported_at", _TIME),
)

gaps = sa.Table(
    "gaps",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    sa.Column("start_time", _TIME, primary_key=True),
    sa.Column("end_time", _TIME),
    _required("reason", sa.Text),
)

disks = sa.Table(
    "disks",
    metadata,
    sa.Column("place", sa.Text, primary_key=True),
    _required("free_bytes", sa.BigInteger),
    _required("least_bytes", sa.BigInteger),
    _required("reported_at", _TIME),
)

tokens = sa.Table(
    "tokens",
    metadata,
    _id(),
    _required("name", sa.Text),
    _required("role", sa.Text),
    sa.Column("digest", sa.Text, nullable=False, unique=True),
    _created(),
    sa.Column("revoked_at", _TIME),
)
