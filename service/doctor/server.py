"""The check of a station's way to its server."""

from collections.abc import Iterator, Sequence
from contextlib import closing

from service.doctor.check import Check
from service.errors import ServiceError
from service.station.link import Link
from service.station.protocol import Greeting
from towerwatch import Tower


def check_server(server: str, towers: Sequence[Tower]) -> Iterator[Check]:
    if not towers:
        yield Check("server", "skipped", "name a tower file to check its token")
    for tower in towers:
        try:
            with closing(Link(server)) as link:
                notice = link.tell(tower.id, "greeting", Greeting(tower=tower)).notice
        except ServiceError as error:
            yield Check("server", "failed", str(error), tower.id)
        else:
            told = (
                f"{link.address} takes the token; our clock is {link.clock_error_s:+.1f} s from its"
            )
            yield Check("server", "warning" if notice else "ok", notice or told, tower.id)
