"""The container and systemd files: linted, and their commands run as plain processes."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import pytest

from benchmarks.support import demo_toml
from service.store.embedded import embedded_server
from tests.support.processes import eventually, everything_in, running, towerwatch

ROOT, TOOLS = Path(__file__).parents[2], Path(sys.executable).parent
PASSWORD = "p@ss/wo rd:#1"
DAMAGE = "{ bottom_m = 0, top_m = 8.84, loss_pct = 30 }"
SCRIPT = f"speed = 30\nearthquakes = [{{ at_s = 30, pga_g = 0.2, damage = [{DAMAGE}] }}]"


def compose(**variables):
    command = [TOOLS / "docker-compose", "--env-file", os.devnull, "config", "--format", "json"]
    return subprocess.run(
        command, cwd=ROOT, env=variables, capture_output=True, text=True, check=False
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def debian_postgres(settings, port):
    """Set up as the PostgreSQL image would do it from these variables."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin"))
    if not found:
        pytest.skip("needs Debian's PostgreSQL: apt-get install postgresql")
    account = {"user": "postgres"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:

        def run(program, *arguments):
            environment = {"PGDATA": f"{folder}/data", "PGPORT": str(port), "PGHOST": "127.0.0.1"}
            environment |= {"PGUSER": settings["POSTGRES_USER"], "PGPASSWORD": PASSWORD}
            quiet = {"stdout": subprocess.DEVNULL, "cwd": folder, "env": environment}
            subprocess.run([found[-1] / program, *arguments], check=True, **quiet, **account)

        Path(folder, "password").write_text(settings["POSTGRES_PASSWORD"])
        for path in (folder, f"{folder}/password") if account else ():
            shutil.chown(path, **account)
        user = f"--username={settings['POSTGRES_USER']}"
        run("initdb", user, "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8")
        run("pg_ctl", "start", "--wait", "--log=log", "--options=-c unix_socket_directories=")
        try:
            run("createdb", settings["POSTGRES_DB"])
            yield run
        finally:
            run("pg_ctl", "stop", "--mode=fast")


def test_the_dockerfile_passes_its_linter_and_does_not_run_as_root():
    subprocess.run([TOOLS / "hadolint", "Dockerfile"], cwd=ROOT, check=True)
    assert re.findall(r"(?m)^USER (\d+)", (ROOT / "Dockerfile").read_text()) == ["10001"]


def test_compose_has_no_default_password():
    done = compose()
    assert done.returncode != 0
    assert "POSTGRES_PASSWORD is missing" in done.stderr


@pytest.mark.slow
def test_the_compose_services_work_on_debians_postgres_and_so_does_a_backup(tmp_path, monkeypatch):
    port, api_port = free_port(), free_port()
    services = json.loads(compose(POSTGRES_PASSWORD=PASSWORD, POSTGRES_PORT=str(port)).stdout)[
        "services"
    ]
    (tmp_path / "tower.toml").write_text(demo_toml("t", SCRIPT))
    assert "depends_on" not in services["daemon"]

    def inside(name):
        """What the image, the network and the volumes would give this service."""
        for variable, value in services[name]["environment"].items():
            monkeypatch.setenv(variable, value.replace("postgres:5432", f"127.0.0.1:{port}"))
        (tmp_path / name).mkdir(exist_ok=True)
        monkeypatch.setenv("TOWERWATCH_DATA_DIR", str(tmp_path / name))
        monkeypatch.setenv("TOWERWATCH_PORT", str(api_port))
        return [
            word.replace("/etc/towerwatch", str(tmp_path)) for word in services[name]["command"]
        ]

    def is_healthy(name):
        inside(name)
        form, program, *arguments = services[name]["healthcheck"]["test"]
        assert (form, program) == ("CMD", "towerwatch")
        return towerwatch(*arguments).returncode == 0

    with ExitStack() as stack:
        assert not any(map(is_healthy, ("daemon", "worker", "api")))
        daemon = stack.enter_context(running(tmp_path / "daemon.log", *inside("daemon")))
        eventually(lambda: is_healthy("daemon") and list(tmp_path.glob("daemon/spool/t/*.event")))
        run_client = stack.enter_context(debian_postgres(services["postgres"]["environment"], port))
        run_client(*services["postgres"]["healthcheck"]["test"][1:])
        assert towerwatch(*inside("migration")).returncode == 0
        parts = [
            stack.enter_context(running(tmp_path / f"{n}.log", *inside(n)))
            for n in ("worker", "api")
        ]
        eventually(lambda: is_healthy("worker") and is_healthy("api"))
        token = towerwatch("token", "create", "--role", "viewer").stdout.strip()
        with httpx.Client(headers={"Authorization": f"Bearer {token}"}, trust_env=False) as api:
            tower = f"http://127.0.0.1:{api_port}/api/v1/towers/t"
            eventually(lambda: api.get(tower).json().get("status") == "alarm")
        for part in (daemon, *parts):
            part.terminate()
        assert [part.wait(60) for part in (daemon, *parts)] == [0, 0, 0]

        debian, backup = os.environ["TOWERWATCH_DATABASE_URL"], tmp_path / "backup"
        before = everything_in(debian)
        with embedded_server(tmp_path / "embedded") as embedded:
            for source, target in ((debian, embedded), (embedded, debian)):
                monkeypatch.setenv("TOWERWATCH_DATABASE_URL", source)
                assert towerwatch("db", "backup", backup, "--replace").returncode == 0
                monkeypatch.setenv("TOWERWATCH_DATABASE_URL", target)
                assert towerwatch("db", "restore", backup, "--replace").stderr == ""
                assert everything_in(target) == before


@pytest.mark.parametrize(
    "unit", sorted(ROOT.glob("examples/systemd/*")), ids=lambda path: path.name
)
@pytest.mark.slow
def test_systemd_accepts_each_unit(unit, tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("needs systemd-analyze: apt-get install systemd")
    text = unit.read_text().replace("/opt/towerwatch/bin", str(TOOLS))
    (tmp_path / unit.name).write_text(text)
    command = ["systemd-analyze", "verify", "--recursive-errors=no", tmp_path / unit.name]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    assert towerwatch(re.search(r"ExecStart=\S+ (\w+)", text)[1], "--help").returncode == 0
