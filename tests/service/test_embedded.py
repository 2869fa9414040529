import os
import signal
import socket
import stat
from contextlib import suppress
from urllib.parse import urlsplit

import psycopg
import pytest

from service.errors import ServiceError
from service.store.embedded import embedded_server
from tests.support.processes import eventually


def is_listening(url):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", urlsplit(url).port)) == 0


def test_runs_in_a_private_folder_with_spaces_until_the_last_user_leaves(tmp_path):
    private = tmp_path / "only mine"
    private.mkdir(mode=0o700)
    with embedded_server(private / "the data") as url:
        with embedded_server(private / "the data") as second, psycopg.connect(second) as connection:
            connection.execute("CREATE TABLE kept AS SELECT 7")
            assert connection.execute("SHOW listen_addresses").fetchone() == ("127.0.0.1",)
        assert second == url
        assert is_listening(url)
    assert not is_listening(url)
    assert stat.S_IMODE(private.stat().st_mode) == 0o700
    assert stat.S_IMODE((private / "the data/postgres/password").stat().st_mode) == 0o600
    with embedded_server(private / "the data") as url, psycopg.connect(url) as connection:
        assert connection.execute("TABLE kept").fetchone() == (7,)


@pytest.mark.slow
def test_a_killed_server_comes_back_with_its_data(tmp_path):
    def kept():
        with suppress(psycopg.OperationalError), psycopg.connect(url) as connection:
            return connection.execute("TABLE kept").fetchone()

    with embedded_server(tmp_path) as url:
        with psycopg.connect(url) as connection:
            connection.execute("CREATE TABLE kept AS SELECT 7")
        pid_file = tmp_path / "postgres/cluster/postmaster.pid"
        os.kill(int(pid_file.read_text().split()[0]), signal.SIGKILL)
        assert eventually(kept) == (7,)


def test_needs_its_password(server_url):
    with pytest.raises(psycopg.OperationalError, match="password"):
        psycopg.connect(server_url, password="wrong")


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    with (
        pytest.raises(ServiceError, match="cannot use the data folder"),
        embedded_server(tmp_path / "file"),
    ):
        pass
