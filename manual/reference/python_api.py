"""The names in `towerwatch.__all__`, with their signatures and docstrings."""

import ast
import inspect
import textwrap
from collections.abc import Iterator
from typing import Any

import towerwatch
from manual.reference.markdown import anchor, described, table

INTRODUCTION = """\
These names are the whole public API. Import them from `towerwatch`. Its modules may change, and so
may the packages `acquisition` and `service`. [From Python](../topics/python.md) has examples."""
# The other fields of these classes are the library's own, and may change.
PUBLIC_FIELDS = {"Analysis": ("result", "impulse_responses", "displacements"), "Baseline": ()}


def page() -> Iterator[str]:
    known = {name: getattr(towerwatch, name) for name in towerwatch.__all__}
    # In lower case, as anchors are, the class `Standing` and the function `standing` would clash.
    titles = {n: f"`{n}`" if inspect.isfunction(o) else f"Class `{n}`" for n, o in known.items()}
    names = sorted(known, key=lambda name: (inspect.isclass(known[name]), name))
    yield from ("# Python API", INTRODUCTION)
    links = ((f"[`{n}`](#{anchor(titles[n])})", _paragraphs(known[n])[0]) for n in names)
    yield table(("Name", "What it is"), links)
    for name in names:
        yield f"## {titles[name]}"
        if outline := _outline(known[name]):
            yield f"```usage\n{outline}\n```"
        yield from _paragraphs(known[name])


def _paragraphs(own: Any) -> list[str]:
    """A class that its module is named for may leave the describing to that module."""
    text = inspect.cleandoc(own.__doc__ or inspect.getmodule(own).__doc__ or "")
    prose = (part for part in text.split("\n\n") if not part.startswith(">>>"))
    return [described(part, own.__name__) for part in prose]


def _outline(own: Any) -> str:
    """From the source, since the types' names there are the short ones."""
    (node,) = ast.parse(textwrap.dedent(inspect.getsource(own))).body
    if isinstance(node, ast.FunctionDef):
        return _signature(node)
    assert isinstance(node, ast.ClassDef)
    fields = (part for part in node.body if isinstance(part, ast.AnnAssign))
    types = {ast.unparse(part.target): ast.unparse(part.annotation) for part in fields}
    public = PUBLIC_FIELDS.get(node.name, [name for name in types if not name.startswith("_")])
    return "\n".join(f"{name}: {types[name]}" for name in public)


def _signature(node: ast.FunctionDef) -> str:
    given = node.args
    defaults = [None] * (len(given.args) - len(given.defaults)) + given.defaults
    lines = [*map(_argument, given.args, defaults), *["*"] * bool(given.kwonlyargs)]
    lines += map(_argument, given.kwonlyargs, given.kw_defaults)
    arguments = "".join(f"    {line},\n" for line in lines)
    return f"{node.name}(\n{arguments}) -> {ast.unparse(node.returns or ast.Constant(None))}"


def _argument(name: ast.arg, default: ast.expr | None) -> str:
    return ast.unparse(name) + (f" = {ast.unparse(default)}" if default else "")
