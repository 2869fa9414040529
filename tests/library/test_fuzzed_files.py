import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the caps on memory and time need POSIX")
def test_a_spoilt_file_is_read_or_clearly_refused_within_the_caps():
    command = [sys.executable, "-m", "benchmarks.fuzz", "100"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert done.returncode == 0, done.stdout + done.stderr
    assert ", 0 faults" in done.stdout
