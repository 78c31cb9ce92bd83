"""Direction and each arc's weight, from the file through filters to exports and saved analyses."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import csa_core as csa
from csa_core.exports.edge_list import edge_list_csv
from csa_core.exports.graph_xml import gexf, graphml


def digraph(seed=0):
    graph = nx.relabel_nodes(nx.gnp_random_graph(14, 0.35, seed, directed=True), "n{}".format)
    weights = np.random.default_rng(seed).integers(1, 30, len(graph.edges)).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def arcs_of(net):
    name = dict(zip(net.nodes, map(net.label_of, range(net.n_nodes)), strict=True))
    return {(name[u], name[v]): w for u, v, w in net.to_networkx(True).edges(data="weight")}


def weights_of(graph):
    return nx.get_edge_attributes(graph, "weight")


WRITERS = {
    "a.graphml": nx.write_graphml,
    "a.gexf": nx.write_gexf,
    "a.gml": nx.write_gml,
    "a.net": nx.write_pajek,
    "a.txt": nx.write_weighted_edgelist,
    "a.csv": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path, index=False),
    "matrix.csv": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
}


@pytest.mark.parametrize("name", WRITERS)
def test_each_arc_keeps_its_weight_and_the_notes_say_that_it_is_ignored(name, tmp_path):
    WRITERS[name](graph := digraph(), tmp_path / name)
    net = csa.read_network(tmp_path / name)
    assert arcs_of(net) == weights_of(graph)
    assert "Direction is ignored" in " ".join(net.origin.notes)
    expected = nx.average_clustering(graph, weight="weight")
    assert net.average_clustering("directed_weighted") == pytest.approx(expected)
    assert net.alcc == pytest.approx(nx.average_clustering(graph.to_undirected()))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.net", "*Vertices 3\n*Arcs\n1 2\n3 2\n*Edges\n1 3\n"),
        ("a.csv", "Source,Target,Type\n1,2,Directed\n3,2,Directed\n1,3,Undirected\n"),
        ("a.gdf", "nodedef>name\n1\n2\n3\nedgedef>a,b,directed\n1,2,true\n3,2,true\n1,3,false\n"),
    ],
)
def test_an_undirected_edge_among_arcs_goes_both_ways(read, name, text):
    assert set(map("".join, arcs_of(read(text, name)))) == {"12", "32", "13", "31"}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Source,Target,Type\na,b,Undirected\nb,c,Undirected\nc,a,Undirected\n", {}),
        ("# Undirected graph: x\n1 2\n2 3\n3 1\n", {}),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", {}),
        ("pupil,club\nAnn,x\nBob,x\nCy,x\nAnn,y\nCy,y\n", {"project": "first", "header": True}),
    ],
)
def test_what_has_no_direction_is_given_none(read, text, options):
    with pytest.raises(csa.InputError, match="no direction"):
        read(text, "a.csv", **options).average_clustering("directed")


def test_a_table_without_a_mutual_pair_says_that_its_order_may_count(read):
    net = read("from,to\na,b\nb,c\nc,a\nc,d\n")
    assert "ignored" in dict(net.origin.facts)["Direction"]
    assert net.all_clusterings()["directed"] == pytest.approx(net.average_clustering("directed"))


@pytest.mark.parametrize("combine", ["max", "min", "sum", "mean", "count"])
def test_repeated_rows_merge_for_each_direction_apart(read, combine):
    rng = np.random.default_rng(1)
    rows = pd.DataFrame(rng.integers(1, 9, (90, 3)), columns=["source", "target", "weight"])
    rows = rows[rows.source != rows.target].astype({"source": str, "target": str})
    expected = rows.groupby(["source", "target"]).weight.agg(combine).to_dict()
    assert arcs_of(read(rows.to_csv(index=False), combine=combine)) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(3))
def test_arcs_survive_cuts_drops_exports_and_saving(seed, tmp_path):
    graph = digraph(seed)
    weights, whole = weights_of(graph), csa.Network.from_networkx(graph)
    net = whole.cut(12).drop(["n3"])
    expected = {
        (u, v): weight
        for (u, v), weight in weights.items()
        if max(weight, weights.get((v, u), 0)) >= 12 and "n3" not in (u, v)
    }
    assert arcs_of(net) == expected
    assert arcs_of(whole.cut(12).cut()) == weights
    for content in (graphml(net, {}), gexf(net, {}), edge_list_csv(net)):
        assert arcs_of(csa.read_network(io.BytesIO(content))) == expected
    assert weights_of(nx.read_graphml(io.BytesIO(graphml(net, {})))) == expected
    results = [
        attack(net, 3, clustering="directed_weighted") for attack in (csa.attack, csa.attack_edges)
    ]
    csa.save(tmp_path / "a.csa", {"a": results})
    opened = csa.load(tmp_path / "a.csa")
    assert arcs_of(opened.networks["a"]) == expected
    assert [(one.removed, one.alcc) for one in opened.results["a"]] == [
        (one.removed, one.alcc) for one in results
    ]
    u, v = results[1].removed[0]
    assert not {(u, v), (v, u)} & arcs_of(results[1].residual).keys()


def test_mutual_only_keeps_the_pairs_that_name_each_other(read, tmp_path):
    graph = digraph()
    text = nx.to_pandas_edgelist(graph).to_csv(index=False)
    net, mutual = read(text, mutual_only=True), graph.to_undirected(reciprocal=True)
    assert nx.utils.edges_equal(net.to_networkx().edges, mutual.edges)
    assert (net.n_nodes, net.cut().n_edges) == (14, len(mutual.edges))
    csa.save(tmp_path / "a.csa", {"a": net})
    assert csa.load(tmp_path / "a.csa").networks["a"].digest == net.digest
    with pytest.raises(csa.InputError, match="No pair of nodes is linked both ways"):
        read("from,to\na,b\nb,c\n", mutual_only=True)


@pytest.mark.parametrize(
    ("clustering", "before", "after", "n_shared"),
    [
        ("weighted", 0.018267, 0.007758, 6),
        ("directed", 0.173557, 0.123350, 9),
        ("directed_weighted", 0.009789, 0.004322, 5),
    ],
)
def test_the_worm(clustering, before, after, n_shared, data_dir):
    net = csa.read_network(data_dir / "celegansneural.gml")
    result = csa.attack(net, 15, clustering=clustering)
    assert [result.alcc[0], result.alcc[-1]] == pytest.approx([before, after], abs=6e-7)
    assert len({*result.removed} & {*csa.attack(net, 15).removed}) == n_shared
