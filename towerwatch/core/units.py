"""Units that files and tower descriptions use, and their SI equivalents."""

import re
import unicodedata
from typing import Literal, NamedTuple

STANDARD_GRAVITY_M_S2 = 9.80665
IMPOSSIBLE_G = 4.0  # about the strongest ground motion that has been recorded

Kind = Literal["acceleration", "strain", "temperature"]
SI_UNITS: dict[Kind, str] = {"acceleration": "m/s2", "strain": "strain", "temperature": "degC"}


class Unit(NamedTuple):
    """A value in this unit is `value * factor + offset` in the SI unit of its kind."""

    kind: Kind
    factor: float
    offset: float = 0.0


_UNITS = {
    "m/s2": Unit("acceleration", 1.0),
    "cm/s2": Unit("acceleration", 1e-2),
    "mm/s2": Unit("acceleration", 1e-3),
    "um/s2": Unit("acceleration", 1e-6),
    "nm/s2": Unit("acceleration", 1e-9),
    "gal": Unit("acceleration", 1e-2),
    "g": Unit("acceleration", STANDARD_GRAVITY_M_S2),
    "mg": Unit("acceleration", 1e-3 * STANDARD_GRAVITY_M_S2),
    "in/s2": Unit("acceleration", 0.0254),
    "ft/s2": Unit("acceleration", 0.3048),
    "strain": Unit("strain", 1.0),
    "microstrain": Unit("strain", 1e-6),
    "degC": Unit("temperature", 1.0),
    "degF": Unit("temperature", 5 / 9, -32 * 5 / 9),
    "K": Unit("temperature", 1.0, -273.15),
}
_OTHER_SPELLINGS = {
    "gs": "g",
    "g's": "g",
    "ms-2": "m/s2",
    "mps2": "m/s2",
    "cmps2": "cm/s2",
    "gals": "gal",
    "m/m": "strain",
    "ue": "microstrain",
    "uε": "microstrain",
    "ustrain": "microstrain",
    "um/m": "microstrain",
    "°c": "degC",
    "c": "degC",
    "°f": "degF",
}
_BY_SPELLING = {name.lower(): unit for name, unit in _UNITS.items()} | {
    spelling: _UNITS[name] for spelling, name in _OTHER_SPELLINGS.items()
}


def find_unit(text: str) -> Unit | None:
    """The unit that `text` spells, or None.

    >>> find_unit("cm/sec^2") == find_unit("Gal") == find_unit("cm/s²")
    True
    """
    plain = unicodedata.normalize("NFKC", text).lower().replace("μ", "u").replace("sec", "s")
    return _BY_SPELLING.get(re.sub(r"[\s^*]", "", plain).replace("/s/s", "/s2"))


def unit_names(kind: Kind) -> list[str]:
    return [name for name, unit in _UNITS.items() if unit.kind == kind]
