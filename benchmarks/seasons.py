"""Years of a masonry tower's hourly frequencies. The model shares no term with the regression."""

import numpy as np
from scipy.signal import fftconvolve, lfilter

from towerwatch.tower.settings import AmbientSettings
from towerwatch.trends.series import Series
from towerwatch.trends.watch import Trend, advance

YEAR_H = 8760
FREQUENCIES_HZ = (1.2, 1.26, 4.1, 5.9, 6.3)


def wandering(rng, count, lasts_h):
    kept = np.exp(-1 / lasts_h)
    return lfilter([np.sqrt(1 - kept**2)], [1, -kept], rng.standard_normal(count))


def hourly(seed, years=2, noise_pct=0.15, wander_pct=0.04, has_thermometer=True):
    """The year starts in spring. Warmth alone swings the first mode by 4 %, and ice adds up to 3.

    Heat reaches the wall by diffusion. Wind softens it, moisture moves it unseen, a tenth of the
    modes are missed, and one in a hundred is mistaken.
    """
    rng, hours = np.random.default_rng(seed), np.arange(years * YEAR_H, dtype=float)
    season = np.sin(2 * np.pi * hours / YEAR_H)
    air = 11 + 11 * season + (4 + season) * np.sin(2 * np.pi * hours / 24)
    air += 3 * wandering(rng, len(hours), 80)
    age_h = np.arange(1.0, 400)
    diffusion = age_h**-1.5 * np.exp(-rng.uniform(3, 9) / age_h)
    wall = 11 + fftconvolve(air - 11, diffusion / diffusion.sum())[: len(hours)]
    warmth = wall + 0.006 * (wall - 11) ** 2
    warmth *= 4 / np.ptp(np.quantile(warmth, [0.02, 0.98]))
    ice = 3 * np.tanh(np.clip(-0.3 - wall, 0, None) / 3)
    wind, moisture = wandering(rng, len(hours), 12), wander_pct * wandering(rng, len(hours), 200)
    frequencies = {}
    for number, own_hz in enumerate(FREQUENCIES_HZ):
        shares = rng.uniform(0.6, 1.2, 2) if number else (1, 1)
        change = shares[0] * warmth + shares[1] * ice - 0.05 * wind + moisture
        change += noise_pct * rng.standard_normal(len(hours))
        change += (rng.random(len(hours)) < 0.01) * rng.normal(0, 3, len(hours))
        found = rng.random(len(hours)) > 0.1
        frequencies[f"f{number + 1}_hz"] = np.where(found, own_hz * np.exp(change / 100), np.nan)
    read = {"T": air + 0.2 * rng.standard_normal(len(hours))} if has_thermometer else {}
    return Series(hours, frequencies, read, rms_m_s2=1e-3 * np.exp(0.7 * wind))


def changed(series, from_h, pct, names=None):
    factor = np.where(series.hours >= from_h, 1 + pct / 100, 1)
    frequencies = {
        name: own * factor if names is None or name in names else own
        for name, own in series.frequencies_hz.items()
    }
    return Series(series.hours, frequencies, series.temperatures_degc, rms_m_s2=series.rms_m_s2)


def watched_live(series, every_h=24, **settings):
    """The trend, as the worker would have kept it while the results came in."""
    trend = Trend()
    for count in range(every_h, len(series) + 1, every_h):
        so_far = Series(
            series.hours[:count],
            {name: own[:count] for name, own in series.frequencies_hz.items()},
            {name: own[:count] for name, own in series.temperatures_degc.items()},
            rms_m_s2=series.rms_m_s2[:count],
        )
        trend = advance(trend, so_far, AmbientSettings(**settings), {})
    return trend
