"""From a file's traces, in the file's units, to a tower's channels in SI."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from towerwatch.core.errors import InputError
from towerwatch.core.units import SI_UNITS, Unit, find_unit, unit_names
from towerwatch.formats.contents import Trace
from towerwatch.formats.seed import station_code
from towerwatch.formats.timing.alignment import is_like_rate
from towerwatch.tower import Channel, Tower


class MissingChannelsError(InputError):
    """The file may be one of several that hold the record between them."""

    def __init__(self, message: str, *, has_some: bool, missing: Collection[str] = ()) -> None:
        super().__init__(message)
        self.has_some, self.missing = has_some, frozenset(missing)


def names_of(channel: Channel) -> list[str]:
    """What a file may call it. LabVIEW names a channel for its input."""
    return [channel.name, *channel.aliases, *([channel.daq.input] if channel.daq else [])]


def all_in_si(traces: Sequence[Trace], given_unit: str | None, notes: list[str]) -> list[Trace]:
    """Without a tower: those at the highest rate, each converted if its unit is known."""
    rate_hz = max(trace.rate_hz for trace in traces)
    slower = dict.fromkeys(t.name for t in traces if not is_like_rate(t.rate_hz, rate_hz))
    if slower:
        notes.append(f"left out, being slower than {rate_hz:g} Hz: {', '.join(slower):.300}")
    kept = (trace for trace in traces if is_like_rate(trace.rate_hz, rate_hz))
    stated = (replace(t, unit=_stated(t, given_unit, None)) for t in kept)
    return [_in_si(t, unit) if (unit := find_unit(t.unit or "")) else t for t in stated]


def of_tower(
    traces: Sequence[Trace], tower: Tower, given_unit: str | None, notes: list[str]
) -> list[Trace]:
    """Thermometers are slow and often logged apart, so they may be absent."""
    found = _by_position(traces, tower, notes) or {c: _pieces_of(c, traces) for c in tower.channels}
    missing = [c.name for c, pieces in found.items() if not pieces and c.kind != "temperature"]
    if missing or not any(found.values()):
        wanted = ", ".join(missing or [channel.name for channel in tower.channels])
        present = ", ".join(dict.fromkeys(trace.name for trace in traces))
        raise MissingChannelsError(
            f"no column for channel {wanted} of tower {tower.id!r}; the file has {present:.200} "
            "(give a channel its 'aliases' in the tower file, or name the columns with --columns)",
            has_some=any(found.values()),
            missing=missing,
        )
    owners: dict[str, str] = {}
    for channel, pieces in found.items():
        if pieces and (other := owners.setdefault(pieces[0].name, channel.name)) != channel.name:
            raise InputError(f"{pieces[0].name} could be channel {other} or {channel.name}")
    notes += _conflicts(found)
    return [
        replace(
            _in_si(trace, _unit_of(channel, _stated(trace, given_unit, channel))), name=channel.name
        )
        for channel, pieces in found.items()
        for trace in pieces
    ]


def _by_position(
    traces: Sequence[Trace], tower: Tower, notes: list[str]
) -> dict[Channel, list[Trace]] | None:
    """A table without a header, if it has just one column for each channel."""
    if [trace.column for trace in traces] != list(range(len(traces))):
        return None
    fast = tuple(channel for channel in tower.channels if channel.kind != "temperature")
    for channels in (tower.channels, fast):
        if len(channels) == len(traces):
            order = ", ".join(channel.name for channel in channels)
            notes.append(f"it has no header, so its columns are taken as {order} (--columns)")
            return {channel: [trace] for channel, trace in zip(channels, traces, strict=True)}
    return None


def _pieces_of(channel: Channel, traces: Sequence[Trace]) -> list[Trace]:
    def spellings(trace: Trace) -> list[str]:
        return [trace.name, f"{trace.name} ({trace.unit})", f"{trace.name} [{trace.unit}]"]

    names = names_of(channel)
    loose = {name.casefold() for name in names}
    for fitting in (
        [t for t in traces if t.name in (*names, station_code(channel.name))],
        [t for t in traces if loose.intersection(map(str.casefold, spellings(t)))],
        *(
            [t for t in traces if name.casefold() in map(str.casefold, t.aliases)]
            for name in names[::-1]
        ),
    ):
        if len(rivals := dict.fromkeys(trace.name for trace in fitting)) > 1:
            raise InputError(
                f"channel {channel.name} could be any of {', '.join(rivals):.200}; put the right "
                "one in its 'aliases' in the tower file"
            )
        if fitting:
            return fitting
    return []


def _stated(trace: Trace, given_unit: str | None, channel: Channel | None) -> str | None:
    """A unit for the whole file does not stand for a channel of another kind."""
    kinds = {text: unit and unit.kind for text in trace.title_units for unit in [find_unit(text)]}
    fitting = [text for text, kind in kinds.items() if not channel or kind == channel.kind]
    is_raw = not channel or channel.kind != "temperature"
    fitting += [text for text, kind in kinds.items() if kind is None and is_raw]
    own = trace.unit or (fitting[0] if fitting and (channel or len(kinds) == 1) else None)
    own = "counts" if own and own.lower() in ("count", "counts") else own
    return given_unit or own if own in (None, "counts") else own


def _conflicts(found: Mapping[Channel, Sequence[Trace]]) -> list[str]:
    """Where the file and the tower file each name a unit, and not the same."""
    names = defaultdict(list)
    for channel, pieces in found.items():
        own = _stated(pieces[0], None, channel) if pieces and not pieces[0].calibration else None
        unit = find_unit(own or "")
        if unit and channel.unit and unit.kind == channel.kind and unit != find_unit(channel.unit):
            names[own, channel.unit].append(channel.name)
    return [
        f"the file gives {', '.join(channels):.200} in {own}, which is used; the tower file says "
        f"{described}"
        for (own, described), channels in names.items()
    ]


def _in_si(trace: Trace, unit: Unit) -> Trace:
    is_si = (unit.factor, unit.offset) == (1, 0)
    return replace(
        trace,
        samples=trace.samples if is_si else trace.samples * unit.factor + unit.offset,
        unit=SI_UNITS[unit.kind],
        stated_peak=trace.stated_peak and trace.stated_peak * unit.factor,
    )


def _unit_of(channel: Channel, stated: str | None) -> Unit:
    is_part_of_name = stated is not None and channel.name.endswith((f"({stated})", f"[{stated}]"))
    text = channel.unit if stated is None or (is_part_of_name and channel.unit) else stated
    if text is None:
        raise InputError(
            f"the unit of {channel.name} is not known; give --unit, or add 'unit' to that channel "
            "in the tower file"
        )
    if text == "counts":
        raise InputError(
            f"{channel.name} is in counts; put its StationXML with it in a folder or zip, or give "
            "--stations, or --unit if its whole numbers have one"
        )
    unit = find_unit(text)
    if unit is None or unit.kind != channel.kind:
        raise InputError(
            f"column {channel.name} is in {text!r}, which is not a unit of {channel.kind} "
            f"({', '.join(unit_names(channel.kind))})"
        )
    return unit
