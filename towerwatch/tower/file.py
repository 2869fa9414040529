"""Reading the tower file, with errors that point at the entry to mend."""

import hashlib
import tomllib
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from towerwatch.core.errors import InputError
from towerwatch.core.files import decode, naming
from towerwatch.tower.bodies import body_of
from towerwatch.tower.mechanisms import Mechanism, MeshShape
from towerwatch.tower.model import Tower
from towerwatch.tower.plausibility import flaws_of
from towerwatch.tower.seedlink import SeedLinkDevice
from towerwatch.tower.solid import ModelSettings
from towerwatch.tower.surfaces import read_surface
from towerwatch.tower.units_meant import hint_for

LARGEST_FILE_MB = 200


def load_tower(path: str | PathLike[str]) -> Tower:
    """Read and validate a tower file."""
    with naming(path):
        return parse_tower(decode(Path(path).read_bytes()), Path(path).parent)


def parse_tower(text: str, folder: Path = Path()) -> Tower:
    """Validate the text of a tower file. The files that it names are in `folder`."""
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid TOML: {error}") from None
    try:
        tower = Tower.model_validate(document)
    except ValidationError as error:
        raise InputError(_describe(error.errors()[0], document)) from None
    if flaws := flaws_of(tower):
        raise InputError(flaws[0])
    mechanisms = tuple(_with_mesh_read(mechanism, folder) for mechanism in tower.mechanisms)
    tower = tower.model_copy(update={"mechanisms": mechanisms}) if mechanisms else tower
    _check_parts(tower)
    if isinstance(tower.device, SeedLinkDevice):
        device = tower.device.model_copy(update={"folder": folder.absolute()})
        tower = tower.model_copy(update={"device": device})
    return (
        tower.model_copy(update={"model": _with_files(tower.model, folder)})
        if tower.model
        else tower
    )


def _content(path: Path) -> bytes:
    if path.stat().st_size > LARGEST_FILE_MB * 1e6:
        raise InputError(f"it is over {LARGEST_FILE_MB} MB; a coarser mesh will do")
    return path.read_bytes()


def _with_files(model: ModelSettings, folder: Path) -> ModelSettings:
    """They travel with the description, since a worker may not see this folder."""
    contents = {}
    for name in model.files:
        with naming(f"model: {name}"):
            contents[name] = _content(folder / name)
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    return model.model_copy(update={"contents": contents, "digests": digests})


def _with_mesh_read(mechanism: Mechanism, folder: Path) -> Mechanism:
    """What rocking needs of it goes into the description, since a worker may not see the file."""
    if mechanism.mesh is None:
        return mechanism
    with naming(f"mechanism {mechanism.name!r}: {mechanism.mesh.file}"):
        content = _content(folder / mechanism.mesh.file)
        surface = read_surface(mechanism.mesh.file, content, mechanism.mesh.unit)
    inertia = surface.moment_inertia / surface.volume
    spread = np.trace(inertia) / 2 * np.eye(3) - inertia
    read = {
        "centroid_m": surface.center_mass.round(9).tolist(),
        "spread_m2": spread.round(9).tolist(),
    }
    return mechanism.model_copy(update={"mesh": MeshShape(**dict(mechanism.mesh) | read)})


def _check_parts(tower: Tower) -> None:
    """Now, and not after an earthquake."""
    for mechanism in tower.mechanisms:
        with naming(f"mechanism {mechanism.name!r}"):
            if body := body_of(mechanism):
                body.check_stands()


def _describe(error: ErrorDetails, document: dict[str, Any]) -> str:
    path = error["loc"]
    if path[:1] == ("device",):
        path = path[:1] + path[2:]  # the second step names its kind, and is not in the file
    if error["type"] == "missing" and "axis" in path[:-1]:
        path, problem = path[: path.index("axis") + 1], "give two points, [[x, y, z], [x, y, z]]"
    elif error["type"] == "missing" and isinstance(path[-1], int):
        path, problem = path[:-1], "give two numbers, [low, high]"
    elif error["type"] == "missing":
        path, problem = path[:-1], f"{path[-1]!r} is missing"
    elif error["type"].startswith("union_tag"):
        problem = 'give kind = "ni", "seedlink" or "simulated"'
    elif error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    else:
        expected = error["msg"].removeprefix("Input ").replace("tuple", "list")
        problem = f"{expected.replace('Tuple', 'the list')}; found {error['input']!r:.60}"
        problem += hint_for(path[-1] if path else None, error["input"])
    place = _place(path, document)
    return f"{place}: {problem}" if place else problem


def _place(path: tuple[int | str, ...], document: dict[str, Any]) -> str:
    """Such as "channels[2] ('A1').unit", counting entries from 1."""
    place = ""
    entry: Any = document
    for step in path:
        if isinstance(entry, str | int | float):  # the rest names a kind of value that was tried
            break
        if step == "[key]":
            break
        entry = entry[step]
        if isinstance(step, str):
            place += f".{step}"
        else:
            named = isinstance(entry, dict) and "name" in entry
            place += f"[{step + 1}]" + (f" ({entry['name']!r})" if named else "")
    return place.lstrip(".")
