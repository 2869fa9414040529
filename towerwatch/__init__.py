"""Earthquake damage in instrumented towers, from the speed of waves that climb them.

Arrays in, results out: nothing here touches a database, the network or the clock.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from towerwatch.analysis import Analysis, analyze, learn_baseline
    from towerwatch.collapse.assessment import assess
    from towerwatch.collapse.limit import limit_analysis
    from towerwatch.errors import InputError
    from towerwatch.formats import read, write
    from towerwatch.modal.identify import identify_modes
    from towerwatch.modal.merging import merge_setups
    from towerwatch.modal.shapes import mac
    from towerwatch.record import Record
    from towerwatch.result import Result
    from towerwatch.solid.model import model_modes, update_model
    from towerwatch.spectrum import response_spectrum
    from towerwatch.tower import Tower, load_tower
    from towerwatch.waves.baseline import Baseline

__all__ = [
    "Analysis",
    "Baseline",
    "InputError",
    "Record",
    "Result",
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
    "update_model",
    "write",
]

# Each loads when it is first used, so that a command pays only for what it needs.
_MODULES = {
    "Analysis": "analysis",
    "Baseline": "waves.baseline",
    "InputError": "errors",
    "Record": "record",
    "Result": "result",
    "Tower": "tower",
    "analyze": "analysis",
    "assess": "collapse.assessment",
    "identify_modes": "modal.identify",
    "learn_baseline": "analysis",
    "limit_analysis": "collapse.limit",
    "load_tower": "tower",
    "mac": "modal.shapes",
    "merge_setups": "modal.merging",
    "model_modes": "solid.model",
    "read": "formats",
    "response_spectrum": "spectrum",
    "update_model": "solid.model",
    "write": "formats",
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'towerwatch' has no attribute {name!r}")
        return getattr(import_module(f"towerwatch.{_MODULES[name]}"), name)
