"""Results as tables for people."""

from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from service.wording import WORDS, demand_notes, heights_of, reasons_of, twist_in_words, with_sigma
from towerwatch import Result
from towerwatch.core.status import is_damage
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.verdict.result import LineResult
from towerwatch.verdict.wording import without_all_clear
from towerwatch.waves.result import Span

if TYPE_CHECKING:
    from service.exchange.importing import Outcome
    from service.schemas.towers import TowerState

SPECTRA_ACROSS = 4
STYLES = {"ok": "green", "inconclusive": "cyan", "warning": "yellow", "alarm": "bold red"}


def console() -> Console:
    """Names and notes are users' text, never markup."""
    return Console(markup=False, emoji=False, highlight=False)


def table(*headings: str, title: str | None = None) -> Table:
    return Table(
        *headings,
        title=title,
        title_justify="left",
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        collapse_padding=True,
    )


def print_result(name: str, result: Result) -> None:
    out = console()
    out.print(Text.assemble((name, "bold"), ": ", (result.status, STYLES[result.status])))
    out.print(result.summary)
    if result.stiffness:
        out.print(f"From the stiffness alone: {without_all_clear(result.stiffness.summary)}")
    if result.demand and result.demand.summary not in result.summary:
        out.print(result.demand.summary)
    if result.stage and result.is_staged:
        out.print(result.stage.summary)
    if ground := result.ground:
        out.print(
            f"Ground ({ground.channel}): PGA {ground.pga_m_s2 / STANDARD_GRAVITY_M_S2:.3g} g, "
            f"PGV {100 * ground.pgv_m_s:.3g} cm/s, Arias intensity {ground.arias_m_s:.3g} m/s, "
            f"duration {ground.duration_s:.1f} s"
        )
    if count := result.baseline_events:
        out.print(f"Events in the baseline: {count}")
    for message in dict.fromkeys(fault.message for fault in result.quality):
        out.print(f"Sensor fault: {message}")
    for mismatch in (own for own in result.mismatches if own.message not in result.summary):
        out.print(f"Check the tower file: {mismatch.message}")
    for gauge in result.permanent_strains:
        left = with_sigma(gauge.microstrain, gauge.sigma_microstrain, 1)
        out.print(f"Permanent strain at {gauge.channel}: {gauge.reason or f'{left} microstrain'}")
    for line in result.lines:
        out.print()
        out.print(_line_table(line))
        for note in reasons_of(line):
            out.print(f" {note}")
        if line.demand:
            out.print(_demand_table(line))
            for note in demand_notes(line):
                out.print(f" {note}")
    for twist in result.demand.twists if result.demand else ():
        out.print(twist_in_words(twist))


def _demand_table(line: LineResult) -> Table:
    rows = table("Layer, m", "Peak drift, %", "Tension ratio")
    for number, layer in reversed([*enumerate(line.layers, 1)]):
        drift = with_sigma(layer.peak_drift_pct, layer.peak_drift_sigma_pct, 3)
        ratio = "-" if layer.tension_ratio is None else f"{layer.tension_ratio:.2f}"
        rows.add_row(f"{number}: {heights_of(layer)}", drift, ratio)
    return rows


def _line_table(line: LineResult) -> Table:
    after, has_losses = line.windows[-1], line.overall.stiffness_loss_pct is not None
    name = f"{'Strain line' if line.kind == 'strain' else 'Line'} {line.name}"
    title = f"{name}, after the shaking ({after.start_s:.1f} to {after.end_s:.1f} s)"
    headings = ["Layer, m", "Time, ms", "Velocity,\nm/s", "Slower, %"]
    headings += ["Softer, %"] * has_losses
    rows = table(*headings, "Status", title=title)
    for number, layer in reversed([*enumerate(line.layers, 1)]):
        rows.add_row(f"{number}: {heights_of(layer)}", *_cells(layer, has_losses))
    rows.add_section()
    rows.add_row("overall", *_cells(line.overall, has_losses))
    for window in line.windows[:-1]:
        rows.add_row(f"  {window.name}", *_cells(window.overall, False), style="dim")
    return rows


def _cells(span: Span, has_losses: bool) -> list[str | Text]:
    return [
        with_sigma(span.travel_time_s, span.travel_time_sigma_s, 2, scale=1000),
        "-" if span.velocity_m_s is None else f"{span.velocity_m_s:.1f}",
        with_sigma(span.velocity_drop_pct, span.velocity_drop_sigma_pct, 1),
        *[with_sigma(span.stiffness_loss_pct, span.stiffness_loss_sigma_pct, 1)] * has_losses,
        Text(span.status, STYLES[span.status]) if span.status else "",
    ]


def print_contents(found: dict[str, Any]) -> None:
    """What `inspect` found."""
    out, start = console(), found["start_time"] or found["date_doubt"] or "not stated"
    out.print(Text.assemble((found["record"], "bold"), ": ", ", ".join(found["formats"])))
    out.print(f"{found['duration_s']:g} s at {found['rate_hz']:g} Hz. Start: {start}")
    channels = table("Channel", "Unit", "Samples", "Peak", "Header's peak")
    for own in found["channels"]:
        peaks = ("" if own[key] is None else f"{own[key]:.5g}" for key in ("peak", "stated_peak"))
        channels.add_row(own["name"], own["unit"] or "not stated", str(own["samples"]), *peaks)
    channels.columns[0].overflow = "fold"
    out.print(channels)
    spectra = [own for own in found["channels"] if own["psa"]]
    for first in range(0, len(spectra), SPECTRA_ACROSS):
        shown = spectra[first : first + SPECTRA_ACROSS]
        rows = table(
            "Period, s",
            *(own["name"] for own in shown),
            title="PSA at 5 % damping, in the same unit",
        )
        for index, period_s in enumerate(found["periods_s"]):
            rows.add_row(f"{period_s:g}", *(f"{own['psa'][index]:.4g}" for own in shown))
        out.print(rows)


def print_import(outcome: "Outcome", baseline_events: int, *, is_vouched: bool) -> None:
    out, new = console(), [event for event in outcome.events if event["is_new"]]
    rows = table("Event", "Start, UTC", "Record", "Status")
    rows.columns[2].overflow = "fold"
    for event in new:
        is_local = event["cause"] not in (None, "earthquake")
        verdict = event["cause"] if is_local else event["status"] or event["state"]
        start = (event["start_time"] or "undated")[:19].replace("T", " ")
        rows.add_row(
            str(event["id"]), start, event["record"], Text(verdict, STYLES.get(verdict, ""))
        )
    if new:
        out.print(rows)
    for event in (event for event in new if is_damage(event["status"]) or event["failure"]):
        out.print(f"Event {event['id']}: {event['failure'] or event['summary']}")
    out.print(
        f"New events: {len(new)}. Already stored: {len(outcome.events) - len(new)}. "
        f"Files that failed: {len(outcome.failures)}. Passed over: {len(outcome.passed_over)}. "
        f"Events in the baseline: {baseline_events}."
    )
    if not is_vouched and any(event["start_time"] is None for event in new):
        out.print("An undated record is not learnt from, unless --vouched-by names a person.")


def print_standing(tower: "TowerState") -> None:
    out, status = console(), (WORDS[tower.status], STYLES[tower.status])
    out.print(Text.assemble((tower.name, "bold"), " now: ", status))
    out.print(tower.action, style="bold")
    out.print(tower.summary)
    for concern in tower.concerns:
        since = f"since {concern.since:%F %R} UTC" if concern.since else "undated"
        out.print(f"- {concern.kind.capitalize()}, {since}: {concern.reason}. {concern.remedy}")
