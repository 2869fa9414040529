"""Several setups as one: post-separate estimation rescaling (PoSER) on the sensors they share."""

from collections.abc import Mapping, Sequence

import numpy as np

from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.errors import InputError
from towerwatch.modal.identify import auto_mac
from towerwatch.modal.result import Mode, Modes
from towerwatch.modal.shapes import mac, peak_of

# Set by judgement, and checked on the four setups of the Heritage Court Tower.
SAME_FREQUENCY = 0.03
SAME_MAC = 0.6
MIN_AT_REFERENCES = 0.05  # of a setup's largest motion: less gives no scale


def merge_setups(setups: Sequence[Modes], references: Sequence[str | int]) -> Modes:
    """The modes that at least half of the setups show.

    A reference is a channel's name, or its place in each setup: 1 is the first and -1 the last.
    Other channels are named for their setup, as in "2/A1". Without references there are no shapes.

    Shapes are joined by post-separate estimation rescaling (PoSER), as in Gara and others.
    """
    places = [_places(setup, number, references) for number, setup in enumerate(setups, 1)]
    roving = [
        [n for n in range(len(s.channels)) if n not in own]
        for s, own in zip(setups, places, strict=True)
    ]
    channels = [r if isinstance(r, str) else f"reference {n}" for n, r in enumerate(references, 1)]
    for number, (setup, own) in enumerate(zip(setups, roving, strict=True), 1):
        channels += [f"{number}/{setup.channels[n]}" for n in own]
    groups = [group for group in _groups(setups, places) if 2 * len(group) >= len(setups)]
    modes = sorted((_merged(g, places, roving) for g in groups), key=lambda m: m.frequency_hz)
    return Modes(channels=channels, modes=modes, auto_mac=auto_mac(modes) if references else [])


def _places(setup: Modes, number: int, references: Sequence[str | int]) -> list[int]:
    places = []
    for reference in references:
        if isinstance(reference, int) and 0 < abs(reference) <= len(setup.channels):
            places.append((reference - (reference > 0)) % len(setup.channels))
        elif reference in setup.channels:
            places.append(setup.channels.index(str(reference)))
        else:
            raise InputError(f"setup {number} has no working channel {reference!r} as a reference")
    if len(set(places)) < len(places):
        raise InputError("a reference is named twice")
    return places


def _groups(setups: Sequence[Modes], places: Sequence[list[int]]) -> list[dict[int, Mode]]:
    """Nearest pairs first, with at most one mode of each setup in a group."""
    found = [(n, mode) for n, setup in enumerate(setups) for mode in setup.modes]
    if not found:
        return []
    logs = np.log([mode.frequency_hz for _, mode in found])
    shared = np.array([np.array(mode.shape, float)[places[n]] for n, mode in found])
    alike = mac(shared) if shared.size else np.ones((len(found),) * 2)
    apart = np.abs(logs[:, None] - logs) / SAME_FREQUENCY
    costs = np.where((apart < 1) & (alike > SAME_MAC), apart + 1 - alike, np.inf)
    groups = [[n] for n in range(len(found))]
    for flat in np.argsort(costs, axis=None)[: np.isfinite(costs).sum()]:
        first, second = (next(g for g in groups if n in g) for n in divmod(flat, len(found)))
        is_new = len({found[n][0] for n in first + second}) == len(first + second)
        if is_new and apart[np.ix_(first, second)].max() < 1.5:
            first += second
            groups.remove(second)
    return [dict(found[n] for n in sorted(group)) for group in groups]


def _merged(
    group: Mapping[int, Mode], places: Sequence[list[int]], roving: Sequence[list[int]]
) -> Mode:
    def joined(name: str, sigma: str) -> dict[str, float]:
        values, errors = np.array([(getattr(m, name), getattr(m, sigma)) for m in group.values()]).T
        return {name: values.mean(), sigma: max(values.std(), errors.mean()) / np.sqrt(len(values))}

    shape, sigma = _shape(group, places, roving)
    return Mode(
        **joined("frequency_hz", "frequency_sigma_hz"),
        **joined("damping_pct", "damping_sigma_pct"),
        shape=[None if np.isnan(value) else value for value in shape],
        shape_sigma=[None if np.isnan(value) else value for value in sigma],
        support=len(group) / len(places),
    )


def _shape(
    group: Mapping[int, Mode], places: Sequence[list[int]], roving: Sequence[list[int]]
) -> tuple[Floats, Floats]:
    """Each setup is scaled so that its references best fit their common shape."""
    shapes = {n: np.array([mode.shape, mode.shape_sigma], float) for n, mode in group.items()}
    at_references = {n: own[0, places[n]] for n, own in shapes.items()}
    usable = {
        n: s for n, s in at_references.items() if np.abs(s).max(initial=0) > MIN_AT_REFERENCES
    }
    parts = [np.full((2, len(own)), np.nan) for own in (places[0], *roving)]
    if not usable:
        return np.hstack(parts)[0], np.hstack(parts)[1]
    common = np.linalg.svd([s / np.linalg.norm(s) for s in usable.values()])[2][0]
    scaled = []
    for n, seen in usable.items():
        scale = 1 / (seen @ common + TINY)
        scaled.append(seen * scale)
        shape, sigma = shapes[n][:, roving[n]] * scale
        parts[n + 1] = np.array(
            [shape, np.hypot(sigma, shape * np.linalg.norm(scaled[-1] - common))]
        )
    parts[0] = np.array([common, np.std(scaled, axis=0)])
    shape, sigma = np.hstack(parts) / peak_of(np.hstack(parts)[0])
    return shape, np.abs(sigma)
