"""What the modes around one earthquake say of its loss, its passing softening and its recovery."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.sighting import SWAY_STEP_S, Shaken, Sighting
from towerwatch.loss import passing
from towerwatch.loss.baseline import ModalBaseline, thinned
from towerwatch.loss.episode import Episode
from towerwatch.loss.explanations import Explanations
from towerwatch.loss.lasting import LastingChange, lasting_change
from towerwatch.loss.result import MARKED_PCT, DoubtKind, ModalLoss, RecoveryPoint, SpanLoss
from towerwatch.loss.scatter import BY_BAND, BY_QUAKE, is_frosty

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
MAX_MISFIT = 4.0
MAX_UNEXPLAINED = 3.0
SIZE_ERROR = 0.06  # of a loss: how far the fitted models of simulated towers miss its scale
LATEST_RECORDS = 2
EXPECTED_UNTIL_S = 3e5

DOUBTS: dict[DoubtKind, str] = {
    "unexplained": "the modes have changed in a way that no loss of stiffness explains",
    "softer_before": "the tower was already softer than its baseline before this earthquake",
    "frost": "it is freezing, and ice may hide a loss",
    "lost_mode": "the mode near {:.3g} Hz has not been found since the earthquake",
}


@dataclass(frozen=True)
class ModalAftermath:
    """Unless it `has_baseline`, `known` was learnt from the records `before` alone."""

    known: ModalBaseline
    shaken: Shaken
    before: Sequence[Sighting]
    after: Sequence[Sighting]
    others: Sequence[Shaken] = ()
    has_baseline: bool = True

    @property
    def can_tell(self) -> bool:
        """Whether any usual mode has been seen since the shaking."""
        return bool(self._episode.is_after[self._episode.rows.sighting].any())

    @cached_property
    def loss(self) -> ModalLoss:
        found, episode, edges = self._explanations, self._episode, self.known.model.span_edges_m
        spans = range(len(edges) - 1)
        sizes, sigmas = np.array([found.of_span(span) for span in spans]).T
        plausible = np.array([[each.of_span(span)[0] for span in spans] for each in found.as_good])
        most = np.array([found.most(span) for span in spans])
        sigmas = np.hypot(sigmas * np.sqrt(max(self._excess, 1)), SIZE_ERROR * sizes)
        most = np.maximum(most, sizes + 2 * sigmas * found.stands_out)
        figures = np.array([sizes, sigmas, most, plausible.min(axis=0), *self._passing])
        shares = self.known.model.by_span[:, 0, 0] / self.known.model.by_span[:, 0, 0].sum()
        whole = figures @ shares
        whole[3] = (plausible @ shares).min()
        seen = np.unique(episode.rows.sighting)
        is_ambient, doubt = ~episode.is_forced[seen], self._doubt
        return ModalLoss(
            model=self.known.described,
            spans=[_span_loss(edges[n], edges[n + 1], figures[:, n]) for n in spans],
            overall=_span_loss(edges[0], edges[-1], whole),
            stands_out=found.stands_out,
            least_anywhere_pct=_percent(plausible.max(axis=1).min()),
            doubt=doubt and DOUBTS[doubt].format(self.known.model.reference.frequencies_hz[0]),
            doubt_kind=doubt,
            earlier_loss_pct=self._earlier_loss_pct,
            is_explained=self._is_explained,
            weather_pct=self._weather_pct,
            ambient_records=self.known.ambient_records * self.has_baseline,
            earthquakes=self.known.earthquakes,
            records_before=int((is_ambient & ~episode.is_after[seen]).sum()),
            records_after=int((is_ambient & episode.is_after[seen]).sum()),
            peak_strain=episode.strains.max(),
            measured=self._measured,
            expected=self._expected,
        )

    def shift_of(self, shaken: Shaken) -> float:
        """What weather and passing softening did to the log of the frequencies, in its coda."""
        terms, episode = self.known.habits.terms, Episode(self.known.model, (), shaken)
        sizes, whole = self._lasting.sizes, self._mean_by_band.sum()
        weather = np.nan_to_num(terms.warming_k(episode.sightings)).mean(
            axis=0
        ) @ terms.modulus_per_k(sizes)
        softening = terms.softening_of(episode.exposures.mean(axis=0)) @ sizes
        return float(self._mean_by_band @ softening - whole * weather)

    @cached_property
    def _episode(self) -> Episode:
        return Episode(self.known.model, thinned(self.before, self.after), self.shaken, self.others)

    @cached_property
    def _earlier(self) -> Explanations | None:
        """Of the records before the earthquake against the baseline, if they differ from it."""
        episode = Episode(self.known.model, thinned(self.before, ()), None, self.others)
        if not (self.has_baseline and self.before and len(episode.rows.values)):
            return None
        change = lasting_change(episode, self.known.habits, np.ones(len(episode.sightings), bool))
        is_changed = change.seen @ change.seen > MAX_UNEXPLAINED * len(change.seen) + 10
        found = Explanations(change, self.known.model)
        return found if is_changed or found.stands_out else None

    @cached_property
    def _lasting(self) -> LastingChange:
        is_anchored = self.has_baseline and self._earlier is None
        episode = self._episode
        return lasting_change(episode, self.known.habits, episode.is_after, is_anchored=is_anchored)

    @cached_property
    def _explanations(self) -> Explanations:
        return Explanations(self._lasting, self.known.model)

    @cached_property
    def _earlier_loss_pct(self) -> float:
        if not ((earlier := self._earlier) and earlier.stands_out):
            return 0.0
        return _percent(max(earlier.of_span(n)[0] for n in range(len(self.known.model.by_large))))

    @property
    def _doubt(self) -> DoubtKind | None:
        episode, reference = self._episode, self.known.model.reference
        if self._earlier_loss_pct > MARKED_PCT:
            return "softer_before"
        after = [n for n in np.flatnonzero(episode.is_after) if episode.sightings[n].modes]
        latest = [n for n in after if not episode.is_forced[n]][-LATEST_RECORDS:] or after
        if not reference.are_close[
            0, episode.rows.mode[np.isin(episode.rows.sighting, latest)]
        ].any():
            return "lost_mode"
        if is_frosty(episode.sightings[latest[-1]].temperatures_degc):
            return "frost"
        return None if self._is_explained else "unexplained"

    @property
    def _excess(self) -> float:
        """The mean square of what the best explanation leaves, over its error. About 1."""
        return self._explanations.best.chi_square / (len(self._lasting.seen) + 3)

    @property
    def _is_explained(self) -> bool:
        return self._excess <= MAX_UNEXPLAINED and self._lasting.misfit <= MAX_MISFIT

    @property
    def _weather_pct(self) -> float:
        """How much stiffer the thermometers say that the tower should have become."""
        terms, episode = self.known.habits.terms, self._episode
        warming = np.nan_to_num(terms.warming_k(episode.sightings))
        stiffer = warming @ terms.modulus_per_k(self._lasting.sizes)
        was = stiffer[~episode.is_after]
        return float(100 * (stiffer[-1] - (was[-1] if len(was) else 0)))

    @cached_property
    def _mean_by_band(self) -> Floats:
        return np.asarray(self.known.model.by_band[..., 0].mean(axis=1))

    @cached_property
    def _strongest_s(self) -> float:
        return (int((self._episode.strains**2).sum(axis=0).argmax()) + 0.5) * SWAY_STEP_S

    def _softened(self, stretches_s: Sequence[tuple[float, float]], weights: Floats) -> Floats:
        """The mean and the sigma of sums of the bands' passing softening, in each stretch."""
        terms, lasting = self.known.habits.terms, self._lasting
        exposures = passing.exposures(self._episode.strains, stretches_s)
        rows = np.array([weights @ terms.softening_of(each) for each in exposures])
        mean = rows @ lasting.sizes
        variance = ((rows @ lasting.spread) * rows).sum(axis=-1) + (
            BY_QUAKE**2 + BY_BAND**2 / 2
        ) * mean**2
        return np.array([mean, np.sqrt(variance.clip(0))])

    @property
    def _passing(self) -> Floats:
        model, windows = self.known.model, self.shaken.windows
        start_s = (
            (windows[0].offset_s or 0) if windows else self._episode.strains.shape[1] * SWAY_STEP_S
        )
        weights = self._mean_by_band * (
            model.span_of_band == np.arange(len(model.by_large))[:, None]
        )
        weights /= weights.sum(axis=1, keepdims=True) - TINY
        return self._softened([(start_s, start_s + 10)], weights)[:, 0].clip(0)

    @property
    def _expected(self) -> list[RecoveryPoint]:
        times_s = np.geomspace(3, EXPECTED_UNTIL_S, 26)
        stretches = [(at_s, at_s) for at_s in self._strongest_s + times_s]
        drops, sigmas = 100 * self._softened(stretches, -self._mean_by_band)
        return [
            RecoveryPoint(after_s=at_s, drop_pct=drop, sigma_pct=sigma)
            for at_s, drop, sigma in zip(times_s, drops, sigmas, strict=True)
        ]

    @property
    def _measured(self) -> list[RecoveryPoint]:
        episode, lasting = self._episode, self._lasting
        rows, values = episode.rows, lasting.residuals.copy()
        is_before = ~episode.is_after[rows.sighting] & ~rows.is_shape
        weights = 1 / (lasting.noise + np.median(lasting.noise[~rows.is_shape]))
        if is_before.any():
            values -= np.average(values[is_before], weights=weights[is_before])
        wander, points = self.known.habits.scatter.wander[0] * self._mean_by_band.sum(), []
        for number in np.unique(rows.sighting[episode.is_after[rows.sighting]]):
            own = (rows.sighting == number) & ~rows.is_shape
            after_s = max(episode.stretches_s[number].mean() - self._strongest_s, 1)
            wandered = min(after_s / 86_400, 1) if is_before.any() else 1
            sigma = np.sqrt(1 / weights[own].sum() + wander**2 * wandered)
            drop = -np.average(values[own], weights=weights[own])
            points.append(
                RecoveryPoint(after_s=after_s, drop_pct=_percent(drop), sigma_pct=100 * sigma)
            )
        return points


def _span_loss(bottom_m: float, top_m: float, figures: Floats) -> SpanLoss:
    size, sigma, most, least, passing_size, passing_sigma = figures.tolist()
    return SpanLoss(
        bottom_m=bottom_m,
        top_m=top_m,
        loss_pct=_percent(size),
        sigma_pct=100 * sigma * np.exp(-size),
        most_pct=_percent(most),
        least_pct=_percent(least),
        passing_pct=_percent(passing_size),
        passing_sigma_pct=100 * passing_sigma,
    )


def _percent(softening: float) -> float:
    return float(100 * (1 - np.exp(-softening)))
