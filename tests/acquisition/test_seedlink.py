"""The SeedLink device, through the real client, against a fake server on loopback."""

import random
import time
from contextlib import ExitStack, closing
from datetime import timedelta

import numpy as np
import pytest

from acquisition.devices import DeviceError, open_device
from acquisition.devices.seedlink.aligner import Aligner
from acquisition.extraction import recorded
from benchmarks.clocks import taken_at
from tests.support.seedlink_fake import (
    COUNTS_PER_M_S2,
    START,
    FakeSeedLink,
    in_counts,
    records,
    station_xml,
)
from tests.support.shear_tower import ShearTower
from towerwatch import InputError, Record, analyze, load_tower

SHEAR = ShearTower()
RECORD = SHEAR.record(1)
SHORT = Record(SHEAR.record(1, noise=0).data[:, 2000:4000], 100, RECORD.channels)
ONE_COUNT = 1 / COUNTS_PER_M_S2


def toml_for(server, has_full_names=True, device=""):
    text = SHEAR.toml()
    for name in SHEAR.names * has_full_names:
        text = text.replace(f'"{name}"', f'"{name}"\naliases = ["IV.{name}..HNE"]')
    return f'{text}[device]\nkind = "seedlink"\nserver = "{server}"\n{device}\n'


class Rig:
    def __init__(self, stack, folder, has_full_names=True, device="", **fake):
        self.fake = stack.enter_context(closing(FakeSeedLink(**fake)))
        self.stack, self.folder, self.blocks = stack, folder, []
        (folder / "stations.xml").write_text(station_xml(SHEAR.names))
        (folder / "tower.toml").write_text(toml_for(self.fake.address, has_full_names, device))

    def connect(self):
        self.tower = load_tower(self.folder / "tower.toml")
        self.device = open_device(self.tower, folder=self.folder)
        self.stream = self.stack.enter_context(closing(self.device.blocks()))
        self.read_until(self.fake.streaming.is_set)
        return self

    def read_until(self, is_done):
        while not is_done():
            self.blocks.append(next(self.stream))

    def read_to(self, samples):
        self.read_until(lambda: sum(block.data.shape[1] for block in self.blocks) >= samples)

    @property
    def data(self):
        return np.hstack([block.data for block in self.blocks])

    @property
    def condition(self):
        return self.blocks[-1].condition

    def events(self):
        self.device.blocks = lambda: (block for block in self.blocks)
        return recorded(self.tower, self.device)


@pytest.fixture
def rig(tmp_path):
    with ExitStack() as stack:
        yield lambda **settings: Rig(stack, tmp_path, **settings)


def times_s(record, tower):
    return [layer.travel_time_s for layer in analyze(record, tower).result.lines[0].layers]


@pytest.mark.parametrize(
    "settings",
    [
        {"version": 3},
        {"version": 4},
        {"version": 3, "first_number": 2**24 - 25},
        {"version": 3, "is_shared": True, "has_full_names": False},
        {"version": 4, "is_shared": True, "has_full_names": False},
    ],
    ids=["3", "4", "numbers wrap", "3, short names", "4, short names"],
)
def test_a_record_with_a_disconnection_in_its_middle_gives_the_travel_times_of_analyze(
    rig, settings
):
    own, packets = rig(**settings).connect(), in_counts(RECORD)
    own.fake.add(packets[:102])
    own.read_to(2500)
    own.fake.close()
    own.fake.add(packets[102:])
    own.fake.start()
    own.read_to(7000)
    assert own.fake.sent == len(packets)
    assert own.data == pytest.approx(RECORD.data, abs=ONE_COUNT)
    assert next(block.time for block in own.blocks if block.time) == START
    (event,) = own.events()
    assert not event.flaws
    assert times_s(event.record, own.tower) == pytest.approx(times_s(RECORD, own.tower), rel=1e-3)


