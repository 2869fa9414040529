"""Joins the building's channels into one record, imperial-county.csv.

python to_csv.py FOLDER, where FOLDER holds chan_1_accel/chan_1_accel.txt and the others.
"""

import sys
from pathlib import Path

import numpy as np

import towerwatch

HEADER_ROWS = 2  # gravity in cm/s2, and the time step; the samples follow, in g
SAMPLES = 5800  # the first 58 s, so that all channels have one length

tower = towerwatch.load_tower(Path(__file__).with_name("tower.toml"))
names = [channel.name for channel in tower.channels]
columns = [np.arange(SAMPLES) / 100]
for name in names:
    stem = f"chan_{name.removeprefix('CH')}_accel"
    path = Path(sys.argv[1], stem, f"{stem}.txt")
    columns.append(np.loadtxt(path, skiprows=HEADER_ROWS, max_rows=SAMPLES))
header = ",".join(["time_s", *names])
np.savetxt("imperial-county.csv", np.transpose(columns), "%.6g", ",", header=header, comments="")
