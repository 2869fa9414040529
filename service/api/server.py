"""Serving the application on a socket."""

import asyncio
import logging
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn

from service.api.app import create_app
from service.settings import tls_files
from service.store.database import Database

log = logging.getLogger(__name__)

KEEP_ALIVE_S = 30  # a station reports more often, and so needs no new handshake each time


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    scheme = "https" if tls_files() else "http"
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Signals are for `service.runtime`, which stops all parts in order."""
        yield


async def serve(database: Database, listener: socket.socket) -> None:
    """Answer requests until cancelled, then finish those under way."""
    app = create_app(database)
    certificate, key = tls_files() or (None, None)
    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=5,
        timeout_keep_alive=KEEP_ALIVE_S,
        ssl_certfile=certificate,
        ssl_keyfile=key,
    )
    server = _Server(config)
    log.info("serving the API and the dashboard at %s/", address_of(listener))
    serving = asyncio.create_task(server.serve([listener]))
    try:
        await asyncio.shield(serving)
    finally:
        app.state.stopping.set()
        server.should_exit = True
        await serving
