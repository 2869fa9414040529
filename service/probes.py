"""Whether a part on this machine is alive, for a container's health check."""

import http.client
import time
from contextlib import closing
from pathlib import Path

from service.settings import data_folder

PULSE_S = 5.0
DEAD_AFTER_S = 30.0


def pulse_file(data_dir: Path | None, part: str) -> Path:
    return data_folder(data_dir) / f"{part}.pulse"


def has_pulse(data_dir: Path | None, part: str) -> bool:
    try:
        return time.time() - pulse_file(data_dir, part).stat().st_mtime < DEAD_AFTER_S
    except OSError:
        return False


def is_ready(host: str, port: int) -> bool:
    own = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    try:
        with closing(http.client.HTTPConnection(own, port, timeout=5)) as connection:
            connection.request("GET", "/readyz")
            return connection.getresponse().status == http.client.OK
    except (OSError, http.client.HTTPException):
        return False
