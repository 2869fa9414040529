"""A seismic digitiser, or a server that gathers several, that speaks SeedLink."""

import re
from pathlib import Path
from typing import Literal

from pydantic import Field, field_validator
from pydantic.json_schema import SkipJsonSchema

from towerwatch.tower.section import Label, Section


class SeedLinkDevice(Section):
    """A seismic digitiser, or a server, that speaks SeedLink 3 or 4."""

    kind: Literal["seedlink"] = Field(description="Chooses SeedLink.")
    server: str = Field(
        default="localhost:18000", description="A host, or `host:port`. Port 18500 means TLS."
    )
    rate_hz: float = Field(
        default=100.0,
        ge=20,
        le=1000,
        description="The sampling rate of the stored records. A stream at another rate is "
        "resampled.",
    )
    stations: Label | None = Field(
        default=None,
        description="The StationXML file with the sensitivities. Default: `--stations`, or else "
        "any beside the tower file.",
    )
    max_lag_s: float = Field(
        default=30.0,
        ge=0.1,
        le=600,
        description="How long to wait for a late channel or a missing packet.",
    )
    timeout_s: float = Field(
        default=60.0,
        ge=0.1,
        le=3600,
        description="After so long with no samples, a running event is closed. After half of "
        "this time, the daemon connects again.",
    )
    folder: SkipJsonSchema[Path | None] = Field(default=None, exclude=True, repr=False)

    @field_validator("server")
    @classmethod
    def _check_server(cls, value: str) -> str:
        found = re.fullmatch(r"(?:[\w.-]+|\[[\da-fA-F:]+\])(?::(\d{1,5}))?", value)
        if not (found and 0 < int(found[1] or 1) < 2**16):
            raise ValueError("give a host, or a host and port, such as 'digitiser.local:18000'")
        return value
