"""Opens a report in headless Chromium."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright


@contextmanager
def opened(build):
    """The page. Any message on its console, dialog or request for another file fails the test."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    address, noise = (build.out / "reports" / "index.html").as_uri(), []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program).new_page()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happening: noise.append(happening))
        page.on("request", lambda request: request.url == address or noise.append(request.url))
        page.goto(address)
        page.wait_for_function("() => document.querySelector('.search output').value")
        yield page
    assert not noise
