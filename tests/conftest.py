import gc
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SLOW_FIXTURES = {"browser", "data_dir", "wheel"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test that needs Chromium, real networks or a built wheel is slow without saying so."""
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """What has been imported stays, so no collection of garbage need look through it again."""
    gc.freeze()


def pytest_configure(config):
    """Keep doctests, and fixtures that outlast one test, out of the user's data folder."""
    folder = TemporaryDirectory()
    config.add_cleanup(folder.cleanup)
    os.environ["XDG_DATA_HOME"] = folder.name


@pytest.fixture(autouse=True)
def data_home(monkeypatch):
    """What this test sees as the user's data folder. It starts empty."""
    # A workspace may still be writing in the background when its test ends.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        monkeypatch.setenv("XDG_DATA_HOME", folder)
        yield Path(folder)


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real networks, which are not part of the repository."""
    folder = os.environ.get("CSA_DATA_DIR")
    if not folder:
        pytest.skip("set CSA_DATA_DIR to the folder of real networks")
    return Path(folder)
