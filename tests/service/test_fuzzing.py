"""Every route under schemathesis. Nothing sends messages here, so no made-up URL is called."""

import asyncio
import subprocess
import sys

import pytest

from tests.support.shear_tower import ShearTower

pytestmark = [pytest.mark.anyio, pytest.mark.slow]
SHEAR = ShearTower()
CHECKS = "not_a_server_error,response_schema_conformance,content_type_conformance"
# Ids that exist, half the time, or it would never get past a 404.
SETTINGS = """
[dictionaries.towers]
values = ["shear"]
[dictionaries.ids]
values = [1, 2]
[parameters]
"path.tower_id" = { dictionary = "towers", probability = 0.6 }
"path.event_id" = { dictionary = "ids", probability = 0.4 }
"path.alert_id" = { dictionary = "ids", probability = 0.4 }
"path.destination_id" = { dictionary = "ids", probability = 0.4 }
"query.seconds" = 0
"""


async def test_schemathesis_finds_no_server_error(service, tmp_path):
    admin = await service.client("admin")
    await admin.post("/destinations", json={"name": "hook", "url": "http://127.0.0.1:1"})
    for record in (SHEAR.record(2), SHEAR.record(1, becoming=SHEAR.slowed(0, 20))):
        await service.shake(record)
    (tmp_path / "schemathesis.toml").write_text(SETTINGS)
    async with service.serving() as address:
        command = [
            *(sys.executable, "-m", "schemathesis.cli", "run", f"{address}/openapi.json"),
            *("--header", f"Authorization: {admin.headers['Authorization']}"),
            *("--checks", CHECKS, "--phases", "fuzzing", "--max-examples", "15", "--seed", "1"),
            *("--generation-database", "none", "--no-color"),
        ]
        # That route comes last, since it revokes the token that is in use.
        for way in ("exclude", "include"):
            assert (await admin.get("/me")).status_code == 200
            chosen = [*command, f"--{way}-operation-id", "revoke_token"]
            run = await asyncio.to_thread(
                subprocess.run, chosen, cwd=tmp_path, capture_output=True, text=True
            )
            assert run.returncode == 0, run.stdout + run.stderr
