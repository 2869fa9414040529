"""Triggered records and their results."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

from service.store.tables.columns import TIME, created, identity, inline, metadata, required

events = sa.Table(
    "events",
    metadata,
    identity(),
    required("tower_id", sa.Text),
    required("tower_version", sa.Integer),
    required("baseline_id", sa.ForeignKey("baselines.id")),
    required("source", sa.Text),
    required("digest", sa.Text),
    required("start_time", TIME),
    sa.Column("trigger_time", TIME),
    required("duration_s", sa.Double),
    required("rate_hz", sa.Double),
    required("state", sa.Text),
    required("run", sa.Integer),
    required("failed_attempts", sa.Integer),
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
    sa.Column("cleared_at", TIME),
    sa.Column("cleared_by", sa.Text),
    sa.Column("cleared_concern", sa.Text),
    sa.Column("clearance_note", sa.Text),
    # What an event service says of it, and when to ask next. Null is never again.
    sa.Column("earthquake", JSONB),
    sa.Column("lookup_due", TIME, server_default=sa.func.now()),
    created(),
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

awaits_lookup = sa.text("(cause = 'earthquake' AND is_dated AND lookup_due IS NOT NULL)")
sa.Index("events_to_look_up", events.c.start_time, postgresql_where=awaits_lookup)

waveforms = sa.Table(
    "waveforms",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    required("channels", ARRAY(sa.Text)),
    required("units", ARRAY(sa.Text)),
    required("encoding", sa.Text),
    required("samples", sa.LargeBinary),
    sa.Column("timing_errors_s", ARRAY(sa.Double)),
)

analyses = sa.Table(
    "analyses",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    sa.Column("run", sa.Integer, primary_key=True),
    required("tower_version", sa.Integer),
    required("baseline_version", sa.Integer),
    required("result", JSONB),
    required("impulse_responses", JSONB),
    created(),
)

# The modes and the sway in an earthquake. The document is null if it showed neither.
event_modes = sa.Table(
    "event_modes",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    required("tower_version", sa.Integer),
    sa.Column("document", JSONB),
)

assessments = sa.Table(
    "assessments",
    metadata,
    sa.Column("event_id", sa.ForeignKey("events.id"), primary_key=True),
    sa.Column("run", sa.Integer, primary_key=True),
    required("state", sa.Text),
    sa.Column("tower_version", sa.Integer),
    sa.Column("result", JSONB),
    sa.Column("failure", sa.Text),
    created(),
    sa.Index("queued_assessments", "event_id", postgresql_where=sa.text("state = 'queued'")),
)
