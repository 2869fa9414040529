import subprocess
import sys
from importlib import import_module

import pytest

import towerwatch
from towerwatch._forwards import FORWARDS


@pytest.mark.parametrize("old", FORWARDS)
def test_a_released_path_gives_the_same_objects_as_their_new_home(old):
    module = import_module(f"towerwatch.{old}")
    for home in FORWARDS[old].split():
        names = {k: v for k, v in vars(import_module(f"towerwatch.{home}")).items() if k[0] != "_"}
        assert names
        assert all(getattr(module, name) is value for name, value in names.items())


def test_a_released_program_runs_in_a_fresh_interpreter():
    program = """
from towerwatch.result import DAMAGED, Cause, Document, Foundation, Layer, Result, worst
from towerwatch.waves.baseline import Baseline, Signature
from towerwatch.waves import verdict
from towerwatch.analysis import analyze, check_record
import towerwatch.errors
assert (towerwatch.Baseline, towerwatch.analyze) == (Baseline, analyze)
assert towerwatch.errors.InputError is towerwatch.InputError
assert verdict.Scale and verdict.mismatch and towerwatch.units.SI_UNITS
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_an_unknown_module_is_still_unknown():
    with pytest.raises(ModuleNotFoundError):
        import_module("towerwatch.nothing")
    assert not hasattr(towerwatch, "nothing")
