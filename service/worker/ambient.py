"""The job that analyses one ambient record, and brings trend and follow-ups up to date."""

import asyncio
import logging
from collections.abc import Mapping, Sequence

import numpy as np
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import ambient, baselines, follow_ups, jobs, stages, standings, towers, trends
from service.store.database import Database, describe, is_outage
from service.store.rows import Row
from service.worker.learning import learn_modes
from service.worker.running import MAX_JOB_S, Runner, TryAgainError
from towerwatch import InputError, Tower
from towerwatch.modal.tracking import Track, labels_of
from towerwatch.trends.ambient import AmbientAnalysis, analyze_ambient
from towerwatch.trends.follow_up import Aftermath, FollowUp, follow_up
from towerwatch.trends.series import Series
from towerwatch.trends.watch import MEMORY_H, Trend, advance

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 5
SOFTER_FOR_H = 12.0


async def analyze_record(
    database: Database, pool: Runner, record_id: int, earlier_attempts: int = 0
) -> None:
    """Running it twice does no harm. A record that fails counts as one that showed no mode."""
    try:
        async with asyncio.timeout(MAX_JOB_S):
            async with database.begin() as connection:
                head = await ambient.get(connection, record_id)
                baseline = await baselines.get(connection, head["baseline_id"])
                version, tower = await towers.newest_like(connection, baseline)
            if head["state"] == "queued":
                await _analyze(database, pool, head, version, tower, earlier_attempts)
            baseline_id = await _follow(database, pool, head, tower)
            await learn_modes(database, pool, baseline_id)
            async with database.begin() as connection:
                if not await ambient.are_queued(connection, baseline_id):
                    await jobs.queue_preparation(connection, tower.id, baseline_id)
    except Exception as error:
        if is_outage(error) or earlier_attempts < MAX_ATTEMPTS:
            raise TryAgainError(describe(error)) from None
        log.exception("ambient record %d: the trend could not be brought up to date", record_id)


async def _analyze(
    database: Database, pool: Runner, head: Row, version: int, tower: Tower, earlier_attempts: int
) -> None:
    async with database.begin() as connection:
        record = await ambient.record_of(connection, head["id"])
        baseline_id = await _baseline_now(connection, head)
        trend, tracks = await trends.load(connection, baseline_id)
        baseline = await ambient.wave_baseline(connection, baseline_id)
    try:
        if earlier_attempts > MAX_ATTEMPTS:
            raise InputError(f"the job was interrupted {earlier_attempts} times")
        analysis: AmbientAnalysis = await pool.run(analyze_ambient, record, tower, tracks, baseline)
    except Exception as error:
        is_expected = isinstance(error, InputError)
        if not is_expected and earlier_attempts < MAX_ATTEMPTS:
            raise
        log.warning("ambient record %d: %s", head["id"], describe(error), exc_info=not is_expected)
        async with database.begin() as connection:
            await ambient.settle(connection, head["id"], state="failed", failure=describe(error))
        return
    async with database.begin() as connection:
        await towers.lock(connection, tower.id)
        sound_until_h = await trends.sound_until_h(connection, tower.id)
        is_sound = not trend.running and ambient.hour_of(head["start_time"]) < sound_until_h
        is_first = await ambient.settle(
            connection,
            head["id"],
            analysis.diagram.model_dump(),
            state="analysed",
            tower_version=version,
            result=analysis.result.model_dump(mode="json"),
            sample=analysis.result.sample.model_dump(),
            signature=analysis.signature.to_bytes()
            if is_sound and analysis.signature.lines
            else None,
        )
        if is_first:
            await trends.keep_tracks(connection, head, analysis.tracks)


async def _follow(database: Database, pool: Runner, head: Row, tower: Tower) -> int:
    """Returns the id of its baseline."""
    hour = ambient.hour_of(head["start_time"])
    async with database.begin() as connection:
        baseline_id = await _baseline_now(connection, head)
        trend, tracks = await trends.load(connection, baseline_id)
        since_h = min(hour, trend.judged_h or hour) - MEMORY_H if trend.is_trained else -np.inf
        _, series = await ambient.series(connection, baseline_id, since_h)
        sound_until_h = await trends.sound_until_h(connection, tower.id)
        quakes = await follow_ups.due(connection, tower, baseline_id, head["start_time"])
    trend, followed = await pool.run(_judge, trend, series, tower, tracks, sound_until_h, quakes)
    as_of = ambient.time_of(series.hours[-1])
    async with database.begin() as connection:
        await towers.lock(connection, tower.id)
        await trends.keep(connection, tower, head, trend, as_of)
        await follow_ups.keep(connection, tower, followed, as_of)
        await standings.refresh(connection, tower.id)
        await stages.queue_due(connection, tower, baseline_id)
    return baseline_id


async def _baseline_now(connection: AsyncConnection, head: Row) -> int:
    """A changed description passes the whole series on to a new version."""
    await towers.lock(connection, head["tower_id"])
    return int((await ambient.get(connection, head["id"]))["baseline_id"])


def _at_rest(series: Series, quakes: Mapping[int, Aftermath]) -> Series:
    """Without the hours of passing softening that an earthquake's own verdict weighs."""
    kept = np.ones(len(series), bool)
    for quake in quakes.values():
        if quake.result and quake.result.is_staged:
            kept &= (series.hours < quake.at_h) | (series.hours > quake.at_h + SOFTER_FOR_H)
    return series.keeping(kept)


def _judge(
    trend: Trend,
    series: Series,
    tower: Tower,
    tracks: Sequence[Track],
    sound_until_h: float,
    quakes: Mapping[int, Aftermath],
) -> tuple[Trend, dict[int, FollowUp]]:
    labels = labels_of(tracks)
    trend = advance(trend, _at_rest(series, quakes), tower.ambient, labels, sound_until_h)
    return trend, {n: follow_up(series, quake, trend.normal, labels) for n, quake in quakes.items()}
