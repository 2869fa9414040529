"""Earthquake damage in instrumented towers, from the speed of waves that climb them.

Arrays in, results out: nothing here touches a database, the network or the clock.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from towerwatch import _forwards

if TYPE_CHECKING:
    from towerwatch.collapse.assessment import assess
    from towerwatch.collapse.limit import limit_analysis
    from towerwatch.core.errors import InputError
    from towerwatch.core.record import Record
    from towerwatch.formats import read, write
    from towerwatch.modal.identify import identify_modes
    from towerwatch.modal.merging import merge_setups
    from towerwatch.modal.shapes import mac
    from towerwatch.signals.response_spectrum import response_spectrum
    from towerwatch.solid.model import model_modes, update_model
    from towerwatch.tower import Tower, load_tower
    from towerwatch.verdict.analysis import Analysis, analyze, learn_baseline
    from towerwatch.verdict.baseline import Baseline
    from towerwatch.verdict.findings import Finding
    from towerwatch.verdict.history import History, Inspection, Quake
    from towerwatch.verdict.result import Result
    from towerwatch.verdict.standing import Standing, standing
    from towerwatch.verdict.weighing import weigh_waves

__all__ = [
    "Analysis",
    "Baseline",
    "Finding",
    "History",
    "InputError",
    "Inspection",
    "Quake",
    "Record",
    "Result",
    "Standing",
    "Tower",
    "analyze",
    "assess",
    "identify_modes",
    "learn_baseline",
    "limit_analysis",
    "load_tower",
    "mac",
    "merge_setups",
    "model_modes",
    "read",
    "response_spectrum",
    "standing",
    "update_model",
    "weigh_waves",
    "write",
]

# Each loads when it is first used, so that a command pays only for what it needs.
_MODULES = {
    "Analysis": "verdict.analysis",
    "Baseline": "verdict.baseline",
    "Finding": "verdict.findings",
    "History": "verdict.history",
    "InputError": "core.errors",
    "Inspection": "verdict.history",
    "Quake": "verdict.history",
    "Record": "core.record",
    "Result": "verdict.result",
    "Standing": "verdict.standing",
    "Tower": "tower",
    "analyze": "verdict.analysis",
    "assess": "collapse.assessment",
    "identify_modes": "modal.identify",
    "learn_baseline": "verdict.analysis",
    "limit_analysis": "collapse.limit",
    "load_tower": "tower",
    "mac": "modal.shapes",
    "merge_setups": "modal.merging",
    "model_modes": "solid.model",
    "read": "formats",
    "response_spectrum": "signals.response_spectrum",
    "standing": "verdict.standing",
    "update_model": "solid.model",
    "weigh_waves": "verdict.weighing",
    "write": "formats",
}

_forwards.install()


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _forwards.FORWARDS:
            return import_module(f"towerwatch.{name}")
        if name not in _MODULES:
            raise AttributeError(f"module 'towerwatch' has no attribute {name!r}")
        return getattr(import_module(f"towerwatch.{_MODULES[name]}"), name)
