"""What browsers are told: a content security policy, and which other sites may call the API."""

from urllib.parse import urlsplit

from fastapi import FastAPI
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.api.problems import problem
from service.settings import cors_origins, map_tiles, public_url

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
            allow_headers=["Authorization", "Content-Type", "Last-Event-ID", "Prefer"],
            expose_headers=["Content-Disposition", "Location"],
        )
    app.add_middleware(_OwnSiteOnly, origins=origins)
    app.add_middleware(_Headers)


class _OwnSiteOnly:
    """A browser says where a request comes from. Another site may change nothing, nor sign in."""

    def __init__(self, app: ASGIApp, origins: list[str]) -> None:
        self._app, self._origins = app, origins

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        changes = scope["type"] == "http" and scope["method"] not in ("GET", "HEAD", "OPTIONS")
        if changes and self._is_foreign(Headers(scope=scope)):
            await problem(403, "requests from other sites are refused")(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    def _is_foreign(self, headers: Headers) -> bool:
        origin = headers.get("origin", "").lower()
        if origin in self._origins or "*" in self._origins:
            return False
        if site := headers.get("sec-fetch-site"):  # a proxy cannot make this one wrong
            return site not in ("same-origin", "none")
        hosts = headers.get("host", "").lower(), urlsplit(public_url() or "").netloc.lower()
        return bool(origin) and origin.partition("://")[2] not in filter(None, hosts)


class _Headers:
    def __init__(self, app: ASGIApp) -> None:
        self._app, self._policy = app, POLICY
        if tiles := map_tiles():
            origin = "{0.scheme}://{0.netloc}".format(urlsplit(tiles))
            self._policy = POLICY.replace("img-src", f"img-src {origin}")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers, path = MutableHeaders(scope=message), scope["path"]
                headers.setdefault(
                    "Content-Security-Policy", DOCS_POLICY if path == "/docs" else self._policy
                )
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Referrer-Policy"] = "no-referrer"
                headers.setdefault(
                    "Cache-Control", "no-store" if path.startswith("/api/") else "no-cache"
                )
            await send(message)

        await self._app(scope, receive, with_headers)
