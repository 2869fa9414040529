"""The time histories of a Universal File (dataset 58, as text or binary), through pyuff."""

import re
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.dates import moment_in
from towerwatch.formats.limits import check_size
from towerwatch.formats.tables.titles import is_unit
from towerwatch.formats.timing import timebase

NAME = "UFF 58"
FUNCTION, UNITS = 58, 164  # datasets
TIME_RESPONSE, UNKNOWN = 1, 0  # functions
TIME, ACCELERATION = 17, 12  # quantities
STEP_ERROR = 5e-6  # it is written with six digits
DIRECTIONS = {1: "X", 2: "Y", 3: "Z"}

_OPENING = re.compile(rb"(\xef\xbb\xbf)?[\r\n]*    -1 *\r?\n {2,4}\d{2,4}[b \r\n]")

Dataset = Mapping[str, Any]


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(source.content))


def read(source: Source) -> list[Trace]:
    datasets = _datasets(source)
    histories = [own for own in datasets if own["type"] == FUNCTION and _is_history(own)]
    if not histories:
        raise NotARecordError("it holds no whole time history (dataset 58)")
    per_metre = next((own.get("length") for own in datasets if own["type"] == UNITS), None)
    each = [_names(own) for own in histories]
    # Programs differ on which field tells the channels apart.
    told_apart = (own for own in zip(*each, strict=True) if all(own) and len(set(own)) == len(own))
    names = next(told_apart, [f"CH{n}" for n in range(1, len(each) + 1)])
    return [
        _trace(source, own, name, tuple(filter(None, aliases)), per_metre)
        for own, name, aliases in zip(histories, names, each, strict=True)
    ]


def _datasets(source: Source) -> list[Dataset]:
    import pyuff

    marks = len(re.findall(rb"    -1 *(?:\r|\n|\Z)", source.content))
    check_size(marks // 4)
    if marks % 2:
        source.notes.append("its last dataset is cut short, and is left out")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        (path := Path(folder) / "record").write_bytes(source.content)
        try:
            file = pyuff.UFF(str(path))
            kinds = enumerate(file.get_set_types())
            return [file.read_sets(n) for n, kind in kinds if kind in (FUNCTION, UNITS)]
        except Exception as error:  # the library names no errors of its own
            raise InputError(f"its UFF cannot be read: {error!s:.200}") from None


def _is_history(own: Dataset) -> bool:
    kind, along = own.get("func_type"), own.get("abscissa_spec_data_type")
    is_real = "data" in own and np.isrealobj(own["data"])
    return is_real and (kind == TIME_RESPONSE or (kind == UNKNOWN and along == TIME))


def _text(own: Dataset, key: str) -> str:
    """The library takes all for UTF-8, and so loses the square of a unit in Latin-1."""
    text = str(own.get(key) or "").strip().replace("s\ufffd", "s2")
    return "" if text.upper() == "NONE" else text


def _names(own: Dataset) -> Sequence[str]:
    title, _, rest = _text(own, "id1").partition(" : ")
    direction = own.get("rsp_dir") or 0
    sign = "-" if direction < 0 else "+"
    place = f"{own.get('rsp_node')}{sign}{DIRECTIONS.get(abs(direction), '')}".rstrip("+")
    title = title if is_unit(rest) else _text(own, "id1")
    return title, _text(own, "rsp_ent_name"), _text(own, "ordinate_axis_lab"), place


def _trace(
    source: Source, own: Dataset, name: str, aliases: tuple[str, ...], per_metre: float | None
) -> Trace:
    samples, unit = np.asarray(own["data"], float), _text(own, "ordinate_axis_units_lab")
    if len(samples) < (count := own.get("num_pts") or 0):
        source.notes.append(f"{name} has {len(samples)} of its {count} values: it is cut short")
    samples = samples[: count or None]
    if not unit and per_metre and own.get("ordinate_spec_data_type") == ACCELERATION:
        samples, unit = samples / per_metre, "m/s2"
    seconds = timebase.SECONDS_PER.get(_text(own, "abscissa_axis_units_lab").lower(), 1.0)
    times_s = seconds * np.asarray(own["x"], float)[: len(samples)]
    if own.get("abscissa_spacing"):
        step_s = seconds * (own.get("abscissa_inc") or 0)
        even = timebase.Even(timebase.rate_of_step(step_s, STEP_ERROR), samples[None])
    else:
        even = timebase.spread(source, times_s, samples[None])
    start, doubt = moment_in(_text(own, "id3"), source.options.date_order)
    return Trace(
        name,
        even.values[0],
        even.rate_hz,
        unit or None,
        start,
        float(times_s[0]) if len(times_s) else 0.0,
        aliases,
        date_doubt=doubt,
        course=even.course,
        is_dated_by_title=True,
    )
