"""An inspection's checklist and photographs."""

import io

import pytest
from PIL import ExifTags, Image

from service.photographs import reencoded
from service.store import retention
from tests.support.pictures import photograph
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import PATH, inspect, items, status
from towerwatch import InputError

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()


@pytest.mark.parametrize("form", ["JPEG", "PNG", "WEBP"])
def test_a_photograph_is_turned_upright_made_small_and_keeps_nothing_else(form):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Artist] = 6, "private"
    jpeg = reencoded(photograph(form, (4000, 1000), exif=exif) + b"<script>private</script>")
    image = Image.open(io.BytesIO(jpeg))
    assert (image.format, image.size, b"private" in jpeg) == ("JPEG", (640, 2560), False)
    assert [image.getpixel((300, y))[0] > 128 for y in (100, 2400)] == [True, False]


@pytest.mark.parametrize(
    ("make", "told"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "no whole JPEG"),
        (lambda: photograph()[:900], "no whole JPEG"),
        (lambda: photograph("TIFF"), "no whole JPEG"),
        (lambda: photograph("PNG", (9000, 9000), "1"), "64 megapixels"),
    ],
)
def test_anything_else_is_refused(make, told):
    with pytest.raises(InputError, match=told):
        reencoded(make())


async def test_the_checklist_starts_at_the_suspect_layer_and_must_agree_with_the_finding(
    service, api
):
    await service.shake(SHEAR.record(1, becoming=SHEAR.slowed(1, 20)))
    first, *others = await items(api, f"{PATH}/checklist")
    assert (first["place"].startswith("between 12 and"), first["is_suspect"]) == (True, True)
    assert [own["is_suspect"] for own in others] == [False] * 4
    for suspect, other, code in (
        ("not_seen", "clear", 422),
        ("clear", "damage", 422),
        ("clear", "not_seen", 201),
    ):
        assert await status(api) == "alarm"
        checks = [first | {"seen": suspect}, others[0] | {"seen": other}]
        asked = {"finding": "sound", "note": "Looked.", "checks": checks}
        assert (await api.post(f"{PATH}/inspections", json=asked)).status_code == code
    assert await status(api) != "alarm"
    assert (await items(api, f"{PATH}/inspections"))[0]["checks"] == checks


async def test_a_photograph_is_stored_once_and_belongs_to_its_tower(service, api):
    await service.register(SHEAR.tower("other"))
    for _ in range(2):
        assert (await api.post(f"{PATH}/photographs", content=photograph())).json() == {"id": 1}
    asked = {"finding": "damaged", "note": "A crack.", "photograph_ids": [1]}
    assert (await api.post("/towers/other/inspections", json=asked)).status_code == 422
    assert (await api.get("/towers/other/photographs/1")).status_code == 404
    assert (await api.post(f"{PATH}/inspections", json=asked)).json()["photograph_ids"] == [1]
    assert (await api.get(f"{PATH}/photographs/1")).content == reencoded(photograph())


async def test_a_photograph_that_no_inspection_names_goes_after_a_week(service, api):
    for size in ((40, 30), (30, 40)):
        await api.post(f"{PATH}/photographs", content=photograph(size=size))
    asked = {"finding": "damaged", "note": "A crack.", "photograph_ids": [2]}
    await api.post(f"{PATH}/inspections", json=asked)
    for days, codes in ((6, [200, 200]), (8, [404, 200])):
        await service.execute(f"UPDATE photographs SET created_at = now() - interval '{days} days'")
        async with service.database.begin() as connection:
            await retention.expire(connection, 30)
        assert [(await api.get(f"{PATH}/photographs/{n}")).status_code for n in (1, 2)] == codes


async def test_the_service_itself_knows_which_places_must_be_seen(service, api):
    async def form(language="en"):
        asked = await api.get(f"{PATH}/checklist", headers={"Accept-Language": language})
        return asked.json()["items"]

    async def refusal(places, seen, finding="sound"):
        checks = [
            {"place": own["place"], "seen": seen.get(n, "not_seen")} for n, own in enumerate(places)
        ]
        return (await inspect(api, finding, checks=checks)).json().get("detail", "")

    before = await form()
    assert "no place on the checklist" in await refusal(before, {})
    await service.shake(SHEAR.record(1, 2, becoming=SHEAR.slowed(0, 20).slowed(2, 25)))
    assert "between 24 and 36 m” is suspect" in await refusal(before, {1: "clear"})
    italian = await form("it")
    assert [own["is_suspect"] for own in italian] == [True, True, False, False, False]
    assert "between 0 and 12 m" in await refusal(italian, {0: "clear"})
    assert "open it again" in await refusal(italian[:1], {0: "clear"})
    assert await refusal(italian, {3: "damage"}, "damaged") == ""
    greek = await form("el")
    assert "the top: roof" in await refusal(greek, {0: "clear", 1: "clear"})
    assert await status(api) == "alarm"
    assert await refusal(greek, dict.fromkeys(range(3), "clear")) == ""
    assert await status(api) != "alarm"
