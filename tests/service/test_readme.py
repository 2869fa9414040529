"""The README's trial, run as it is written but for its ports; and the manual's links."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from tests.support.processes import eventually
from tests.support.receivers import free_port

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text("utf-8")
PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.skipif(not shutil.which("bash"), reason="the README's commands are for bash")
def test_the_trial_gives_what_the_readme_says(tmp_path):
    leftovers = shutil.ignore_patterns("data", "tower.toml", "*.dump")
    trial = shutil.copytree(ROOT / "examples/trial", tmp_path / "examples/trial", ignore=leftovers)
    script = "".join(own for own in blocks(README, "sh") if not own.startswith("make "))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    settings = os.environ | {"PATH": path, "TOWERWATCH_PORT": "0", "COLUMNS": "200"}
    log, (verdict,) = tmp_path / "log", blocks(README, "text")
    with log.open("w") as file:
        command = ["bash", "-ec", script.replace("9000", str(free_port()))]
        shell = psutil.Popen(command, cwd=tmp_path, env=settings, stdout=file, stderr=file)
    try:
        eventually(lambda: "ALARM: My tower: damage" in log.read_text() or shell.poll())
        (service,) = [own for own in shell.children() if "run" in own.cmdline()]
        service.terminate()
        assert shell.wait(120) == 0, log.read_text()
    finally:
        for own in [*shell.children(), shell] if shell.poll() is None else []:
            own.terminate()
    assert log.read_text("utf-8").count(verdict) == 2, "from analyze, and from the worker"
    assert "Restored 1 tower and 4 events." in log.read_text()
    assert "Damage alarm" in next(trial.glob("*.html")).read_text("utf-8")

    program = "".join(blocks(README + (ROOT / "docs/python.md").read_text("utf-8"), "python"))
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=trial, encoding="utf-8")
    assert printed.startswith(verdict + "0.0 15.0 alarm 18.")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings]
            assert anchor in anchors, f"{name}#{anchor}"
