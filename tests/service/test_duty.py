"""What the person who is woken is told, in their language, and who is woken next."""

import re
import tomllib
from pathlib import Path
from typing import get_args

import pytest

from service.language import known_languages
from service.language.advice import REASONS, STEPS, Setting, place_in_words
from service.store import escalation
from tests.support.audit import audit
from tests.support.browser import browser, expect
from tests.support.pictures import photograph
from tests.support.receivers import Receiver, mail_server
from tests.support.service import Post
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import PATH, status
from towerwatch import Tower
from towerwatch.tower.site import Plan, Site
from towerwatch.verdict.action import Step, Why
from towerwatch.verdict.findings import Place

pytestmark = pytest.mark.anyio
ROOT = Path(__file__).parents[2]
SHEAR = ShearTower()
DAMAGE = SHEAR.record(1, becoming=SHEAR.slowed(0, 20))
EXAMPLE = tomllib.loads(
    re.findall(
        r"```toml\n(.*?)```", (ROOT / "docs/operation/plan.md").read_text("utf-8"), re.DOTALL
    )[0]
)
PLANNED = Tower.model_validate(SHEAR.tower(baseline_events=3).model_dump() | EXAMPLE)


@pytest.fixture
async def post(service):
    return Post(service, await service.client("admin"))


def test_each_step_and_reason_has_words_that_fit_a_text_message_and_promise_no_safety():
    assert (STEPS.keys(), REASONS.keys()) == (set(get_args(Step)), set(get_args(Why)))
    for say in known_languages().values():
        assert max(len(say(text)) for text in STEPS.values()) <= 160
        for text in (*STEPS.values(), *REASONS.values()):
            assert not re.search("safe|sicur|ασφαλ", say(text), re.IGNORECASE)


@pytest.mark.parametrize(
    ("azimuth_deg", "direction", "sway"),
    [(0, "x", "north to south"), (0, "y", "east to west"), (-50, "x", "north-west to south-east")],
)
def test_a_place_has_its_heights_its_name_and_a_compass_direction(azimuth_deg, direction, sway):
    setting = Setting(Site(x_azimuth_deg=azimuth_deg), Plan(), belfry_m=(14, 20))
    place = Place(bottom_m=12, top_m=19.5, direction=direction)
    told = {code: place_in_words(place, setting, say) for code, say in known_languages().items()}
    assert told["en"] == f"between 12 and 19.5 m, the belfry, swaying {sway}"
    assert told["it"].startswith("tra 12 e 19,5 m, la cella campanaria, ")


async def test_the_action_follows_the_standing_the_language_and_the_owners_plan(service, api):
    async def told(language):
        return (await api.get(PATH, headers={"Accept-Language": language})).json()

    calm = await told("en")
    assert (calm["action_code"], "no message will follow" in calm["next_update"]) == (
        "stay_alert",
        True,
    )
    await service.shake(DAMAGE)
    each = [await told(language) for language in ("de, en;q=0.5", "it-IT", "el")]
    assert [own["language"] for own in each] == ["en", "it", "el"]
    assert len({own["action"] for own in each}) == 3
    assert {own["action_code"] for own in each} == {"close_area"}
    await service.register(PLANNED)
    own = await told("it")
    assert (own["action"], own["status"]) == ("Chiudere la piazza.", "alarm")
    assert "l'orologio, oscillazione est-ovest" in own["place"]
    assert (await told("el"))["action"] == each[2]["action"]
    assert (await told("el"))["reason"].endswith("«Close the square.»")
    assert own["contact"].startswith("Chiamare Duty room +39 000 000 0000. Se nessuno")


