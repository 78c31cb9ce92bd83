import gzip

import networkx as nx
import pytest

from tests.pages.driver import CORRECT, App
from tests.reading.samples import CSV, EDGES, workbook


def test_a_bad_file_keeps_the_network_and_a_coin_toss_is_asked(app):
    before = app.open("network").headline
    assert "cut short" in app.upload("cut.gml", "graph [ node [ id 1").alerts[0]
    assert app.headline == before

    app.upload("book.xlsx", workbook(**{"May": EDGES, "<b>June": EDGES[:3]}))
    assert "Which sheet" in app.alerts[0]
    assert "<b>June" in app.text
    assert "book.xlsx has 3 nodes" in app.click("Choose", nth=-1).headline


def test_a_public_data_set_that_is_cached_loads_with_its_credit(
    app, data_dir, tmp_path, monkeypatch
):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    cache = tmp_path / "csa-dashboard"
    cache.mkdir()
    (cache / "ca-GrQc.txt.gz").write_bytes(gzip.compress((data_dir / "ca-GrQc.txt").read_bytes()))
    # The tick proves that the page sees the copy, so the click reaches for no other host.
    assert app.open("network").widget("ca-GrQc").proto.icon == ":material/check:"
    assert "ca-GrQc has 5,242 nodes" in app.click("ca-GrQc").headline
    assert "Leskovec" in app.text


def test_pasted_edges_load(app):
    app.open("network").fill("Paste edges", CSV).click("Load these edges")
    assert "Pasted network has 4 nodes, 4 edges" in app.headline


PEOPLE = "id,name,age\nAnn,Dr Lee,30\nBob,Bob Roe,41\nCy,Cy Po,28\nDee,Dee Wu,35\n"
ASKS = workbook(May=EDGES, June=EDGES[:3])


def n_networks(app):
    return len(app.test.session_state.workspace.entries)


def test_any_edge_table_can_be_read_as_two_kinds_and_then_takes_a_table_of_its_own_ids(app):
    app.open("network").upload("in.csv", "a,b\n1,1\n2,1\n3,1\n3,2\n4,2\n5,2\n5,3\n6,3\n")
    assert "6 nodes" in app.click(CORRECT).headline
    assert "9 nodes, 8 edges" in app.choose("The columns hold", "Two kinds").headline
    assert "6 nodes, 7 edges" in app.choose("Nodes to keep", "first").headline
    assert {row[1] for row in app.rows("node-list")} == set("123456")
    app.upload(
        "pupils.csv", "id,name\n" + "".join(f"{n},P{n}\n" for n in range(1, 7)), "Node table"
    )
    assert [row[1][:2] for row in app.rows("node-list")][:1] == ["P3"]


def test_the_page_asks_whether_rows_of_weight_0_are_edges(app):
    app.open("network").upload("w.csv", "from,to,weight\na,b,2\nb,c,1\nc,a,0\nc,d,3\nd,e,1\n")
    assert "is 0 for 1 pair" in app.alerts[0]
    assert "5 nodes, 4 edges" in app.click("Choose").headline
    assert not app.alerts


@pytest.mark.parametrize("order", [1, -1])
def test_a_node_table_joins_the_edges_that_come_with_it(app, order):
    app.open("network").upload_all([("people.csv", PEOPLE), ("ties.csv", CSV)][::order])
    assert (n_networks(app), app.alerts) == (1, [])
    assert "with the node table people.csv" in app.text


def test_a_saved_network_takes_a_node_table_and_a_refused_one_blames_no_network(app):
    content = app.open("network").upload("ties.csv", CSV).download("Saved analysis")
    other = App().open("network").upload("work.csa", content).click(CORRECT)
    other.upload("wrong.csv", "id,name\nX,Y\nZ,W\n", "Node table")
    assert other.alerts[0].startswith("The node table wrong.csv was not added")
    other.upload("people.csv", PEOPLE, "Node table")
    assert "Dr Lee (Ann)" in [row[1] for row in other.rows("node-list")]


def test_a_file_that_asks_outlasts_the_next_and_a_second_click_adds_nothing(app):
    app.open("network").upload("book.xlsx", ASKS).upload("ties.csv", CSV)
    assert "Which sheet" in app.alerts[0]
    app.fill("Paste edges", "a b\nb c\n").click("Load these edges").click("Load these edges")
    assert n_networks(app) == 2


def test_a_largest_component_is_cut_from_the_whole_network_on_every_route(app):
    graph = nx.les_miserables_graph()
    heavy = nx.Graph((u, v) for u, v, weight in graph.edges(data="weight") if weight >= 2)
    expected = heavy.subgraph(max(nx.connected_components(heavy), key=len))
    size = f"{len(expected)} nodes, {expected.size()} edges"
    app.open("network").upload("ties.csv", nx.to_pandas_edgelist(graph).to_csv(index=False))
    app.click(CORRECT).click("Keep only the largest component").click("By weight")
    narrow = app.type("Minimum weight", 8).headline
    assert app.click("By density").headline == narrow
    reopened = App().open("network").upload("work.csa", app.download("Saved analysis"))
    for tab in (app, reopened):
        assert size in tab.click("By weight").type("Minimum weight", 2).headline
