"""Headless Chromium, for pages on disk. Import the `browser` and `visit` fixtures to use it."""

import os
import shutil
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def browser():
    """The system's Chromium, or else Playwright's own."""
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with api.sync_playwright() as playwright:
        system = shutil.which("chromium")
        if not system and not Path(playwright.chromium.executable_path).exists():
            pytest.skip("no Chromium: install it, or run `playwright install chromium`")
        # Chromium's sandbox cannot start as root.
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0
        launched = playwright.chromium.launch(executable_path=system, chromium_sandbox=not as_root)
        yield launched
        launched.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Gives `visit(html, width)`, an open page. The test fails if it asks for anything else."""
    context, requested, complaints = browser.new_context(offline=True), [], []
    path = tmp_path / "page.html"
    context.on("request", lambda request: requested.append(request.url))
    context.on("console", lambda message: complaints.append(message.text))

    def open_page(html, width=1280):
        path.write_text(html, "utf-8")
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert set(requested) <= {path.as_uri()}
    assert complaints == []
