"""A seismic digitiser, or a server that gathers several, that speaks SeedLink."""

import re
from pathlib import Path
from typing import Literal

from pydantic import Field, field_validator
from pydantic.json_schema import SkipJsonSchema

from towerwatch.tower.section import Label, Section


class SeedLinkDevice(Section):
    """`stations` is a StationXML file. Its path starts from the tower file's `folder`."""

    kind: Literal["seedlink"]
    server: str = "localhost:18000"
    rate_hz: float = Field(default=100.0, ge=20, le=1000)
    stations: Label | None = None
    max_lag_s: float = Field(default=30.0, ge=0.1, le=600)
    timeout_s: float = Field(default=60.0, ge=0.1, le=3600)
    folder: SkipJsonSchema[Path | None] = Field(default=None, exclude=True, repr=False)

    @field_validator("server")
    @classmethod
    def _check_server(cls, value: str) -> str:
        found = re.fullmatch(r"(?:[\w.-]+|\[[\da-fA-F:]+\])(?::(\d{1,5}))?", value)
        if not (found and 0 < int(found[1] or 1) < 2**16):
            raise ValueError("give a host, or a host and port, such as 'digitiser.local:18000'")
        return value
