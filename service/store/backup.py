"""Backups, in pg_dump's custom format, by the packaged client programs."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import IO

import psycopg
from alembic.script import ScriptDirectory
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from acquisition.spool.folder import sync_folder
from service.database_urls import CONNECT_TIMEOUT_S
from service.errors import ServiceError
from service.store.binaries import client_program
from service.store.database import describe, migration_config
from service.store.tables import metadata

PORTABLE = ("--no-owner", "--no-privileges")
NEWER_SETTING = b"SET transaction_timeout"  # which servers before version 17 refuse
REVISION_FOLLOWS = b"COPY public.alembic_version "
OTHER_CLIENTS = """
    SELECT count(*) FROM pg_stat_activity
    WHERE datname = current_database() AND pid <> pg_backend_pid() AND client_port IS NOT NULL
"""


def back_up(url: str, target: Path) -> None:
    """One consistent snapshot, while the service runs. The file appears only once it is whole."""
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".backup-") as scratch:
            draft = Path(scratch) / "draft"
            draft.touch(mode=0o600)
            _run("pg_dump", "--format=custom", *PORTABLE, f"--file={draft}", url=url)
            draft.replace(target)
        sync_folder(target.parent)
    except OSError as error:
        raise ServiceError(f"cannot write {target}: {error.strerror}") from None


def restore(url: str, source: Path, *, replace: bool) -> None:
    """In one transaction: if anything fails, the database is as it was."""
    if not source.is_file():
        raise ServiceError(f"{source}: no such file")
    try:
        with tempfile.TemporaryFile() as script:
            revision = _write_script(source, script)
            _check_revision(source, revision)
            _check_target(url, replace)
            script.seek(0)
            strict = "--no-psqlrc", "--single-transaction", "--set=ON_ERROR_STOP=1"
            _run("psql", *strict, "--file=-", url=url, stdin=script)
    except OSError as error:
        raise ServiceError(f"cannot unpack {source}: {error.strerror}") from None


def _write_script(source: Path, script: IO[bytes]) -> str | None:
    """Returns the backup's schema revision. Tables that are newer than it are dropped too."""
    tables = ", ".join(f"public.{name}" for name in metadata.tables)
    script.write(f"DROP TABLE IF EXISTS {tables} CASCADE;\n".encode())
    options = "--clean", "--if-exists", *PORTABLE, "--file=-", str(source.resolve())
    with tempfile.TemporaryFile() as whole:
        _run("pg_restore", *options, stdout=whole, failure=f"{source} is not a whole backup")
        whole.seek(0)
        revision, last = None, b""
        for line in whole:
            if last.startswith(REVISION_FOLLOWS):
                revision = line.decode().strip()
            if not line.startswith(NEWER_SETTING):
                script.write(line)
            last = line
    return revision


def _check_revision(source: Path, revision: str | None) -> None:
    if revision is None:
        raise ServiceError(f"{source} is not a backup of a towerwatch database")
    known = ScriptDirectory.from_config(migration_config()).walk_revisions()
    if revision not in [script.revision for script in known]:
        raise ServiceError(f"{source} is from a later towerwatch")


def _check_target(url: str, replace: bool) -> None:
    try:
        with psycopg.connect(url, connect_timeout=CONNECT_TIMEOUT_S) as connection:
            if connection.execute(OTHER_CLIENTS).fetchone() != (0,):
                raise ServiceError("the database is in use; stop the service before a restore")
            has_table = connection.execute("SELECT to_regclass('events')").fetchone() != (None,)
            has_events = has_table and connection.execute("SELECT FROM events LIMIT 1").rowcount
    except psycopg.Error as error:
        raise ServiceError(f"cannot use the database: {describe(error)}") from None
    if has_events and not replace:
        raise ServiceError("the database already holds events; --replace gives them up")


def _run(
    program: str,
    *arguments: str,
    url: str | None = None,
    stdin: IO[bytes] | None = None,
    stdout: IO[bytes] | None = None,
    failure: str | None = None,
) -> None:
    environment = dict(os.environ)
    if url:  # the password stays off the command line, where other users could read it
        parts = {key: str(value) for key, value in conninfo_to_dict(url).items()}
        if password := parts.pop("password", None):
            environment["PGPASSWORD"] = password
        arguments = (*arguments, "--no-password", f"--dbname={make_conninfo(**parts)}")
    done = subprocess.run(
        [client_program(program), *arguments],
        env=environment,
        stdin=stdin or subprocess.DEVNULL,
        stdout=stdout or subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=False,
    )
    if done.returncode:
        lines = done.stderr.decode(errors="replace").splitlines()
        cause = next((line for line in lines if "error" in line.lower()), "it gave no reason")
        raise ServiceError(f"{failure or f'{program} failed'}: {cause}")
