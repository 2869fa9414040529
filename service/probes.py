"""Whether a part on this machine is alive, for a container's health check."""

import http.client
import ssl
import time
from contextlib import closing
from pathlib import Path

from service.settings import data_folder, tls_files

PULSE_S = 5.0
DEAD_AFTER_S = 30.0


def pulse_file(data_dir: Path | None, part: str) -> Path:
    return data_folder(data_dir) / f"{part}.pulse"


def has_pulse(data_dir: Path | None, part: str) -> bool:
    try:
        return abs(time.time() - pulse_file(data_dir, part).stat().st_mtime) < DEAD_AFTER_S
    except OSError:
        return False


def is_ready(host: str, port: int) -> bool:
    own = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    try:
        with closing(_connection(own, port)) as connection:
            connection.request("GET", "/readyz")
            return connection.getresponse().status == http.client.OK
    except (OSError, http.client.HTTPException):
        return False


def _connection(host: str, port: int) -> http.client.HTTPConnection:
    if tls_files() is None:
        return http.client.HTTPConnection(host, port, timeout=5)
    # The certificate is for the server's public name, and nothing secret is sent.
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    return http.client.HTTPSConnection(host, port, timeout=5, context=context)
