"""Real servers on loopback that take messages."""

import email
import email.policy
import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller
from standardwebhooks import Webhook


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Receiver:
    """Keeps each request. It is down outside its `with`, and answers while `answers` is set."""

    def __init__(self, status=204, location=None):
        self.status, self.location, self.port, self.requests = status, location, free_port(), []
        self.url, self.paths = f"http://127.0.0.1:{self.port}/hook", []
        self.body, self.answers = b"", threading.Event()
        self.answers.set()

    def verified(self, secret):
        return [Webhook(secret).verify(body, headers) for headers, body in self.requests]

    def __enter__(self):
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers.get("content-length", 0)))
                receiver.requests.append((dict(self.headers), body))
                receiver.paths.append(self.path)
                receiver.answers.wait()
                self.send_response(receiver.status)
                if receiver.location:
                    self.send_header("Location", receiver.location)
                self.end_headers()
                self.wfile.write(receiver.body)

            do_GET = do_POST  # noqa: N815

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", self.port), Handler)
        threading.Thread(target=self._server.serve_forever, args=(0.02,)).start()
        return self

    def __exit__(self, *_):
        self.answers.set()
        self._server.shutdown()
        self._server.server_close()


@contextmanager
def mail_server():
    """Its URL for Apprise, and the mails that have come."""
    mails, port = [], free_port()

    class Handler:
        async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
            envelope.rcpt_tos.append(address)
            return "550 No such mailbox" if address.startswith("gone@") else "250 OK"

        async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
            mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    controller = Controller(Handler(), "127.0.0.1", port, server_hostname="localhost")
    controller.start()
    try:
        yield f"mailto://127.0.0.1:{port}?from=towers@example.org&to=duty@example.org", mails
    finally:
        controller.stop()
