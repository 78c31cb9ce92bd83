"""Every analysis on dense, tied and hub-heavy graphs. CSA_THOROUGHNESS=100 tries more seeds."""

import copy

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.search import anneal
from csa_core.strategies.registry import STRATEGIES
from tests.dense_graphs import FAMILIES, THOROUGHNESS, Matrix, dense_case

CASES = [(family, seed) for seed in range(2 * THOROUGHNESS) for family in FAMILIES]
SCORES = {
    "fast_greedy": "losses",
    "lcc_greedy": "lcc",
    "max_degree": "degrees",
    "max_triangles": "triangles",
}
MOMENT = 0.02
each_case = pytest.mark.parametrize(("family", "seed"), CASES)


@pytest.fixture(autouse=True)
def short_walks(monkeypatch):
    monkeypatch.setattr(anneal, "_MOST_WORK", 1_000_000)


def assert_is_true(result, graph, k, protected, score=None):
    """The removals are allowed, each has the best ``score``, and every step's figures are right."""
    removed, matrix = result.removed, Matrix(graph)
    assert len(set(removed)) == len(removed) <= k
    assert not set(removed) & set(protected)
    allowed = ~np.isin(list(graph), protected)
    true = [(matrix.alcc, matrix.lcc.max(), matrix.triangles.sum() / 3)]
    for node in removed:
        if score:
            scores = np.where(allowed & matrix.present, getattr(matrix, score), -np.inf)
            assert scores[node] >= scores.max() - 1e-11
            assert not (scores[:node] >= scores.max() - 1e-13).any(), "a tie goes to the first"
        matrix.remove(node)
        lcc = matrix.lcc
        true.append(
            (lcc.sum() / max(matrix.present.sum(), 1), lcc.max(), matrix.triangles.sum() / 3)
        )
    found = np.column_stack((result.alcc, result.max_lcc, result.measure("triangles")))
    np.testing.assert_allclose(found, true, rtol=0, atol=1e-12)


@each_case
def test_the_oracle_and_the_residual_network_equal_networkx(family, seed):
    graph, protected, draw = dense_case(family, seed, 100)
    result = csa.attack(csa.Network.from_networkx(graph), draw.randint(1, 25), protected=protected)
    matrix = Matrix(graph)
    for node in result.removed:
        matrix.remove(node)
    graph.remove_nodes_from(result.removed)
    true = nx.average_clustering(graph)
    assert [matrix.alcc, result.alcc[-1], result.residual.alcc] == pytest.approx([true] * 3)


@pytest.mark.slow
@each_case
def test_every_step_of_every_nested_strategy_up_to_the_last_node(family, seed):
    graph, protected, draw = dense_case(family, seed)
    net, n = csa.Network.from_networkx(graph), len(graph)
    nested = [name for name, one in STRATEGIES.items() if one.nested and not one.needs_weights]
    for name in nested[:12] + draw.sample(nested[12:], 2):  # the later ones share their mechanism
        limit = MOMENT if STRATEGIES[name].can_be_slow and n > 60 else None
        whole = csa.attack(net, n, name, seed, protected, limit)
        assert_is_true(whole, graph, n, protected, SCORES.get(name))
        if not STRATEGIES[name].minimises:
            assert len(whole.removed) == n - len(protected)
        elif not protected:
            assert whole.alcc[-1] == 0
        if not limit:
            k = draw.randint(1, n)
            assert csa.attack(net, k, name, seed, protected).removed == whole.up_to(k).removed


@pytest.mark.slow
@each_case
def test_floor_optimum_refined_and_greedy_come_in_that_order(family, seed):
    graph, protected, draw = dense_case(family, seed)
    net, n = csa.Network.from_networkx(graph), len(graph)
    for k in (draw.randint(1, 3), draw.randint(4, n), n - draw.randint(0, 4)):
        greedy, refined, best = (
            csa.attack(net, k, name, seed, protected, MOMENT)
            for name in ("fast_greedy", "refined", "optimal")
        )
        for result in (refined, best):
            assert_is_true(result, graph, k, protected)
            assert result.alcc[-1] <= greedy.alcc[-1] + 1e-11
        lowest = min(refined.alcc[-1], best.alcc[-1])
        assert 0 <= csa.lower_bound(net, k, MOMENT, protected) <= lowest
        assert not best.proved_optimal or best.alcc[-1] <= lowest + 1e-11


