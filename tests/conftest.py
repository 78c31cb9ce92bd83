import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real networks, which are not part of the repository."""
    folder = os.environ.get("CSA_DATA_DIR")
    if not folder:
        pytest.skip("set CSA_DATA_DIR to the folder of real networks")
    return Path(folder)
