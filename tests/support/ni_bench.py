"""The NI backend on the fake server, and ways to compare what it reads with the truth."""

from contextlib import closing
from itertools import groupby

import numpy as np

from acquisition.devices.ni.device import NiDaq
from benchmarks.support import simulated
from tests.support.ni_fake import FakeServer
from tests.support.ni_wiring import wired
from towerwatch import Tower

QUIET = {"noise_m_s2": 0, "noise_strain": 0, "wind_m_s": 0}
QUAKE = {"at_s": 2, "pga_g": 0.1}
PATIENT_S = 30  # deadlines run on the real clock, and a busy machine must not pass for a stall


class Bench:
    """A device on the fake, and all that it has given so far."""

    def __init__(self, stack, tower, fake_options, **device):
        self.fake = stack.enter_context(closing(FakeServer(tower, **fake_options)))
        self.stack, self.blocks = stack, []
        self.connect(wired(tower, self.fake.address, **{"timeout_s": PATIENT_S} | device))

    def connect(self, tower):
        self.tower, self.device = tower, NiDaq(tower, self.fake.now)
        self.stream = self.stack.enter_context(closing(self.device.blocks()))

    def read(self, seconds):
        """Until that many more seconds have been measured."""
        while seconds > 0:
            self.blocks.append(block := next(self.stream))
            seconds -= 0 if block.condition.error else block.data.shape[1] / self.device.rate_hz

    def read_until_error(self, text=""):
        for block in self.stream:
            self.blocks.append(block)
            if block.condition.error and text in block.condition.error:
                return block.condition.error
        raise AssertionError

    @property
    def data(self):
        return np.hstack([block.data for block in self.blocks])

    @property
    def errors(self):
        return [error for error, _ in groupby(b.condition.error for b in self.blocks) if error]

    def true_times_s(self):
        """Of each sample, counted from the first block's time alone."""
        first = next(block.time for block in self.blocks if block.time).timestamp()
        started = self.fake.now() - self.fake.elapsed_s()
        return first - started + np.arange(self.data.shape[1]) / self.device.rate_hz


def edited(tower, edit):
    document = tower.model_dump(exclude_unset=True)
    edit(document)
    return Tower.model_validate(document)


def lags_s(found, truth, rate_hz):
    """How late each channel is, from the phase between 2 and 20 Hz."""
    frequencies = np.fft.rfftfreq(found.shape[1], 1 / rate_hz)
    window, band = np.hanning(found.shape[1]), (frequencies > 2) & (frequencies < 20)
    cross = (np.fft.rfft(found * window) * np.fft.rfft(truth * window).conj())[:, band]
    omega = 2 * np.pi * frequencies[band]
    return -(cross.imag * omega).sum(axis=1) / (cross.real * omega**2).sum(axis=1)


def truth_at(tower, hardware_hz, times_s):
    script = {"rate_hz": hardware_hz, "duration_s": times_s[-1] + 1}
    record = simulated(tower.model_copy(update={"device": tower.device.model_copy(update=script)}))
    return np.array([np.interp(times_s, record.times_s, channel) for channel in record.data])
