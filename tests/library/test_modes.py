from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.structures import Structure
from tests.support.shear_tower import edited
from towerwatch import InputError, Record, identify_modes, mac, merge_setups, read
from towerwatch.modal.result import FATES, Mode, Modes
from towerwatch.modal.tracking import follow

METHODS = ("covariance", "data")
PEAKS_HZ = (1.23, 1.29, 1.45, 3.86, 4.26)


def frequencies(found):
    return np.array([mode.frequency_hz for mode in found.modes])


def shapes(found):
    return np.array([mode.shape for mode in found.modes], float)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("seed", "channels"), [(101, 4), (102, 6), (103, 12)])
def test_six_modes_with_a_close_pair_are_found_and_no_other(seed, channels, method):
    truth = Structure.random(seed, channels)
    found = identify_modes(truth.record(seed), method=method)
    assert frequencies(found) == pytest.approx(truth.frequencies_hz, rel=0.004)
    assert [m.damping_pct for m in found.modes] == pytest.approx(100 * truth.damping, rel=0.4)
    assert mac(shapes(found), truth.shapes).diagonal().min() > 0.99
    assert np.array(found.auto_mac) == pytest.approx(mac(truth.shapes), abs=0.06)
    assert not found.harmonics


@pytest.mark.slow
def test_the_stated_scatter_is_the_true_one():
    truth, errors = Structure.random(5, 4), []
    for seed in range(12):
        found = identify_modes(truth.record(seed, seconds=900))
        sigmas = [mode.frequency_sigma_hz for mode in found.modes]
        errors += list((frequencies(found) - truth.frequencies_hz) / sigmas)
    assert 0.6 < np.sqrt(np.mean(np.square(errors))) < 1.4


def test_every_pole_has_a_fate():
    found = identify_modes(Structure.random(1, 4).record(1, seconds=600))
    diagram = found.diagram
    assert len(diagram.fates) == len(diagram.orders) == len(diagram.frequencies_hz)
    assert {"mode", "weak", "damping"} <= set(diagram.fates) <= set(FATES)
    assert sum(found.dropped.values()) == len(diagram.fates) - diagram.fates.count("mode")


@pytest.mark.parametrize("method", METHODS)
def test_noise_has_no_modes(method):
    noise = np.random.default_rng(0).standard_normal((4, 60_000))
    assert identify_modes(Record(noise, 100, "abcd"), method=method).modes == []


@pytest.mark.parametrize("wander", [0, 0.002])
def test_a_machines_tones_are_flagged_and_are_no_modes(wander):
    truth = Structure.random(7, 5)
    record = truth.record(7)
    speed_hz = 1.8 * truth.frequencies_hz[0] * (1 + wander * np.sin(record.times_s / 40))
    angle = 2 * np.pi * np.cumsum(speed_hz) / record.rate_hz
    tones = np.outer([1, -0.4, 0.7, 0.2, 1], np.sin(angle))
    tones += np.outer([0.3, 1, 0.1, -1, 0.5], np.sin(2.6 * angle))
    found = identify_modes(Record(record.data + 5e-4 * tones, 100, record.channels))
    assert frequencies(found) == pytest.approx(truth.frequencies_hz, rel=0.004)
    tones_hz = [tone.frequency_hz for tone in found.harmonics]
    assert tones_hz == pytest.approx(speed_hz.mean() * np.array([1, 2.6]), rel=0.004)


def test_gaps_spikes_drift_and_a_dead_channel_cost_no_mode():
    def spoil(data):
        data[:, 40_000:52_000] = np.nan
        data[1, 9_000] = 50
        data[2] += 9.81 + np.linspace(0, 0.05, data.shape[1])
        data[4] = 0.25

    truth = Structure.random(8, 5)
    found = identify_modes(edited(truth.record(8), spoil))
    assert frequencies(found) == pytest.approx(truth.frequencies_hz, rel=0.004)
    assert found.channels == ["A0", "A1", "A2", "A3"]
    assert "A4" in found.notes[0]


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("noise", [0, 0.003])
def test_sensors_without_noise_and_a_repeated_channel_make_up_no_mode(noise, method):
    truth = Structure.random(12, 8)
    data = truth.record(12, noise=noise).data
    found = identify_modes(Record([*data, data[0]], 100, "abcdefghi"), method=method)
    assert frequencies(found) == pytest.approx(truth.frequencies_hz, rel=0.004)


