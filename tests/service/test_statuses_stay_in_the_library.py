"""The service shows statuses. Only the library compares or ranks them."""

import ast
import re
from pathlib import Path

import pytest

SERVICE = Path(__file__).parents[2] / "service"
STATUS = r"""["'](ok|inconclusive|warning|alarm)["']"""
ORDERINGS = {"SEVERITY", "DAMAGED", "worst"}
# The doctor's checks have outcomes of their own, with some of the same words.
SOURCES = [path for path in SERVICE.rglob("*.py") if "doctor" not in path.as_posix()]
PAGES = [p for end in ("js", "html") for p in SERVICE.rglob(f"*.{end}") if "vendor" not in p.parts]


def offences_in_python(text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom) and ORDERINGS & {name.name for name in node.names}:
            yield ast.unparse(node)
        if isinstance(node, ast.Compare) and re.search(STATUS, ast.unparse(node)):
            yield ast.unparse(node)


def offences_in_page(text):
    compared = rf"status\)? *[!=]==? *({STATUS}|[\w.]*status)"
    listed = rf"{STATUS}, *{STATUS}\]\.(includes|indexOf)|indexOf\([\w.]*status"
    return [found[0] for found in re.finditer(f"{compared}|{listed}", text)]


def test_nothing_in_the_service_compares_or_ranks_statuses():
    found = {path: list(offences_in_python(path.read_text("utf-8"))) for path in SOURCES}
    found |= {path: offences_in_page(path.read_text("utf-8")) for path in PAGES}
    assert len(found) > 100
    assert {path.name: own for path, own in found.items() if own} == {}


@pytest.mark.parametrize(
    ("search", "text"),
    [
        (offences_in_python, "from towerwatch.core.status import worst"),
        (offences_in_python, "event['concern'] in ('warning', 'alarm')"),
        (offences_in_page, 'tower.status === "ok"'),
        (offences_in_page, "tower.status !== event.status"),
        (offences_in_page, '["alarm", "warning"].includes(layer.status)'),
    ],
)
def test_the_search_finds_an_offence(search, text):
    assert list(search(text))
