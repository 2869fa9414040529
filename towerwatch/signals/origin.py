"""Which earthquake of a catalogue it was that shook a tower."""

import math
from collections.abc import Iterable
from datetime import datetime, timedelta

from pydantic import AwareDatetime, Field

from towerwatch.core.document import Document
from towerwatch.core.units import STANDARD_GRAVITY_M_S2

EARTH_RADIUS_KM = 6371.0
FARTHEST_KM = 1000.0
FASTEST_KM_S, SLOWEST_KM_S = 8.5, 2.5  # P waves in the mantle, and surface waves
SLACK = timedelta(seconds=10)
LONGEST_TRAVEL = timedelta(seconds=FARTHEST_KM / SLOWEST_KM_S) + SLACK

# Loose bounds, set by judgement. No real catalogue has been tried.
NEAREST_KM = 5.0
WEAKEST_G = 1e-4
MOST_AMPLIFIED = 30.0


class Origin(Document):
    """One entry of a catalogue."""

    id: str
    origin_time: AwareDatetime
    latitude_deg: float = Field(ge=-90, le=90)
    longitude_deg: float = Field(ge=-360, le=360)
    depth_km: float | None = Field(ge=-10, le=1000)
    magnitude: float = Field(ge=-5, le=10)
    magnitude_type: str | None
    region: str | None


class Earthquake(Origin):
    distance_km: float = Field(description="From the epicentre to the tower.")


def earthquake_among(
    origins: Iterable[Origin],
    place_deg: tuple[float, float],
    recorded: tuple[datetime, datetime],
    pga_m_s2: float | None,
) -> Earthquake | None:
    """Of those whose waves passed during the record, the one that should have shaken it most.

    A small one that a catalogue happens to list first is not taken for a strong one.
    """
    least_g = max(WEAKEST_G, (pga_m_s2 or 0) / STANDARD_GRAVITY_M_S2) / MOST_AMPLIFIED
    candidates = []
    for origin in origins:
        apart_km = distance_km(place_deg, (origin.latitude_deg, origin.longitude_deg))
        path_km = math.hypot(apart_km, origin.depth_km or 0)
        first = origin.origin_time + timedelta(seconds=path_km / FASTEST_KM_S) - SLACK
        last = origin.origin_time + timedelta(seconds=path_km / SLOWEST_KM_S) + SLACK
        expected_g = _rough_peak_g(origin.magnitude, path_km)
        if first <= recorded[1] and recorded[0] <= last and expected_g >= least_g:
            candidates.append((expected_g, Earthquake(**dict(origin), distance_km=apart_km)))
    return max(candidates, key=lambda pair: pair[0])[1] if candidates else None


def distance_km(one_deg: tuple[float, float], other_deg: tuple[float, float]) -> float:
    """On a sphere, between latitudes and longitudes.

    >>> round(distance_km((0, 179.5), (0, -179.5)), 1)
    111.2
    """
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*one_deg, *other_deg))
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return (
        2 * EARTH_RADIUS_KM * math.asin(min(1, math.sin((lat_b - lat_a) / 2) ** 2 + across) ** 0.5)
    )


def _rough_peak_g(magnitude: float, path_km: float) -> float:
    """Only to rank by: 0.3 g for magnitude 6 at 10 km, and 0.01 g for magnitude 3."""
    return float(10 ** (0.5 * magnitude - 2.2) / max(path_km, NEAREST_KM) ** 1.3)