@each_case
def test_a_proof_for_two_removals_equals_brute_force(family, seed):
    graph, protected, _ = dense_case(family, seed, 60)
    net, allowed = csa.Network.from_networkx(graph), ~np.isin(list(graph), protected)
    intact, n = Matrix(graph), len(graph)
    reachable = [intact.alcc]
    for node in np.flatnonzero(allowed):
        matrix = copy.deepcopy(intact)
        matrix.remove(node)
        reachable += [
            matrix.alcc,
            *(matrix.lcc.sum() - matrix.losses[allowed & matrix.present]) / (n - 2),
        ]
    best = csa.attack(net, 2, "optimal", protected=protected)
    assert best.proved_optimal
    assert best.alcc[-1] == pytest.approx(min(reachable), abs=1e-11)
    assert csa.lower_bound(net, 2, MOMENT, protected) <= min(reachable) + 1e-13


@pytest.mark.slow
@each_case
def test_a_target_is_reached_at_the_last_step_and_not_before(family, seed):
    graph, protected, draw = dense_case(family, seed)
    net = csa.Network.from_networkx(graph)
    greedy = csa.attack(net, len(graph), protected=protected)
    for target in (greedy.alcc[-1], draw.uniform(greedy.alcc[-1], net.alcc)):
        result = csa.fewest_removals(net, target, seed=seed, protected=protected)
        assert_is_true(result, graph, len(greedy.removed), protected)
        assert result.alcc[-1] <= target + 1e-12 < min(result.alcc[:-1], default=2)


@pytest.mark.slow
@each_case
def test_protection_is_respected_and_never_hurts(family, seed):
    graph, protected, draw = dense_case(family, seed, 150)
    k, budget = draw.randint(1, len(graph)), draw.randint(1, 5)
    plan = csa.protect(csa.Network.from_networkx(graph), k, budget, protected, 5 * MOMENT)
    assert plan.protected == protected + plan.recommended
    assert len(set(plan.protected)) == len(plan.protected) <= len(protected) + budget
    assert_is_true(plan.baseline, graph, k, protected)
    assert_is_true(plan.attack, graph, k, plan.protected)
    assert plan.attack.alcc[-1] >= plan.baseline.alcc[-1] - 1e-11
    assert 0 <= plan.guarantee <= plan.attack.alcc[-1]


@pytest.mark.slow
def test_the_greedy_empties_a_clique_of_any_size_down_to_one_edge():
    for n in range(3, 301):
        net = csa.Network.from_edges(np.column_stack(np.triu_indices(n, 1)))
        result = csa.attack(net, n)
        assert (result.removed, result.alcc) == (list(range(n - 2)), [1] * (n - 2) + [0])


@pytest.mark.parametrize("strategy", ["fast_greedy", "simple_greedy", "greedy_deg2"])
def test_nodes_of_cliques_of_different_sizes_tie_so_the_first_goes(strategy):
    for sizes in [(40, 250), (250, 40), (97, 131, 163), (163, 131, 97), (700, 5), (5, 700)]:
        starts = np.cumsum((0, *sizes))
        cliques = [np.column_stack(np.triu_indices(size, 1)) for size in sizes]
        net = csa.Network.from_edges(np.vstack(list(map(np.add, cliques, starts))))
        assert csa.attack(net, 2, strategy).removed == [0, 1]


def test_five_cliques_lose_one_of_them():
    graph = nx.disjoint_union_all([nx.complete_graph(31)] * 5)
    result = csa.attack(csa.Network.from_networkx(graph), "25%")
    assert result.alcc[-1] == pytest.approx(115 / 117)


def test_the_ego_networks_of_facebook(data_dir):
    whole = nx.read_edgelist(data_dir / "facebook_combined.txt")
    for centre in [node for node in whole if whole.degree(node) < 150][
        :: max(1, 100 // THOROUGHNESS)
    ]:
        graph = nx.convert_node_labels_to_integers(nx.ego_graph(whole, centre))
        result = csa.attack(csa.Network.from_networkx(graph), len(graph))
        assert_is_true(result, graph, len(graph), [], "losses")
