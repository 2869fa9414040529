"""All that one record of wind and traffic says of a tower: modes, velocities and weather."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from pydantic import Field

from towerwatch.core.record import Record
from towerwatch.modal.identify import auto_mac, identify_as_set
from towerwatch.modal.result import Diagram, Fate, Method, Mode, Modes
from towerwatch.modal.tracking import Track, follow
from towerwatch.signals.checks import check_record
from towerwatch.signals.checks import without_gauges as without_gauges
from towerwatch.signals.quality import check_channels
from towerwatch.tower import Tower
from towerwatch.trends.series import Sample
from towerwatch.waves.conditions import temperatures_in
from towerwatch.waves.signatures import Signature, Signatures
from towerwatch.waves.stacking import BASELINE_RECORDS, AmbientVelocity, stack

LEVEL_BLOCK_S = 2.0


class TrackedMode(Mode):
    track_id: int | None = Field(description="The same for one mode in every record.")
    track_mac: float | None = Field(description="Of this shape with the track's own.")


class AmbientResult(Modes):
    modes: list[TrackedMode]  # type: ignore[assignment]
    method: Method
    usable_s: float
    band_hz: tuple[float, float]
    dropped: dict[Fate, int] = Field(description="How many poles were dropped, by reason.")
    velocities: list[AmbientVelocity]
    temperatures_degc: dict[str, float]
    rms_m_s2: float | None = Field(description="The usual sway of the liveliest channel.")

    @property
    def sample(self) -> Sample:
        tracked = {str(mode.track_id): mode for mode in self.modes if mode.track_id}
        return Sample(
            frequencies_hz={name: mode.frequency_hz for name, mode in tracked.items()},
            others={found.name: found.velocity_m_s for found in self.velocities},
            sigmas_pct={n: 100 * m.frequency_sigma_hz / m.frequency_hz for n, m in tracked.items()}
            | {v.name: 100 * v.velocity_sigma_m_s / v.velocity_m_s for v in self.velocities},
            macs={name: mode.track_mac or 0.0 for name, mode in tracked.items()},
            temperatures_degc=self.temperatures_degc,
            rms_m_s2=self.rms_m_s2,
        )


@dataclass(frozen=True)
class AmbientAnalysis:
    """`signature` holds the lines for which the ambient baseline still lacks records."""

    result: AmbientResult
    diagram: Diagram
    tracks: list[Track]
    signature: Signature


def analyze_ambient(
    record: Record, tower: Tower, tracks: Sequence[Track] = (), baseline: Signatures | None = None
) -> AmbientAnalysis:
    """`tracks` and `baseline` come from the ambient records before this one."""
    baseline = baseline or Signatures()
    tower = without_gauges(tower)
    check_record(record, tower)
    found = identify_as_set(record, tower)
    tracks, matches = follow(tracks, found)
    velocities, signature = stack(tower, check_channels(record, tower), record.rate_hz, baseline)
    result = AmbientResult(
        **found.model_dump(exclude={"modes", "diagram", "duration_s"}),
        modes=[
            TrackedMode(
                **dict(mode), track_id=match and match.track_id, track_mac=match and match.mac
            )
            for mode, match in zip(found.modes, matches, strict=True)
        ],
        usable_s=found.duration_s,
        velocities=velocities,
        temperatures_degc=temperatures_in(record, tower),
        rms_m_s2=max((_usual_rms(record, name) for name in found.channels), default=None),
    )
    return AmbientAnalysis(
        result, found.diagram, tracks, baseline.lacking(signature, BASELINE_RECORDS)
    )


def usual_modes(results: Sequence[AmbientResult]) -> Modes:
    """The median of each track that at least half of the records show."""
    channels = list(dict.fromkeys(name for result in results for name in result.channels))
    sightings: dict[int | None, list[tuple[Mode, list[float | None]]]] = {}
    for result in results:
        for mode in result.modes:
            named = dict(zip(result.channels, mode.shape, strict=True))
            sightings.setdefault(mode.track_id, []).append((mode, [*map(named.get, channels)]))
    usual = [own for track, own in sightings.items() if track and 2 * len(own) >= len(results)]
    modes = sorted((_median(own, len(results)) for own in usual), key=lambda m: m.frequency_hz)
    return Modes(channels=channels, modes=modes, auto_mac=auto_mac(modes))


def _median(sightings: Sequence[tuple[Mode, list[float | None]]], records: int) -> Mode:
    """All modes move together with the weather, so that is no error in any one of them."""
    modes, listed = zip(*sightings, strict=True)
    shapes = np.ma.masked_invalid(np.array(listed, float))
    shapes *= ((shapes * shapes[0]).sum(axis=1) / (shapes**2).sum(axis=1))[:, None]
    names = "frequency_hz", "frequency_sigma_hz", "damping_pct", "damping_sigma_pct"
    values = {name: np.median([getattr(mode, name) for mode in modes]) for name in names}
    values["frequency_sigma_hz"] /= np.sqrt(len(modes))
    shape, sigma = shapes.mean(axis=0).tolist(), shapes.std(axis=0).tolist()
    return Mode(**values, shape=shape, shape_sigma=sigma, support=len(modes) / records)


def _usual_rms(record: Record, channel: str) -> float:
    size = max(round(LEVEL_BLOCK_S * record.rate_hz), 2)
    blocks = record[channel][: record.samples // size * size].reshape(-1, size)
    whole = blocks[(np.abs(blocks) < 1e100).all(axis=1)]
    return float(np.median(whole.std(axis=1))) if whole.size else 0.0
