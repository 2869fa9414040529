"""A series and its control chart, as a document for plots."""

import re
from collections.abc import Mapping
from typing import Literal

import numpy as np
from pydantic import Field

from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document
from towerwatch.trends.chart import ALL_MODES, Limit, Normal, chart
from towerwatch.trends.compensation import MIN_SHARE
from towerwatch.trends.series import Series
from towerwatch.trends.weather import mean_temperature

Values = list[float | None]


class Control(Document):
    """In percent of what the weather explains. A level is the trimmed mean of a day's residuals."""

    residuals_pct: Values
    levels_pct: Values
    lower_pct: Values
    upper_pct: Values
    limit: Limit


class Quantity(Document):
    name: str = Field(description="A mode's track id, or a line and its heights.")
    label: str
    kind: Literal["mean", "frequency", "velocity"]
    values: Values | None = Field(description="In Hz or m/s. The mean of all modes has none.")
    expected: Values | None
    control: Control | None = Field(description="Null until it has been learnt.")


class History(Document):
    """Each list has a value for each time."""

    temperatures_degc: Values = Field(description="The mean of the thermometers.")
    doubts: list[str | None] = Field(description="Why that result was left out of the chart.")
    quantities: list[Quantity]


def history_of(
    series: Series, normal: Normal | None, labels: Mapping[str, str], since_h: float = -np.inf
) -> History:
    """Modes that are seldom found, and not charted, are left out."""
    shown = series.hours >= since_h
    if not shown.any():
        return History(temperatures_degc=[], doubts=[], quantities=[])
    charted = chart(series, normal) if normal else None
    traces, expected = (charted.traces, charted.expected) if charted else ({}, {})

    def listed(values: Floats) -> Values:
        return [value if np.isfinite(value) else None for value in values[shown].round(5).tolist()]

    def quantity(name: str, kind: Literal["mean", "frequency", "velocity"]) -> Quantity:
        values, control = {**series.frequencies_hz, **series.others}.get(name), None
        if normal and (trace := traces.get(name)):
            control = Control(
                residuals_pct=listed(trace.residuals),
                levels_pct=listed(trace.levels),
                lower_pct=listed(trace.lower),
                upper_pct=listed(trace.upper),
                limit=normal.limits[name],
            )
        return Quantity(
            name=name,
            label=labels.get(name, name),
            kind=kind,
            values=None if values is None else listed(values),
            expected=listed(expected[name]) if name in expected else None,
            control=control,
        )

    def usual(named: Mapping[str, Floats]) -> list[str]:
        shares = {name: np.isfinite(own[shown]).mean() for name, own in named.items()}
        return [
            name
            for name, share in shares.items()
            if share >= MIN_SHARE or (share and name in traces)
        ]

    modes = sorted(
        usual(series.frequencies_hz), key=lambda n: np.nanmedian(series.frequencies_hz[n])
    )
    quantities = [quantity(ALL_MODES, "mean")] if ALL_MODES in traces else []
    quantities += [quantity(name, "frequency") for name in modes]
    quantities += [
        quantity(name, "velocity") for name in sorted(usual(series.others), key=_natural)
    ]
    doubts = charted.doubts[shown].tolist() if charted else [""] * shown.sum()
    return History(
        temperatures_degc=listed(mean_temperature(series)),
        doubts=[doubt or None for doubt in doubts],
        quantities=quantities,
    )


def _natural(name: str) -> list[str]:
    return [part.zfill(9) for part in re.split(r"(?<![.\d])(\d+)", name)]