def test_the_unit_does_not_matter():
    record = Structure.random(9, 3).record(9, seconds=600)
    counts = Record(record.data * 3e9, record.rate_hz, record.channels)
    assert frequencies(identify_modes(counts)) == pytest.approx(
        frequencies(identify_modes(record)), rel=1e-4
    )


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (np.ones((2, 9000)), {}, "no channel"),
        (np.random.default_rng(0).random((2, 900)), {}, "at least 30 s"),
        (np.random.default_rng(0).random((2, 9000)), {"top_hz": 70}, "half the rate"),
        (np.random.default_rng(0).random((2, 9000)), {"block_rows": 2}, "no model"),
    ],
)
def test_what_cannot_give_modes_is_refused(data, options, cause):
    with pytest.raises(InputError, match=cause):
        identify_modes(Record(data, 100, "ab"), **options)


@given(st.integers(0, 999), st.floats(0.01, 100), st.floats(0, 7))
def test_mac_ignores_scale_and_phase(seed, scale, phase):
    one, other = np.random.default_rng(seed).standard_normal((2, 6))
    by_definition = (one @ other) ** 2 / (one @ one) / (other @ other)
    assert mac(one * scale * np.exp(1j * phase), other)[0, 0] == pytest.approx(by_definition)


def test_setups_of_unequal_loudness_merge_into_the_true_shapes():
    truth, setups = Structure.random(11, 12), []
    for number, gain in enumerate([1, 7, 0.2]):
        seen = truth.shapes[:, [0, 1, 2, *range(3 + 3 * number, 6 + 3 * number)]]
        setups.append(identify_modes(replace(truth, shapes=gain * seen).record(number)))
    merged = merge_setups(setups, ["A0", 2, -4])
    assert frequencies(merged) == pytest.approx(truth.frequencies_hz, rel=0.003)
    assert mac(shapes(merged), truth.shapes).diagonal().min() > 0.99
    assert merged.channels[3:5] == ["1/A3", "1/A4"]
    with pytest.raises(InputError, match="setup 1 has no working channel 'B'"):
        merge_setups(setups, ["B"])


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_heritage_court_has_its_five_modes_in_every_setup(real_records, method):
    paths = sorted((real_records / "heritage_court").glob("*.asc"))
    setups = [identify_modes(read(path, rate_hz=40), method=method) for path in paths]
    merged = merge_setups(setups, [-2, -1])
    for found in (*setups, merged):
        assert frequencies(found)[:5] == pytest.approx(PEAKS_HZ, rel=0.02)
    assert len(merged.channels) == sum(len(setup.channels) - 2 for setup in setups) + 2
    assert np.isfinite(shapes(merged)[:5]).all()
    assert (np.array(merged.auto_mac)[:3, :3] - np.eye(3)).max() < 0.7


def sighting(*modes):
    made = [
        Mode(
            frequency_hz=hz,
            frequency_sigma_hz=0,
            damping_pct=1,
            damping_sigma_pct=0,
            shape=shape,
            shape_sigma=[0] * 3,
            support=1,
        )
        for hz, shape in sorted(modes)
    ]
    return Modes(channels=list("abc"), modes=made, auto_mac=[])


X, Y, TWIST = [1, 0.1, 0.5], [0.1, 1, -0.2], [1, -1, -1]


def ids_after(history):
    tracks = []
    for modes in history:
        tracks, matches = follow(tracks, sighting(*modes))
    return [match.track_id for match in matches]


def test_modes_keep_their_tracks_when_they_cross():
    history = [[(1.20 + 0.004 * n, X), (1.26 - 0.004 * n, Y)] for n in range(16)]
    assert ids_after(history[:3]) == [1, 2]
    assert ids_after(history) == [2, 1]


def test_a_mode_that_was_missed_for_weeks_returns_to_its_track():
    both = [(1.2, X), (1.25, Y)]
    assert ids_after([both] * 6 + [both[1:]] * 500 + [both]) == [1, 2]


def test_tracks_survive_damage_that_moves_every_mode():
    sound = [(1.2, X), (1.3, Y), (4.0, TWIST)]
    assert ids_after([sound] * 6 + [[(0.8 * hz, shape) for hz, shape in sound]]) == [1, 2, 3]


def test_one_mode_that_drops_far_keeps_its_track_and_can_come_back():
    sound, cracked = [(1.2, X), (4.0, TWIST)], [(0.95, X), (4.0, TWIST)]
    assert ids_after([sound] * 6 + [cracked] * 9) == [1, 2]
    assert ids_after([sound] * 6 + [cracked, [(0.95, X), *sound]]) == [3, 1, 2]


def test_a_stray_mode_gets_a_track_of_its_own_and_is_forgotten():
    tracks = []
    for modes in [[(1.2, X)]] * 6 + [[(1.2, X), (1.21, Y)], [(1.2, X), (7, Y)]] + [[(1.2, X)]] * 60:
        tracks, _ = follow(tracks, sighting(*modes))
    assert [track.id for track in tracks] == [1, 3]  # the last stays, so that no id is used twice
