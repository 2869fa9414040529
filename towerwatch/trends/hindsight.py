"""What to learn from a whole table at once, where nobody has vouched for its first part."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from towerwatch.core.errors import InputError
from towerwatch.trends.chart import Normal, chart, learn_normal
from towerwatch.trends.drift import drifts
from towerwatch.trends.series import Series
from towerwatch.trends.weather import NO_TEMPERATURE

# Set by judgement; tests/library/test_real_series.py checks them.
EARLIER_SHARES = (0.875, 0.75, 0.5)  # of the training, tried without the rest
SWOLLEN = 1.5  # a limit that the rest widens by this much has learnt a step as scatter
LEAST_JUDGED_SHARE = 0.5


class Hindsight(NamedTuple):
    series: Series
    normal: Normal
    trained_h: float
    notes: list[str]


def learnt_in_hindsight(series: Series, judged_h: float) -> Hindsight:
    """From all before the last `judged_h`, unless a drop that still lasts began earlier."""
    trained_h, notes = float(series.hours[-1]) - judged_h, []
    normal = _learnt(series, trained_h)
    if normal.compensation.kind == "regression":
        lately = chart(series, normal).doubts[series.hours > trained_h]
        if (lately != NO_TEMPERATURE).mean() < LEAST_JUDGED_SHARE:
            notes.append("its thermometers fail near the end, so the other modes stand for them")
            series = replace(series, temperatures_degc={})
            normal = _learnt(series, trained_h)
    for share in EARLIER_SHARES:
        with suppress(InputError):
            earlier_h = float(series.hours[0] + share * (trained_h - series.hours[0]))
            earlier = _learnt(series, earlier_h)
            if _has_learnt_a_drop(series, normal, earlier, earlier_h):
                notes.append("a drop began before the days that were to be judged, so more are")
                return Hindsight(series, earlier, earlier_h, notes)
    return Hindsight(series, normal, trained_h, notes)


def _learnt(series: Series, until_h: float) -> Normal:
    return learn_normal(series.keeping(series.hours <= until_h))


def _has_learnt_a_drop(series: Series, whole: Normal, earlier: Normal, earlier_h: float) -> bool:
    swollen = {
        name
        for name, limit in whole.limits.items()
        if name in earlier.limits
        and limit.held_out_pct > SWOLLEN * earlier.limits[name].held_out_pct
    }
    found = drifts(chart(series, earlier), since_h=earlier_h) if swollen else []
    lasting = found[-1].changes_pct if found and found[-1].end_h is None else {}
    return any(lasting.get(name, 0) < 0 for name in swollen)
