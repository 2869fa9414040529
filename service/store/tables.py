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


def inline(word: str) -> sa.ColumnElement[str]:
    """A constant that the planner sees. A parameter would hide that a partial index applies."""
    return sa.literal_column(f"'{word}'", sa.Text)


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
    sa.Column("restored_from", sa.Integer),
    sa.Column("restored_by", sa.Text),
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
    # It serves the records from then on. Null reaches back to the first.
    sa.Column("since", _TIME),
    sa.Column("progress", JSONB),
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
    sa.Column("findings", JSONB, nullable=False, server_default="[]"),
    # What its last analysis took from the history.
    sa.Column("basis", JSONB),
    sa.Column("stage", JSONB),
    # The ambient records that its last analysis had.
    sa.Column("coverage", JSONB),
    sa.Column("ranges", ARRAY(sa.Double)),
    sa.Column("is_vouched", sa.Boolean, nullable=False, server_default="false"),
    sa.Column("is_pinned", sa.Boolean, nullable=False, server_default="false"),
    # The gravest finding that still stands, copied from the tower's standing.
    sa.Column("concern", sa.Text),
    sa.Column("concern_summary", sa.Text),
    sa.Column("pga_m_s2", sa.Double),
    sa.Column("spool_id", sa.Text, unique=True),
    sa.Column("cause", sa.Text),
    sa.Column("flaws", ARRAY(sa.Text), nullable=False, server_default="{}"),
    sa.Column("is_historic", sa.Boolean, nullable=False, server_default="false"),
    sa.Column("is_dated", sa.Boolean, nullable=False, server_default="true"),
    sa.Column("cleared_at", _TIME),
    sa.Column("cleared_by", sa.Text),
    sa.Column("cleared_concern", sa.Text),
    sa.Column("clearance_note", sa.Text),
    _created(),
    sa.ForeignKeyConstraint(
        ["tower_id", "tower_version"], ["tower_versions.tower_id", "tower_versions.version"]
    ),
    sa.UniqueConstraint("tower_id", "digest"),
    sa.Index("events_by_time", "tower_id", "start_time", "id"),
    sa.Index("events_by_concern", "tower_id", "concern"),
)

may_be_an_earthquake = sa.func.coalesce(events.c.cause, inline("earthquake")) == inline(
    "earthquake"
)
is_of_known_age = events.c.is_dated | ~events.c.is_historic
for _name, _first in (("earthquakes_by_time", []), ("earthquakes_by_recency", [is_of_known_age])):
    _keys = events.c.tower_id, *_first, events.c.start_time, events.c.id
    sa.Index(_name, *_keys, postgresql_where=may_be_an_earthquake)

# Bells and wind outnumber earthquakes by far, and have no findings.
is_in_history = sa.text("(findings <> '[]' OR state = 'queued')")
sa.Index("events_in_history", events.c.tower_id, postgresql_where=is_in_history)

waveforms = sa.Table(
    "waveforms",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    _required("channels", ARRAY(sa.Text)),
    _required("units", ARRAY(sa.Text)),
    _required("encoding", sa.Text),
    _required("samples", sa.LargeBinary),
    sa.Column("timing_errors_s", ARRAY(sa.Double)),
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
    # Null until it has been derived from the event's samples, after a changed description.
    sa.Column("signature", sa.LargeBinary),
    sa.UniqueConstraint("baseline_id", "event_id"),
)

inspections = sa.Table(
    "inspections",
    metadata,
    _id(),
    _required("tower_id", sa.ForeignKey("towers.id")),
    _required("time", _TIME),
    _required("inspector", sa.Text),
    _required("recorded_by", sa.Text),
    _required("finding", sa.Text),
    _required("note", sa.Text),
    _required("named", JSONB),
    _required("is_of_whole_tower", sa.Boolean),
    sa.Column("baseline_version", sa.Integer),
    _created(),
    sa.Index("inspections_by_time", "tower_id", "time", "id"),
)

