"""A digitiser's clock and a server's memory go wrong. The connection and the time are fakes."""

from contextlib import suppress
from types import SimpleNamespace

import numpy as np
import pytest

from acquisition.devices.seedlink import device as seedlink
from acquisition.devices.seedlink.streams import Packet
from acquisition.extraction import recorded
from tests.support.seedlink_fake import COUNTS_PER_M_S2, station_xml
from tests.support.shear_tower import ShearTower
from towerwatch import load_tower

SHEAR, T0_S = ShearTower(), 1_790_000_000
SIZES = 300, 410, 520, 630
MOTION = np.random.default_rng(0).normal(0, 2e-4, (4, 30_000))
MOTION[:, 10_000:17_000] += SHEAR.record(1, noise=0).data
COUNTS = np.rint(MOTION * COUNTS_PER_M_S2).astype("i4")


def packets(error_s=lambda time_s, row: 0):
    """Each with the time at which it is full."""
    found = []
    for row, (name, size) in enumerate(zip(SHEAR.names, SIZES, strict=True)):
        for first in range(0, COUNTS.shape[1], size):
            own, time_s = COUNTS[row, first : first + size], first / 100
            start_ns = T0_S * 10**9 + round((time_s + error_s(time_s, row)) * 1e9)
            codes = "IV", name, "", "HNE"
            packet = Packet(f"IV_{name}", first // size + 1, codes, start_ns, 100.0, own, None)
            found.append((time_s + len(own) / 100, packet))
    return sorted(found, key=lambda pair: pair[0])


@pytest.fixture
def receive(tmp_path, monkeypatch):
    text = SHEAR.toml()
    for name in SHEAR.names:
        text = text.replace(f'"{name}"', f'"{name}"\naliases = ["IV.{name}..HNE"]')
    (tmp_path / "tower.toml").write_text(f'{text}[device]\nkind = "seedlink"\n')
    since = 'locationCode="" startDate="2020-01-01T00:00:00Z"'
    (tmp_path / "s.xml").write_text(station_xml(SHEAR.names).replace('locationCode=""', since))
    tower = load_tower(tmp_path / "tower.toml")

    def run(arrivals):
        due, now = sorted(arrivals, key=lambda pair: pair[0]), SimpleNamespace(s=0.0)

        def connect(_, __, places):
            due[:] = [(s, p) for s, p in due if p.number > places.get(p.station, [0])[0]]
            return SimpleNamespace(take=take, error=None, close=lambda: None)

        def take(_):
            if not due:
                raise EOFError
            now.s += 0.5
            return [due.pop(0)[1] for at_s, _ in [*due] if at_s <= now.s]

        clock = SimpleNamespace(monotonic=lambda: now.s, time=lambda: T0_S + now.s)
        monkeypatch.setattr(seedlink, "time", clock)
        monkeypatch.setattr(seedlink, "Receiver", connect)
        device, blocks = seedlink.SeedLinkStream(tower, tmp_path), []
        with suppress(EOFError):
            blocks += device.blocks()
        device.blocks = lambda: (block for block in blocks)
        return SimpleNamespace(
            data=np.hstack([block.data for block in blocks]),
            events=recorded(tower, device),
            last=[block for block in blocks if block.time][-1],
            faults=blocks[-1].condition.faults,
        )

    return run


def is_whole(data, rows=slice(None)):
    return data.shape == MOTION.shape and np.abs(data - MOTION)[rows].max() < 1 / COUNTS_PER_M_S2


@pytest.mark.parametrize("step_s", [-1, -18, -3600, -T0_S])
def test_a_clock_that_steps_back_in_the_shaking_loses_no_sample(receive, step_s):
    got = receive(packets(lambda time_s, _: step_s * (time_s >= 122)))
    assert is_whole(got.data)
    assert len(got.events) == 1
    ends_s = got.last.time.timestamp() + got.last.data.shape[1] / 100
    assert ends_s == pytest.approx(T0_S + 300 + step_s, abs=1e-3)


@pytest.mark.parametrize("error_s", [-300, -20, 100, 300, 86_400 * 7])
def test_one_packet_with_a_wrong_stamp_is_put_where_it_fits(receive, error_s):
    assert is_whole(receive(packets(lambda s, row: error_s * (s == 111 and row == 0))).data)


@pytest.mark.parametrize("step_s", [-3600, 300])
def test_one_clock_that_goes_far_out_is_named_and_the_others_go_on(receive, step_s):
    got = receive(packets(lambda time_s, row: step_s * (time_s >= 60 and row == 1)))
    assert is_whole(got.data, [0, 2, 3])
    assert got.faults.keys() == {"A1"}


@pytest.mark.parametrize("again_from_s", [0, 115])
def test_a_server_that_sends_its_ring_again_after_an_outage_doubles_nothing(receive, again_from_s):
    first = [(s, packet) for s, packet in packets() if s < 200]
    got = receive(first + [(310 + s / 50, p) for s, p in packets() if s > again_from_s])
    assert is_whole(got.data)
    assert len(got.events) == 1


def test_a_backlog_may_come_between_live_packets(receive):
    got = receive((200 + (s - 110) / 10 if 110 < s < 200 else s, p) for s, p in packets())
    assert is_whole(got.data)


def test_an_earthquake_that_begins_as_the_daemon_stops_is_recorded_after_its_restart(receive):
    before = receive((s, packet) for s, packet in packets() if s < 111)
    (event,) = receive(packets()).events
    assert not before.events
    assert event.opening.start_time.timestamp() < T0_S + before.data.shape[1] / 100 - 5
    assert np.abs(event.record.data).max() == pytest.approx(np.abs(MOTION).max(), rel=1e-4)
