"""A click stops a running page at its next use of session_state. No upload may be lost by that."""

from itertools import count

import pytest
import streamlit as st
from streamlit.runtime.state import SessionStateProxy

from pages.shell import jobs
from tests.pages.driver import CORRECT, App

pytestmark = pytest.mark.slow

TWO_PARTS = "from,to\nAnn,Bob\nBob,Cy\nCy,Ann\nDi,Ed\n"


@pytest.fixture
def interrupted(monkeypatch):
    """Yields tabs in which a click comes ever later after a job's end, until it comes too late."""

    def tabs(kind, prepare, act):
        for delay in count():
            tab = prepare(App().open("network"))
            with monkeypatch.context() as patch:
                clicks = _click_after(patch, kind, delay)
                act(tab)
            if not clicks:
                assert delay > 3
                return
            yield tab

    return tabs


def _click_after(patch, kind, delay):
    run, rerun, left, clicks = jobs.run, st.rerun, [], []

    def watched_run(key, *arguments, **options):
        result = run(key, *arguments, **options)
        if key[0] == kind and result is not None and not clicks:
            left[:] = [delay]
        return result

    def watched_rerun():
        left.clear()
        rerun()

    def counted(use):
        def use_state(*arguments):
            if left == [0]:
                clicks.append(delay)
                watched_rerun()
            left[:] = [n - 1 for n in left]
            return use(*arguments)

        return use_state

    patch.setattr(jobs, "run", watched_run)
    patch.setattr(st, "rerun", watched_rerun)
    for name in ("__getitem__", "__setitem__"):
        patch.setattr(SessionStateProxy, name, counted(getattr(SessionStateProxy, name)))
    return clicks


def names(tab):
    return [entry.name for entry in tab.test.session_state.workspace.entries.values()]


def test_an_uploaded_file_is_loaded(interrupted):
    for tab in interrupted("import", lambda tab: tab, lambda tab: tab.upload("a.csv", TWO_PARTS)):
        assert "has 5 nodes" in tab.headline
        assert "Loaded a.csv" in tab.text
        assert names(tab) == ["a.csv"]


def test_a_correction_is_applied(interrupted):
    for tab in interrupted(
        "import",
        lambda tab: tab.upload("a.csv", TWO_PARTS).click(CORRECT),
        lambda tab: tab.click("Keep only the largest component"),
    ):
        assert "has 3 nodes" in tab.headline
        assert names(tab) == ["a.csv"]


def test_a_saved_analysis_opens_whole(app, interrupted):
    app.open("network").upload("a.csv", TWO_PARTS).upload("b.csv", TWO_PARTS)
    saved = app.download("Saved analysis")
    for tab in interrupted("saved", lambda tab: tab, lambda tab: tab.upload("work.csa", saved)):
        assert names(tab) == ["a.csv", "b.csv"]
