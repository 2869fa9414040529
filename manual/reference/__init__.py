"""The pages of docs/reference, each generated from the code that it describes."""

from pathlib import Path

from manual.reference import commands, http_api, python_api, settings, tower_file

FOLDER = Path(__file__).parents[2] / "docs/reference"
NOTICE = "<!-- Generated from the code by `make docs`. Do not edit. -->"
WRITERS = {
    "commands.md": commands.page,
    "tower-file.md": tower_file.page,
    "settings.md": settings.page,
    "http-api.md": http_api.page,
    "python.md": python_api.page,
}


def text_of(name: str) -> str:
    return "\n\n".join([NOTICE, *filter(None, WRITERS[name]())]) + "\n"


def write_pages() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name in WRITERS:
        (FOLDER / name).write_text(text_of(name), encoding="utf-8", newline="\n")
