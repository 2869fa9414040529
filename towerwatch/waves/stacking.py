"""Wave velocities from ambient vibration, whose cross-spectra are stacked over a whole record.

Wind pushes all the way up a tower, so these pulses are not an earthquake's, and have a baseline of
their own.
"""

from collections.abc import Mapping

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.windows import Window
from towerwatch.tower import Line, Tower
from towerwatch.waves.comparison import Reference
from towerwatch.waves.deconvolution import deconvolve
from towerwatch.waves.motion import prepare_motion
from towerwatch.waves.recipe import SpectralSettings, choose_recipe
from towerwatch.waves.signatures import Signature, Signatures, common_ground
from towerwatch.waves.transfer import Transfer

# Set by judgement. Ambient velocities raise no alert.
BASELINE_RECORDS = 24
MAX_SIGMA = 0.03


class AmbientVelocity(Document):
    line: str
    bottom_m: float
    top_m: float
    velocity_m_s: float = Field(description="As it would be at the baseline's frequencies.")
    velocity_sigma_m_s: float
    velocity_drop_pct: float | None = Field(description="Null until there is a baseline.")

    @property
    def name(self) -> str:
        return f"{self.line}, {self.bottom_m:g}-{self.top_m:g} m"


def stack(
    tower: Tower, checked: Mapping[str, CheckedChannel], rate_hz: float, baseline: Signatures
) -> tuple[list[AmbientVelocity], Signature]:
    """The velocities that are known to 3 % or better, and what the baseline could learn."""
    velocities: list[AmbientVelocity] = []
    lines: dict[str, tuple[SpectralSettings, Transfer]] = {}
    for line in tower.wave_lines:
        alive = [channel for channel in line.channels if not checked[channel.name].is_dead]
        if len(alive) < 2:
            continue
        base, roof = checked[alive[0].name].samples, checked[alive[-1].name].samples
        recipe = baseline.recipe(line.name) or choose_recipe(tower, line, base, roof, rate_hz)
        if recipe.band_hz[1] > rate_hz / 2:
            continue
        motion = prepare_motion(alive, checked, rate_hz, recipe)
        if transfer := deconvolve(motion, Window(0, len(roof) / rate_hz)):
            found = _velocities(line, transfer, baseline.transfers(line.name), recipe)
            velocities += found
            lines |= {line.name: (recipe, transfer)} if found else {}
    return velocities, Signature(lines)


def _velocities(
    line: Line, transfer: Transfer, learnt: list[Transfer], recipe: SpectralSettings
) -> list[AmbientVelocity]:
    """Of each layer that shows a pulse at both ends, and of the longest span that does."""
    members, channels = common_ground(learnt or [transfer], transfer.channels)
    if not members:
        return []
    reference = Reference([m.select(channels, channels[-1]) for m in members], recipe, 0.0)
    comparison = reference.compare(transfer.select(channels, channels[-1]))
    spans = [(lower, lower + 1) for lower in range(len(channels) - 1)]
    lowest = channels.index(reference.arrivals.picked[0])
    spans[:0] = [(lowest, len(channels) - 1)] if lowest < len(channels) - 2 else []
    found = []
    for ends in spans:
        drop, usual = comparison.drop(*ends), reference.arrivals.travel(*ends)
        now = comparison.now.travel(*ends)
        if drop and usual and now and now[1] < MAX_SIGMA * now[0]:
            bottom_m, top_m = (line.height_of(channels[end]) for end in ends)
            velocity = (top_m - bottom_m) / usual[0] * (1 - drop.value)
            found.append(
                AmbientVelocity(
                    line=line.name,
                    bottom_m=bottom_m,
                    top_m=top_m,
                    velocity_m_s=velocity,
                    velocity_sigma_m_s=velocity * now[1] / now[0],
                    velocity_drop_pct=100 * drop.value if learnt else None,
                )
            )
    return found
