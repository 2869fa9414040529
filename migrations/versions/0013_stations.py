"""Tokens that are limited to towers, and the records that stations deliver in pieces."""

from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.execute("ALTER TABLE tokens ADD tower_ids text[]")
    op.execute("""
        CREATE TABLE parcels (
            tower_id text REFERENCES towers,
            record_id text,
            digest text NOT NULL,
            received bigint NOT NULL,
            outcome text,
            touched_at timestamptz NOT NULL,
            PRIMARY KEY (tower_id, record_id)
        )
    """)
    op.execute("""
        CREATE TABLE parcel_pieces (
            tower_id text,
            record_id text,
            first_byte bigint,
            content bytea NOT NULL,
            PRIMARY KEY (tower_id, record_id, first_byte),
            FOREIGN KEY (tower_id, record_id) REFERENCES parcels ON DELETE CASCADE
        )
    """)
    op.execute("ALTER TABLE parcel_pieces ALTER content SET STORAGE EXTERNAL")
