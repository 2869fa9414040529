"""The dashboard: static files that use nothing but the public API."""

import json
import mimetypes
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.responses import FileResponse, Response
from fastapi.staticfiles import StaticFiles

from service.language import known_languages, language_for
from service.language.topics import TOPICS

FOLDER = Path(__file__).parent / "static"


def install(app: FastAPI) -> None:
    # Windows may call it text/plain, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.add_api_route("/", dashboard, methods=["GET", "HEAD"], include_in_schema=False)
    app.add_api_route("/catalogue.js", catalogue, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=FOLDER), "static")


async def dashboard() -> FileResponse:
    return FileResponse(FOLDER / "index.html")


async def catalogue(request: Request) -> Response:
    say = language_for(request.headers.get("accept-language"))
    exported = {
        "language": say.code,
        "languages": {code: own.name for code, own in known_languages().items()},
        "texts": say.texts,
        "topics": {kind: say(topic) for kind, topic in TOPICS.items()},
    }
    module = "".join(
        f"export const {name} = {json.dumps(own, ensure_ascii=False)};"
        for name, own in exported.items()
    )
    return Response(module, headers={"Vary": "Accept-Language"}, media_type="text/javascript")
