"""A tower whose cracks close again, through the service and the command line."""

import pytest

from benchmarks.support import as_toml
from tests.support import cracking
from tests.support.audit import audit, audit_report
from tests.support.browser import browser, expect
from tests.support.processes import towerwatch
from tests.support.tower_api import items
from towerwatch import Tower, write

pytestmark = pytest.mark.anyio

CODE = {"code_spectrum": {"ground_acceleration_g": 0.2, "ground_type": "B"}}
TOWER = Tower.model_validate(cracking.TOWER.model_dump(exclude_unset=True) | CODE)


@pytest.mark.slow
async def test_cracking_reaches_the_alert_the_api_the_report_and_the_page(service, api):
    await service.register(TOWER)
    truth = cracking.shaken(0.16)
    for record in (*cracking.weak(), truth.record):
        event_id = await service.store(record, "cracking")
        await service.work()
    path = f"/events/{event_id}"
    (alert,) = await items(api, "/alerts?kind=damage")
    assert "signs of cracking between 0 and 9.1 m" in alert["message"]
    assert "a tension ratio of up to" in alert["message"]
    evidence = (await api.get(path)).json()["verdict"]["evidence"]
    agrees = {each["evidence"]: each["agrees"] for each in evidence}
    assert (agrees["demand"], agrees["waves"]) == (True, False)

    (line,) = (await api.get(f"{path}/analysis")).json()["lines"]
    top = (await api.get(f"{path}/displacements?max_samples=400")).json()["channels"][-1]
    assert line["demand"]["linearity"]["usual_pct"] < 0.5
    assert line["peak_sway_m"] == pytest.approx(truth.sway_m, rel=0.05)
    assert (top["unit"], max(map(abs, top["samples"]))) == ("m", pytest.approx(line["peak_sway_m"]))
    assert "A3 [m]" in (await api.get(f"{path}/displacements.csv")).text
    (present,) = await items(api, "/towers/cracking/lines")
    assert present["layers"][0]["status"] == alert["severity"]

    report = (await api.get(f"{path}/report")).text
    for part in (
        "How hard it was strained",
        "The peaks up the tower",
        "Response spectra",
        "Cracking began",
    ):
        assert part in report
    async with service.serving() as address, browser(390) as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await expect(page.get_by_role("link", name="Cracking tower").first).to_be_visible()
        await page.goto(f"{address}/#{path}")
        for name in ("Tension ratio: up to", "The sway of A3", "Response spectra"):
            await expect(page.get_by_role("img", name=name)).to_be_visible()
        await audit(page, "Cracking tower", "the viewer")
        await audit_report(page, api, event_id, "Cracking tower", "cracking")
    assert not complaints

    await service.store(cracking.shaken(0.02).record, "cracking")
    await service.work()
    assert (await api.get("/towers/cracking")).json()["status"] == alert["severity"]


def test_the_command_prints_the_demand_and_writes_the_sway(tmp_path):
    (tmp_path / "tower.toml").write_text(as_toml(TOWER))
    write(cracking.shaken(0.16).record, tmp_path / "quake.csv")
    flags = "--tower", "tower.toml", "--displacements", "sway"
    said = " ".join(towerwatch("analyze", "quake.csv", *flags, cwd=tmp_path).stdout.split())
    for part in ("signs of cracking", "Tension ratio", "Peak sway at 41.6 m", "At the base: shear"):
        assert part in said
    assert (tmp_path / "sway/quake.csv.sway.csv").read_text().startswith("time_s,A1 [m],A2 [m]")