def test_a_restarted_daemon_goes_on_from_ten_seconds_before_it_stopped(rig):
    own, packets = rig().connect(), in_counts(SHORT, size=70)
    own.fake.add(packets[:98])
    own.read_to(1680)
    own.stream.close()
    own.fake.add(packets[98:])
    own.connect().read_to(3000)
    again = np.hstack([SHORT.data[:, :1680], SHORT.data[:, 680:]])
    assert own.data == pytest.approx(again, abs=ONE_COUNT)
    assert "DATA A 2024,5,17,3,20,5" in [c.replace(",0", ",") for c in own.fake.commands]


def test_channels_that_come_late_out_of_order_or_twice_are_aligned(rig):
    own, packets, rng = rig().connect(), in_counts(SHORT), random.Random(0)
    lags_s = {"A0": 0, "A1": 12, "A2": 3, "A3": 0}
    later = sorted(
        packets[4:] + packets[30:40], key=lambda p: p[0] + lags_s[p[1][1]] + rng.uniform(0, 4)
    )
    for packet in packets[:4] + later:
        own.fake.add([packet])
    own.read_to(2000)
    assert own.data == pytest.approx(SHORT.data, abs=ONE_COUNT)


def test_other_rates_and_stamps_off_the_grid_are_resampled(rig):
    own, times = rig().connect(), SHORT.times_s
    counts = COUNTS_PER_M_S2 * SHORT.data
    hum = 1e5 * np.sin(2 * np.pi * 80 * np.arange(4000) / 200)
    streams = [
        (counts[0], 100, 0),
        (taken_at(counts[1], 100, times + 0.0037), 100, 0.0037),
        (taken_at(counts[2], 100, np.arange(4000) / 200) + hum, 200, 0),
        (taken_at(counts[3], 100, np.arange(1600) / 80), 80, 0),
    ]
    each = (
        records(f"IV.A{n}..HNE", s.round().astype(int), *more)
        for n, (s, *more) in enumerate(streams)
    )
    own.fake.add(sorted((p for packets in each for p in packets), key=lambda p: p[0]))
    own.read_to(1900)
    first = round(100 * (next(b.time for b in own.blocks if b.time) - START).total_seconds())
    assert own.data[:, 100:1800] == pytest.approx(SHORT.data[:, first:][:, 100:1800], abs=1e-4)
    assert "only 80 S/s" in own.condition.notes[0]


def test_a_lost_packet_is_a_hole_and_a_time_that_the_server_lacks_is_a_gap(rig):
    own = rig(device="max_lag_s = 0.3").connect()
    own.fake.add(
        p for p in in_counts(SHORT) if not 10 <= p[0] < 13 and (p[0], p[1][1]) != (4, "A2")
    )
    own.read_to(2000)
    holes = np.zeros((4, 2000), bool)
    holes[2, 400:500] = holes[:, 1000:1300] = True
    assert (np.isnan(own.data) == holes).all()
    (gap,) = (block for block in own.blocks if block.condition.error)
    assert (gap.time, gap.data.shape[1]) == (START + timedelta(seconds=10), 300)


@pytest.mark.slow
def test_an_event_does_not_wait_for_ever_for_a_server_that_has_gone(rig):
    packets = in_counts(SHEAR.record(1, pga=2))  # first: an idle client soon connects anew
    own = rig(device="timeout_s = 4").connect()
    own.fake.add(packets[:100])
    own.read_to(2500)
    own.fake.close()
    own.read_until(lambda: own.blocks[-1].is_break)
    assert "SeedLink server at 127.0.0.1" in own.condition.error
    own.fake.add(packets[100:])
    own.fake.start()
    own.read_to(7000)
    first, second = own.events()
    assert (first.flaws, first.record.duration_s) == ({"cut_off"}, 25)
    assert second.record.start_time < START + timedelta(seconds=25)
    assert second.record.data[:, -4500:] == pytest.approx(own.data[:, -4500:])


def test_latency_and_the_worst_clocks_quality_are_reported(rig):
    own, late_s = rig().connect(), time.time() - START.timestamp() - 27
    for name, quality in zip(SHEAR.names, (100, 90, 35, None), strict=True):
        own.fake.add(
            records(f"IV.{name}..HNE", np.arange(2000), 100, round(late_s), quality=quality)
        )
    own.read_to(2000)
    assert own.condition.clock_quality_pct == 35
    assert own.condition.latency_s == pytest.approx(
        time.time() - START.timestamp() - late_s - 20, abs=1.5
    )


