"""Where the service keeps its data and listens, unless told otherwise."""

import os
import re
import ssl
from contextlib import suppress
from pathlib import Path

from service.database_urls import DatabaseUrl
from service.errors import ServiceError

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8000
SYSTEM_DATA_DIR = Path("/var/lib/towerwatch")

_ORIGIN = r"https?://[^\s/?#@*]+"


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def data_folder(chosen: Path | None) -> Path:
    from platformdirs import user_data_path

    default = SYSTEM_DATA_DIR if is_root() else user_data_path("towerwatch", appauthor=False)
    return (chosen or default).expanduser().resolve()


def spool_folder(data_dir: Path | None) -> Path:
    return data_folder(data_dir) / "spool"


def least_free_bytes() -> int:
    return round(1e9 * _number("TOWERWATCH_MIN_FREE_GB", 2))


def keep_days() -> float:
    """For the samples of bells, wind and knocks. An earthquake's are never removed."""
    return _number("TOWERWATCH_KEEP_DAYS", 30)


def keep_ambient_days() -> float:
    """For the samples and poles of ambient records. Their results stay."""
    return _number("TOWERWATCH_KEEP_AMBIENT_DAYS", 7)


def remind_s() -> float:
    """Between reminders of an alarm that nobody has acknowledged; 0 for none."""
    return 60 * _number("TOWERWATCH_REMIND_MINUTES", 15)


def session_hours() -> float:
    return _number("TOWERWATCH_SESSION_HOURS", 12)


def public_url() -> str | None:
    """The dashboard's address as its users reach it, for the links in messages."""
    url = os.environ.get("TOWERWATCH_PUBLIC_URL", "").strip().rstrip("/")
    if url and not re.fullmatch(rf"{_ORIGIN}(/[^\s?#]*)?", url):
        raise ServiceError("TOWERWATCH_PUBLIC_URL must be like https://towers.example.org")
    return url or None


def map_tiles() -> str | None:
    """Without a tile server, the map shows coasts and borders, and nothing loads from outside."""
    url = os.environ.get("TOWERWATCH_MAP_TILES", "").strip()
    is_whole = all(f"{{{axis}}}" in url for axis in "xyz")
    if url and not (is_whole and re.fullmatch(r"https?://[\w.:-]+/\S*", url, re.ASCII)):
        raise ServiceError(
            "TOWERWATCH_MAP_TILES must be like https://tiles.example.org/{z}/{x}/{y}.png"
        )
    return url or None


def map_credit() -> str:
    return os.environ.get("TOWERWATCH_MAP_CREDIT", "").strip()


def event_service() -> str | None:
    """The address of the `query` method of an FDSN event service. Its host alone will do."""
    url = os.environ.get("TOWERWATCH_EVENT_SERVICE", "").strip().rstrip("/")
    if url and not re.fullmatch(rf"{_ORIGIN}(/[^\s?#]*)?", url):
        raise ServiceError(
            "TOWERWATCH_EVENT_SERVICE must be like https://example.org/fdsnws/event/1"
        )
    if re.fullmatch(_ORIGIN, url):
        url += "/fdsnws/event/1"
    return f"{url.removesuffix('/query')}/query" if url else None


def cors_origins() -> list[str]:
    listed = os.environ.get("TOWERWATCH_CORS_ORIGINS", "").replace(",", " ").lower().split()
    origins = [origin.rstrip("/") for origin in listed]
    for origin in origins:
        if origin != "*" and not re.fullmatch(_ORIGIN, origin):
            raise ServiceError(
                f"TOWERWATCH_CORS_ORIGINS takes origins like https://example.org, not {origin!r}"
            )
    return origins


def _number(name: str, default: float) -> float:
    text = os.environ.get(name) or str(default)
    with suppress(ValueError):
        if 0 <= float(text) <= 100_000:
            return float(text)
    raise ServiceError(f"{name} must be a number from 0 to 100000, not {text!r}")


def database_url() -> str | None:
    """Only from the environment: on a command line, other users could read its password."""
    url = os.environ.get("TOWERWATCH_DATABASE_URL")
    if not url:
        return None
    url, is_postgres = re.subn(r"^postgres(ql)?(\+\w+)?://", "postgresql://", url)
    if not is_postgres:
        raise ServiceError("TOWERWATCH_DATABASE_URL must start with postgresql://")
    return str(DatabaseUrl.of(url))


def tls_files() -> tuple[str, str] | None:
    """The certificate and the key with which the API speaks HTTPS itself."""
    certificate, key = (os.environ.get(f"TOWERWATCH_TLS_{part}") for part in ("CERT", "KEY"))
    if not (certificate or key):
        return None
    try:
        ssl.create_default_context(ssl.Purpose.CLIENT_AUTH).load_cert_chain(
            certificate or "", key, ""
        )
    except OSError as error:
        raise ServiceError(
            "TOWERWATCH_TLS_CERT and TOWERWATCH_TLS_KEY must name a PEM certificate and its key, "
            f"with no password: {error.strerror}"
        ) from None
    assert certificate
    return certificate, key or certificate


def check_environment() -> None:
    """So that a mistake is told at the start, and not when a setting is first needed."""
    for setting in (
        database_url,
        least_free_bytes,
        keep_days,
        keep_ambient_days,
        remind_s,
        session_hours,
        public_url,
        map_tiles,
        event_service,
        cors_origins,
        tls_files,
    ):
        setting()
