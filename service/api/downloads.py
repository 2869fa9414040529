"""Answers that are files."""

from typing import Any

from fastapi import Response

MEDIA_TYPES = {"csv": "text/csv", "mseed": "application/vnd.fdsn.mseed"}
DOCUMENTED: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}},
}


def as_file(name: str, content: bytes) -> Response:
    """`name` is made of ids and dates, so it needs no escaping."""
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, headers=headers, media_type=MEDIA_TYPES[name.rpartition(".")[2]])
