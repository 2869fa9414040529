"""From a file's columns, in the file's units, to a tower's channels in SI."""

from towerwatch.arrays import Floats
from towerwatch.errors import InputError
from towerwatch.record import Record
from towerwatch.tower import Channel, Tower
from towerwatch.units import SI_UNITS, Unit, find_unit, unit_names


def to_si(raw: Record, tower: Tower | None) -> Record:
    """Convert the tower's channels or, without a tower, each column whose unit is known."""
    if tower is None:
        columns = {
            name: _convert(raw[name], unit)
            if (unit := find_unit(text or ""))
            else (raw[name], text)
            for name, text in zip(raw.channels, raw.units, strict=True)
        }
    else:
        columns = {
            channel.name: _convert(raw.data[index], _unit_of(channel, raw.units[index]))
            for channel, index in _match(raw, tower)
        }
    data, units = zip(*columns.values(), strict=True)
    return Record(data, raw.rate_hz, list(columns), units, raw.start_time)


def _convert(values: Floats, unit: Unit) -> tuple[Floats, str | None]:
    return values * unit.factor + unit.offset, SI_UNITS[unit.kind]


def _match(raw: Record, tower: Tower) -> list[tuple[Channel, int]]:
    """Each channel's column. Thermometers are slow and often logged apart, so may be absent."""
    found = [(channel, _column_of(channel.name, raw)) for channel in tower.channels]
    missing = [c.name for c, index in found if index is None and c.kind != "temperature"]
    matched = [(channel, index) for channel, index in found if index is not None]
    if missing or not matched:
        wanted = ", ".join(missing or [channel.name for channel in tower.channels])
        raise InputError(
            f"no column for channel {wanted} of tower {tower.id!r}; "
            f"the file has {', '.join(raw.channels):.200}"
        )
    return matched


def _column_of(name: str, raw: Record) -> int | None:
    if name in raw.channels:
        return raw.channels.index(name)
    alike = [
        index
        for index, (column, unit) in enumerate(zip(raw.channels, raw.units, strict=True))
        if name.casefold()
        in map(str.casefold, (column, f"{column} ({unit})", f"{column} [{unit}]"))
    ]
    return alike[0] if len(alike) == 1 else None


def _unit_of(channel: Channel, stated: str | None) -> Unit:
    is_part_of_name = stated is not None and channel.name.endswith((f"({stated})", f"[{stated}]"))
    text = channel.unit if stated is None or (is_part_of_name and channel.unit) else stated
    if text is None:
        raise InputError(
            f"the unit of {channel.name} is not known; add 'unit' to that channel in the tower file"
        )
    unit = find_unit(text)
    if unit is None or unit.kind != channel.kind:
        raise InputError(
            f"column {channel.name} is in {text!r}, which is not a unit of {channel.kind} "
            f"({', '.join(unit_names(channel.kind))})"
        )
    return unit
