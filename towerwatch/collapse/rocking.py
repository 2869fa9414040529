"""The rocking of a rigid block on a base that is shaken, after Mehrotra and others.

The rotation is positive when the block leans toward positive accelerations, which it does when
the base accelerates the other way. A one-sided block has only positive rotations.

    linearised   theta'' = p^2 (theta - lambda sign(theta) - a / g)
    full         theta'' = -p^2 (sin(lambda sign(theta) - theta) + a / g cos(the same))

The acceleration runs straight between samples. Each onset, impact and overturning is located
inside its step to the precision of the numbers.
"""

import math
from dataclasses import dataclass

import numpy as np

from towerwatch.collapse.block import Block
from towerwatch.core.arrays import Floats
from towerwatch.core.compiled import compiled
from towerwatch.core.units import STANDARD_GRAVITY_M_S2

LONGEST_TURN = 0.02  # p times a step; the error in each is its fifth power over 120
AT_REST = 1e-6  # of the speed that would overturn it; a slower bounce ends the rocking
AFTER_RECORD = 12.0  # over p: long enough for a swing that was under way to reach its peak
HALVINGS = 50
MOST_IMPACTS_IN_A_STEP = 2000
IMPACT, PEAK, FALL = 0, 1, 2


@dataclass(frozen=True)
class Rocking:
    """Rotations are over the one at which it overturns. A time is None if that never happened."""

    peak_ratio: float
    impacts: int
    onset_s: float | None
    first_impact_s: float | None
    overturned_s: float | None
    ratios: Floats
    """At each sample and a little beyond, if they were asked for. NaN once it has overturned."""


def rock(
    block: Block,
    acceleration_m_s2: Floats,
    rate_hz: float,
    *,
    scale: float = 1.0,
    start_ratio: float = 0.0,
    keeps_history: bool = False,
) -> Rocking:
    """`scale` multiplies the acceleration. The block is released from `start_ratio`."""
    p, slenderness = block.frequency_parameter_rad_s, block.slenderness_rad
    count = len(acceleration_m_s2) + math.ceil(AFTER_RECORD / p * rate_hz)
    history = np.full(count if keeps_history else 0, np.nan)
    peak, impacts, *times = _rock(
        np.require(acceleration_m_s2, float, ("C", "W")),
        scale / STANDARD_GRAVITY_M_S2,
        p / rate_hz,
        count,
        (slenderness, block.restitution, block.first_onset_g, float(start_ratio * slenderness)),
        block.is_one_sided,
        block.is_linearised,
        history,
    )
    onset_s, first_impact_s, overturned_s = (None if t < 0 else float(t / p) for t in times)
    ratio = min(float(peak) / slenderness, 1.0)
    return Rocking(ratio, impacts, onset_s, first_impact_s, overturned_s, history / slenderness)


# From here on, time is multiplied by p, accelerations are in g, and `tilt` is the size of the
# rotation. `push` is the acceleration that adds to it, and `growth` is how fast that grows.


@compiled
def _pull(tilt: float, push: float, slenderness: float, is_linearised: bool) -> float:
    left = slenderness - tilt
    return push - left if is_linearised else push * math.cos(left) - math.sin(left)


@compiled
def _step(
    state: tuple[float, float, float, float], span: float, law: tuple[float, bool]
) -> tuple[float, float]:
    """Runge-Kutta of the fourth order."""
    tilt, speed, push, growth = state
    half, middle = span / 2, push + growth * span / 2
    first = _pull(tilt, push, law[0], law[1])
    second = _pull(tilt + half * speed, middle, law[0], law[1])
    third = _pull(tilt + half * (speed + half * first), middle, law[0], law[1])
    fourth = _pull(tilt + span * (speed + half * second), push + growth * span, law[0], law[1])
    return (
        tilt + span * (speed + span * (first + second + third) / 6),
        speed + span * (first + 2 * (second + third) + fourth) / 6,
    )


