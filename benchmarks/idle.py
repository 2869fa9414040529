"""What a service and a station cost while nothing happens, and how soon the command answers.

Memory is the proportional set size (PSS), which counts a shared page once. It needs Linux.
A library that this process loaded would share its pages too, so imports are put off.
"""

import argparse
import multiprocessing
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import httpx
import psutil

from benchmarks.commands import COMMAND, running

SETTLING_S, WATCHED_S = 60, 60
SCRIPT = "earthquakes = [{ at_s = 15, pga_g = 0.03 }]"
PAGES = ("", "/events", "/velocities", "/baselines", "/daemon", "/lines", "/trend")


def family(pid: int) -> list[psutil.Process]:
    return [parent := psutil.Process(pid), *parent.children(recursive=True)]


def cost(name: str, groups: dict[str, int], target: str) -> None:
    """Each group is a process with all its descendants."""

    processes = {process: group for group, pid in groups.items() for process in family(pid)}
    before = {process: sum(process.cpu_times()[:4]) for process in processes}
    time.sleep(WATCHED_S)
    processes = {process: group for group, pid in groups.items() for process in family(pid)}
    used_s = {p: sum(p.cpu_times()[:4]) - before.get(p, 0) for p in processes}
    # The time of a process that has ended has passed to its parent, with its share of `before`.
    ended_s = sum(s for process, s in before.items() if process not in processes)
    sizes_mb = {process: process.memory_full_info().pss / 1e6 for process in processes}
    share_pct = 100 * (sum(used_s.values()) - ended_s) / WATCHED_S
    print(f"{name}: {sum(sizes_mb.values()):.0f} MB and {share_pct:.1f} % of a core ({target})")
    for group in groups:
        own = [process for process in processes if processes[process] == group]
        each = " + ".join(
            f"{sizes_mb[p]:.0f} MB ({100 * used_s[p] / WATCHED_S:.1f} %)" for p in own
        )
        print(f"  {group}: {each}", flush=True)


def token(folder: Path, *options: str) -> str:
    command = [*COMMAND, "token", "create", *options, "--data-dir", folder]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


@contextmanager
def served(*arguments: object) -> Iterator[tuple[Path, int, str]]:
    with tempfile.TemporaryDirectory() as name, running(folder := Path(name), *arguments) as own:
        while not (found := re.search(r"http://[\d.:]+", (folder / "log").read_text())):
            time.sleep(0.5)
        yield folder, own.pid, found[0]


def service(scratch: Path) -> None:
    """After it has judged an earthquake and an ambient record, and shown the tower's page."""
    apart = multiprocessing.get_context("fork").Process(target=write_inputs, args=(scratch,))
    apart.start()
    apart.join()
    calm = (scratch / "calm.csv").read_bytes()
    with served("run", scratch / "tower.toml", "--port", 0) as (folder, pid, address):
        headers = {"Authorization": f"Bearer {token(folder, '--role=operator')}"}
        with httpx.Client(base_url=f"{address}/api/v1", headers=headers, trust_env=False) as api:
            api.post("/towers/t/ambient", files={"file": calm}).raise_for_status()
            while not api.get("/towers/t/velocities").json()["items"]:
                time.sleep(1)
            for path in ("/fleet", "/alerts", *(f"/towers/t{page}" for page in PAGES)):
                api.get(path).raise_for_status()
        time.sleep(SETTLING_S)
        postgres = int((folder / "postgres/cluster/postmaster.pid").read_text().split()[0])
        cost("run", {"towerwatch": pid, "PostgreSQL": postgres}, "targets 350 MB, 3 %")


def write_inputs(scratch: Path) -> None:
    import towerwatch
    from benchmarks.support import demo_toml, demo_tower, simulated
    from tests.support.service import dated

    (scratch / "tower.toml").write_text(demo_toml("t", SCRIPT))
    towerwatch.write(dated(simulated(demo_tower(duration_s=600))), scratch / "calm.csv")


def station(scratch: Path, name: str, text: str) -> None:
    """After it has delivered an earthquake. Away from the server, its PSS is its resident size."""
    (scratch / "tower.toml").write_text(text)
    with served("serve", "--port", 0) as (folder, _, address):
        os.environ["TOWERWATCH_TOKEN"] = token(folder, "--role=station", "--tower=demo")
        (own := folder / "station").mkdir()
        with running(own, "acquire", scratch / "tower.toml", "--server", address) as process:
            while "(earthquake)" not in (own / "log").read_text():
                time.sleep(1)
            cost(name, {"towerwatch": process.pid}, "target 120 MB")
            print(f"  resident: {psutil.Process(process.pid).memory_info().rss / 1e6:.0f} MB")


def stations(scratch: Path) -> None:
    from benchmarks.support import as_toml, demo_toml, demo_tower
    from tests.support.ni_fake import FakeServer
    from tests.support.ni_wiring import wired

    station(scratch, "A station on a simulated tower", demo_toml("demo", SCRIPT))
    tower = demo_tower(earthquakes=[{"at_s": 15, "pga_g": 0.03}])
    with closing(FakeServer(tower, speed=1)) as fake:
        station(scratch, "A station on NI's gRPC server", as_toml(wired(tower, fake.address)))


def start_up(_: Path) -> None:
    times = []
    for _ in range(21):
        started = time.perf_counter()
        subprocess.run([*COMMAND, "--help"], capture_output=True, check=True)
        times.append(time.perf_counter() - started)
    print(f"--help: median {statistics.median(times):.2f} s, slowest {max(times):.2f} (target 0.3)")


def main() -> None:
    benchmarks = {own.__name__: own for own in (start_up, service, stations)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=benchmarks)
    only = parser.parse_args().only
    for name in [only] if only else benchmarks:
        with tempfile.TemporaryDirectory() as scratch:
            benchmarks[name](Path(scratch))


if __name__ == "__main__":
    main()
