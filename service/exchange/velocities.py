"""A tower's velocities and losses as CSV: one row for each layer after each earthquake."""

import codecs
from collections.abc import Iterator
from typing import Any

from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import analyses, towers
from service.store.rows import Row, every
from towerwatch.formats.tables.delimited import as_text, csv_rows

OF_SPAN = (
    "bottom_m",
    "top_m",
    "status",
    "travel_time_s",
    "velocity_m_s",
    "velocity_drop_pct",
    "velocity_drop_sigma_pct",
    "stiffness_loss_pct",
    "stiffness_loss_sigma_pct",
    "reason",
)
OF_EVENT = ("event_id", "start_time", "event_status", "pga_m_s2", "baseline_version")
HEADER = ("tower_id", "tower_name", *OF_EVENT, "line", "kind", "layer", *OF_SPAN)


async def velocities_csv(connection: AsyncConnection, tower_id: str) -> bytes:
    """Oldest first. The mark at its start tells a spreadsheet that it is UTF-8."""
    tower = await towers.get(connection, tower_id)
    history = await every(lambda page: analyses.history(connection, tower_id, page))
    rows = [(tower["id"], tower["name"], *row) for event in history[::-1] for row in _rows(event)]
    safe = [[as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    return codecs.BOM_UTF8 + csv_rows([HEADER, *safe])


def _rows(event: Row) -> Iterator[tuple[Any, ...]]:
    start = event["start_time"].isoformat() if event["is_dated"] else None
    about = event["id"], start, event["status"], event["pga_m_s2"], event["baseline_version"]
    for line in event["lines"]:
        for layer, span in (("overall", line["overall"]), *enumerate(line["layers"], 1)):
            yield *about, line["name"], line["kind"], layer, *(span.get(key) for key in OF_SPAN)
