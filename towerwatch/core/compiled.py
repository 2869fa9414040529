"""Time-stepping loops are compiled by numba where it is installed, and else run as they stand."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    try:
        from numba import njit
    except ImportError:
        return function
    try:
        return cast(Function, njit(function, cache=True))
    except RuntimeError:  # there is no folder that the cache could be written to
        return cast(Function, njit(function))
