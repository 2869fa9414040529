"""Every example runs as it stands, and prints what its page shows."""

import re
import shutil
import tomllib

import numpy as np
import pytest
from filelock import FileLock

from manual.figures import draw_all
from tests.manual.pages import (
    INSTALL,
    PAGES,
    REAL,
    ROOT,
    blocks_of,
    name_of,
    prose_of,
    uses_samples,
)
from tests.manual.reader import follow, shows
from towerwatch import Tower, load_tower

RUNNABLE = [p for p in PAGES if p != INSTALL and any(block.is_run for block in blocks_of(p))]
RUNNABLE.sort(key=lambda page: page.name != "strength.md")  # by far the longest, so it goes first
WITH_TOML = [page for page in PAGES if any(own.language == "toml" for own in blocks_of(page))]
TOWER_FILES = sorted(ROOT.glob("examples/**/*.toml"))


@pytest.fixture(scope="session")
def samples(tmp_path_factory, worker_id):
    """Made by following the page on installing, once for all workers."""
    if not (shutil.which("bash") and shutil.which("curl")):
        pytest.skip("the manual's commands need bash and curl")
    own = tmp_path_factory.getbasetemp()
    folder = (own if worker_id == "master" else own.parent) / "project"
    folder.mkdir(exist_ok=True)
    with FileLock(folder / "lock"):
        if not (folder / "done").exists():
            follow(INSTALL, folder)
            (folder / "done").touch()
    return folder / "samples"


@pytest.mark.parametrize("page", RUNNABLE, ids=name_of)
def test_a_reader_gets_what_the_page_shows(page, samples, tmp_path, request):
    if uses_samples(page):
        shutil.copytree(samples, tmp_path / "samples")
    if any(block.marker == REAL for block in blocks_of(page)):
        record = request.getfixturevalue("real_records") / "icsb/1979-10-15.csv"
        lay_out_as_published(record, tmp_path / "samples/Opensees/ground_motions/ICSB_recordings")
    follow(page, tmp_path)


def lay_out_as_published(record, folder):
    """This stands in for the download: a file for each channel, under two lines of header."""
    table = np.genfromtxt(record, delimiter=",", names=True)
    for name in table.dtype.names[1:]:
        stem = f"chan_{name.removeprefix('CH')}_accel"
        (folder / stem).mkdir(parents=True)
        np.savetxt(folder / stem / f"{stem}.txt", [980.665, 0.01, *table[name], 0], "%e ")


def test_the_samples_are_those_that_the_page_lists(samples):
    rows = prose_of(INSTALL).partition("| Name | What it is |")[2]
    listed = {name.strip("/") for name in re.findall(r"`(\S+?)`", rows)}
    assert listed == {path.name for path in samples.iterdir()}


def test_every_example_script_is_run_by_a_page():
    run = "".join(block.text for page in PAGES for block in blocks_of(page) if block.is_run)
    assert [path for path in ROOT.glob("examples/**/*.py") if name_of(path) not in run] == []


@pytest.mark.parametrize("path", TOWER_FILES, ids=name_of)
def test_each_example_tower_file_loads(path):
    assert load_tower(path).channels


@pytest.mark.parametrize("page", WITH_TOML, ids=name_of)
def test_each_table_that_a_page_shows_fits_into_a_tower_file(page):
    usual = tomllib.loads((ROOT / "examples/tower.toml").read_text("utf-8"))
    for block in blocks_of(page):
        if block.language == "toml":
            Tower.model_validate(usual | tomllib.loads(block.text))


def test_the_real_earthquakes_plots_can_be_drawn_again(real_records, tmp_path):
    draw_all(real_records / "icsb/1979-10-15.csv", tmp_path)
    kept = ROOT.glob("docs/pictures/imperial-county-*")
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in kept}


@pytest.mark.parametrize(
    ("shown", "is_shown"),
    [
        ("alarm 16.7 ± 0.8", True),
        ("Layer 1 ... 16.9 ± 0.9", True),
        ("alarm 18.0", False),
        ("Layer 2", False),
        ("warning 16.7", False),
        ("alarm ... Layer", False),
    ],
)
def test_wrong_output_would_be_noticed(shown, is_shown):
    assert shows("Layer 1\n ──── \n alarm   16.7 ± 0.8\n", shown) == is_shown
