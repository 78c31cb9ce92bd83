import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import CHROMIUM, App, launch, logged_dashboard


@pytest.fixture(scope="session")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with logged_dashboard(tmp_path_factory.mktemp("server")) as process:
        yield process


@pytest.fixture
def app(browser, server):
    """A new user's tab. The test fails if it met a fault or reached for another host."""
    logged_before = len(server.log.read_text())
    app = App(browser, server.url)
    yield app
    app.context.close()
    logged = server.log.read_text()[logged_before:]
    assert "Traceback" not in logged, logged
    assert "deprecat" not in logged.lower(), logged
    assert app.outside_requests == []
    assert app.script_errors == []
