"""The worker's loop on the job queue."""

import asyncio
import logging
from contextlib import closing

import procrastinate

from service.store.database import OUTAGE_ERRORS, Database, describe
from service.store.jobs import ANALYSIS_TASK
from service.worker.analysis import analyse_event
from service.worker.pool import Pool

log = logging.getLogger(__name__)

RETRY_WAIT_S = 2
POLL_S = 0.5  # the queue does not announce a job that was only waiting for its tower's turn
HEARTBEAT_S = 3.0
STALLED_AFTER_S = 20.0
SHUTDOWN_S = 10.0
QUEUE_ERRORS = (*OUTAGE_ERRORS, procrastinate.exceptions.ConnectorException)


async def work(database: Database, processes: int) -> None:
    """Run jobs until cancelled, riding out any loss of the database."""
    with closing(Pool(processes)) as pool:
        while True:
            try:
                await _work_while_connected(_queue(database, pool), processes)
            except* QUEUE_ERRORS as errors:
                log.warning("the worker lost the database: %s", describe(errors.exceptions[0]))
            await asyncio.sleep(RETRY_WAIT_S)


def _queue(database: Database, pool: Pool) -> procrastinate.App:
    connector = procrastinate.PsycopgConnector(conninfo=database.url, min_size=1, max_size=4)
    queue = procrastinate.App(connector=connector)

    @queue.task(
        name=ANALYSIS_TASK, pass_context=True, retry=procrastinate.RetryStrategy(wait=RETRY_WAIT_S)
    )
    async def analyse(context: procrastinate.JobContext, event_id: int, run: int) -> None:
        await analyse_event(database, pool, event_id, run, context.job.attempts)

    return queue


async def _work_while_connected(queue: procrastinate.App, concurrency: int) -> None:
    async with queue.open_async(), asyncio.TaskGroup() as tasks:
        rescue = tasks.create_task(_resume_stalled_jobs(queue))
        await queue.run_worker_async(
            concurrency=concurrency,
            install_signal_handlers=False,
            delete_jobs="successful",
            fetch_job_polling_interval=POLL_S,
            update_heartbeat_interval=HEARTBEAT_S,
            stalled_worker_timeout=STALLED_AFTER_S,
            shutdown_graceful_timeout=SHUTDOWN_S,
        )
        rescue.cancel()


async def _resume_stalled_jobs(queue: procrastinate.App) -> None:
    """A killed worker leaves its job marked as running, which holds up the whole tower."""
    while True:
        for job in await queue.job_manager.get_stalled_jobs(
            seconds_since_heartbeat=STALLED_AFTER_S
        ):
            log.warning("resuming job %s, whose worker has gone", job.id)
            await queue.job_manager.retry_job(job)
        await asyncio.sleep(HEARTBEAT_S)
