"""The described beam's transfer function and dispersion, beside those that a record shows."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from towerwatch.beam.behaviour import transfer_functions
from towerwatch.beam.dispersion import group_velocity, phase_velocity
from towerwatch.beam.model import Beam
from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.document import Document
from towerwatch.core.record import Record
from towerwatch.signals.quality import check_channels
from towerwatch.signals.spectra import short_time_spectra
from towerwatch.tower import Channel, Tower

# Set by judgement. They shape a plot, and no verdict.
SEGMENT_S, MIN_SEGMENTS = 12.0, 3
BAND_HZ, NYQUIST_SHARE = (0.2, 25.0), 0.8
MIN_COHERENCE = 0.6
MIN_PROMINENCE = 0.6  # in the logarithm of the amplitude
FIRST_REACH, NEXT_REACH = 2.0, 1.3  # how far from the beam's a resonance is looked for


class Resonance(Document):
    """The beam gives the mode's wavelength. Times the measured frequency, that is a velocity."""

    beam_hz: float
    measured_hz: float
    phase_velocity_m_s: float


class Curves(Document):
    """For one line. A transfer is the top sensor's amplitude over the lowest's."""

    line: str
    lowest: str
    top: str
    frequencies_hz: list[float]
    measured_transfer: list[float | None] = Field(description="Null where it is not coherent.")
    beam_transfer: list[float]
    phase_velocity_m_s: list[float] = Field(description="Of the beam, between those sensors.")
    group_velocity_m_s: list[float]
    resonances: list[Resonance]


def curves_of(record: Record, tower: Tower) -> list[Curves]:
    """For each line with two working accelerometers, if the tower has segments."""
    length = min(round(SEGMENT_S * record.rate_hz), record.samples // MIN_SEGMENTS)
    if not tower.segments or length < record.rate_hz:
        return []
    found = []
    for line in (own for own in tower.wave_lines if own.kind == "acceleration"):
        checked = check_channels(record, tower.model_copy(update={"channels": line.channels}))
        if len(working := [c for c in line.channels if not checked[c.name].is_dead]) < 2:
            continue
        ends = working[0], working[-1]
        samples = np.array([checked[own.name].samples for own in ends])
        hz, transfer, coherence = _measured(samples, record.rate_hz, length)
        if curves := _beside_the_beam(tower, line.name, ends, hz, (transfer, coherence)):
            found.append(curves)
    return found


def _measured(samples: Floats, rate_hz: float, length: int) -> tuple[Floats, Floats, Floats]:
    """Differences whiten both alike, which keeps the strong first mode from leaking."""
    spectra = short_time_spectra(np.diff(samples), length, 2 * length)
    hz = np.fft.rfftfreq(2 * length, 1 / rate_hz)
    lowest, top = (np.abs(spectra) ** 2).sum(axis=1) + TINY
    coherence = np.abs((spectra[1] * spectra[0].conj()).sum(axis=0)) ** 2 / lowest / top
    kept = (hz >= BAND_HZ[0]) & (hz <= min(BAND_HZ[1], NYQUIST_SHARE * rate_hz / 2))
    return np.asarray(hz[kept], float), np.sqrt(top / lowest)[kept], coherence[kept]


def _beside_the_beam(
    tower: Tower,
    line: str,
    ends: tuple[Channel, Channel],
    hz: Floats,
    measured: tuple[Floats, Floats],
) -> Curves | None:
    edges_m = np.array([tower.segments[0].bottom_m, *(own.top_m for own in tower.segments)])
    beam = Beam.of(edges_m, tower.segments, str(ends[0].direction))
    low_m, high_m = np.clip([own.height_m for own in ends], edges_m[0], edges_m[-1])
    if low_m == high_m or len(hz) < 3:
        return None
    damped = replace(beam, loss_factor=2 * tower.first_mode.damping_ratio)
    modelled = np.abs(transfer_functions(damped, hz, [high_m], source_m=low_m)[0])
    shares = np.diff(edges_m.clip(low_m, high_m)) / (high_m - low_m)
    phase, group = (
        1 / (shares @ (1 / speed(beam, hz))) for speed in (phase_velocity, group_velocity)
    )
    transfer, coherence = measured
    return Curves(
        line=line,
        lowest=ends[0].name,
        top=ends[1].name,
        frequencies_hz=hz.round(4).tolist(),
        measured_transfer=[
            own if alike >= MIN_COHERENCE else None
            for own, alike in zip(transfer.tolist(), coherence, strict=True)
        ],
        beam_transfer=modelled.tolist(),
        phase_velocity_m_s=phase.round(1).tolist(),
        group_velocity_m_s=group.round(1).tolist(),
        resonances=_resonances(hz, modelled, measured, phase),
    )


def _resonances(
    hz: Floats, modelled: Floats, measured: tuple[Floats, Floats], phase: Floats
) -> list[Resonance]:
    """Each is looked for where the one below it leads one to expect it."""
    transfer, coherence = measured
    peaks = [n for n in _peaks(transfer) if coherence[max(n - 4, 0) : n + 5].max() >= MIN_COHERENCE]
    found, factor, reach = [], 1.0, FIRST_REACH
    for place in _peaks(modelled):
        if near := [n for n in peaks if 1 / reach < hz[n] / (factor * hz[place]) < reach]:
            best = max(near, key=lambda n: transfer[n])
            factor, reach = hz[best] / hz[place], NEXT_REACH
            peaks = [n for n in peaks if n > best]
            found.append(
                Resonance(
                    beam_hz=hz[place],
                    measured_hz=hz[best],
                    phase_velocity_m_s=factor * phase[place],
                )
            )
    return found


def _peaks(amplitudes: Floats) -> list[int]:
    from scipy.signal import find_peaks

    return [*find_peaks(np.log(amplitudes + TINY), prominence=MIN_PROMINENCE)[0]]
