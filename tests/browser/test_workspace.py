"""Work is never lost, and no other browser sees it."""

import re
import stat
import time

import networkx as nx
from playwright.sync_api import expect

import csa_core as csa
from csa_core.workspace.storage import FolderStorage
from csa_core.workspace.workspace import Workspace
from tests.browser.driver import PATIENCE_MS, App, dashboard, free_port, logged_dashboard
from tests.browser.test_importing import give, shows, unfold
from tests.browser.test_takeaway import download
from tests.pages.driver import plain

GRAPH = nx.les_miserables_graph()
TIES = nx.to_pandas_edgelist(GRAPH).to_csv(index=False)
LARGE = nx.to_pandas_edgelist(nx.powerlaw_cluster_graph(300, 3, 0.5, seed=1)).to_csv(index=False)

# Run inside the server: what it still holds, without touching any session.
CENSUS = """
import gc, os, sys, threading, time

# A count holds every object, so a collection in the middle of one would free nothing.
turn, collect = threading.Lock(), gc.collect

def collect_in_turn(*generation):
    with turn:
        return collect(*generation)

gc.collect = collect_in_turn

KINDS = {
    "Network": "csa_core.network.graph",
    "Workspace": "csa_core.workspace.workspace",
    "File": "csa_core.reading.document",
    "_Desk": "pages.shell.jobs",
    "UploadedFile": "streamlit.runtime.uploaded_file_manager",
    "UploadedFileRec": "streamlit.runtime.uploaded_file_manager",
}

def count():
    while True:
        time.sleep(0.3)
        # Not gc.get_objects(): holding a tuple that another thread is still filling breaks it.
        known = {getattr(sys.modules.get(m), kind, None) for kind, m in KINDS.items()} - {None}
        with turn:
            kinds = [
                type(one).__name__
                for one in gc.get_referrers(*known)
                if type(one) in known and is_users(one)
            ]
        kinds += ["frozen"] * bool(gc.get_freeze_count())  # those cannot be seen, nor collected
        with open(os.environ["CENSUS"], "a") as file:
            print(*sorted(set(kinds)), file=file)

def is_users(one):
    name = getattr(getattr(one, "origin", None), "name", "")
    return type(one).__name__ != "Network" or name == "ties.csv"

threading.Thread(target=count, daemon=True).start()
"""
# The request as a proxy might pass it on: marked as forwarded, and without its cookies.
PROXY = """
from streamlit.runtime.context import ContextProxy
ContextProxy.headers, ContextProxy.cookies = {"Host": "localhost", "X-Forwarded-For": "::1"}, {}
"""


def load(app, name="ties.csv", content=TIES):
    give(app, name, content)
    shows(app, f"{name} has")
    return app


def offered(app):
    """The networks in the sidebar's list."""
    app.sidebar.get_by_role("combobox", name="Network").click()
    app.page.get_by_role("option").first.wait_for()
    names = app.page.get_by_role("option").all_inner_texts()
    app.page.keyboard.press("Escape")
    return names


def protect(app, names):
    app.go("Protect").paste_nodes("protected", names).page.keyboard.press("Escape")
    return app


def wait_until(condition, seconds=PATIENCE_MS / 1000):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_uploads_outlast_an_example_a_reload_and_a_second_tab_and_stay_private(app, browser):
    load(app.open("network"), "large.csv", LARGE).go("Home")
    assert "Removing 15 of 300 nodes" in app.headline.inner_text()  # k suits it, until it is set
    assert "5 of 34" in app.choose("Network", "Karate club").headline.inner_text()
    assert offered(app)[0] == "large.csv"
    assert "15 of 300" in app.choose("Network", "large.csv").reload().headline.inner_text()

    second = app.new_tab().open("network")
    assert "large.csv has 300 nodes" in second.headline.inner_text()
    load(second)
    load(app.go("Network"), "third.txt", "a b\nb c\nc a\nc d\n")
    assert "ties.csv has" in second.reload().headline.inner_text()
    assert offered(second)[:3] == ["large.csv", "ties.csv", "third.txt"]

    (key,) = [one["value"] for one in app.context.cookies() if one["name"] == "csa_workspace"]
    assert key not in second.page.url
    stranger = App(browser, app.url).open(second.page.url.removeprefix(f"{app.url}/"))
    expect(stranger.main.get_by_role("alert")).to_contain_text("not in this browser's workspace")
    assert not {"large.csv", "ties.csv", "third.txt"} & set(offered(stranger))
    stranger.context.close()

    app.click("Your networks", role="tab").page.get_by_role("button", name="Forget my data").click()
    assert "Les Misérables" in app.click("Delete everything").headline.inner_text()
    expect(second.go("Home").main.get_by_role("alert")).to_contain_text("removed in another tab")
    assert offered(second.reload())[0] == "Les Misérables"


