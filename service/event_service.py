"""Asks an FDSN event service which earthquake it was. Nothing else ever waits for this."""

import asyncio
import logging
import math
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import httpx

from service.store import origins
from service.store.database import OUTAGE_ERRORS, Database
from service.store.rows import Row
from towerwatch.signals import origin
from towerwatch.signals.origin import Earthquake, Origin

log = logging.getLogger(__name__)

ANSWER_S = 20.0
MOST_BYTES = 2_000_000
LONGEST_FIELD = 200
PER_ROUND = 20
COLUMNS = 13  # of the text format; some services add more


class NoAnswerError(Exception):
    """The message says why."""


async def look_up(database: Database, url: str) -> None:
    """Some of the earthquakes that are due. A failure ends the round."""
    with suppress(*OUTAGE_ERRORS):
        for _ in range(PER_ROUND):
            async with database.begin() as connection:
                event = await origins.claim(connection)
            if event is None:
                return
            try:
                found = await _earthquake_of(event, url)
            except NoAnswerError as error:
                log.warning("the event service was asked of event %d: %s", event["id"], error)
                return
            async with database.begin() as connection:
                await origins.settle(connection, event["id"], found)


async def _earthquake_of(event: Row, url: str) -> Earthquake | None:
    place_deg = event["site"]["latitude_deg"], event["site"]["longitude_deg"]
    start = event["start_time"].astimezone(UTC)
    end = start + timedelta(seconds=event["duration_s"])
    query = {
        "starttime": f"{start - origin.LONGEST_TRAVEL:%Y-%m-%dT%H:%M:%S}",
        "endtime": f"{end + origin.SLACK:%Y-%m-%dT%H:%M:%S}",
        "latitude": f"{place_deg[0]:.2f}",
        "longitude": f"{place_deg[1]:.2f}",
        "maxradius": f"{math.degrees(origin.FARTHEST_KM / origin.EARTH_RADIUS_KM):.0f}",
        "format": "text",
    }
    listed = origins_in(await _fetch(url, query))
    return origin.earthquake_among(listed, place_deg, (start, end), event["pga_m_s2"])


async def _fetch(url: str, query: dict[str, str]) -> str:
    body = b""
    try:
        async with (
            asyncio.timeout(ANSWER_S),
            await asyncio.to_thread(httpx.AsyncClient, timeout=None) as client,
            client.stream("GET", url, params=query) as response,
        ):
            if response.status_code not in (200, 204):
                raise NoAnswerError(f"it answered {response.status_code}")
            async for part in response.aiter_bytes():
                if len(body := body + part) > MOST_BYTES:
                    raise NoAnswerError("its answer is too long")
    except (httpx.HTTPError, httpx.InvalidURL, TimeoutError) as error:
        raise NoAnswerError(f"it does not answer ({type(error).__name__})") from None
    return body.decode("utf-8-sig", "replace")


def origins_in(text: str) -> Iterator[Origin]:
    """Of the FDSN text format. An entry with no magnitude, or a withdrawn one, is left out."""
    lines = [line for line in text.splitlines() if line.strip()]
    if lines and lines[0].count("|") < COLUMNS - 1:
        raise NoAnswerError("its answer is not in the FDSN text format")
    for line in lines:
        texts = ("".join(filter(str.isprintable, own)).strip() for own in line.split("|"))
        fields = [own[:LONGEST_FIELD] or None for own in texts]
        kind = "".join(filter(None, fields[COLUMNS : COLUMNS + 1]))
        if line.startswith("#") or len(fields) < COLUMNS or kind == "not existing":
            continue
        with suppress(ValueError):
            time = datetime.fromisoformat(fields[1] or "")
            yield Origin.model_validate(
                {
                    "id": fields[0],
                    "origin_time": time if time.tzinfo else time.replace(tzinfo=UTC),
                    "latitude_deg": fields[2],
                    "longitude_deg": fields[3],
                    "depth_km": fields[4],
                    "magnitude_type": fields[9],
                    "magnitude": fields[10],
                    "region": fields[12],
                }
            )
