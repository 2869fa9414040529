"""Connecting to PostgreSQL, and bringing its schema up to date."""

import asyncio
import ssl
import sys
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Iterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import asyncpg
from pydantic_core import from_json, to_json
from sqlalchemy import Connection, QueuePool, func, select, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.ext.asyncio import AsyncConnection, create_async_engine
from sqlalchemy.util import await_, greenlet_spawn

from service.database_urls import BINDING, DatabaseUrl
from service.errors import OutageError, ServiceError
from service.settings import data_folder, database_url
from service.store.embedded import embedded_server
from service.store.tables import standings, towers

if TYPE_CHECKING:
    from alembic.config import Config

MIGRATION_LOCK = 0x746F776572
OUTAGE_ERRORS = (OSError, DBAPIError, asyncpg.PostgresError, asyncpg.InterfaceError)
OUTAGE_STATES = ("08", "40", "53", "57", "58")  # connection, rollback, resources, operator, system
# A client that lost power would otherwise hold its tower's lock for two hours. These are set after
# connecting, because a pooler refuses them as part of that.
KEEPALIVES = ("keepalives_idle", "keepalives_interval", "keepalives_count")
GREETING = "SELECT pg_backend_pid(), " + ", ".join(
    f"set_config('tcp_{name}', ${n}, false)" for n, name in enumerate(KEEPALIVES, 1)
)

Outcome = TypeVar("Outcome")


class Database:
    """`url` is in libpq's form, which the job queue's driver and the backup's programs read."""

    def __init__(self, url: str) -> None:
        self.url, self.parsed_url = url, DatabaseUrl.of(url)
        self.is_pooled = False
        """Behind PgBouncer or the like, where each transaction may meet another server process."""
        self.engine = create_async_engine(
            "postgresql+asyncpg://",
            creator=self._adapted_connection,
            pool_pre_ping=True,
            pool_use_lifo=True,
            hide_parameters=True,
            json_serializer=lambda document: to_json(document).decode(),
            json_deserializer=from_json,
        )
        self.obstacle: str | None = None
        """Why it could not be migrated yet. Until then it counts as out of reach."""

    def begin(self) -> AbstractAsyncContextManager[AsyncConnection]:
        if self.obstacle:
            raise ConnectionError(self.obstacle)
        return self.engine.begin()

    async def close_spare_connections(self) -> None:
        """Each holds a server process, which grows with all that it has ever been asked."""
        pool = cast(QueuePool, self.engine.pool)
        if not pool.checkedout():
            await greenlet_spawn(pool.dispose)

    async def own_connection(self) -> Any:
        """One of asyncpg's, outside the pool."""
        url = self.parsed_url
        try:
            connection = await asyncpg.connect(**url.for_asyncpg(), statement_cache_size=0)
        except ssl.SSLCertVerificationError as error:
            advice = f"; {BINDING}" if url.wants_binding else ""
            raise ConnectionError(
                f"its certificate fails: {error.verify_message}{advice}"
            ) from None
        try:
            async with asyncio.timeout(url.number("connect_timeout")), connection.transaction():
                values = (str(url.number(name)) for name in KEEPALIVES)
                process = await connection.fetchval(GREETING, *values)
        except BaseException:
            connection.terminate()
            raise
        self.is_pooled = process != connection.get_server_pid()
        return connection

    def _adapted_connection(self) -> Any:
        """Behind a pooler no statement stays prepared, since the next process would not know it."""
        connection = await_(self.own_connection())
        unnamed = {"prepared_statement_cache_size": 0, "prepared_statement_name_func": str}
        return self.engine.dialect.loaded_dbapi.connect(
            async_creator_fn=lambda: asyncio.sleep(0, connection),
            **unnamed if self.is_pooled else {},
        )

    async def is_current(self) -> bool:
        async with self.engine.begin() as connection:
            return await connection.run_sync(_is_current)

    async def migrate(
        self, then: Callable[[AsyncConnection], Awaitable[None]] | None = None
    ) -> None:
        try:
            async with self.engine.begin() as connection:
                await connection.execute(select(func.pg_advisory_xact_lock(MIGRATION_LOCK)))
                await connection.run_sync(_upgrade)
                await _keep_missing_standings(connection)
                if then:
                    await then(connection)
        except (*OUTAGE_ERRORS, ValueError) as error:
            kind = OutageError if is_outage(error) else ServiceError
            raise kind(f"cannot use the database: {describe(error)}") from None