@pytest.mark.parametrize(
    ("xml", "told"),
    [
        ("", "no StationXML gives that of IV.A0..HNE"),
        (station_xml(SHEAR.names, "M/S"), "measures 'm/s'"),
    ],
    ids=["none", "velocity"],
)
def test_counts_are_never_taken_for_accelerations(rig, xml, told):
    own = rig()
    (own.folder / "stations.xml").write_text(xml)
    own.connect().fake.add(in_counts(SHORT))
    with pytest.raises(DeviceError, match=told):
        own.read_to(1)


@pytest.mark.slow
def test_floats_take_the_tower_files_unit_and_a_name_that_fits_two_streams_is_a_fault(rig):
    own = rig(has_full_names=False, is_shared=True, device="max_lag_s = 2\ntimeout_s = 4")
    (own.folder / "stations.xml").unlink()
    streams = {f"IV.{name}..HNE": SHORT[name] for name in SHEAR.names} | {"IV.A3..HNN": SHORT["A0"]}
    each = [p for name, samples in streams.items() for p in records(name, samples, 100)]
    packets = sorted([*each, *records("IV.A0..LCQ", np.arange(20), 1)], key=lambda p: p[0])
    own.connect().fake.add(packets)
    own.read_to(2000)
    assert own.data[:3] == pytest.approx(SHORT.data[:3], abs=1e-6)
    assert own.condition.faults.keys() == {"A3"}
    assert "could be any of IV.A3..HNE, IV.A3..HNN" in own.condition.faults["A3"]


def test_a_guest_names_a_server_that_is_not_there_and_a_missing_file_is_named_at_once(rig):
    own = rig(device='stations = "absent.xml"')
    with pytest.raises(InputError, match=r"device\.stations: absent\.xml: no such file"):
        open_device(load_tower(own.folder / "tower.toml"))
    own.fake.close()
    (own.folder / "tower.toml").write_text(toml_for(own.fake.address))
    with pytest.raises(DeviceError, match="Connection refused"):
        [*open_device(load_tower(own.folder / "tower.toml"), is_guest=True).blocks()]


def aligned(arrivals):
    """Each is a time of arrival, a channel and a second of its samples. The wait is 10 s."""
    aligner, data, delays_s = Aligner("abc", 10, 10, None), [], []
    for now_s, name, second in sorted(arrivals):
        aligner.add(name, (1000 + second) * 10**9, 10, np.full(10, float(second)), now_s)
        for time_ns, block in aligner.ready(now_s):
            data.append(block)
            delays_s.append(now_s - (time_ns / 1e9 - 1000))
    return np.hstack(data), delays_s, aligner.silent()


def test_a_channel_that_dies_holds_the_others_up_only_for_a_while():
    arrivals = [(s + 1, name, s) for s in range(100) for name in "abc" if name != "c" or s < 20]
    data, delays_s, silent = aligned(arrivals)
    assert np.isfinite(data).sum(axis=1).tolist() == [1000, 1000, 200]
    assert (max(delays_s) <= 12, delays_s[-1], silent) == (True, 1, ["c"])


@pytest.mark.slow
def test_an_outage_gives_nothing_up_even_if_each_station_then_sends_its_backlog_in_turn():
    def arrival_s(name, second):
        return second + 1 if second < 20 else 1000 + 4 * "abc".index(name) + second / 250

    data, _, _ = aligned([(arrival_s(name, s), name, s) for s in range(1000) for name in "abc"])
    assert data.tolist() == [np.repeat(np.arange(1000.0), 10).tolist()] * 3


def test_a_channel_whose_clock_is_an_hour_behind_does_not_hold_the_others_up():
    data, delays_s, silent = aligned(
        [(s + 1, n, s - 3600 * (n == "a")) for s in range(99) for n in "abc"]
    )
    assert (np.isnan(data).all(axis=1).tolist(), delays_s[-1], silent) == ([1, 0, 0], 1, ["a"])
