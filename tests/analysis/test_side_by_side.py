import json

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.cut_offs import at_cut_offs
from csa_core.analysis.record import Scenario
from csa_core.analysis.side_by_side import SideBySide
from csa_core.cli import main
from csa_core.problem import Problem
from csa_core.views.charts import figure_of
from tests.dense_graphs import FAMILIES, dense_case

KARATE = nx.karate_club_graph()


def curve(graph, removed):
    steps = range(len(removed) + 1)
    return [nx.average_clustering(nx.restricted_view(graph, removed[:n], []).copy()) for n in steps]


def told(graphs, k, strategy="fast_greedy"):
    scenarios = {name: Scenario(Problem.checked(graph, 1)) for name, graph in graphs.items()}
    question, first = SideBySide.of(scenarios, strategy, str(k)), next(iter(scenarios.values()))
    return question.describe(first, question.run(first))


@pytest.mark.slow
def test_every_figure_and_line_equals_networkx():
    graphs = {family: dense_case(family, 0, 120)[0] for family in FAMILIES} | {"karate": KARATE}
    frame = csa.side_by_side(graphs, "10%", "max_degree")
    lines = figure_of(told(graphs, "10%", "max_degree").charts[0]).data
    lines = [line for line in lines if not line.fill]  # not the bands of ties
    assert list(frame.index) == [line.name for line in lines] == list(graphs)
    for (name, graph), line in zip(graphs.items(), lines, strict=True):
        row = frame.loc[name]
        alcc = np.array(curve(graph, row.removed))
        assert (row.nodes, row.edges, row.k) == (len(graph), graph.size(), len(graph) // 10)
        assert (row.alcc, row.alcc_after) == pytest.approx(alcc[[0, -1]])
        assert row.robustness == pytest.approx(alcc[1:].mean() / alcc[0])
        assert list(line.x) == pytest.approx(np.arange(row.k + 1) / len(graph), abs=1e-6)
        assert list(line.y) == pytest.approx(alcc / alcc[0], abs=1e-6)
        left, fall = graph.subgraph(set(graph) - set(row.removed)), alcc[0] - alcc[-1]
        lost = sum(nx.clustering(graph, node) for node in left if left.degree[node] < 2)
        share = lost / len(left) / fall if fall > 1e-9 else np.nan
        assert row.stranded_share == pytest.approx(share, nan_ok=True)


def test_nodes_are_matched_by_name_and_the_absent_are_told_from_the_spared():
    def bowtie(centre, others):
        a, b, c, d = others
        return nx.Graph([(a, b), (c, d), *((centre, other) for other in others)])

    graphs = {"1": bowtie("x", "abcy"), "2": bowtie("x", "dcba"), "3": bowtie("y", "abcd")}
    assert told(graphs, 1).tables[1].frame().values.tolist() == [
        ["x", 2, "1", "1", "absent"],
        ["y", 1, "·", "absent", "1"],
    ]


def test_a_network_without_triangles_has_no_share_and_no_place_in_the_verdict():
    graphs = {"path": nx.path_graph(5), "karate": KARATE, "clique": nx.complete_graph(9)}
    assert csa.side_by_side(graphs, 2).loc["path", ["fall", "robustness"]].isna().all()
    said = told(graphs, 2).answer
    assert "most in karate" in said
    assert "least in clique" in said


def test_no_contrast_is_claimed_that_the_figures_do_not_show():
    graphs = {name: nx.ring_of_cliques(n, 3) for name, n in (("A", 100), ("B", 101))}
    assert csa.side_by_side(graphs, 20).fall.nunique() == 2
    assert "most" not in told(graphs, 20).answer


def test_a_share_that_rounds_up_to_one_node_says_what_that_is():
    section = told({"six": nx.wheel_graph(6), "large": nx.wheel_graph(200)}, "2%")
    assert "17% of six" in section.notes[0]


def test_networks_that_share_no_node_get_no_table_of_shared_nodes():
    section = told({"novel": nx.les_miserables_graph(), "karate": KARATE}, 2)
    assert [table.name for table in section.tables] == ["side-by-side"]


@pytest.mark.parametrize(
    ("networks", "message"),
    [([KARATE], "dict by name"), ({}, "dict by name"), ({"tiny": nx.path_graph(2)}, "^tiny: ")],
)
def test_bad_input_is_named(networks, message):
    with pytest.raises(csa.InputError, match=message):
        csa.side_by_side(networks, 5)


def test_cut_offs_keep_every_node_and_the_edges_that_are_heavy_enough():
    for weight, cut in enumerate(
        at_cut_offs(csa.Network.from_networkx(KARATE), [1, 2, 3]).values()
    ):
        heavy = [(u, v) for u, v, w in KARATE.edges(data="weight") if w >= weight + 1]
        assert cut.n_nodes == 34
        assert nx.utils.edges_equal(cut.to_networkx().edges, heavy)


def test_the_command_takes_files_of_one_name_a_saved_analysis_and_cut_offs(
    tmp_path, monkeypatch, capsys
):
    def answer(*words):
        assert main(["side-by-side", *words, "-k", "10%", "--json"]) == 0
        return {row["name"]: row for row in json.loads(capsys.readouterr().out)["networks"]}

    monkeypatch.chdir(tmp_path)
    graphs = {"a/edges.csv": KARATE, "b/edges.csv": nx.path_graph(20)}
    for path, graph in graphs.items():
        (tmp_path / path).parent.mkdir()
        nx.to_pandas_edgelist(graph).to_csv(path, index=False)
    csa.save("work.csa", {name: csa.Network.from_networkx(KARATE) for name in "xy"})

    rows = answer(*graphs, "work.csa")
    assert list(rows) == [*graphs, "x", "y"]
    assert rows["x"]["alcc_curve"] == pytest.approx(curve(KARATE, rows["x"]["removed"]))
    assert rows["b/edges.csv"]["robustness"] is None
    cuts = answer("a/edges.csv", "--min-weights", "2", "4")
    assert {name: row["edges"] for name, row in cuts.items()} == {
        f"weight ≥ {least}": sum(w >= least for *_, w in KARATE.edges(data="weight"))
        for least in (2, 4)
    }
    assert main(["side-by-side", *graphs, "-k", "3"]) == 0
    said = capsys.readouterr().out
    assert "0.5706" in said
    assert "from 20 to 34 nodes" in said
    assert main(["side-by-side", "a/edges.csv", "missing.csv", "-k", "3"]) != 0
    assert "missing.csv" in capsys.readouterr().err
