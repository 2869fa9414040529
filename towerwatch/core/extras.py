"""Packages that come with an extra."""

from importlib.util import find_spec

from towerwatch.core.errors import InputError


def require_models(purpose: str, *packages: str) -> None:
    if not all(map(find_spec, packages)):
        raise InputError(f"{purpose} needs the extra 'models'; install towerwatch with [models]")
