"""The NI backend, through the real nidaqmx package, against a fake server on loopback."""

from contextlib import closing
from itertools import groupby

import grpc
import numpy as np
import pytest
import trustme
from nidaqmx import constants

from acquisition.devices import DeviceError, open_device
from acquisition.devices.ni import thermometers
from acquisition.devices.ni.device import NiDaq
from acquisition.extraction import recorded
from benchmarks.support import demo_tower
from tests.support.ni_bench import QUAKE, QUIET, edited, lags_s, truth_at
from tests.support.ni_fake import wired
from towerwatch import analyze


@pytest.mark.parametrize(
    ("asked_hz", "true_hz"), [(100, 51200 / 31), (2000, 2048), (2560, 2560), (5000, 5120)]
)
def test_asking_for_100_samples_a_second_gives_100_whatever_the_hardware_makes_of_it(
    bench, asked_hz, true_hz
):
    tower = demo_tower(earthquakes=[QUAKE], **QUIET)
    rig = bench(tower, rate_hz=100, hardware_rate_hz=asked_hz)
    rig.read(1)
    samples, elapsed_s = rig.data.shape[1], rig.fake.elapsed_s()
    rig.read(30)
    assert rig.blocks[-1].condition.hardware_rate_hz == pytest.approx(true_hz)
    assert rig.data.shape[1] - samples == pytest.approx(
        100 * (rig.fake.elapsed_s() - elapsed_s), abs=1
    )
    truth = truth_at(tower, true_hz, rig.true_times_s())
    assert np.abs(lags_s(rig.data, truth, 100)).max() < 5e-6
    # Accelerometers lack what lies near 0.04 Hz. Bridges are DC-coupled, and lack nothing.
    misses = np.abs(rig.data - truth).max(axis=1) / np.abs(truth).max(axis=1)
    assert (misses < [0.02] * 4 + [1e-4] * 3).all()


@pytest.mark.slow
def test_each_modules_delay_and_each_channels_coupling_are_taken_out(bench):
    def calibrate(document):
        document["channels"][3]["daq"]["coupling_hz"] = 0.55

    tower = demo_tower(earthquakes=[QUAKE], **QUIET)
    lags = []
    for is_calibrated in (False, True):
        rig = bench(tower)
        rig.fake.modules["LowMod2"].product = "NI 9236"
        rig.fake.coupling_hz["HighMod1/ai1"] = 0.55
        rig.connect(edited(rig.tower, calibrate) if is_calibrated else rig.tower)
        rig.read(30)
        lags.append(np.abs(lags_s(rig.data, truth_at(tower, 2560, rig.true_times_s()), 100)))
    assert lags[0][3] > 50e-6
    assert lags[1].max() < 5e-6
    assert "differ by 0.7 ms" in rig.blocks[-1].condition.notes[0]


def test_all_fast_channels_share_one_task_and_temperature_has_its_own(bench, monkeypatch):
    def add_thermometer(document):
        document["channels"] += ({"name": "T", "kind": "temperature"},)

    monkeypatch.setattr(thermometers, "READ_EVERY_S", 0.05)
    chassis = [{"name": "High", "address": "high.test"}, {"name": "Low", "address": "low.test"}]
    rig = bench(edited(demo_tower(), add_thermometer), chassis=chassis)
    while not rig.blocks or np.isnan(rig.data[-1, -1]):
        rig.read(0.1)
    fast, slow = rig.fake.tasks["towerwatch-demo"], rig.fake.tasks["towerwatch-demo-temperature"]
    assert [len(fast.channels), len(slow.channels), rig.data[-1, -1]] == [7, 1, 17.5]
    assert fast.channels[0].physical_channel == "HighMod1/ai0"
    assert fast.buffer == 60 * 2560
    gauge = fast.channels[-1]
    assert gauge.strain_config_raw == constants.StrainGageBridgeType.QUARTER_BRIDGE_I.value
    assert (gauge.gage_factor, gauge.nominal_gage_resistance) == (2.1, 350)

    slow.error = -200045
    rig.fake.modules["HighMod2"].product = "NI 9211"
    while not rig.blocks[-1].condition.notes:
        rig.read(0.1)
    rig.read(0.1)
    assert "temperatures cannot be read" in rig.blocks[-1].condition.notes[0]
    assert np.isnan(rig.data[-1, -1])
    assert rig.errors == []
    rig.stream.close()
    assert rig.fake.tasks == {}


def test_a_thermocouple_uses_the_modules_own_cold_junction(bench):
    def add_thermometer(document):
        daq = {"input": "HighMod2/ai0", "sensor": "type_k"}
        document["channels"] += ({"name": "T", "kind": "temperature", "daq": daq},)

    rig = bench()
    rig.fake.modules["HighMod2"].product = "NI 9211"
    rig.connect(edited(rig.tower, add_thermometer))
    while not rig.blocks or np.isnan(rig.data[-1, -1]):
        rig.read(0.1)
    (request,) = rig.fake.tasks["towerwatch-demo-temperature"].channels
    assert request.thermocouple_type_raw == constants.ThermocoupleType.K.value
    assert request.cjc_source_raw == constants.CJCSource.BUILT_IN.value


