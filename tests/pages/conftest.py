import logging

import pytest
from streamlit import deprecation_util

from tests.pages.driver import App


@pytest.fixture
def app(caplog, monkeypatch):
    """A new user's tab. The test fails if a page logged a fault or used something deprecated."""
    monkeypatch.setattr(logging.getLogger(deprecation_util.__name__), "propagate", True)
    yield App()
    logged = caplog.get_records("call")
    faults = [one for one in logged if one.exc_info or "deprecat" in one.name]
    assert not faults, "\n".join(map(logging.Formatter().format, faults))
