import gc
import os
from functools import wraps

import networkx as nx
import pytest

from csa_core.analysis.registry import ANALYSES
from csa_core.network import Origin
from csa_core.reading.document import File
from csa_core.workspace.saved.opening import open_all
from tests.pages.driver import App, plain
from tests.workspace.test_store import let_writers_end, no_space

pytestmark = pytest.mark.slow

TIES = nx.to_pandas_edgelist(nx.les_miserables_graph()).to_csv(index=False)
KARATE = nx.to_pandas_edgelist(nx.karate_club_graph()).to_csv(index=False)


@pytest.fixture
def restart(monkeypatch):
    """Pages run as on the user's own computer. The function empties the server's memory."""

    def restart():
        let_writers_end()
        monkeypatch.setattr("pages.shell.visitor._stores", {})

    App().open("network")  # a component must be imported while a page runs
    monkeypatch.setattr("pages.shell.visitor.is_local", lambda *_: True)
    restart()
    return restart


def without_work(run):
    @wraps(run)  # its return type says how the result is saved
    def refuse(*_):
        raise AssertionError("computed again")

    return refuse


def networks(app):
    return [name for name in app.widget("Network", "selectbox").options if "." in name]


def test_networks_are_added_at_once_renamed_switched_and_removed(app):
    files = [("a.csv", TIES), ("bad.gml", "graph [ node"), ("b.csv", KARATE)]
    app.open("network").upload_all(files)
    assert networks(app) == ["a.csv", "b.csv"]
    assert any(alert.startswith("bad.gml was not loaded") for alert in app.alerts)
    app.fill("New name", "a.csv").click("Use this name")
    assert "Another network is called a.csv" in app.alerts[0]
    assert app.fill("New name", "v2.0").click("Use this name").headline.startswith("v2.0 has 34")
    assert "77 nodes" in app.choose("Network", "a.csv").headline
    assert app.click("Remove these").headline.startswith("v2.0 has 34")
    assert networks(app.reload()) == ["v2.0"]


def test_two_tabs_keep_each_others_protected_nodes_and_follow_a_new_cut_off(app):
    app.open("network").upload("a.csv", TIES).go("Protect").set_k(1)
    other = App().open("protect", app.key)
    app.choose("Protected nodes", "Valjean")
    assert "2 nodes protected" in other.choose("Protected nodes", "Javert").sidebar
    app.go("Network").click("By weight").type("Minimum weight", 3)
    assert "in another tab" in other.go("Home").alerts[0]
    assert "107 edges" in other.sidebar
    assert "2 nodes protected" in other.sidebar


def test_findings_are_reported_saved_and_not_computed_again(app, monkeypatch):
    def findings(tab):
        text = plain(tab.go("Compare").download("Report").decode().split("<script")[0])
        return text[text.index("How much worse can it be?") :]

    app.open("network?strategies=fast_greedy").upload("k.csv", KARATE).go("Compare").set_k(2)
    said = app.marked("csa-headline")[1:2]
    assert "Proved" in said[0]
    said += [app.go("Protect").headline, app.go("Spread").click("Attacks").headline]
    app.click("Shared neighbours").go("How sure?")
    report = plain(app.go("Compare").download("Report").decode())
    assert [sentence for sentence in said if sentence not in report] == []

    content = app.download("Saved analysis")
    ((study,), _), kept = open_all(content), app.test.session_state.study.results.findings
    kinds = {"floor", "protection", "spread", "shared_neighbours", "stability", "null_model"}
    assert (
        {inquiry.kind for inquiry in study.results.findings} == {one.kind for one in kept} >= kinds
    )

    for kind in ANALYSES.values():
        if kind.is_stored:
            monkeypatch.setattr(kind, "run", without_work(kind.run))
    other = App().open("network").upload("work.csa", content)
    assert findings(other) == findings(app)
    assert [other.go("Protect").headline, other.go("Spread").click("Attacks").headline] == said[1:]


def test_a_full_disk_is_said_and_the_work_can_still_be_saved(app, restart, monkeypatch):
    with monkeypatch.context() as full:
        full.setattr(os, "fsync", no_space)
        app.open("network").upload("a.csv", TIES)
        assert "not stored: No space left on device. Export" in app.alerts[0]
        assert "Kept on this computer" not in app.sidebar
        assert open_all(app.download("Saved analysis"))[0][0].network.n_edges == 254
    app.upload("b.csv", KARATE)
    assert not app.alerts
    restart()
    assert networks(app.reload()) == ["a.csv", "b.csv"]
    assert "Kept on this computer" in app.sidebar


