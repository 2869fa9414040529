"""Follows a page as a reader would: its blocks in order, in one shell."""

import os
import re
import shutil
import sys
from pathlib import Path

import psutil

from tests.manual.pages import FAILS, ROOT, UNTIL_CTRL_C, blocks_of, uses_samples
from tests.support.processes import eventually
from tests.support.receivers import free_port

DIVIDER = "=== the next block ===\n"
TOLERANCE = 0.03
NUMBER = r"(-?\d+(?:\.\d+)?)"


def follow(page, folder):
    """`folder` stands for the project's. It must hold the samples, if the page uses them."""
    shutil.copytree(ROOT / "examples", folder / "examples", dirs_exist_ok=True)
    blocks = [block for block in blocks_of(page) if block.is_run]
    ports = {"8000": str(free_port()), "9000": str(free_port())}
    script = "".join(f"printf '{DIVIDER}'\n{_as_shell(block)}" for block in blocks)
    script = re.sub(r"\b[89]000\b", lambda found: ports[found[0]], script)
    settings = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "TOWERWATCH_PORT": ports["8000"],
        "TOWERWATCH_DATA_DIR": str(folder / "data"),
        "OPENBLAS_NUM_THREADS": "1",
        "COLUMNS": "200",
    }
    log = folder / "log"
    with log.open("w") as file, Path(os.devnull).open() as nothing:
        shell = psutil.Popen(
            ["bash", "-ec", f"trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT\n{script}wait"],
            cwd=folder / "samples" if uses_samples(page) else folder,
            env=settings,
            stdin=nothing,
            stdout=file,
            stderr=file,
        )
    try:
        for number, block in enumerate(blocks):
            if block.marker == UNTIL_CTRL_C:
                _interrupt(shell, log, number, block.shown)
        assert shell.wait() == 0, log.read_text("utf-8")
    finally:
        for own in [*shell.children(), shell] if shell.poll() is None else []:
            own.terminate()
    for number, block in enumerate(blocks):
        printed = _output(log, number)
        assert shows(printed, block.shown), f"{block.text}\nprinted\n{printed}\nnot\n{block.shown}"


def _as_shell(block):
    if block.language == "python":
        return f"python - <<'PYTHON'\n{block.text}PYTHON\n"
    if block.marker == FAILS:
        return f"set +e\n{block.text}status=$?\nset -e\ntest $status = 2\n"
    return block.text


def _output(log, number):
    return "".join(log.read_text("utf-8", "replace").split(DIVIDER)[number + 1 : number + 2])


def _interrupt(shell, log, number, shown):
    eventually(lambda: shows(_output(log, number), shown) or shell.poll() is not None)
    assert shell.poll() is None, log.read_text("utf-8")
    # The service takes SIGTERM as Ctrl-C, and SIGINT may be ignored under a test runner.
    max(shell.children(), key=psutil.Process.create_time).terminate()


def shows(printed, shown):
    """Whether each stretch of `shown` between dots was printed, in order, with near numbers."""
    printed, start = _plain(printed), 0
    for stretch in filter(None, map(_plain, shown.split("..."))):
        parts = re.split(NUMBER, stretch)
        pattern = re.compile(NUMBER.join(map(re.escape, parts[::2])))
        matches = pattern.finditer(printed, start)
        found = next((m for m in matches if all(map(_is_near, m.groups(), parts[1::2]))), None)
        if found is None:
            return False
        start = found.end()
    return True


def _plain(text):
    return " ".join(text.replace("─", "").split())


def _is_near(printed, shown):
    decimals = len(shown.partition(".")[2])
    last_place = 2.01 * 10**-decimals if decimals else 0
    return abs(float(printed) - float(shown)) <= max(TOLERANCE * abs(float(shown)), last_place)