async def _keep_missing_standings(connection: AsyncConnection) -> None:
    lacking = select(towers.c.id).where(towers.c.id.not_in(select(standings.c.tower_id)))
    if tower_ids := list(await connection.scalars(lacking)):
        from service.store.standings import keep_missing  # it loads the whole library

        await keep_missing(connection, tower_ids)


def is_outage(error: BaseException) -> bool:
    """Whether the server or the way to it failed, and not the statement."""
    state = getattr(getattr(error, "orig", error), "sqlstate", None)
    return isinstance(error, OUTAGE_ERRORS) and (not state or state.startswith(OUTAGE_STATES))


def describe(error: BaseException) -> str:
    """An error's cause in one line, without the statement that met it."""
    cause = getattr(error, "orig", None) or error
    text = str(cause).strip() or str(cause.__cause__ or "")
    return text.partition("\n")[0] or type(cause).__name__


@contextmanager
def located(data_dir: Path | None) -> Iterator[str]:
    """The URL from the environment, or else that of the data folder's embedded server."""
    if url := database_url():
        yield url
    else:
        with embedded_server(data_folder(data_dir)) as url:
            yield url


@asynccontextmanager
async def connected(url: str) -> AsyncIterator[Database]:
    database = Database(url)
    try:
        await database.migrate()
        yield database
    finally:
        await database.engine.dispose()


def with_database(
    data_dir: Path | None, action: Callable[[Database], Coroutine[Any, Any, Outcome]]
) -> Outcome:
    """Open and migrate the database, starting the embedded server if need be, and act on it."""

    async def act(url: str) -> Outcome:
        async with connected(url) as database:
            return await action(database)

    with located(data_dir) as url:
        return run_async(act(url))


def transact(
    data_dir: Path | None, action: Callable[[AsyncConnection], Awaitable[Outcome]]
) -> Outcome:
    """The same, for one transaction."""

    async def act(database: Database) -> Outcome:
        async with database.begin() as connection:
            return await action(connection)

    return with_database(data_dir, act)


def run_async(work: Coroutine[Any, Any, Outcome]) -> Outcome:
    # The job queue's driver cannot use the event loop that Windows has by default.
    factory = asyncio.SelectorEventLoop if sys.platform == "win32" else None
    with asyncio.Runner(loop_factory=factory) as runner:
        return runner.run(work)


def migration_config(connection: Connection | None = None) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_migrations()).replace("%", "%%"))
    return config


def _migrations() -> Path:
    """A wheel holds the revisions inside the package; a checkout holds them beside it."""
    package = Path(__file__).parents[1]
    return next(p for p in (package / "migrations", package.parent / "migrations") if p.exists())


def _upgrade(connection: Connection) -> None:
    if _is_current(connection):  # as it nearly always is, and Alembic is slow to load
        return
    from alembic import command
    from alembic.util import CommandError

    try:
        command.upgrade(migration_config(connection), "head")
    except CommandError as error:
        raise ServiceError(f"the database is from a later towerwatch: {error}") from None


def _is_current(connection: Connection) -> bool:
    """A revision's file begins with its number."""
    newest = max(path.name.partition("_")[0] for path in _migrations().glob("versions/[0-9]*.py"))
    if connection.scalar(text("SELECT to_regclass('alembic_version')")) is None:
        return False
    return bool(connection.scalar(text("SELECT version_num FROM alembic_version")) == newest)
