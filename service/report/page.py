"""Fills the template. Jinja escapes all text, and figures are images, in which nothing runs."""

import base64
import hashlib
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path

import jinja2

from service.report.subject import Subject
from service.wording import (
    ADVICE,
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

FOLDER = Path(__file__).parent
STYLE = (FOLDER / "report.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(STYLE.encode()).digest()).decode()
POLICY = f"default-src 'none'; img-src data:; style-src 'sha256-{_STYLE_HASH}'"
REFERENCES = {"own_start": "the start of this record", "before": "the ambient records before it"}
MARKS = {"alarm": "■", "warning": "▲", "inconclusive": "?", "ok": "✓"}


def render(subject: Subject) -> str:
    from service.report.figures import draw  # matplotlib is slow to load

    return _template().render(
        vars(subject), figures=draw(subject), now=datetime.now(UTC), version=version("towerwatch")
    )


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(FOLDER),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "utc": lambda time: f"{time.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC",
        "g": lambda m_s2: f"{m_s2 / STANDARD_GRAVITY_M_S2:.3g}",
        "short": lambda number: f"{number:g}",
    }
    environment.globals |= {
        "STYLE": STYLE,
        "POLICY": POLICY,
        "WORDS": WORDS,
        "MARKS": MARKS,
        "ADVICE": ADVICE,
        "AGREEMENT": AGREEMENT,
        "EVIDENCE": EVIDENCE,
        "FLAWS": FLAWS,
        "STAGES": STAGES,
        "REFERENCES": REFERENCES,
        "with_sigma": with_sigma,
        "demand_notes": demand_notes,
        "twist_in_words": twist_in_words,
        "reasons_of": reasons_of,
        "ratios_in_words": ratios_in_words,
        "hysteresis_in_words": hysteresis_in_words,
    }
    return environment.get_template("report.html")
