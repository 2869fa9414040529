"""Where a tower stands, what people call its parts, and its owner's plan for an emergency."""

import re
from typing import Annotated, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from towerwatch.tower.section import Label, Section

LONGEST_ACTION = 160  # one text message
ANY_LANGUAGE = "*"


def _by_language(value: object) -> object:
    return {ANY_LANGUAGE: value} if isinstance(value, str) else value


def _check_languages(texts: dict[str, str]) -> dict[str, str]:
    if wrong := [key for key in texts if not re.fullmatch(r"\*|[a-z]{2,3}", key)]:
        raise ValueError(f"{wrong[0]!r:.20} is no code of a language, such as en, it or el")
    return texts


def _check_length(texts: dict[str, str]) -> dict[str, str]:
    if (length := max(map(len, texts.values()))) > LONGEST_ACTION:
        raise ValueError(f"it has {length} characters, and a text message holds {LONGEST_ACTION}")
    return texts


Words = Annotated[
    dict[str, Label],
    Field(min_length=1),
    BeforeValidator(_by_language),
    AfterValidator(_check_languages),
]
"""One text for all readers, or a table of them by language."""
Instruction = Annotated[Words, AfterValidator(_check_length)]


class Level(Section):
    """A part of the tower's height, under the name that people know."""

    name: Words = Field(description="What people call it.")
    bottom_m: float = Field(description="The height of its lower end.")
    top_m: float = Field(description="The height of its upper end.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        return self._require_below("bottom_m", "top_m")


class Site(Section):
    """Where the tower stands."""

    latitude_deg: float | None = Field(
        default=None,
        ge=-90,
        le=90,
        description="North is positive. Give it together with the longitude.",
    )
    longitude_deg: float | None = Field(
        default=None, ge=-180, le=180, description="East is positive."
    )
    timezone: Label | None = Field(
        default=None,
        description="The zone for times in messages, pages and reports, such as `Europe/Rome`. "
        "Default: UTC, and on pages the browser's zone.",
    )
    x_azimuth_deg: float | None = Field(
        default=None,
        ge=-360,
        le=360,
        description="The direction of x, clockwise from north. With it, messages name compass "
        "directions.",
    )
    levels: tuple[Level, ...] = Field(
        default=(),
        description="Parts of the tower that people know by name. Default: the belfry, if there "
        "is one.",
    )

    @field_validator("timezone")
    @classmethod
    def _check_zone(cls, name: str | None) -> str | None:
        try:
            ZoneInfo(name or "UTC")
        except (LookupError, ValueError, OSError):
            raise ValueError(f"{name!r:.60} is no time zone; give one like Europe/Rome") from None
        return name

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.latitude_deg is None) != (self.longitude_deg is None):
            raise ValueError("latitude_deg and longitude_deg go together")
        return self


class Contact(Section):
    """Somebody to call."""

    name: Label = Field(description="The person or the office.")
    phone: str | None = Field(default=None, description="The number that messages give.")
    destination: Label | None = Field(
        default=None,
        description="The name of the destination by which messages reach this contact.",
    )

    @field_validator("phone")
    @classmethod
    def _check_phone(cls, number: str | None) -> str | None:
        if number is not None and not re.fullmatch(r"\+?[0-9][0-9 ()./-]{1,29}", number):
            raise ValueError("give digits, such as '+39 075 000 0000'")
        return number


class Plan(Section):
    """The owner's own actions, in place of the built-in ones, and whom to call."""

    alarm: Instruction | None = Field(
        default=None, description="Your own action for an alarm, in up to 160 characters."
    )
    warning: Instruction | None = Field(default=None, description="Your own action for a warning.")
    cannot_tell: Instruction | None = Field(
        default=None,
        description="Your own action for a doubt after shaking. It replaces `keep_clear` and "
        "`wait_outside`.",
    )
    ok: Instruction | None = Field(
        default=None, description="Your own action when no damage is found."
    )
    contacts: tuple[Contact, ...] = Field(default=(), description="Whom to call, in order.")
    next_contact_after_minutes: float = Field(
        default=15.0,
        ge=0.01,
        le=1440,
        description="How long an alarm waits to be acknowledged before it goes to the next "
        "contact.",
    )
