"""A model that was made elsewhere, as each zone's matrices in Matrix Market form."""

import io

import numpy as np
from scipy import sparse
from scipy.io import mminfo, mmread

from towerwatch.errors import InputError
from towerwatch.files import decode_record, naming
from towerwatch.formats.bundles import gunzipped
from towerwatch.solid.system import Matrix, Stiffness, System, bounds_of, check_degrees
from towerwatch.tower import Tower
from towerwatch.tower.solid import ModelSettings

MOST_ROWS = 500_000  # more than in a mesh of ours, since thin walls and shells are cheaper


def system_of_matrices(tower: Tower, settings: ModelSettings) -> System:
    """A row that has no stiffness in any zone is taken as held."""
    read = {name: _read(name, settings.contents[name]) for name in settings.files}
    (first, size), *others = ((name, matrix.shape[0]) for name, matrix in read.items())
    for name, own in others:
        if own != size:
            raise InputError(f"{name} has {own} rows and {first} {size}; number all zones alike")
    parts = [(zone, read[zone.stiffness]) for zone in settings.zones if zone.stiffness]
    is_free = sum((matrix.diagonal() for _, matrix in parts), np.zeros(size)) > 0
    if is_free.sum() < 3:
        raise InputError("the zones' stiffness matrices have under three rows that are not zero")
    zones = [
        Stiffness(
            z.name,
            m[is_free][:, is_free],
            z.young_modulus_pa,
            bounds_of(z, z.young_modulus_pa or 0),
        )
        for z, m in parts
    ]
    mass: Matrix = sum(read[zone.mass] for zone in settings.zones if zone.mass)
    names, rows = [channel.name for channel in tower.accelerometers], settings.sensor_rows
    for name, row in rows.items():
        if name not in names or not 0 < abs(row) <= size:
            raise InputError(
                f"sensor_rows: {name!r} must be an accelerometer, on a row from 1 to {size}"
            )
    signed = np.array([*rows.values()], int)
    sensors = sparse.csr_matrix(
        (np.sign(signed), (range(len(rows)), abs(signed) - 1)), (len(rows), size)
    )
    mass = mass[is_free][:, is_free]
    return System(zones, 0 * mass, mass, [*rows], sensors[:, is_free])


def _read(name: str, content: bytes) -> Matrix:
    with naming(name):
        text = decode_record(gunzipped(content))[0].strip().encode() + b"\n"
        try:
            rows, columns, entries, *_ = mminfo(io.BytesIO(text))
            if rows != columns or entries > len(text):
                raise ValueError("it must be square, and hold all that its heading says")
            check_degrees(rows, "reduce the model in the program that made it", MOST_ROWS)
            matrix = sparse.csr_matrix(mmread(io.BytesIO(text)))
        except InputError:
            raise
        except (ValueError, OverflowError) as error:
            raise InputError(f"it cannot be read as Matrix Market: {error}") from None
        if (
            np.iscomplexobj(matrix.data)
            or not np.isfinite(matrix.data).all()
            or matrix.diagonal().min() < 0
        ):
            raise InputError("it must be real and finite, with nothing negative on its diagonal")
        if abs(matrix - matrix.T).max() > 1e-6 * abs(matrix).max():
            raise InputError(
                "it is not symmetric; if it holds one triangle, its first line must say so"
            )
        return matrix.astype(float)
