"""The commands and their options, from Typer."""

from collections.abc import Iterator
from enum import Enum
from typing import Any, Literal, get_args, get_origin

import typer

from manual.reference.markdown import anchor, described, either, split_default, table
from service.cli.main import app

INTRODUCTION = """\
`towerwatch COMMAND --help` prints the same as this page. `towerwatch --version` prints the version.

Results go to standard output, and logs to standard error. The exit status is 0 whenever there is a
result, even an alarm. It is 2 for bad input, with one line that names the cause."""
READING = "Options for reading records"
READING_FLAGS = (
    *("--rate", "--unit", "--columns", "--timezone"),
    *("--date-order", "--encoding", "--stations"),
)
HEADS = ("Option", "Meaning", "Default")


def commands(group: Any = None, words: str = "") -> dict[str, Any]:
    """Each by the words that follow `towerwatch`."""
    group = group or typer.main.get_command(app)
    found: dict[str, Any] = {}
    context = typer.Context(group)
    for name in group.list_commands(context):
        own, path = group.get_command(context, name), f"{words} {name}".strip()
        found |= commands(own, path) if hasattr(own, "list_commands") else {path: own}
    return found


def flags_of(parameter: Any) -> list[str]:
    return [flag for flag in (*parameter.opts, *parameter.secondary_opts) if flag.startswith("-")]


def page() -> Iterator[str]:
    known = dict(sorted(commands().items()))
    purposes = {words: described(own.help, words) for words, own in known.items()}
    yield from ("# Commands", INTRODUCTION)
    links = ((f"[`{words}`](#{anchor(words)})", text) for words, text in purposes.items())
    yield table(("Command", "What it does"), links)
    for words, command in known.items():
        shared = _reading_options(command)
        arguments = (_name(own).strip("`") for own in command.params if not flags_of(own))
        usage = " ".join(["towerwatch", words, "[OPTIONS]", *arguments])
        yield from (f"## `{words}`", purposes[words], f"```usage\n{usage}\n```")
        yield table(HEADS, (_row(own, words) for own in command.params if own not in shared))
        if shared:
            yield f"It also takes the [{READING.lower()}](#{anchor(READING)})."
    yield f"## {READING}"
    yield "These settle [what a file leaves open](../topics/records.md#what-a-file-leaves-open)."
    yield table(HEADS, (_row(own, "inspect") for own in _reading_options(known["inspect"])))


def _reading_options(command: Any) -> list[Any]:
    found = [own for own in command.params if own.opts[0] in READING_FLAGS]
    return found if len(found) == len(READING_FLAGS) else []


def _name(parameter: Any) -> str:
    if not (flags := flags_of(parameter)):
        return f"`{parameter.metavar or parameter.name.upper()}`"
    value = "" if parameter.is_flag else " " + (parameter.metavar or "VALUE")
    return ", ".join(f"`{flag}{value.replace('|', '/')}`" for flag in flags)


def _choices(annotation: Any) -> list[object]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return [member.value for member in annotation]
    return [choice for part in get_args(annotation) for choice in _choices(part)]


def _row(parameter: Any, words: str) -> tuple[str, str, str]:
    choices = _choices(parameter.type_descriptor.annotation)
    listed = f"Give {either(choices)}." if choices else ""
    # An argument that can only be one of a few words is described by them.
    text = parameter.help or ("" if flags_of(parameter) else listed)
    meaning, default = split_default(described(text, f"{words} {parameter.opts[0]}"))
    if parameter.help and listed:
        meaning += f" {listed}"
    if parameter.envvar:
        meaning += f" [Setting](settings.md): `{parameter.envvar}`."
    if parameter.required:
        default = "Required"
    elif parameter.default is True:
        default = f"`{parameter.opts[0]}`"
    elif parameter.default is not None and parameter.default is not False:
        default = f"`{parameter.default}`"
    return _name(parameter), meaning, default