@pytest.mark.parametrize("spoil", [lambda b: b[:99], lambda b: b.replace(b"0/edges", b"0/egdes")])
def test_a_damaged_store_is_said_and_the_rest_opens(app, restart, data_home, spoil):
    app.open("network").upload("a.csv", TIES).upload("b.csv", KARATE)
    restart()
    path = max(data_home.rglob("*.csa"))
    path.write_bytes(spoil(path.read_bytes()))
    app.open("", app.key)
    assert "It will lack" in app.alerts[0]  # in the Export menu, before anything is saved
    assert "cannot be opened" in app.alerts[1]
    assert "a.csv" in app.text
    assert "damaged" in " ".join(app.go("Network").alerts)


def test_an_example_whose_stored_work_is_damaged_opens_afresh(app, restart, data_home):
    app.open("protect?network=karate&k=1").choose("Protected nodes", "33")
    restart()
    (path,) = data_home.rglob("*.csa")
    path.write_bytes(path.read_bytes().replace(b"0/edges", b"0/egdes"))
    app.open("?network=karate", app.key)
    assert "Karate club cannot be opened" in app.alerts[-1]
    assert "of 34 nodes" in app.headline


def test_forget_my_data_leaves_nothing_on_the_disk_or_the_page(app, restart, data_home):
    app.open("network").fill("Paste edges", "Ann Bob\nBob Cy").click("Load these edges")
    app.upload("a.csv", TIES)
    assert str(data_home) in app.text
    assert "Les Misérables" in app.click("Delete everything").headline
    assert app.widget("Paste edges").value == ""
    restart()
    assert [path for path in data_home.rglob("*") if path.is_file()] == []


@pytest.mark.parametrize("button", ["", "Remove these", "Delete everything"])
def test_a_tab_holds_on_to_no_file_or_network_that_it_has_left(app, button, monkeypatch):
    monkeypatch.setattr("csa_core.workspace.workspace._RECENT_SIZE", 0)
    app.open("network?strategies=fast_greedy").upload("left.csv", TIES)
    for title in ("Home", "Compare", "Critical nodes", "Network"):
        app.go(title)
    if button:
        app.click(button)
    app.upload("b.csv", KARATE).go("Home").go("Compare").go("Critical nodes").go("Network")
    let_writers_end()
    gc.collect()
    held = [one for one in gc.get_objects() if type(one) in (File, Origin)]
    assert [type(one) for one in held if one.name == "left.csv"] == []


def test_one_network_stands_beside_the_examples_and_two_beside_each_other(app):
    def table():
        return app.test.dataframe[0].value.set_index("Network")

    app.open("network").upload("a.csv", TIES).go("Side by side")
    assert list(table().index[:3]) == ["a.csv", "Les Misérables", "Karate club"]
    app.go("Network").upload("b.csv", KARATE).go("Side by side").set_k(4)
    assert [trace["name"] for trace in app.traces("side-by-side")] == ["a.csv", "b.csv"]
    assert table()["ALCC after"]["b.csv"] == pytest.approx(0.128571, abs=1e-6)

    app.click("One network at several cut-offs").type("Minimum weights", "2,4")
    assert table()["Edges"].to_dict() == {"weight ≥ 2": 72, "weight ≥ 4": 21}
    app.reload()
    assert list(table().index) == ["weight ≥ 2", "weight ≥ 4"]
    assert "is not a number" in app.type("Minimum weights", "2 x").alerts[0]


def test_networks_of_unlike_size_are_offered_a_share_and_the_choice_outlasts_a_reload(app):
    def removed():
        return app.test.dataframe[0].value.set_index("Network")["Removed"].to_dict()

    app.open("network").upload("a.csv", TIES).upload("b.csv", KARATE).go("Side by side")
    assert "from 34 to 77 nodes" in app.text
    assert "from 34 to 77 nodes" not in app.click("Set k to 5%").text
    assert removed() == {"a.csv": 3, "b.csv": 1}
    app.type("Networks", ["b.csv"])
    assert ".csv" not in app.choose("Networks", "Les Misérables").address
    app.reload()
    assert removed() == {"b.csv": 1, "Les Misérables": 3}
