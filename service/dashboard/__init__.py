"""The dashboard: static files that use nothing but the public API."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

FOLDER = Path(__file__).parent / "static"


def install(app: FastAPI) -> None:
    # Windows may call it text/plain, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.add_api_route("/", dashboard, methods=["GET", "HEAD"], include_in_schema=False)
    app.mount("/static", StaticFiles(directory=FOLDER), "static")


async def dashboard() -> FileResponse:
    return FileResponse(FOLDER / "index.html")
