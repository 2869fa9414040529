"""The waves of a sound tower, kept as the transfer functions of its clean records."""

import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Self

import numpy as np
from pydantic_core import from_json

from towerwatch.core.errors import InputError
from towerwatch.core.sighting import Shaken
from towerwatch.waves.conditions import Conditions
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.transfer import Transfer

FORMAT_VERSION = 1
ENOUGH_EVENTS = 3
MIN_SHARE_WITH_COMPANIONS = 0.75


@dataclass(frozen=True)
class Signature:
    """What one event adds to a baseline: for each line, its response after the shaking."""

    lines: Mapping[str, tuple[SpectralSettings, Transfer]]
    conditions: Mapping[str, Conditions] = field(default_factory=dict)
    """By line, where they are known."""
    shaken: Shaken | None = None
    """The same event's modes."""
    unexplained_pct: Mapping[str, float] = field(default_factory=dict)
    """By line, the motion that no linear tower would make, where the shaking was weak."""

    def to_bytes(self) -> bytes:
        """A NumPy .npz archive: a JSON `header`, and two arrays for each line."""
        described, arrays = [], {}
        for number, (name, (recipe, transfer)) in enumerate(self.lines.items()):
            described.append(
                {"name": name, "channels": transfer.channels, "source": transfer.source}
                | {"recipe": asdict(recipe)}
                | {"conditions": asdict(self.conditions.get(name, Conditions()))}
            )
            arrays[f"response_{number}"] = transfer.response
            arrays[f"covariance_{number}"] = transfer.covariance
        shaken = self.shaken and self.shaken.model_dump(mode="json")
        more = {"shaken": shaken, "unexplained_pct": dict(self.unexplained_pct)}
        header = json.dumps({"version": FORMAT_VERSION, "lines": described} | more)
        file = io.BytesIO()
        np.savez_compressed(file, header=header, allow_pickle=False, **arrays)
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> "Signature":
        arrays = np.load(io.BytesIO(content), allow_pickle=False)
        header = from_json(arrays["header"].item())
        if header["version"] > FORMAT_VERSION:
            raise InputError("this baseline was stored by a later version of towerwatch")
        lines = {}
        for number, line in enumerate(header["lines"]):
            recipe = SpectralSettings(
                **line["recipe"] | {"band_hz": tuple(line["recipe"]["band_hz"])}
            )
            measured = arrays[f"response_{number}"], arrays[f"covariance_{number}"]
            lines[line["name"]] = (
                recipe,
                Transfer(tuple(line["channels"]), line["source"], *measured),
            )
        known = {line["name"]: Conditions(**line.get("conditions", {})) for line in header["lines"]}
        shaken = header.get("shaken")
        unexplained_pct = header.get("unexplained_pct", {})
        return cls(lines, known, shaken and Shaken.model_validate(shaken), unexplained_pct)


@dataclass(frozen=True)
class Signatures:
    """The signatures of events in which the tower was sound. It may be empty."""

    signatures: tuple[Signature, ...] = ()

    def __len__(self) -> int:
        return len(self.signatures)

    def including(self, signature: Signature) -> Self:
        return replace(self, signatures=(*self.signatures, signature))

    def lacking(self, signature: Signature, events: int) -> Signature:
        """The lines of a signature for which the baseline has fewer than `events` events."""
        lines = signature.lines.items()
        kept = {name: line for name, line in lines if len(self.transfers(name)) < events}
        return replace(signature, lines=kept)

    def usual_unexplained_pct(self, line: str) -> float | None:
        known = [s.unexplained_pct[line] for s in self.signatures if line in s.unexplained_pct]
        return float(np.median(known)) if known else None

    def recipe(self, line: str) -> SpectralSettings | None:
        """The first event's choice, which every later one follows."""
        return next((s.lines[line][0] for s in self.signatures if line in s.lines), None)

    def transfers(self, line: str) -> list[Transfer]:
        return [transfer for transfer, _ in self.members(line)]

    def members(self, line: str) -> list[tuple[Transfer, Conditions]]:
        return [
            (signature.lines[line][1], signature.conditions.get(line, Conditions()))
            for signature in self.holding(line)
        ]

    def holding(self, line: str) -> list[Signature]:
        recipe = self.recipe(line)
        return [s for s in self.signatures if line in s.lines and s.lines[line][0] == recipe]


def common_ground(
    transfers: Sequence[Transfer], wanted: tuple[str, ...]
) -> tuple[list[Transfer], list[str]]:
    """The wanted sensors that enough of the transfers hold, and the transfers that hold them all.

    The outer sensors come first: without one a layer is lost, not merely merged.
    """
    held = [{name for name in wanted if name in transfer.channels} for transfer in transfers]
    candidates = [tuple(n for n in wanted if n in one & other) for one in held for other in held]

    def merit(channels: tuple[str, ...]) -> tuple[bool, int, int, int]:
        count, reach = (
            len(_holders(transfers, channels)),
            wanted.index(channels[-1]) - wanted.index(channels[0]),
        )
        return count >= min(len(transfers) / 2, ENOUGH_EVENTS), reach, len(channels), count

    best = max(dict.fromkeys(c for c in candidates if len(c) > 1), key=merit, default=())
    return (_holders(transfers, best), list(best)) if best else ([], [])


def on_common_ground(
    transfers: Sequence[Transfer], line: tuple[str, ...], companions: tuple[str, ...]
) -> list[Transfer]:
    """The transfers, cut to the sensors of `common_ground` and to the companions that cost few."""
    members, sensors = common_ground(transfers, line)
    least, kept = MIN_SHARE_WITH_COMPANIONS * len(members), []
    for name in companions:
        if members and len(holders := _holders(members, [name])) >= least:
            members = holders
            kept.append(name)
    return [member.select([*kept, *sensors], sensors[-1]) for member in members]


def _holders(transfers: Sequence[Transfer], channels: Sequence[str]) -> list[Transfer]:
    return [transfer for transfer in transfers if set(channels) <= set(transfer.channels)]
