"""The generated reference is current, and nothing in it lacks a description."""

from typing import Annotated

import pytest
import typer

from manual.reference import FOLDER, WRITERS, commands, settings, text_of, tower_file
from manual.reference.markdown import UndescribedError
from towerwatch.tower.section import Section


@pytest.mark.parametrize("name", WRITERS)
def test_the_page_is_current(name):
    assert (FOLDER / name).read_text("utf-8") == text_of(name), "run make docs"


def test_an_option_needs_a_description(monkeypatch):
    app = typer.Typer()
    app.callback()(lambda: None)

    @app.command()
    def bare(count: Annotated[int, typer.Option()] = 1):
        """A command."""

    monkeypatch.setattr(commands, "app", app)
    with pytest.raises(UndescribedError, match="bare --count"):
        text_of("commands.md")


def test_a_key_needs_a_description(monkeypatch):
    class Inner(Section):
        """A table."""

        height_m: float

    class Outer(Section):
        """A file."""

        inner: Inner

    monkeypatch.setattr(tower_file, "Tower", Outer)
    with pytest.raises(UndescribedError, match=r"inner\.height_m"):
        text_of("tower-file.md")


def test_a_setting_needs_a_description(monkeypatch):
    monkeypatch.setattr(settings, "MEANINGS", {})
    with pytest.raises(UndescribedError, match="DATA_DIR"):
        text_of("settings.md")


@pytest.mark.parametrize(
    ("route", "role"),
    [
        ("GET /towers", "viewer"),
        ("POST /towers/{tower_id}/events", "station"),
        ("POST /alerts/{alert_id}/resolve", "operator"),
        ("POST /tokens", "admin"),
        ("POST /sessions", "none"),
        ("GET /metrics", "viewer"),
    ],
)
def test_routes_show_their_roles(route, role):
    lines = text_of("http-api.md").splitlines()
    (row,) = (line for line in lines if line.startswith(f"| `{route}` "))
    assert row.endswith(f"| {role} |")
