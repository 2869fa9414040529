"""The fleet's order and map, the 3D view, and the page of accounts."""

import re

import pytest

from acquisition.status import Status
from benchmarks.support import demo_toml
from service.errors import ServiceError
from service.settings import check_environment
from service.store import reports, standings
from service.worker.model_update import solve_model
from tests.support.audit import audit
from tests.support.browser import browser, expect
from tests.support.receivers import Receiver
from tests.support.service import Post
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import PATH, items
from towerwatch import Tower
from towerwatch.tower import parse_tower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
MARKUP = '<img src=x onerror="alert(1)">Città'
FOUNDATION = """[{"evidence": "waves", "status": "ok", "summary": "No damage found."},
    {"evidence": "foundation", "status": "ok", "concern": "foundation", "severity": "warning",
    "summary": "The foundation has lost 30.0 ± 2.0 % of its rocking stiffness along line x.",
    "lifted_by": ["inspection"]}]"""


DAMAGE = """[{"evidence": "waves", "status": "alarm", "summary": "Damage alarm.",
    "concern": "damage", "severity": "alarm", "lifted_by": ["inspection"],
    "place": {"bottom_m": 8.84, "top_m": 21, "direction": "x"}}]"""


async def add(service, tower_id, place=None, record=None, name=None):
    site = place and {"latitude_deg": place[0], "longitude_deg": place[1], "timezone": "Asia/Tokyo"}
    document = SHEAR.tower(tower_id).model_dump() | {"name": name or tower_id, "site": site}
    await service.register(Tower.model_validate(document))
    async with service.database.begin() as connection:
        await reports.add_status(connection, tower_id, Status(source="ni"), [])
    await service.execute("UPDATE daemons SET reported_at = now() + interval '1 hour'")
    if record:
        await service.run_job(await service.store(record, tower_id))


async def give_findings(service, tower_id, findings):
    await service.execute(
        f"UPDATE events SET findings = '{findings}' WHERE tower_id = '{tower_id}'"
    )
    async with service.database.begin() as connection:
        await standings.refresh(connection, tower_id)


@pytest.mark.slow
async def test_the_fleet_is_listed_in_the_order_to_inspect_it_and_drawn_on_a_map(service, api):
    slower = SHEAR.slowed(0, 20)
    await add(service, "A1", (43.11, 12.39), SHEAR.record(2))
    await add(service, "B1", (43.1101, 12.39), SHEAR.record(1, 1, becoming=slower))
    await add(service, "C1", (40.26, 24.25), SHEAR.record(1, 2, becoming=slower), MARKUP)
    for number in range(5):
        await add(service, f"D{number}")
    fleet = (await api.get("/fleet")).json()
    order = [own["id"] for own in fleet["towers"]]
    assert order == ["C1", "B1", "shear", "D0", "D1", "D2", "D3", "D4", "A1"]
    assert (fleet["towers"][0]["unacknowledged"], fleet["tiles"]) == (1, None)
    async with service.serving() as address, browser() as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await expect(page.locator(".towers h2").first).to_have_text(MARKUP)
        await expect(page.locator(".map canvas")).to_be_visible()
        await expect(page.locator("figcaption")).to_contain_text("6 towers have no position")
        await audit(page, MARKUP, "Shear tower", "the viewer")
        await page.get_by_role("searchbox").fill("citta")
        await expect(page.locator(".towers h2")).to_have_text([MARKUP])
        for _ in range(2):  # once to zoom in, and once to list those that still share a place
            await page.get_by_role("link", name="B1: Alarm +1").click()
        await page.get_by_role("dialog").get_by_role("link", name="A1: No damage found").click()
        await expect(page.get_by_role("heading", level=1)).to_have_text("A1")
        await expect(page.locator(".verdict time").last).to_contain_text("GMT+9")
        assert await page.locator("main img").count() == 0
    assert complaints == []


@pytest.mark.slow
async def test_no_page_leads_with_no_damage_while_the_foundation_is_in_question(service, api):
    await add(service, "shear", (43, 12), SHEAR.record(2), "T1")
    await give_findings(service, "shear", FOUNDATION)
    tower = (await api.get(PATH)).json()
    assert (tower["status"], tower["has_concerns"]) == ("ok", True)
    async with service.serving() as address, browser(360) as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await expect(page.get_by_role("heading", level=1)).to_have_text("1 tower is to be checked")
        await expect(page.get_by_role("link", name="T1: To be checked")).to_be_visible()
        await expect(page.locator("main")).not_to_contain_text("No damage")
        await page.goto(f"{address}/#{PATH}")
        await expect(page.locator(".verdict")).to_contain_text("To be checkedThe foundation has")
        for place in (PATH, "/events/1"):
            await page.goto(f"{address}/#{place}")
            await expect(page.locator("main section").first).to_contain_text(tower["action"])
    assert complaints == []
    report = (await api.get("/events/1/report")).text
    assert report.index(tower["action"]) < report.index("To be checked")
    assert 'class="verdict ok"' not in report
    (alert,) = await items(api, "/alerts?kind=foundation")
    post = Post(service, await service.client("admin"))
    with Receiver() as hook:
        secret = (await post.to(hook.url))["secret"]
        await api.post(f"/alerts/{alert['id']}/resolve")
        await post.send()
    assert hook.verified(secret)[0]["data"]["title"].startswith("Alert closed, STILL TO BE")


