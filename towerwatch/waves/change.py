"""Whether the waves differ from their reference at all, whatever that means for the tower."""

from towerwatch.waves.spans import WindowArrivals
from towerwatch.waves.transfer import MIN_LIKENESS


def has_moved(reading: WindowArrivals) -> bool:
    """Faster counts too, and so does a changed waveform."""
    spans = [reading.overall(), *reading.layers()]
    return bool(mismatch(reading)) or any(
        span.detectable_drop_pct and abs(span.velocity_drop_pct or 0) > span.detectable_drop_pct
        for span in spans
    )


def mismatch(reading: WindowArrivals) -> str | None:
    """A pulse may stand where it stood by chance, so the rest of the waveform must agree too."""
    if reading.comparison is None:
        return None
    alike = dict(zip(reading.channels, reading.comparison.likeness, strict=True))
    changed = [name for name in reading.comparison.was.picked if alike[name] < MIN_LIKENESS]
    if not changed:
        return None
    return f"the waveform at sensor {changed[0]} no longer resembles the reference"
