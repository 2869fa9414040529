import errno
import os
import threading
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from acquisition.spool import folder as folders
from acquisition.spool import frames, writer
from acquisition.spool.folder import Folder, SpoolError
from acquisition.spool.writer import spooling
from benchmarks.support import opening
from tests.support.processes import eventually
from tests.support.shear_tower import ShearTower
from towerwatch import InputError

TOWER = ShearTower().tower()
DATA = np.random.default_rng(0).standard_normal((4, 1200))
OPENING = frames.opening_frames(opening(TOWER))
SAMPLES = [
    frames.samples_frame(first, DATA[:, first : first + 100]) for first in range(0, 1200, 100)
]
WHOLE = b"".join([OPENING, *SAMPLES, frames.flaw_frame("split"), frames.end_frame(1200)])


def record(sink, data=DATA):
    sink.begin(opening(TOWER))
    sink.extend(data)
    sink.end()


def test_an_event_comes_back_exactly():
    event = frames.decode(WHOLE)
    assert (event.opening.tower, event.flaws) == (TOWER, {"split"})
    assert event.record.data.tobytes() == DATA.tobytes()


@given(st.integers(len(OPENING) // 2, len(WHOLE) - 1), st.sampled_from([b"", bytes(5000)]))
def test_a_file_cut_anywhere_keeps_every_whole_frame_and_is_marked(length, debris):
    event = frames.decode(WHOLE[:length] + debris)
    kept = 100 * min(max(length - len(OPENING), 0) // len(SAMPLES[0]), 12)
    np.testing.assert_array_equal(event.record.data[:, :kept], DATA[:, :kept])
    assert np.isnan(event.record.data[:, kept:]).all()
    assert "cut_off" in event.flaws or WHOLE[length:].strip(b"\0") == b""
    assert event.record.duration_s >= 10


@given(st.integers(0, len(WHOLE) - 1), st.integers(1, 255))
def test_a_spoilt_byte_costs_one_frame_at_most_and_gives_no_wrong_sample(place, flip):
    spoilt = bytearray(WHOLE)
    spoilt[place] ^= flip
    event = frames.decode(bytes(spoilt))
    lost = np.isnan(event.record.data)
    np.testing.assert_array_equal(event.record.data[~lost], DATA[~lost])
    assert lost.sum() == (400 if "gap" in event.flaws else 0)


@given(st.binary(max_size=300))
def test_other_content_is_refused_clearly(content):
    with pytest.raises(InputError, match="no opening"):
        frames.decode(frames.MAGIC + content)


def test_a_running_event_is_on_disk_and_synced(tmp_path, monkeypatch):
    synced, sync = [], os.fsync
    monkeypatch.setattr(
        os, "fsync", lambda file: synced.append(os.fstat(file).st_size) or sync(file)
    )
    with spooling(Folder(tmp_path)) as sink:
        sink.begin(opening(TOWER))
        for count in (1, 2):
            sink.extend(DATA)
            eventually(lambda count=count: max(synced) > count * DATA.nbytes)
        (entry,) = Folder(tmp_path).entries()
        assert entry.is_running
    (entry,) = Folder(tmp_path).entries()
    event = frames.decode(entry.read())
    assert (entry.is_running, event.flaws, event.record.samples) == (False, {"cut_off"}, 2400)


def test_the_read_loop_does_not_wait_for_a_slow_disk(tmp_path, monkeypatch):
    disk = threading.Event()
    with spooling(Folder(tmp_path)) as sink:
        monkeypatch.setattr(os, "fsync", lambda _: disk.wait())
        for _ in range(3):
            record(sink)
        assert [entry.is_running for entry in sink.entries()] == [True] * 3
        disk.set()
    assert len(Folder(tmp_path).entries()) == 3


def test_events_keep_their_order_across_restarts(tmp_path):
    for life in range(3):
        with spooling(Folder(tmp_path)) as sink:
            for number in range(4):
                record(sink, np.full((4, 1000), 4 * life + number))
    entries = Folder(tmp_path).entries()
    assert [frames.decode(entry.read()).record.data[0, 0] for entry in entries] == list(range(12))


def test_a_second_daemon_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "HANDOVER_S", 0.1)
    with spooling(Folder(tmp_path)), pytest.raises(SpoolError, match="another daemon"):
        spooling(Folder(tmp_path)).__enter__()


@pytest.fixture
def disk(monkeypatch):
    """Cleared, it is full."""
    has_room, open_path = threading.Event(), Path.open

    def open_if_room(path, mode="r", *arguments, **options):
        if "+" in mode and not has_room.is_set():
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return open_path(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_if_room)
    return has_room


def test_a_full_disk_is_named_once_and_its_events_are_written_when_there_is_room(
    tmp_path, disk, caplog
):
    with spooling(Folder(tmp_path)) as sink:
        record(sink)
        record(sink, -DATA)
        assert eventually(lambda: sink.error) == f"the disk that holds {tmp_path} is full"
        first, second = sink.entries()
        np.testing.assert_array_equal(frames.decode(first.read()).record.data, DATA)
        assert not first.is_running
        first.remove()
        disk.set()
        eventually(lambda: not sink.error)
    (entry,) = Folder(tmp_path).entries()
    assert (entry.name, entry.read()) == (second.name, second.read())
    assert caplog.text.count("is full; events are held in memory") == 1


def test_memory_for_a_full_disk_is_bounded_and_the_loss_is_told(
    tmp_path, disk, caplog, monkeypatch
):
    monkeypatch.setattr(writer, "MAX_HELD_BYTES", 2.5 * DATA.nbytes)
    monkeypatch.setattr(writer, "SYNC_S", 0.01)
    with spooling(Folder(tmp_path)) as sink:
        for _ in range(5):
            record(sink)
        eventually(lambda: caplog.text.count("memory is full too") == 3)
    assert "2 events are lost" in caplog.text