@pytest.mark.parametrize("is_acknowledged", [False, True])
async def test_an_alarm_that_nobody_acknowledges_goes_to_the_next_contact(
    post, api, is_acknowledged
):
    async def wait(minutes):
        older = f"created_at - interval '{minutes} minutes'"
        await post.service.execute(f"UPDATE alerts SET created_at = {older}")
        async with post.service.database.begin() as connection:
            await escalation.tell_next_contacts(connection)
        await post.send()

    await post.service.register(PLANNED)
    with Receiver() as room, mail_server() as (url, mails):
        await post.to(room.url, name="Duty room")
        await post.to(url, name="Engineer", is_backup=True, language="it")
        await post.service.shake(DAMAGE)
        await wait(9)
        assert (len(room.requests), mails) == (1, [])
        if is_acknowledged:
            await api.post("/alerts/1/acknowledge")
        await wait(2)
        await wait(2)
    subjects = ["ALLARME (nessuno ha risposto): Shear tower: danno"] * (not is_acknowledged)
    assert [mail["Subject"] for mail in mails] == subjects
    for text in (mail.get_body(("plain", "html")).get_content() for mail in mails):
        assert re.match(r"Chiudere\W+(nbsp;)?la", text)
        assert re.search("CES?T", text)


async def open_form(page):
    await page.locator(".instruction button").click()
    await expect(page.get_by_role("dialog")).to_be_visible()


@pytest.mark.slow
async def test_on_a_phone_the_alarms_link_leads_to_the_action_and_on_to_an_inspection(
    post, api, monkeypatch
):
    person = {"name": "Turno <b>notte</b>", "password": "a long password"}
    await post.admin.post("/accounts", json=person | {"role": "operator"})
    monkeypatch.setenv("TOWERWATCH_PUBLIC_URL", "https://towers.example.org")
    with mail_server() as (url, mails):
        await post.to(f"{url}&format=text", language="it")
        await post.service.shake(DAMAGE)
        await post.send()
    (link,) = re.findall(r"https://\S+", mails[0].get_body(("plain",)).get_content())
    async with post.service.serving() as address, browser(360, "it-IT") as (page, complaints):
        await page.goto(link.replace("https://towers.example.org", address))
        await audit(page)
        await page.get_by_label("Nome").fill(person["name"])
        await page.get_by_label("Password di accesso").fill("another password")
        await page.keyboard.press("Enter")
        await expect(page.locator(".failure")).to_contain_text("la password sono errati")
        await page.get_by_label("Password di accesso").fill(person["password"])
        await page.keyboard.press("Enter")
        await expect(page.locator(".advice")).to_contain_text("Chiudere subito la torre")
        await expect(page.locator(".advice")).to_be_in_viewport(ratio=1)
        dialog = page.get_by_role("dialog")
        for where in (page, dialog):
            await where.get_by_role("button", name="Prendi in carico").click()
        await expect(page.locator(".alerts")).to_contain_text(f"in carico da {person['name']}")
        await audit(page, person["name"], "Shear tower", then=open_form)
        await open_form(page)
        await expect(dialog.locator("label").first).to_contain_text("Tra 0 e 12 m")
        file = {"name": "<img src=x>.jpg", "mimeType": "image/jpeg", "buffer": b"no picture"}
        await dialog.get_by_label("Fotografie").set_input_files(file)
        await dialog.get_by_label("Esito").select_option("sound")
        await dialog.get_by_label("Osservazioni").fill("<i>Nessuna crepa</i>")
        for told in (file["name"], "non è stato visto"):
            await dialog.get_by_role("button", name="Salva").click()
            await expect(dialog.locator(".failure")).to_contain_text(told)
            await dialog.get_by_label("Fotografie").set_input_files(file | {"buffer": photograph()})
        assert await status(api) == "alarm"
        await dialog.get_by_label("Tra 0 e 12 m").select_option("clear")
        await dialog.get_by_role("button", name="Salva").click()
        await expect(page.locator(".advice")).to_have_count(0)
        assert await status(api) == "inconclusive"
        await page.get_by_role("link", name="Shear tower").click()
        await expect(page.get_by_role("row", name=person["name"])).to_contain_text("<i>Nessuna")
        await page.get_by_role("button", name="Fotografia 1").click()
        await expect(dialog.locator("img")).to_have_js_property("naturalWidth", 400)
        await page.keyboard.press("Escape")
        token = await page.evaluate("Object.values(localStorage)[0]")
        await page.get_by_role("button", name="Esci").click()
        await expect(page.get_by_label("Nome")).to_be_visible()
    assert (await api.get("/me", headers={"Authorization": f"Bearer {token}"})).status_code == 401
    assert [text for text in complaints if not re.search("401|422", text)] == []
