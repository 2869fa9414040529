"""A beam's transfer function and dispersion, beside the measured ones."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from service.plots import BLUE, GREY, INK, picture
from towerwatch.beam.curves import Curves


def beside_the_beam(path: Path, lines: Sequence[Curves]) -> None:
    with picture(path, 10, 3.2 * len(lines)) as figure:
        rows = figure.subplots(len(lines), 2, squeeze=False)
        for (transfer, speeds), own in zip(rows, lines, strict=True):
            hz, measured = own.frequencies_hz, np.array(own.measured_transfer, float)
            transfer.plot(hz, measured, color=BLUE, label="Measured")
            transfer.plot(hz, own.beam_transfer, "--", color=INK, label="The described beam")
            transfer.set(title=f"Amplitude at {own.top} over {own.lowest}", ylim=(0, None))
            speeds.plot(
                hz, own.phase_velocity_m_s, "--", color=INK, label="The beam's phase velocity"
            )
            speeds.plot(hz, own.group_velocity_m_s, ":", color=GREY, label="Its group velocity")
            dots = [(each.measured_hz, each.phase_velocity_m_s) for each in own.resonances]
            speeds.plot(
                *np.reshape(dots, (-1, 2)).T, "o", color=BLUE, label="Measured phase velocity"
            )
            speeds.set(title="Dispersion", ylabel="m/s", ylim=(0, None))
            for axes in (transfer, speeds):
                axes.set(xlabel="Frequency, Hz")
                axes.legend()
