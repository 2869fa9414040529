"""Empties the outbox. It runs beside the job queue, so no alarm waits for an analysis."""

import asyncio
import logging
import time
from collections import Counter
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AsyncExitStack, suppress

from sqlalchemy.ext.asyncio import AsyncConnection

from service.language import language_for
from service.notify import webhook
from service.notify.message import Message
from service.notify.monthly import MonthlyReport
from service.settings import remind_s
from service.store import alerts, destinations, escalation, months, outbox, reports, tables
from service.store.database import OUTAGE_ERRORS, Database, describe, is_outage
from service.store.doorbell import Doorbell
from service.store.rows import NotFoundError, Row
from towerwatch import InputError

log = logging.getLogger(__name__)

POLL_S = 0.5
REMIND_POLL_S = 15.0
ANSWER_S = 30.0
STOP_S = 5.0
AT_ONCE = 32
AT_ONCE_TO_EACH = 2  # so that a destination that hangs holds up no other


async def keep_sending(database: Database, overdue_s: float = 0) -> None:
    """Until cancelled. With `overdue_s`, it only takes what another sender has left that long."""
    sender, doorbell = Sender(database, overdue_s), Doorbell(database, [outbox.DOORBELL])
    async with AsyncExitStack() as stack:
        stack.push_async_callback(sender.finish, STOP_S)
        if not overdue_s:
            stack.enter_context(doorbell)
        while True:
            has_news = doorbell.rung.is_set() or not (overdue_s or doorbell.is_working)
            doorbell.rung.clear()
            try:
                async with asyncio.timeout(ANSWER_S):
                    await sender.start_due(has_news=has_news)
            except OUTAGE_ERRORS as error:
                sender.has_pending = True
                if not is_outage(error):
                    log.error("the outbox cannot be read: %s", describe(error))
            may_sleep = doorbell.is_working and not sender.has_pending
            await sender.wait(overdue_s or (REMIND_POLL_S if may_sleep else POLL_S), doorbell.rung)


class Sender:
    def __init__(self, database: Database, overdue_s: float = 0) -> None:
        self._database, self._overdue_s = database, overdue_s
        self._threads = ThreadPoolExecutor(AT_ONCE, "sender")
        self._sending: dict[asyncio.Task[None], int] = {}  # with their destinations
        self._next_reminders_s = 0.0
        self.has_pending = True
        """Of the outbox at the last look. Such a message may fall due with no ring."""

    async def start_due(self, *, has_news: bool = False) -> None:
        """A new alarm goes to the first contact of the owner's plan at once."""
        is_round = time.monotonic() >= self._next_reminders_s
        if is_round:
            self._next_reminders_s = time.monotonic() + REMIND_POLL_S
        if is_round or has_news:
            async with self._database.begin() as connection:
                await escalation.tell_next_contacts(connection)
                if is_round:
                    await months.queue_reports(connection, await reports.time_now(connection))
                if is_round and remind_s():
                    await alerts.remind(connection, remind_s())
                self.has_pending = await outbox.has_pending(connection)
        while len(self._sending) < AT_ONCE:
            busy = [to for to, n in Counter(self._sending.values()).items() if n >= AT_ONCE_TO_EACH]
            async with self._database.begin() as connection:
                claimed = await outbox.claim(connection, self._overdue_s, busy)
            if claimed is None:
                return
            task = asyncio.create_task(self._deliver(claimed))
            self._sending[task] = claimed["destination_id"]
            task.add_done_callback(self._sending.pop)

    async def wait(self, timeout_s: float, news: asyncio.Event) -> None:
        """Or until there is `news`, or an attempt ends, which may make room for the next."""
        hearing = asyncio.create_task(news.wait())
        try:
            either = [hearing, *self._sending]
            await asyncio.wait(either, timeout=timeout_s, return_when="FIRST_COMPLETED")
        finally:
            hearing.cancel()

    async def finish(self, timeout_s: float) -> None:
        if self._sending:
            _, late = await asyncio.wait(self._sending, timeout=timeout_s)
            for task in late:
                task.cancel()
        self._threads.shutdown(wait=False)

    async def _deliver(self, claimed: Row) -> None:
        with suppress(*OUTAGE_ERRORS):  # its claim runs out, and it is sent again
            await deliver(self._database, claimed, self._threads)


async def deliver(database: Database, claimed: Row, threads: Executor | None = None) -> None:
    """One attempt, and its entry in the log."""
    async with database.begin() as connection:
        try:
            destination = await destinations.get(connection, claimed["destination_id"])
            message = await _written(connection, claimed, destination)
        except NotFoundError:  # removed in the meantime
            await outbox.cancel(connection, tables.deliveries.c.id == claimed["id"])
            return
    failure = await _send(destination, claimed["recipient"], message, threads)
    async with database.begin() as connection:
        await outbox.settle(connection, claimed, failure)
    if failure and not claimed["attempts"]:
        log.warning("message %d to %s failed: %s", claimed["id"], destination["name"], failure)
    elif not failure:
        log.info("message %d was delivered to %s", claimed["id"], destination["name"])


async def _written(connection: AsyncConnection, claimed: Row, to: Row) -> Message | MonthlyReport:
    if claimed["month"] is None:
        return await Message.of(connection, claimed, to)
    say = language_for(to["language"])
    return await MonthlyReport.of(connection, claimed["month"], to["tower_ids"], say)


async def _send(
    destination: Row, recipient: int, message: Message | MonthlyReport, threads: Executor | None
) -> str | None:
    url, loop = destination["url"], asyncio.get_running_loop()
    try:
        if destination["kind"] == "webhook" and isinstance(message, Message):
            return await webhook.send(url, destination["secret"], message)
        return await loop.run_in_executor(
            threads, _to_people, url, recipient, destination["recipients"], message
        )
    except InputError as error:
        return str(error)
    except Exception as error:  # its text, or its traceback, could hold the URL
        return f"it could not be sent ({type(error).__name__})"


def _to_people(
    url: str, recipient: int, count: int, message: Message | MonthlyReport
) -> str | None:
    from service.notify import people  # with Apprise, which many installations never use

    return people.send(url, recipient, count, message)
