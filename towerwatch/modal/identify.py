"""From a record of ambient vibration to its modes, with no pole picked by hand."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.modal import selection
from towerwatch.modal.result import Diagram, Identification, Method, Mode
from towerwatch.modal.shapes import mac
from towerwatch.modal.signals import Signals, prepared
from towerwatch.modal.subspace import Poles, find_poles
from towerwatch.tower import Tower

# Set by judgement. `benchmarks.modes` checks them on simulated structures, and
# tests/library/test_modes.py on the Heritage Court Tower.
DEFAULT_TOP_HZ = 20.0
TOP_OF_RATE = 0.4  # above it, a logger's own filter has its say
RATE_OVER_TOP = 2.2
LOWER_BAND = 0.2  # of the top: slow modes are found at a lower rate, where lags reach further
OVERLAP = 1.05
MIN_PERIODS = 30
ROWS, MIN_ROWS, ROOMY_SIZE, MAX_SIZE = 40, 8, 640, 3000
SAMPLES_PER_UNKNOWN = 25
MAX_ORDER = 80
SPECTRUM_POINTS = 400


class _Band(NamedTuple):
    low_hz: float
    high_hz: float
    signals: Signals


@dataclass(frozen=True)
class _Search:
    """The poles of one band, the fate of each so far, and its clusters."""

    band: _Band
    poles: Poles
    fates: np.ndarray
    found: list[tuple[Mode, np.ndarray]]


def identify_modes(
    record: Record,
    tower: Tower | None = None,
    *,
    method: Method = "covariance",
    top_hz: float | None = None,
    block_rows: int | None = None,
    max_order: int = MAX_ORDER,
) -> Identification:
    """The modes up to `top_hz`, from the tower's accelerometers or else from every channel.

    With `block_rows`, there is one model of that many rows at the record's own rate. Otherwise
    rates and rows are chosen to suit.

    The method is stochastic subspace identification, after Van Overschee and De Moor.
    """
    notes: list[str] = []
    signals = _signals(record, tower, notes)
    if top_hz is None:
        top_hz = (
            record.rate_hz / 2 if block_rows else min(DEFAULT_TOP_HZ, TOP_OF_RATE * record.rate_hz)
        )
    if not 0 < top_hz <= record.rate_hz / 2:
        raise InputError(
            f"the top frequency must be from 0 to {record.rate_hz / 2:g} Hz, half the rate"
        )
    lowest_hz = MIN_PERIODS / signals.duration_s
    bands = (
        [_Band(lowest_hz, top_hz, signals)] if block_rows else _bands(signals, lowest_hz, top_hz)
    )
    searches = [_search(band, method, block_rows, max_order) for band in bands]
    modes, harmonics = _decide(searches)
    diagram = _diagram(searches)
    return Identification(
        channels=list(signals.channels),
        modes=modes,
        harmonics=harmonics,
        auto_mac=auto_mac(modes),
        notes=notes,
        method=method,
        duration_s=signals.duration_s,
        band_hz=(lowest_hz, top_hz),
        dropped=Counter(fate for fate in diagram.fates if fate != "mode"),
        diagram=diagram,
    )


def identify_as_set(record: Record, tower: Tower) -> Identification:
    """With the method and the band of the tower's [ambient]."""
    top_hz = tower.ambient.top_hz and min(tower.ambient.top_hz, record.rate_hz / 2)
    return identify_modes(record, tower, method=tower.ambient.method, top_hz=top_hz)


def auto_mac(modes: Sequence[Mode]) -> list[list[float]]:
    return mac(np.array([mode.shape for mode in modes], float)).round(4).tolist() if modes else []


def _signals(record: Record, tower: Tower | None, notes: list[str]) -> Signals:
    if tower:
        channels = [channel.name for channel in tower.accelerometers]
    else:
        units = dict(zip(record.channels, record.units, strict=True))
        channels = [name for name, unit in units.items() if unit != "degC"]
    signals = prepared(record, channels, notes)
    polarities = {channel.name: channel.polarity for channel in tower.channels} if tower else {}
    signals.scales[:] *= [polarities.get(name, 1) for name in signals.channels]
    return signals


def _bands(signals: Signals, lowest_hz: float, top_hz: float) -> list[_Band]:
    upper, edge_hz = signals.slowed(RATE_OVER_TOP * top_hz), LOWER_BAND * top_hz
    lower = upper.slowed(RATE_OVER_TOP * OVERLAP**2 * edge_hz)
    if edge_hz < 3 * lowest_hz or _usual_rows(lower) < MIN_ROWS:
        return [_Band(lowest_hz, top_hz, upper)]
    return [_Band(lowest_hz, edge_hz, lower), _Band(edge_hz, top_hz, upper)]


