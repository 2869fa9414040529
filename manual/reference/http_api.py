"""The routes of the API, from its OpenAPI document. Their roles come from the routes themselves."""

import inspect
import json
import pkgutil
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from manual.reference.markdown import described, table
from service.api import routes
from service.api.app import PREFIX
from service.roles import Role

OPENAPI = Path(__file__).parents[2] / "docs/openapi.json"
INTRODUCTION = f"""\
[Using the API](../operation/api.md) explains tokens, lists and errors. The fields of each body and
answer are in [openapi.json](../openapi.json). A running service shows them at `/docs`.

All routes are under `{PREFIX}`, except those in the section "Health"."""
PAGING = ("limit", "cursor")


def page() -> Iterator[str]:
    roles, sections = _roles(), defaultdict(list)
    for path, methods in json.loads(OPENAPI.read_text("utf-8"))["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {path.removeprefix(PREFIX)}"
            # /metrics is the one route with a token that is not among the modules of `routes`.
            usual = Role.VIEWER if "security" in operation else "none"
            role = roles.get(operation["operationId"], usual)
            row = f"`{route}`", _purpose(operation, route), str(role)
            sections[operation["tags"][0]].append(row)
    yield from ("# HTTP routes", INTRODUCTION)
    for tag, rows in sections.items():
        yield from (f"## {tag.capitalize()}", table(("Route", "What it does", "Role"), rows))


def _purpose(operation: dict[str, Any], route: str) -> str:
    text = f"**{operation['summary'].capitalize()}.** {operation.get('description', '')}"
    for own in operation.get("parameters", ()):
        if own["in"] == "query" and own["name"] not in PAGING:
            text += f"<br>`?{own['name']}=` {own.get('description', '')}"
    return described(text, route)


def _roles() -> dict[str, Role]:
    """By the name of each route that needs one."""
    found = {}
    for module in pkgutil.iter_modules(routes.__path__, f"{routes.__name__}."):
        for route in import_module(module.name).router.routes:
            if needed := set(_needed(route.dependant)):
                found[route.name] = next(a for a in needed if all(map(a.includes, needed)))
    return found


def _needed(dependant: Any) -> Iterator[Role]:
    for own in dependant.dependencies:
        if inspect.isfunction(own.call):
            held = inspect.getclosurevars(own.call).nonlocals.values()
            yield from (value for value in held if isinstance(value, Role))
        yield from _needed(own)
