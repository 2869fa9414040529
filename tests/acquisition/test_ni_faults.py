"""Modules and chassis that go and return, and what NI's driver refuses."""

import os
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import tzlocal
from scipy import signal

from acquisition.coupling import CouplingCorrection
from acquisition.daemon import acquire
from acquisition.devices import DeviceError
from acquisition.devices.ni import device as ni_device
from acquisition.devices.ni import lost, thermometers
from acquisition.extraction import recorded
from benchmarks.support import demo_tower
from service.store import embedded
from tests.support.ni_bench import QUAKE, QUIET, edited, lags_s, truth_at
from tests.support.ni_fake import DriverError, FakeModule
from towerwatch import analyze


@pytest.fixture(autouse=True)
def _quick_looks(monkeypatch):
    monkeypatch.setattr(lost, "LOOK_EVERY_S", 0.05)
    monkeypatch.setattr(thermometers, "READ_EVERY_S", 0.05)


def faults(rig):
    return rig.blocks[-1].condition.faults


def read_until(rig, is_done):
    while not (rig.blocks and rig.blocks[-1].time and is_done()):
        rig.read(0.1)


def living(rig):
    return [
        n
        for n, own in zip(rig.device.channels, rig.blocks[-1].data, strict=True)
        if np.isfinite(own).all()
    ]


@pytest.mark.slow
def test_with_one_of_three_modules_pulled_an_earthquake_is_recorded_on_the_other_two(bench):
    tower = demo_tower(earthquakes=[{"at_s": 25, "pga_g": 0.1}])
    rig = bench(tower)
    rig.read(3)
    rig.fake.pull("HighMod1")
    rig.read(90)
    assert "module HighMod1 is lost, and with it A2, A3" in faults(rig)["HighMod1"]
    assert np.isnan(rig.data).all(axis=0).sum() < 100
    rig.device.blocks = lambda: (block for block in rig.blocks)
    (event,) = recorded(rig.tower, rig.device)
    assert np.isnan(event.record.data).all(axis=1).tolist() == [0, 0, 1, 1, 0, 0, 0]
    assert np.isfinite(event.record.data[[0, 1, 4, 5, 6]]).all()
    assert abs(event.record["A0"]).max() == pytest.approx(0.1 * 9.81, rel=0.1)
    assert analyze(event.record, rig.tower).result.status == "inconclusive"


@pytest.mark.slow
def test_a_module_that_is_listed_but_fails_every_task_is_done_without(bench, monkeypatch):
    monkeypatch.setattr(ni_device, "MAX_WAIT_S", 0.1)
    rig = bench()
    rig.read(1)
    rig.fake.modules["HighMod1"], find = rig.fake.pull("HighMod1"), rig.fake._module

    def failing(request):
        if request.physical_channel.startswith("HighMod1/"):
            raise DriverError(-201003)
        return find(request)

    monkeypatch.setattr(rig.fake, "_module", failing)
    read_until(rig, lambda: faults(rig))
    assert (list(faults(rig)), living(rig)[:2]) == (["HighMod1"], ["A0", "A1"])


def test_a_module_that_returns_is_taken_back_and_its_new_serial_number_is_told(bench):
    rig = bench()
    rig.read(1)
    before, module = rig.blocks[-1].condition.modules, rig.fake.pull("HighMod1")
    read_until(rig, lambda: faults(rig))
    assert "HighMod1 of A2 is missing; devices found: " in faults(rig)["HighMod1"]
    module.serial, rig.fake.modules["HighMod1"] = 0xBEEF, module
    read_until(rig, lambda: not faults(rig))
    assert living(rig) == list(rig.device.channels)
    changed = rig.blocks[-1].condition.modules.items() - before.items()
    assert changed == {("A2", "NI 9234 serial 0000BEEF ai0"), ("A3", "NI 9234 serial 0000BEEF ai1")}


@pytest.mark.parametrize(("chassis", "left"), [("High", 5), ("Low", 2)])
@pytest.mark.parametrize("is_from_the_start", [False, True])
def test_a_lost_chassis_leaves_the_other_recording_until_it_returns(
    bench, chassis, left, is_from_the_start
):
    rig = bench()
    rig.read(0 if is_from_the_start else 1)
    rig.fake.unplug(chassis)
    read_until(rig, lambda: faults(rig))
    assert len(living(rig)) == left
    assert "chassis cannot be reached" in faults(rig)[f"{chassis}Mod1"]
    rig.fake.unplugged.clear()
    read_until(rig, lambda: not faults(rig))
    assert len(living(rig)) == 7


