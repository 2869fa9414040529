"""What long-running processes need: a log, a port, a clean stop, and an end with its parent."""

import gc
import logging
import multiprocessing
import os
import signal
import socket
import sys
import threading
from collections.abc import Iterable
from importlib import import_module
from types import FrameType

from service.errors import ServiceError

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
CAN_FORK = sys.platform == "linux"  # on macOS, system libraries do not survive it


def start_logging(level: int = logging.INFO) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    for package in ("acquisition", "service"):
        logging.getLogger(package).setLevel(level)
    # Their notes on retries and lost connections only repeat ours, at far greater length.
    for library in ("procrastinate", "psycopg", "sqlalchemy.pool"):
        logging.getLogger(library).setLevel(logging.CRITICAL)


def listen(host: str, port: int) -> socket.socket:
    """Bound before anything else starts, so that a taken port is reported at once."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
        raise ServiceError(f"cannot listen on {host} port {port}: {cause.lower()}") from None
    # asyncio does not set this for a socket made so, and each answer would wait 40 ms for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # A station whose link dies in the middle of a request would otherwise keep its socket for ever.
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    return listener


def interrupt_once() -> None:
    """The first signal unwinds as Ctrl-C does. A second must not break into the clean-up."""

    def interrupt(_: int, __: FrameType | None) -> None:
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: None)
        raise KeyboardInterrupt

    for number in STOP_SIGNALS:
        signal.signal(number, interrupt)


def preload(modules: Iterable[str]) -> None:
    """What is loaded before a fork is held in memory once, if the collector leaves it untouched."""
    for module in modules:
        import_module(module)
    gc.freeze()


def exit_with_parent() -> None:
    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
