"""The dashboard in real Chromium. The walk through the demo is in `test_whole_chain`."""

import re

import numpy as np
import pytest

from acquisition.status import Level, Status
from service.errors import ServiceError
from service.settings import check_environment
from service.store import reports
from tests.support.audit import audit
from tests.support.browser import browser, expect
from tests.support.receivers import free_port
from tests.support.shear_tower import ShearTower, edited

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
DAMAGE = SHEAR.record(1, becoming=SHEAR.slowed(0, 20))
MARKUP = '<img src=x onerror="alert(1)">Torre' + "e" * 60


async def add_tower(service, tower_id, record=None, name=None, **report):
    await service.register(SHEAR.tower(tower_id).model_copy(update={"name": name or tower_id}))
    if record:
        await service.run_job(await service.store(record, tower_id))
    async with service.database.begin() as connection:
        await reports.add_status(connection, tower_id, Status(source="ni", **report), [])


@pytest.mark.slow
async def test_towers_come_worst_first_and_follow_the_service_live(service):
    await service.shake(SHEAR.record(2))
    await add_tower(service, "a-sound", SHEAR.record(2))
    await add_tower(
        service, "b-faulty", SHEAR.record(2), levels=[Level(channel="A1", fault="dead")]
    )
    await add_tower(service, "c-silent", SHEAR.record(2))
    await add_tower(service, "d-damaged")
    await service.execute("UPDATE daemons SET reported_at = now() + interval '1 hour'")
    await service.execute(
        "UPDATE daemons SET reported_at = '2020-01-01' WHERE tower_id = 'c-silent'"
    )
    async with service.serving() as address, browser() as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await expect(page.get_by_role("heading", level=1)).to_have_text("Cannot tell for 2 towers")
        await service.run_job(await service.store(DAMAGE, "d-damaged"))
        order = ["d-damaged", "c-silent", "b-faulty", "Shear tower", "a-sound"]
        await expect(page.locator(".towers h2")).to_have_text(order)
        await expect(page.locator(".towers li.ok h2")).to_have_text(["b-faulty", "a-sound"])
        await expect(page).to_have_title(re.compile("^ALARM"))
        await page.get_by_role("link", name="c-silent").click()
        await expect(page.locator(".verdict")).to_contain_text("fallen silent")
        await expect(page.locator(".elevation .ok")).to_have_count(0)
        await page.get_by_role("link", name="1 alarm needs attention").click()
        await expect(page.locator(".alerts li")).to_have_count(1)
        await audit(page, "d-damaged", "the viewer")
        await expect(page.get_by_role("button", name="Acknowledge")).to_have_count(0)
    assert complaints == []


@pytest.mark.slow
async def test_on_a_phone_markup_stays_text_and_nothing_overflows(service, api):
    await add_tower(service, "odd", edited(DAMAGE, lambda data: data[2].fill(np.nan)), MARKUP)
    await api.post("/alerts/1/acknowledge", json={"note": MARKUP})
    await api.post("/towers/odd/baselines", json={"reason": MARKUP})
    admin = await service.client("admin")
    await admin.post("/destinations", json={"name": MARKUP, "url": "http://127.0.0.1:1"})
    async with service.serving() as address, browser(width=360) as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('admin')}")
        for place, title in {
            "": "Towers",
            "towers/odd": "Torre",
            "messages": "Messages",
            "events/1": "Event",
        }.items():
            await page.goto(f"{address}/#/{place}")
            await expect(page).to_have_title(re.compile(title))
            await expect(page.locator("main")).to_contain_text(MARKUP)
            assert await page.locator("main img").count() == 0
            await audit(page, MARKUP, "Shear tower", "the admin", "the operator")
        await expect(page.locator(".notes")).to_contain_text("A2")
        await expect(page.locator(".step q").first).to_have_text(MARKUP)
    assert complaints == []


@pytest.mark.slow
async def test_signing_in_and_resolving_take_only_a_keyboard(service, api):
    async def tab_to(text):
        for _ in range(20):
            await page.keyboard.press("Tab")
            if (await page.evaluate("document.activeElement.textContent")).startswith(text):
                return await page.keyboard.press("Enter")
        return pytest.fail(f"{text} cannot be reached")

    await service.shake(DAMAGE)
    async with service.serving() as address, browser() as (page, _):
        await page.goto(f"{address}/#/towers/shear")
        for token, told in (
            ("tw_wrong", "unknown or revoked"),
            (await service.token("operator"), ""),
        ):
            await expect(page.get_by_label("Name")).to_be_focused()
            await tab_to("I have no account")
            await page.keyboard.press("Tab")
            await page.keyboard.type(f"{token}\n")
            await expect(page.locator("main")).to_contain_text(told)
        await expect(page.locator(".verdict")).to_contain_text("Alarm")
        await tab_to("Acknowledge")
        await tab_to("Acknowledge")
        await expect(page.locator(".alerts")).to_contain_text("Acknowledged by the operator")
        await expect(page.get_by_role("button", name="Resolve")).to_be_focused()
        await page.keyboard.press("Enter")
        await page.keyboard.type("Fenced off")
        await tab_to("Resolve")
        await expect(page.locator(".alerts")).to_have_count(0)
        assert (await api.get("/alerts/1")).json()["resolution_note"] == "Fenced off"
        await service.execute("UPDATE tokens SET revoked_at = now()")
        await expect(page.get_by_role("heading", name="Sign in")).to_be_visible()


