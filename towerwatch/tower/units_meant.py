"""The unit in which an impossible number was probably typed."""

from collections.abc import Mapping

LENGTHS = {"in cm": 0.01, "in mm": 0.001, "a zero too many": 0.1, "in feet": 0.3048}
_DENSITIES = {
    "in t/m3": 1e3,
    "in kN/m3": 1e3 / 9.81,
    "in N/m3": 1 / 9.81,
    "in lb/ft3": 16.02,
    "in g/m3": 1e-3,
    "in t/mm3": 1e12,
}
_MODULI = {"in GPa": 1e9, "in MPa": 1e6, "in kPa": 1e3, "three zeros too many": 1e-3}
# The ways to mistype a key, the values that are usual, and the unit that it wants.
_KEYS = {
    "density_kg_m3": (_DENSITIES, (1000, 8000), "kg/m3"),
    "young_modulus_pa": (_MODULI, (2e8, 2.2e11), "Pa"),
    "height_m": (LENGTHS, (3, 300), "m"),
}


def hint_for(key: object, value: object) -> str:
    """
    >>> hint_for("young_modulus_pa", 3000)
    '. Probably it is in MPa, and means 3e+09 Pa'
    """
    if key not in _KEYS or not isinstance(value, int | float):
        return ""
    return probably(value, *_KEYS[str(key)])


def probably(value: float, ways: Mapping[str, float], usual: tuple[float, float], unit: str) -> str:
    """The ways in which it is a usual value, as the end of a message. Empty if there is none."""
    told = [
        f"{'is' if way.startswith('in ') else 'has'} {way}, and means {value * factor:.4g} {unit}"
        for way, factor in ways.items()
        if usual[0] <= value * factor <= usual[1]
    ]
    return f". Probably it {'; or it '.join(told[:2])}" if told else ""
