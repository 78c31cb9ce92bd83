import random

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.problem import Problem
from csa_core.search.deadline import Deadline
from csa_core.search.dual_ascent import ascend
from csa_core.strategies.proofs import build_stars, has_quick_lower_bound, relaxed_bound
from tests.dense_graphs import FAMILIES, THOROUGHNESS, clustering, dense_case
from tests.oracles import brute_force_alcc
from tests.search.cases import every_removal, small_case

ALL = 10**6
# The widest small star, the widest counted one, and the seconds for eigenvalues.
PATHS = {
    "counted": (0, ALL, None),
    "counted without eigenvalues": (0, ALL, 0),
    "open": (0, 0, None),
    "mixed": (4, 9, None),
    "mostly small": (9, ALL, None),
}


def in_triangles(graph, k, protected=()):
    problem = Problem.checked(csa.Network.from_networkx(graph), k, protected)
    return problem.allowing_only(problem.allowed & (problem.network.lcc > 0))


def bound_by(path, problem, n_steps, penalty=1.0):
    if problem.k == 0:
        return 0.0
    widest, most_counted, seconds = PATHS[path]
    stars = build_stars(problem, widest, most_counted, Deadline(seconds))
    return ascend(problem.network, stars, problem.k, penalty, n_steps, Deadline())


@pytest.mark.parametrize("seed", range(60 * THOROUGHNESS))
def test_every_kind_of_star_is_valid_wherever_it_stops(seed):
    graph, k, protected = small_case(seed)
    problem, truth = in_triangles(graph, k, protected), brute_force_alcc(graph, k, protected)
    assert csa.lower_bound(problem.network, k, 0, protected) <= truth
    for path in PATHS:
        for n_steps in (1, 60):
            assert bound_by(path, problem, n_steps, 0.1 + seed % 5) <= truth


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8 * THOROUGHNESS))
def test_dense_graphs_with_hubs_against_brute_force_at_every_k(seed):
    draw, n = random.Random(seed), 14
    graph = nx.gnp_random_graph(n, draw.uniform(0.2, 0.95), seed)
    for hub in range(draw.randint(1, 3)):
        graph.add_edges_from((hub, node) for node in range(hub + 1, n))
    protected = draw.sample(range(n), seed % 2 * 3)
    linked, removed = nx.to_numpy_array(graph), every_removal(~np.isin(range(n), protected), n - 1)
    left = linked * ~removed[:, None] * ~removed[:, :, None]
    lcc = clustering(left.sum(2), (left @ left * left).sum(2) / 2)
    alcc = lcc.sum(1) / (~removed).sum(1)
    for k in range(1, n - 2):
        problem, optimum = in_triangles(graph, k, protected), alcc[removed.sum(1) <= k].min()
        for path in PATHS:
            assert bound_by(path, problem, 80) <= optimum


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(2 * THOROUGHNESS))
def test_larger_dense_graphs_against_the_exact_search(family, seed):
    graph, protected, draw = dense_case(family, seed, 200)
    for k in (2, draw.randint(3, len(graph) // 2)):
        problem = in_triangles(graph, k, protected)
        # The optimum for k = 2, and otherwise an attack that no bound may pass either.
        best = csa.attack(problem.network, k, "optimal", 0, protected, None if k == 2 else 0.05)
        assert best.proved_optimal or k > 2
        for path in PATHS:
            assert bound_by(path, problem, 50) <= best.final_alcc


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6 * THOROUGHNESS))
def test_dense_graphs_with_hubs_against_proved_optima(seed):
    draw = random.Random(seed)
    graph = nx.random_geometric_graph(draw.randint(20, 30), draw.uniform(0.3, 0.7), seed=seed)
    for share in (1, 0.6):
        graph.add_edges_from([(len(graph), node) for node in graph if draw.random() < share])
    problem = in_triangles(graph, draw.randint(3, 5))
    optimum = csa.attack(problem.network, problem.k, "optimal")
    assert optimum.proved_optimal
    truth = nx.average_clustering(graph.subgraph(set(graph) - set(optimum.removed)))
    assert 0.8 * truth < max(bound_by(path, problem, 150) for path in PATHS) <= truth


@pytest.mark.slow
def test_counting_the_removed_neighbours_is_tight_where_degrees_are_large():
    graph = nx.relaxed_caveman_graph(4, 25, 0.15, seed=1)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    graph.add_edges_from((100, node) for node in range(100))
    problem = in_triangles(graph, 10)
    best = csa.attack(problem.network, 10, "refined", time_limit=0.2).final_alcc
    assert bound_by("open", problem, 200) < 0.9 * best < bound_by("counted", problem, 200) <= best


@pytest.mark.parametrize("k", [1, 3, 6])
def test_the_relaxation_comes_close_to_the_optimum(k):
    problem = in_triangles(nx.powerlaw_cluster_graph(120, 2, 0.7, seed=k), k)
    optimum, bound = csa.attack(problem.network, k, "optimal"), relaxed_bound(problem, Deadline())
    assert optimum.proved_optimal
    assert 0.98 * optimum.final_alcc < bound <= optimum.final_alcc


def test_a_bound_is_quick_if_the_stars_are_few_or_the_exact_search_succeeds():
    assert has_quick_lower_bound(in_triangles(nx.powerlaw_cluster_graph(200, 2, 0.7, seed=0), 40))
    larger = nx.powerlaw_cluster_graph(3000, 5, 0.7, seed=0)
    assert has_quick_lower_bound(in_triangles(larger, 1))
    assert not has_quick_lower_bound(in_triangles(larger, 150))


def test_an_easy_case_gives_the_optimum_itself():
    karate = csa.Network.from_networkx(nx.karate_club_graph())
    assert round(csa.lower_bound(karate, 5), 6) == 0.091954
    assert csa.lower_bound(karate, "100%") == 0
    assert csa.lower_bound(karate, 5, protected=karate.nodes) == pytest.approx(karate.alcc)
    assert csa.lower_bound(csa.Network.from_edges([(0, 1)]), 1) == 0


@pytest.mark.parametrize(
    "arguments", [(0,), (35,), (3, -1), (3, None), (3, float("nan")), (3, 1, ["nobody"])]
)
def test_bad_input(arguments):
    with pytest.raises(csa.InputError):
        csa.lower_bound(csa.Network.from_networkx(nx.karate_club_graph()), *arguments)


def test_the_bound_on_a_real_network_is_within_two_percent(data_dir):
    net = csa.read_network(data_dir / "netscience.gml")
    best = csa.attack(net, 79, "refined").final_alcc
    assert 0.98 * best < csa.lower_bound(net, 79, 60) <= best
