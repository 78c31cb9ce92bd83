from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import csa_core as csa
from csa_core.network.weights import Weights
from csa_core.strategies.registry import STRATEGIES

KARATE = csa.Network.from_networkx(nx.karate_club_graph())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"k": 0}, "from 1 to 34"),
        ({"k": 35}, "from 1 to 34"),
        ({"k": 2.5}, "whole number"),
        ({"k": True}, "whole number"),
        ({"k": "many"}, "such as 5%"),
        ({"k": "0%"}, "above 0"),
        ({"k": "101%"}, "at most 100"),
        ({"strategy": "best"}, "Choose from: fast_greedy"),
        ({"strategy": None}, "Choose from"),
        ({"strategy": []}, "empty"),
        ({"strategy": [0, "nobody"]}, "'nobody'"),
        ({"protected": ["0"]}, "no '0'"),
        ({"protected": 3}, "list of ids"),
        ({"protected": None}, r"such as \[0\]"),
        ({"protected": np.array(3)}, "list of ids"),
        ({"protected": pd.DataFrame([33, 2])}, "list of ids"),
        ({"protected": np.arange(34) > 30}, "not a mask"),
        ({"protected": [(1, [2])]}, r"no \(1, \[2\]\)"),
        ({"protected": np.array([99])}, r"no 99\."),
        ({"k": list(range(999))}, r"…\. Give"),
        ({"time_limit": 10**400}, "time limit"),
        ({"seed": -1}, "seed"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"net": nx.Graph()}, "no nodes"),
        ({"net": [(1, 2)]}, "from_edges"),
    ],
)
def test_bad_arguments_name_the_cause_and_the_remedy(arguments, message):
    with pytest.raises(csa.InputError, match=message):
        csa.attack(**{"net": KARATE, "k": 3} | arguments)


@pytest.mark.parametrize(("k", "count"), [("10%", 3), ("0.1%", 1), ("100%", 34), (np.int8(4), 4)])
def test_a_percentage_rounds_down_to_at_least_one(k, count):
    assert len(csa.attack(KARATE, k, "max_degree").removed) == count


@pytest.mark.parametrize("name", STRATEGIES)
@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(4), nx.path_graph(5)])
def test_without_triangles_alcc_stays_zero(name, graph):
    net = csa.Network.from_networkx(graph)
    result = csa.attack(
        replace(net, weights=Weights(net.edge_ends, np.ones(net.n_edges))), len(graph), name
    )
    assert len(result.removed) == (0 if STRATEGIES[name].minimises else len(graph))
    assert set(result.alcc) == set(result.max_lcc) == {0.0}


@pytest.mark.parametrize("name", STRATEGIES)
def test_with_every_node_protected_nothing_goes(name):
    result = csa.attack(KARATE, 3, name, protected=range(34))
    assert (result.removed, result.alcc) == ([], pytest.approx([KARATE.alcc]))


def test_an_own_list_keeps_its_order_and_skips_protected_nodes():
    result = csa.attack(KARATE, 2, [33, 5, 33, 0, 1], protected=[5])
    assert result.removed == [33, 0]
    assert "Protected" in result.note


@pytest.mark.parametrize("wrap", [iter, set, tuple, np.array, pd.Series, dict.fromkeys])
def test_nodes_come_in_any_collection(wrap):
    assert csa.attack(KARATE, 3, wrap([0, 2, 33]), protected=wrap([2])).removed == [0, 33]


def test_sorting_the_removed_nodes_leaves_the_table_right():
    result = csa.attack(KARATE, 3)
    result.removed.sort()
    assert result.to_frame().removed.tolist() == [None, 33, 0, 5]


def test_every_public_name_exists():
    assert all(callable(getattr(csa, name)) for name in csa.__all__)
