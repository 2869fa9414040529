"""Writes `released.dump`: towers in each state that the release at commit ca9c99c could leave.

Run it from the root of a checkout of that commit: `PYTHONPATH=. python PATH/TO/sample.py`.
"""

import asyncio
import gzip
import json
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

import numpy as np

from service.store.backup import back_up
from service.store.database import connected
from service.store.embedded import embedded_server
from service.worker.assessment import assess_event
from tests.support.service import Service
from tests.support.shear_tower import ShearTower
from towerwatch import Record, formats
from towerwatch.tower import parse_tower

HERE = Path(__file__).parent
TOKEN = "tw_example"
SHEAR = ShearTower(heights_m=(0.0, 18.0, 36.0), times_s=(0.06, 0.08))
CRACKED = SHEAR.slowed(0, 20)
MERLON = '[[mechanisms]]\nname = "merlon"\nblock = { width_m = 0.6, height_m = 3 }\nheight_m = 36\n'


def recorded(day, tower=SHEAR, pga=0.3, *, seconds=70, is_dated=True, becoming=None):
    """Rounded, so that it packs small."""
    made = tower.record(round(10 * day), pga, becoming, noise=pga / 1000, rate_hz=50)
    step = 2.0 ** np.floor(np.log2(pga / 500))
    data = np.round(made.data[:, : 50 * seconds] / step) * step
    start = datetime(2025, 5, 1, tzinfo=UTC) + timedelta(days=day) if is_dated else None
    return Record(data, 50, made.channels, made.units, start)


def cut_short(day):
    return recorded(day, pga=2, seconds=29)


def main_shock(day, **how):
    return recorded(day, pga=1.5, becoming=CRACKED, **how)


# A word is an operator's act on the tower's last event.
STORIES = {
    "sound": [recorded(1), recorded(2), recorded(3)],
    "damaged": [recorded(1), recorded(2), main_shock(3), "acknowledge", recorded(4, CRACKED)],
    "resolved": [recorded(1), main_shock(2), "resolve"],
    "cleared": [recorded(1), main_shock(2), "clear", recorded(3)],
    "half-cleared": [recorded(1), main_shock(2), recorded(3, CRACKED), "clear"],
    "second-opinion": [recorded(1), recorded(2, SHEAR.slowed(0, 8)), "loosen"],
    "repaired": [
        main_shock(1, is_dated=False),
        "acknowledge",
        "baseline",
        recorded(3),
        recorded(4),
    ],
    "old-damage": [recorded(1), "baseline", main_shock(2)],
    "doubt": [recorded(1), recorded(3), cut_short(2)],
    "dispelled": [recorded(1), cut_short(2), recorded(3)],
    "undated": [recorded(1, is_dated=False), recorded(2, is_dated=False)],
    "fallen": [recorded(1, pga=9), "baseline"],
    "fall-resolved": [recorded(1, pga=9), "resolve"],
    "fall-cleared": [recorded(1, pga=9, becoming=CRACKED), "clear", recorded(2, pga=0.05)],
    "backwards": [recorded(3, CRACKED), recorded(2, CRACKED, 1.5), recorded(1)],
}


async def play(service, api, tower_id, story):
    def described(**settings):
        text = SHEAR.toml(tower_id, baseline_events=2, **settings)
        return parse_tower(text + MERLON * tower_id.startswith("fall"))

    await service.register(described())
    event = None
    for step in story:
        if isinstance(step, Record):
            file = {"file": ("r.csv", b"".join(formats.encode(step, "csv")))}
            event = (await api.post(f"/towers/{tower_id}/events", files=file)).json()["id"]
            await service.execute(f"UPDATE events SET is_historic = false WHERE id = {event}")
            await service.run_job(event)
            await assess_event(service.database, service.pool, event, 1)
        elif step == "loosen":
            await service.register(described(warning_drop_pct=20.0, alarm_drop_pct=30.0))
            await api.post(f"/events/{event}/analysis")
            await service.run_job(event, 2)
        elif step == "baseline":
            (await api.post(f"/towers/{tower_id}/baselines")).raise_for_status()
        elif step == "clear":
            (await api.post(f"/events/{event}/clear", json={"note": "Seen."})).raise_for_status()
        else:
            (alert,) = (await api.get(f"/alerts?event_id={event}")).json()["items"]
            await api.post(f"/alerts/{alert['id']}/{step}")


async def answers(api):
    paths = ["/alerts", "/deliveries"]
    for tower_id in STORIES:
        paths += [f"/towers/{tower_id}{part}" for part in ("", "/events", "/baselines")]
        for event in (await api.get(f"/towers/{tower_id}/events")).json()["items"]:
            paths += [f"/events/{event['id']}/{part}" for part in ("analysis", "assessment")]
    return {path: (await api.get(path)).raise_for_status().json() for path in paths}


async def write(url):
    async with connected(url) as database:
        service = Service(database)
        with patch("secrets.token_urlsafe", return_value=TOKEN.removeprefix("tw_")):
            api = await service.client("admin")
        with patch("secrets.token_bytes", return_value=bytes(32)):
            await api.post("/destinations", json={"name": "Duty", "url": "http://127.0.0.1:1/"})
        for tower_id, story in STORIES.items():
            await play(service, api, tower_id, story)
        await service.execute("DELETE FROM procrastinate_jobs")
        await service.execute("UPDATE analyses SET impulse_responses = '[]'")  # as when they expire
        content = json.dumps(await answers(api)).encode()
    (HERE / "answers.json.gz").write_bytes(gzip.compress(content, mtime=0))
    back_up(url, HERE / "released.dump")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, embedded_server(Path(scratch)) as server_url:
        asyncio.run(write(server_url))
