"""A hook of the site: on a phone, a wide table of sentences is shown row by row."""

import re
from itertools import cycle

SENTENCE_LENGTH = 50  # tables with only shorter cells hold figures, which read best in columns


def on_page_content(html: str, **_: object) -> str:
    return re.sub(r"(?s)<table>.*?</table>", lambda found: _labelled(found[0]), html)


def _labelled(table: str) -> str:
    """Each cell gets its column's heading, which docs/site.css shows before it."""
    heads, cells = (
        [re.sub(r"<.*?>", "", own) for own in re.findall(rf"(?s)<{tag}>(.*?)</{tag}>", table)]
        for tag in ("th", "td")
    )
    if len(heads) < 3 or max(map(len, cells)) < SENTENCE_LENGTH:
        return table
    labels = cycle(heads)
    table = re.sub("<td>", lambda _: f'<td data-label="{next(labels)}">', table)
    return table.replace("<table>", "<table data-rows>")
