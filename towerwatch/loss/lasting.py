"""The lasting change in a tower's modes, once weather and passing softening are taken out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from towerwatch.core.arrays import TINY, Flags, Floats
from towerwatch.loss.episode import Episode
from towerwatch.loss.habits import Habits, size_of_softening, unknown_warmth
from towerwatch.loss.scatter import distrust, wander_patterns

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
PASSES = 3
SENSOR_GAIN = 0.003  # one sigma of its change over an earthquake
UNLEARNT_IN_SPAN, UNLEARNT_IN_MODE = 0.3, 0.05  # of what may be unlearnt of the whole
ANY_CHANGE = (0.1, 0.1)  # wide enough for any loss, in a frequency and in a shape


@dataclass(frozen=True)
class LastingChange:
    """`seen` = `reading` @ change + errors that are independent and 1.

    A change is one in the modes' features, and then for each span a further passing softening,
    in units of the usual: cracked masonry softens more.
    """

    seen: Floats
    reading: Floats
    misfit: float
    """The mean square of what no lasting change explains, over its error. About 1."""
    sizes: Floats
    """Of the terms, as this episode leaves them."""
    spread: Floats
    residuals: Floats
    """Each row, without the weather that is expected."""
    noise: Floats


def lasting_change(
    episode: Episode, habits: Habits, is_changed: Flags, *, is_anchored: bool = True
) -> LastingChange:
    """Of the sightings that `is_changed` marks, against the rest and the baseline.

    Unless it `is_anchored`, the baseline says how the tower behaves but not where it stood.
    """
    fit = _Fit(episode, habits, is_changed, is_anchored)
    softening, doubt = habits.softening, np.ones(len(episode.rows.values))
    for _ in range(PASSES):
        sizes, spread = habits.belief(softening)
        noise = habits.scatter.noise_of(episode) * doubt
        covariance = fit.fixed + habits.scatter.covariance(episode, fit.patterns, softening)
        covariance += fit.columns @ spread @ fit.columns.T + np.diag(noise)
        left, changes = episode.rows.values - fit.columns @ sizes, fit.changes(softening)
        free = changes * fit.freedom
        precision = np.linalg.inv(covariance + free @ free.T)
        pull, told = precision @ left, spread @ fit.columns.T
        sizes, spread = sizes + told @ pull, spread - told @ precision @ told.T
        softening = size_of_softening(habits.terms, [episode], sizes, spread) or softening
        sigmas_off = pull / np.sqrt(precision.diagonal().clip(TINY)) * np.sqrt(doubt)
        doubt = distrust(episode, sigmas_off)
    root = np.linalg.cholesky(covariance)
    white = linalg.solve_triangular(root, np.column_stack([changes, left]), lower=True)
    directions, strengths, features = np.linalg.svd(white[:, :-1], full_matrices=False)
    kept = strengths > 1e-6 * strengths.max(initial=0)
    seen = directions[:, kept].T @ white[:, -1]
    misfit = (white[:, -1] @ white[:, -1] - seen @ seen + 1) / (len(left) - len(seen) + 1)
    at = habits.terms.places.onsets.start
    residuals = episode.rows.values - fit.columns[:, :at] @ sizes[:at]
    return LastingChange(
        seen, strengths[kept, None] * features[kept], float(misfit), sizes, spread, residuals, noise
    )


@dataclass(frozen=True)
class _Fit:
    episode: Episode
    habits: Habits
    is_changed: Flags
    is_anchored: bool

    @cached_property
    def columns(self) -> Floats:
        return self.habits.terms.columns(self.episode)

    @cached_property
    def patterns(self) -> Floats:
        return wander_patterns(self.episode)

    @cached_property
    def fixed(self) -> Floats:
        """The covariance that comes of unlearnt weather, and of sensors that drift."""
        episode, terms = self.episode, self.habits.terms
        rows, unlearnt = episode.rows, self.habits.unlearnt(episode)
        gains = episode.read(episode.model.reference.gains)
        own = UNLEARNT_IN_MODE * unlearnt if self.is_anchored else terms.by_feature(ANY_CHANGE)
        every = np.column_stack(
            [
                unlearnt * episode.by_span.sum(axis=1),
                unlearnt * UNLEARNT_IN_SPAN * episode.by_span,
                own * rows.reading,
                SENSOR_GAIN * gains * self.is_changed[rows.sighting, None],
            ]
        )
        return np.asarray(every @ every.T + unknown_warmth(terms, episode))

    @cached_property
    def freedom(self) -> Floats:
        """How large any lasting change may be, while other things are worked out."""
        spans = len(self.episode.model.by_large)
        return np.append(self.habits.terms.by_feature(ANY_CHANGE), np.full(spans, 0.3))

    def changes(self, softening: float) -> Floats:
        episode, rows = self.episode, self.episode.rows
        in_span = episode.model.span_of_band[:, None] == np.arange(len(episode.model.by_large))
        further = softening * (episode.usual_passing[rows.sighting] * episode.by_band) @ in_span
        return np.hstack([rows.reading * self.is_changed[rows.sighting, None], further])
