"""Faulty clocks: those whose stamps tell the truth, and those whose stamps do not."""

import io
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter

from benchmarks.clocks import START, as_miniseed, stepped, taken_at
from tests.support.files import zipped
from tests.support.shear_tower import ShearTower
from towerwatch import InputError, Record, analyze, formats, learn_baseline
from towerwatch.formats.timing.resampling import values_at

SHEAR = ShearTower()
TOWER, RECORD = SHEAR.tower(), SHEAR.record(1)
TIMES_S = RECORD.times_s
INNER = slice(100, -100)


def drops_pct(result):
    return [layer.velocity_drop_pct for layer in result.lines[0].layers]


def timing_faults(result):
    return [fault.channel for fault in result.quality if fault.fault == "timing"]


def assert_is_the_record(found, atol=3e-4):
    first = round((found.record.start_time - START).total_seconds() * 100)
    ours = found.record.data[:, INNER]
    np.testing.assert_allclose(ours, RECORD.data[:, first + 100 :][:, : ours.shape[1]], atol=atol)


@given(st.floats(0.01, 0.4), st.floats(0.99, 1.01))
def test_values_between_samples_are_those_of_the_sine(cycles, step):
    places = 100 + step * np.arange(200)
    found = values_at(np.sin(2 * np.pi * cycles * np.arange(400)), places)
    np.testing.assert_allclose(found, np.sin(2 * np.pi * cycles * places), atol=1e-5)


@pytest.mark.parametrize("name", SHEAR.names)
@pytest.mark.parametrize(("ppm", "block"), [(-100, 100), (100, 1000), (20, 100)])
def test_a_sound_tower_with_one_drifting_channel_is_ok_within_one_percent(judge, name, ppm, block):
    found = formats.parse(as_miniseed(RECORD, {name: 1e-6 * ppm * TIMES_S}, block=block), TOWER)
    way = "slow" if ppm > 0 else "fast"
    assert found.notes == (f"the clock of {name} runs {abs(ppm)} ppm {way}; it is resampled",)
    result = judge(found.record)
    assert (result.status, result.quality) == ("ok", [])
    assert drops_pct(result) == pytest.approx([0, 0, 0], abs=0.3)


@pytest.mark.parametrize(
    ("lags_s", "told"),
    [
        (0.002 * (TIMES_S >= 8), "steps by +2 ms at 8 s"),
        (1e-4 * (TIMES_S - 30).clip(0), "wanders"),
        (-5e-5 * TIMES_S + 0.003 * (TIMES_S >= 5), "runs 50 ppm fast and steps by +3 ms at 5 s"),
        (-0.008 * TIMES_S, "runs 8e+03 ppm fast"),
    ],
)
def test_true_stamps_give_back_the_samples_of_a_true_clock(lags_s, told):
    found = formats.parse(as_miniseed(RECORD, {"A2": lags_s}), TOWER)
    assert told in " ".join(found.notes)
    assert_is_the_record(found, atol=3e-3)


def test_a_drift_that_all_channels_share_changes_no_sample():
    errors_s = dict.fromkeys(SHEAR.names, 1e-4 * np.arange(70))
    found = formats.parse(as_miniseed(RECORD, stamp_errors_s=errors_s), TOWER)
    np.testing.assert_array_equal(found.record.data, RECORD.data.astype("f4"))
    assert found.record.timing_errors_s == (0,) * 4


def test_jittering_stamps_move_no_sample_and_their_doubt_widens_the_errors(judge):
    errors_s = {"A3": np.random.default_rng(0).normal(0, 0.003, 70)}
    found = formats.parse(as_miniseed(RECORD, stamp_errors_s=errors_s), TOWER)
    assert_is_the_record(found, atol=1e-7)
    assert found.record.timing_errors_s == pytest.approx([0, 0, 0, 0.003 / 70**0.5], rel=0.25)
    (*_, middle, top), (*_, usual) = (judge(r).lines[0].layers for r in (found.record, RECORD))
    assert top.travel_time_sigma_s == pytest.approx(found.record.timing_errors_s[3], rel=0.05)
    assert top.detectable_drop_pct > 2 * max(middle.detectable_drop_pct, usual.detectable_drop_pct)
    assert top.status == "ok"


