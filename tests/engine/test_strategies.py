"""Every strategy against brute force in exact fractions, or against NetworkX."""

import random

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core import attacks
from csa_core.errors import FaultyResult
from csa_core.measures.betweenness import betweenness
from csa_core.measures.loss import intact_losses
from csa_core.strategies import by_score
from csa_core.strategies.plan import Plan
from csa_core.strategies.registry import STRATEGIES
from tests.oracles import exact_alcc, exact_lcc, random_graph, without

SCORES = {
    "fast_greedy": lambda graph: {node: -exact_alcc(graph, [node]) for node in graph},
    "lcc_greedy": exact_lcc,
    "max_degree": lambda graph: dict(graph.degree),
    "max_triangles": nx.triangles,
    "betweenness_adaptive": lambda graph: {
        node: round(score, 9) for node, score in nx.betweenness_centrality(graph).items()
    },
}


def case(seed):
    """A graph, its network, and on odd seeds some protected nodes."""
    graph = random_graph(seed)
    protected = random.Random(seed).sample(list(graph), len(graph) // 3) if seed % 2 else []
    return graph, csa.Network.from_networkx(graph), protected


@pytest.mark.parametrize("name", SCORES)
def test_each_step_takes_the_first_best_node(name):
    for seed in range(60):
        graph, net, protected = case(seed)
        removed = csa.attack(net, len(graph), name, protected=protected).removed
        for step, node in enumerate(removed):
            scores = SCORES[name](without(graph, removed[:step]))
            allowed = [other for other in scores if other not in protected]
            assert node == max(allowed, key=scores.get), (seed, step)


@pytest.mark.parametrize(
    ("name", "like"), [("simple_greedy", "fast_greedy"), ("betweenness", "betweenness_adaptive")]
)
def test_ranking_once_uses_the_intact_network(name, like):
    for seed in range(60):
        graph, net, protected = case(seed)
        scores = SCORES[like](graph)
        expected = sorted(set(graph) - set(protected), key=lambda node: (-scores[node], node))
        assert csa.attack(net, len(graph), name, protected=protected).removed == expected, seed


@pytest.mark.parametrize("name", list(STRATEGIES)[:14])  # the rest are in test_scores.py
def test_curves_equal_networkx_on_the_residual_graph(name):
    for seed in range(24):
        graph, net, protected = case(seed)
        k = len(graph) - seed % 3 * len(graph) // 3
        result = csa.attack(net, k, name, seed, protected)
        assert not set(result.removed) & set(protected)
        assert len(set(result.removed)) == len(result.removed) == len(result.alcc) - 1 <= k
        if not STRATEGIES[name].minimises:
            assert len(result.removed) == min(k, len(graph) - len(protected))
        for step, row in result.to_frame().iterrows():
            left = without(graph, result.removed[:step])
            largest = max(map(len, nx.connected_components(left)), default=0)
            assert row.alcc == pytest.approx(float(exact_alcc(left)), abs=1e-13)
            assert row.max_lcc == pytest.approx(float(max(exact_lcc(left).values(), default=0)))
            assert row.triangles == sum(nx.triangles(left).values()) // 3
            assert row.transitivity == pytest.approx(nx.transitivity(left))
            assert row.largest_component == pytest.approx(largest / max(1, len(left)))


@pytest.mark.parametrize(
    "name", [name for name, one in STRATEGIES.items() if one.nested and not one.needs_weights]
)
def test_the_start_of_a_long_run_is_the_short_run(name):
    for seed in range(20):
        graph, net, protected = case(seed)
        long = csa.attack(net, len(graph), name, seed, protected)
        for k in range(1, len(graph), 2):
            assert long.up_to(k).removed == csa.attack(net, k, name, seed, protected).removed


def test_with_protection_the_greedy_returns_its_lowest_prefix():
    n_trimmed = 0
    for seed in range(1, 120, 2):
        graph, net, protected = case(seed)
        removed, curve = [], [exact_alcc(graph)]
        while curve[-1] and (allowed := [n for n in graph if n not in removed + protected]):
            removed.append(min(allowed, key=lambda node: exact_alcc(graph, [*removed, node])))
            curve.append(exact_alcc(graph, removed))
        best = curve.index(min(curve))
        n_trimmed += best < len(removed)
        assert csa.attack(net, len(graph), protected=protected).removed == removed[:best], seed
    assert n_trimmed


@pytest.mark.parametrize("protect_hub", [False, True])
@pytest.mark.slow
def test_the_greedy_stays_exact_beside_a_hub(protect_hub):
    """Past 1,024 neighbours a hub's updates are postponed, so price every step from scratch."""
    graph = nx.powerlaw_cluster_graph(6000, 2, 0.6, seed=1)
    graph.add_edges_from(("hub", node) for node in range(5500))
    net = csa.Network.from_networkx(graph)
    result = csa.attack(net, 900, protected=["hub"] * protect_hub)
    for step in range(0, len(result.removed), 29):
        left = net.drop_positions(result.order[:step])
        losses = intact_losses(left)
        best = losses[:-1].max() if protect_hub else losses.max()
        assert losses[left.position_of[result.removed[step]]] == pytest.approx(best, abs=1e-9)
    expected = nx.average_clustering(without(graph, result.removed))
    assert result.alcc[-1] == pytest.approx(expected, abs=1e-12)


def test_betweenness_equals_networkx():
    graph = nx.disjoint_union(nx.powerlaw_cluster_graph(150, 2, 0.3, seed=2), nx.path_graph(9))
    net = csa.Network.from_networkx(graph)
    expected = list(nx.betweenness_centrality(graph, normalized=False).values())
    np.testing.assert_allclose(betweenness(net.indptr, net.indices).scores, expected, atol=1e-8)


def test_sampled_betweenness_says_so_and_repeats(monkeypatch):
    net = csa.Network.from_networkx(nx.powerlaw_cluster_graph(600, 3, 0.3, seed=2))
    exact = csa.attack(net, 10, "betweenness")
    monkeypatch.setattr(by_score, "EXACT_VISITS", 1e6)
    sampled, again = (csa.attack(net, 10, "betweenness", seed=3) for _ in range(2))
    assert exact.note == ""
    assert "estimated" in sampled.note
    assert sampled.removed == again.removed
    assert len(set(sampled.removed) & set(exact.removed)) >= 7


def test_random_failure_is_uniform_and_follows_the_seed():
    net = csa.Network.from_networkx(nx.star_graph(4))
    picks = [csa.attack(net, 1, "random_fail", seed).removed[0] for seed in range(500)]
    assert all(70 < picks.count(node) < 130 for node in range(5))
    assert picks[:9] == [csa.attack(net, 1, "random_fail", seed).removed[0] for seed in range(9)]


def test_adaptive_betweenness_keeps_to_its_time_limit_and_says_so():
    net = csa.Network.from_networkx(nx.karate_club_graph())
    hurried = csa.attack(net, 20, "betweenness_adaptive", protected=[0], time_limit=0)
    assert len(set(hurried.removed) - {0}) == 20
    assert "Time ran out at removal 1," in hurried.note
    assert csa.attack(net, 20, "betweenness_adaptive", time_limit=600).note == ""


@pytest.mark.parametrize(
    ("order", "proved_alcc", "fault"),
    [
        ([1, 1], None, "twice"),
        ([1, 0], None, "protected"),
        ([34], None, "does not exist"),
        ([-1], None, "does not exist"),
        ([33], 0.1, "proved"),
    ],
)
def test_an_impossible_plan_is_refused_whoever_made_it(monkeypatch, order, proved_alcc, fault):
    monkeypatch.setattr(attacks, "_timed_plan", lambda *_: (Plan(order, proved_alcc), 0.0))
    with pytest.raises(FaultyResult, match=fault):
        csa.attack(csa.Network.from_networkx(nx.karate_club_graph()), 2, protected=[0])


@pytest.mark.filterwarnings("ignore:invalid value encountered in cast")
def test_a_curve_outside_the_possible_range_is_refused():
    net = csa.Network.from_networkx(nx.karate_club_graph())
    net.triangles.per_node[5] = 999
    with pytest.raises(FaultyResult, match="from 0 to 1"):
        csa.attack(net, 2, "max_degree")