@compiled
def _locate(
    state: tuple[float, float, float, float], span: float, law: tuple[float, bool], what: int
) -> float:
    """By bisection, the moment within the span of an impact, a turning point or the fall."""
    early, late = 0.0, span
    for _ in range(HALVINGS):
        middle = (early + late) / 2
        tilt, speed = _step(state, middle, law)
        is_past = (
            tilt <= 0
            if what == IMPACT
            else speed * state[1] <= 0
            if what == PEAK
            else tilt >= law[0]
        )
        early, late = (early, middle) if is_past else (middle, late)
    return late


@compiled
def _lift(
    now: float, slope: float, span: float, onset: float, is_one_sided: bool
) -> tuple[float, float]:
    """How long a block at rest stays so, and the side to which it then tips; 0 if it stays."""
    if -now > onset or (now > onset and not is_one_sided):
        return 0.0, -math.copysign(1.0, now)
    end = now + slope * span
    if -end > onset or (end > onset and not is_one_sided):
        return (math.copysign(onset, end) - now) / slope, -math.copysign(1.0, end)
    return span, 0.0


@compiled
def _rock(
    samples: Floats,
    to_g: float,
    sample_span: float,
    count: int,
    block: tuple[float, float, float, float],
    is_one_sided: bool,
    is_linearised: bool,
    history: Floats,
) -> tuple[float, int, float, float, float]:
    slenderness, restitution, first_onset, start = block
    law, onset = (
        (slenderness, is_linearised),
        slenderness if is_linearised else math.tan(slenderness),
    )
    steps = math.ceil(sample_span / LONGEST_TURN)
    tilt, speed, side = abs(start), 0.0, math.copysign(1.0, start) if start else 0.0
    peak, impacts, began, struck = tilt, 0, 0.0 if start else -1.0, -1.0
    for sample in range(count):
        if len(history):
            history[sample] = side * tilt
        first = samples[sample] * to_g if sample < len(samples) - 1 else 0.0
        last = samples[sample + 1] * to_g if sample < len(samples) - 1 else 0.0
        if not side and abs(first) <= onset and abs(last) <= onset:
            continue
        slope, done = (last - first) / sample_span, 0.0
        for step in range(1, steps + 1):
            end = sample_span * step / steps
            for _ in range(MOST_IMPACTS_IN_A_STEP):
                if not side:
                    needed = onset if began >= 0 else max(onset, first_onset)
                    wait, side = _lift(
                        first + slope * done, slope, end - done, needed, is_one_sided
                    )
                    if not side:
                        break
                    done += wait
                    began = began if began >= 0 else sample * sample_span + done
                state, span = (
                    (tilt, speed, -side * (first + slope * done), -side * slope),
                    end - done,
                )
                new_tilt, new_speed = _step(state, span, law)
                if speed * new_speed < 0:  # it may graze its base, or its limit, and turn back
                    turn = _locate(state, span, law, PEAK)
                    at_turn = _step(state, turn, law)[0]
                    peak = max(peak, at_turn)
                    if not 0 < at_turn < slenderness:
                        span, new_tilt = turn, at_turn
                if new_tilt >= slenderness:
                    fell = sample * sample_span + done + _locate(state, span, law, FALL)
                    return slenderness, impacts, began, struck, fell
                if new_tilt > 0:
                    tilt, speed, peak = new_tilt, new_speed, max(peak, new_tilt)
                    break
                span = _locate(state, span, law, IMPACT)
                done, impacts = done + span, impacts + 1
                struck = struck if struck >= 0 else sample * sample_span + done
                tilt, speed = 0.0, abs(restitution * _step(state, span, law)[1])
                side = side if is_one_sided else -side
                if speed < AT_REST * slenderness:
                    speed, side = 0.0, 0.0
                if done >= end:
                    break
            done = end
    return peak, impacts, began, struck, -1.0
