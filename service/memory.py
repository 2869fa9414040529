"""Tunes the C library's allocator, where that is glibc's. Elsewhere these do nothing."""

import ctypes
import gc
import sys
from contextlib import suppress

_M_TOP_PAD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -2, -3, -8


def share_one_heap() -> None:
    """Each thread would otherwise keep a heap of its own, with all that it has ever freed."""
    _call("mallopt", _M_ARENA_MAX, 1)


def give_back() -> None:
    """What a burst of work has left free returns to the system."""
    gc.collect()
    _call("malloc_trim", 0)


def keep_at_hand() -> None:
    """For short-lived numerical work, where fetching each large array anew takes much time."""
    _call("mallopt", _M_MMAP_THRESHOLD, 32 * 2**20)
    _call("mallopt", _M_TOP_PAD, 64 * 2**20)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError):
            getattr(ctypes.CDLL(None), name)(*arguments)
