"""The environment variables. Their names and their defaults come from the service's source."""

import re
from collections.abc import Iterator
from pathlib import Path

import service
from manual.reference.markdown import UndescribedError, described, split_default, table
from service.settings import DEFAULT_HOST, DEFAULT_PORT, SYSTEM_DATA_DIR

INTRODUCTION = """\
Settings are environment variables. Every command must see the same data folder, or the same
database. Where a command has an option for the same thing, the option wins."""
MEANINGS = {
    "DATA_DIR": "The data folder, which holds the spool and the embedded database. "
    f"Default: the user's data folder, or `{SYSTEM_DATA_DIR.as_posix()}` for root.",
    "DATABASE_URL": "[Your own PostgreSQL server](../operation/database.md#your-own-server). "
    "Default: the embedded one.",
    "HOST": f"The address on which the API listens. Default: `{DEFAULT_HOST}`.",
    "PORT": f"The API's port. 0 takes any free one. Default: `{DEFAULT_PORT}`.",
    "PROCESSES": "How many analyses a worker runs at once. Default: `1`.",
    "TLS_CERT": "A PEM certificate, with which the API speaks HTTPS.",
    "TLS_KEY": "The PEM key of that certificate.",
    "PUBLIC_URL": "The dashboard's address, for links in messages.",
    "CORS_ORIGINS": "Other sites that may call the API from a browser, with commas between. "
    "`*` allows all.",
    "SESSION_HOURS": "How long a person stays signed in.",
    "SERVER": "On a [station](../operation/stations.md): the address of the API.",
    "TOKEN": "On a station: its token.",
    "REMIND_MINUTES": "The time between reminders of an alarm. 0 sends none.",
    "MIN_FREE_GB": "Less free disk than this raises an alert.",
    "KEEP_DAYS": "How long the samples of bells, wind and knocks are kept.",
    "KEEP_AMBIENT_DAYS": "How long the samples and poles of ambient records are kept.",
    "EVENT_SERVICE": "An FDSN event service, which says "
    "[which earthquake it was](../operation/dashboard.md#which-earthquake-it-was).",
    "MAP_TILES": "A tile server for [the map](../operation/dashboard.md#the-map).",
    "MAP_CREDIT": "The credit that the map shows for those tiles.",
}


def page() -> Iterator[str]:
    paths = Path(service.__file__).parent.rglob("*.py")
    source = "".join(path.read_text("utf-8") for path in paths)
    names = set(re.findall(r"TOWERWATCH_([A-Z_]*[A-Z])\b", source))
    if odd := sorted(names ^ MEANINGS.keys()):
        raise UndescribedError(f"{__file__} and the service disagree on the settings {odd}")
    numbers = dict(re.findall(r'_number\("TOWERWATCH_(\w+)", ([\d.]+)\)', source))
    rows = []
    for name, text in MEANINGS.items():
        meaning, default = split_default(described(text, name))
        default = f"`{numbers[name]}`" if name in numbers else default
        rows.append((f"`TOWERWATCH_{name}`", meaning, default))
    yield from ("# Settings", INTRODUCTION, table(("Variable", "Meaning", "Default"), rows))
