"""Which events a baseline may learn from."""

from towerwatch.core.status import DAMAGED
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.tower import Tower
from towerwatch.verdict.analysis import Analysis
from towerwatch.verdict.baseline import Baseline
from towerwatch.verdict.history import Quake
from towerwatch.verdict.result import Result
from towerwatch.waves.signatures import Signature


def may_join_baseline(
    analysis: Analysis, tower: Tower, *, after_damage: bool = False, is_vouched: bool = False
) -> bool:
    """Whether an event is clean enough to learn from.

    An event that could not be judged is trusted only if it does not contradict what is known, and
    was too weak to do harm or `is_vouched` for by a person. After damage, only agreement with a
    baseline from before it counts, or the damage would become the norm.
    """
    result = analysis.result
    if not analysis.signature.lines or result.status in DAMAGED or result.softened_foundations:
        return False
    is_ok = result.status == "ok" and not result.is_only_harmless
    is_changed = not is_ok and result.modes and result.modes.is_unlike_baseline
    if is_changed or (result.demand and result.demand.status == "inconclusive"):
        return False
    if after_damage:
        return agrees_with_baseline(result)
    if is_ok:
        return True
    is_trusted = is_vouched or result.is_only_harmless or not could_have_harmed(result, tower)
    return is_trusted and not analysis.contradicts_baseline


def lesson_of(
    quake: Quake, analysis: Analysis, tower: Tower, baseline: Baseline, *, after_damage: bool
) -> Signature | None:
    """What an earthquake adds to the baseline from before it. `quake` holds its new findings."""
    has_shown_damage = any(finding.concern == "damage" for finding in quake.findings)
    if has_shown_damage or not (quake.start_time or quake.is_vouched):
        return None
    lacking = baseline.lacking(analysis.signature, tower.analysis.baseline_events)
    may_join = may_join_baseline(
        analysis, tower, after_damage=after_damage, is_vouched=quake.is_vouched
    )
    return lacking if may_join and lacking.lines else None


def agrees_with_baseline(result: Result) -> bool:
    deciding = [line for line in result.lines if line.kind == "acceleration"]
    is_ok = result.status == "ok" and not result.is_only_harmless
    return is_ok and all(line.reference == "baseline" for line in deciding)


def could_have_harmed(result: Result, tower: Tower) -> bool:
    """Where the ground's sensors failed, the others stand in: they move more than it does."""
    known = [result.ground] if result.ground else result.intensities
    return is_harmful(max((found.pga_m_s2 for found in known), default=None), tower)


def is_harmful(pga_m_s2: float | None, tower: Tower) -> bool:
    return pga_m_s2 is None or pga_m_s2 > tower.analysis.baseline_max_pga_g * STANDARD_GRAVITY_M_S2
