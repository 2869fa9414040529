"""Adding a destination, whose URL says how it is reached."""

import asyncio

from sqlalchemy.ext.asyncio import AsyncConnection

from service.notify import people, webhook
from service.schemas.messages import DestinationRequest, NewDestination
from service.store import destinations
from towerwatch import InputError


async def add(connection: AsyncConnection, request: DestinationRequest) -> NewDestination:
    url = request.url.strip()
    way: dict[str, object]
    if url.lower().startswith(("http://", "https://")):
        way = {
            "kind": "webhook",
            "service": webhook.service_of(url),
            "secret": webhook.new_secret(),
        }
    else:  # the first call loads every one of Apprise's services
        service, recipients = await asyncio.to_thread(people.examine, url)
        way = {"kind": "apprise", "service": service, "recipients": recipients}
    if request.wants_monthly_report and not (way["kind"] == "apprise" and people.is_by_mail(url)):
        raise InputError("the monthly report is sent by e-mail only")
    row = await destinations.add(connection, **request.model_dump() | way | {"url": url})
    return NewDestination(**row)
