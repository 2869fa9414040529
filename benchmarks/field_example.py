"""Writes the records of a field tower that loses 10 % of its top layer's stiffness."""

import argparse
from collections.abc import Iterable
from pathlib import Path

import towerwatch
from benchmarks.field_sites import SCIRI, Site, Trial
from benchmarks.support import as_toml

SITE = Site(SCIRI, seed=5)
AMBIENT_RECORDS = 12
TEN_AT_THE_TOP = 6  # the number of that trial


def fortnight() -> list[towerwatch.Record]:
    records = (SITE.ambient(number, 14) for number in range(AMBIENT_RECORDS))
    return sorted(records, key=lambda record: record.start_time)


def write_example(folder: Path, ambient: Iterable[towerwatch.Record], trial: Trial) -> None:
    for name, records in (("fortnight", ambient), ("before", trial.before), ("after", trial.after)):
        (folder / name).mkdir(parents=True, exist_ok=True)
        for record in records:
            towerwatch.write(record, folder / name / f"{record.start_time:%Y%m%dT%H%M%S}.mseed")
    towerwatch.write(trial.event, folder / "quake.mseed")
    (folder / "tower.toml").write_text(as_toml(SITE.tower), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    write_example(parser.parse_args().folder, fortnight(), SITE.trial(TEN_AT_THE_TOP))


if __name__ == "__main__":
    main()
