"""From velocity drops to a status for each layer."""

from itertools import pairwise

from towerwatch.result import Layer, Span, Status
from towerwatch.tower.settings import AnalysisSettings
from towerwatch.waves.spans import Reading
from towerwatch.waves.transfer import MIN_LIKENESS

THIN_PERIODS = 0.15  # of the top frequency: a shorter travel time is lost in the pulse's width
EVENTS_TO_TRUST_THIN = 3


def grade(span: Span, settings: AnalysisSettings) -> Span:
    """A drop counts when it passes both a floor and the noise."""
    status, reason = _grade(span, settings)
    return span.model_copy(update={"status": status, "reason": reason})


def _grade(span: Span, settings: AnalysisSettings) -> tuple[Status, str | None]:
    drop, detectable = span.velocity_drop_pct, span.detectable_drop_pct
    if drop is None or detectable is None:
        return "inconclusive", span.reason
    if drop >= max(detectable, settings.warning_drop_pct):
        return ("alarm" if drop >= settings.alarm_drop_pct else "warning"), None
    if detectable > settings.alarm_drop_pct:
        return "inconclusive", (
            f"this record could only have shown a drop of {detectable:.1f} % or more, "
            f"and an alarm starts at {settings.alarm_drop_pct:g} %"
        )
    if drop >= settings.warning_drop_pct:
        return "inconclusive", (
            f"waves are {drop:.1f} % slower, but scatter could explain up to {detectable:.1f} %"
        )
    if -drop >= settings.alarm_drop_pct:
        return "inconclusive", (
            f"waves are {-drop:.1f} % faster, which points to a change nearby, a repair, "
            "frost or a timing fault"
        )
    return "ok", None


def judge(
    reading: Reading, settings: AnalysisSettings, doubt: str | None
) -> tuple[Span, list[Layer]]:
    """The overall span and the layers, each with a status. With a `doubt`, none is ok."""
    doubt = doubt or _mismatch(reading)

    def judged(lower: str, upper: str) -> Span:
        span = grade(reading.span(lower, upper), settings)
        if doubt and span.status == "ok":
            return span.model_copy(update={"status": "inconclusive", "reason": doubt})
        return span

    names, layers = reading.line.names, []
    groups = list(pairwise(_resolvable_levels(reading, settings)))
    for ends in reading.layer_ends:
        low, high = map(names.index, ends)
        around = (g for g in groups if names.index(g[0]) <= low and high <= names.index(g[1]))
        group = next(around, ends)
        verdict = judged(*group)
        own = verdict if group == ends else reading.span(*ends)
        layers.append(Layer(**dict(own)) if group == ends else _judged_with(own, verdict))
    return judged(reading.channels[0], reading.channels[-1]), layers


def _judged_with(layer: Span, group: Span) -> Layer:
    cause = layer.reason or "one of its layers is too thin to resolve"
    reason = f"{group.bottom_m:g}-{group.top_m:g} m is judged as a whole, because {cause}"
    return Layer(**dict(layer) | {"status": group.status, "reason": reason}, judged_as=group)


def _resolvable_levels(reading: Reading, settings: AnalysisSettings) -> list[str]:
    """The sensors that can ever part two layers. That is a matter of the reference alone."""
    if reading.comparison is None:
        return []
    reference = reading.comparison.reference
    arrivals = reference.arrivals
    times = dict(zip(reading.channels, arrivals.times_s.tolist(), strict=True))

    def is_thin(lower: str, upper: str) -> bool:
        if (times[upper] - times[lower]) * arrivals.pulses.top_hz >= THIN_PERIODS:
            return False
        detectable = reading.span(lower, upper).detectable_drop_pct
        is_steady = detectable is not None and detectable <= settings.alarm_drop_pct
        return not (is_steady and len(reference.members) >= EVENTS_TO_TRUST_THIN)

    levels = arrivals.picked
    while len(levels) > 2:
        thin = next((n for n, ends in enumerate(pairwise(levels)) if is_thin(*ends)), None)
        if thin is None:
            break
        del levels[min(thin + 1, len(levels) - 2)]
    return levels


def has_moved(reading: Reading) -> bool:
    """Faster counts too, and so does a changed waveform."""
    spans = [reading.overall(), *reading.layers()]
    return bool(_mismatch(reading)) or any(
        span.detectable_drop_pct and abs(span.velocity_drop_pct or 0) > span.detectable_drop_pct
        for span in spans
    )


def _mismatch(reading: Reading) -> str | None:
    """A pulse may stand where it stood by chance, so the rest of the waveform must agree too."""
    if reading.comparison is None:
        return None
    alike = dict(zip(reading.channels, reading.comparison.likeness, strict=True))
    changed = [name for name in reading.comparison.was.picked if alike[name] < MIN_LIKENESS]
    if not changed:
        return None
    return f"the waveform at sensor {changed[0]} no longer resembles the reference"