@pytest.mark.slow
def test_a_module_is_not_taken_back_in_the_middle_of_an_earthquake(bench):
    rig = bench(demo_tower(earthquakes=[{"at_s": 15, "pga_g": 0.1}]))
    module, stop, flaws = rig.fake.pull("HighMod1"), threading.Event(), []

    class Sink:
        extend, mark = staticmethod(lambda _: None), flaws.append

        def begin(self, _):
            rig.fake.modules["HighMod1"] = module

        def end(self):
            flaws.append(rig.device._lost.has_returned)
            stop.set()

    acquire(rig.tower, rig.device, Sink(), stop)
    assert flaws == [True]


def test_a_loose_module_does_not_keep_breaking_off_the_others(bench):
    rig = bench()
    for _ in range(2):
        read_until(rig, lambda: not faults(rig))
        module = rig.fake.pull("LowMod2")
        read_until(rig, lambda: faults(rig))
        rig.fake.modules["LowMod2"] = module
    starts = rig.fake.calls["StartTask"]
    rig.read(10)
    assert (rig.fake.calls["StartTask"], [*faults(rig)]) == (starts, ["LowMod2"])


def test_a_wrong_module_in_the_slot_leaves_the_others_recording(bench):
    rig = bench()
    rig.read(1)
    rig.fake.pull("HighMod1")
    read_until(rig, lambda: faults(rig))
    rig.fake.modules["HighMod1"] = FakeModule("NI 9237", "High", 7)
    read_until(rig, lambda: "does not support" in faults(rig).get("HighMod1", ""))
    assert len(living(rig)) == 5


def test_chassis_that_will_not_keep_time_together_leave_the_first_recording(bench):
    rig = bench()
    rig.read(1)
    rig.fake.failures = {"ReadAnalogF64": [-209838], "TaskControl": [-209836] * 5}
    rig.read(0.5)
    assert (
        "not synchronised"
        in next(b for b in rig.blocks if b.condition.faults).condition.faults["HighMod1"]
    )


def with_thermometers(rig, **inputs):
    def add(document):
        for name, (own, sensor) in inputs.items():
            daq = {"input": own, "sensor": sensor}
            document["channels"] += ({"name": name, "kind": "temperature", "daq": daq},)

    rig.connect(edited(rig.tower, add))


def test_thermometers_on_two_chassis_get_a_task_each_and_fail_alone(bench):
    rig = bench()
    rig.fake.modules["LowMod3"] = FakeModule("NI 9217", "Low", 3)
    with_thermometers(rig, T1=("LowMod3/ai0", "pt100"), T2=("HighMod2/ai0", "pt100"))
    read_until(rig, lambda: {"T1", "T2"} <= set(living(rig)))
    module = rig.fake.pull("LowMod3")
    read_until(rig, lambda: "is missing" in faults(rig).get("LowMod3", ""))
    assert living(rig)[-2:] == ["S2", "T2"]
    rig.fake.modules["LowMod3"] = module
    read_until(rig, lambda: "T1" in living(rig))
    assert rig.errors == []


@pytest.mark.parametrize("sensor", ["pt100", "pt1000"])
def test_the_9219_gets_its_500_microamperes(bench, sensor):
    rig = bench()
    rig.fake.modules["HighMod2"].product = "NI 9219"
    with_thermometers(rig, T=("HighMod2/ai0", sensor))
    read_until(rig, lambda: "T" in living(rig) or faults(rig))
    assert rig.data[-1, -1] == 17.5


@pytest.mark.parametrize(
    "refusal", [("commit", -200452), ("commit", -209843), ("start", -209843), ("wait", -209844)]
)
def test_settings_for_time_stamps_never_keep_a_task_from_starting(bench, refusal):
    rig = bench()
    rig.fake.refuses_stamps = refusal
    rig.read(1)
    assert "no time stamp" in rig.blocks[-1].condition.notes[0]
    assert rig.fake.calls["CfgSampClkTiming"] <= 2


