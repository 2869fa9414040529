"""Alerts, and where they are sent."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

from service.store.tables.columns import TIME, created, identity, metadata, required

alerts = sa.Table(
    "alerts",
    metadata,
    identity(),
    sa.Column("tower_id", sa.ForeignKey("towers.id")),
    sa.Column("event_id", sa.ForeignKey("events.id")),
    required("kind", sa.Text),
    sa.Column("subject", sa.Text),
    required("severity", sa.Text),
    required("message", sa.Text),
    created(),
    sa.Column("acknowledged_at", TIME),
    sa.Column("acknowledged_by", sa.Text),
    sa.Column("note", sa.Text),
    sa.Column("resolved_at", TIME),
    sa.Column("resolved_by", sa.Text),
    sa.Column("resolution_note", sa.Text),
    sa.Column("reminded_at", TIME),
    sa.Column("worsened_at", TIME),
    sa.Column("updated_at", TIME, nullable=False, server_default=sa.func.clock_timestamp()),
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
    identity(),
    required("name", sa.Text),
    required("kind", sa.Text),
    required("service", sa.Text),
    sa.Column("url", sa.Text),
    sa.Column("secret", sa.Text),
    sa.Column("recipients", sa.Integer, nullable=False, server_default="1"),
    required("min_severity", sa.Text),
    sa.Column("tower_ids", ARRAY(sa.Text)),
    sa.Column("alert_kinds", ARRAY(sa.Text)),
    sa.Column("language", sa.Text, nullable=False, server_default="en"),
    # It hears only of the alarms that a tower's plan passes on to it.
    sa.Column("is_backup", sa.Boolean, nullable=False, server_default="false"),
    sa.Column("wants_monthly_report", sa.Boolean, nullable=False, server_default="false"),
    sa.Column("reported_month", sa.Date),
    sa.Column("failing_since", TIME),
    created(),
    sa.Column("removed_at", TIME),
)

deliveries = sa.Table(
    "deliveries",
    metadata,
    identity(),
    sa.Column("message_id", sa.Uuid, nullable=False, server_default=sa.func.gen_random_uuid()),
    required("destination_id", sa.ForeignKey("destinations.id")),
    sa.Column("recipient", sa.Integer, nullable=False, server_default="1"),
    sa.Column("alert_id", sa.ForeignKey("alerts.id", ondelete="CASCADE")),
    required("occasion", sa.Text),
    sa.Column("month", sa.Date),
    sa.Column("state", sa.Text, nullable=False, server_default="pending"),
    sa.Column("attempts", sa.Integer, nullable=False, server_default="0"),
    sa.Column("log", JSONB, nullable=False, server_default="[]"),
    sa.Column("due_at", TIME, server_default=sa.func.now()),
    sa.Column("claimed_until", TIME),
    created(),
    sa.Index("deliveries_by_destination", "destination_id", "id"),
    sa.Index("deliveries_by_alert", "alert_id"),
    sa.Index("pending_deliveries", "due_at", postgresql_where=sa.text("state = 'pending'")),
)
