"""A station's requests to the API, over a link that may fail at any moment."""

import ipaddress
import os
import re
import ssl
import time
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any, TypeVar

import certifi
import httpx
from pydantic import BaseModel, ValidationError

from acquisition.clock import ahead_s
from service.errors import OutageError, ServiceError
from service.station.parcel import Parcel
from service.station.protocol import LARGEST_PIECE_BYTES, Answer, Receipt

PREFIX = "/api/v1"
PATIENCE_S = 20.0
KEEP_ALIVE_S = 25.0
SMALLEST_PIECE_BYTES, FIRST_PIECE_BYTES = 4_000, 64_000
PIECE_S = 2.0  # about how long one piece should take, so that little is lost and nothing waits
REFUSALS = (400, 409, 422, 500)

Document = TypeVar("Document", bound=BaseModel)


class LinkError(OutageError):
    """The server cannot be reached, or cannot answer now."""


class UnwelcomeError(ServiceError):
    """The token or the address is wrong, and trying again will not mend that by itself."""


class RefusedError(ServiceError):
    """The server will not take this one thing."""


class Link:
    def __init__(self, server: str) -> None:
        url, token = _checked(server), os.environ.get("TOWERWATCH_TOKEN", "").strip()
        if not re.fullmatch(r"[!-~]+", token):
            raise ServiceError(
                "--server needs the station's token in TOWERWATCH_TOKEN; make one on the server "
                "with: towerwatch token create --role station --tower ID"
            )
        trusted = ssl.create_default_context()
        trusted.load_verify_locations(certifi.where())
        self.address = str(url).rstrip("/").removesuffix(PREFIX)
        self._client = httpx.Client(
            base_url=self.address + PREFIX,
            headers={"Authorization": f"Bearer {token}"},
            verify=trusted,
            timeout=PATIENCE_S,
            limits=httpx.Limits(keepalive_expiry=KEEP_ALIVE_S),
            trust_env=not _is_loopback(url.host),  # a proxy would see the token of plain HTTP
        )
        self._piece_bytes = FIRST_PIECE_BYTES
        self.clock_error_s, self.is_up = 0.0, False

    def close(self) -> None:
        self._client.close()

    def hurry(self, patience_s: float) -> None:
        self._client.timeout = httpx.Timeout(patience_s)

    def tell(self, tower_id: str, subject: str, document: BaseModel) -> Answer:
        before, content = datetime.now(UTC), document.model_dump_json(exclude_none=True)
        headers = {"Content-Type": "application/json"}
        answer = self._ask(Answer, "POST", tower_id, subject, content=content, headers=headers)
        self.clock_error_s = ahead_s(before, answer.time, datetime.now(UTC))
        return answer

    def send_piece(self, tower_id: str, parcel: Parcel, first_byte: int) -> Receipt:
        content, started_s = (
            parcel.content[first_byte : first_byte + self._piece_bytes],
            time.monotonic(),
        )
        query = {"digest": parcel.digest, "size": len(parcel.content), "first_byte": first_byte}
        factor = 0.5
        try:
            subject = f"records/{parcel.record_id}"
            receipt = self._ask(Receipt, "PUT", tower_id, subject, content=content, params=query)
            if (taken_s := time.monotonic() - started_s) < 2 * PIECE_S:
                factor = 2 if taken_s < PIECE_S / 2 and len(content) == self._piece_bytes else 1
            return receipt
        finally:
            size = round(factor * self._piece_bytes)
            self._piece_bytes = min(max(size, SMALLEST_PIECE_BYTES), LARGEST_PIECE_BYTES)

    def _ask(
        self, kind: type[Document], method: str, tower_id: str, subject: str, **request: Any
    ) -> Document:
        self.is_up = False
        try:
            response = self._client.request(
                method, f"/towers/{tower_id}/station/{subject}", **request
            )
        except httpx.HTTPError as error:
            cause = " ".join(str(error).split()) or type(error).__name__
            if "CERTIFICATE_VERIFY_FAILED" in cause:
                raise UnwelcomeError(
                    f"the certificate of {self.address} is not trusted; for a private authority, "
                    f"name its file in SSL_CERT_FILE: {cause}"
                ) from None
            raise LinkError(cause) from None
        if response.is_success:
            with suppress(ValidationError):
                document, self.is_up = kind.model_validate_json(response.content), True
                return document
        raise self._failure(response)

    def _failure(self, response: httpx.Response) -> ServiceError:
        """Only the API's own answer is final. Any other comes from something on the way."""
        status, detail = response.status_code, None
        if response.headers.get("content-type") == "application/problem+json":
            with suppress(ValueError, LookupError, TypeError):
                detail = " ".join(str(response.json()["detail"]).split())[:500]
        if response.is_redirect:
            target = response.headers.get("location", "")
            return UnwelcomeError(
                f"{self.address} redirects to {target!r:.200}; name the server itself"
            )
        if detail and status in REFUSALS:
            return RefusedError(detail)
        if detail and status in (401, 403):
            return UnwelcomeError(f"{self.address} refuses TOWERWATCH_TOKEN: {detail}")
        if status in (404, 405) and not (detail or "").startswith("there is no"):
            return UnwelcomeError(f"{self.address} is no towerwatch server that takes stations")
        return LinkError(f"HTTP {status}: {detail or 'the answer is not from towerwatch'}")


def _checked(server: str) -> httpx.URL:
    try:
        url = httpx.URL(server)
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host or url.userinfo or url.query:
        raise ServiceError("give --server as an address like https://towers.example.org")
    if url.scheme == "http" and not _is_loopback(url.host):
        raise ServiceError(
            f"plain HTTP would show the token to anyone on the way to {url.host}; use https://"
        )
    return url


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"
