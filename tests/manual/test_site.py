"""The site builds strictly, and works in a real browser with no other host."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from manual.site import build_site
from tests.support.browser import browser, expect

pytestmark = pytest.mark.anyio
PHONE_PX = 360


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build_site(tmp_path_factory.mktemp("site"))


@pytest.fixture
def address(site):
    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_it_builds(site):
    assert (site / "duty.html").exists()


async def test_search_finds_a_word_of_the_glossary(address):
    async with browser() as (page, complaints):
        await page.goto(address)
        await page.get_by_role("textbox", name="Search").press_sequentially("coda")
        await page.locator(".md-search-result a[href*='glossary.html']").first.click()
        await expect(page.get_by_role("cell", name="Coda", exact=True)).to_be_visible()
    assert complaints == []


@pytest.mark.parametrize("name", ["duty", "start/1-how-it-works", "reference/tower-file"])
async def test_pages_fit_a_phone(address, name):
    async with browser(width=PHONE_PX) as (page, complaints):
        await page.goto(f"{address}/{name}.html")
        assert await page.evaluate("document.documentElement.scrollWidth") <= PHONE_PX
    assert complaints == []
