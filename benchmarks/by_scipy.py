"""Rocking and hysteresis by scipy's solve_ivp. It shares no code with the project's own."""

import math

import numpy as np
from scipy.integrate import solve_ivp

G = 9.80665


def _between(samples, rate_hz):
    """Faster than np.interp, so that the peer is not slowed by its input."""
    values, last = samples.tolist(), len(samples) - 1

    def at(time):
        place = time * rate_hz
        n = int(place)
        return values[n] + (place - n) * (values[n + 1] - values[n]) if n < last else 0.0

    return at


def peak_ratio(block, acceleration, rate_hz, rtol=1e-9):
    """It skips the times at rest, and starts anew at each impact."""
    p, lam, push = block.frequency_parameter_rad_s, block.slenderness_rad, acceleration / G
    at, end_s, onset = _between(push, rate_hz), len(push) / rate_hz + 12 / p, block.onset_g
    lifting = np.flatnonzero((-push if block.is_one_sided else np.abs(push)) > onset)

    def rates(t, y, side):
        left = lam * side - y[0]
        pull = left + at(t) if block.is_linearised else math.sin(left) + at(t) * math.cos(left)
        return y[1], -p * p * pull

    def impact(t, y, side):
        return side * y[0]

    def fall(t, y, side):
        return side * y[0] - lam

    def turn(t, y, side):
        return y[1]

    impact.terminal, impact.direction, fall.terminal = True, -1, True
    time, speed, peak, side = 0.0, 0.0, 0.0, 0.0
    while time < end_s:
        if abs(speed) < 1e-6 * p * lam:
            n = (
                lifting[min(np.searchsorted(lifting, time * rate_hz, "right"), len(lifting) - 1)]
                if len(lifting)
                else 0
            )
            if n <= time * rate_hz:
                break
            side, speed = -np.sign(push[n]), 0.0
            crossing = n - (abs(push[n]) - onset) / abs(push[n] - push[n - 1])
            time = max(time, crossing / rate_hz) + 1e-9
        run = solve_ivp(
            rates,
            (time, end_s),
            [side * 1e-15, speed],
            events=(impact, fall, turn),
            args=(side,),
            rtol=rtol,
            atol=rtol * 1e-3,
            max_step=1 / rate_hz,
            first_step=1e-7,
        )
        if len(run.t_events[1]):
            return 1.0
        peak = max([peak, *(abs(state[0]) for state in run.y_events[2])])
        time, speed = run.t[-1], block.restitution * run.y[1, -1]
        side = side if block.is_one_sided else -side
    return peak / lam


def sway(model, acceleration, rate_hz):
    """Displacement, velocity and z at each sample."""
    m, k, at = model.mass_kg, model.stiffness_n_m, _between(acceleration, rate_hz)
    c = 2 * model.damping_ratio * math.sqrt(k * m)

    def rates(t, y):
        x, v, z = y
        force = c * v + k * (model.alpha * x + (1 - model.alpha) * z)
        shape = model.beta + model.gamma * np.sign(v) * np.sign(z)
        return v, -model.participation * at(t) - force / m, v * (1 - abs(z) ** model.n * shape)

    times = np.arange(len(acceleration)) / rate_hz
    options = {"t_eval": times, "rtol": 1e-7, "atol": 1e-10, "max_step": 1 / rate_hz}
    return solve_ivp(rates, (0, times[-1]), [0, 0, 0], **options).y