def test_partial_reads_lose_and_shift_nothing(bench):
    tower = demo_tower(earthquakes=[QUAKE])
    whole, broken = bench(tower), bench(tower)
    broken.fake.short_reads = [256, 100, 0, 1, 255, 0, 0, 37] * 10
    whole.read(15)
    broken.read(15)
    np.testing.assert_allclose(broken.data[:, :1500], whole.data[:, :1500], rtol=0, atol=1e-8)
    assert broken.errors == []


def overflow(rig):
    rig.fake.let_pass(65)
    return rig.read_until_error()


def lose_both_chassis(rig):
    rig.fake.unplug("Low")
    rig.fake.unplug("High")
    error = rig.read_until_error()
    rig.read_until_error("-201401")
    rig.fake.let_pass(65)
    rig.fake.unplugged.clear()
    return error


def stall_the_server(rig):
    rig.fake.answering.clear()
    error = rig.read_until_error()
    rig.fake.let_pass(65)
    rig.fake.answering.set()
    return error


def restart_the_server(rig):
    rig.fake.close()
    error = rig.read_until_error()
    rig.fake.let_pass(65)
    rig.fake.start()
    return error


def stop_the_clock(rig):
    rig.fake.short_reads = [0]
    error = rig.read_until_error()
    rig.fake.let_pass(65)
    return error


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mishap", "told"),
    [
        (overflow, "overwritten before they were read"),
        (lose_both_chassis, "chassis cannot be reached"),
        (stall_the_server, "has stalled"),
        (restart_the_server, "gRPC server at 127.0.0.1"),
        (stop_the_clock, "gave no samples"),
    ],
)
def test_after_a_mishap_the_gap_has_its_true_length_and_sensors_settle_again(bench, mishap, told):
    tower = demo_tower(earthquakes=[{"at_s": 90, "pga_g": 0.1}], **QUIET)
    waits_in_vain = mishap in (stall_the_server, stop_the_clock)
    rig = bench(tower, settle_s=5, **({"timeout_s": 1} if waits_in_vain else {}))
    rig.read(10)
    assert told in mishap(rig)
    rig.read(40)
    gap = np.isnan(rig.data).all(axis=0)
    assert gap.sum() == pytest.approx(6570, abs=20)
    truth = truth_at(tower, 2560, rig.true_times_s())
    assert np.abs(lags_s(rig.data[:, -3000:], truth[:, -3000:], 100)).max() <= 0.005
    measured = [block.is_settled for block in rig.blocks if block.time]
    assert [state for state, _ in groupby(measured)] == [False, True, False, True]
    assert list(rig.fake.tasks) == ["towerwatch-demo"]


REMEDIES = {
    None: (-200279, -200361, -200010, -50103, -200089, -209838, -209836, -209859, -209861, -299999),
    "SelfTestDevice": (-200045, -88705, -88708, -88709, -88710, -201003, -200324, -200220, -50405),
    "ReserveNetworkDevice": (
        -201390,
        -201250,
        -201251,
        -201252,
        -201253,
        -201401,
        -201388,
        -201420,
    ),
    "ResetDevice": (-201389,),
}


@pytest.mark.slow
@pytest.mark.parametrize("remedy", REMEDIES)
def test_each_error_gets_its_remedy(bench, remedy):
    rig = bench(chassis=[{"name": "Low"}, {"name": "High"}])
    rig.fake.added = rig.fake.reserved = {"Low", "High"}
    rig.read(1)
    for code in REMEDIES[remedy]:
        rig.fake.calls.clear()
        rig.fake.failures["ReadAnalogF64"] = [code]
        rig.read(1)
        assert f"NI error {code}" in rig.errors[-1]
        applied = {call for call in REMEDIES if rig.fake.calls[call]}
        assert applied == {remedy, "SelfTestDevice" if remedy == "ResetDevice" else None} - {None}


def test_a_device_that_keeps_failing_its_self_test_is_reset(bench):
    rig = bench()
    rig.read(1)
    rig.fake.failures = {"ReadAnalogF64": [-50405], "SelfTestDevice": [-50405] * 8}
    rig.read(1)
    assert rig.fake.calls["ResetDevice"] == 2
    assert "switch the chassis off and on" in rig.errors[-1]


def test_another_hosts_chassis_is_taken_only_if_the_tower_file_says_so(bench):
    def override(document):
        document["device"]["chassis"][1]["override_reservation"] = True

    rig = bench()
    rig.fake.taken.add("High")
    rig.read(1)
    assert "another host has reserved" in rig.blocks[-1].condition.faults["HighMod1"]
    allowed = edited(rig.tower, override)
    with pytest.raises(DeviceError, match="another host"):
        next(NiDaq(allowed, is_guest=True).blocks())
    rig.connect(allowed)
    rig.read(1)
    assert (rig.blocks[-1].condition.error, rig.blocks[-1].condition.faults) == (None, {})


