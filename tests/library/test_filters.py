"""The recursive filters against scipy's."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage, signal

from towerwatch.core.arrays import moving_mean
from towerwatch.core.filters import Filter, band_pass, low_pass, recurrence, running_average

NOISE = np.random.default_rng(0).standard_normal((3, 700))


@pytest.mark.parametrize(
    ("design", "order", "edges_hz", "rate_hz"),
    [
        (low_pass, 1, 0.1, 1000),
        (low_pass, 4, 15, 1000),
        (low_pass, 5, 40, 100),
        (band_pass, 2, (0.5, 10), 100),
        (band_pass, 4, (2, 15), 2000),
        (band_pass, 4, (2, 9), 20),
    ],
)
@given(cuts=st.lists(st.integers(0, 700), max_size=6))
def test_a_butterworth_filter_is_scipys_however_the_stream_is_cut(
    design, order, edges_hz, rate_hz, cuts
):
    kind = "lowpass" if design is low_pass else "bandpass"
    expected = signal.sosfilt(signal.butter(order, edges_hz, kind, fs=rate_hz, output="sos"), NOISE)
    ours = Filter(design(order, edges_hz, rate_hz), len(NOISE))
    found = np.hstack([ours.push(part) for part in np.split(NOISE, sorted(cuts), axis=1)])
    assert np.abs(found - expected).max() < 1e-10 * np.abs(expected).max()


@given(length=st.integers(1, 700), growth=st.complex_numbers(max_magnitude=1))
def test_a_recurrence_is_a_filter_of_one_pole(length, growth):
    terms = NOISE.T[:length] + 0j
    expected = signal.lfilter([1], [1, -growth], terms, axis=0)
    assert np.allclose(recurrence(terms, growth), expected, rtol=0, atol=1e-10)
    assert np.allclose(recurrence(terms, np.full(3, growth)), expected, rtol=0, atol=1e-10)


@given(length=st.integers(1, 700), width=st.integers(1, 900))
def test_a_moving_mean_is_scipys(length, width):
    expected = ndimage.uniform_filter1d(NOISE[:, :length], width)
    assert np.allclose(moving_mean(NOISE[:, :length], width), expected, rtol=0, atol=1e-12)


@given(length=st.integers(0, 700), share=st.floats(1e-4, 1))
def test_a_running_average_is_a_filter_of_one_pole(length, share):
    values, last = NOISE.T[:length], np.array([1.0, 0.0, -2.0])
    expected = signal.lfilter([share], [1, share - 1], NOISE.T, axis=0, zi=[(1 - share) * last])[0]
    assert np.allclose(running_average(values, last, share), expected[:length], rtol=0, atol=1e-10)
