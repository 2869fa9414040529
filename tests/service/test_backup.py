import subprocess
from contextlib import contextmanager

import psycopg
import pytest

from service.store.binaries import client_program
from service.store.embedded import embedded_server
from tests.support.processes import eventually, everything_in, running, towerwatch
from tests.support.shear_tower import ShearTower
from towerwatch import write

SHEAR = ShearTower()


@contextmanager
def connection_to(data):
    with embedded_server(data) as url, psycopg.connect(url, autocommit=True) as connection:
        yield connection


def contents(data):
    with embedded_server(data) as url:
        return everything_in(url)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A backup, taken while in use, of one event with an alarm and one that is still queued."""
    folder = tmp_path_factory.mktemp("backup")
    (folder / "tower.toml").write_text(SHEAR.toml())
    replay = "acquire", "tower.toml", "--replay", "quake.csv", "--data-dir", "old"
    with connection_to(folder / "old") as connection:
        write(SHEAR.record(1, becoming=SHEAR.slowed(1, 15)), folder / "quake.csv")
        towerwatch(*replay, cwd=folder)
        with running(folder / "log", "worker", "--data-dir", folder / "old"):
            eventually(lambda: connection.execute("SELECT FROM analyses").rowcount)
        write(SHEAR.record(2), folder / "quake.csv")
        towerwatch(*replay, cwd=folder)
        done = towerwatch("db", "backup", "a backup", "--data-dir", "old", cwd=folder)
    assert done.stdout == "a backup holds 1 tower and 2 events.\n"
    return folder


@pytest.mark.slow
def test_a_restored_database_holds_every_row_and_carries_on(folder, tmp_path):
    done = towerwatch("db", "restore", folder / "a backup", "--data-dir", tmp_path)
    assert done.stdout == "Restored 1 tower and 2 events.\n"
    assert contents(tmp_path) == contents(folder / "old")
    assert (folder / "a backup").stat().st_mode & 0o077 == 0
    with connection_to(tmp_path) as db, running(tmp_path / "log", "worker", "--data-dir", tmp_path):
        eventually(lambda: db.execute("SELECT FROM analyses").rowcount == 2)


@pytest.mark.slow
def test_nothing_is_given_up_unasked_or_for_a_bad_file(folder, tmp_path):
    def refusal(*arguments):
        done = towerwatch("db", *arguments, "--data-dir", tmp_path, cwd=folder)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        return done.stderr

    (folder / "half").write_bytes((folder / "a backup").read_bytes()[:-20_000])
    with embedded_server(tmp_path) as url:
        with psycopg.connect(url, autocommit=True) as connection:
            dump = [client_program("pg_dump"), "--format=custom", f"--dbname={url}", "--file"]
            subprocess.run([*dump, folder / "foreign"], check=True)
            assert "in use" in refusal("restore", "a backup")
        assert "the database is empty" in refusal("backup", "a backup", "--replace")
        towerwatch("db", "restore", folder / "a backup", "--data-dir", tmp_path)
        with psycopg.connect(url, autocommit=True) as connection:
            connection.execute("UPDATE alembic_version SET version_num = '9999'")
            subprocess.run([*dump, folder / "later"], check=True)
        before = everything_in(url)
        assert "--replace" in refusal("restore", "a backup")
        assert "not a whole backup" in refusal("restore", "half", "--replace")
        assert "not a whole backup" in refusal("restore", "tower.toml", "--replace")
        assert "not a backup of a towerwatch" in refusal("restore", "foreign", "--replace")
        assert "from a later towerwatch" in refusal("restore", "later", "--replace")
        assert "no such file" in refusal("restore", "absent")
        assert "--replace" in refusal("backup", "a backup")
        assert everything_in(url) == before
        towerwatch("db", "restore", folder / "a backup", "--replace", "--data-dir", tmp_path)
        assert everything_in(url) == contents(folder / "old")
        assert "cannot write absent/file" in refusal("backup", "absent/file")
