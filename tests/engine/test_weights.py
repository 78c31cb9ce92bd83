"""Weights and cut-offs, against a plain dictionary of pairs."""

import io
import math
import pickle
import random
from collections import defaultdict
from fractions import Fraction
from statistics import fmean

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import csa_core as csa
from csa_core.analysis.complete import why_no_attack

MERGERS = {"max": max, "min": min, "sum": sum, "mean": fmean, "count": len}


def weighted(net):
    return {frozenset((u, v)): w for u, v, w in net.to_networkx().edges(data="weight")}


def cut(pairs, n_nodes, min_weight=None, density=None, absolute=False):
    size = abs if absolute else float
    if density is not None:
        wanted = int(Fraction(str(density)) * math.comb(n_nodes, 2) + Fraction(1, 2))
        min_weight = min(sorted(map(size, pairs.values()), reverse=True)[:wanted], default=math.inf)
    return {pair: w for pair, w in pairs.items() if min_weight is None or size(w) >= min_weight}


def random_cut_off(rng):
    way = rng.choice([{"min_weight": rng.randint(-3, 4)}, {"density": rng.randint(5, 100) / 100}])
    return way | {"absolute": rng.random() < 0.5}


@pytest.mark.parametrize("combine", MERGERS)
@pytest.mark.parametrize("size", [9, 30, 150])
def test_rows_merge_before_any_cut_off_and_a_cut_off_can_move_both_ways(combine, size):
    rng = random.Random(f"{combine}{size}")
    ends = [
        (f"n{rng.randrange(size)}", f"n{int(size * rng.random() ** 2)}") for _ in range(9 * size)
    ]
    rows = [(u, v, rng.choice([-7, -2, -1, 1, 2, 3, 8])) for u, v in ends]
    listed = defaultdict(list)
    for u, v, weight in rows:
        if u != v:
            listed[frozenset((u, v))].append(weight)
    pairs = {pair: MERGERS[combine](values) for pair, values in listed.items()}
    text = "from,to,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in rows)
    first = net = csa.read_network(io.StringIO(text), combine=combine, min_weight=2)
    assert weighted(net) == cut(pairs, net.n_nodes, 2)
    for _ in range(5):
        net = net.cut(**(cut_off := random_cut_off(rng)))
        assert net.nodes == first.nodes
        assert weighted(net) == cut(pairs, net.n_nodes, **cut_off)
    assert net.alcc == pytest.approx(nx.average_clustering(net.to_networkx()))
    assert sum("The cut-off keeps" in note for note in net.origin.notes) == 1
    assert weighted(net.cut()) == pairs


@pytest.mark.parametrize("seed", range(5))
def test_dropping_nodes_keeps_the_edges_and_the_pairs_below_the_cut_off(seed):
    rng = np.random.default_rng(seed)
    whole = csa.Network.from_matrix(np.corrcoef(rng.normal(size=(25, 8))))
    net, gone = whole.cut(density=0.2, absolute=True), set(rng.choice(25, 6).tolist())
    left = pickle.loads(pickle.dumps(net.drop(gone)))
    assert weighted(left) == {pair: w for pair, w in weighted(net).items() if not pair & gone}
    pairs = {pair: w for pair, w in weighted(whole).items() if not pair & gone}
    for cut_off in ({}, {"min_weight": -0.2}, {"density": 0.2, "absolute": True}):
        assert weighted(left.cut(**cut_off)) == cut(pairs, left.n_nodes, **cut_off)
    assert not left.weights.values.flags.writeable


def test_a_largest_component_keeps_its_nodes_at_a_lower_cut_off():
    file = io.StringIO("a b 5\nb c 5\na c 1\nc d 1\n")
    net = csa.read_network(file, min_weight=2, largest_component=True).cut(1)
    assert (net.nodes, net.n_edges) == (("a", "b", "c"), 3)


@pytest.mark.parametrize("combine", ["max", "min", "sum", "mean"])
def test_a_blank_weight_plays_no_part_and_passes_no_cut_off(combine):
    text = "from,to,weight\na,b,4\nb,a,\nb,c,\nc,d,2\n"
    net = csa.read_network(io.StringIO(text), combine=combine)
    assert list(weighted(net).values()) == [4, None, 2]
    assert net.cut(-math.inf).n_edges == net.cut(density=1).n_edges == 2


@pytest.mark.parametrize(
    "cut_off",
    [
        {"density": 10},
        {"density": 0.1, "min_weight": 1},
        {"min_weight": math.nan},
        {"absolute": "y"},
    ],
)
def test_a_bad_cut_off_is_refused(cut_off):
    with pytest.raises(csa.InputError, match="Give"):
        csa.Network.from_matrix([[0, 2], [2, 0]]).cut(**cut_off)


def test_a_network_without_weights_holds_none_and_cannot_be_cut():
    for net in (
        csa.Network.from_networkx(nx.path_graph(3)),
        csa.Network.from_matrix(np.ones((3, 3))),
    ):
        assert net.weights is None
        with pytest.raises(csa.InputError, match="no weights"):
            net.cut(1)


