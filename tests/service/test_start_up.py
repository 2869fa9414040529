"""Each kind of process loads only what it needs. `benchmarks.idle` has the sizes and the times."""

import subprocess
import sys

import pytest

SLOW = {"scipy.signal", "scipy.stats", "matplotlib", "numba", "skfem", "obspy", "alembic", "jinja2"}
OF_THE_SERVER = {"sqlalchemy", "asyncpg", "fastapi", "procrastinate", "apprise"}


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        ("service.cli.main", {*SLOW, *OF_THE_SERVER, "numpy", "pydantic", "rich"}),
        (
            "service.station.running, acquisition.devices.simulated, "
            "acquisition.devices.ni.device, acquisition.devices.seedlink.device",
            {*SLOW, *OF_THE_SERVER, "scipy.optimize"},
        ),
        (
            "service.parts, service.daemon.courier, service.worker.queue, service.api.server, "
            "service.notify.sender, towerwatch.verdict.analysis",
            SLOW,
        ),
    ],
    ids=["help", "station", "run"],
)
def test_a_process_does_not_load_what_it_has_no_use_for(modules, unwanted):
    program = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert unwanted & set(loaded) == set()
