"""Looks up a sentence, and writes numbers and times as its reader does."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache, cached_property
from pathlib import Path
from zoneinfo import ZoneInfo

from service.language.retelling import Reteller
from towerwatch import InputError
from towerwatch.tower.site import ANY_LANGUAGE

FOLDER = Path(__file__).parent
STORED = "stored"
"""The gettext context of the phrases from which the engineer's sentences are built."""

_IN_UTC = re.compile(r"(\d{4}-\d\d-\d\d \d\d:\d\d(?::\d\d)?) UTC")


def later(text: str) -> str:
    """Marks a sentence that is translated when it is used."""
    return text


@dataclass(frozen=True)
class Language:
    code: str

    def __call__(self, text: str, /, **values: object) -> str:
        """The values are filled in after the lookup, so what users wrote stays as it is."""
        return self.texts.get(text, text).format(**values)

    def __reduce__(self) -> tuple[object, ...]:
        """Another process reads the sentences itself."""
        return language_named, (self.code,)

    def retell(self, english: str, tower_name: str = "") -> str:
        """One of the engineer's sentences. A tower's name at its start stays, whatever it is."""
        if self.code == "en":
            return english
        rest = english.removeprefix(tower_name)
        name, rest = (tower_name, rest) if rest != english and rest[:1] in ": " else ("", english)
        return name + self._reteller(rest)

    def retell_in(self, zone: str | None, english: str, tower_name: str = "") -> str:
        """The same, with its times in that zone."""

        def local(found: re.Match[str]) -> str:
            with suppress(ValueError, OverflowError):
                return self.time(datetime.fromisoformat(found[1]).replace(tzinfo=UTC), zone)
            return found[0]

        retold = self.retell(english, tower_name)
        return _IN_UTC.sub(local, retold) if zone else retold

    def figure(self, written: str) -> str:
        """Numbers that are already rounded, such as "12.5 ± 0.3"."""
        return written.replace(".", self._decimal_mark)

    def month(self, day: date) -> str:
        from babel.dates import format_date

        return format_date(day, "LLLL y", locale=self.code)

    @property
    def name(self) -> str:
        from babel import Locale

        return str(Locale.parse(self.code).display_name).capitalize()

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

    def time(self, moment: datetime, zone: str | None, *, has_seconds: bool = False) -> str:
        from babel.dates import format_datetime

        local = moment.astimezone(ZoneInfo(zone or "UTC"))
        pattern = "d MMM y, HH:mm" + ":ss" * has_seconds
        return f"{format_datetime(local, pattern, locale=self.code)} {local.tzname()}"

    @cached_property
    def texts(self) -> dict[str, str]:
        return self._contexts.get(None, {})

    @cached_property
    def _reteller(self) -> Reteller:
        return Reteller(self._contexts.get(STORED, {}), self._decimal_mark)

    @cached_property
    def _decimal_mark(self) -> str:
        from babel.numbers import get_decimal_symbol

        return get_decimal_symbol(self.code)

    @cached_property
    def _contexts(self) -> dict[str | None, dict[str, str]]:
        if self.code == "en":
            return {}
        from babel.messages.pofile import read_po

        found: dict[str | None, dict[str, str]] = {}
        with (FOLDER / f"{self.code}.po").open("rb") as file:
            for own in read_po(file):
                if own.id and own.string:
                    found.setdefault(own.context, {})[str(own.id)] = str(own.string)
        return found


@cache
def known_languages() -> dict[str, Language]:
    codes = "en", *sorted(path.stem for path in FOLDER.glob("*.po"))
    return {code: Language(code) for code in codes}


ENGLISH = known_languages()["en"]


def language_named(code: str) -> Language:
    if code not in known_languages():
        raise InputError(f"the languages are {', '.join(known_languages())}")
    return known_languages()[code]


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
