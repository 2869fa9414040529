import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.browser import browser, expect
from tests.support.processes import towerwatch
from tests.support.shear_tower import ShearTower, edited
from towerwatch import Record, Tower, write
from towerwatch.signals.envelope import envelope

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
DAMAGE = SHEAR.record(1, becoming=SHEAR.slowed(0, 20))
MARKUP = "</title><script>alert(1)</script> {{ 7*7 }} 塔"


@pytest.mark.slow
async def test_the_report_stands_alone_and_keeps_markup_as_text(service, api, tmp_path):
    document = SHEAR.tower("odd").model_dump() | {"name": MARKUP}
    document["channels"][1]["name"] = name = r"<b>$\no$塔"
    await service.register(Tower.model_validate(document))
    record = Record(DAMAGE.data, 100, ["A0", name, "A2", "A3"])
    await service.run_job(event_id := await service.store(record, "odd"))
    await api.post("/alerts/1/acknowledge", json={"note": "<img src=x>"})
    text = (await api.get(f"/events/{event_id}/report")).text
    (tmp_path / "report.html").write_text(text, "utf-8")
    async with browser(width=390) as (page, complaints):
        await page.goto((tmp_path / "report.html").as_uri())
        await expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
        await expect(page.locator(".note")).to_have_text("<img src=x>")
        await expect(page.locator(".notice")).to_contain_text(
            "guides an inspection and does not replace one"
        )
        await expect(page.locator(".notice")).to_have_css("background-color", "rgb(240, 243, 247)")
        await expect(page.get_by_role("row", name=re.compile("^0.12"))).to_contain_text("Alarm")
        assert (
            await page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 7
        )
        assert await page.evaluate("document.documentElement.scrollWidth") == 390
    assert complaints == []
    figures = map(base64.b64decode, re.findall(r'svg\+xml;base64,(.*?)"', text))
    assert any(name in "".join(ElementTree.fromstring(own).itertext()) for own in figures)


@pytest.mark.slow
async def test_a_sound_events_report_does_not_hide_the_damage_that_stands(service, api):
    sound, _ = [await service.shake(record) for record in (SHEAR.record(2), DAMAGE)]
    text = (await api.get(f"/events/{sound}/report")).text
    assert re.findall(r'class="verdict (\w+)"', text) == ["ok", "alarm"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edit", "told"),
    [
        (lambda data: data[0].fill(np.nan), "A0"),
        (lambda data: data.fill(0), "Cannot tell"),
        (lambda data: data[:, 4000:].fill(np.nan), "Cannot tell"),
    ],
)
async def test_a_record_that_could_not_be_judged_has_a_report_too(service, api, edit, told):
    event_id = await service.store(edited(SHEAR.record(2), edit))
    assert "still queued" in (await api.get(f"/events/{event_id}/report")).json()["detail"]
    await service.run_job(event_id)
    assert told in (await api.get(f"/events/{event_id}/report")).text
    await service.execute("DELETE FROM waveforms")
    assert "no longer kept" in (await api.get(f"/events/{event_id}/report")).text


@pytest.mark.slow
async def test_the_command_writes_a_stored_events_report(
    service, database_url, tmp_path, monkeypatch
):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    path = towerwatch("report", await service.shake(DAMAGE), cwd=tmp_path).stdout.strip()
    assert "Damage alarm" in (tmp_path / path).read_text("utf-8")
    for event, cause in ((7, "no event 7"), ("quake.csv", "--tower")):
        refused = towerwatch("report", event, cwd=tmp_path)
        assert (refused.returncode, cause in refused.stderr) == (2, True)


@pytest.mark.slow
def test_the_command_reports_on_the_1979_earthquake_without_a_database(real_records, tmp_path):
    folder, path = real_records / "icsb", tmp_path / "report.html"
    towerwatch("report", "--tower", folder / "tower.toml", folder / "1979-10-15.csv", "-o", path)
    text = path.read_text("utf-8")
    assert "Damage alarm" in text
    assert "compared with its own start" in text


@given(st.integers(1, 3000), st.integers(2, 500))
def test_an_envelope_keeps_each_peak_in_its_place(length, most):
    data = np.random.default_rng(length).standard_normal((1, length))
    thinned = envelope(Record(data, 100, ["A"]), most)
    assert thinned.samples <= most
    assert (thinned.data.min(), thinned.data.max()) == (data.min(), data.max())
    assert abs(thinned.times_s[thinned.data.argmax()] - data.argmax() / 100) <= 2 / thinned.rate_hz


@pytest.mark.slow
def test_a_report_with_no_database_leads_with_the_action_in_the_language_asked_for(tmp_path):
    (tmp_path / "t.toml").write_text(SHEAR.toml())
    write(DAMAGE, tmp_path / "r.csv")
    towerwatch("report", "--tower", "t.toml", "r.csv", "--language", "it", cwd=tmp_path)
    text = (tmp_path / "r_report.html").read_text("utf-8")
    assert text.index("Chiudere subito la torre") < text.index("Allarme di danno")
