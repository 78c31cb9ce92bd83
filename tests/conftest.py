import os
from pathlib import Path
from uuid import uuid4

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


@pytest.fixture(scope="session", autouse=True)
def data_homes(tmp_path_factory):
    """Keeps the fixtures that outlast one test out of the user's data folder."""
    folder = tmp_path_factory.mktemp("data")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(folder / "shared"))
        yield folder


@pytest.fixture(autouse=True)
def data_home(data_homes, monkeypatch):
    """What this test sees as the user's data folder. It does not exist yet."""
    folder = data_homes / uuid4().hex
    monkeypatch.setenv("XDG_DATA_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real networks, which are not part of the repository."""
    folder = os.environ.get("CSA_DATA_DIR")
    if not folder:
        pytest.skip("set CSA_DATA_DIR to the folder of real networks")
    return Path(folder)
