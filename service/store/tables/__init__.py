"""The schema as it stands. Each change to it needs a revision in `migrations/versions`."""

from service.store.tables.access import accounts, sign_in_attempts, tokens
from service.store.tables.ambient import ambient_records, ambient_waveforms, follow_ups, trends
from service.store.tables.columns import inline, metadata
from service.store.tables.descriptions import (
    baseline_members,
    baselines,
    calibrations,
    fitted_models,
    inspections,
    model_files,
    model_updates,
    photographs,
    solid_models,
    standings,
    tower_versions,
    towers,
)
from service.store.tables.messages import alerts, deliveries, destinations
from service.store.tables.shaking import (
    analyses,
    assessments,
    awaits_lookup,
    event_modes,
    events,
    is_in_history,
    is_of_known_age,
    may_be_an_earthquake,
    waveforms,
)
from service.store.tables.stations import daemons, disks, gaps, parcel_pieces, parcels

__all__ = [
    "accounts",
    "alerts",
    "ambient_records",
    "ambient_waveforms",
    "analyses",
    "assessments",
    "awaits_lookup",
    "baseline_members",
    "baselines",
    "calibrations",
    "daemons",
    "deliveries",
    "destinations",
    "disks",
    "event_modes",
    "events",
    "fitted_models",
    "follow_ups",
    "gaps",
    "inline",
    "inspections",
    "is_in_history",
    "is_of_known_age",
    "may_be_an_earthquake",
    "metadata",
    "model_files",
    "model_updates",
    "parcel_pieces",
    "parcels",
    "photographs",
    "sign_in_attempts",
    "solid_models",
    "standings",
    "tokens",
    "tower_versions",
    "towers",
    "trends",
    "waveforms",
]