def test_the_task_of_a_killed_daemon_is_cleared_but_a_guest_leaves_it_alone(bench):
    rig = bench()
    rig.read(1)
    with pytest.raises(DeviceError, match="another task or program"):
        next(NiDaq(rig.tower, is_guest=True).blocks())
    rig.read(1)
    rig.connect(rig.tower)
    rig.read(1)
    assert rig.errors == []


def test_the_task_of_a_killed_guest_does_not_lock_the_daemon_out(bench):
    rig = bench()
    with closing(NiDaq(rig.tower, is_guest=True).blocks()) as guest:
        next(guest)
        rig.read(1)
    assert rig.errors == []


@pytest.mark.parametrize(
    ("row", "wiring", "told"),
    [
        (0, {"excitation_ma": 4}, "refuses a setting.*DAQmx_AI_Excit_Val"),
        (0, {"input": "LowMod1/ai9"}, "A0 is on LowMod1/ai9, but the NI 9234 has no such input"),
        (0, {"input": "LowMod2/ai3"}, "does not support the measurement"),
        (4, {"input": "HighMod2/ai0"}, r"the delay of HighMod2 \(NI 9217\) is unknown"),
    ],
)
def test_wrong_wiring_is_reported_and_not_tried_again(bench, row, wiring, told):
    rig = bench()
    rig.connect(edited(rig.tower, lambda document: document["channels"][row]["daq"].update(wiring)))
    with pytest.raises(DeviceError, match=told):
        rig.read(1)
    assert rig.fake.tasks == {}


def test_a_module_that_the_driver_only_simulates_is_refused(bench):
    rig = bench()
    rig.fake.modules["LowMod1"].is_simulated = True
    with pytest.raises(DeviceError, match="LowMod1 is simulated"):
        rig.read(1)


@pytest.mark.parametrize("has_time_stamps", [True, False])
def test_times_follow_utc_when_the_sample_clock_runs_fast(bench, has_time_stamps, monkeypatch):
    monkeypatch.setattr("acquisition.clock.SPAN_S", 3.0)
    rig = bench(fake={"clock_error_ppm": 500})
    rig.fake.has_time_stamps = has_time_stamps
    rig.read(60)
    last = rig.blocks[-1]
    assert last.condition.clock_drift_ppm == pytest.approx(500, abs=2)
    ahead_s = 0.5 + 0.33 + 40 / 2560  # the block, half the filter, and the module's delay
    assert rig.fake.now() - last.time.timestamp() == pytest.approx(ahead_s, abs=0.01)
    assert bool(last.condition.notes) != has_time_stamps


def test_a_time_stamp_that_is_refused_only_at_the_commit_is_done_without(bench):
    rig = bench()
    rig.fake.failures["TaskControl"] = [-209842]
    rig.read(1)
    assert not rig.fake.tasks["towerwatch-demo"].is_stamped
    assert "no time stamp" in rig.blocks[-1].condition.notes[0]


@pytest.mark.slow
def test_clipping_survives_decimation_so_the_analysis_names_it(bench):
    def turn_up(document):
        document["channels"][3]["daq"]["sensitivity_mv_g"] = 20_000

    rig = bench(demo_tower(earthquakes=[{"at_s": 15, "pga_g": 0.15}]))
    rig.connect(edited(rig.tower, turn_up))
    rig.read(85)
    rig.device.blocks = lambda: (block for block in rig.blocks)
    (event,) = recorded(rig.tower, rig.device)
    faults = analyze(event.record, rig.tower).result.quality
    assert [(fault.channel, fault.fault) for fault in faults] == [("A3", "clipped")]


def test_a_server_behind_tls_needs_the_clients_certificate(bench, tmp_path):
    authority = trustme.CA()
    server, client = authority.issue_cert("127.0.0.1"), authority.issue_cert("daemon.test")
    pems = {
        "server_ca_file": authority.cert_pem,
        "client_cert_file": client.cert_chain_pems[0],
        "client_key_file": client.private_key_pem,
    }
    for name, pem in pems.items():
        pem.write_to_path(tmp_path / name)
    pair = server.private_key_pem.bytes(), server.cert_chain_pems[0].bytes()
    credentials = grpc.ssl_server_credentials([pair], authority.cert_pem.bytes(), True)
    rig = bench(fake={"credentials": credentials}, **{n: str(tmp_path / n) for n in pems})
    rig.read(1)
    assert rig.errors == []
    rig.connect(
        wired(demo_tower(), rig.fake.address, server_ca_file=str(tmp_path / "server_ca_file"))
    )
    assert "gRPC server" in rig.read_until_error()


def test_a_missing_driver_is_named_at_once():
    with pytest.raises(DeviceError, match="demo: the NI-DAQmx driver is not installed"):
        open_device(wired(demo_tower(), None))
