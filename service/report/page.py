"""Fills the template. Jinja escapes all text, and figures are images, in which nothing runs."""

import base64
import hashlib
from datetime import UTC, datetime
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from service.language import later
from service.language.advice import Setting
from service.language.earthquake import earthquake_in_words
from service.language.topics import SEVERITIES
from service.report.subject import Subject
from service.wording import (
    AGREEMENT,
    EVIDENCE,
    FLAWS,
    STAGES,
    WORDS,
    demand_notes,
    hysteresis_in_words,
    ratios_in_words,
    reasons_of,
    twist_in_words,
    with_sigma,
)
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.verdict.wording import sentence

if TYPE_CHECKING:
    import jinja2

FOLDER = Path(__file__).parent
STYLE = (FOLDER / "report.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(STYLE.encode()).digest()).decode()
POLICY = f"default-src 'none'; img-src data:; style-src 'sha256-{_STYLE_HASH}'"
REFERENCES = {
    "own_start": later("the start of this record"),
    "before": later("the ambient records before it"),
    "baseline": later("the baseline"),
}
MARKS = {"alarm": "■", "warning": "▲", "inconclusive": "?", "ok": "✓"}


def render(subject: Subject) -> str:
    from service.report.figures import draw  # matplotlib is slow to load

    say, zone = subject.say, Setting.of(subject.tower).site.timezone
    writing = {
        "tell": partial(say.retell_in, zone, tower_name=subject.tower.name),
        "clock": lambda moment: say.time(moment, zone, has_seconds=True),
        "number": lambda value, form="g": "-" if value is None else say.figure(format(value, form)),
        "with_sigma": lambda *values: say.figure(with_sigma(*values)),
    }
    return _template().render(
        vars(subject) | writing,
        advice=subject.advice(),
        figures=draw(subject),
        now=datetime.now(UTC),
        version=version("towerwatch"),
    )


@cache
def _template() -> "jinja2.Template":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(FOLDER),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )

    environment.globals |= {
        "STYLE": STYLE,
        "POLICY": POLICY,
        "WORDS": WORDS,
        "MARKS": MARKS,
        "AGREEMENT": AGREEMENT,
        "EVIDENCE": EVIDENCE,
        "FLAWS": FLAWS,
        "STAGES": STAGES,
        "REFERENCES": REFERENCES,
        "G": STANDARD_GRAVITY_M_S2,
        "SEVERITIES": SEVERITIES,
        "sentence": sentence,
        "earthquake_in_words": earthquake_in_words,
        "demand_notes": demand_notes,
        "twist_in_words": twist_in_words,
        "reasons_of": reasons_of,
        "ratios_in_words": ratios_in_words,
        "hysteresis_in_words": hysteresis_in_words,
    }
    return environment.get_template("report.html")
