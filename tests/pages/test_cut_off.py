import networkx as nx
import pytest

from tests.pages.driver import CORRECT

pytestmark = pytest.mark.slow

CORRELATIONS = """\
,Ann,Bob,Cy,Di
Ann,1,0.9,-0.8,0.1
Bob,0.9,1,0.7,0.2
Cy,-0.8,0.7,1,0.3
Di,0.1,0.2,0.3,1
"""
TRIPS = "from,to,trips\na,b,60\nb,a,60\nb,c,150\nc,a,150\nc,d,10\nd,e,150\n"


def test_a_full_matrix_says_that_it_is_complete_and_can_be_cut_every_way(app):
    assert "4 nodes, 6 edges" in app.open("network").upload("r.csv", CORRELATIONS).headline
    assert "ALCC is 1 and tells nothing" in app.alerts[0]
    assert "3 edges" in app.click("By weight").headline
    assert not app.alerts
    assert "2 edges" in app.type("Minimum weight", 0.5).headline
    assert (
        "3 edges and an average clustering of 0.750"
        in app.click("Judge by absolute value").headline
    )
    assert [trace["name"] for trace in app.traces("weight-distribution")] == [
        "Edges",
        "Below the cut-off",
    ]
    assert app.click("By density").widget("Density").value == 50
    assert "5 edges" in app.type("Density", 83).headline
    assert "leaves no edge" in app.type("Density", 1).alerts[0]
    assert "5 edges" in app.headline
    assert "6 edges" in app.click("All pairs").headline


def test_the_cut_off_outlasts_a_new_reading_and_the_largest_component_follows_it(app):
    app.open("network").upload("trips.csv", TRIPS).click(CORRECT).click("By weight")
    assert "5 nodes, 3 edges" in app.type("Minimum weight", 100).headline
    assert "5 nodes, 4 edges" in app.choose("Repeated pairs", "Sum").headline
    assert "the sum of the weights" in app.text
    assert "3 nodes, 3 edges" in app.click("Keep only the largest component").headline
    assert "5 nodes, 5 edges" in app.type("Minimum weight", 5).headline
    assert "Lower the minimum weight" in app.choose("Repeated pairs", "Count").alerts[0]
    assert "5 nodes, 5 edges" in app.click("Read it without the cut-off").headline


def test_an_example_can_be_cut_too(app):
    app.open("network?network=les_miserables").click("By weight").type("Minimum weight", 3)
    n_edges = sum(w >= 3 for *_, w in nx.les_miserables_graph().edges(data="weight"))
    assert f"77 nodes, {n_edges} edges" in app.headline


def test_a_question_shows_what_each_answer_gives_and_names_no_flag(app):
    app.open("network").upload("all.csv", "from,to,w\na,b,1\na,c,0\na,d,0\nb,c,2\nb,d,0\nc,d,1\n")
    assert "0 means no edge – 4 nodes (a, b, c, …) and 3 edges" in app.text
    assert "--" not in app.text
    assert "min_weight" not in app.text
    assert "4 nodes, 3 edges" in app.click("Choose").headline


@pytest.mark.parametrize(
    "weights",
    [
        (2, 2, 2),
        (0.5, 0.5, 0.5),
        (1e-300, 2e-300, 3e-300),
        (-1e308, 1, 1e308),
        (1, "1e999", ""),
        (1.7e18, 1.8e18, 1.9e18),
        (0.3, 0.30000000000000004, 0.3),
        (1e16, 1e16 + 2, 1e16 + 4000),
    ],
)
def test_odd_weights_can_be_shown_and_cut(app, weights):
    rows = "from,to,weight\nAnn,Bob,{}\nBob,Cy,{}\nCy,Di,{}\n".format(*weights)
    app.open("network").upload("odd.csv", rows).click("By weight").click("By density")
    assert app.traces("weight-distribution")
    assert not app.alerts


def test_a_two_mode_table_offers_both_projections_and_groups_can_be_limited(app):
    clubs = "person,club\nAnn,Go\nBob,Go\nCy,Go\nCy,Chess\nDi,Chess\n"
    app.open("network").upload("clubs.csv", clubs).click(CORRECT)
    assert "4 nodes (Ann, Bob, Cy, …) and 4 edges" in app.text
    assert "2 nodes (Go, Chess) and 1 edge" in app.text
    assert "4 nodes, 4 edges" in app.click("Choose").headline
    assert "1 edge " in app.type("Largest group", 2).headline
    assert "2 nodes, 1 edge" in app.choose("Nodes to keep", "second").headline
    assert "6 nodes, 5 edges" in app.choose("Nodes to keep", "Both").headline
