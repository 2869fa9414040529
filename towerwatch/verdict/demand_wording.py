"""The demand, and what it says of damage, in plain sentences."""

from collections.abc import Collection, Mapping

from towerwatch.core.status import Status
from towerwatch.demand.result import Drift, LineDemand
from towerwatch.verdict.wording import ALL_CLEAR, cannot_tell

TOO_WEAK = "the shaking was far too weak to do harm"
MAY_HAVE_CRACKED = "the cracks may reach into this layer too"
IMPOSSIBLE = "the ground's motion is beyond any earthquake's; check the units of the record"

_RESPONSES = {
    "linear": " That can open masonry's bed joints, but no sign of cracking was found.",
    "cracking": " It showed signs of cracking.",
    "unclear": " That can open masonry's bed joints.",
}


def flagged(status: Status, reason: str) -> str:
    return cannot_tell(reason) if status == "inconclusive" else f"Damage {status}: {reason}."


def harmless(lines: Collection[LineDemand], limit_pct: float, most_ratio: float) -> str:
    drift_pct = max(own.peak_drift_pct for own in lines)
    ratios = [own.tension_ratio for own in lines if own.tension_ratio is not None]
    told = f"a drift of {_figure(drift_pct)} %, under {limit_pct:g} %"
    if ratios:
        told += f"; a tension ratio of {_figure(max(ratios))}, under {most_ratio:g}"
    return f"{ALL_CLEAR}: {TOO_WEAK} ({told})."


def cracking(line: str, own: LineDemand) -> str:
    found = own.linearity
    place = " between {:g} and {:g} m".format(*found.place_m) if found.place_m else ""
    return (
        f"the tower showed signs of cracking{place} from {found.onset_s:.1f} s on, as it swayed by "
        f"{length(own.sway_m[-1])} along line {line}; such cracks can close again"
    )


def drifted(line: str, drift: Drift, limit_pct: float, status: Status, doubt: str | None) -> str:
    told = (
        f"the drift over {drift.bottom_m:g}-{drift.top_m:g} m of line {line} reached "
        f"{drift.peak_pct:.2f} ± {drift.sigma_pct:.2f} %, and the limit is {limit_pct:g} %"
    )
    return (
        f"{told}, though {doubt or 'noise could explain that'}"
        if status == "inconclusive"
        else told
    )


def unclear(line: str, own: LineDemand) -> str:
    swayed = f"the tower swayed by {length(own.sway_m[-1])} along line {line}"
    return f"{swayed}, enough to crack it, and {own.linearity.reason}"


def in_words(lines: Mapping[str, LineDemand], *, is_damaged: bool = False) -> str:
    """Beside other signs of damage, "no sign of cracking" would read as an all-clear."""
    sway_m = max(own.sway_m[-1] for own in lines.values())
    drift_pct = max(own.peak_drift_pct for own in lines.values())
    told = f"The tower swayed by {length(sway_m)}, with a drift of up to {_figure(drift_pct)} %"
    if ratios := [own.tension_ratio for own in lines.values() if own.tension_ratio is not None]:
        told += f" and a tension ratio of up to {_figure(max(ratios))}"
    if doubt := next((own.doubt for own in lines.values() if own.doubt), None):
        told += f" (roughly, because {doubt})"
    responses = {own.linearity.response for own in lines.values()}
    gravest = next((name for name in ("cracking", "unclear", "linear") if name in responses), "")
    gravest = "unclear" if is_damaged and gravest == "linear" else gravest
    return f"{told}.{_RESPONSES.get(gravest, '')}"


def length(metres: float) -> str:
    """
    >>> length(0.2034), length(0.00512), length(0.00004)
    ('203 mm', '5.1 mm', '0.04 mm')
    """
    return f"{_figure(1000 * metres)} mm"


def _figure(value: float) -> str:
    return f"{value:.0f}" if value >= 10 else f"{float(f'{value:.2g}'):f}".rstrip("0").rstrip(".")
