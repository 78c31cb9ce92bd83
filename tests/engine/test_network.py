import io
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import csa_core as csa
from tests.oracles import exact_alcc, random_graph, without


def edges_of(net):
    return {frozenset((net.nodes[u], net.nodes[v])) for u, v in net.edge_array()}


@pytest.mark.parametrize("seed", range(30))
def test_measures_equal_networkx(seed):
    graph = random_graph(seed, 30)
    net = csa.Network.from_networkx(graph)
    assert (net.n_nodes, net.n_edges) == (len(graph), graph.number_of_edges())
    assert net.alcc == pytest.approx(float(exact_alcc(graph)), abs=1e-14)
    assert net.transitivity == pytest.approx(nx.transitivity(graph))
    assert net.triangles.per_node.tolist() == list(nx.triangles(graph).values())
    shared = [len(set(graph[u]) & set(graph[v])) for u in graph for v in sorted(graph[u])]
    assert net.triangles.per_entry.tolist() == shared


@pytest.mark.slow
@pytest.mark.parametrize(("n", "p"), [(500, 0.9), (1500, 0.08)])
def test_triangles_counted_on_several_cores_equal_the_square_of_the_matrix(n, p):
    upper = np.triu(np.random.default_rng(n).random((n, n)) < p, 1)
    upper[0, 1:] = True  # a hub
    matrix = (upper | upper.T).astype(float)
    counts, shared = csa.Network.from_matrix(matrix).triangles, matrix @ matrix * matrix
    assert np.array_equal(counts.per_entry, shared[matrix > 0])
    assert np.array_equal(counts.per_node, shared.sum(axis=1) / 2)


@pytest.mark.parametrize("seed", range(10))
def test_residual_network_equals_networkx(seed):
    graph = random_graph(seed)
    removed = [0, len(graph) - 1]
    residual = csa.Network.from_networkx(graph).drop_positions(removed)
    assert list(residual.nodes) == list(without(graph, removed))
    assert edges_of(residual) == set(map(frozenset, without(graph, removed).edges))


def test_loops_repeats_and_directions_are_dropped_and_counted():
    graph = nx.MultiDiGraph([(1, 2), (2, 1), (1, 2), (2, 3), (3, 3), (3, 1)])
    net = csa.Network.from_networkx(graph)
    assert (net.n_edges, net.alcc, net.origin.self_loops, net.origin.repeats) == (3, 1.0, 1, 2)
    assert "Of 3 linked pairs, 1 is linked both ways" in " ".join(net.origin.notes)
    assert graph.number_of_edges() == 6


def test_ids_keep_their_type_and_order():
    net = csa.Network.from_edges([("007", "7"), (7, ("a", 1))])
    assert net.nodes == ("007", "7", 7, ("a", 1))


@pytest.mark.parametrize(
    "wrap", [np.array, pd.DataFrame, pd.Series, iter, lambda pairs: np.array(pairs, ">i8")]
)
def test_arrays_frames_and_iterators_give_the_same_network(wrap):
    pairs = [(10**12, 5), (5, -3), (-3, 10**12), (5, 8)]
    net = csa.Network.from_edges(wrap(pairs))
    assert net.nodes == (10**12, 5, -3, 8)
    assert edges_of(net) == set(map(frozenset, pairs))


@pytest.mark.parametrize(
    "pairs",
    [
        [],
        [(1, 2, 3)],
        ["ab"],
        [(1, None)],
        [([1], 2)],
        "a b",
        5,
        np.zeros((2, 3), int),
        [{"source": "a", "target": "b"}],
        nx.grid_2d_graph(3, 3),
    ],
)
def test_bad_pairs_are_refused(pairs):
    with pytest.raises(csa.InputError):
        csa.Network.from_edges(pairs)


def test_long_ids_in_columns_of_different_types_stay_apart():
    frame = pd.DataFrame({"from": np.array([2**60 + 1, 2**60 + 2], np.uint64), "to": [2, 3]})
    assert csa.Network.from_edges(frame).nodes == (2**60 + 1, 2, 2**60 + 2, 3)


@pytest.mark.parametrize("graph", [nx.Graph, [(0, 1)], nx.Graph()])
def test_only_a_networkx_graph_with_nodes_is_taken_for_one(graph):
    with pytest.raises(csa.InputError, match="graph"):
        csa.Network.from_networkx(graph)


def test_a_missing_label_falls_back_to_the_id():
    graph = nx.Graph()
    graph.add_nodes_from([("a", {"label": None}), ("b", {"label": 0})])
    net = csa.Network.from_networkx(graph)
    assert (net.name_of(0), net.name_of(1)) == ("a", "0")


def test_a_network_cannot_be_changed():
    net = csa.Network.from_edges([(0, 1)])
    with pytest.raises(ValueError, match="read-only"):
        net.indices[0] = 0
    with pytest.raises(AttributeError):
        net.nodes = ()


def test_ids_that_look_alike_get_a_note():
    net = csa.Network.from_edges([(1, "2"), ("1", 2), (3.0, "3")])
    assert net.n_nodes == 6
    assert "1 and '1', '2' and 2, 3.0 and '3'" in net.origin.notes[0]
    assert "look alike" in csa.Network.from_networkx(nx.Graph([(1, "1")])).origin.notes[0]
    assert csa.Network.from_edges([(1, "2")]).origin.notes == ()


def test_drop_takes_ids_and_without_still_takes_positions():
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: 33 - node)
    net = csa.Network.from_networkx(graph)
    result = csa.attack(net, 4)
    left = set(map(frozenset, without(graph, result.removed).edges))
    assert edges_of(net.drop(result.removed)) == edges_of(result.residual) == left
    assert result.residual.alcc == pytest.approx(result.alcc[-1])
    with pytest.raises(csa.InputError, match="has no 34"):
        net.drop([34])
    with pytest.deprecated_call(match=r"net.drop\(ids\)"):
        assert net.without([0]).nodes == net.nodes[1:]


@pytest.mark.parametrize("make", [csa.Network.from_edges, csa.Network.from_networkx])
@pytest.mark.parametrize(
    ("value", "call"),
    [
        (scipy.sparse.eye_array(3).tocsr(), "from_matrix"),
        (scipy.sparse.coo_matrix(np.ones((2, 2))), "from_matrix"),
        (np.ones((3, 3)), "from_matrix"),
        (Path("edges.csv"), "read_network"),
        (io.StringIO("a b"), "read_network"),
        (csa.Network.from_edges([(0, 1)]), "as it is"),
    ],
)
def test_a_wrong_type_is_sent_to_the_call_that_takes_it(make, value, call):
    with pytest.raises(csa.InputError, match=call):
        make(value)
