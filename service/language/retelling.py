"""Translates the engineer's sentences, which are stored in English.

The library builds them from phrases, such as "stiffness is {0} % lower". The catalogue holds each
phrase. A sentence is split into the phrases that cover most of it, and is put together again from
their translations. So results that were stored years ago are translated too.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

LONGEST_TEXT = 4000
LONGEST_VALUE = 400
MOST_NESTED = 4
REMEMBERED = 8192

_PLACEHOLDER = re.compile(r"\{(\d+)\}")
# What stands between these quotes is somebody's own words, even if it holds more of them.
_TOKEN = re.compile(r"(?s:“.*”)|\w+(?:(?:[.']|(?<!\d)/)\w+)*|\W")
_WORD = re.compile(r"[^\W\d_]{2,}")
_DECIMAL = re.compile(r"\d+\.\d+(e\d*)?")
_SYMBOLS = frozenset(("mm", "ms", "Hz", "kN", "kJ", "Pa", "GPa", "GB", "ppm", "mrad", "UTC", "MAC"))
_CLAUSE_ENDS = (".", ":")


@dataclass(frozen=True)
class _Phrase:
    """`literals` stand around the values, whose numbers are in `slots`."""

    literals: tuple[str, ...]
    slots: tuple[str, ...]
    translation: str

    @classmethod
    def of(cls, english: str, translation: str) -> "_Phrase":
        """What both have at their very start or end is left to the neighbouring phrases."""
        while shared := _shared_edge(english, translation):
            english, translation = shared
        parts = _PLACEHOLDER.split(english)
        return cls(tuple(parts[::2]), tuple(parts[1::2]), translation)


def _shared_edge(english: str, translation: str) -> tuple[str, str] | None:
    if (start := re.match(r"\{\d+\}|\s", english)) and translation.startswith(start[0]):
        return english.removeprefix(start[0]), translation.removeprefix(start[0])
    if (end := re.search(r"(\{\d+\}|[\s.])$", english)) and translation.endswith(end[0]):
        return english.removesuffix(end[0]), translation.removesuffix(end[0])
    return None


@dataclass(frozen=True)
class _Piece:
    """A stretch of the text. `known` and `unknown` count its letters, without those of values."""

    english: str
    translation: str
    known: int = 0
    unknown: int = 0
    unknown_in_values: int = 0
    is_telling: bool = False
    """It is a phrase of several words, which a name or a note is unlikely to hold by chance."""


class Reteller:
    """
    >>> phrases = {"{0} is dead": "{0} è muto", "Cannot tell, because {0}.": "Incerto, perché {0}."}
    >>> Reteller(phrases, ",")("Cannot tell, because A1 is dead (2.5 m).")
    'Incerto, perché A1 è muto (2,5 m).'
    """

    def __init__(self, phrases: Mapping[str, str], decimal_mark: str) -> None:
        self._decimal_mark, self._semicolon = decimal_mark, phrases.get(";", ";")
        self._by_first_token: dict[str, list[_Phrase]] = defaultdict(list)
        for phrase in map(_Phrase.of, phrases, phrases.values()):
            first = _TOKEN.match(phrase.literals[0])
            self._by_first_token[first[0].lower() if first else ""].append(phrase)
        self._retold: Callable[[str, int], tuple[str, int]] = lru_cache(REMEMBERED)(self._retell)

    def __call__(self, text: str) -> str:
        return self._retold(text, 0)[0] if len(text) <= LONGEST_TEXT else text

    def _retell(self, text: str, depth: int) -> tuple[str, int]:
        """Also the number of letters that no phrase covers."""
        tokens = {found.start(): found[0] for found in _TOKEN.finditer(text)}
        best: dict[int, tuple[int, int, _Piece]] = {len(text): (0, 0, _Piece("", ""))}
        for start, token in reversed(tokens.items()):
            options = []
            for piece in (self._kept(token), *self._phrases_at(text, start, token, depth)):
                if rest := best.get(start + len(piece.english)):
                    unknown = piece.unknown + piece.unknown_in_values
                    options.append((rest[0] + unknown, rest[1] + bool(piece.known), piece))
            best[start] = min(options, key=lambda own: (*own[:2], -own[2].known))
        pieces, start = [], 0
        while start < len(text):
            pieces.append(best[start][2])
            start += len(pieces[-1].english)
        has_ours = any(piece.is_telling for piece in pieces)
        return "".join(_written(own, has_ours) for own in _clauses(pieces)), best[0][0]

    def _kept(self, token: str) -> _Piece:
        if _DECIMAL.fullmatch(token):
            return _Piece(token, token.replace(".", self._decimal_mark))
        if token == ";":  # in Greek it asks a question
            return _Piece(token, self._semicolon)
        is_word = _WORD.fullmatch(token.replace("'", "")) and token not in _SYMBOLS
        return _Piece(token, token, unknown=len(token) if is_word else 0)

    def _phrases_at(self, text: str, start: int, token: str, depth: int) -> Iterator[_Piece]:
        for phrase in (*self._by_first_token.get(token.lower(), ()), *self._by_first_token[""]):
            first = phrase.literals[0]
            found = text[start : start + len(first)]
            if found not in (first, first[:1].swapcase() + first[1:]):
                continue
            if phrase.slots and depth >= MOST_NESTED:
                continue
            for end, values in _values(text, start + len(first), phrase.literals[1:], bool(first)):
                told = [
                    (value, 0) if literal.endswith("“") else self._retold(value, depth + 1)
                    for literal, value in zip(phrase.literals, values, strict=False)
                ]
                translation = _filled(phrase, told)
                if found != first:
                    translation = translation[:1].swapcase() + translation[1:]
                literal = " ".join(phrase.literals)
                letters, unknown = sum(map(str.isalpha, literal)), sum(n for _, n in told)
                is_telling = len(_WORD.findall(literal)) > 1
                yield _Piece(text[start:end], translation, letters, 0, unknown, is_telling)


def _filled(phrase: _Phrase, told: list[tuple[str, int]]) -> str:
    values = dict(zip(phrase.slots, told, strict=True))
    return _PLACEHOLDER.sub(lambda slot: values[slot[1]][0], phrase.translation)


def _values(
    text: str, start: int, literals: tuple[str, ...], is_bounded: bool = True
) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each way in which values, each followed by its literal, fill the text from `start`.

    A value with no literal before it or after it is one token.
    """
    if not literals:
        yield start, ()
        return
    literal, *later = literals
    if is_bounded and literal:
        stop = min(len(text), start + LONGEST_VALUE)
        ends = [end for end in range(start, stop) if text.startswith(literal, end)]
    else:
        token = _TOKEN.match(text, start)
        ends = [token.end()] if token and text.startswith(literal, token.end()) else []
        ends += [start] if not literal and later else []
    for end in ends:
        for last, values in _values(text, end + len(literal), tuple(later)):
            yield last, (text[start:end], *values)