def test_a_modules_coupling_of_zero_is_dc(bench):
    def own_supply(document):
        document["device"]["modules"] = [{"name": "LowMod1", "coupling_hz": 0}]
        for channel in document["channels"][:2]:
            channel["daq"]["excitation_ma"] = 0

    tower = demo_tower(earthquakes=[QUAKE], **QUIET)
    rig = bench(tower)
    rig.connect(edited(rig.tower, own_supply))
    rig.read(20)
    assert rig.fake.tasks["towerwatch-demo"].coupled == {"HighMod1/ai0", "HighMod1/ai1"}
    assert np.abs(lags_s(rig.data, truth_at(tower, 2560, rig.true_times_s()), 100)).max() < 5e-6


def test_dc_coupling_with_iepe_is_a_fault_of_the_tower_file(bench):
    rig = bench(modules=[{"name": "LowMod1", "coupling_hz": 0}])
    with pytest.raises(DeviceError, match=r"remove coupling_hz = 0.*-201172"):
        rig.read(1)


def test_a_sensors_corner_does_not_swell_the_converters_offset(bench):
    def with_corner(document):
        document["channels"][0]["daq"]["sensor_corner_hz"] = 1.0

    rig = bench(demo_tower(**QUIET))
    rig.fake.offsets_v["LowMod1/ai0"] = 0.001
    rig.connect(edited(rig.tower, with_corner))
    rig.read(30)
    assert np.abs(rig.data[0]).max() * 2 / 9.81 < 0.001


def test_two_corners_are_undone_and_an_offset_that_comes_later_dies_away():
    times_s = np.arange(40_000) / 200
    wave = np.sin(2 * np.pi * times_s)
    passed = signal.lsim(([1, 0, 0], np.poly([-np.pi, -2 * np.pi])), wave, times_s)[1]
    correction = CouplingCorrection(200, [(0.5, 1.0)] * 2)
    correction.push(np.zeros((2, 20)))
    found, offset = correction.push(np.array([passed, np.full(len(wave), 0.001)]))[:, -2000:]
    assert found == pytest.approx(wave[-2000:], abs=0.012)
    assert np.abs(offset).max() < 1e-6


def test_the_9232_is_asked_for_its_range_and_its_current(bench):
    tower = demo_tower(earthquakes=[{"at_s": 2, "pga_g": 0.3}], **QUIET)
    figures = {"delay_samples": 40, "coupling_hz": 0.5}
    rig = bench(tower, modules=[{"name": "HighMod1", **figures}])
    rig.fake.modules["HighMod1"].product = "NI 9232"
    rig.connect(
        edited(rig.tower, lambda d: d["channels"][3]["daq"].update(sensitivity_mv_g=20_000))
    )
    rig.read(15)
    truth = truth_at(tower, 2560, rig.true_times_s())[3]
    assert abs(truth).max() / 9.81 * 20 > 10
    assert rig.data[3] == pytest.approx(truth, abs=0.02 * abs(truth).max())


@pytest.mark.parametrize("states_its_address", [True, False])
def test_a_chassis_that_ni_max_calls_by_another_name_is_named(bench, states_its_address):
    rig = bench()
    rig.fake.addresses["cDAQ9189-1F2E"] = "high.test"
    rig.fake.added |= {"cDAQ9189-1F2E"} if states_its_address else set()
    with pytest.raises(
        DeviceError, match=r"high\.test is named 'cDAQ9189-1F2E' in NI MAX, and not"
    ):
        rig.read(1)


@pytest.mark.parametrize("rule", ["CET-1CEST,M3.5.0,M10.5.0/3", "<+03>-3", "UTC0"])
def test_a_posix_rule_in_tz_costs_nothing(bench, monkeypatch, rule):
    monkeypatch.setenv("TZ", rule)
    monkeypatch.setattr(tzlocal.unix, "_cache_tz", None)
    monkeypatch.setattr(tzlocal.unix, "_cache_tz_name", None)
    rig = bench()
    rig.read(1)
    assert (rig.blocks[-1].condition.notes, os.environ["TZ"]) == ((), rule)
    assert rig.blocks[-1].time.timestamp() == pytest.approx(rig.fake.now(), abs=1)


@pytest.mark.parametrize(("platform", "mode"), [("win32", 0o777), ("linux", 0o700)])
def test_on_windows_no_folder_is_made_with_mode_700(monkeypatch, platform, mode):
    """Python turns that mode alone into rights for its maker and the administrators."""
    modes = []
    with monkeypatch.context() as patch:
        patch.setattr(Path, "mkdir", lambda _, mode, **__: modes.append(mode))
        patch.setattr(sys, "platform", platform)
        embedded._make_private(Path("postgres"))
    assert modes == [mode]
