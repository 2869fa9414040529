"""Who may use the API."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from service.store.tables.columns import TIME, created, identity, metadata, required

tokens = sa.Table(
    "tokens",
    metadata,
    identity(),
    required("name", sa.Text),
    required("role", sa.Text),
    sa.Column("digest", sa.Text, nullable=False, unique=True),
    created(),
    sa.Column("revoked_at", TIME),
    # Null for all towers. A station's token may name one that is not yet stored.
    sa.Column("tower_ids", ARRAY(sa.Text)),
)
