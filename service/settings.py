"""Where the service keeps its data and listens, unless told otherwise."""

import os
from pathlib import Path

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8000
SYSTEM_DATA_DIR = Path("/var/lib/towerwatch")


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def default_data_dir() -> Path:
    from platformdirs import user_data_path

    return SYSTEM_DATA_DIR if is_root() else user_data_path("towerwatch", appauthor=False)


def database_url() -> str | None:
    """Only from the environment: on a command line, other users could read its password."""
    return os.environ.get("TOWERWATCH_DATABASE_URL") or None
