"""The demand of one earthquake on each line of sensors, and the twist between lines."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.record import Record
from towerwatch.demand.forces import Shaft
from towerwatch.demand.linearity import Examination
from towerwatch.demand.motion import CORNERS, Motion
from towerwatch.demand.result import Drift, LineDemand, Profile, Twist
from towerwatch.demand.sway import Sway
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.result import ChannelFault
from towerwatch.tower import Channel, Line, Tower
from towerwatch.waves.companions import MIN_SPACING_M, rocking_sensors

# Above a ratio of 1 a bed joint can open. What has no source here is set by judgement.
HIGH_TENSION_RATIO = 1.0
HIGH_DRIFT_PCT = 0.2  # plain masonry's limit of damage (NTC 2018, 7.3.6.1)
HIGH_DRIFT_ALONE_PCT = 0.05  # with no segments: the joints of a squat tower open at about this
MOST_OTHERS = 6
SHAKING_SHARE = 0.1  # of the peak: a fault in calmer motion does no harm
SAME_LEVEL_M = 0.5
ROCKING_SUFFIX = " rocking"


@dataclass(frozen=True)
class Demand:
    """`first_hz` is about the tower's first frequency. `faults` are all that have been found."""

    record: Record
    tower: Tower
    checked: Mapping[str, CheckedChannel]
    faults: Sequence[ChannelFault]
    first_hz: float

    def reconsidered(self) -> "Demand":
        """With the sensors back that were left out for not moving with a tower that gave way.

        One that rocks on its cracks no longer follows the ground, and that is no sensor's fault.
        """
        unrelated = {fault.channel for fault in self.faults if fault.fault == "incoherent"}
        excused: set[str] = set()
        for line in (line for line in self.tower.wave_lines if unrelated & set(line.names)):
            if (found := self.of_line(line)) and found.linearity.gives_way:
                excused |= set(line.names)
        kept = [f for f in self.faults if f.fault != "incoherent" or f.channel not in excused]
        return replace(self, faults=kept) if excused else self

    def of_line(self, line: Line, usual_pct: float | None = None) -> LineDemand | None:
        """None if fewer than two of its sensors worked. `usual_pct` is as in `Linearity`."""
        if (sway := self._sways.get(line.name)) is None:
            return None
        # Faulty sensors count here, or a clipped one could hide a high demand.
        profile, tension = self._profile(line, sway.own)
        high_from_s = self._high_from_s(sway, sway.drifts(sway.own, sway.own), tension)
        linearity = self.examination(line).linearity(
            usual_pct, high_from_s, knows_tension=profile is not None
        )
        unsound = {*linearity.suspects, *self._unsound} & set(line.names)
        sound = [row for row in sway.own if self._usable[row].name not in unsound]
        drifts = sway.drifts(sway.own, sound)
        if unsound and len(sound) > 1 and sound[-1] in sway.own[-2:]:
            profile = self._profile(line, sound)[0] or profile
        if len(sound) < 2 and high_from_s is not None:
            reason = "too few of its sensors were sound to show whether it cracked"
            unclear = {"response": "unclear", "reason": reason, "onset_s": None, "place_m": None}
            linearity = linearity.model_copy(update=unclear)
        peaks = [sway.peak(sway.own[0], row, sound) for row in sway.own[1:]]
        rocking = sway.rocking_history
        faulty = [name for name in line.names if name in unsound or name not in self._rows]
        return LineDemand(
            levels_m=sway.levels_m.tolist(),
            sway_m=[0, *(peak.size for peak in peaks)],
            sway_sigma_m=peaks[-1].sigma,
            rocking_sway_m=None if rocking is None else np.abs(rocking).max(),
            corner_hz=CORNERS[sway.corner] * self.first_hz,
            drifts=drifts,
            sure_drifts=sway.drifts(sound, sound) if unsound else drifts,
            profile=profile,
            is_high=high_from_s is not None,
            linearity=linearity,
            doubt=f"{' and '.join(faulty)} may be faulty" if faulty else None,
        )

    def examination(self, line: Line) -> Examination:
        """Of its sound sensors, if it has two."""
        if line.name not in self._examinations:
            own, channels = self._sways[line.name].own, self._usable
            sound = [row for row, c in enumerate(channels) if c.name not in self._unsound]
            others = [row for row in sound if channels[row].direction != line.direction]
            # The ground's inputs first, and then the highest sensors.
            others.sort(key=lambda r: (channels[r] not in self._ground, -channels[r].height_m))
            kept = [row for row in own if row in sound]
            others = others[:MOST_OTHERS]
            grounded = sum(channels[row] in self._ground for row in others)
            found = Examination(self._motion, kept if len(kept) > 1 else own, others, grounded)
            self._examinations[line.name] = found
        return self._examinations[line.name]

    def twists(self) -> list[Twist]:
        """At each level, from the pair of lines that stand furthest apart."""
        found: dict[float, tuple[float, Twist]] = {}
        for first, second in combinations(self._sways.values(), 2):
            for arm_m, twist in self._twists_of(first, second):
                if arm_m >= found.get(twist.height_m, (0.0, None))[0]:
                    found[twist.height_m] = arm_m, twist
        return [found[height_m][1] for height_m in sorted(found)]

    def displacements(self) -> Record | None:
        """Of each upper sensor against its line's lowest, in metres."""
        rows: dict[str, Floats] = {}
        for name, sway in self._sways.items():
            rows |= {self._usable[r].name: sway.history(sway.own[0], r) for r in sway.own[1:]}
            if (rocking := sway.rocking_history) is not None:
                rows[name + ROCKING_SUFFIX] = rocking
        if not rows:
            return None
        units, start = ["m"] * len(rows), self.record.start_time
        return Record([*rows.values()], self._motion.rate_hz, [*rows], units, start)

    def _twists_of(self, first: Sway, second: Sway) -> Iterator[tuple[float, Twist]]:
        channels = self._usable
        if channels[first.own[0]].direction != channels[second.own[0]].direction:
            return
        for one, other in ((a, b) for a in first.own[1:] for b in second.own[1:]):
            if abs(channels[one].height_m - channels[other].height_m) <= SAME_LEVEL_M:
                weights = first.weights(first.own[0], one) - second.weights(second.own[0], other)
                size, sigma, _ = self._motion.peak(weights, max(first.corner, second.corner))
                arm_m = _arm_m(channels[one], channels[other])
                yield (
                    arm_m,
                    Twist(
                        height_m=channels[one].height_m,
                        channels=(channels[one].name, channels[other].name),
                        peak_difference_m=size,
                        sigma_m=sigma,
                        peak_rad=size / arm_m if arm_m >= MIN_SPACING_M else None,
                    ),
                )

    def _profile(self, line: Line, rows: Sequence[int]) -> tuple[Profile | None, Floats | None]:
        shaft = Shaft(
            self.tower, line.direction, np.array([self._usable[r].height_m for r in rows])
        )
        return shaft.profile(self._motion.resolved(rows)) if shaft.holds_sensors else (None, None)

    def _high_from_s(self, sway: Sway, drifts: list[Drift], tension: Floats | None) -> float | None:
        number, drift = max(enumerate(drifts), key=lambda each: each[1].least_pct)
        history = np.abs(sway.history(*sway.own[number : number + 2]))
        drifts_pct = 100 * history / (drift.top_m - drift.bottom_m)
        high_pct = HIGH_DRIFT_ALONE_PCT if tension is None else HIGH_DRIFT_PCT
        is_high = (drifts_pct >= high_pct) & (drift.least_pct >= high_pct)
        if tension is not None:
            is_high |= tension >= HIGH_TENSION_RATIO
        return int(is_high.argmax()) / self._motion.rate_hz if is_high.any() else None

    @cached_property
    def _examinations(self) -> dict[str, Examination]:
        return {}

    @cached_property
    def _ground(self) -> tuple[Channel, ...]:
        return self.tower.ground_accelerometers

    @cached_property
    def _usable(self) -> list[Channel]:
        lost = {f.channel for f in self.faults if f.fault in ("dead", "incoherent", "swapped")}
        misscaled = {fault.channel for fault in self.faults if fault.fault == "gain"}
        for line in self.tower.wave_lines:  # a rough demand is better than none
            lost |= (
                misscaled & {*line.names} if len({*line.names} - misscaled - lost) > 1 else set()
            )
        return [
            channel
            for channel in self.tower.accelerometers
            if channel.name not in lost and not self.checked[channel.name].is_dead
        ]

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {channel.name: row for row, channel in enumerate(self._usable)}

    @cached_property
    def _unsound(self) -> set[str]:
        """The usable sensors that are wrong in gain or time, or failed while the tower shook."""
        checked = {channel.name: self.checked[channel.name] for channel in self._usable}
        wrong = {f.channel for f in self.faults if f.fault in ("gain", "timing")} & set(checked)
        if all(own.trusted.all() for own in checked.values()):
            return wrong
        sizes = np.max(
            [np.abs(own.samples - own.samples.mean()) for own in checked.values()], axis=0
        )
        strong = np.flatnonzero(sizes >= SHAKING_SHARE * sizes.max())
        shaking = slice(strong[0], strong[-1] + 1)
        return wrong | {name for name, own in checked.items() if not own.trusted[shaking].all()}

    @cached_property
    def _motion(self) -> Motion:
        turned = {fault.channel for fault in self.faults if fault.fault == "reversed"}
        return Motion.of(self._usable, self.checked, turned, self.record.rate_hz, self.first_hz)

    @cached_property
    def _sways(self) -> dict[str, Sway]:
        lost = {c.name for c in self.tower.accelerometers} - (set(self._rows) - self._unsound)
        return {
            line.name: Sway(self._motion, own, rocking_sensors(self.tower, line, lost))
            for line in self.tower.wave_lines
            if len(own := [self._rows[name] for name in line.names if name in self._rows]) > 1
        }


def _arm_m(one: Channel, other: Channel) -> float:
    """How far apart they stand, across their direction. Zero if that is not known."""
    places = [c.y_m if c.direction == "x" else c.x_m for c in (one, other)]
    return 0.0 if places[0] is None or places[1] is None else abs(places[0] - places[1])
