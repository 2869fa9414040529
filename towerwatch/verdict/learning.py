"""Which events a baseline may learn from when nobody vouches for them."""

from towerwatch.core.status import DAMAGED
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.tower import Tower
from towerwatch.verdict.analysis import Analysis
from towerwatch.verdict.result import Result


def may_join_baseline(analysis: Analysis, tower: Tower, *, after_damage: bool = False) -> bool:
    """Whether an event is clean enough to learn from without anyone vouching for it.

    An event that could not be judged is trusted only if it was too weak to do harm and does not
    contradict what is known. After damage, only agreement with a baseline from before it counts,
    or the damage would become the norm.
    """
    result = analysis.result
    if not analysis.signature.lines or result.status in DAMAGED or result.softened_foundations:
        return False
    if after_damage:
        return agrees_with_baseline(result)
    if result.status == "ok":
        return True
    return not analysis.contradicts_baseline and not could_have_harmed(result, tower)


def agrees_with_baseline(result: Result) -> bool:
    deciding = [line for line in result.lines if line.kind == "acceleration"]
    return result.status == "ok" and all(line.reference == "baseline" for line in deciding)


def could_have_harmed(result: Result, tower: Tower) -> bool:
    """Where the ground's sensors failed, the others stand in: they move more than it does."""
    known = [result.ground] if result.ground else result.intensities
    return is_harmful(max((found.pga_m_s2 for found in known), default=None), tower)


def is_harmful(pga_m_s2: float | None, tower: Tower) -> bool:
    return pga_m_s2 is None or pga_m_s2 > tower.analysis.baseline_max_pga_g * STANDARD_GRAVITY_M_S2