# Kept for speed alone: a row that is missing is worked out again from the history.
standings = sa.Table(
    "standings",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    _required("document", JSONB),
    sa.Column("importing_until", _TIME),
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

# The modes and the sway in an earthquake. The document is null if it showed neither.
event_modes = sa.Table(
    "event_modes",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    _required("tower_version", sa.Integer),
    sa.Column("document", JSONB),
)

# Kept for speed alone.
fitted_models = sa.Table(
    "fitted_models",
    metadata,
    sa.Column("baseline_id", sa.ForeignKey("baselines.id"), primary_key=True),
    _required("content", sa.LargeBinary),
)

assessments = sa.Table(
    "assessments",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    sa.Column("run", sa.Integer, primary_key=True),
    _required("state", sa.Text),
    sa.Column("tower_version", sa.Integer),
    sa.Column("result", JSONB),
    sa.Column("failure", sa.Text),
    _created(),
    sa.Index("queued_assessments", "event_id", postgresql_where=sa.text("state = 'queued'")),
)

ambient_records = sa.Table(
    "ambient_records",
    metadata,
    _id(),
    _required("tower_id", sa.ForeignKey("towers.id")),
    _required("baseline_id", sa.ForeignKey("baselines.id")),
    _required("source", sa.Text),
    _required("digest", sa.Text),
    _required("start_time", _TIME),
    _required("duration_s", sa.Double),
    _required("rate_hz", sa.Double),
    _required("state", sa.Text),
    sa.Column("failure", sa.Text),
    sa.Column("result", JSONB),
    sa.Column("sample", JSONB),
    # The description that names its result's channels. Null if that is its baseline's.
    sa.Column("tower_version", sa.Integer),
    sa.Column("signature", sa.LargeBinary),
    _created(),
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
    _required("channels", ARRAY(sa.Text)),
    _required("units", ARRAY(sa.Text)),
    _required("encoding", sa.Text),
    _required("samples", sa.LargeBinary),
    sa.Column("diagram", JSONB),
)

trends = sa.Table(
    "trends",
    metadata,
    sa.Column("baseline_id", sa.ForeignKey("baselines.id"), primary_key=True),
    _required("tower_id", sa.ForeignKey("towers.id")),
    _required("state", sa.Text),
    _required("summary", sa.Text),
    _required("is_dropping", sa.Boolean),
    _required("is_in_doubt", sa.Boolean),
    _required("as_of", _TIME),
    _required("tracks", JSONB),
    _required("document", JSONB),
    sa.Index("trends_by_tower", "tower_id"),
)

follow_ups = sa.Table(
    "follow_ups",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    _required("as_of", _TIME),
    _required("document", JSONB),
)

# Meshes and matrices that a description names by their SHA-256.
model_files = sa.Table(
    "model_files",
    metadata,
    sa.Column("digest", sa.Text, primary_key=True),
    _required("content", sa.LargeBinary),
)

model_updates = sa.Table(
    "model_updates",
    metadata,
    _id(),
    _required("tower_id", sa.ForeignKey("towers.id")),
    _required("tower_version", sa.Integer),
    _required("requested_by", sa.Text),
    _required("measured", JSONB),
    _required("state", sa.Text),
    sa.Column("failure", sa.Text),
    sa.Column("summary", sa.Text),
    sa.Column("fits", sa.Boolean),
    sa.Column("result", JSONB),
    _created(),
    sa.Index("model_updates_by_tower", "tower_id", "id"),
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
    sa.Column("resolved_by", sa.Text),
    sa.Column("resolution_note", sa.Text),
    sa.Column("reminded_at", _TIME),
    sa.Column("updated_at", _TIME, nullable=False, server_default=sa.func.clock_timestamp()),
    sa.Column("peak_m_s2", sa.Double),
    sa.Column("event_ids", ARRAY(sa.BigInteger), nullable=False, server_default="{}"),
    # A filter on this kind lets it through too.
    sa.Column("also_kind", sa.Text),
    # Until that concern ends, even if a person resolves the alert first.
    sa.Column("tells_concern", sa.Boolean, nullable=False, server_default="false"),
    sa.Column("is_quiet", sa.Boolean, nullable=False, server_default="false"),
    sa.Column("earlier_acknowledgements", JSONB, nullable=False, server_default="[]"),
    sa.Index("alerts_by_event", "event_id"),
    sa.Index("alerts_by_events", "event_ids", postgresql_using="gin"),
    sa.Index("alerts_of_concerns", "tower_id", postgresql_where=sa.text("tells_concern")),
    sa.Index("alerts_by_tower", "tower_id", "id"),
    sa.Index("alerts_by_subject", "subject"),
    sa.Index("open_alerts", "kind", "tower_id", postgresql_where=sa.text("resolved_at IS NULL")),
    sa.Index("unseen_alerts", "id", postgresql_where=sa.text("acknowledged_at IS NULL")),
    sa.Index("alerts_by_change", "updated_at"),
    sa.Index("alerts_by_kind", "kind", "id"),
)

destinations = sa.Table(
    "destinations",
    metadata,
    _id(),
    _required("name", sa.Text),
    _required("kind", sa.Text),
    _required("service", sa.Text),
    sa.Column("url", sa.Text),
    sa.Column("secret", sa.Text),
    sa.Column("recipients", sa.Integer, nullable=False, server_default="1"),
    _required("min_severity", sa.Text),
    sa.Column("tower_ids", ARRAY(sa.Text)),
    sa.Column("alert_kinds", ARRAY(sa.Text)),
    sa.Column("failing_since", _TIME),
    _created(),
    sa.Column("removed_at", _TIME),
)

deliveries = sa.Table(
    "deliveries",
    metadata,
    _id(),
    sa.Column("message_id", sa.Uuid, nullable=False, server_default=sa.func.gen_random_uuid()),
    _required("destination_id", sa.ForeignKey("destinations.id")),
    sa.Column("recipient", sa.Integer, nullable=False, server_default="1"),
    sa.Column("alert_id", sa.ForeignKey("alerts.id", ondelete="CASCADE")),
    _required("occasion", sa.Text),
    sa.Column("state", sa.Text, nullable=False, server_default="pending"),
    sa.Column("attempts", sa.Integer, nullable=False, server_default="0"),
    sa.Column("log", JSONB, nullable=False, server_default="[]"),
    sa.Column("due_at", _TIME, server_default=sa.func.now()),
    sa.Column("claimed_until", _TIME),
    _created(),
    sa.Index("deliveries_by_destination", "destination_id", "id"),
    sa.Index("deliveries_by_alert", "alert_id"),
    sa.Index("pending_deliveries", "due_at", postgresql_where=sa.text("state = 'pending'")),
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
