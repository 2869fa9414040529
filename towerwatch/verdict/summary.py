"""The verdict in one plain sentence."""

from collections.abc import Sequence

from towerwatch.core.status import DAMAGED, SEVERITY, Status
from towerwatch.loss.result import ModalLoss
from towerwatch.signals.result import Cause, ChannelFault
from towerwatch.verdict.result import LineResult
from towerwatch.verdict.wording import ALL_CLEAR
from towerwatch.waves.result import Span

NO_LINES = "the tower has no line of two or more horizontal accelerometers"
MAX_PLACES = 3
TOLD_DROP_PCT = 0.5

_REFERENCES = {
    "baseline": "in the baseline",
    "own_start": "at the start of the shaking",
    "before": "before the earthquake",
}
_SOUND = {
    "velocity": "waves are not markedly slower",
    "stiffness": "the masonry is not markedly softer",
}
_WORSE = {"velocity": "slower", "stiffness": "softer"}
_FAULT_WORDS = {"gaps": "gap", "nan": "missing values"}


def summarise(
    status: Status,
    lines: Sequence[LineResult],
    faults: Sequence[ChannelFault],
    modes: ModalLoss | None = None,
    mismatch: str | None = None,
) -> str:
    if status in DAMAGED:
        sentence = f"Damage {status}: {_damage(lines)}" + _whose_alarm(status, lines)
    elif status == "ok":
        findings = dict.fromkeys(f"{_SOUND[line.basis]} than {_reference(line)}" for line in lines)
        sentence = f"{ALL_CLEAR}: {', and '.join(findings)}{_passing(modes)}{_coarseness(lines)}"
    else:
        sentence = f"Cannot tell, because {mismatch or why_inconclusive(lines)}"
    sentence += "".join(
        f"; {softening(line)}" for line in lines if line.foundation and line.foundation.has_softened
    )
    named = dict.fromkeys(f"{f.channel} {_FAULT_WORDS.get(f.fault, f.fault)}" for f in faults)
    more = f" and {len(named) - MAX_PLACES} more" if len(named) > MAX_PLACES else ""
    note = f" (sensor faults: {', '.join(list(named)[:MAX_PLACES])}{more})" if named else ""
    return f"{sentence}{note}."


def _coarseness(lines: Sequence[LineResult]) -> str:
    """An ok that rests on wider thresholds says so."""
    coarse = [line.overall for line in lines if line.leeway > 1]
    limits = [span.detectable_drop_pct or 0 for span in coarse if span.rests_on == "waves"]
    if not limits:
        return ""
    return f"; this tower scatters by itself, so only a drop of {max(limits):.0f} % would show"


def _passing(modes: ModalLoss | None) -> str:
    """Softening that is expected of a sound tower is told, and is no warning."""
    if not (modes and modes.measured):
        return ""
    first, last = modes.measured[0], modes.measured[-1]
    if first.drop_pct < max(TOLD_DROP_PCT, 3 * first.sigma_pct):
        return ""
    text = f"; passing softening lowered its frequencies by {first.drop_pct:.1f} %"
    if not modes.records_after:
        return text
    is_back = last.drop_pct < max(TOLD_DROP_PCT, 2 * last.sigma_pct)
    return f"{text}, and {'they are back' if is_back else f'{last.drop_pct:.1f} % is left'}"


def why_not_an_earthquake(cause: Cause, ground_names: Sequence[str]) -> str:
    likeness = "a knock" if cause == "knock" else cause
    return (
        f"the tower moved and the ground did not: this looks like {likeness}, "
        f"unless {' and '.join(ground_names)} failed"
    )


def why_inconclusive(lines: Sequence[LineResult]) -> str:
    for line in lines:
        spans = _judged_spans(line)
        unclear = [span for span in spans if span.status == "inconclusive"]
        if line.overall.status == "inconclusive" and len(unclear) in (1, len(spans)):
            by_modes = line.overall.rests_on == "modes"
            return f"on line {line.name} " * (not by_modes) + str(line.overall.reason)
        if unclear:
            return f"{_place(line, unclear[0])} {unclear[0].reason}"
    return NO_LINES


