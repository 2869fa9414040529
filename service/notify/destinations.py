"""Adding a destination, whose URL says how it is reached."""

import asyncio

from sqlalchemy.ext.asyncio import AsyncConnection

from service.notify import webhook
from service.schemas.messages import DestinationRequest, NewDestination
from service.store import destinations
from towerwatch import InputError


async def add(connection: AsyncConnection, request: DestinationRequest) -> NewDestination:
    url, is_by_mail = request.url.strip(), False
    way: dict[str, object]
    if url.lower().startswith(("http://", "https://")):
        way = {
            "kind": "webhook",
            "service": webhook.service_of(url),
            "secret": webhook.new_secret(),
        }
    else:  # the first call loads every one of Apprise's services
        service, recipients, is_by_mail = await asyncio.to_thread(_examined, url)
        way = {"kind": "apprise", "service": service, "recipients": recipients}
    if request.wants_monthly_report and not is_by_mail:
        raise InputError("the monthly report is sent by e-mail only")
    row = await destinations.add(connection, **request.model_dump() | way | {"url": url})
    return NewDestination(**row)


def _examined(url: str) -> tuple[str, int, bool]:
    from service.notify import people

    return *people.examine(url), people.is_by_mail(url)
