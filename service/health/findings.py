"""What is wrong at this moment, as far as the store can tell."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.status import Status, fault_in_words
from service.store import escalation, jobs
from service.store.destinations import IS_IN_USE
from service.store.rows import Row
from service.store.tables import daemons, destinations, disks, towers
from service.store.towers import SILENT_AFTER
from service.tower_state import IDLE_S

STUCK_S = 300.0
MAX_GAPS_PER_HOUR = 4
MAX_DRIFT_PPM = 100.0  # twice what NI allows its time bases
MAX_CLOCK_ERROR_S = 2.0
MAX_DOUBT_PCT = 40.0  # a digitiser commonly states 60 % or more once it has had a lock
MAX_LATENCY_S = 120.0
DISK_REPORT_LASTS = timedelta(hours=1)
FAILING_FOR = timedelta(minutes=5)
RECOVERY = 1.25  # how far inside a limit a value must come before its alert closes


class Key(NamedTuple):
    tower_id: str | None
    kind: str
    subject: str | None = None


async def find(connection: AsyncConnection, already: Container[Key]) -> dict[Key, str]:
    """Each fault with its message. Those `already` open are held to a stricter limit."""
    now = await connection.scalar(sa.select(sa.func.now()))
    assert now is not None
    found: dict[Key, str] = {}
    for row in (
        await connection.execute(sa.select(daemons, towers.c.name).join(towers))
    ).mappings():
        daemon = _Daemon(row, Status.model_validate(row["status"]), now, already)
        found |= {key: f"{row['name']}: {text}." for key, text in daemon.faults()}
    recent = sa.select(disks).where(disks.c.reported_at > now - DISK_REPORT_LASTS)
    for disk in await connection.execute(recent):
        key = Key(None, "disk", disk.place)
        if disk.free_bytes < disk.least_bytes * (RECOVERY if key in already else 1):
            found[key] = f"Only {disk.free_bytes / 1e9:.1f} GB of disk are free for {disk.place}."
    if stuck := await jobs.stuck(connection, STUCK_S):
        waiting = [row["tower_id"] for row in stuck if row["tower_id"]]
        whose = f" Events of {', '.join(waiting[:5])} are not being judged." if waiting else ""
        since = f"{stuck[0]['since']:%F %R} UTC"
        found[Key(None, "queue")] = f"Jobs have waited since {since}: is a worker running?{whose}"
    failing = sa.select(*destinations.c["id", "name", "failing_since"]).where(
        IS_IN_USE, destinations.c.failing_since < now - FAILING_FOR
    )
    for number, name, since in await connection.execute(failing):
        message = f"Messages to {name} have failed since {since:%F %R} UTC."
        found[Key(None, "delivery", str(number))] = message
    for tower_id, name in await escalation.unreachable(connection):
        message = (
            f"The plan of {tower_id} sends alarms to {name!r}, but no destination has that name."
        )
        found[Key(tower_id, "delivery", f"contact {name}")] = message
    return found


@dataclass(frozen=True)
class _Daemon:
    """One that has fallen silent is taken to be as it last said, so nothing closes unseen."""

    row: Row
    status: Status
    now: datetime
    already: Container[Key]

    def faults(self) -> Iterator[tuple[Key, str]]:
        if self.status.state != "finished":
            yield from self._recording()
            yield from self._clocks()
            for part, fault in self.status.faults.items():
                yield self._key("hardware", part), fault
            for level in self.status.levels:
                if level.fault:
                    told = fault_in_words(level.channel, level.fault)
                    yield self._key("sensor", level.channel), told

    def _recording(self) -> Iterator[tuple[Key, str]]:
        row, status = self.row, self.status
        if status.state != "failed" and self.now - row["reported_at"] > SILENT_AFTER:
            how = "was stopped at" if status.state == "stopped" else "has been silent since"
            when = f"{row['reported_at']:%F %T} UTC"
            yield self._key("silent"), f"the daemon on {row['host']} {how} {when}"
        # A restart sets the idle time back, but only a sample ends the fault.
        is_in_gap = not status.last_sample_time or any(not gap.end_time for gap in status.gaps)
        goes_on = is_in_gap and self._key("device") in self.already
        if status.state == "failed" or status.idle_s > IDLE_S or goes_on:
            why = status.error or "it does not answer"
            yield self._key("device"), f"the device gives no samples: {why}"
        if status.blindness:
            yield self._key("blind"), status.blindness
        lately = [gap for gap in status.gaps if gap.start_time > self.now - timedelta(hours=1)]
        if len(lately) > (1 if self._key("gaps") in self.already else MAX_GAPS_PER_HOUR):
            yield self._key("gaps"), f"recording keeps breaking off, last as {lately[-1].reason}"
        if status.spool_error:
            yield self._key("spool"), status.spool_error

    def _clocks(self) -> Iterator[tuple[Key, str]]:
        drift_ppm, error_s = self.status.clock_drift_ppm or 0, self.row["clock_error_s"]
        if self._is_beyond(key := self._key("clock", "sample"), drift_ppm, MAX_DRIFT_PPM):
            yield key, f"the sample clock drifts by {drift_ppm:+.0f} ppm against its host's"
        if self._is_beyond(key := self._key("clock", "host"), error_s, MAX_CLOCK_ERROR_S):
            yield key, f"the clock of {self.row['host']} is {error_s:+.1f} s from the database's"
        quality_pct, latency_s = self.status.clock_quality_pct, self.status.latency_s or 0
        doubt_pct = 0 if quality_pct is None else 100 - quality_pct
        if self._is_beyond(key := self._key("clock", "digitiser"), doubt_pct, MAX_DOUBT_PCT):
            yield key, f"a digitiser rates its clock at only {quality_pct:.0f} %; check its antenna"
        is_flowing = self.status.idle_s < IDLE_S
        if is_flowing and self._is_beyond(
            key := self._key("clock", "latency"), latency_s, MAX_LATENCY_S
        ):
            told = f"{abs(latency_s):.0f} s {'late' if latency_s > 0 else 'early'}"
            yield key, f"the digitiser's samples come {told}; check its link and its clock"

    def _is_beyond(self, key: Key, value: float, limit: float) -> bool:
        return abs(value) > limit / (RECOVERY if key in self.already else 1)

    def _key(self, kind: str, subject: str | None = None) -> Key:
        return Key(self.row["tower_id"], kind, subject)
