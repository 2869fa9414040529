"""Installed outside the checkout, with no extras, as a wheel and from a git URL.

These need the package index, so they run only when named: make test-install.
"""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.browser import browser, expect
from tests.support.processes import eventually

pytestmark = pytest.mark.anyio
ROOT = Path(__file__).parents[2]
HEADINGS = {"en": "Alarm at 1 tower", "it": "Allarme", "el": "Συναγερμός"}


def pip(environment, *arguments):
    command = [environment / "bin/python", "-m", "pip", "--quiet", *arguments]
    subprocess.run(command, check=True, cwd=environment)


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder


@pytest.fixture(params=["wheel", "git URL"])
def command(request, environment, tmp_path):
    """The second keeps the dependencies that the first has installed."""
    pip(environment, "uninstall", "--yes", "towerwatch")
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        pip(environment, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        (source,) = tmp_path.glob("*.whl")
    pip(environment, "install", "--constraint", ROOT / "constraints.txt", source)
    return environment / "bin/towerwatch"


@pytest.fixture
def demo(command, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    log = tmp_path / "log"
    with log.open("w") as file:
        process = subprocess.Popen(
            [command, "demo", "--port", "0"], cwd=tmp_path, stdout=file, stderr=file
        )
    try:
        eventually(lambda: "Ctrl-C" in log.read_text() or process.poll() is not None)
        yield log.read_text()
    finally:
        process.terminate()
    assert (process.wait(60), "Traceback" in log.read_text()) == (0, False), log.read_text()


async def test_it_runs_the_demo_and_serves_its_pages_in_each_language(demo):
    assert demo.count("ALERT  Torre degli Sciri") == 1, demo
    link = re.search(r"http\S+#token=\S+", demo)[0]
    for language, heading in HEADINGS.items():
        async with browser(locale=language) as (page, complaints):
            await page.goto(link)
            await expect(page.get_by_role("heading", level=1)).to_contain_text(heading)
            await expect(page.locator(".map canvas")).to_be_visible()
            await page.get_by_role("link", name="Torre degli Sciri (simulated)", exact=True).click()
            await expect(page.locator(".layer.alarm").first).to_be_visible()
            asked = {"Authorization": f"Bearer {link.rpartition('=')[2]}"}
            address = f"{link.partition('#')[0]}api/v1/events/1/report"
            report = await page.request.get(address, headers=asked | {"Accept-Language": language})
            assert f'lang="{language}"' in await report.text()
        assert complaints == []