@pytest.mark.slow
async def test_an_operator_uploads_clears_and_starts_a_baseline(service, tmp_path):
    np.savetxt(
        tmp_path / "bare.csv", DAMAGE.data.T, delimiter=",", header="A0,A1,A2,A3", comments=""
    )
    async with service.serving() as address, browser() as (page, complaints):
        dialog = page.get_by_role("dialog")

        async def press(name, where=page):
            await where.get_by_role("button", name=name, exact=True).click()

        await page.goto(f"{address}/#token={await service.token('operator')}")
        await page.get_by_role("link", name="Shear tower").click()
        await expect(page.get_by_text("Nothing has been recorded")).to_be_visible()
        await press("Upload a record")
        await dialog.get_by_label("Record").set_input_files(tmp_path / "bare.csv")
        await press("Upload", dialog)
        await expect(dialog.locator(".failure")).to_contain_text("--rate")
        await dialog.get_by_label("Rate").fill("100")
        await press("Upload", dialog)
        await dialog.get_by_role("link", name="Open event 1").click()
        await expect(page.locator(".verdict")).to_contain_text("queued")
        await service.run_job(1)
        await expect(page.locator(".verdict")).to_contain_text("Damage alarm")
        await page.get_by_role("link", name="Shear tower").click()
        await press("Clear after inspection")
        await dialog.get_by_role("textbox").fill("No cracks")
        await press("Clear", dialog)
        await expect(page.locator(".verdict")).to_contain_text("Cannot tell")
        await expect(page.locator(".elevation .layer")).to_have_count(0)
        await press("Start a new baseline")
        await dialog.get_by_label("Reason").fill("Repaired")
        await press("Start baseline", dialog)
        await expect(page.get_by_role("row", name="Baseline 2")).to_contain_text("Repaired")
    assert [text for text in complaints if "422" not in text] == []


@pytest.mark.slow
async def test_an_admin_adds_a_destination_and_sees_its_secret_once(service):
    async with service.serving() as address, browser() as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('admin')}")
        await page.get_by_role("link", name="Messages").click()
        await page.get_by_role("button", name="Add a destination").click()
        await page.get_by_label("Name").fill("Duty room")
        await page.get_by_label("URL").fill("http://127.0.0.1:1/hunter2")
        await page.keyboard.press("Enter")
        await expect(page.locator(".secret")).to_contain_text("whsec_")
        await page.keyboard.press("Escape")
        await page.get_by_role("button", name="Send a test").click()
        await expect(page.get_by_role("row", name="Pending")).to_contain_text("Duty room")
        assert not re.search("whsec_|hunter2", await page.content())
    assert complaints == []


@pytest.mark.slow
async def test_a_page_that_has_lost_the_service_says_so_and_is_not_green(service):
    await add_tower(service, "shear", SHEAR.record(2))
    port, token, green = free_port(), await service.token("viewer"), "rgb(26, 107, 58)"
    async with browser() as (page, _):
        verdict = page.locator(".towers .head .badge")
        async with service.serving(port) as address:
            await page.goto(f"{address}/#token={token}")
            await expect(verdict).to_have_css("color", green)
        await expect(page.locator("#connection")).to_contain_text("Not live")
        await expect(verdict).not_to_have_css("color", green)
        await page.get_by_role("link", name="Alerts").click()
        await expect(page.get_by_role("heading", level=1)).to_contain_text("not known")
        async with service.serving(port):
            await expect(page.get_by_text("No alert is open")).to_be_visible()
            await page.goto(f"{address}/#/events/77")
            await expect(page.locator("main")).to_contain_text("There is no event 77")


async def test_other_sites_may_call_the_api_only_if_they_are_listed(service, monkeypatch):
    async def allowed(origin):
        asks = {
            "Access-Control-Request-Method": "POST",
            "Access-Control-Request-Headers": "authorization,content-type",
        }
        response = await (await service.client()).options(
            "/alerts", headers={"Origin": origin, **asks}
        )
        return (
            response.status_code == 200
            and response.headers["access-control-allow-origin"] == origin
        )

    assert not await allowed("https://city.example.org")
    monkeypatch.setenv(
        "TOWERWATCH_CORS_ORIGINS", "https://City.example.org/, http://127.0.0.1:3000"
    )
    assert await allowed("https://city.example.org")
    assert not await allowed("https://other.example.org")
    monkeypatch.setenv("TOWERWATCH_CORS_ORIGINS", "city.example.org")
    with pytest.raises(ServiceError, match="origins like https://"):
        check_environment()


async def test_the_page_may_run_no_script_but_its_own(service):
    policy = (await (await service.client()).get("http://api/")).headers["content-security-policy"]
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} < set(
        policy.split("; ")
    )
