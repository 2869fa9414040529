"""Messages for people: e-mail, chat and whatever else Apprise reaches."""

import logging
import re
from typing import Any
from urllib.parse import parse_qs, unquote

import apprise

from service.notify.fitting import Letter, fitted, is_mail
from towerwatch import InputError

TIMEOUT_S = 25.0
SHORTEST_SECRET = 4
TYPES = {"alarm": apprise.NotifyType.FAILURE, "warning": apprise.NotifyType.WARNING}

apprise.logger.setLevel(logging.DEBUG)  # only there does it give the cause of a failure


def examine(url: str) -> tuple[str, int]:
    """The service's name, which alone may be shown, and its number of recipients."""
    service, query = _service(url), parse_qs(url.partition("?")[2])
    count, named = len(_recipients(service)), set(",".join(query.get("to", ())).split(",")) - {""}
    if 0 < count < len(named):  # Apprise would carry on without it
        raise InputError("one of the recipients after 'to=' is not a valid one")
    return str(service.service_name), count or 1


def is_by_mail(url: str) -> bool:
    return is_mail(_service(url))


def _recipients(service: Any) -> list[Any]:
    lists = (getattr(service, name, None) for name in ("targets", "channels", "topics"))
    return next((own for own in lists if isinstance(own, list)), [])


def send(url: str, recipient: int, count: int, message: Letter) -> str | None:
    """Why it failed, or None. It blocks.

    To one of the `count` recipients, or trying again for one who is gone would flood the others.
    """
    service = _service(url)
    if len(recipients := _recipients(service)) == count > 1:
        recipients[:] = [recipients[recipient - 1]]
    for copies in ("cc", "bcc") if recipient > 1 else ():  # they get the first recipient's
        getattr(service, copies, set()).clear()

    service.overflow_mode = apprise.OverflowMode.SPLIT  # for a paragraph that is too long alone
    for title, body in fitted(message, service):
        result = apprise.Apprise(service).notify(
            body,
            title,
            TYPES.get(message.severity, apprise.NotifyType.INFO),
            body_format=apprise.NotifyFormat.TEXT,  # so it is escaped for services that take markup
            timeout=TIMEOUT_S,
            log_level=logging.DEBUG,
        )
        if not result:
            said = [
                e.message
                for e in result.logs()
                if e.level in ("WARNING", "ERROR") or "Exception: " in e.message
            ]
            return _without_secrets(": ".join(said[:2]) or "the service did not take it", url)[:400]
    return None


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
    parts = re.split(r"[?&][^?&=]*=|[:/@?&=#,]", url.partition("://")[2])
    spellings = {spelling for part in parts for spelling in (part, unquote(part))}
    for part in sorted(filter(None, spellings), key=len, reverse=True):
        edge = "" if len(part) >= SHORTEST_SECRET else r"\b"
        text = re.sub(f"{edge}{re.escape(part)}{edge}", "…", text, flags=re.IGNORECASE)
    return " ".join(text.split())
