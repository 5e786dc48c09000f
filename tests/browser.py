"""Opens the report's pages in headless Chromium."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright


@contextmanager
def opened(build, name="index.html", width=1280):
    """A page of a build's report, or of a folder. `name` may end in a query or a fragment.

    Any message on the console, dialog, or request that fails or leaves the folder fails the test.
    """
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    folder = (build.out / "reports" if hasattr(build, "out") else build).as_uri() + "/"
    noise = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(viewport={"width": width, "height": 900})
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happening: noise.append(happening))
        # Leaving a page aborts what it was still loading. A missing file fails in another way.
        page.on("requestfailed", lambda sent: "ABORTED" in sent.failure or noise.append(sent.url))
        page.on("request", lambda sent: sent.url.startswith(folder) or noise.append(sent.url))
        page.goto(folder + name)
        yield page
    assert not noise


def visit(page, name):
    """Go to another page of the same report, which is quicker than opening a browser."""
    page.goto(page.evaluate("name => new URL(name, location).href", name))
    return page


def draw_charts(page):
    """Draw the charts that are out of view too, as printing does."""
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    return page
