"""The theorems, counterexamples and reference values of docs/method.md."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.measures.loss import intact_losses
from csa_core.strategies.registry import PAPER_STRATEGIES
from tests.oracles import exact_alcc, graph_of, random_graph


def alcc_without_each(net):
    losses = intact_losses(net)
    return (net.lcc.sum() - losses) / (net.n_nodes - 1)


@pytest.mark.parametrize("seed", range(40))
def test_theorems(seed):
    graph = random_graph(seed, 20)
    net = csa.Network.from_networkx(graph)
    after = alcc_without_each(net)
    np.testing.assert_allclose(after, [float(exact_alcc(graph, [u])) for u in graph], atol=1e-13)
    assert after.mean() <= net.alcc + 1e-13
    assert (net.alcc == 0) == (net.n_triangles == 0)
    for u in graph:
        on_edges = net.triangles.per_entry[net.indptr[u] : net.indptr[u + 1]]
        assert 2 * net.triangles.per_node[u] == on_edges.sum()
    greedy = csa.attack(net, len(graph)).alcc
    assert (np.diff(greedy) <= 1e-13).all()
    assert greedy.index(0.0) == len(greedy) - 1


def test_the_greedy_avoids_the_node_that_the_printed_formula_picks():
    graph = graph_of("0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 3-6 4-5 4-6 5-6")
    net = csa.Network.from_networkx(graph)
    start = Fraction(29, 35)
    assert alcc_without_each(net)[0] == pytest.approx(float(start + Fraction(3, 140)))
    result = csa.attack(net, 1)
    assert result.removed == [3]
    assert result.alcc == pytest.approx([float(start), float(start - Fraction(1, 35))])


def test_the_greedy_can_be_trapped():
    net = csa.Network.from_networkx(graph_of("0-1 0-2 0-5 1-2 1-3 1-4 1-5 1-6 2-5 3-4 3-5 4-5"))
    assert csa.attack(net, 2).alcc[-1] >= 13 / 30 - 1e-12
    assert csa.attack(net, 2, [1, 5]).alcc[-1] == 0


def test_small_reference_values():
    karate = csa.attack(csa.Network.from_networkx(nx.karate_club_graph()), 7).alcc
    expected = [0.570638, 0.390373, 0.128571, 0.096059, 0.052381, 0.017284]
    assert [karate[k] for k in (0, 1, 4, 5, 6, 7)] == pytest.approx(expected, abs=5e-7)
    novel = csa.attack(csa.Network.from_networkx(nx.les_miserables_graph()), 6).alcc
    assert (novel[0], novel[6]) == pytest.approx((0.573137, 0.428012), abs=5e-7)


@pytest.mark.parametrize(
    ("file", "k", "expected"),
    [
        ("hep.txt", 761, 0.3494),
        ("hep.txt", 1523, 0.2417),
        ("hep.txt", 3046, 0.0735),
        ("ca-GrQc.txt", 1048, 0.1233),
        ("netscience.gml", 317, 0.2488),
        ("facebook_combined.txt", 403, 0.4352),
    ],
)
def test_large_reference_values(data_dir, file, k, expected):
    # The order of ties moves the third decimal.
    result = csa.attack(csa.read_network(data_dir / file), k)
    assert result.alcc[-1] == pytest.approx(expected, abs=2e-3)


def test_the_greedy_beats_the_papers_other_strategies_on_nethept(data_dir):
    net = csa.read_network(data_dir / "hep.txt")
    finals = {name: csa.attack(net, "5%", name).alcc[-1] for name in PAPER_STRATEGIES}
    assert finals.pop("fast_greedy") < min(finals.values())
