"""Parts of a result in words, the same on a terminal, in a message and in a report."""

from service.language import later
from towerwatch.collapse.result import HysteresisResponse, MechanismResponse
from towerwatch.core.status import Status
from towerwatch.demand.result import Twist
from towerwatch.verdict.result import LineResult
from towerwatch.verdict.stages import StageName
from towerwatch.waves.result import Allowance, Span

WORDS: dict[Status, str] = {
    "alarm": later("Alarm"),
    "warning": later("Warning"),
    "inconclusive": later("Cannot tell"),
    "ok": later("No damage found"),
}

EVIDENCE = {
    "waves": later("The stiffness"),
    "demand": later("The sway"),
    "foundation": later("The foundation"),
    "description": later("The tower file"),
    "rocking": later("Parts that no sensor sits on"),
    "frequencies": later("The frequencies since"),
}
STAGES: dict[StageName, str] = {
    "at_once": later("At once"),
    "ten_minutes": later("After ten minutes"),
    "next_day": later("Next day"),
}
AGREEMENT = {True: "", False: later("Taken alone, this would give another verdict."), None: ""}
FLAWS = {
    "cut_off": later("the recording was cut off"),
    "gap": later("the recording has a gap"),
    "split": later("the shaking goes on in the next event"),
    "unsettled": later("the sensors had just been switched on"),
}


def with_sigma(value: float | None, sigma: float | None, decimals: int, scale: float = 1) -> str:
    if value is None or sigma is None:
        return "-"
    return f"{value * scale:z.{decimals}f} ± {max(sigma * scale, 10**-decimals):.{decimals}f}"


def heights_of(span: Span) -> str:
    return f"{span.bottom_m:g}-{span.top_m:g}"


def allowed_for(allowance: Allowance) -> str:
    slopes = {
        "temperature": allowance.frequency_pct_per_k,
        "amplitude": allowance.frequency_pct_per_decade,
    }
    causes = " and ".join(name for name, slope in slopes.items() if slope is not None)
    told = f"Allowed for {causes}: {allowance.frequency_change_pct:+z.1f} % in frequency"
    left = allowance.beyond_baseline_pct
    unseen = f"; a further {left:+.1f} % is beyond what the baseline has seen"
    return told + unseen * (abs(left) >= 0.05)


def reasons_of(line: LineResult) -> list[str]:
    """What the statuses rest on, then each reason once, with the layers that it concerns."""
    notes = []
    if by_modes := [heights_of(layer) for layer in line.layers if layer.rests_on == "modes"]:
        notes.append(f"{', '.join(by_modes)} m: the loss is measured from the change in the modes")
    elif line.basis_reason:
        notes.append(f"Judged on velocities, because {line.basis_reason}")
    elif line.beam:
        notes.append(f"Judged on stiffness; the beam's misfit is {line.beam.misfit_pct:.1f} %")
    elif line.kind == "strain" and line.basis == "stiffness":
        notes.append("These gauges are further data for the beam, and repeat its statuses")
    if footing := line.foundation:
        loss = with_sigma(footing.stiffness_loss_pct, footing.stiffness_loss_sigma_pct, 1)
        how = "measured" if footing.is_measured else "inferred"
        notes.append(f"Loss in the foundation ({how}): {loss} %")
    if line.allowance:
        notes.append(allowed_for(line.allowance))
    places: dict[str, list[str]] = {}
    for layer in line.layers:
        if layer.reason and layer.reason != line.basis_reason:
            places.setdefault(layer.reason, []).append(heights_of(layer))
    if line.overall.reason and line.overall.reason not in (*places, line.basis_reason):
        places[line.overall.reason] = [heights_of(line.overall)]
    return notes + [f"{', '.join(heights)} m: {reason}" for reason, heights in places.items()]


def demand_notes(line: LineResult) -> list[str]:
    """What is known of its sway beyond the figures of its layers."""
    if (demand := line.demand) is None:
        return []
    found, sway = demand.linearity, with_sigma(line.peak_sway_m, line.peak_sway_sigma_m, 1, 1000)
    notes = [f"Peak sway at {demand.levels_m[-1]:g} m: {sway} mm"]
    if demand.rocking_sway_m is not None:
        notes.append(f"The footing's rocking added {1000 * demand.rocking_sway_m:.1f} mm to that")
    if profile := demand.profile:
        shear_kn, moment_kn_m = profile.shear_n[0] / 1000, profile.moment_n_m[0] / 1000
        notes.append(f"At the base: shear {shear_kn:.0f} kN, moment {moment_kn_m:.0f} kN m")
    if demand.is_high:
        basis = "the default" if found.usual_pct is None else "from weak shaking"
        left = f"{found.unexplained_pct:.1f} %; the limit is {found.limit_pct:.1f} % ({basis})"
        notes.append(f"Motion that no linear tower would make: {left}")
    if found.onset_s is not None:
        place = ", between {:g} and {:g} m".format(*found.place_m) if found.place_m else ""
        notes.append(f"Cracking began {found.onset_s:.1f} s into the record{place}")
    return notes + [f"These figures are rough, because {demand.doubt}"] * bool(demand.doubt)


def twist_in_words(twist: Twist) -> str:
    apart = with_sigma(twist.peak_difference_m, twist.sigma_m, 1, 1000)
    angle = "" if twist.peak_rad is None else f", or {1000 * twist.peak_rad:.2g} mrad"
    return (
        f"Twist at {twist.height_m:g} m: {' and '.join(twist.channels)} parted by {apart} mm{angle}"
    )


def ratios_in_words(response: MechanismResponse) -> str:
    """In percent."""
    if response.peak_rotation_ratio is None or response.ratio_range is None:
        return "-"
    nominal, low, high = map(_percent, (response.peak_rotation_ratio, *response.ratio_range))
    return nominal if low == high else f"{nominal} ({low} to {high})"


def _percent(ratio: float) -> str:
    return "<0.1" if 0 < ratio < 0.001 else f"{100 * ratio:.{int(0 < ratio < 0.1)}f}"


def hysteresis_in_words(swing: HysteresisResponse) -> str:
    def length(metres: float, drift_pct: float | None) -> str:
        drift = "" if drift_pct is None else f" (a drift of {abs(drift_pct):.3f} %)"
        return f"{abs(1000 * metres):.1f} mm{drift}"

    peak = length(swing.peak_displacement_m, swing.peak_drift_pct)
    left = length(swing.residual_displacement_m, swing.residual_drift_pct)
    return (
        f"As one oscillator, the tower sways by {peak} along {swing.direction}, is left {left} "
        f"aside, and dissipates {swing.dissipated_energy_j / 1000:.3g} kJ by hysteresis."
    )
