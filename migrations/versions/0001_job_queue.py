"""The job queue's own tables and functions.

This applies the schema of the installed procrastinate, which is why the package is held to one
minor version. Moving to another takes a revision that applies that version's migrations.
"""

from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    from procrastinate.schema import SchemaManager  # every command loads this file

    schema = SchemaManager.get_schema()
    # Only the bare driver takes several statements at once.
    connection = op.get_bind().connection.dbapi_connection
    connection.run_async(lambda driver: driver.execute(schema))  # type: ignore[union-attr]