@pytest.mark.parametrize(
    "wrap",
    [np.array, np.ndarray.tolist, scipy.sparse.csr_array, scipy.sparse.coo_matrix, pd.DataFrame],
)
@pytest.mark.parametrize("shape", [lambda m: m + m.T, np.triu, np.tril, lambda m: m])
def test_every_kind_of_matrix_gives_the_same_pairs(wrap, shape):
    matrix = shape(np.random.default_rng(0).integers(-2, 3, (12, 12)))
    pairs = {}
    for (u, v), weight in np.ndenumerate(matrix):
        if weight and u != v:
            pairs[frozenset((u, v))] = max(weight, pairs.get(frozenset((u, v)), weight))
    net = csa.Network.from_matrix(wrap(matrix), min_weight=2, absolute=True)
    assert net.nodes == tuple(range(12))
    assert weighted(net) == cut(pairs, 12, 2, absolute=True)
    assert weighted(net.cut()) == pairs


def test_rounding_does_not_make_a_symmetric_matrix_repeat_its_pairs():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(40, 9)))
    assert not np.array_equal(matrix, matrix.T)
    net = csa.Network.from_matrix(matrix)
    assert (net.is_complete, net.origin.repeats) == (True, 0)
    assert "Set a cut-off" in why_no_attack(net)
    assert why_no_attack(net.cut(density=0.5)) == ""


def test_a_frames_columns_are_matched_to_its_rows_by_label():
    frame = pd.DataFrame([[0, 2, None], [2, 0, 3], [None, 3, 0]], [7, 8, 9], ["7", "8", "9"])
    net = csa.Network.from_matrix(frame[["9", "7", "8"]])
    assert weighted(net) == {frozenset((7, 8)): 2, frozenset((8, 9)): 3}
    assert csa.Network.from_matrix(frame.reset_index(drop=True)).nodes == ("7", "8", "9")


@pytest.mark.parametrize(
    "matrix",
    [
        np.ones((2, 3)),
        np.ones(4),
        np.empty((0, 0)),
        np.ones((2, 2), complex),
        [[1, 2], [3]],
        [["a", "b"], ["c", "d"]],
        "matrix.csv",
        None,
        nx.path_graph(2),
        pd.DataFrame(np.ones((2, 2)), ["a", "b"], ["x", "y"]),
        pd.DataFrame(np.ones((2, 2)), ["a", "a"], ["a", "a"]),
        pd.DataFrame([["a", 1], ["b", 1]]),
    ],
)
def test_what_is_no_square_matrix_of_numbers_is_refused(matrix):
    with pytest.raises(csa.InputError):
        csa.Network.from_matrix(matrix)


@pytest.mark.parametrize(
    "columns",
    [
        ["source", "target", "weight"],
        ["weight", "a", "b"],
        ["a", "b", "n"],
        ["n", "source", "target"],
        ["year", "target", "weight", "source"],
    ],
)
def test_a_frame_of_edges_may_have_a_column_of_weights(columns):
    sources, targets, weights = [2**60 + 1, 2**60 + 2], [5, 5], [0.5, 2]
    frame = pd.DataFrame({"source": sources, "target": targets, "weight": weights, "year": 2001})
    net = csa.Network.from_edges(frame.assign(a=sources, b=targets, n=weights)[columns])
    assert weighted(net) == {frozenset((2**60 + 1, 5)): 0.5, frozenset((2**60 + 2, 5)): 2}


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(np.ones((3, 3))),
        pd.DataFrame({"a": [1], "b": [2], "kind": ["friend"]}),
        pd.DataFrame({"a": [1], "b": [2], "c": [3], "weight": [4]}),
    ],
)
def test_a_frame_whose_weights_are_unclear_is_refused(frame):
    with pytest.raises(csa.InputError):
        csa.Network.from_edges(frame)


def test_a_graph_comes_back_with_its_attributes_and_weights():
    graph = nx.karate_club_graph()
    graph.add_node("new", label="Newcomer", age=np.int64(30), paid=False)
    graph.add_edge("new", 3)
    back = csa.Network.from_networkx(graph).drop([0]).to_networkx()
    graph.remove_node(0)
    assert list(back.nodes(data=True)) == list(graph.nodes(data=True))
    assert nx.utils.edges_equal(back.edges(data=True), graph.edges(data=True))


def test_attributes_that_cannot_be_kept_are_named():
    assert "'pos'" in csa.Network.from_networkx(nx.random_geometric_graph(5, 1)).origin.notes[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        lambda net: csa.attack(net, 3, protected=[0]).removed,
        lambda net: csa.fewest_removals(net, 0.4).removed,
        lambda net: csa.lower_bound(net, 2),
        lambda net: csa.protect(net, 3, 1).protected,
        lambda net: csa.spread(net, trials=20),
    ],
)
def test_a_graph_is_taken_wherever_a_network_is(call):
    graph = nx.karate_club_graph()
    assert call(graph) == call(csa.Network.from_networkx(graph))
