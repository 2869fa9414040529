"""How much may be read. Each is checked before the memory is taken."""

from towerwatch.core.errors import InputError

MAX_BYTES = 1_000_000_000  # of a file, and of all that a zip or a record's folder holds
MAX_FILES = 20_000
MAX_CHANNELS = 1024
MAX_VALUES = 250_000_000  # channels times samples, gaps included


def check_bytes(size: int, what: str = "the file") -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{what} holds {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB"
        )


def check_files(count: int) -> None:
    if count > MAX_FILES:
        raise InputError(f"it holds {count:,} files, and the limit is {MAX_FILES:,}")


def check_size(channels: int, values: float = 0) -> None:
    if channels > MAX_CHANNELS:
        raise InputError(f"it has {channels:,} channels, and the limit is {MAX_CHANNELS:,}")
    if not values <= MAX_VALUES:
        raise InputError(
            f"it spans {values:.3g} values, gaps included, and the limit is {MAX_VALUES:,}"
        )
