"""Real Chromium."""

import os
import shutil
from contextlib import asynccontextmanager

import pytest
from playwright.async_api import async_playwright, expect

__all__ = ["browser", "expect"]

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--no-proxy-server"]
SOFTWARE_3D = ["--enable-unsafe-swiftshader"]

expect.set_options(timeout=30_000)


@asynccontextmanager
async def browser(width=1280, locale="en-GB"):
    """A page, and a list of its console's errors and of its requests to any other host."""
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("Chromium is not on the PATH; CHROMIUM can name it")
    complaints = []

    def heard(message):
        if message.type == "error":
            complaints.append(message.text)

    def asked(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")):
            complaints.append(request.url)

    async with async_playwright() as playwright:
        chromium = await playwright.chromium.launch(
            executable_path=program, args=OFFLINE + SOFTWARE_3D
        )
        page = await chromium.new_page(viewport={"width": width, "height": 800}, locale=locale)
        page.on("console", heard)
        page.on("pageerror", lambda error: complaints.append(error.stack))
        page.on("request", asked)
        yield page, complaints
        await chromium.close()