def test_records_that_are_repeated_or_out_of_order_are_read_once():
    content = as_miniseed(RECORD, {"A0": 1e-4 * TIMES_S})
    records = [content[n : n + 512] for n in range(0, len(content), 512)]
    found = formats.parse(b"".join(records[::-1] + records[5:9]), TOWER)
    assert "repeats 400 samples, which are kept once" in found.notes[0]
    assert_is_the_record(found)


def segments(stamps_s, lags_s=0):
    with TdmsWriter(buffer := io.BytesIO()) as writer:
        data = np.vstack([RECORD.data[:3], taken_at(RECORD["A3"], 100, TIMES_S + lags_s)])
        for first, own_s in zip(range(0, 7000, 100), stamps_s, strict=True):
            starts = (START.replace(tzinfo=None) + timedelta(seconds=s) for s in own_s)
            own = ({"wf_increment": 0.01, "wf_start_time": np.datetime64(s)} for s in starts)
            parts = data[:, first : first + 100]
            writer.write_segment([*map(ChannelObject, "GGGG", SHEAR.names, parts, own)])
    return formats.parse(buffer.getvalue(), TOWER)


def test_each_tdms_segment_has_its_own_stamp():
    seconds = np.arange(70.0)[:, None] * np.ones(4)
    assert_is_the_record(segments(seconds * [1, 1, 1, 1.0001], 1e-4 * TIMES_S))
    by_a_host = segments(seconds + np.random.default_rng(0).uniform(0, 0.03, (70, 1)))
    assert (by_a_host.record.samples, by_a_host.record.gaps) == (7000, [])
    assert segments(seconds + 3 * (seconds >= 20)).record.gaps == [(20, 23)]


def table(times_s, rows=None, form="{:.6f}"):
    rows = np.arange(len(times_s)) if rows is None else rows
    lines = (f"{form.format(t)},{RECORD['A0'][n]}\n" for t, n in zip(times_s, rows, strict=True))
    return formats.parse(f"time_s,A0\n{''.join(lines)}".encode())


@pytest.mark.parametrize(
    "times_s",
    [
        TIMES_S + np.random.default_rng(0).uniform(0, 0.009, 7000),
        TIMES_S + np.random.default_rng(0).exponential(0.004, 7000),
        TIMES_S // 0.015625 * 0.015625,
        np.floor(TIMES_S + 0.3001),
        np.arange(7000) // 25 * 0.25 + np.arange(7000) % 25 * 1e-5,
    ],
    ids=["jitter", "latency", "ticks", "whole seconds", "bursts"],
)
def test_a_loggers_stamps_give_its_rate_and_keep_its_gaps(times_s):
    record = table(times_s).record
    assert (record.rate_hz, record["A0"].tolist()) == (100, RECORD["A0"].tolist())
    rows = np.r_[:2970, 3270:7000] if np.ptp(times_s[:50]) == 0 else np.r_[:3000, 3300:7000]
    ((start_s, end_s),) = table(times_s[rows], rows).record.gaps
    assert (start_s, end_s - start_s) == pytest.approx((30, 3), abs=0.31)


def test_rows_written_twice_are_kept_once_and_a_rate_that_changes_is_refused():
    rows = np.r_[:500, 480:900, 899:1500]
    found = table(TIMES_S[rows], rows)
    assert (found.record.samples, found.notes) == (
        1500,
        ("it repeats 21 rows, which are kept once",),
    )
    with pytest.raises(InputError, match="uneven"):
        table(np.cumsum(np.repeat([0.01, 0.0137], 500)))


def test_tables_with_a_clock_each_are_put_on_one():
    files = {}
    for name, lags_s in zip(
        SHEAR.names, (0, 0, -1e-4 * TIMES_S, 0.003 * (TIMES_S > 9)), strict=True
    ):
        times_s = TIMES_S + lags_s
        rows = zip(times_s, taken_at(RECORD[name], 100, times_s), strict=True)
        head = f"# start_time: {START.isoformat()}\ntime_s,{name}\n"
        files[name] = (head + "".join(f"{t:.6f},{a}\n" for t, a in rows)).encode()
    assert_is_the_record(formats.parse(zipped(files), TOWER))


