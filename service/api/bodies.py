"""No byte of a request's body is read before its token and its size are checked, nor for ever."""

import asyncio
import time

from fastapi import HTTPException
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.api import access

USUAL_MB = 1
SIGN_IN, SIGN_IN_MB = "sign_in", 0.01  # the one route that takes a body from a stranger
STALLED_S = 30.0
SLOWEST_BYTES_PER_S = 500


def allow(request: HTTPConnection, most_mb: float) -> None:
    """For a route that reads a larger body itself, after it has checked the caller's role."""
    request.state.most_mb = most_mb


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            request = HTTPConnection(scope)
            announced = int(request.headers.get("content-length") or 0)
            if announced or "transfer-encoding" in request.headers:
                scope.setdefault("state", {})
                receive = _Body(request, receive, announced).receive
        await self._app(scope, receive, send)


class _Body:
    def __init__(self, request: HTTPConnection, receive: Receive, announced: int) -> None:
        self._request, self._receive, self._announced = request, receive, announced
        self._received, self._is_whole = 0, False
        self._started_s: float | None = None

    async def receive(self) -> Message:
        if self._is_whole:
            return await self._receive()
        if self._started_s is None:
            if getattr(self._request.scope.get("route"), "name", None) == SIGN_IN:
                allow(self._request, SIGN_IN_MB)
            else:
                await access.caller_of(self._request)
            self._check(self._announced)
            self._started_s = time.monotonic()
        in_hand_s = self._received / SLOWEST_BYTES_PER_S - (time.monotonic() - self._started_s)
        try:
            async with asyncio.timeout(STALLED_S + min(in_hand_s, 0)):
                message = await self._receive()
        except TimeoutError:
            told = f"the body stalled after {self._received} bytes"
            raise HTTPException(408, told, {"Connection": "close"}) from None
        self._received += len(message.get("body", b""))
        self._is_whole = not message.get("more_body")
        self._check(self._received)
        return message

    def _check(self, size: int) -> None:
        most_mb = getattr(self._request.state, "most_mb", USUAL_MB)
        if size > most_mb * 1_000_000:
            raise HTTPException(413, f"this request may hold at most {most_mb:g} MB")
