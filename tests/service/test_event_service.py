"""Which earthquake it was, from an FDSN event service on loopback whose answers ObsPy writes."""

import asyncio
import io
from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qs, urlsplit

import pytest
from obspy import UTCDateTime
from obspy.core import event as quakeml
from obspy.geodetics import gps2dist_azimuth

from service.event_service import look_up, origins_in
from service.settings import event_service
from tests.support.receivers import Receiver, mail_server
from tests.support.service import Post, dated
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import status
from towerwatch import Tower
from towerwatch.signals.origin import earthquake_among

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
PERUGIA, NORCIA = (43.11, 12.39), (42.83, 13.11)
START = datetime(2016, 10, 30, 6, 40, 20, tzinfo=UTC)
REGION = "<b>4 km NE Norcia</b>"


def catalogue(*entries, start=START):
    """Each is seconds after the record's start, a place and a magnitude."""
    events = [
        quakeml.Event(
            origins=[
                quakeml.Origin(
                    time=UTCDateTime(start) + after_s, latitude=lat, longitude=lon, depth=9000
                )
            ],
            magnitudes=[quakeml.Magnitude(mag=magnitude, magnitude_type="Mw")],
            event_descriptions=[quakeml.EventDescription(REGION, "region name")],
        )
        for after_s, (lat, lon), magnitude in entries
    ]
    quakeml.Catalog(events).write(text := io.StringIO(), "EVENTTXT")
    return text.getvalue()


@pytest.fixture
async def placed(service):
    site = {"site": {"latitude_deg": PERUGIA[0], "longitude_deg": PERUGIA[1]}}
    await service.register(Tower.model_validate(SHEAR.tower(baseline_events=3).model_dump() | site))
    return service


@pytest.mark.parametrize(
    ("entries", "pga_m_s2", "magnitude"),
    [
        ([(-3, NORCIA, 6.5), (5, PERUGIA, 2.1)], 0.5, 6.5),
        (
            [(5, PERUGIA, 1.5)],
            2.0,
            None,
        ),  # too small for this shaking; the real one is not yet listed
        ([(5, PERUGIA, 1.5)], 0.005, 1.5),
        ([(-200, NORCIA, 6.5), (-3, NORCIA, 4.0)], 0.02, 4.0),  # the main shock's waves had passed
        ([(-100, (38.2, 15.6), 7.0)], 0.02, 7.0),  # from 600 km, its waves had not
        ([(70, NORCIA, 5.0)], 0.02, None),
    ],
)
def test_the_earthquake_is_the_strongest_whose_waves_passed_then(entries, pga_m_s2, magnitude):
    recorded = START, START + timedelta(seconds=60)
    found = earthquake_among(origins_in(catalogue(*entries)), PERUGIA, recorded, pga_m_s2)
    assert (found and found.magnitude) == magnitude


@pytest.mark.slow
async def test_it_reaches_the_api_the_report_and_the_message_and_is_revised(placed, api):
    now, post = datetime.now(UTC) - timedelta(minutes=2), Post(placed, await placed.client("admin"))
    with Receiver(200) as fdsn, mail_server() as (url, mails):
        await post.to(f"{url}&format=text")
        await placed.shake(dated(SHEAR.record(1, becoming=SHEAR.slowed(0, 20)), now))
        for magnitude in (6.1, 6.5):
            fdsn.body = catalogue((-3, NORCIA, magnitude), start=now).encode()
            for _ in range(2):
                await look_up(placed.database, fdsn.url)
            await placed.execute("UPDATE events SET lookup_due = lookup_due - interval '3 minutes'")
        await post.send()
    found = (await api.get("/events/1")).json()["earthquake"]
    assert (found["magnitude"], found["depth_km"], len(fdsn.paths)) == (6.5, 9, 2)
    assert 1000 * found["distance_km"] == pytest.approx(
        gps2dist_azimuth(*PERUGIA, *NORCIA)[0], 0.005
    )
    asked = parse_qs(urlsplit(fdsn.paths[0]).query)
    assert UTCDateTime(asked["starttime"][0]) < now < UTCDateTime(asked["endtime"][0])
    assert f"Magnitude 6.5, 66 km away ({REGION})" in mails[0].get_body(("plain",)).get_content()
    assert "66 km away (&lt;b&gt;4 km" in (await api.get("/events/1/report")).text


@pytest.mark.parametrize(
    ("code", "body"),
    [(503, b""), (200, b"<html>Sign in</html>"), (200, b"|" * 3_000_000)],
    ids=["503", "page", "huge"],
)
async def test_a_service_that_fails_is_asked_again_later(placed, api, code, body):
    await placed.shake(dated(SHEAR.record(2), START))
    with Receiver(code) as fdsn:
        fdsn.body = body
        await look_up(placed.database, fdsn.url)
        assert (await api.get("/events/1")).json()["earthquake"] is None
        fdsn.status, fdsn.body = 200, catalogue((-3, NORCIA, 6.5)).encode()
        for _ in range(2):
            await placed.execute("UPDATE events SET lookup_due = lookup_due - interval '1 day'")
            await look_up(placed.database, fdsn.url)
    assert (await api.get("/events/1")).json()["earthquake"]["magnitude"] == 6.5
    assert len(fdsn.paths) == 2, "an old earthquake is looked up once"


async def test_a_service_that_hangs_delays_no_verdict(placed, api):
    await placed.shake(SHEAR.record(2))
    with Receiver() as fdsn:
        fdsn.answers.clear()
        waiting = asyncio.create_task(look_up(placed.database, fdsn.url))
        while not fdsn.paths:  # noqa: ASYNC110
            await asyncio.sleep(0.02)
        assert placed.database.engine.pool.checkedout() == 0
        assert (await api.post("/events/1/analysis")).is_success
        await placed.shake(SHEAR.record(1, becoming=SHEAR.slowed(0, 20)))
        assert (await status(api), waiting.done()) == ("alarm", False)
    await waiting


@pytest.mark.parametrize("path", ["", "/", "/fdsnws/event/1/", "/fdsnws/event/1/query"])
def test_the_service_is_named_by_its_host_or_its_address(monkeypatch, path):
    monkeypatch.setenv("TOWERWATCH_EVENT_SERVICE", f"https://example.org{path}")
    assert event_service() == "https://example.org/fdsnws/event/1/query"
