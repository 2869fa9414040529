"""Results as tables for people."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from towerwatch import Result
from towerwatch.result import Layer, LineResult, Span
from towerwatch.units import STANDARD_GRAVITY_M_S2

STYLES = {"ok": "green", "inconclusive": "cyan", "warning": "yellow", "alarm": "bold red"}


def console() -> Console:
    """Names and notes are users' text, never markup."""
    return Console(markup=False, emoji=False, highlight=False)


def table(*headings: str, title: str | None = None) -> Table:
    return Table(*headings, title=title, title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False)


def print_result(name: str, result: Result) -> None:
    out = console()
    out.print(Text.assemble((name, "bold"), ": ", (result.status, STYLES[result.status])))
    out.print(result.summary)
    if ground := result.ground:
        out.print(
            f"Ground ({ground.channel}): PGA {ground.pga_m_s2 / STANDARD_GRAVITY_M_S2:.3g} g, "
            f"PGV {100 * ground.pgv_m_s:.3g} cm/s, Arias intensity {ground.arias_m_s:.3g} m/s, "
            f"duration {ground.duration_s:.1f} s"
        )
    for fault in result.quality:
        out.print(f"Sensor fault: {fault.message}")
    out.print()
    for line in result.lines:
        out.print(_line_table(line))
        for note in _notes(line):
            out.print(f" {note}\n")


def _line_table(line: LineResult) -> Table:
    after = line.windows[-1]
    title = f"Line {line.name}, after the shaking ({after.start_s:.1f} to {after.end_s:.1f} s)"
    rows = table("Height, m", "Travel time, ms", "Velocity, m/s", "Drop, %", "Status", title=title)
    for layer in reversed(line.layers):
        rows.add_row(_heights(layer), *_cells(layer))
    rows.add_section()
    rows.add_row("overall", *_cells(line.overall))
    for window in line.windows[:-1]:
        rows.add_row(f"  {window.name}", *_cells(window.overall), style="dim")
    return rows


def _notes(line: LineResult) -> list[str]:
    """Each reason once, with the layers that it concerns."""
    places: dict[str, list[str]] = {}
    for layer in line.layers:
        if layer.reason:
            places.setdefault(layer.reason, []).append(_heights(layer))
    notes = [f"{', '.join(heights)} m: {reason}" for reason, heights in places.items()]
    return ["\n ".join(notes)] if notes else []


def _heights(layer: Layer) -> str:
    return f"{layer.bottom_m:g}-{layer.top_m:g}"


def _cells(span: Span) -> list[str | Text]:
    return [
        _with_sigma(span.travel_time_s, span.travel_time_sigma_s, 2, scale=1000),
        _with_sigma(span.velocity_m_s, span.velocity_sigma_m_s, 1),
        _with_sigma(span.velocity_drop_pct, span.velocity_drop_sigma_pct, 1),
        Text(span.status, STYLES[span.status]) if span.status else "",
    ]


def _with_sigma(value: float | None, sigma: float | None, decimals: int, scale: float = 1) -> str:
    if value is None or sigma is None:
        return "-"
    return f"{value * scale:z.{decimals}f} ± {sigma * scale:.{decimals}f}"
