"""The cracking and the frictional tower beside the papers, and their speed.

Name the parts to run: speed, wall, athos, lendinara. Files are ground motions, for the last.
"""

import subprocess
import sys
import time
import warnings
from pathlib import Path

import numpy as np

import towerwatch
from benchmarks.commands import COMMAND
from benchmarks.cracking_tower import CrackingTower
from benchmarks.rocking import EXAMPLES, PAPER, at_the_base
from service.cli.suites import all_cores
from tests.support.plain_tower import ground, plain
from towerwatch.capacity.oscillator import oscillator_of
from towerwatch.collapse.bouc_wen import swing
from towerwatch.collapse.fragility import at_one_g, fragility, mechanisms_to_try
from towerwatch.collapse.incremental import frictional_fragility
from towerwatch.collapse.rocking import rock
from towerwatch.collapse.sliding import Crack
from towerwatch.cracking.pushing import pushover
from towerwatch.cracking.shaking import shake
from towerwatch.signals.synthetic import suite
from towerwatch.tower.code_spectrum import CodeSpectrum

LEVELS_G = np.linspace(0.1, 3, 30)
ATHOS_FAILS = dict.fromkeys(("caracallou", "koutloumousiou", "dionysiou"), "diagonal")
ATHOS_FAILS |= dict.fromkeys(("vatopaidion", "protaton"), "belfry")


def example(name):
    return towerwatch.load_tower(EXAMPLES / f"{name}.toml")


def speed(_):
    sciri, motion, (pile, *_) = (
        example("sciri"),
        ground(0.2),
        Crack.named(plain(), "diagonal crack").models(),
    )
    jobs = {
        "a pushover": lambda: pushover(example("wall")),
        "20 s, cracking": lambda: shake(sciri, {"x": motion}, 100),
        "20 s, the simpler beam": lambda: CrackingTower().shake(motion, np.random.default_rng(0)),
        "20 s, friction": lambda: pile.shake(motion, 100),
    }
    for name, job in jobs.items():
        job()
        started = time.perf_counter()
        job()
        print(f"{name}: {time.perf_counter() - started:.2f} s")
    for model in ("rocking", "friction"):
        started = time.perf_counter()
        options = (
            "--tower",
            EXAMPLES / "sciri.toml",
            "--model",
            model,
            "--mechanism",
            "diagonal crack",
        )
        subprocess.run([*COMMAND, "fragility", *options], check=True, capture_output=True)
        print(f"fragility from 20 records, {model}: {time.perf_counter() - started:.1f} s")


def wall(_):
    tower = example("wall")
    found, chain = pushover(tower), oscillator_of(tower)
    print(f"{found.frequency_hz:.3f} Hz, {found.stiffness_n_m / 1000:.0f} N/mm;", chain.loop)
    for seed, pga_g in enumerate(np.linspace(0.05, 0.25, 10), 100):
        motion = ground(pga_g, seed)
        peak_m = shake(tower, {"x": motion}, 100).result.peak_sway_m
        ratio = swing(chain.identified.hysteresis, motion, 100).peak_m / peak_m
        print(f"{pga_g:.2f} g: {1000 * peak_m:.0f} mm; the oscillator has {ratio:.2f} of that")


def athos(_):
    def median(found):
        curve = found.states[-1].pga_g
        return f"{curve.median:.2f} g (beta {curve.beta_records:.2f})" if curve else "over 3 g"

    records = suite(None, 6)
    with all_cores("Athos", None) as each:
        for tower in map(towerwatch.load_tower, sorted((EXAMPLES / "athos").glob("*.toml"))):
            print(f"{tower.name}; the paper has {ATHOS_FAILS.get(tower.id, 'both')}")
            for kind in ("diagonal crack", *["belfry piers"] * bool(tower.belfry)):
                slid = frictional_fragility(Crack.named(tower, kind), records, LEVELS_G, each=each)
                rocked = fragility(tower, mechanisms_to_try(tower, [kind])[0], records, LEVELS_G)
                print(f"  {kind}: friction {median(slid)}, rocking {median(rocked)}", flush=True)


def lendinara(paths):
    spectrum, tower = CodeSpectrum(ground_acceleration_g=0.1, ground_type="C"), example("lendinara")
    suites = {"synthetic": suite(spectrum, 15), "recorded": [*map(towerwatch.read, paths)]}
    for title, records in ((title, own) for title, own in suites.items() if own):
        gains = [at_one_g(record, tower, spectrum).pga_g for record in records]
        for name, pga_g, case, published in PAPER:
            block, motions = at_the_base(records, name, case)
            medians = [
                np.median(
                    [
                        rock(block, *own, scale=level * gain).peak_ratio
                        for own, gain in zip(motions, gains, strict=True)
                    ]
                )
                for level in (pga_g, pga_g * spectrum.acceleration_g(0) / 0.1)
            ]
            print(
                f"{len(records)} {title}: {name} at {pga_g} g, {case}: {medians[0]:.2f}, or "
                f"{medians[1]:.2f} if that is on rock; the paper has {published:.2f}"
            )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    files = [word for word in sys.argv[1:] if Path(word).is_file()]
    for part in (speed, wall, athos, lendinara):
        if part.__name__ in sys.argv or len(files) == len(sys.argv) - 1:
            part(files)
