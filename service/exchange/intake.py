"""From a record that someone brings to the events in it, and from those into the store."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import copies, events, towers
from service.store.rows import Row
from service.store.waveforms import PackedRecord, digest_of, pack
from towerwatch import InputError, Record, Tower
from towerwatch.formats import LoadedRecord
from towerwatch.signals.likeness import Copy
from towerwatch.verdict.history import check_outside_record

CONTINUOUS_S = 300.0
NEWS_FOR = timedelta(hours=24)
BLOCK_S = 20.0


@dataclass(frozen=True)
class Incoming:
    """An event that is ready to store. `whole_digest` is that of the file it was cut from."""

    packed: PackedRecord
    whole_digest: str
    trigger_time: datetime | None = None
    flaws: tuple[str, ...] = ()


def events_in(reading: LoadedRecord, tower: Tower) -> list[Incoming]:
    """A short record is one event. A long one goes through the trigger, and may hold none."""
    record = reading.record
    if reading.date_doubt and not reading.may_stay_undated:
        raise InputError(reading.date_doubt)
    check_outside_record(record, tower)
    if record.duration_s <= CONTINUOUS_S or not tower.trigger_channels:
        return [Incoming(packed := pack(record), packed.digest)]
    from acquisition.devices.replay import Replay
    from acquisition.extraction import recorded

    whole_digest, is_dated = digest_of(record), record.start_time is not None
    return [
        Incoming(
            pack(_as_part_of(record, event.record)),
            whole_digest,
            event.opening.trigger_time if is_dated else None,
            tuple(sorted(event.flaws)),
        )
        for event in recorded(tower, Replay(record, block_s=BLOCK_S))
    ]


def _as_part_of(whole: Record, part: Record) -> Record:
    """The trigger dates every event, and knows nothing of the clocks."""
    start, errors_s = whole.start_time and part.start_time, map(whole.timing_error_s, part.channels)
    return Record(part.data, part.rate_hz, part.channels, part.units, start, [*errors_s])


async def store(
    connection: AsyncConnection, tower_id: str, incoming: Incoming, source: str, *, is_archive: bool
) -> tuple[Row, bool]:
    """The event, and whether anything of it is new. After the last, refresh the tower's standing.

    From an archive, an undated record counts as old.
    """
    await towers.lock(connection, tower_id)
    is_cut_out = incoming.whole_digest != incoming.packed.digest
    if is_cut_out and (
        known := await events.with_digest(connection, tower_id, incoming.whole_digest)
    ):
        return known, False
    start = incoming.packed.record.start_time
    recorded: dict[str, Any] = {
        "trigger_time": incoming.trigger_time,
        "flaws": list(incoming.flaws),
        "is_historic": start < datetime.now(UTC) - NEWS_FOR if start else is_archive,
    }
    if found := await copies.find(connection, tower_id, incoming.packed):
        return await _complete(connection, *found, incoming)
    return await events.add(
        connection, tower_id, incoming.packed, source, is_one_of_many=True, **recorded
    )


def other_date(event: Row, incoming: Incoming) -> str | None:
    """A note, if this record is a copy of the event but does not agree with it about the time."""
    record = incoming.packed.record
    if not record.start_time or abs(record.start_time - event["start_time"]) <= timedelta(
        seconds=event["duration_s"]
    ):
        return None
    return (
        f"it is dated {record.start_time:%F %R} UTC, but is a copy of event {event['id']}, which "
        f"keeps its date of {event['start_time']:%F %R} UTC. If that is wrong, inspect the tower"
    )


async def _complete(
    connection: AsyncConnection, event: Row, copy: Copy, incoming: Incoming
) -> tuple[Row, bool]:
    """A copy adds only what the event lacks: more samples, or its date."""
    start = incoming.packed.record.start_time
    dated = {"start_time": start, "is_dated": True} if start else {}
    if copy.is_fuller:
        flaws = list(incoming.flaws)
        return await events.lengthen(connection, event, incoming.packed, flaws=flaws, **dated), True
    if dated and not event["is_dated"]:
        event = await events.analyse_anew(connection, event, **dated)
    return event, False
