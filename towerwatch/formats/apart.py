"""Reads a workbook or a MATLAB file in a process of its own.

Their libraries are compiled, and take as much memory as a file's header asks for. A spoilt or
hostile upload must not end the service with them. So this file also runs as a script, and imports
nothing of the package there.
"""

import io
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal

LEAST_MEMORY, MEMORY_PER_BYTE = 2_000_000_000, 100
LEAST_SECONDS, BYTES_PER_SECOND = 60, 100_000
DEEPEST_STRUCT = 3
MOST_VARIABLES = 5000


class UnreadableError(ValueError):
    pass


def converted(kind: Literal["workbook", "matlab"], content: bytes, most_bytes: int) -> bytes:
    """A workbook as JSON of each sheet's tabbed text, or MATLAB's variables as a .npz file."""
    try:
        done = subprocess.run(
            [sys.executable, "-P", __file__, kind, str(most_bytes)],
            input=content,
            capture_output=True,
            timeout=LEAST_SECONDS + len(content) / BYTES_PER_SECOND,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONWARNINGS": "ignore"},
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise UnreadableError("it takes far too long to read") from None
    if done.returncode:
        told = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise UnreadableError(told[:200] if done.returncode == 1 else "it is spoilt, or too large")
    return done.stdout


def _workbook(content: bytes) -> bytes:
    from python_calamine import CalamineWorkbook

    def cell(value: object) -> str:
        if isinstance(value, float):
            return repr(value).removesuffix(".0")
        return " ".join(str(value).replace('"', "'").split())

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), {}
    for name in book.sheet_names:
        if (sheet := book.get_sheet_by_name(name)).height:
            above = "\n" * (sheet.start or (0, 0))[0]  # so that an error names the sheet's own row
            sheets[name] = above + "".join(
                "\t".join(map(cell, r)) + "\n" for r in sheet.to_python()
            )
    return json.dumps(sheets).encode()


def _matlab(content: bytes) -> bytes:
    import numpy as np
    from scipy.io import loadmat

    def flat(name: str, value: Any, depth: int) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for key, own in value.items() if depth <= DEEPEST_STRUCT else ():
                if not key.startswith("__"):
                    yield from flat(f"{name}.{key}".lstrip("."), own, depth + 1)
        elif isinstance(value, list):
            for number, own in enumerate(value, 1):
                yield from flat(f"{name}{number}", own, depth + 1)
        elif (array := np.asarray(value)).dtype.kind in "iufU":
            yield name, array
        elif array.ndim == 1 and all(isinstance(own, str) for own in array):
            yield name, array.astype(str)
        elif array.ndim == 1 and array.dtype.kind == "O" and depth <= DEEPEST_STRUCT:
            yield from flat(name, list(array), depth)

    file: Any = io.BytesIO(content)
    variables = dict(flat("", loadmat(file, simplify_cells=True), 0))
    if len(variables) > MOST_VARIABLES:
        raise UnreadableError(f"it has {len(variables):,} variables")
    np.savez(buffer := io.BytesIO(), np.array([*variables], str), *variables.values())
    return buffer.getvalue()


def _main(kind: str, most_bytes: str) -> None:
    content = sys.stdin.buffer.read()
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        most = LEAST_MEMORY + MEMORY_PER_BYTE * len(content)
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        found = _workbook(content) if kind == "workbook" else _matlab(content)
    except Exception as error:
        sys.exit(" ".join(str(error).split()) or "it is spoilt, or too large")
    if len(found) > int(most_bytes):
        sys.exit(f"unpacked, it holds {len(found) / 1e6:,.0f} MB, which is over the limit")
    sys.stdout.buffer.write(found)


if __name__ == "__main__":
    _main(*sys.argv[1:])
