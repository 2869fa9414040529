"""Towers, their descriptions, baselines, inspections and models."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB

from service.store.tables.columns import TIME, created, identity, metadata, required

towers = sa.Table(
    "towers",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    required("name", sa.Text),
    required("version", sa.Integer),
    created(),
)

tower_versions = sa.Table(
    "tower_versions",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    sa.Column("version", sa.Integer, primary_key=True),
    required("description", JSONB),
    sa.Column("restored_from", sa.Integer),
    sa.Column("restored_by", sa.Text),
    created(),
)

baselines = sa.Table(
    "baselines",
    metadata,
    identity(),
    required("tower_id", sa.ForeignKey("towers.id")),
    required("version", sa.Integer),
    required("setup", sa.Text),
    required("reason", sa.Text),
    sa.Column("started_by", sa.Text),
    sa.Column("modules", JSONB, nullable=False, server_default="{}"),
    # It serves the records from then on. Null reaches back to the first.
    sa.Column("since", TIME),
    sa.Column("progress", JSONB),
    created(),
    sa.UniqueConstraint("tower_id", "version"),
)

baseline_members = sa.Table(
    "baseline_members",
    metadata,
    identity(),
    required("baseline_id", sa.ForeignKey("baselines.id")),
    required("event_id", sa.ForeignKey("events.id")),
    # Null until it has been derived from the event's samples, after a changed description.
    sa.Column("signature", sa.LargeBinary),
    sa.UniqueConstraint("baseline_id", "event_id"),
)

inspections = sa.Table(
    "inspections",
    metadata,
    identity(),
    required("tower_id", sa.ForeignKey("towers.id")),
    required("time", TIME),
    required("inspector", sa.Text),
    required("recorded_by", sa.Text),
    required("finding", sa.Text),
    required("note", sa.Text),
    required("named", JSONB),
    required("is_of_whole_tower", sa.Boolean),
    sa.Column("baseline_version", sa.Integer),
    sa.Column("checks", JSONB, nullable=False, server_default="[]"),
    sa.Column("photograph_ids", JSONB, nullable=False, server_default="[]"),
    created(),
    sa.Index("inspections_by_time", "tower_id", "time", "id"),
)

photographs = sa.Table(
    "photographs",
    metadata,
    identity(),
    required("tower_id", sa.ForeignKey("towers.id")),
    required("digest", sa.Text),
    required("jpeg", sa.LargeBinary),
    required("sent_by", sa.Text),
    created(),
    sa.UniqueConstraint("tower_id", "digest"),
)

# Kept for speed alone: a row that is missing is worked out again from the history.
standings = sa.Table(
    "standings",
    metadata,
    sa.Column("tower_id", sa.ForeignKey("towers.id"), primary_key=True),
    required("document", JSONB),
    sa.Column("importing_until", TIME),
)

calibrations = sa.Table(
    "calibrations",
    metadata,
    identity(),
    required("baseline_id", sa.ForeignKey("baselines.id")),
    required("line", sa.Text),
    required("digest", sa.Text),
    required("document", JSONB),
    sa.UniqueConstraint("baseline_id", "line", "digest"),
)

# Kept for speed alone.
fitted_models = sa.Table(
    "fitted_models",
    metadata,
    sa.Column("baseline_id", sa.ForeignKey("baselines.id"), primary_key=True),
    required("content", sa.LargeBinary),
)

# Meshes and matrices that a description names by their SHA-256.
model_files = sa.Table(
    "model_files",
    metadata,
    sa.Column("digest", sa.Text, primary_key=True),
    required("content", sa.LargeBinary),
)

# Kept for speed alone.
solid_models = sa.Table(
    "solid_models",
    metadata,
    identity(),
    sa.Column("tower_id", sa.ForeignKey("towers.id"), nullable=False, unique=True),
    required("geometry", sa.Text),
    required("state", sa.Text),
    sa.Column("failure", sa.Text),
    sa.Column("update_id", sa.ForeignKey("model_updates.id")),
    sa.Column("shape", JSONB),
    created(),
)

strengths = sa.Table(
    "strengths",
    metadata,
    identity(),
    sa.Column("tower_id", sa.ForeignKey("towers.id"), nullable=False),
    required("structure", sa.Text),
    required("tower_version", sa.Integer),
    required("state", sa.Text),
    sa.Column("failure", sa.Text),
    sa.Column("result", JSONB),
    created(),
    sa.UniqueConstraint("tower_id", "structure"),
)

model_updates = sa.Table(
    "model_updates",
    metadata,
    identity(),
    required("tower_id", sa.ForeignKey("towers.id")),
    required("tower_version", sa.Integer),
    required("requested_by", sa.Text),
    required("measured", JSONB),
    required("state", sa.Text),
    sa.Column("failure", sa.Text),
    sa.Column("summary", sa.Text),
    sa.Column("fits", sa.Boolean),
    sa.Column("result", JSONB),
    created(),
    sa.Index("model_updates_by_tower", "tower_id", "id"),
)
