"""Messages for people: e-mail, chat and whatever else Apprise reaches."""

import re
from typing import Any
from urllib.parse import unquote

import apprise

from service.notify.message import Message
from towerwatch import InputError

TIMEOUT_S = 25.0
SHORTEST_SECRET = 4
TYPES = {"alarm": apprise.NotifyType.FAILURE, "warning": apprise.NotifyType.WARNING}


def service_of(url: str) -> str:
    """Only its name may be shown: for many services even the host is a token."""
    return str(_service(url).service_name)


def send(url: str, message: Message) -> str | None:
    """Why it failed, or None. It blocks."""
    is_call = message.occasion in ("raised", "reminder", "undecided") and message.alert
    severity = message.alert.severity if is_call and message.alert else "info"
    result = apprise.Apprise(_service(url)).notify(
        message.text,
        " ".join(message.title.split()),
        TYPES.get(severity, apprise.NotifyType.INFO),
        body_format=apprise.NotifyFormat.TEXT,  # so it is escaped for services that take markup
        timeout=TIMEOUT_S,
    )
    if result:
        return None
    said = next((entry.message for entry in result.logs()), "the service did not take it")
    return _without_secrets(said, url)[:300]


def _service(url: str) -> Any:
    # Without these, messages would carry Apprise's name, and pictures from its site.
    asset = apprise.AppriseAsset(
        app_id="towerwatch",
        app_desc="towerwatch",
        app_url="",
        image_url_mask="",
        image_url_logo="",
        http_redirects=False,
    )
    try:
        service = apprise.Apprise.instantiate(url, asset=asset)
    except Exception:  # each service parses its own URLs, and fails in its own way
        service = None
    if service is None or not service.enabled:
        raise InputError(
            "the URL is neither a webhook's (https://...) nor a whole one that Apprise can use, "
            "such as mailtos://user:password@mail.example.org?to=duty@example.org"
        )
    service.redirects = False  # whatever the URL asks for
    return service


def _without_secrets(text: str, url: str) -> str:
    """No part of the URL, since it is not known which parts are secret."""
    parts = re.split(r"[:/@?&=#,]", url.partition("://")[2])
    spellings = {spelling for part in parts for spelling in (part, unquote(part))}
    for part in sorted(filter(None, spellings), key=len, reverse=True):
        edge = "" if len(part) >= SHORTEST_SECRET else r"\b"
        text = re.sub(f"{edge}{re.escape(part)}{edge}", "…", text, flags=re.IGNORECASE)
    return " ".join(text.split())
