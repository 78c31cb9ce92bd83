"""The two settings that change the question: what fails, and which clustering."""

import networkx as nx

from tests.exports.studies import rows_of


def test_switching_loses_neither_sides_k_or_lists(app):
    app.open("critical_nodes?network=karate&k=4&protected=33").click("Edges")
    assert app.type("Edges to remove (k)", 2).headline.endswith("0.571 to 0.315 (−45%).")
    assert [row[1] for row in app.rows("edge-list")] == ["32 – 33", "0 – 1"]
    app.trigger("residual-drawing", "clicked", {"pair": [33, 32]}).click("Protect")
    assert "1 edge protected" in app.sidebar
    assert "32 – 33" not in [row[1] for row in app.rows("edge-list")]
    assert "Removing 4 of 34 nodes" in app.click("Nodes").headline
    assert "1 node protected" in app.sidebar
    assert "Removing 2 of 78 edges" in app.click("Edges").reload().headline
    assert "1 edge protected" in app.sidebar


def test_an_edge_fails_from_a_nodes_list_and_the_export_follows(app):
    app.open("critical_nodes?network=karate&fails=edges").trigger("residual-drawing", "clicked", 16)
    rows = app.rows("edge-list")
    assert [row[1] for row in rows] == ["5 – 16", "6 – 16"]
    app.trigger("edge-list", "chosen", rows[0][0]).click("Fail")
    (graph := nx.karate_club_graph()).remove_edge(5, 16)
    assert f"to {nx.average_clustering(graph):.3f}" in app.headline
    assert len(app.drawing("residual-drawing")["edges"]) == 77
    assert len(rows_of(app.download("Residual, edge list"))) == 77
    assert "1 of 78" not in app.click("Restore").headline


def test_what_is_only_for_nodes_and_unweighted_says_so_and_offers_the_switch(app):
    app.open("compare?network=karate&k=4&clustering=weighted&strategies=fast_greedy,optimal")
    assert "0.241 to 0.064" in app.headline
    assert "Exact search is only for unweighted clustering" in app.text
    assert "The lower bound is only for unweighted clustering" in app.text
    assert "0.571 to 0.129" in app.click("Switch to unweighted clustering").headline
    app.click("Edges").go("Protect")
    assert "only for failing nodes" in app.text
    assert "Protecting" in app.click("Switch to failing nodes").headline


def test_the_network_page_gives_every_coefficient_and_draws_weights_and_arrows(app):
    app.open("network?network=flights")
    for figure in ("Onnela 0.039481", "Directed 0.673176", "Directed, weighted 0.043620"):
        assert figure in app.text
    picture = app.drawing("network-drawing")
    assert (len(picture["widths"]), max(picture["widths"]), {*picture["ways"]}) == (
        2834,
        1,
        {1, 2, 3},
    )
    text = app.open("confidence?network=les_miserables&k=5&clustering=weighted").text
    assert "2 of the fast greedy's 5 nodes stay" in text
    assert "dealt out at random" in text


def test_bad_weights_are_explained_and_the_choice_stays(app):
    app.open("network").upload("a.csv", "from,to,weight\na,b,-2\nb,c,1\nc,a,3\nc,d,1\n")
    assert "1 edge has a negative weight" in " ".join(app.choose("Clustering", "Onnela").alerts)
    assert "average clustering of" in app.headline
    app.click("Judge by absolute value").choose("Clustering", "Onnela")
    assert "average weighted clustering of" in app.headline
