"""Fits a message to one of Apprise's services: its markup, its title and its limit on length."""

import html
import re
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import apprise

from towerwatch.tower.site import LONGEST_ACTION

# These show markup in what Apprise sends them as plain text.
MARKDOWN_SERVICES = ("Discord", "Mattermost", "Zulip", "Guilded", "Revolt")
# As in a mail, their title is a field of its own, which takes no room from the text.
PROGRAMS = ("JSON", "XML", "Form")
ZERO_WIDTH_SPACE = "\u200b"
SHORTEST_LIMIT = 40
BREAK = "\n\n"


class Letter(Protocol):
    """What people are sent. The `essentials` must arrive; the `details` go as far as they fit."""

    @property
    def title(self) -> str: ...
    @property
    def action(self) -> str: ...
    @property
    def essentials(self) -> Sequence[str]: ...
    @property
    def details(self) -> Sequence[str]: ...
    @property
    def link(self) -> str | None: ...
    @property
    def severity(self) -> str: ...


def is_mail(service: Any) -> bool:
    return str(service.service_name) == "E-Mail" or hasattr(service, "bcc")


def fitted(message: Letter, service: Any) -> list[tuple[str, str]]:
    """A title and a body for each part to send. The action lies in the first 160 characters."""
    escape, size = _escaping(service), _measure(service)
    title, action = escape(" ".join(message.title.split())), escape(message.action)
    is_apart = str(service.service_name) in PROGRAMS or is_mail(service)
    leads = service.title_maxlen >= size(title) and (
        is_apart or len(title + BREAK + action) <= LONGEST_ACTION
    )
    needed = [
        action,
        *[title] * (not leads),
        *map(escape, message.essentials),
        *filter(None, [message.link]),
    ]
    title = title if leads else ""
    room = max(
        service.body_maxlen - service.overflow_amalgamate_title * (size(title) + 20), SHORTEST_LIMIT
    )
    bodies = [needed[0]]
    for paragraph in needed[1:]:
        is_room = size(bodies[-1] + BREAK + paragraph) <= room
        bodies[-1:] = [bodies[-1] + BREAK + paragraph] if is_room else [bodies[-1], paragraph]
    for paragraph in map(escape, message.details):
        if size(bodies[-1] + BREAK + paragraph) <= room:
            bodies[-1] += BREAK + paragraph
    return [(title, body) for body in bodies]


def _escaping(service: Any) -> Callable[[str], str]:
    """Apprise escapes only where it converts. No name or note may ever call a whole channel."""
    name = str(service.service_name)
    is_plain = service.resolve_format(apprise.NotifyFormat.TEXT) == apprise.NotifyFormat.TEXT

    def escape(text: str) -> str:
        if name in MARKDOWN_SERVICES and is_plain:
            text = re.sub(r"(?m)[\\`*_~|<>\[\]#]|^[-+]", r"\\\g<0>", text)
        if name == "Slack" and is_plain and not service.use_blocks:
            text = html.escape(text, quote=False)
        is_chat = name in (*MARKDOWN_SERVICES, "Slack", "Rocket.Chat")
        return text.replace("@", f"@{ZERO_WIDTH_SPACE}") if is_chat else text

    return escape


def _measure(service: Any) -> Callable[[str], int]:
    """The most that a text can come to, once Apprise has converted it."""
    form = service.resolve_format(apprise.NotifyFormat.TEXT)
    if form == apprise.NotifyFormat.HTML:
        return lambda text: len(html.escape(text)) + 5 * len(re.findall(r"\s", text))
    if form == apprise.NotifyFormat.MARKDOWN:
        return lambda text: len(text) + len(re.findall(r"[^\w ]|_", text))
    if str(service.service_name) == "ntfy":  # it counts bytes, and makes a file of over 4,096
        return lambda text: 2 * len(text.encode())
    return len
