"""Where on a tower to look: its layers as they stand now, and the worst line and layer."""

from collections.abc import Sequence
from typing import Literal, Protocol

from towerwatch.core.document import Document
from towerwatch.core.status import DAMAGED, SEVERITY, Status, worst
from towerwatch.verdict.result import LineResult, Result
from towerwatch.verdict.standing import Standing
from towerwatch.waves.result import Layer, Span

FEW = 3


class LineWithLayers(Protocol):
    @property
    def kind(self) -> str: ...
    @property
    def overall(self) -> Span: ...
    @property
    def layers(self) -> Sequence[Layer]: ...


class PresentLayer(Layer):
    basis: Literal["stiffness", "velocity"]


class PresentLine(Document):
    """Each layer as bad as it was in any event that still counts."""

    name: str
    kind: Literal["acceleration", "strain"]
    direction: Literal["x", "y"]
    status: Status
    overall: Span
    layers: list[PresentLayer]


def events_shown(standing: Standing) -> list[int]:
    """The event that gave the status, with the first and last few behind the same concern."""
    if not standing.stands:
        latest = standing.latest
        return [latest.event_id] if latest.event_id and latest.still_holds else []
    lead = standing.concerns[0]
    return list(
        dict.fromkeys(
            n for n in (lead.event_id, *lead.event_ids[:FEW], *lead.event_ids[-FEW:]) if n
        )
    )


def present_lines(results: Sequence[Result], *, is_in_doubt: bool) -> list[PresentLine]:
    """Worst first. What was sound at the last earthquake is not known to be so during a doubt."""
    versions: dict[tuple[str, str], list[LineResult]] = {}
    for line in (line for result in results for line in result.lines if _decides(line)):
        versions.setdefault((line.kind, line.name), []).append(line)
    lines = [_merged(own, is_in_doubt) for own in versions.values()]
    return sorted(lines, key=lambda line: -_rank(line.status))


def worst_line(lines: Sequence[LineWithLayers]) -> int | None:
    """Its index. Gauges come first only where they raise a flag."""

    def gravity(index: int) -> int:
        line = lines[index]
        status = worst(span.status for span in (line.overall, *line.layers))
        return _rank("ok" if line.kind == "strain" and status == "inconclusive" else status)

    return max(range(len(lines)), key=gravity, default=None)


def damaged_layer(line: LineWithLayers) -> int | None:
    """The index of the worst layer, if any is damaged."""
    damaged = (n for n, layer in enumerate(line.layers) if layer.status in DAMAGED)
    return max(damaged, key=lambda n: _rank(line.layers[n].status), default=None)


def _rank(status: Status | None) -> int:
    return SEVERITY.index(status or "inconclusive")


def _decides(line: LineResult) -> bool:
    return line.kind == "acceleration" or (line.basis == "velocity" and line.status in DAMAGED)


def _merged(versions: Sequence[LineResult], is_in_doubt: bool) -> PresentLine:
    def shown(status: Status | None) -> Status | None:
        return "inconclusive" if is_in_doubt and status == "ok" else status

    first, layers = versions[0], []
    for own in first.layers:
        same = (
            PresentLayer(**dict(layer) | {"status": shown(layer.status)}, basis=line.basis)
            for line in versions
            for layer in line.layers
            if (layer.bottom_m, layer.top_m) == (own.bottom_m, own.top_m)
        )
        layers.append(max(same, key=lambda layer: _rank(layer.status)))
    return PresentLine(
        name=first.name,
        kind=first.kind,
        direction=first.direction,
        status=worst(shown(line.status) for line in versions),
        overall=first.overall.model_copy(update={"status": shown(first.overall.status)}),
        layers=layers,
    )
