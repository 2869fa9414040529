"""The real command, in the background. This module loads no library."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

COMMAND = [sys.executable, "-m", "service"]


@contextmanager
def running(folder: Path, *arguments: object) -> Iterator[subprocess.Popen]:
    with (folder / "log").open("a") as log:
        command = [*COMMAND, *map(str, arguments), "--data-dir", folder]
        process = subprocess.Popen(command, stderr=log)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()
