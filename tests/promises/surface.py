"""All that programs may rely on, as lines of text. `make promises` records what is new."""

import dataclasses
import enum
import inspect
import json
import re
import sys
import typing
from pathlib import Path

import typer

import towerwatch
from service.api.app import create_app
from service.cli.main import app
from towerwatch.capacity.result import Strength
from towerwatch.collapse.fragility import Fragility
from towerwatch.collapse.identification import Identified
from towerwatch.collapse.limit import Capacity
from towerwatch.collapse.result import Assessment
from towerwatch.collapse.sliding import Slid
from towerwatch.cracking.result import Cracked, Pushover
from towerwatch.modal.result import Identification
from towerwatch.solid.model import Solved
from towerwatch.solid.result import Update

ROOT = Path(__file__).parents[2]
OPENAPI, NAMES = ROOT / "docs/openapi.json", Path(__file__).with_name("public.txt")
REQUIRED = " is required"
DOCUMENTS = (
    *(towerwatch.Result, towerwatch.Standing, towerwatch.Finding, Identification, Assessment),
    *(Capacity, Fragility, Identified, Update, Cracked, Slid, Pushover, Strength),
)
BUILT_BY_CALLERS = towerwatch.Record, towerwatch.History, towerwatch.Quake, towerwatch.Inspection
MEMBERS = {
    towerwatch.Analysis: ("result", "impulse_responses", "displacements", "signature"),
    towerwatch.Baseline: ("__len__", "progress"),
    towerwatch.Record: (
        *(field.name for field in dataclasses.fields(towerwatch.Record)),
        *("samples", "duration_s", "times_s", "gaps", "__getitem__"),
    ),
    Solved: ("result", "write_vtk"),
}


def openapi():
    return create_app(database=None).openapi()


def names():
    lines = {f"python {name}" for name in towerwatch.__all__}
    for name in towerwatch.__all__:
        if inspect.isfunction(own := getattr(towerwatch, name)) or own in BUILT_BY_CALLERS:
            lines |= set(_arguments(name, own))
    for owner, members in MEMBERS.items():
        there = {*dir(owner), *(field.name for field in dataclasses.fields(owner))}
        lines |= {f"python {owner.__name__}.{name}" for name in members if name in there}
    for document in DOCUMENTS:
        schema = document.model_json_schema(mode="serialization")
        lines |= set(_fields(f"result {document.__name__}", schema, schema, is_input=False))
    schema = towerwatch.Tower.model_json_schema()
    lines |= set(_fields("tower file", schema, schema, is_input=True))
    lines |= set(_commands("towerwatch", typer.main.get_command(app)))
    settings = "".join(path.read_text("utf-8") for path in (ROOT / "service").rglob("*.py"))
    return lines | {f"setting {name}" for name in re.findall(r'"(TOWERWATCH_[A-Z_]+)"', settings)}


def routes(document):
    lines = set()
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            lines.add(route := f"{method.upper()} {path}")
            for own in operation.get("parameters", ()):
                place = f"{route} {own['in']}:{own['name']}"
                lines |= {*_fields(place, own["schema"], document, is_input=True), place}
                lines |= {place + REQUIRED} if own.get("required") else set()
            parts = {"body": operation.get("requestBody", {}), **operation["responses"]}
            lines |= {f"{route} body{REQUIRED}"} if parts["body"].get("required") else set()
            for part, described in parts.items():
                for media, content in described.get("content", {}).items():
                    place = f"{route} {part} {media}"
                    fields = _fields(place, content.get("schema", {}), document, part == "body")
                    lines |= {*fields, place}
    return lines


def broken(promised, offered):
    """What has gone, and what an old caller would now have to give."""
    demands = {line for line in offered - promised if line.endswith(REQUIRED)}
    owners = {line: re.sub(r"[ .][^ .]+$", "", line.removesuffix(REQUIRED)) for line in demands}
    gone = {line for line in promised - offered if not line.endswith(REQUIRED)}
    return sorted(gone | {line for line in demands if owners[line] in promised})


def promised_names():
    return set(NAMES.read_text("utf-8").splitlines())


def promised_routes():
    return routes(json.loads(OPENAPI.read_text("utf-8")))


def _arguments(name, function):
    for place, own in enumerate(inspect.signature(function).parameters.values(), 1):
        yield (argument := f"python {name} {own.name}")
        if own.kind is not own.KEYWORD_ONLY:
            yield f"{argument} comes in place {place}"
        if own.default is own.empty:
            yield argument + REQUIRED


def _commands(words, command):
    yield f"command {words}"
    for own in command.params:
        flags = [flag for flag in (*own.opts, *own.secondary_opts) if flag.startswith("-")]
        for flag in flags or [own.name.upper()]:
            yield (line := f"command {words} {flag}")
            yield from [line + REQUIRED] * own.required
            yield from (f"{line} = {value}" for value in _choices(own.type_descriptor.annotation))
    for word, below in getattr(command, "commands", {}).items():
        yield from _commands(f"{words} {word}", below)


def _choices(annotation):
    if isinstance(annotation, enum.EnumType):
        return [member.value for member in annotation]
    return typing.get_args(annotation) if typing.get_origin(annotation) is typing.Literal else []


def _fields(place, schema, root, is_input):
    """Of a JSON schema: each field, with its types and its values."""
    if reference := schema.get("$ref"):
        schema = root
        for step in reference.split("/")[1:]:
            schema = schema[step]
    for other in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        yield from _fields(place, other, root, is_input)
    if schema.get("type") not in (None, "null", "object", "array"):
        yield f"{place} is {schema['type']}"
    yield from (f"{place} = {value}" for value in schema.get("enum", ()))
    if isinstance(items := schema.get("items"), dict):
        yield f"{place}[]"
        yield from _fields(f"{place}[]", items, root, is_input)
    for name, own in schema.get("properties", {}).items():
        yield f"{place}.{name}"
        yield from _fields(f"{place}.{name}", own, root, is_input)
        if is_input and name in schema.get("required", ()):
            yield f"{place}.{name}{REQUIRED}"


if __name__ == "__main__":
    if lost := broken(promised_names(), names()) + broken(promised_routes(), routes(openapi())):
        sys.exit("\n".join(["These promises would be broken:", *lost]))
    NAMES.write_text("\n".join(sorted(names())) + "\n", "utf-8")
    OPENAPI.write_text(json.dumps(openapi(), indent=1) + "\n", "utf-8")