@pytest.mark.parametrize("name", ["A0", "A2", "A3"])
@pytest.mark.parametrize(
    ("late_ms", "at_s"), [(1, 0), (-3, 30), (3, 22), (-20, 0), (1000, 25), (-2000, 31), (10, 38)]
)
def test_a_step_that_no_stamp_admits_is_named_and_is_no_damage(judge, name, late_ms, at_s):
    result = judge(stepped(RECORD, name, late_ms / 1000, at_s))
    assert result.shows_damage is not True
    assert timing_faults(result) == [name]


def test_nor_is_it_with_no_baseline():
    strong = SHEAR.record(1, pga=2)
    for faulty in (stepped(strong, "A3", 0.003, 24), stepped(strong, "A2", -0.2, 0)):
        result = analyze(faulty, TOWER).result
        assert timing_faults(result)
        assert not result.shows_damage


@pytest.mark.parametrize("layer", range(3))
def test_damage_is_not_taken_for_a_timing_fault_nor_hidden_by_one(judge, layer):
    damaged = SHEAR.slowed(layer, 10).record(2)
    assert (judge(damaged).status, timing_faults(judge(damaged))) == ("alarm", [])
    for late_s in (-0.005, 0.002, 0.005):
        assert judge(stepped(damaged, f"A{layer + 1}", late_s, 0)).status != "ok"


def test_a_record_whose_timing_is_in_doubt_is_not_learnt():
    doubted = Record(RECORD.data, 100, RECORD.channels, timing_errors_s=[0, 0, 0, 0.005])
    assert (len(learn_baseline([RECORD], TOWER)), len(learn_baseline([doubted], TOWER))) == (1, 0)


@pytest.mark.parametrize("drop_pct", [55, 65])
@pytest.mark.parametrize(
    "tower",
    [
        ShearTower((0.0, 20.0), (0.12,), None),
        ShearTower((0.0, 8.0, 25.0), (0.025, 0.07), None, 0.05),
    ],
)
def test_very_heavy_damage_is_no_leap_of_a_clock(tower, drop_pct):
    baseline = learn_baseline([tower.record(seed, 0.1) for seed in (1, 2, 3)], tower.tower())
    record = tower.record(5, 1, becoming=tower.slowed(-1, drop_pct))
    result = analyze(record, tower.tower(), baseline).result
    assert (result.status, result.quality) == ("alarm", [])


def with_null_date(null_names, lost_s, drift=0.0):
    """Sampled together. From 20 s on, `lost_s` are missing."""
    seconds = [n for n in range(70) if not 20 <= n < 20 + lost_s]
    with TdmsWriter(buffer := io.BytesIO()) as writer:
        for second in seconds:
            channels = []
            for name, samples in zip(SHEAR.names, RECORD.data, strict=True):
                is_null = name in null_names
                origin = np.datetime64(
                    "1904-01-01" if is_null else START.replace(tzinfo=None), "us"
                )
                since = np.timedelta64(round(1e6 * second * (1 + drift * (not is_null))), "us")
                own = {"wf_increment": 0.01, "wf_start_time": origin + since}
                channels.append(ChannelObject("G", name, samples[100 * second :][:100], own))
            writer.write_segment(channels)
    return formats.parse(buffer.getvalue(), TOWER).record


def test_a_channel_with_labviews_null_date_follows_the_others_clock_and_keeps_its_gaps():
    assert with_null_date(["A3"], 0, 5e-5).data.tolist() == RECORD.data.tolist()
    for names in (["A3"], SHEAR.names):
        record = with_null_date(names, 5)
        assert (record.gaps, record.samples) == ([(20, 25)], 7000)
        assert record.data[:, 2500:].tolist() == RECORD.data[:, 2500:].tolist()
