"""Carries the spool, and each tower's health, to the API.

Each round sends what is most urgent: word of shaking, then health, then one piece of a record.
"""

import logging
import shutil
import socket
import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from acquisition.event import Event
from acquisition.shaking import Shaking
from acquisition.spool import frames
from acquisition.spool.folder import Entry, Folder
from acquisition.status import Gap
from service.daemon.looks import Looks
from service.daemon.station import Station, spooled, wait_for_news
from service.settings import least_free_bytes
from service.station.backlog import Backlog, Waiting
from service.station.link import Link, LinkError, RefusedError, UnwelcomeError
from service.station.parcel import Parcel, wrap
from service.station.protocol import Disk, Greeting, Health, Notice
from towerwatch import InputError, Tower

log = logging.getLogger(__name__)

REPORT_S = 15.0
FIRST_RETRY_S, LONGEST_RETRY_S = 0.1, 10.0
REFUSED_RETRY_S = 60.0
GAPS_IN_REPORT = 10


class Uplink:
    """A record leaves the spool once the server says that it is stored."""

    def __init__(
        self, link: Link, spool: Path, described: Sequence[Tower], stations: Sequence[Station]
    ) -> None:
        self._link, self._spool, self._stations = link, spool, stations
        self._towers = {tower.id: tower for tower in described}
        self._folders = {tower.id: Folder(spool / tower.id) for tower in described}
        self._backlog, self._looks = Backlog(self._folders), Looks()
        self._greeted: set[str] = set()
        self._unwelcome: dict[str, tuple[UnwelcomeError, float]] = {}  # with when to try again
        self._reported_gaps: dict[str, set[Gap]] = {}
        self._run, self._reports, self._next_report_s = uuid.uuid4().hex, 0, 0.0
        self._in_hand: tuple[Waiting, Parcel] | None = None

    @property
    def events_left(self) -> int:
        return sum(map(len, spooled(self._stations, self._folders).values()))

    def keep_carrying(self) -> None:
        """Until the devices have ended and the spool is empty. It never fails while one records."""
        wait_s, last_cause = FIRST_RETRY_S, None
        while True:
            is_recording = any(own.is_recording for own in self._stations)
            try:
                has_sent = self._round()
                if not (is_recording or has_sent):
                    self._finish()
                    return
            except (LinkError, UnwelcomeError, RefusedError) as error:
                if not (isinstance(error, LinkError) or is_recording):
                    raise
                if isinstance(error, UnwelcomeError):  # the greetings show whom it concerns
                    self._greeted = set()
                if str(error) != last_cause:
                    log.warning("records wait in the spool until the server takes them: %s", error)
                last_cause = str(error)
                if wait_s >= LONGEST_RETRY_S:  # the server may come back with another database
                    self._greeted = set()
                time.sleep(wait_s)
                wait_s = min(2 * wait_s, LONGEST_RETRY_S)
                continue
            if last_cause and self._link.is_up:
                log.info("the server answers again")
                wait_s, last_cause = FIRST_RETRY_S, None
            if not has_sent:
                wait_for_news(self._stations, is_busy=bool(self.events_left))

    def last_round(self, seconds: float) -> None:
        """For a stop. Ambient records can wait for the next start."""
        ends_s = time.monotonic() + seconds
        self._link.hurry(seconds / 2)
        with suppress(LinkError, UnwelcomeError, RefusedError):
            self._next_report_s = 0.0
            while self._round() and self.events_left and time.monotonic() < ends_s:
                pass

    def _finish(self) -> None:
        self._report()
        for error, _ in self._unwelcome.values():
            raise error
        for tower_id in self._towers:
            if refusal := self._backlog.refusal(tower_id):
                raise RefusedError(f"{tower_id}: {refusal}; it stays in the spool")

    def _round(self) -> bool:
        """Returns whether a record was due."""
        self._greet()
        entries = spooled(self._stations, self._folders)
        welcome = {own: found for own, found in entries.items() if own in self._greeted}
        for tower_id, entry in self._looks.due(welcome):
            self._look_at(tower_id, entry)
        self._backlog.update(entries)
        # Before any report of health, or the tower would look well while its earthquake travels.
        for tower_id in self._greeted:
            if (strongest := self._backlog.strongest(tower_id)) and not strongest.is_announced:
                with suppress(InputError, OSError):
                    self._announce(tower_id, strongest.read())
                strongest.is_announced = True
        if time.monotonic() >= self._next_report_s:
            self._report()
        if waiting := self._backlog.next_due(self._greeted):
            self._send(waiting)
        return waiting is not None

    def _greet(self) -> None:
        """A tower that the token is not for must not hold up the others."""
        for tower_id in self._towers.keys() - self._greeted:
            if self._greeted and time.monotonic() < self._unwelcome.get(tower_id, (None, 0.0))[1]:
                continue
            try:
                greeting = Greeting(tower=self._towers[tower_id])
                notice = self._link.tell(tower_id, "greeting", greeting).notice
            except UnwelcomeError as error:
                if self._greeted or tower_id not in self._unwelcome:
                    log.warning("%s: its records wait in the spool: %s", tower_id, error)
                self._unwelcome[tower_id] = error, time.monotonic() + REFUSED_RETRY_S
                continue
            except RefusedError as error:  # the server may know the tower all the same
                notice = f"the server refuses its description: {error}"
            self._greeted.add(tower_id)
            self._unwelcome.pop(tower_id, None)
            self._next_report_s = 0.0
            if notice:
                log.warning("%s: %s", tower_id, notice)
        if self._unwelcome and not self._greeted:
            raise next(iter(self._unwelcome.values()))[0]

    def _look_at(self, tower_id: str, entry: Entry) -> None:
        with suppress(InputError, OSError):  # it has only just begun, or just ended
            self._announce(tower_id, frames.decode(entry.read()))

    def _announce(self, tower_id: str, event: Event) -> None:
        if (shaking := Shaking.of(event)).cause == "earthquake":
            with suppress(RefusedError):  # its record will be refused too, and that is reported
                self._link.tell(tower_id, "shaking", Notice(opening=event.opening, shaking=shaking))

    def _send(self, waiting: Waiting) -> None:
        if (parcel := self._parcel_of(waiting)) is None:
            return
        try:
            receipt = self._link.send_piece(waiting.tower_id, parcel, waiting.received)
        except RefusedError as error:
            waiting.refusal = f"the server refuses a record: {error}"
            waiting.due_s, self._next_report_s = time.monotonic() + REFUSED_RETRY_S, 0.0
            log.error("%s: %s", waiting.tower_id, waiting.refusal)
            return
        waiting.received = receipt.received % len(parcel.content)
        if receipt.outcome:
            self._backlog.remove(waiting)
            self._in_hand = None
            if waiting.shaking:
                log.info("%s: %s (%s)", waiting.tower_id, receipt.outcome, waiting.shaking.cause)

    def _parcel_of(self, waiting: Waiting) -> Parcel | None:
        if self._in_hand and self._in_hand[0] is waiting:
            return self._in_hand[1]
        try:
            event = waiting.read()
        except (InputError, OSError) as error:
            log.warning("%s: %s cannot be read: %s", waiting.tower_id, waiting.entry.name, error)
            if waiting.shaking:
                self._backlog.waiting.remove(waiting)  # it is looked into again, and set aside
            else:
                self._backlog.remove(waiting)
            return None
        if not waiting.shaking and event.measured_s < event.opening.tower.ambient.shortest_s:
            self._backlog.remove(waiting)
            return None
        self._in_hand = waiting, wrap(waiting.kind, event)
        return self._in_hand[1]

    def _report(self) -> None:
        for station in (s for s in self._stations if s.is_live and s.tower.id in self._greeted):
            tower_id, status = station.tower.id, station.status()
            known, latest = self._reported_gaps.get(tower_id, set()), status.gaps[-GAPS_IN_REPORT:]
            changes = {
                "gaps": tuple(gap for gap in status.gaps if gap not in known or gap in latest),
                "spool_error": self._backlog.refusal(tower_id) or status.spool_error,
            }
            self._reports += 1
            health = Health(
                status=status.model_copy(update=changes),
                host=socket.gethostname(),
                clock_error_s=self._link.clock_error_s,
                disk=Disk(
                    free_bytes=shutil.disk_usage(self._spool).free, least_bytes=least_free_bytes()
                ),
                run=self._run,
                number=self._reports,
            )
            try:
                self._link.tell(tower_id, "health", health)
                self._reported_gaps[tower_id] = set(status.gaps)
            except RefusedError as error:  # it must not hold up the records
                log.error("%s: the server refuses a report: %s", tower_id, error)
        self._next_report_s = time.monotonic() + REPORT_S
