"""How far the baseline of the modes has come, for people."""

import numpy as np

from towerwatch.core.statistics import SIGMAS
from towerwatch.loss import passing
from towerwatch.loss.baseline import ModalBaseline
from towerwatch.loss.result import Progress

NOTHING_YET = "No ambient record has entered the baseline of the modes yet."
RECORDS_EACH_SIDE = 3


def progress_of(known: ModalBaseline | None) -> Progress:
    if known is None:
        return Progress(summary=NOTHING_YET)
    habits, terms = known.habits, known.habits.terms
    sizes, whole = habits.belief()[0], -known.model.by_span[..., 0].mean(axis=1).sum()
    range_degc = None
    if terms.thermometers:
        low, high = terms.usual_degc.mean() + np.array(habits.warming_range_k)
        range_degc = float(low), float(high)
    per_decade = (
        100 * whole * np.log(10) * sizes[terms.places.onsets][: passing.USUAL_ONSET + 1].sum()
    )
    found = Progress(
        summary="",
        ambient_records=known.ambient_records,
        days=known.days,
        temperature_range_degc=range_degc,
        frequency_pct_per_k=100 * whole * terms.modulus_per_k(sizes).sum() if range_degc else None,
        earthquakes=known.earthquakes,
        softening_pct_per_decade=per_decade if known.earthquakes else None,
        model=known.described,
        detectable_loss_pct=_detectable_pct(known),
    )
    return found.model_copy(update={"summary": _in_words(found)})


def _detectable_pct(known: ModalBaseline) -> list[float]:
    """Roughly: from the frequencies alone, in a few records before and a day after."""
    habits, slopes = known.habits, known.model.by_span[..., 0].T
    whole, (common, by_span, own, _) = slopes.sum(axis=1), habits.scatter.wander
    noise = habits.usual_errors**2 / RECORDS_EACH_SIDE + own**2
    covariance = (
        np.diag(2 * noise) + common**2 * np.outer(whole, whole) + by_span**2 * slopes @ slopes.T
    )
    softenings = SIGMAS / np.sqrt((slopes * np.linalg.solve(covariance, slopes)).sum(axis=0))
    return list((100 * (1 - np.exp(-softenings))).tolist())


def _in_words(found: Progress) -> str:
    assert found.model is not None
    modes = _counted(len(found.model.frequencies_hz), "mode")
    records, days = (
        _counted(found.ambient_records, "ambient record"),
        _counted(round(found.days), "day"),
    )
    text = f"Learnt {modes} from {records} on {days}"
    if found.temperature_range_degc:
        text += ", at {:z.0f} to {:z.0f} °C".format(*found.temperature_range_degc)
    least_pct = max(found.detectable_loss_pct)
    text += f". A day after an earthquake, a loss of about {least_pct:.0f} % would show."
    if not found.earthquakes:
        return f"{text} No earthquake has taught the passing softening yet."
    quakes = _counted(found.earthquakes, "earthquake")
    return f"{text} The passing softening is learnt from {quakes}."


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
