"""The greedy strategies for the other measures, and the two centralities, against definitions."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

import csa_core as csa
from csa_core.measures.closeness import closeness
from csa_core.measures.loss import intact_losses
from csa_core.strategies import by_score
from tests.dense_graphs import FAMILIES, THOROUGHNESS, Matrix, dense_case
from tests.oracles import exact_lcc, random_graph, without


def exact_deg2(graph):
    lccs = [lcc for node, lcc in exact_lcc(graph).items() if graph.degree(node) >= 2]
    return sum(lccs) / max(len(lccs), 1)


def exact_transitivity(graph):
    paths = sum(d * (d - 1) // 2 for _, d in graph.degree)
    return Fraction(sum(nx.triangles(graph).values()), max(paths, 1))


def left_by_each_removal(matrix, name):
    """Row u of each table describes the graph without u."""
    degrees = matrix.degrees - matrix.linked
    triangles = matrix.triangles - matrix.shared * matrix.linked
    np.fill_diagonal(degrees, 0)
    np.fill_diagonal(triangles, 0)
    pairs = degrees * (degrees - 1) / 2
    if name == "greedy_transitivity":
        return triangles.sum(axis=1) / np.maximum(pairs.sum(axis=1), 1)
    return (triangles / np.maximum(pairs, 1)).sum(axis=1) / np.maximum((degrees >= 2).sum(1), 1)


@pytest.mark.parametrize(
    ("name", "measure"), [("greedy_deg2", exact_deg2), ("greedy_transitivity", exact_transitivity)]
)
def test_each_pick_is_the_first_best_in_exact_fractions(name, measure):
    for seed in range(16):
        graph = random_graph(seed, 11)
        protected, expected = [0] * (seed % 2), []
        while allowed := [node for node in graph if node not in expected + protected]:
            expected.append(min(allowed, key=lambda u: measure(without(graph, [*expected, u]))))
        net = csa.Network.from_networkx(graph)
        assert csa.attack(net, len(graph), name, protected=protected).removed == expected, seed


@pytest.mark.slow
@pytest.mark.parametrize("name", ["greedy_deg2", "greedy_transitivity"])
@pytest.mark.parametrize("family", FAMILIES)
def test_each_pick_is_the_first_best_on_dense_and_tied_graphs(family, name):
    for seed in range(4 * THOROUGHNESS):
        graph, protected, _ = dense_case(family, seed)
        net, matrix = csa.Network.from_networkx(graph), Matrix(graph)
        allowed = ~np.isin(list(graph), protected)
        removed = csa.attack(net, len(graph), name, protected=protected).removed
        assert len(removed) == allowed.sum()
        for node in removed:
            left = np.where(allowed & matrix.present, left_by_each_removal(matrix, name), np.inf)
            assert left[node] <= left.min() + 1e-11
            assert not (left[:node] <= left.min() + 1e-13).any(), "a tie goes to the first"
            matrix.remove(node)


@pytest.mark.parametrize(
    ("graph", "k", "deg2", "transitivity"),
    [
        (nx.karate_club_graph, 4, 0.214286, 0.116022),
        (nx.les_miserables_graph, 5, 0.680347, 0.401293),
    ],
)
def test_reference_values(graph, k, deg2, transitivity):
    net = csa.Network.from_networkx(graph())
    assert round(csa.attack(net, k, "greedy_deg2").measure("alcc_deg2")[-1], 6) == deg2
    found = csa.attack(net, k, "greedy_transitivity").measure("transitivity")[-1]
    assert round(found, 6) == transitivity


def test_reference_values_on_hep(data_dir):
    net = csa.read_network(data_dir / "hep.txt")
    deg2 = csa.attack(net, 761, "greedy_deg2").measure("alcc_deg2")
    transitivity = csa.attack(net, 761, "greedy_transitivity").measure("transitivity")
    found = [*deg2[[0, -1]], *transitivity[[0, -1]]]
    assert found == pytest.approx([0.6770, 0.5868, 0.3137, 0.1842], abs=2e-4)


@pytest.mark.parametrize(
    ("name", "centrality"),
    [
        ("closeness", nx.closeness_centrality),
        ("pagerank", lambda graph: nx.pagerank(graph, tol=1e-15, max_iter=1000)),
    ],
)
def test_a_centrality_ranks_as_networkx_does(name, centrality):
    scattered = [nx.gnm_random_graph(60, 45 + 10 * seed, seed) for seed in range(4)]
    for graph in [*scattered, nx.empty_graph(3), nx.star_graph(9), nx.cycle_graph(40)]:
        scores, net = centrality(graph), csa.Network.from_networkx(graph)
        expected = sorted(set(graph) - {1}, key=lambda node: (-round(scores[node], 11), node))
        result = csa.attack(net, len(graph), name, protected=[1])
        assert (result.removed, result.note) == (expected, "")


def test_sampled_closeness_is_near_and_says_so(monkeypatch):
    graph = nx.disjoint_union(nx.barabasi_albert_graph(300, 2, 0), nx.path_graph(5))
    net, true = csa.Network.from_networkx(graph), list(nx.closeness_centrality(graph).values())
    scores, n_sampled = closeness(net.indptr, net.indices, 3e5, 0)
    assert 32 < n_sampled < 150
    assert scores == pytest.approx(true, rel=0.1)
    assert scores[300:] == pytest.approx(true[300:])
    monkeypatch.setattr(by_score, "EXACT_VISITS", 3e5)
    assert f"estimated from {n_sampled} of 305" in csa.attack(net, 3, "closeness").note


@pytest.mark.slow
def test_each_pick_is_best_among_many_twins_and_beside_a_hub_whose_updates_wait():
    parts = [nx.complete_graph(size) for size in (3, 4, 3, 5) * 40]
    graph = nx.disjoint_union_all([*parts, nx.powerlaw_cluster_graph(1200, 2, 0.8, 0)])
    graph.add_edges_from((len(graph) - 1, node) for node in range(650, 1799))
    net = csa.Network.from_networkx(graph)
    for name in ("greedy_deg2", "greedy_transitivity"):
        left = net
        for node in csa.attack(net, 1200, name, protected=[1799]).removed:
            degrees = left.degrees.astype(float)
            linked = csr_array(
                (np.ones(len(left.indices)), left.indices, left.indptr), (len(degrees),) * 2
            )
            if name == "greedy_deg2":
                above = left.lcc.sum() - intact_losses(left)
                below = (degrees >= 2).sum() - (degrees >= 2) - linked @ (degrees == 2)
            else:
                above = 3.0 * (left.n_triangles - left.triangles.per_node)
                below = left.n_wedges - degrees * (degrees - 1) / 2 - linked @ (degrees - 1)
            ratios = (above / np.maximum(below, 1))[:-1]
            assert node == left.nodes[np.argmax(ratios <= ratios.min() + 1e-12)]
            left = left.drop([node])
