"""The real command, in the background. This module loads no library."""

import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

COMMAND = [sys.executable, "-m", "service"]


def launch(arguments: Iterable[object], log: Path, env: dict | None = None) -> subprocess.Popen:
    with log.open("a") as file:
        return subprocess.Popen([*COMMAND, *map(str, arguments)], stdout=file, stderr=file, env=env)


@contextmanager
def running(folder: Path, *arguments: object) -> Iterator[subprocess.Popen]:
    process = launch([*arguments, "--data-dir", folder], folder / "log")
    try:
        yield process
    finally:
        process.terminate()
        process.wait()
