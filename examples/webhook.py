"""Takes towerwatch's webhooks, checks their signatures and prints them.

python webhook.py SECRET_FILE [PORT]
"""

import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

from standardwebhooks import Webhook, WebhookVerificationError

webhook = Webhook(Path(sys.argv[1]).read_text().strip())


class Handler(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        try:
            message = webhook.verify(body, dict(self.headers))
        except (WebhookVerificationError, ValueError):
            self.send_response(401)
        else:
            print(f"webhook {message['type']}: {message['data']['title']}", flush=True)
            self.send_response(204)
        self.end_headers()


HTTPServer(("127.0.0.1", int(sys.argv[2]) if sys.argv[2:] else 9000), Handler).serve_forever()