def _clauses(pieces: list[_Piece]) -> Iterator[list[_Piece]]:
    clause: list[_Piece] = []
    for piece in pieces:
        clause.append(piece)
        if piece.english.endswith(_CLAUSE_ENDS):
            yield clause
            clause = []
    yield clause


def _written(clause: list[_Piece], has_ours: bool) -> str:
    """Beside unknown words, such as a name, a lone known word may be a part of that name.

    It is taken for ours if a phrase or a semicolon parts it from them. So it is at the end of its
    stretch, in a text that `has_ours` elsewhere.
    """
    if not any(piece.unknown for piece in clause):
        return "".join(piece.translation for piece in clause)
    is_ours, parts = any(piece.is_telling for piece in clause), []
    for number, piece in enumerate(clause):
        later = "".join(own.english for own in clause[number + 1 :]).lstrip()
        is_last_word = has_ours and piece.english.islower() and not later[:1].isalpha()
        is_ours_too = is_last_word or (is_ours and not _is_beside_unknown(clause, number))
        is_translated = piece.is_telling or (is_ours_too if piece.known else is_ours)
        parts.append(piece.translation if is_translated else piece.english)
    return "".join(parts)


def _is_beside_unknown(clause: list[_Piece], number: int) -> bool:
    return any(
        piece.unknown
        for side in (clause[number:], clause[number::-1])
        for piece in takewhile(lambda own: not own.is_telling and own.english != ";", side)
    )
