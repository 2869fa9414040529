import json

import numpy as np
import pytest

from benchmarks.seasons import changed, hourly
from benchmarks.structures import Structure
from tests.support.processes import towerwatch


@pytest.mark.slow
def test_modes_reads_bare_columns_and_draws_its_poles(tmp_path):
    truth = Structure.random(3, 3)
    np.savetxt(tmp_path / "bare.txt", truth.record(3, rate_hz=50).data.T, "%.4e")
    command = "modes", tmp_path / "bare.txt", "--rate", 50
    found = json.loads(towerwatch(*command, "--json", "--plot", tmp_path / "poles.png").stdout)
    assert [m["frequency_hz"] for m in found["modes"]] == pytest.approx(
        truth.frequencies_hz, rel=0.004
    )
    assert [m["damping_pct"] for m in found["modes"]] == pytest.approx(100 * truth.damping, rel=0.4)
    assert (tmp_path / "poles.png").read_bytes().startswith(b"\x89PNG")
    assert "Poles dropped" in towerwatch(*command).stdout
    refused = towerwatch(*command, "--plot", tmp_path / "poles.doc")
    assert (refused.returncode, refused.stderr.count("\n")) == (2, 1)


@pytest.mark.slow
def test_modes_merges_the_setups_of_heritage_court(real_records):
    setups = sorted((real_records / "heritage_court").glob("*.asc"))
    for more in ([], ["--references=-2,-1"]):
        found = json.loads(towerwatch("modes", *setups, "--rate", 40, "--json", *more).stdout)
        lowest_hz = [mode["frequency_hz"] for mode in found["modes"][:5]]
        assert lowest_hz == pytest.approx([1.23, 1.29, 1.45, 3.86, 4.26], rel=0.02)
        assert len(found["setups"]) == 4
        assert (None not in found["modes"][0]["shape"]) == bool(more)


@pytest.mark.parametrize("more", [[], ["--temperatures", ""]])
def test_the_masts_last_week_raises_no_alert(real_records, more):
    found = json.loads(
        towerwatch("trend", real_records / "mast/hourly.csv", "--json", *more).stdout
    )
    assert found["drifts"] == []
    assert found["compensation"] == ("components" if more else "regression")


@pytest.mark.slow
def test_trend_finds_a_drop_at_the_end_of_a_table(tmp_path):
    series = changed(hourly(3, years=1), 3900, -0.7)
    columns = {"T": series.temperatures_degc["T"], **series.frequencies_hz}
    times = np.datetime64("2025-03-20T00:00") + np.arange(4000).astype("m8[h]")
    rows = [",".join(map(str, row)) for row in zip(times, *columns.values(), strict=False)]
    (tmp_path / "table.csv").write_text("\n".join(["time," + ",".join(columns), *rows]))
    done = towerwatch("trend", tmp_path / "table.csv", "--plot", tmp_path / "chart.svg")
    assert (told := done.stdout), done.stderr
    assert "Lasting changes in the last 7 days: 1." in told
    assert "Lasting change" in told
    assert "<svg" in (tmp_path / "chart.svg").read_text()
