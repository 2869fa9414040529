"""Messages for programs, signed to the Standard Webhooks scheme."""

import asyncio
import base64
import json
import os
import secrets
import ssl
from datetime import UTC, datetime
from functools import cache

import httpx
from standardwebhooks import Webhook

from service.notify.message import Message
from towerwatch import InputError

TIMEOUT_S = 15.0


def service_of(url: str) -> str:
    """Only the host may be shown: path, query and user can each hold a secret."""
    try:
        address = httpx.URL(url)
        if address.host and 0 < (address.port or 1) < 2**16 and " " not in url:
            return address.netloc.decode()
    except (httpx.InvalidURL, ValueError):
        pass
    raise InputError("the webhook's URL must be like https://example.org/hooks/towers")


def new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


async def send(url: str, secret: str, message: Message) -> str | None:
    """Why it failed, or None."""
    body, now = _body(message), datetime.now(UTC)
    headers = {
        "content-type": "application/json",
        "user-agent": "towerwatch",
        "webhook-id": message.id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(secret).sign(message.id, now, body),
    }
    try:
        async with (
            asyncio.timeout(TIMEOUT_S),
            httpx.AsyncClient(follow_redirects=False, timeout=None, verify=_trust()) as client,
            client.stream("POST", url, content=body, headers=headers) as response,
        ):
            status = response.status_code  # the body is not read: it could be endless
    except TimeoutError:
        return f"no answer within {TIMEOUT_S:g} s"
    except httpx.HTTPError as error:
        return _cause(error)
    if 200 <= status < 300:
        return None
    return f"it answered {status}{'; redirects are not followed' if 300 <= status < 400 else ''}"


@cache
def _trust() -> ssl.SSLContext:
    return httpx.create_ssl_context()


def _body(message: Message) -> str:
    parts = {"alert": message.alert, "tower": message.tower, "stage": message.stage}
    kind = f"alert.{message.occasion}" if message.alert else "test"
    data: dict[str, object] = {
        "title": message.title,
        "action": message.action,
        "link": message.link,
    }
    data |= {name: part and part.model_dump(mode="json") for name, part in parts.items()}
    return json.dumps({"type": kind, "timestamp": message.time.isoformat(), "data": data})


def _cause(error: BaseException) -> str:
    """From the system's own error. Any other text could repeat the URL."""
    name = type(error).__name__
    while cause := error.__cause__ or error.__context__:
        error = cause.exceptions[0] if isinstance(cause, ExceptionGroup) else cause
        if isinstance(error, ssl.SSLError):
            return f"TLS failed: {getattr(error, 'verify_message', None) or error.reason}"
        if isinstance(error, OSError) and error.errno:
            text = os.strerror(error.errno) if error.errno > 0 else str(error.strerror)
            return text.lower()
    return f"the connection failed ({name})"
