"""A figure as SVG in a data URL, and colours that still read when printed in grey."""

import base64
import io
import re
import threading
import warnings
from collections.abc import Callable

import matplotlib
from matplotlib.figure import Figure

from service.language import Language

WIDTH_IN = 7.0
INK, NOW, WAS, FAINT, RED = "#1b2430", "#1d5fa8", "#7a8491", "#e9edf2", "#b3261e"

_TICK = re.compile(r">−?\d+\.\d+</text>")
_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings are global
# The browser sets the text, in fonts of its own.
warnings.filterwarnings("ignore", "Glyph .* missing from")


def image(say: Language, height_in: float, fill: Callable[[Figure], None]) -> str:
    with (
        _ONE_AT_A_TIME,
        matplotlib.rc_context(
            {
                "font.size": 8.5,
                "svg.fonttype": "none",
                "text.parse_math": False,
                "axes.spines.top": False,
                "axes.spines.right": False,
                "legend.frameon": False,
                "hatch.linewidth": 0.4,
            }
        ),
    ):
        figure, file = Figure((WIDTH_IN, height_in), layout="constrained"), io.BytesIO()
        fill(figure)
        figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    drawn = _TICK.sub(lambda tick: say.figure(tick[0]), file.getvalue().decode())
    return f"data:image/svg+xml;base64,{base64.b64encode(drawn.encode()).decode()}"


def short(name: str, most: int = 16) -> str:
    """Names of sensors differ at their ends."""
    return name if len(name) <= most else f"{name[:4]}…{name[5 - most :]}"
