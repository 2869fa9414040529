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
    # A session is a token of an account, which expires.
    sa.Column("account_id", sa.ForeignKey("accounts.id")),
    sa.Column("expires_at", TIME),
)

accounts = sa.Table(
    "accounts",
    metadata,
    identity(),
    required("name", sa.Text),
    sa.Column("login", sa.Text, nullable=False, unique=True),
    # Null once it is disabled. The row stays, so that nobody else gets its name.
    sa.Column("password_hash", sa.Text),
    required("role", sa.Text),
    sa.Column("tower_ids", ARRAY(sa.Text)),
    created(),
)

sign_in_attempts = sa.Table(
    "sign_in_attempts",
    metadata,
    required("login", sa.Text),
    required("address", sa.Text),
    created(),
    sa.Index("sign_in_attempts_by_time", "created_at"),
)
