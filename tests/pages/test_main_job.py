"""An analyst's way through the dashboard."""

import networkx as nx
import pytest

from tests.oracles import without

PAGES = ["Network", "Compare", "Critical nodes", "Protect", "Learn", "Spread", "Paper", "Home"]


def curves(app):
    return {trace["name"]: trace["y"] for trace in app.traces("alcc-decay") if "line" in trace}


def test_nethept_at_five_percent(app, data_dir):
    app.open("network").upload("hep.txt", (data_dir / "hep.txt").read_bytes())
    app.go("Compare").set_k("5%")
    assert "761 of 15,233 nodes lowers clustering from 0.498 to 0.349" in app.headline
    finals = {name: values[-1] for name, values in curves(app).items()}
    assert len(finals) == 6
    assert finals.pop("Fast greedy (FAGA)") < min(finals.values())


@pytest.mark.slow
def test_every_page_opens_and_keeps_the_settings(app):
    app.open("compare").choose("Network", "Karate club").set_k(3).click("Betweenness, ranked once")
    for title in PAGES:
        assert app.go(title).alerts == []
    app.go("Compare")
    assert app.widget("Nodes to remove (k)").value == 3
    assert "34 nodes, 78 edges" in app.sidebar
    assert len(app.widget("Strategies").value) == 5


@pytest.mark.slow
def test_a_generated_network_and_its_view_survive_a_reload(app):
    app.open("network").choose("Model", "Holme–Kim").fill("Network seed", 7)
    app.click("Generate").go("Compare").set_k("3%").click("Panels")
    answer, shown = app.headline, app.traces("alcc-decay")
    assert "15 of 500 nodes" in answer
    assert "network_seed=7" in app.address
    app.reload()
    assert (app.headline, app.traces("alcc-decay")) == (answer, shown)


def test_bad_values_fall_back_with_a_notice(app):
    bad_k, bad_strategy = app.open("compare?k=500&strategies=best&seed=3").alerts
    assert "from 1 to 77" in bad_k
    assert "no strategy 'best'" in bad_strategy
    assert "It stays at 5" in app.set_k(0).alerts[0]
    assert "Removing 5 of 77 nodes" in app.headline
    assert app.address == "compare?seed=3&network=les_miserables"

    app.go("Network").fill("Nodes", 4_000_000).click("Generate")
    assert "edges" in app.alerts[0]
    assert "Les Misérables" in app.headline


def test_a_network_without_triangles_has_nothing_to_attack(app):
    app.open("?network=ring&network_neighbours=2&network_p=0")
    for title in PAGES:
        assert app.go(title).marked("csa-error") == []
    assert "nothing to attack" in app.text


def test_own_list_target_bound_and_optimum(app):
    app.open("compare?network=karate&strategies=fast_greedy")
    assert "below 0.0919; the best set found reaches 0.096" in app.text
    assert "Proved: no attack on 5 nodes" in app.click("Exact search").text
    markers = next(trace for trace in app.traces("alcc-decay") if "Optimal" in trace["name"])
    assert (markers["mode"], markers["x"]) == ("markers", [1, 2, 3, 4, 5])

    app.click("Reach a target").type("Bring ALCC down to", 0).click("Search harder")
    assert "The fewest found: 7 removals" in app.text

    app.click("Your own list").fill("Or paste names or ids", "33, 0, nobody").click(
        "Add these nodes"
    )
    assert "The network has no node 'nobody'" in app.text
    expected = nx.average_clustering(without(nx.karate_club_graph(), [33, 0]))
    assert curves(app)["Your list"][-1] == pytest.approx(expected)


def test_the_answer_names_ties_and_protection(app):
    app.open("compare?network=karate&protected=11")
    assert "Level with it: Highest degree, recomputed." in app.text
    assert "The attack spares your 1 protected node." in app.text


def test_a_bound_that_takes_long_waits_for_a_click(app, monkeypatch):
    monkeypatch.setattr("pages.panels.further_questions.has_quick_lower_bound", lambda _: False)
    app.open("compare?network=karate&strategies=fast_greedy")
    assert "below 0.0919" not in app.text
    assert "below 0.0919" in app.click("Prove a lower bound, for up to 30 seconds").text