async def test_tiles_come_only_from_a_server_that_an_admin_names(service, monkeypatch):
    url = "https://tiles.example.org/{z}/{x}/{y}.png"
    monkeypatch.setenv("TOWERWATCH_MAP_TILES", url)
    response = await (await service.client("viewer")).get("/fleet")
    assert response.json()["tiles"] == {"url": url, "credit": "tiles.example.org"}
    assert "img-src https://tiles.example.org 'self'" in response.headers["content-security-policy"]
    for wrong in ("https://tiles.example.org/", "https://a;b/{z}/{x}/{y}"):
        monkeypatch.setenv("TOWERWATCH_MAP_TILES", wrong)
        with pytest.raises(ServiceError, match="must be like"):
            check_environment()


@pytest.mark.slow
async def test_the_solid_model_is_solved_once_and_shown_with_its_modes_and_suspect_layer(
    service, api
):
    source = demo_toml("demo", "") + "[model]\nelement_m = 4\n"
    await service.register(parse_tower(source))
    assert (await api.get(f"{PATH}/solid-model")).json()["state"] == "failed"
    await service.store(SHEAR.record(2))
    await service.execute("UPDATE events SET tower_id = 'demo', state = 'analysed'")
    await give_findings(service, "demo", DAMAGE)
    async with service.serving() as address, browser() as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await page.goto(f"{address}/#/towers/demo/model")
        await expect(page.get_by_text("being built and solved")).to_be_visible()
        await solve_model(service.database, service.pool, 1)
        await expect(page.get_by_text(re.compile("layer, 8.84.21.m, is suspect"))).to_be_visible()
        await page.emulate_media(reduced_motion="reduce")
        scene, pictures = page.get_by_role("img", name="3D model"), []
        for change in (
            scene.focus,
            page.get_by_label("Hz, x").first.check,
            lambda: scene.press("ArrowLeft"),
        ):
            await change()
            await page.wait_for_timeout(600)
            pictures.append(await scene.screenshot())
        assert len(set(pictures)) == 3
        await audit(page, "Torre degli Sciri (simulated)", "the viewer")
    assert complaints == []
    await service.register(parse_tower(source.replace("Sciri (simulated)", "Sciri")))
    assert (await api.get("/towers/demo/solid-model")).json()["state"] == "done"
    await service.register(parse_tower(source.replace("element_m = 4", "element_m = 3")))
    assert (await api.get("/towers/demo/solid-model")).json()["state"] == "queued"


@pytest.mark.slow
async def test_an_admin_adds_a_person_who_then_changes_their_password(service):
    async with service.serving() as address, browser() as (page, complaints):
        dialog = page.get_by_role("dialog")
        await page.goto(f"{address}/#token={await service.token('admin')}")
        await page.get_by_role("link", name="the admin").click()
        await page.get_by_role("button", name="Add an account").click()
        await dialog.get_by_label("Name").fill(MARKUP)
        await dialog.get_by_label("Only these towers").fill("shear")
        await dialog.get_by_label("New password").fill("the first password")
        await page.keyboard.press("Enter")
        await expect(page.get_by_role("row", name=MARKUP)).to_contain_text("shear")
        await audit(page, MARKUP, "the admin", "shear")
        await page.get_by_role("button", name="Sign out").click()
        await page.get_by_label("Name").fill(MARKUP)
        await page.get_by_label("Password").fill("the first password")
        await page.keyboard.press("Enter")
        await page.get_by_role("button", name="Change my password").click()
        await dialog.get_by_label("Present password").fill("the first password")
        await dialog.get_by_label("New password").fill("the second password")
        await page.keyboard.press("Enter")
        await expect(page.locator("#toast")).to_contain_text("is changed")
        await expect(page.get_by_text("All accounts")).to_have_count(0)
    person = {"name": MARKUP, "password": "the second password"}
    assert (await (await service.client()).post("/sessions", json=person)).status_code == 201
    assert [text for text in complaints if "401" not in text] == []
