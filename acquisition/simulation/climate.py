"""The air's temperature through days and seasons, and what it does to the masonry."""

import numpy as np

from towerwatch.tower.simulation import Climate

YEAR_DAYS = 365.25
WARMEST_DAY, WARMEST_HOUR = 200, 15
FRONTS_DAYS = (3.7, 8.3, 19.1)  # no two share a period, so the weather never repeats
ICE_WITHIN_K = 3.0
STEADY_DEGC = 15.0


def air_degc(climate: Climate | None, time_s: float) -> float:
    return _lagging(climate, time_s, 0.0) if climate else STEADY_DEGC


def frequency_factor(climate: Climate | None, time_s: float) -> float:
    """Warmth closes cracks, and ice fills them."""
    if climate is None:
        return 1.0
    wall_degc = _lagging(climate, time_s, climate.lag_h)
    warmth = climate.frequency_pct_per_k * (wall_degc - climate.mean_degc)
    ice = climate.frost_pct * np.tanh(max(-wall_degc, 0) / ICE_WITHIN_K)
    return float(np.exp((warmth + ice) / 100))


def _lagging(climate: Climate, time_s: float, lag_h: float) -> float:
    """The temperature of a mass with this time constant."""
    sizes = [climate.seasonal_k, climate.daily_k, *[climate.weather_k / 2] * len(FRONTS_DAYS)]
    peaks_days = np.array([WARMEST_DAY, WARMEST_HOUR / 24, *[0] * len(FRONTS_DAYS)])
    rates = 2 * np.pi / np.array([YEAR_DAYS, 1, *FRONTS_DAYS])
    swings = np.exp(1j * rates * (climate.day + time_s / 86_400 - peaks_days))
    return float(climate.mean_degc + (sizes @ (swings / (1 + 1j * rates * lag_h / 24))).real)
