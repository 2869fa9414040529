"""Passwords are kept as Argon2 hashes."""

import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from towerwatch import InputError

SHORTEST, LONGEST = 10, 200

# OWASP's least setting for Argon2id, since a small server must bear several attempts at once.
_HASHER = PasswordHasher(time_cost=2, memory_cost=19_456, parallelism=1)


def hashed(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise InputError(f"a password must have {SHORTEST} to {LONGEST} characters")
    return _HASHER.hash(_plain(password))


def is_right(password: str, stored: str | None) -> bool:
    """With none stored it takes as long, so the time does not tell which names exist."""
    try:
        return _HASHER.verify(stored or _stand_in(), _plain(password)) and stored is not None
    except VerificationError:
        return False


def _plain(password: str) -> bytes:
    """Keyboards differ in how they write an accent."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


@cache
def _stand_in() -> str:
    return _HASHER.hash("nobody")