def _judged_spans(line: LineResult) -> list[Span]:
    """The layers, or the larger spans that stood for them, then the whole."""
    return [*dict.fromkeys(layer.judged_as or layer for layer in line.layers), line.overall]


def flagged_spans(lines: Sequence[LineResult]) -> list[tuple[LineResult, Span]]:
    """The worst first."""
    findings = []
    for line in lines:
        *parts, overall = _judged_spans(line)
        flagged = [span for span in parts if span.status in DAMAGED]
        if not flagged and overall.status in DAMAGED:
            flagged = [overall]
        findings += [(line, span) for span in flagged]
    # The modes give one loss for both directions.
    findings = [*{_place(*found): found for found in findings}.values()]
    return sorted(findings, key=lambda f: (-SEVERITY.index(f[1].status or "ok"), -_change_pct(*f)))


def _damage(lines: Sequence[LineResult]) -> str:
    findings = flagged_spans(lines)
    (line, span), *others = findings
    if span is line.overall and span.rests_on == "modes" and span.reason:
        text = span.reason
    elif _basis(line, span) == "stiffness":
        loss = f"{span.stiffness_loss_pct:.1f} ± {span.stiffness_loss_sigma_pct:.1f} %"
        text = f"stiffness {_place(line, span)} is {loss} lower than {_reference(line)}"
    else:
        change = f"{span.velocity_drop_pct:.1f} % slower than {_reference(line)}"
        text = f"waves {_place(line, span)} are {change}"
    listed = [
        f"{_change_pct(on, s):.1f} % {_WORSE[_basis(on, s)]} {_place(on, s)}"
        for on, s in others[: MAX_PLACES - 1]
    ]
    if len(findings) > MAX_PLACES:
        listed.append(f"and in {len(findings) - MAX_PLACES} more")
    return f"{text}; also {', '.join(listed)}" if listed else text


def _whose_alarm(status: Status, lines: Sequence[LineResult]) -> str:
    """The whole shaft can have an alarm while each place that is named has only a warning."""
    is_named = any(span.status == "alarm" for _, span in flagged_spans(lines))
    return "; the alarm is for the shaft as a whole" if status == "alarm" and not is_named else ""


def softening(line: LineResult) -> str:
    footing = line.foundation
    assert footing is not None
    loss = f"{footing.stiffness_loss_pct:.1f} ± {footing.stiffness_loss_sigma_pct:.1f} %"
    return f"the foundation has lost {loss} of its rocking stiffness along line {line.name}"


def _change_pct(line: LineResult, span: Span) -> float:
    is_loss = _basis(line, span) == "stiffness"
    return (span.stiffness_loss_pct if is_loss else span.velocity_drop_pct) or 0


def _basis(line: LineResult, span: Span) -> str:
    """The modes may have given some of a line's layers, and velocity the others."""
    return line.basis if span.stiffness_loss_pct is not None else "velocity"


def _reference(line: LineResult) -> str:
    return _REFERENCES[line.reference or "baseline"]


def _place(line: LineResult, span: Span) -> str:
    by_modes = span.rests_on == "modes"
    if line.basis == "stiffness" and span is line.overall:
        return "of the shaft as a whole" + f" along line {line.name}" * (not by_modes)
    ends = [(layer.bottom_m, layer.top_m) for layer in line.layers]
    named = f" of strain line {line.name}" if line.kind == "strain" else f" of line {line.name}"
    of_line = named * (not by_modes)
    heights = f"{span.bottom_m:g}-{span.top_m:g} m"
    if len(ends) == 1 or (span.bottom_m, span.top_m) not in ends:
        return f"over {heights}{of_line}"
    number = ends.index((span.bottom_m, span.top_m)) + 1
    name = {1: "the bottom layer", len(ends): "the top layer"}.get(number, f"layer {number}")
    return f"in {name} ({heights}){of_line}"
