"""What every page must pass: nothing left in English, axe-core, and a phone's width.

It reads the page in Greek, where any English word stands out by its letters. With SCREENSHOTS set
to a folder, it also saves the page there in each language, to be looked at.
"""

import os
import re
from contextlib import asynccontextmanager
from pathlib import Path

from axe_playwright_python.async_playwright import Axe

from service.language import known_languages
from tests.support.browser import expect

PHONE, DESK = 360, 1280
SAME_IN_ALL = {
    "towerwatch",
    "min",
    "mrad",
    "ppm",
    "Apprise",
    "Arias",
    "Garcia",
    "Macias",
    "Ubertini",
}
SAME_IN_ALL |= {"Timoshenko", "Webhook", "English", "Italiano"}
TEXTS = """() => {
    const shown = [document.title];
    for (const node of document.querySelectorAll("body *:not(noscript, code, [translate=no])")) {
        shown.push(node.ariaLabel, ...["title", "alt", "placeholder"].map((n) => node[n]));
        shown.push(...[...node.childNodes].filter((n) => n.nodeType === 3).map((n) => n.data));
    }
    return shown.filter(Boolean);
}"""


def english_in(greek, *names):
    """The words in it that are neither Greek, nor symbols, nor these names."""
    for name in sorted(names, key=len, reverse=True):
        greek = re.sub(re.escape(name), " ", greek, flags=re.IGNORECASE)
    words = re.findall(
        r"(?<![\w.\[])(?:[A-Za-z][a-z]{2,}|of|is|in|to|at|by|on)(?![\w\[]|\.\w|-\d)", greek
    )
    return sorted(set(words) - SAME_IN_ALL)


async def audit(page, *names, then=None):
    """Of the address that this page shows. `names` are people's own words on it."""
    charts = await page.locator("canvas").count()

    async def load(other):
        await other.goto(page.url)
        await expect(other.locator("main h1")).to_be_visible()
        if charts:
            await expect(other.locator("canvas").nth(charts - 1)).to_be_visible()
        if then:
            await then(other)

    await _audit(page, load, names, re.sub(r"\W+", "-", page.url.partition("#")[2]))


async def audit_report(page, api, event_id, *names):
    async def load(other):
        asked = {"Accept-Language": await other.evaluate("navigator.language")}
        await other.set_content((await api.get(f"/events/{event_id}/report", headers=asked)).text)

    await _audit(page, load, (*names, "upload"), "-report-")


async def _audit(page, load, names, label):
    if folder := os.environ.get("SCREENSHOTS"):
        test = re.search(r"::test_(\w{1,24})", os.environ["PYTEST_CURRENT_TEST"])[1]
        for code, width in zip(known_languages(), (DESK, PHONE, DESK), strict=False):
            async with _another(page, code, width) as other:
                await load(other)
                await other.wait_for_timeout(700)
                await other.screenshot(
                    path=Path(folder, f"{test}{label}{code}.png"), full_page=True
                )
    async with _another(page, "el", PHONE) as other:
        await load(other)
        await other.evaluate("document.querySelectorAll('details').forEach((n) => n.open = true)")
        assert await other.locator("html").get_attribute("lang") == "el"
        left = {text: english_in(text, *names) for text in await other.evaluate(TEXTS)}
        assert not any(left.values()), {text: own for text, own in left.items() if own}
        width = await other.evaluate("document.documentElement.scrollWidth")
        assert width == PHONE, f"{other.url} is {width} px wide"
        found = (await Axe().run(other)).response["violations"]
        grave = [own for own in found if own["impact"] in ("serious", "critical")]
        assert not grave, [(own["id"], own["nodes"][0]["html"]) for own in grave]


@asynccontextmanager
async def _another(page, locale, width):
    """Signed in as this one is."""
    context = await page.context.browser.new_context(
        storage_state=await page.context.storage_state(),
        locale=locale,
        viewport={"width": width, "height": 800},
    )
    other, errors = await context.new_page(), []
    other.on("pageerror", lambda error: errors.append(error.stack))
    try:
        yield other
    finally:
        await context.close()
    assert not errors, errors
