"""The keys of the tower file, from its pydantic models."""

import json
from collections.abc import Iterator
from typing import Any

from manual.reference.markdown import anchor, described, either, split_default, table
from towerwatch import Tower

Schema = dict[str, Any]

INTRODUCTION = """\
The tower file is TOML, in UTF-8. [Describe the tower](../start/4-tower-file.md) shows how to write
one. An unknown key is an error, which suggests the nearest known key. Sizes, densities and
moduli must also [fit a real tower](../topics/faults.md#wrong-numbers-in-the-tower-file)."""
TEXT_BY_LANGUAGE = "Text, or a table of texts by language"
# A key ends in its unit. Longer endings come first.
UNITS = {
    "_pct_per_k": "% per K",
    "_kg_m3": "kg/m³",
    "_n_m3": "N/m³",
    "_m_s2": "m/s²",
    "_rad_s": "rad/s",
    "_mv_g": "mV/g",
    "_m_s": "m/s",
    "_n_m": "N/m",
    "_m2": "m²",
    "_microstrain": "microstrain",
    "_minutes": "min",
    "_days": "days",
    "_samples": "samples",
    "_degc": "°C",
    "_deg": "degrees",
    "_rad": "rad",
    "_pct": "%",
    "_ohm": "Ω",
    "_hz": "Hz",
    "_pa": "Pa",
    "_kg": "kg",
    "_ma": "mA",
    "_m": "m",
    "_s": "s",
    "_h": "h",
    "_g": "g",
    "_k": "K",
    "_n": "N",
    "_v": "V",
}
TYPES = {
    "string": "Text",
    "number": "Number",
    "integer": "Whole number",
    "boolean": "True or false",
}
BOUNDS = {
    "minimum": "from",
    "exclusiveMinimum": "above",
    "maximum": "up to",
    "exclusiveMaximum": "below",
}
NO_REAL_BOUND = 1e15


def page() -> Iterator[str]:
    schema = Tower.model_json_schema()
    yield from ("# Keys of the tower file", INTRODUCTION)
    yield from _section("Top level", "", schema, schema["$defs"])


def _section(heading: str, path: str, model: Schema, models: Schema) -> Iterator[str]:
    rows, inner = [], []
    for key, field in model["properties"].items():
        place = f"{path}.{key}".lstrip(".")
        tables = list(_tables(place, field, models))
        inner += [(title, place, own) for title, own in tables]
        links = ", ".join(f"[{title}](#{anchor(title)})" for title, _ in tables)
        # Pydantic leaves out a description that only repeats that of the key's table.
        text = field.get("description") or (tables[0][1].get("description") if tables else None)
        meaning, default = split_default(described(text, place))
        default = "Required" if key in model.get("required", ()) else default or _default(field)
        rows.append((f"`{key}`", meaning, links or _type(field), _unit(key), default))
    yield f"{'###' if '.' in path else '##'} {heading}"
    yield described(model.get("description"), heading)
    yield table(("Key", "Meaning", "Type", "Unit", "Default"), rows)
    for title, place, own in inner:
        yield from _section(title, place, own, models)


def _options(field: Schema) -> list[Schema]:
    if not (listed := field.get("anyOf") or field.get("oneOf")):
        return [] if field.get("type") == "null" else [field]
    return [option for own in listed for option in _options(own)]


def _tables(place: str, field: Schema, models: Schema) -> Iterator[tuple[str, Schema]]:
    """The heading and the model of each kind of table that this key can hold."""
    for option in _options(field):
        if reference := option.get("items", option).get("$ref"):
            model = models[reference.rpartition("/")[2]]
            title = f"`[[{place}]]`" if "items" in option else f"`[{place}]`"
            kind = model["properties"].get("kind", {}).get("const")
            yield (f"{title} of kind `{kind}`" if kind else title), model


def _type(field: Schema) -> str:
    return "; or ".join(map(_one_type, _options(field)))


def _one_type(option: Schema) -> str:
    if "enum" in option or "const" in option:
        return either(option.get("enum") or [option["const"]])
    if option["type"] == "array":
        return (
            f"List of {len(option['prefixItems'])}" if "prefixItems" in option else "List of texts"
        )
    if option["type"] == "object":
        return TEXT_BY_LANGUAGE if option.get("minProperties") else "Table"
    limits = ((words, option.get(name, NO_REAL_BOUND)) for name, words in BOUNDS.items())
    bounds = (f"{words} {_number(value)}" for words, value in limits if value < NO_REAL_BOUND)
    return f"{TYPES[option['type']]} {', '.join(bounds)}".strip()


def _number(value: float) -> str:
    return f"{value:g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def _unit(key: str) -> str:
    return next((unit for ending, unit in UNITS.items() if key.endswith(ending)), "")


def _default(field: Schema) -> str:
    match field.get("default"):
        case None | [] | dict():
            return ""
        case float(value):
            return f"`{_number(value)}`"
        case value:
            return f"`{json.dumps(value)}`"