def _usual_rows(signals: Signals) -> int:
    channels, samples = len(signals.channels), signals.duration_s * signals.rate_hz
    wanted = min(max(ROWS, 3 * ROWS // channels), max(ROOMY_SIZE // channels, MIN_ROWS))
    return min(wanted, int(samples / SAMPLES_PER_UNKNOWN / channels))


def _search(band: _Band, method: Method, rows: int | None, max_order: int) -> _Search:
    signals, channels = band.signals, len(band.signals.channels)
    rows = rows or _usual_rows(signals)
    if rows * channels > MAX_SIZE:
        raise InputError(
            f"block rows times channels must be at most {MAX_SIZE}, not {rows * channels}"
        )
    orders = range(2, min(max_order, (rows - 1) * channels * 3 // 4) + 1, 2)
    if len(orders) < 4 or 3 * rows * channels > signals.data.shape[1]:
        raise InputError(
            f"no model of {rows} block rows and orders up to {max_order} fits {channels} channels "
            f"of {signals.duration_s:.0f} s; the record may be too short, or its rate wrong"
        )
    poles = find_poles(signals, rows, orders, method)
    # Beyond its edge too, or a mode that lies on it would be lost to both bands.
    low_hz, high_hz = band.low_hz / OVERLAP, min(band.high_hz * OVERLAP, 0.47 * signals.rate_hz)
    poles = poles[(low_hz < poles.frequencies_hz) & (poles.frequencies_hz < high_hz)]
    fates = selection.screened(poles, orders)
    clusters = selection.clusters(poles, fates == "sparse", len(orders))
    found = [(selection.mode_of(poles[own], signals, len(orders)), own) for own in clusters]
    return _Search(band, poles, fates, found)


def _decide(searches: Sequence[_Search]) -> tuple[list[Mode], list[Mode]]:
    """The modes and the harmonics. It settles the fates of their poles."""
    kept: dict[str, list[tuple[Mode, _Search]]] = {"mode": [], "harmonic": []}
    found = [(mode, own, search) for search in searches for mode, own in search.found]
    for mode, own, search in sorted(found, key=lambda each: -each[0].support):
        fate = "harmonic" if selection.is_harmonic(mode, search.band.signals) else "mode"
        if any(_repeats(mode, search, *other) for other in kept[fate]):
            fate = "repeat"
        else:
            kept[fate].append((mode, search))
        search.fates[own] = fate
    top_hz = searches[-1].band.high_hz
    modes, harmonics = (
        sorted((m for m, _ in each if m.frequency_hz <= top_hz), key=lambda m: m.frequency_hz)
        for each in kept.values()
    )
    return modes, harmonics


def _repeats(mode: Mode, search: _Search, other: Mode, others_search: _Search) -> bool:
    """Two peaks of one shape, nearer than their half-power width, are one peak."""
    width = max(mode.damping_pct, other.damping_pct) / 100
    reach = np.clip(width, 0.005, 0.03) if search is others_search else 0.02
    shapes = np.array([mode.shape, other.shape]) / search.band.signals.scales
    return bool(abs(mode.frequency_hz / other.frequency_hz - 1) < reach and mac(shapes)[0, 1] > 0.7)


def _diagram(searches: Sequence[_Search]) -> Diagram:
    columns = []
    for search in searches:
        poles, band = search.poles, search.band
        is_shown = (band.low_hz <= poles.frequencies_hz) & (poles.frequencies_hz < band.high_hz)
        is_shown |= np.isin(search.fates, ("mode", "harmonic")) & (
            poles.frequencies_hz < searches[-1].band.high_hz
        )
        values = (
            poles.frequencies_hz.round(5),
            (100 * poles.damping).round(3),
            poles.orders,
            search.fates,
        )
        columns.append([column[is_shown] for column in values])
    frequencies, damping, orders, fates = (
        np.concatenate(c).tolist() for c in zip(*columns, strict=True)
    )
    spectrum_hz, power = np.hstack([_spectrum(search.band) for search in searches])
    return Diagram(
        frequencies_hz=frequencies,
        damping_pct=damping,
        orders=orders,
        fates=fates,
        spectrum_hz=spectrum_hz.round(4).tolist(),
        spectrum_db=(10 * np.log10(power / (power.max(initial=0) + TINY) + 1e-12))
        .round(1)
        .tolist(),
    )


def _spectrum(band: _Band) -> Floats:
    signals = band.signals
    length = min(2 * SPECTRUM_POINTS, signals.data.shape[1] // 4)
    window = np.hanning(length).astype(signals.data.dtype)
    whole = signals.data[:, : signals.data.shape[1] // length * length]
    power = sum((np.abs(fft.rfft(row.reshape(-1, length) * window)) ** 2).mean(0) for row in whole)
    frequencies = np.fft.rfftfreq(length, 1 / signals.rate_hz)
    shown = (band.low_hz <= frequencies) & (frequencies < band.high_hz)
    return np.array([frequencies, power / length / signals.rate_hz])[:, shown]
