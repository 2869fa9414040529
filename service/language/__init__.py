"""Sentences for people, in each language. A language is one gettext file in this folder."""

from service.language.catalogue import (
    ENGLISH,
    Language,
    known_languages,
    language_for,
    language_named,
    later,
)

__all__ = ["ENGLISH", "Language", "known_languages", "language_for", "language_named", "later"]
