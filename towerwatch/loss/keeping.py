"""A fitted model as bytes, with what was learnt through it, so that each is worked out once."""

import hashlib
import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from pydantic_core import to_json

from towerwatch.core.sighting import Shaken
from towerwatch.loss.baseline import ModalBaseline
from towerwatch.loss.habits import Habits
from towerwatch.loss.reference import Reference
from towerwatch.loss.scatter import Scatter
from towerwatch.loss.sensitivity import METHOD, Sensitivity, can_be_solid, digest_of
from towerwatch.loss.terms import Terms
from towerwatch.tower import Tower

LEARNING = "habits-1"  # a change to what is learnt needs a new name, or kept results would stay

_OWN = ("digest", "kind", "reference")
_OF_HABITS = ("normal", "pull", "days", "usual_errors")


def digest_of_lessons(
    tower: Tower, ambient_ids: Sequence[int], earthquakes: Sequence[Shaken]
) -> str:
    """Of all that is learnt from. An ambient record is analysed once, so its id stands for it."""
    model = digest_of(tower, is_solid=can_be_solid(tower))
    lessons = LEARNING, model, tower.channels, ambient_ids, earthquakes
    return hashlib.sha256(to_json(lessons)).hexdigest()


def to_bytes(model: Sensitivity, learnt: ModalBaseline | None = None, lessons: str = "") -> bytes:
    """A NumPy .npz archive. `lessons` is the digest of those that were `learnt`."""
    arrays: dict[str, Any] = {name: getattr(model, name) for name in _arrays()}
    arrays |= {
        f"reference_{name}": getattr(model.reference, name) for name in Reference.__annotations__
    }
    if learnt:
        arrays |= {f"learnt_{name}": value for name, value in _parts(learnt).items()}
        arrays["learnt_digest"] = lessons
    file = io.BytesIO()
    np.savez_compressed(file, method=METHOD, digest=model.digest, kind=model.kind, **arrays)
    return file.getvalue()


def from_bytes(
    content: bytes, lessons: str = ""
) -> tuple[Sensitivity | None, ModalBaseline | None]:
    """The model, unless another method made it. And what was learnt, if from these `lessons`."""
    stored = np.load(io.BytesIO(content), allow_pickle=False)
    if str(stored["method"]) != METHOD:
        return None, None
    measured = stored["reference_frequencies_hz"], stored["reference_shapes"]
    reference = Reference(tuple(stored["reference_channels"].tolist()), *measured)
    arrays = {name: stored[name] for name in _arrays()}
    model = Sensitivity(stored["digest"].item(), stored["kind"].item(), reference, **arrays)
    if "learnt_digest" not in stored or stored["learnt_digest"].item() != lessons:
        return model, None
    parts = {n.removeprefix("learnt_"): stored[n] for n in stored if n.startswith("learnt_")}
    return model, _learnt(model, parts)


def _arrays() -> list[str]:
    return [name for name in Sensitivity.__annotations__ if name not in _OWN]


def _parts(learnt: ModalBaseline) -> dict[str, Any]:
    habits = learnt.habits
    return {name: getattr(habits, name) for name in _OF_HABITS} | {
        "thermometers": np.array(habits.terms.thermometers, str),
        "usual_degc": habits.terms.usual_degc,
        "drifts": habits.scatter.wander,
        "noise": habits.scatter.noise,
        "sizes": [habits.softening, *habits.warming_range_k],
        "counts": [habits.episodes, learnt.ambient_records, learnt.days, learnt.earthquakes],
    }


def _learnt(model: Sensitivity, parts: Mapping[str, np.ndarray]) -> ModalBaseline:
    softening, coldest_k, warmest_k = parts["sizes"].tolist()
    episodes, ambient_records, days, earthquakes = parts["counts"].tolist()
    habits = Habits(
        terms=Terms(model, tuple(parts["thermometers"].tolist()), parts["usual_degc"]),
        scatter=Scatter(parts["drifts"], parts["noise"]),
        softening=softening,
        warming_range_k=(coldest_k, warmest_k),
        episodes=episodes,
        **{name: parts[name] for name in _OF_HABITS},
    )
    return ModalBaseline(habits, ambient_records, days, earthquakes)
