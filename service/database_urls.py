"""A database URL as a provider gives it, for each of our two drivers."""

import ssl
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, unquote

from service.errors import ServiceError

CONNECT_TIMEOUT_S = 10
# Hints for other programs' drivers, such as Prisma's and JDBC's.
FOREIGN = {"pgbouncer", "supa", "connection_limit", "pool_timeout", "prepareThreshold"}
SSL_MODES = {"true": "require", "1": "require", "false": "disable", "0": "disable"}
# libpq's keys that asyncpg reads too, and those that only tune libpq's own connections.
SHARED = {
    "host", "port", "user", "password", "passfile", "dbname", "service", "options",
    "application_name", "target_session_attrs", "krbsrvname", "gsslib", "sslmode",
    "sslnegotiation", "sslcert", "sslkey", "sslpassword", "sslrootcert", "sslcrl",
    "ssl_min_protocol_version", "ssl_max_protocol_version",
}  # fmt: skip
TUNING = {
    "connect_timeout", "keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count",
    "tcp_user_timeout", "client_encoding", "fallback_application_name", "load_balance_hosts",
    "sslcompression", "sslsni", "channel_binding", "gssencmode",
}  # fmt: skip
# Without these, a network that drops packets would leave both ends waiting for hours.
USUAL = {
    "connect_timeout": CONNECT_TIMEOUT_S,
    "keepalives_idle": 20,
    "keepalives_interval": 5,
    "keepalives_count": 4,
    "tcp_user_timeout": 40_000,
}
BINDING = (
    "channel_binding=require is met by checking the server's certificate; if a private authority "
    "signed that, add sslrootcert=FILE to the URL"
)


@dataclass(frozen=True)
class DatabaseUrl:
    address: str
    keys: dict[str, str]

    @classmethod
    def of(cls, url: str) -> "DatabaseUrl":
        address, _, query = url.partition("?")
        pairs = (pair.partition("=")[::2] for pair in query.split("&") if pair)
        keys = {unquote(key): unquote(value) for key, value in pairs if key not in FOREIGN}
        if mode := keys.pop("ssl", None):
            keys.setdefault("sslmode", SSL_MODES.get(mode, mode))
        if keys.get("sslmode") == "no-verify":
            keys["sslmode"] = "require"
        if keys.get("schema") == "public":
            del keys["schema"]
        unknown = sorted(keys.keys() - SHARED - TUNING)
        unknown += ["gssencmode"] * (keys.get("gssencmode") == "require")
        if unknown:
            raise ServiceError(
                f"TOWERWATCH_DATABASE_URL has the setting {unknown[0]!r:.40}, which is not "
                "supported; take it out, or set it for the database's user on the server"
            )
        for key in USUAL.keys() & keys.keys():
            if not (keys[key].isascii() and keys[key].isdecimal()):
                raise ServiceError(f"TOWERWATCH_DATABASE_URL: {key} must be a whole number")
        return cls(address, keys)

    def __str__(self) -> str:
        """For libpq."""
        return self._with(self.keys)

    def number(self, key: str) -> int:
        return int(self.keys.get(key, 0)) or USUAL[key]

    @property
    def wants_binding(self) -> bool:
        return self.keys.get("channel_binding") == "require"

    def for_asyncpg(self) -> dict[str, Any]:
        """It has no channel binding. A verified certificate keeps out the same eavesdropper."""
        keys = {key: value for key, value in self.keys.items() if key in SHARED}
        arguments: dict[str, Any] = {"timeout": self.number("connect_timeout")}
        if self.wants_binding:
            keys["sslmode"] = "verify-ca" if keys.get("sslmode") == "verify-ca" else "verify-full"
            keys.setdefault("sslrootcert", "system")
        if keys.get("sslrootcert") == "system":
            del keys["sslrootcert"]
            arguments["ssl"] = context = ssl.create_default_context()
            if "sslcert" in keys:
                context.load_cert_chain(
                    keys["sslcert"], keys.get("sslkey"), keys.get("sslpassword")
                )
        return arguments | {"dsn": self._with(keys)}

    def _with(self, keys: dict[str, str]) -> str:
        query = "&".join(f"{key}={quote(value, safe='/')}" for key, value in keys.items())
        return f"{self.address}?{query}" if query else self.address
