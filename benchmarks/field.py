"""Verdicts on towers with weather, torsion and passing softening, at each stage."""

import argparse
import ast
import hashlib
import inspect
import pickle
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

import towerwatch
from benchmarks import field_life, field_sites, field_tower, motions
from benchmarks.field_sites import HELD_OUT, SITES, Site, Trial
from towerwatch.core.status import DAMAGED

STAGES = {"at once": 0, "10 min": 1, "next day": 3}  # how many of the later records are given
SIZED_WITHIN_PCT = 3


class Archive:
    """A site's records. Each takes seconds to simulate, so it is kept in the user's cache."""

    def __init__(self, site: Site, recorded: list[Path]) -> None:
        self.site, self._paths = site, recorded if site.is_recorded else []
        self._motion = (
            field_sites.in_pairs(motions.recorded(recorded))
            if self._paths
            else field_sites.synthetic
        )

    def ambient(self, days: int, count: int) -> list[towerwatch.Record]:
        found = (self._kept(self.site.ambient, n, days) for n in range(count))
        return sorted(found, key=lambda record: record.start_time)

    def harmless(self, count: int) -> list[towerwatch.Record]:
        return [self._kept(self.site.harmless, n, motion=self._motion) for n in range(count)]

    def trial(self, number: int) -> Trial:
        return self._kept(self.site.trial, number, motion=self._motion)

    def baseline(self, kind: str) -> towerwatch.Baseline:
        """A year has 8 earthquakes and 100 ambient records. A fortnight has 40 and none."""
        quakes, days, count = (8, 365, 100) if kind == "year" else (0, 14, 40)
        ambient = self.ambient(days, count)
        return towerwatch.learn_baseline(self.harmless(quakes), self.site.tower, ambient=ambient)

    def _kept(self, make: Callable[..., Any], *key: int, **more: object) -> Any:
        named = _sources(), self.site, [path.name for path in self._paths], make.__name__, key
        path = user_cache_path("towerwatch-field", ensure_exists=True)
        path /= hashlib.sha256(repr(named).encode()).hexdigest()
        if not path.exists():
            path.write_bytes(pickle.dumps(make(*key, **more)))
        return pickle.loads(path.read_bytes())


@cache
def _sources() -> list[bytes]:
    """Of the simulation, without comments or layout."""
    modules = field_tower, field_life, field_sites
    return [ast.dump(ast.parse(inspect.getsource(module))).encode() for module in modules]


def tally(trial: Trial, result: towerwatch.Result) -> Counter[str]:
    if trial.damage is None:
        return Counter(["sound", f"sound {result.status}"])
    layer, loss_pct, _ = trial.damage
    lines = [line.layers for line in result.lines]
    flagged = {n for layers in lines for n, own in enumerate(layers) if own.status in DAMAGED}
    sizes = [layers[layer].stiffness_loss_pct if len(layers) > layer else None for layers in lines]
    is_sized = loss_pct and all(size and abs(size - loss_pct) <= SIZED_WITHIN_PCT for size in sizes)
    found = {"damaged": True, "even": loss_pct, "located": flagged == {layer}, "sized": is_sized}
    return Counter([f"damaged {result.status}", *(name for name in found if found[name])])


def score(archive: Archive, kind: str, healthy: int) -> dict[str, Counter[str]]:
    baseline, tower = archive.baseline(kind), archive.site.tower
    counts = {stage: Counter[str]() for stage in STAGES}
    for trial in map(archive.trial, range(3 * archive.site.layers + healthy)):
        for stage, given in STAGES.items():
            around = {"before": trial.before, "after": trial.after[:given]}
            counts[stage] += tally(
                trial, towerwatch.analyze(trial.event, tower, baseline, **around).result
            )
    return counts


def row(counts: Counter[str]) -> dict[str, object]:
    return {
        "False ok": counts["damaged ok"],
        "False alarms": counts["sound alarm"],
        "False warnings": counts["sound warning"],
        "Sound, and ok": f"{counts['sound ok']} of {counts['sound']}",
        "Located": f"{counts['located']} of {counts['damaged']}",
        "Sized": f"{counts['sized']} of {counts['even']}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", nargs="+", choices=SITES, default=list(SITES))
    parser.add_argument(
        "--baselines", nargs="+", default=["fortnight", "year"], choices=["fortnight", "year"]
    )
    parser.add_argument("--healthy", type=int, default=12, help="earthquakes without damage")
    parser.add_argument(
        "--recorded", nargs="+", type=Path, default=[], metavar="AT2", help="PEER records"
    )
    options = parser.parse_args()
    names = ["Tower", "Held out", "Baseline", "Stage", *row(Counter())]
    print(f"| {' | '.join(names)} |\n{'|---' * len(names)}|")
    for name in options.sites:
        if SITES[name].is_recorded and len(options.recorded) < 2:
            print(f"| {name} | left out: it needs two or more --recorded motions |")
            continue
        archive = Archive(SITES[name], sorted(options.recorded))
        for kind in options.baselines:
            for stage, counts in score(archive, kind, options.healthy).items():
                cells = (
                    name,
                    "yes" if name in HELD_OUT else "no",
                    kind,
                    stage,
                    *row(counts).values(),
                )
                print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
