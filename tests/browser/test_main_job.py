"""What only a browser shows of an analyst's work: drawings, deep links and history."""

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.browser.driver import App, dashboard
from tests.oracles import without


def curves(app, key="alcc-decay"):
    return {trace["name"]: trace["y"] for trace in app.traces(key) if "line" in trace}


def test_upload_choose_k_read_the_chart_and_see_both_drawings(app, tmp_path):
    graph = nx.relabel_nodes(nx.powerlaw_cluster_graph(2000, 3, 0.6, seed=1), "n{}".format)
    nx.write_edgelist(graph, tmp_path / "friends.txt", data=False)
    app.open().upload(tmp_path / "friends.txt").go("Home").set_k("2%")

    app.go("Compare").toggle_strategy("Highest LCC, recomputed")
    expect(app.headline).to_contain_text("Removing 40 of 2,000 nodes")
    alcc = curves(app)
    assert len(alcc) == len(curves(app, "triangles-decay")) == 5
    greedy = next(trace for trace in app.traces("alcc-decay") if "FAGA" in trace["name"])
    removed = [text.split()[-1] for text in greedy["hovertext"][1:]]
    assert greedy["y"][-1] == pytest.approx(nx.average_clustering(without(graph, removed)))

    app.go("Critical nodes")
    expect(app.sidebar.get_by_label("Nodes to remove (k)")).to_have_value("2")
    app.choose("Draw", "Top critical nodes").click("Both", role="radio")
    expect(app.main).to_contain_text("of 2,000 nodes. Clustering is measured in the whole network")
    before, after = app.drawing("critical-drawing"), app.drawing("residual-drawing")
    assert [node["x"] for node in before["nodes"]] == [node["x"] for node in after["nodes"]]
    first = next(node for node in before["nodes"] if node["text"] == f"#1: {removed[0]}")
    assert after["nodes"][first["id"]]["gone"]
    app.point_at_node("critical-drawing", first["id"])
    expect(app.main.locator(".drawing-tip").first).to_contain_text("Removed at step 1")

    app.main.get_by_role("slider").press("Home")
    expect(app.headline).to_contain_text("No node is removed")
    assert len(app.settle().drawing("residual-drawing")["edges"]) == len(before["edges"])


def test_a_deep_link_as_the_first_visit_to_a_fresh_server(browser):
    with dashboard() as server:
        app = App(browser, server.url).open("critical_nodes?network=karate&k=4")
        expect(app.headline).to_have_text(
            "Removing 4 of 34 nodes lowers clustering from 0.571 to 0.129 (−77%)."
        )
        assert len(app.drawing("residual-drawing")["nodes"]) == 34
        app.context.close()


def test_a_picked_node_survives_a_reload_and_back_leads_to_the_page_before(app):
    app.open("?network=les_miserables").go("Critical nodes").set_k(7)
    app.choose("Draw", "A node I pick").pick_node("cosette")
    app.page.reload()
    expect(app.main).to_contain_text("Shown: Cosette and its 11 neighbours")
    app.settle().page.go_back()
    expect(app.main.locator("h1")).to_contain_text("Which nodes hold")
