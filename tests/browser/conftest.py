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


@pytest.fixture(scope="session")
def windows():
    """One for each server's address."""
    return {}


@pytest.fixture
def app(browser, server, windows):
    """A new user's tab. The test fails if it met a fault or reached for another host."""
    logged_before = len(server.log.read_text())
    app = windows[server.url] = windows.get(server.url) or App(browser, server.url)
    yield app
    requests, errors = [*app.outside_requests], [*app.script_errors]
    app.start_afresh()
    logged = server.log.read_text()[logged_before:]
    assert "Traceback" not in logged, logged
    assert "deprecat" not in logged.lower(), logged
    assert requests == []
    assert errors == []
