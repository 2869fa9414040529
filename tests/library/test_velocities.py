"""Travel times against the closed form of a shear beam."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.shear_tower import ShearTower, edited
from towerwatch import InputError, Record, analyze, learn_baseline
from towerwatch.tower import parse_tower

SHEAR = ShearTower()


def line_of(record, tower, baseline=None):
    return analyze(record, tower, baseline).result.lines[0]


def times_of(line):
    return [layer.travel_time_s for layer in line.layers]


@pytest.mark.parametrize(
    ("shear", "rate_hz", "seconds"),
    [
        (SHEAR, 100, 70),
        (SHEAR, 256, 70),
        (SHEAR, 1651.6129, 70),
        (ShearTower(band_hz=None), 100, 70),
        (ShearTower((0.0, 60.0, 150.0), (0.4, 0.7), (0.1, 5.0)), 50, 120),
    ],
)
def test_times_and_velocities_are_the_beams_own(shear, rate_hz, seconds):
    line = line_of(shear.record(1, rate_hz=rate_hz, seconds=seconds), shear.tower())
    # The down-going pulse's side lobes pull each pick by a small part of the pulse's width.
    assert times_of(line) == pytest.approx(shear.times_s, abs=0.03 / line.band_hz[1])
    assert line.overall.travel_time_s == pytest.approx(sum(shear.times_s), rel=0.003)
    assert line.overall.velocity_m_s * line.overall.travel_time_s == pytest.approx(
        shear.heights_m[-1]
    )


def test_the_base_can_be_the_virtual_source():
    analysis = analyze(SHEAR.record(1), SHEAR.tower(virtual_source="base"))
    assert times_of(analysis.result.lines[0]) == pytest.approx(SHEAR.times_s, abs=0.002)
    after = analysis.impulse_responses[-1]
    assert after.source == "A0"
    assert after.traces[-1].pick_s == pytest.approx(0.15, abs=0.002)


@pytest.mark.slow
def test_the_papers_estimator_is_an_option_that_scatters_more():
    def scatter(estimator):
        tower = SHEAR.tower(estimator=estimator)
        times = [line_of(SHEAR.record(seed), tower).overall.travel_time_s for seed in range(5)]
        assert np.median(times) == pytest.approx(0.15, rel=0.1)
        return np.std(times)

    assert scatter("water_level") > 10 * scatter("averaged")


def test_impulse_responses_peak_at_their_picks():
    after = analyze(SHEAR.record(1), SHEAR.tower()).impulse_responses[-1]
    assert (after.window, after.source) == ("after", "A3")
    assert max(after.traces[-1].amplitude) == pytest.approx(1, abs=0.01)
    for trace, expected in zip(after.traces, [-0.15, -0.11, -0.06, 0], strict=True):
        assert after.times_s[np.argmax(trace.amplitude)] == pytest.approx(expected, abs=0.006)
        assert trace.pick_s == pytest.approx(expected, abs=0.001)


def test_windows_follow_the_shaking():
    before, during, after = line_of(SHEAR.record(1), SHEAR.tower()).windows
    assert [before.name, during.name, after.name] == ["before", "during", "after"]
    assert 10 <= before.start_s <= 12
    assert 16 <= before.end_s == during.start_s <= 19
    assert 28 <= during.end_s == after.start_s <= 33
    assert after.end_s == 70


def test_the_moving_window_shows_when_the_tower_softened():
    record = SHEAR.record(1, becoming=SHEAR.slowed(0, 30))
    moving = line_of(record, SHEAR.tower()).moving
    early = [point.travel_time_s for point in moving if point.end_s < 19]
    late = [point.travel_time_s for point in moving if 25 < point.start_s < 50]
    assert early == pytest.approx([0.15] * len(early), rel=0.01)
    assert late == pytest.approx([0.11 + 0.04 / 0.7] * len(late), rel=0.01)
    assert min(len(early), len(late)) >= 2


@pytest.mark.slow
@pytest.mark.parametrize("noise", [3e-4, 3e-3])
def test_sigma_matches_the_scatter_over_many_records(noise):
    lines = [line_of(SHEAR.record(seed, noise=noise), SHEAR.tower()) for seed in range(25)]
    scatter = np.std([times_of(line) for line in lines], axis=0)
    sigma = np.mean(
        [[layer.travel_time_sigma_s for layer in line.layers] for line in lines], axis=0
    )
    assert (0.4 * sigma < scatter).all()
    assert (scatter < 1.5 * sigma).all()


def test_polarity_and_delay_in_the_tower_file_are_applied():
    def miswire(data):
        data[1] = -np.roll(data[1], 1)

    text = SHEAR.toml().replace('name = "A1"', 'name = "A1"\npolarity = -1\ndelay_s = 0.01')
    result = analyze(edited(SHEAR.record(1), miswire), parse_tower(text)).result
    expected = times_of(line_of(SHEAR.record(1), SHEAR.tower()))
    assert times_of(result.lines[0]) == pytest.approx(expected, abs=2e-5)
    assert result.quality == []


def test_a_baseline_serves_records_of_another_rate():
    baseline = learn_baseline([SHEAR.record(seed) for seed in range(3)], SHEAR.tower())
    line = line_of(SHEAR.record(9, rate_hz=204.8), SHEAR.tower(), baseline)
    assert [layer.velocity_drop_pct for layer in line.layers] == pytest.approx([0] * 3, abs=0.1)


@pytest.mark.slow
@settings(max_examples=8)
@given(st.floats(1e-3, 1e2), st.floats(-10, 10))
def test_scale_and_offset_change_nothing(scale, offset):
    record = SHEAR.record(1)
    changed = Record(record.data * scale + offset, record.rate_hz, record.channels)
    expected = times_of(line_of(record, SHEAR.tower()))
    assert times_of(line_of(changed, SHEAR.tower())) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (Record(np.ones((4, 300)), 100, SHEAR.names), "too short: 3 s"),
        (Record(np.ones((3, 3000)), 100, SHEAR.names[:3]), "no channel A3"),
        (Record(np.ones((4, 3000)), 100, SHEAR.names, ["g"] * 4), "A0 is in g"),
        (SHEAR.record(1, rate_hz=25), "25 Hz, too slowly for a band that reaches 20 Hz"),
    ],
)
def test_refuses_what_it_cannot_use(record, cause):
    with pytest.raises(InputError, match=cause):
        analyze(record, SHEAR.tower())
