"""Whether a result that cannot tell has still measured what may be a loss."""

from collections.abc import Sequence

from towerwatch.core.status import DAMAGED
from towerwatch.loss.result import ModalLoss
from towerwatch.tower.settings import AnalysisSettings
from towerwatch.verdict.result import LineResult
from towerwatch.waves.result import Span

# Set by judgement.
HINT_SIGMAS = 1.5


def hints_at_loss(
    lines: Sequence[LineResult], modes: ModalLoss | None, settings: AnalysisSettings
) -> bool:
    """No weaker evidence may then call the tower ok."""
    spans = (span for line in lines for span in (line.overall, *line.layers))
    open_spans = (getattr(span, "judged_as", None) or span for span in spans if span.status != "ok")
    return bool(modes and modes.is_unlike_baseline) or any(
        _is_softer(s, settings) for s in open_spans
    )


def _is_softer(span: Span, settings: AnalysisSettings) -> bool:
    if span.wave_status in DAMAGED:
        return True
    if span.stiffness_loss_pct is not None:
        least = max(settings.warning_loss_pct, HINT_SIGMAS * (span.stiffness_loss_sigma_pct or 0))
        return span.stiffness_loss_pct >= least
    least = max(settings.warning_drop_pct, HINT_SIGMAS * (span.velocity_drop_sigma_pct or 0))
    return (span.velocity_drop_pct or 0) >= least