def test_choices_outlast_a_cut_off_a_node_table_and_a_wrong_file(app):
    protect(load(app.open("network")), "Valjean, Napoleon").go("Compare")
    app.click("Your own list", role="radio").paste_nodes("own_list", "Javert").go("Network")
    app.click("Cut-off", role="tab").click("By weight", role="radio").type("Minimum weight", 3)
    unfold(app)
    give(app, "people.csv", "id,name\nValjean,Jean\n", to="corrections")
    expect(app.main).to_contain_text("node table people.csv")
    expect(app.settle().go("Home").sidebar).to_contain_text("2 nodes protected")

    give(app.go("Network").reload(), "wrong.gml", "graph [ node [ id 1")
    expect(app.main.get_by_role("alert")).to_contain_text("wrong.gml was not loaded")
    unfold(app.settle())
    app.main.get_by_text("Keep only the largest component").click()
    expect(app.main).to_contain_text("left out of the protected nodes: Napoleon.")
    assert "protected node" in app.settle().go("Home").main.inner_text()
    expect(app.go("Compare").sidebar).to_contain_text("1 node protected")
    expect(app.sidebar).to_contain_text("1 node in your list")


def test_work_outlasts_a_lost_connection_and_a_killed_server(browser, tmp_path):
    settings = {
        "port": free_port(),
        "XDG_DATA_HOME": str(tmp_path),
        "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1",
    }

    def stored_times():
        storage = FolderStorage(tmp_path / "csa-dashboard" / "workspaces")
        workspace = Workspace(storage, *storage.owners())
        return [
            one.result.seconds
            for one in workspace.open(max(workspace.entries)).results.outcomes.values()
        ]

    def save_once_connected():
        expect(app.page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-connection-state", "CONNECTED"
        )
        app.page.wait_for_function("window.socket.readyState === WebSocket.OPEN")
        return csa.load(download(app.settle(), "Saved analysis"))

    with dashboard(**settings) as server:
        app = App(browser, server.url).open("network?strategies=fast_greedy")
        protect(load(app).go("Home").set_k(2), "Valjean")
        findings = [app.headline.inner_text(), app.go("Spread").headline.inner_text()]
        answer = app.go("Compare").headline.inner_text()
        findings += [app.main.locator(".csa-headline", has_text="best set").inner_text()]
        app.context.set_offline(True)
        app.page.evaluate("window.socket.close()")
        time.sleep(2)  # the session expires
        app.context.set_offline(False)
        before = save_once_connected().results["ties.csv"][-1]
        wait_until(lambda: before.seconds in stored_times())
    # Leaving the block killed the server, with no chance to write anything more.
    with dashboard(**settings):
        after = save_once_connected().results["ties.csv"][-1]
        assert (after.removed, after.seconds) == (before.removed, before.seconds)
        assert app.headline.inner_text() == answer
        expect(app.sidebar).to_contain_text("1 node protected")
        report = plain(download(app, "Report").read_text("utf-8"))
        assert [sentence for sentence in findings if sentence not in report] == []
        fresh = app.new_tab().open("network")
        expect(fresh.main).to_contain_text(
            re.compile(f"Loaded ties.csv.*{re.escape(str(tmp_path))}", re.S)
        )
    app.context.close()
    for path in (tmp_path / "csa-dashboard" / "workspaces").rglob("*"):
        assert stat.S_IMODE(path.stat().st_mode) == (0o700 if path.is_dir() else 0o600)


def test_starting_the_app_brings_the_work_back_to_a_browser_without_the_cookie(browser, tmp_path):
    def started(log):
        wait_until(lambda: "token=" in log.read_text())
        return re.search(r"\?token=\w+", log.read_text())[0]

    for is_first in (True, False):
        with logged_dashboard(tmp_path, XDG_DATA_HOME=str(tmp_path)) as server:
            app = App(browser, server.url).open(started(server.log))
            assert "token" not in app.page.url
            if is_first:
                load(app.go("Network"))
                wait_until(lambda: any(tmp_path.rglob("last-used")))
            else:
                expect(app.main).to_contain_text("ties.csv")
                expect(app.new_tab().open().main).to_contain_text("ties.csv")
                stranger = App(browser, server.url).open("?token=" + "0" * 32)
                assert "ties.csv" not in offered(stranger)
                stranger.context.close()
            app.context.close()


def test_an_idle_hosted_server_frees_expired_sessions_but_keeps_the_work(browser, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(CENSUS + PROXY)
    census, data = tmp_path / "census", tmp_path / "data"
    with dashboard(
        PYTHONPATH=str(tmp_path),
        CENSUS=str(census),
        XDG_DATA_HOME=str(data),
        STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="4",
    ) as server:
        app = load(App(browser, server.url).open("network")).go("Home")
        expect(app.sidebar).to_contain_text("Kept on the server for 24 hours")
        wait_until(lambda: "Network" in census.read_text().splitlines()[-1])
        app.page.close()
        wait_until(lambda: census.read_text().splitlines()[-1] == "")
        expect(app.new_tab().open("network").headline).to_contain_text("ties.csv has 77 nodes")
        assert not data.exists()
    app.context.close()
