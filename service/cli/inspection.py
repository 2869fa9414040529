"""The inspect command: what a record file holds."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from service.cli.options import Json
from service.cli.reading import load, reads_records

if TYPE_CHECKING:
    from towerwatch.formats import LoadedRecord, Options

PERIODS_S = "0.1,0.2,0.3,0.5,1,2,3"
MAX_PERIOD_S = 1000.0


@reads_records
def inspect(
    record: Annotated[Path, typer.Argument(metavar="RECORD", help="A file, folder or zip.")],
    periods: Annotated[
        str,
        typer.Option(
            metavar="S,S,...", help="The periods of the response spectrum, at 5 % damping."
        ),
    ] = PERIODS_S,
    tower_file: Annotated[
        Path | None,
        typer.Option(
            "--tower", metavar="FILE", help="Read only this tower's channels, with its units."
        ),
    ] = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Show a record's channels, peaks and response spectra."""
    import towerwatch

    periods_s = _periods(periods)
    reading = load(record, towerwatch.load_tower(tower_file) if tower_file else None, options)
    found = {"record": str(record), **_described(reading, periods_s)}
    if as_json:
        typer.echo(json.dumps(found))
    else:
        from service.cli.tables import print_contents

        print_contents(found)


def _periods(text: str) -> list[float]:
    try:
        periods_s = [float(period) for period in text.split(",") if period.strip()]
    except ValueError:
        periods_s = [math.nan]
    if not all(period == 0 or 1e-4 <= period <= MAX_PERIOD_S for period in periods_s):
        raise typer.BadParameter(
            "give seconds from 0 to 1000, such as 0.2,1", param_hint="--periods"
        )
    return periods_s


def _described(reading: "LoadedRecord", periods_s: list[float]) -> dict[str, Any]:
    import numpy as np

    from towerwatch.core.arrays import bridge
    from towerwatch.signals.response_spectrum import response_spectrum

    record, channels = reading.record, []
    for name, unit, samples in zip(record.channels, record.units, record.data, strict=True):
        missing = ~(np.abs(samples) < 1e100)
        whole = None if missing.all() else bridge(samples, missing)
        # A unit that is not known may well be one of acceleration.
        spectrum = None
        if whole is not None and unit not in ("strain", "degC"):
            spectrum = response_spectrum(whole, record.rate_hz, periods_s)
        channels.append(
            {
                "name": name,
                "unit": unit,
                "samples": record.samples,
                "missing": int(missing.sum()),
                "peak": None if whole is None else float(np.abs(whole).max()),
                "timing_error_s": record.timing_error_s(name),
                "stated_peak": reading.stated_peaks.get(name),
                "psa": None if spectrum is None else spectrum.tolist(),
            }
        )
    return {
        "formats": reading.formats,
        "rate_hz": record.rate_hz,
        "duration_s": record.duration_s,
        "start_time": record.start_time and record.start_time.isoformat(),
        "date_doubt": reading.date_doubt,
        "stated_start": reading.stated_start and reading.stated_start.isoformat(),
        "gaps": record.gaps,
        "notes": reading.notes,
        "periods_s": periods_s,
        "channels": channels,
    }
