"""Looks up a sentence, and writes numbers and times as its reader does."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property
from pathlib import Path
from zoneinfo import ZoneInfo

from towerwatch.tower.site import ANY_LANGUAGE

FOLDER = Path(__file__).parent


def later(text: str) -> str:
    """Marks a sentence that is translated when it is used."""
    return text


@dataclass(frozen=True)
class Language:
    code: str

    def __call__(self, text: str, **values: object) -> str:
        """The values are filled in after the lookup, so what users wrote stays as it is."""
        return self.texts.get(text, text).format(**values)

    def pick(self, words: Mapping[str, str] | None) -> str | None:
        """From an owner's own texts. One in another language is better than none of theirs."""
        if not words:
            return None
        return (
            words.get(self.code) or words.get(ANY_LANGUAGE) or words.get("en") or words[min(words)]
        )

    def number(self, value: float) -> str:
        from babel.numbers import format_decimal

        return format_decimal(round(value, 1) or 0, locale=self.code)

    def time(self, moment: datetime, zone: str | None) -> str:
        from babel.dates import format_datetime

        local = moment.astimezone(ZoneInfo(zone or "UTC"))
        return f"{format_datetime(local, 'd MMM y, HH:mm', locale=self.code)} {local.tzname()}"

    @cached_property
    def texts(self) -> dict[str, str]:
        if self.code == "en":
            return {}
        from babel.messages.pofile import read_po

        with (FOLDER / f"{self.code}.po").open("rb") as file:
            return {str(own.id): str(own.string) for own in read_po(file) if own.id and own.string}


@cache
def known_languages() -> dict[str, Language]:
    codes = "en", *sorted(path.stem for path in FOLDER.glob("*.po"))
    return {code: Language(code) for code in codes}


ENGLISH = known_languages()["en"]


def language_for(accepted: str | None) -> Language:
    """The best of an Accept-Language header, or of a bare code.

    >>> language_for("de-CH, it;q=0.4, el-GR;q=0.8, en;q=0").code
    'el'
    """
    ranked = []
    for part in (accepted or "").lower().split(",")[:50]:
        found = re.fullmatch(
            r"\s*([a-z]{2,3})(?:[-_][\w-]*)?\s*(?:;\s*q=([01](?:\.\d*)?))?\s*", part
        )
        if found and found[1] in known_languages() and (weight := float(found[2] or 1)):
            ranked.append((weight, found[1]))
    return known_languages()[max(ranked, key=lambda pair: pair[0])[1]] if ranked else ENGLISH
