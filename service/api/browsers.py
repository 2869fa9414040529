"""What browsers are told: a content security policy, and which other sites may call the API."""

from fastapi import FastAPI
from starlette.datastructures import MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.settings import cors_origins

_ALWAYS = (
    "default-src 'none'; connect-src 'self'; img-src 'self' data:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'"
)
# Trusted types with no policy: the browser itself refuses to turn any text into markup.
POLICY = f"{_ALWAYS}; script-src 'self'; style-src 'self'; require-trusted-types-for 'script'"
# Swagger UI starts from a script in its page.
DOCS_POLICY = f"{_ALWAYS}; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'"


def install(app: FastAPI) -> None:
    if origins := cors_origins():
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=["GET", "POST", "DELETE"],
            allow_headers=["Authorization", "Last-Event-ID"],
            expose_headers=["Content-Disposition", "Location"],
        )
    app.add_middleware(_Headers)


class _Headers:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers, path = MutableHeaders(scope=message), scope["path"]
                headers.setdefault(
                    "Content-Security-Policy", DOCS_POLICY if path == "/docs" else POLICY
                )
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Referrer-Policy"] = "no-referrer"
                headers.setdefault(
                    "Cache-Control", "no-store" if path.startswith("/api/") else "no-cache"
                )
            await send(message)

        await self._app(scope, receive, with_headers)
