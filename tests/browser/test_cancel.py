"""Progress and Cancel. The work is held up, so that it cannot end before the click."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import logged_dashboard
from tests.browser.test_main_job import curves
from tests.browser.test_workspace import wait_until

# Run inside the server: a job whose key matches the file "held" runs until it is cancelled.
HOLD = """
import pathlib, re, time
from csa_core.work.jobs import JobBoard
from csa_core.work.progress import checkpoint

folder, claim = pathlib.Path(__file__).parent, JobBoard.claim

def endless():
    try:
        while True:
            checkpoint(0.5)
            time.sleep(0.02)
    finally:
        (folder / "stopped").touch()

def claim_and_hold(board, key, work, keep):
    is_held = re.search((folder / "held").read_text(), repr(key))
    return claim(board, key, endless if is_held else work, keep)

JobBoard.claim = claim_and_hold
"""


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("holding")
    (folder / "sitecustomize.py").write_text(HOLD)
    with logged_dashboard(folder, PYTHONPATH=str(folder)) as process:
        yield process


@pytest.fixture
def hold(server, app):
    """Call it with a pattern for the keys of the jobs to hold. The test must get one stopped."""
    stopped = server.log.with_name("stopped")
    stopped.unlink(missing_ok=True)
    yield server.log.with_name("held").write_text
    wait_until(stopped.exists)


def cancel(app, label):
    activity = app.page.locator(".st-key-activity")
    expect(activity).to_contain_text(label)
    expect(activity.get_by_role("progressbar").first).to_be_visible()
    app.click("Cancel")
    expect(activity).to_have_count(0)


def test_costly_work_asks_first_and_cancel_keeps_earlier_results(app, hold):
    hold("'attack'.*betweenness_adaptive")
    app.open("compare?network=holme_kim&network_n=5000&k=500&strategies=fast_greedy")
    app.add_score("Betweenness", every=1)
    expect(app.main).to_contain_text("Betweenness, recomputed takes about")
    app.page.get_by_role("button", name="Run", exact=True).click()
    cancel(app, "Betweenness, recomputed")
    expect(app.main).to_contain_text("Cancelled: Betweenness, recomputed")
    expect(app.main).to_contain_text("Strongest so far, with 1 of 2 strategies done")
    assert list(curves(app)) == ["Fast greedy (FAGA)"]


def test_cancelling_a_new_network_keeps_the_old_one(app, hold):
    hold("'network'.*holme_kim")
    app.page.goto(f"{app.url}/network?network=holme_kim")
    cancel(app, "Making the network")
    expect(app.main).to_contain_text("Cancelled. The network is still Les Misérables.")
    expect(app.page.get_by_role("button", name="Run again")).to_have_count(0)


def test_cancel_also_holds_back_slow_work_that_waits_its_turn(app, hold):
    hold("'attack'.*optimal")
    slow = "network=holme_kim&network_n=5000&k=20"
    app.page.goto(f"{app.url}/compare?{slow}&strategies=fast_greedy,optimal,betweenness_adaptive")
    cancel(app, "Exact search (takes about")
    expect(app.main).to_contain_text("Cancelled: Exact search")
    expect(app.main).to_contain_text("Cancelled: Betweenness, recomputed")


def test_cancelling_the_trials_keeps_the_answers_that_are_there(app, hold):
    hold("'stability'")
    app.page.goto(f"{app.url}/confidence?network=karate&k=4")
    cancel(app, "Repeating the attack")
    expect(app.main).to_contain_text("Cancelled: Repeating the attack")
    expect(app.main).to_contain_text("Removing 4 of 34 nodes")
    expect(app.page.locator(".st-key-fall")).to_be_visible()


def test_the_papers_experiments_show_their_progress(app, hold):
    hold("'paper'")
    app.open("paper").page.get_by_role("button", name="Rerun the paper's experiments").click()
    cancel(app, "Checking all the claims")
    expect(app.main).to_contain_text("Cancelled: Checking all the claims")
