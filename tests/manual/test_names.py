"""What the pages name exists, also where it is not run: commands, options, files and settings."""

import json
import re

import pytest

from manual.reference import FOLDER, commands, settings
from tests.manual.pages import (
    LANGUAGES,
    MARKERS,
    PAGES,
    PROGRAMS,
    ROOT,
    UNTIL_CTRL_C,
    blocks_of,
    name_of,
    prose_of,
)

OPTIONS = {
    words: {flag for own in command.params for flag in commands.flags_of(own)} | {"--help"}
    for words, command in commands.commands().items()
}
FOLDERS = "acquisition|benchmarks|docs|examples|manual|migrations|service|tests|towerwatch"

pytestmark = pytest.mark.parametrize(
    "page", [page for page in PAGES if page.parent != FOLDER], ids=name_of
)


def code_of(page):
    """Each line of its programs, and each span of code in its prose."""
    programs = "".join(block.text for block in blocks_of(page) if block.language in PROGRAMS)
    spans = re.findall(r"`([^`]+)`", prose_of(page))
    return [*programs.replace("\\\n", " ").splitlines(), *spans]


def test_no_block_escapes_the_checks(page):
    assert "```" not in prose_of(page), "an indented block"
    for block in blocks_of(page):
        assert block.language in LANGUAGES
        assert block.marker in MARKERS
        assert block.language != "powershell" or not block.is_run
        assert block.marker != UNTIL_CTRL_C or block.shown


def test_commands_and_options_exist(page):
    for line in code_of(page):
        if found := re.search(r"(?:^|[(|] ?|; |bin/|api )towerwatch ([a-z].*)", line):
            known = [words for words in OPTIONS if f"{found[1]} ".startswith(f"{words} ")]
            assert known, line
            assert set(re.findall(r" (--[a-z-]+)", found[1])) <= OPTIONS[known[0]], line
        elif line.startswith("--"):
            assert any(line.split()[0] in flags for flags in OPTIONS.values()), line


def test_files_modules_and_targets_exist(page):
    code = "\n".join(code_of(page))
    for path in re.findall(rf"(?m)(?:^| |\.\./)((?:{FOLDERS})/[\w./-]*)", code):
        assert (ROOT / path).exists(), path
    for module in re.findall(rf"python -m ((?:{FOLDERS})[\w.]*)", code):
        path = ROOT / module.replace(".", "/")
        assert path.with_suffix(".py").exists() or (path / "__main__.py").exists(), module
    targets = re.findall(r"(?m)^([\w-]+):", (ROOT / "Makefile").read_text("utf-8"))
    assert set(re.findall(r"(?m)^make ([\w-]+)", code)) <= set(targets)


def test_settings_and_routes_exist(page):
    text = page.read_text("utf-8")
    assert set(re.findall(r"TOWERWATCH_(\w+)", text)) <= set(settings.MEANINGS)
    paths = json.loads((ROOT / "docs/openapi.json").read_text("utf-8"))["paths"]
    for method, path in re.findall(r"`(GET|POST|PUT|DELETE) (/[^`?]*)", text):
        assert method.lower() in paths[f"/api/v1{path}"]
