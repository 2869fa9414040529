"""What all reference pages share."""

import re
from collections.abc import Iterable, Sequence


class UndescribedError(Exception):
    """Something public has no description, so the reference would have a hole."""


def described(text: str | None, what: str) -> str:
    if not text or not text.strip():
        raise UndescribedError(f"{what} has no description")
    return " ".join(text.split())


def split_default(text: str) -> tuple[str, str]:
    """A default that is no plain value stands at the end of its description, after "Default:"."""
    meaning, _, default = text.partition(" Default: ")
    return meaning, default[:1].upper() + default[1:].removesuffix(".")


def either(choices: Iterable[object]) -> str:
    *others, last = (f"`{choice}`" for choice in choices)
    return f"{', '.join(others)} or {last}" if others else last


def anchor(heading: str) -> str:
    """As GitHub and the site both make it."""
    return re.sub(r"[^\w -]", "", heading.lower()).strip().replace(" ", "-")


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Without its empty columns."""
    columns = [column for column in zip(heads, *rows, strict=True) if any(column[1:])]
    lines = [f"| {' | '.join(row)} |" for row in zip(*columns, strict=True)]
    return "\n".join([lines[0], "|---" * len(columns) + "|", *lines[1:]]) if lines else ""
