"""A fitted model as bytes, so that it is fitted once."""

import io
from typing import Any

import numpy as np

from towerwatch.loss.reference import Reference
from towerwatch.loss.sensitivity import METHOD, Sensitivity

_OWN = ("digest", "kind", "reference")


def to_bytes(model: Sensitivity) -> bytes:
    """A NumPy .npz archive."""
    arrays: dict[str, Any] = {name: getattr(model, name) for name in _arrays()}
    arrays |= {
        f"reference_{name}": getattr(model.reference, name) for name in Reference.__annotations__
    }
    file = io.BytesIO()
    np.savez_compressed(file, method=METHOD, digest=model.digest, kind=model.kind, **arrays)
    return file.getvalue()


def from_bytes(content: bytes) -> Sensitivity | None:
    """None if another method made it. It is then fitted again."""
    stored = np.load(io.BytesIO(content), allow_pickle=False)
    if str(stored["method"]) != METHOD:
        return None
    measured = stored["reference_frequencies_hz"], stored["reference_shapes"]
    reference = Reference(tuple(stored["reference_channels"].tolist()), *measured)
    arrays = {name: stored[name] for name in _arrays()}
    return Sensitivity(stored["digest"].item(), stored["kind"].item(), reference, **arrays)


def _arrays() -> list[str]:
    return [name for name in Sensitivity.__annotations__ if name not in _OWN]
