"""The pictures that commands write to files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from service.errors import ServiceError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUFFIXES = (".png", ".svg", ".pdf")
INK, BLUE, GREY, RED, AMBER, GREEN = (
    "#1b2430",
    "#1d5fa8",
    "#9aa3af",
    "#b3261e",
    "#c77f00",
    "#1a6b3a",
)
STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def check_target(path: Path | None) -> Path | None:
    """Before the long work, not after it."""
    if path and path.suffix.lower() not in SUFFIXES:
        raise ServiceError(f"{path}: a plot's name must end in {', '.join(SUFFIXES)}")
    if path and not path.parent.is_dir():
        raise ServiceError(f"{path}: there is no folder {path.parent}")
    return path


@contextmanager
def picture(path: Path, width_in: float, height_in: float) -> Iterator["Figure"]:
    import matplotlib
    from matplotlib.figure import Figure

    from towerwatch.core.files import naming

    with matplotlib.rc_context(STYLE):
        figure = Figure((width_in, height_in), layout="constrained")
        yield figure
        with naming(path):
            figure.savefig(path, dpi=130)
