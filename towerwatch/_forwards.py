"""Import paths that an earlier release had, and the modules that hold their names now."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

FORWARDS = {
    "ambient": "trends.ambient",
    "analysis": "verdict.analysis signals.checks",
    "arrays": "core.arrays",
    "cause": "signals.cause",
    "collapse.compiled": "core.compiled",
    "errors": "core.errors",
    "extras": "core.extras",
    "files": "core.files",
    "formats.alignment": "formats.timing.alignment",
    "formats.by_obspy": "formats.seismic.by_obspy",
    "formats.cells": "formats.tables.cells",
    "formats.csmip": "formats.archives.csmip",
    "formats.delimited": "formats.tables.delimited",
    "formats.esm": "formats.archives.esm",
    "formats.fortran": "formats.archives.fortran",
    "formats.lvm": "formats.loggers.lvm",
    "formats.mseed": "formats.seismic.mseed",
    "formats.peer": "formats.archives.peer",
    "formats.smc": "formats.archives.smc",
    "formats.stationxml": "formats.seismic.stationxml",
    "formats.table_header": "formats.tables.header",
    "formats.table_time": "formats.tables.times",
    "formats.tdms": "formats.loggers.tdms",
    "formats.timebase": "formats.timing.timebase",
    "intensity": "signals.intensity",
    "learning": "verdict.learning",
    "lines": "verdict.lines",
    "permanent_strain": "signals.permanent_strain",
    "quality": "signals.quality",
    "record": "core.record",
    "result": "verdict.result core.status signals.result waves.result beam.result",
    "scatter": "core.statistics",
    "spectrum": "signals.response_spectrum",
    "summary": "verdict.summary",
    "surfaces": "tower.surfaces",
    "swarm": "core.swarm",
    "units": "core.units",
    "waves.baseline": "verdict.baseline waves.signatures",
    "waves.spectra": "signals.spectra",
    "waves.verdict": "verdict.grading waves.change",
    "waves.windows": "signals.windows",
}


class _Forwarder:
    """Python asks it last, for a module that no file holds."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, inner = name.partition(".")
        is_forwarded = package == "towerwatch" and inner in FORWARDS
        return ModuleSpec(name, self) if is_forwarded else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = FORWARDS[module.__name__.partition(".")[2]].split()
        modules = [import_module(f"towerwatch.{home}") for home in homes]
        if len(modules) == 1:  # the same object, so that setting a name on it has effect
            sys.modules[module.__name__] = modules[0]
            return
        for home in modules:
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})


def install() -> None:
    sys.meta_path.append(_Forwarder())
