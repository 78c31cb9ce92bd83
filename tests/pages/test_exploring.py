"""Asking a network questions: what if, groups, colours, and Compare's second chart."""

import networkx as nx
import pytest

from tests.oracles import without

KARATE = nx.karate_club_graph()
OFFICERS = [node for node, club in KARATE.nodes(data="club") if club == "Officer"]


def gone(app):
    return {node["id"] for node in app.drawing("residual-drawing")["nodes"] if node["gone"]}


def test_own_failures_are_drawn_measured_and_sent_to_compare(app):
    app.open("critical_nodes?network=karate&k=1&strategies=fast_greedy&node=2").click("Fail")
    app.type("Search the nodes", "31").pick_node(31).click("Fail").reload()
    alcc = nx.average_clustering(without(KARATE, [2, 31]))
    assert gone(app) == {2, 31}
    assert f"from 0.571 to {alcc:.3f}" in app.headline
    assert "With 2 removals the fast greedy reaches 0.216." in app.text

    assert [row[1] for row in app.rows("node-list")] == ["2", "31"]
    assert app.click("Both").drawing("critical-drawing")["legend"][0]["text"] == "yours, in order"
    assert gone(app.type("Step", 0)) == set()  # the slider leads back to the attack

    app.choose("Draw", "What if").click("Send to Compare")
    own = next(trace for trace in app.traces("alcc-decay") if trace["name"] == "Your list")
    assert own["y"][-1] == pytest.approx(alcc)


def test_a_protected_node_is_spared_until_it_is_unprotected(app):
    app.open("critical_nodes?network=karate&k=1&node=33").click("Protect")
    best = min(range(33), key=lambda node: nx.average_clustering(without(KARATE, [node])))
    assert gone(app) == {best}
    assert gone(app.click("Unprotect")) == {33}


def test_a_group_fails_as_a_whole_but_for_its_protected_nodes(app):
    app.open("critical_nodes?network=karate&protected=33").choose("Group", "Officer")
    assert gone(app.click("Fail the group")) == set(OFFICERS) - {33}
    app.click("Restore the group")
    assert "1 node protected" in app.sidebar
    assert not gone(app.click("Protect the group")) & set(OFFICERS)
    assert "spares your 17 protected nodes" in app.text


def test_without_attributes_the_groups_are_communities(app):
    app.open("critical_nodes?network=holme_kim&network_n=300").click("Protect the group")
    assert "protected nodes" in app.text


def test_every_node_can_fail_on_the_network_page(app):
    app.open("network?network=karate&groups=True").click("Fail the group")
    app.choose("Group", "Officer").click("Fail the group")
    assert app.drawing("network-drawing")["description"] == "The network after 34 removals"
    assert app.alerts == []
    assert "Removing 34" not in app.click("Restore all").text


def test_colour_by_an_attribute_has_a_legend_and_tooltips(app):
    drawing = (
        app.open("critical_nodes?network=karate&k=1&stage=Intact")
        .choose("Colour", "club")
        .drawing("critical-drawing")
    )
    colours = {key["text"]: key["colour"] for key in drawing["legend"]}
    for node in drawing["nodes"][:33]:
        club = KARATE.nodes[node["id"]]["club"]
        assert node["fill"] == colours[club]
        assert f"club: {club}" in node["tip"]


def test_compare_charts_a_measure_that_moves_and_marks_rises_on_request(app):
    def n_marked():
        return sum(trace["mode"] == "markers" for trace in app.traces("alcc-decay"))

    app.open("compare?strategies=simple_greedy&k=20")
    assert len(set(app.traces("triangles-decay")[0]["y"])) > 1
    assert not n_marked()
    app.click("Mark where ALCC rises").choose("Second measure", "Maximum LCC").reload()
    assert n_marked()
    assert set(app.traces("max_lcc-decay")[0]["y"]) == {1}
