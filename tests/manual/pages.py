"""The manual's pages, and their fenced blocks."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted([*ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/**/*.md")])]
INSTALL = ROOT / "docs/start/2-install.md"

PROGRAMS = ("sh", "python", "powershell")
LANGUAGES = (*PROGRAMS, "text", "toml", "csv", "usage", "formula", "diagram")
REASONS = ("hardware", "outside service", "root", "Windows", "run by CI")
NOT_RUN = tuple(f"not run: {reason}" for reason in REASONS)
UNTIL_CTRL_C, FAILS, REAL = "runs until Ctrl-C", "ends with an error", "needs the real record"
MARKERS = ("", *NOT_RUN, UNTIL_CTRL_C, FAILS, REAL)

_FENCED = re.compile(r"^(?:<!-- (.*) -->\n)?```(.*)\n((?s:.*?))^```$", re.MULTILINE)


@dataclass
class Block:
    marker: str
    language: str
    text: str
    shown: str = ""  # the output that the page gives for it

    @property
    def is_run(self):
        return self.language in PROGRAMS and self.marker not in NOT_RUN


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks_of(page):
    blocks = []
    for marker, language, text in _FENCED.findall(page.read_text("utf-8")):
        if language == "text":
            assert blocks, f"{page} shows output before any command"
            assert blocks[-1].is_run, f"{page} shows output that nothing checks"
            blocks[-1].shown += f"{text} ... "
        else:
            blocks.append(Block(marker, language, text))
    return blocks


def prose_of(page):
    return _FENCED.sub("", page.read_text("utf-8"))


def uses_samples(page):
    return f"{INSTALL.name}#make-the-sample-records" in prose_of(page)
