"""The worker's loop on the job queue."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Iterable
from contextlib import closing, suppress
from functools import partial
from typing import Any

import procrastinate
from procrastinate.connector import Notify

from service.database_urls import CONNECT_TIMEOUT_S, USUAL
from service.settings import keep_ambient_days, keep_days
from service.store import jobs, retention
from service.store.database import OUTAGE_ERRORS, Database, describe
from service.store.doorbell import Doorbell
from service.worker.ambient import analyze_record
from service.worker.analysis import analyze_event
from service.worker.assessment import assess_event
from service.worker.baseline import derive_baseline
from service.worker.model_update import solve_model, update_model
from service.worker.pool import Pool
from service.worker.preparing import prepare_baseline
from service.worker.strength import find_strength, keep_strengths_current

log = logging.getLogger(__name__)

Job = Callable[..., Awaitable[None]]

RETRY_WAIT_S = 2
# For retries. Other jobs are announced, except behind a pooler.
POLL_S, POLL_ASIDE_S, POLL_IF_POOLED_S = 3.0, 10.0, 0.5
NEW_JOB, ECHO_S = '{"type": "job_inserted"}', 0.05
GIVE_WAY_S = 1.0
HEARTBEAT_S = 5.0
STALLED_AFTER_S = 20.0
SHUTDOWN_S = 10.0
QUEUE_ERRORS = (*OUTAGE_ERRORS, procrastinate.exceptions.ConnectorException)


async def work(database: Database, processes: int) -> None:
    """Run jobs until cancelled, riding out any loss of the database."""
    asyncio.get_running_loop().set_exception_handler(_note_stray_error)
    with closing(Pool(processes)) as pool, closing(Pool(1, is_aside=True)) as side_pool:
        worker = _Worker(database, pool, side_pool)
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(worker.resume_stalled_jobs())
            tasks.create_task(keep_strengths_current(database))
            await worker.keep_working(processes)


def _note_stray_error(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """The queue records the end of a job in a task that nothing awaits."""
    if isinstance(error := context.get("exception"), procrastinate.exceptions.ConnectorException):
        log.warning("the end of a job could not be recorded: %s", describe(error))
    else:
        loop.default_exception_handler(context)


class _Connector(procrastinate.PsycopgConnector):
    """It listens through a doorbell, since psycopg wakes ten times a second while it does."""

    def __init__(self, database: Database, **settings: Any) -> None:
        super().__init__(**settings)
        self._database = database

    async def listen_notify(self, on_notification: Notify, channels: Iterable[str]) -> None:
        with Doorbell(self._database, channels) as doorbell:
            while await doorbell.rung.wait():
                doorbell.rung.clear()
                await on_notification(channel="", payload=NEW_JOB)
                # The queue forgets news that comes while it is looking, so it is told twice.
                await asyncio.sleep(ECHO_S)
                await on_notification(channel="", payload=NEW_JOB)


class _Worker:
    def __init__(self, database: Database, pool: Pool, side_pool: Pool) -> None:
        self._database, self._pool, self._side_pool = database, pool, side_pool
        self._keep_days = keep_days(), keep_ambient_days()
        self._ended: dict[int, tuple[int, float]] = {}  # by job: its attempt, and when it ended

    async def keep_working(self, concurrency: int) -> None:
        last_cause = None
        while True:
            try:
                async with self._database.begin():  # fails at once, where the queue would wait
                    last_cause = None
                await self._work_while_connected(concurrency)
            except* QUEUE_ERRORS as errors:
                if (cause := describe(errors.exceptions[0])) != last_cause:
                    log.warning("the worker is waiting for the database: %s", cause)
                last_cause = cause
            if (task := asyncio.current_task()) and task.cancelling():
                raise asyncio.CancelledError  # an error in the queue's shutdown took its place
            await asyncio.sleep(RETRY_WAIT_S)

    async def resume_stalled_jobs(self) -> None:
        while True:
            before_s = time.monotonic() - HEARTBEAT_S
            ended = {job: entry for job, entry in self._ended.items() if entry[1] < before_s}
            attempts = {job: attempt for job, (attempt, _) in ended.items()}
            with suppress(*OUTAGE_ERRORS):
                async with asyncio.timeout(STALLED_AFTER_S), self._database.begin() as connection:
                    for job in await jobs.resume_stalled(connection, STALLED_AFTER_S, attempts):
                        log.warning("resuming job %s, which was left marked as running", job)
                self._ended = {j: e for j, e in self._ended.items() if e != ended.get(j)}
            await asyncio.sleep(HEARTBEAT_S)

    async def _work_while_connected(self, concurrency: int) -> None:
        settings: dict[str, int | None] = {k: self._database.parsed_url.number(k) for k in USUAL}
        is_pooled = self._database.is_pooled
        connector = _Connector(
            self._database,
            conninfo=self._database.url,
            kwargs=settings | ({"prepare_threshold": None} if is_pooled else {}),
            min_size=1,
            max_size=1,  # its queries are short, and each connection is a server process
            timeout=CONNECT_TIMEOUT_S / 2,
        )
        queue = procrastinate.App(connector=connector)
        retry = procrastinate.RetryStrategy(wait=RETRY_WAIT_S)
        seldom = procrastinate.RetryStrategy(wait=jobs.RETENTION_RETRY_S)
        for name, job, strategy in (
            (jobs.ANALYSIS_TASK, partial(analyze_event, self._database, self._pool), retry),
            (jobs.BASELINE_TASK, partial(derive_baseline, self._database, self._pool), retry),
            (
                jobs.PREPARATION_TASK,
                partial(prepare_baseline, self._database, self._side_pool),
                retry,
            ),
            (jobs.AMBIENT_TASK, partial(analyze_record, self._database, self._side_pool), retry),
            (jobs.ASSESSMENT_TASK, partial(assess_event, self._database, self._side_pool), retry),
            (jobs.UPDATE_TASK, partial(self._apart, update_model), retry),
            (jobs.SOLVE_TASK, partial(self._apart, solve_model), retry),
            (jobs.STRENGTH_TASK, partial(self._apart, find_strength), retry),
            (jobs.RETENTION_TASK, self._expire, seldom),
        ):
            queue.task(name=name, pass_context=True, retry=strategy)(self._noting_its_end(job))
        # Each loop runs one job at a time, and so looks again as it ends. The queue does not
        # announce a job that was only waiting for its tower's turn.
        names = [*[jobs.FIRST_QUEUE] * concurrency, jobs.SIDE_QUEUE, jobs.SLOW_QUEUE]
        async with queue.open_async(), asyncio.TaskGroup() as tasks:
            loops = [tasks.create_task(_serve(queue, own, listens=not is_pooled)) for own in names]
            await asyncio.wait(loops, return_when=asyncio.FIRST_COMPLETED)
            for loop in loops:
                loop.cancel()

    async def _apart(self, job: Job, **arguments: int) -> None:
        """In a process that ends with it, and so gives its memory back."""
        with closing(Pool(1, is_aside=True)) as pool:
            await job(self._database, pool, **arguments)

    async def _give_way(self) -> None:
        """A fleet that is shaken at once needs every core for its first verdicts."""
        while True:
            async with self._database.begin() as connection:
                if not await jobs.is_news_waiting(connection):
                    return
            await asyncio.sleep(GIVE_WAY_S)

    async def _expire(self, earlier_attempts: int) -> None:
        async with self._database.begin() as connection:
            await retention.expire(connection, *self._keep_days)

    def _noting_its_end(self, job: Job) -> Job:
        async def run(context: procrastinate.JobContext, **ids: int) -> None:
            assert context.job.id is not None
            try:
                if context.job.queue != jobs.FIRST_QUEUE:
                    await self._give_way()
                await job(**ids, earlier_attempts=context.job.attempts)
            finally:
                self._ended[context.job.id] = context.job.attempts, time.monotonic()

        return run


async def _serve(queue: procrastinate.App, name: str, *, listens: bool) -> None:
    poll_s = POLL_S if name == jobs.FIRST_QUEUE else POLL_ASIDE_S
    await queue.run_worker_async(
        queues=[name],
        listen_notify=listens,
        install_signal_handlers=False,
        delete_jobs="successful",
        fetch_job_polling_interval=poll_s if listens else POLL_IF_POOLED_S,
        abort_job_polling_interval=3600,  # nothing here aborts a job
        update_heartbeat_interval=HEARTBEAT_S,
        stalled_worker_timeout=STALLED_AFTER_S,
        shutdown_graceful_timeout=SHUTDOWN_S,
    )
