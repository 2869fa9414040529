"""What a record must be before any analysis of a tower can use it."""

from towerwatch.core.errors import InputError, require_type
from towerwatch.core.record import Record
from towerwatch.core.units import SI_UNITS
from towerwatch.tower import Tower

MIN_RECORD_S = 10.0
MIN_RATE_HZ = 10.0


def check_record(record: Record, tower: Tower) -> None:
    """Refuse a record that no analysis of this tower could use."""
    require_type(record, Record, "read")
    require_type(tower, Tower, "load_tower")
    if record.duration_s < MIN_RECORD_S:
        raise InputError(
            f"the record is too short: {record.duration_s:g} s, and at least {MIN_RECORD_S:g} s "
            "are needed"
        )
    if record.rate_hz < MIN_RATE_HZ:
        raise InputError(
            f"the record is sampled at {record.rate_hz:g} Hz, and at least {MIN_RATE_HZ:g} Hz "
            "are needed; is its time column in seconds?"
        )
    if tower.analysis.band_hz:
        check_band(tower.analysis.band_hz, record.rate_hz)
    units = dict(zip(record.channels, record.units, strict=True))
    for channel in tower.channels:
        if channel.name not in units and channel.kind != "temperature":
            raise InputError(f"the record has no channel {channel.name} of tower {tower.id!r}")
        if (unit := units.get(channel.name)) not in (None, SI_UNITS[channel.kind]):
            raise InputError(f"{channel.name} is in {unit}, not in {SI_UNITS[channel.kind]}")


def without_gauges(tower: Tower) -> Tower:
    """Ambient strain is lost in the gauges' noise, so it is neither recorded nor needed."""
    kept = tuple(channel for channel in tower.channels if channel.kind != "strain")
    return tower.model_copy(update={"channels": kept})


def check_band(band_hz: tuple[float, float], rate_hz: float) -> None:
    if band_hz[1] > rate_hz / 2:
        raise InputError(
            f"the record is sampled at {rate_hz:g} Hz, too slowly for a band that reaches "
            f"{band_hz[1]:g} Hz; lower analysis.band_hz"
        )
