"""The engineer's sentences in the reader's language, for a client that asks for that.

Others get them in English whatever their `Accept-Language`, since programs may compare them.
"""

import asyncio
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.language import ENGLISH, Language, language_for
from service.store import towers
from service.store.database import OUTAGE_ERRORS, Database

PREFERENCE = "translation"
JSON_TYPES = ("application/json", "application/problem+json")
SENTENCES = frozenset((
    "basis_reason", "blindness", "detail", "doubt", "doubts", "error", "failure", "input", "label",
    "message", "notes", "reason", "remedy", "summary",
))  # fmt: skip
NAMED_BY_US = frozenset(("limit_analysis", "limit_mechanisms", "zones"))
PEOPLES_OWN = frozenset(("description", "site", "contacts", "checks"))


class Translation:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        asked = Headers(scope=scope) if scope["type"] == "http" else Headers()
        is_wanted = PREFERENCE in asked.get("prefer", "").lower()
        say = language_for(asked.get("accept-language")) if is_wanted else ENGLISH
        held: list[Message] = []

        async def translated(message: Message) -> None:
            is_start = message["type"] == "http.response.start"
            if is_start and Headers(scope=message).get("content-type") in JSON_TYPES:
                held.append(message)
            elif not held:
                await send(message)
            else:
                held.append(message)
                if not message.get("more_body"):
                    for part in await _response_in(say, scope["app"].state.database, *held):
                        await send(part)

        await self._app(scope, receive, send if say is ENGLISH else translated)


async def _response_in(
    say: Language, database: Database, start: Message, *parts: Message
) -> tuple[Message, Message]:
    if body := b"".join(part.get("body", b"") for part in parts):
        names = await _tower_names(database) if b'"message":' in body else {}
        body = await asyncio.to_thread(_Walk(say, names).over, body)
        changes = {"Content-Length": str(len(body)), "Preference-Applied": PREFERENCE}
        MutableHeaders(scope=start).update(changes)
    return start, {"type": "http.response.body", "body": body}


async def _tower_names(database: Database) -> Mapping[str, str]:
    """An alert's message starts with one."""
    with suppress(*OUTAGE_ERRORS):
        async with database.begin() as connection:
            return await towers.names(connection)
    return {}


@dataclass(frozen=True)
class _Walk:
    say: Language
    tower_names: Mapping[str, str]

    def over(self, body: bytes) -> bytes:
        document = self._of(json.loads(body), "", "")
        return json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()

    def _of(self, value: Any, key: str, parent: str, tower_name: str = "") -> Any:
        if isinstance(value, str):
            is_ours = key in SENTENCES or (key == "name" and parent in NAMED_BY_US)
            return self.say.retell(value, tower_name) if is_ours else value
        if isinstance(value, dict) and key not in PEOPLES_OWN:
            if value.get("started_by"):  # the reason for a baseline, in that person's words
                return value | {"progress": self._of(value.get("progress"), "progress", key)}
            tower_name = self.tower_names.get(str(value.get("tower_id")), "")
            return {name: self._of(own, name, key, tower_name) for name, own in value.items()}
        if isinstance(value, list) and value and not isinstance(value[0], float):
            return [self._of(own, key, parent) for own in value]
        return value
