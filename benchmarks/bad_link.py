"""A proxy on loopback that does to HTTP what a mobile link does: it cuts, stalls and repeats."""

import http.client
import random
import socket
import threading
import time
from collections import Counter
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

MISHAPS = ("cut request", "cut answer", "stall", "repeat", "repeat late", "gateway error")


class BadLink:
    """Each request meets a mishap with this `chance`. `log` holds each one that went through."""

    def __init__(self, port, chance, seed=0, longest_stall_s=2.0):
        self.port, self.chance, self.is_down = port, chance, False
        self.counts, self.log = Counter(), []
        self._rng, self._longest_stall_s, self._held = random.Random(seed), longest_stall_s, []
        handle = self._handle

        class Handler(BaseHTTPRequestHandler):
            protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

            def do_POST(self):
                try:
                    self.close_connection = not handle(self)
                except (OSError, http.client.HTTPException):
                    self.close_connection = True

            do_PUT = do_POST  # noqa: N815

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.handle_error = lambda *_: None
        self.url = f"http://127.0.0.1:{self._server.server_address[1]}"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def _handle(self, client):
        """Returns whether the connection stays."""
        body = client.rfile.read(int(client.headers["Content-Length"]))
        request = client.command, client.path, body, dict(client.headers)
        mishap = self._rng.choice(MISHAPS) if self._rng.random() < self.chance else None
        self.counts[mishap or "passed"] += 1
        if self.is_down:
            return False
        if mishap == "cut request":
            return self._send_a_part(*request)
        if mishap == "gateway error":
            client.send_error(502)
            return False
        if mishap == "stall":
            time.sleep(self._longest_stall_s * self._rng.random() ** 8)
        if mishap == "repeat":
            threading.Thread(target=self._send_again, args=(request,)).start()
        if mishap == "repeat late":
            self._held.append(request)
        if len(self._held) > 3:
            self._send_again(self._held.pop(0))
        status, kind, content = self._send(*request)
        self.log.append((client.path, body))
        client.send_response(status)
        client.send_header("Content-Type", kind)
        client.send_header("Content-Length", str(len(content)))
        client.end_headers()
        client.wfile.write(content[: len(content) // 2] if mishap == "cut answer" else content)
        return mishap != "cut answer"

    def repeat_all_held(self):
        while self._held:
            self._send_again(self._held.pop())

    def _send(self, method, path, body, headers):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as server:
            server.request(method, path, body, headers | {"Accept-Encoding": "identity"})
            answer = server.getresponse()
            self.counts["server errors"] += answer.status == 500
            return answer.status, answer.getheader("Content-Type"), answer.read()

    def _send_again(self, request):
        with suppress(OSError, http.client.HTTPException):
            self._send(*request)

    def _send_a_part(self, method, path, body, headers):
        head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
        with socket.create_connection(("127.0.0.1", self.port)) as server:
            server.sendall(
                f"{method} {path} HTTP/1.1\r\n{head}\r\n".encode() + body[: len(body) // 2]
            )
        return False
