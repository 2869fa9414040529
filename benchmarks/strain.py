"""The API's memory under a huge body with no token, and its answers beside stalled uploads."""

import os
import re
import socket
import statistics
import subprocess
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import psutil

from benchmarks.commands import COMMAND
from benchmarks.support import demo_toml

BODY_BYTES, STALLED = 500_000_000, 100


def begun(port, method, path, **headers):
    """A request of which only the head has been sent."""
    connection = socket.create_connection(("127.0.0.1", port))
    lines = [f"{method} /api/v1{path} HTTP/1.1", "Host: api"]
    lines += [f"{name.replace('_', '-')}: {value}" for name, value in headers.items()]
    connection.sendall("\r\n".join([*lines, "", ""]).encode())
    return connection


def peak_mb(process):
    return (
        int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1000
    )


def huge(port, server, title, **headers):
    before_mb, started_s = peak_mb(server), time.perf_counter()
    size = {"Content_Length": BODY_BYTES, "Content_Type": "application/json"}
    with begun(port, "POST", "/destinations", **size, **headers) as connection:
        status, answer_s = connection.recv(200).split()[1].decode(), time.perf_counter() - started_s
        with suppress(OSError):
            for _ in range(BODY_BYTES // 1_000_000):
                connection.sendall(b" " * 1_000_000)
    grown_mb = peak_mb(server) - before_mb
    print(
        f"500 MB {title}: {status} after {1000 * answer_s:.0f} ms; memory grew by {grown_mb:.1f} MB"
    )


def main():
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        os.environ["TOWERWATCH_DATA_DIR"] = folder
        (tower := Path(folder, "tower.toml")).write_text(demo_toml("demo", ""))
        server = psutil.Popen([*COMMAND, "serve", "--port=0"], stderr=subprocess.PIPE, text=True)
        stack.callback(lambda: (server.terminate(), server.wait()))
        port = int(
            next(found for line in server.stderr if (found := re.search(r":(\d+)/", line)))[1]
        )
        subprocess.check_output([*COMMAND, "tower", "register", tower])
        token = subprocess.check_output([*COMMAND, "token", "create", "--role=admin"], text=True)
        bearer = {"Authorization": f"Bearer {token.strip()}"}
        client = httpx.Client(
            base_url=f"http://127.0.0.1:{port}/api/v1", headers=bearer, trust_env=False
        )

        def answer_ms():
            seconds = (
                client.get("/towers").raise_for_status().elapsed.total_seconds() for _ in range(30)
            )
            return 1000 * statistics.median(seconds)

        print(f"Idle: an answer takes {answer_ms():.0f} ms")
        huge(port, server, "with no token")
        huge(port, server, "with a token", **bearer)
        form = {"Content_Length": 10**6, "Content_Type": "multipart/form-data; boundary=b"}
        for _ in range(STALLED):
            stack.enter_context(begun(port, "POST", "/towers/demo/events", **bearer, **form)).send(
                b"--b"
            )
        time.sleep(2)
        print(f"Beside {STALLED} stalled uploads: {answer_ms():.0f} ms")


if __name__ == "__main__":
    main()
