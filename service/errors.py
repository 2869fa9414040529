"""The error for surroundings that will not serve: a port, a folder, a database."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn


class ServiceError(RuntimeError):
    """The message is one line that names the cause."""


class OutageError(ServiceError):
    """The database is out of reach, and may come back."""


def fail(message: str) -> NoReturn:
    print(f"towerwatch: {' '.join(message.split())}", file=sys.stderr)
    sys.exit(2)


@contextmanager
def one_line_errors() -> Iterator[None]:
    """An error with a known cause ends the process with one line and status 2."""
    try:
        yield
    except Exception as error:
        from acquisition.devices import DeviceError
        from acquisition.spool.folder import SpoolError
        from towerwatch import InputError

        if not isinstance(error, InputError | ServiceError | DeviceError | SpoolError):
            raise
        fail(str(error))
