import math
import random
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.problem import Problem
from csa_core.search import anneal
from csa_core.search import reversible as flips
from csa_core.search.anneal import Found
from csa_core.search.deadline import Deadline
from csa_core.search.exact import branch_and_bound
from csa_core.strategies import optimal
from csa_core.work.progress import Cancelled, watch
from tests.oracles import brute_force_alcc, exact_alcc, graph_of, without
from tests.search.cases import small_case

KARATE = csa.Network.from_networkx(nx.karate_club_graph())


@pytest.fixture(scope="module")
def too_hard():
    return csa.Network.from_networkx(nx.powerlaw_cluster_graph(400, 4, 0.6, seed=1))


@pytest.mark.parametrize("seed", range(120))
def test_bound_optimum_refined_and_greedy_come_in_that_order(seed):
    graph, k, protected = small_case(seed)
    net, truth = csa.Network.from_networkx(graph), float(brute_force_alcc(graph, k, protected))
    exact, refined, greedy = (
        csa.attack(net, k, name, protected=protected)
        for name in ("optimal", "refined", "fast_greedy")
    )
    assert csa.lower_bound(net, k, protected=protected) <= truth
    assert exact.proved_optimal
    assert exact.final_alcc == pytest.approx(truth, abs=1e-11)
    assert truth - 1e-11 <= refined.final_alcc <= greedy.final_alcc + 1e-11
    for result in (exact, refined):
        assert len(set(result.removed)) == len(result.removed) <= k
        assert not set(result.removed) & set(protected)
        assert result.final_alcc == pytest.approx(float(exact_alcc(graph, result.removed)))
        assert 0 not in result.alcc[:-1]

    # With no good set to start from, a bound that cuts too much cannot go unnoticed.
    nothing = Found(np.empty(0, int), net.alcc)
    found, proved = branch_and_bound(Problem.checked(net, k, protected), nothing, Deadline())
    assert proved
    assert found.alcc == pytest.approx(truth, abs=1e-11)


def test_flips_track_networkx_through_removals_and_returns():
    graph, rng = nx.gnp_random_graph(16, 0.4, seed=3), random.Random(0)
    state = flips.new_flips(csa.Network.from_networkx(graph), np.empty(0, int))
    removed = set()
    for _ in range(200):
        node = rng.randrange(16)
        flips.flip(state, node, flips.flip_delta(state, node))
        removed ^= {node}
        assert flips.alcc_of(state) == pytest.approx(float(exact_alcc(graph, removed)))


@pytest.mark.parametrize("strategy", ["refined", "optimal"])
@pytest.mark.parametrize(
    ("graph", "k", "optimum"),
    [
        (nx.karate_club_graph(), 5, 0.091954),
        (nx.karate_club_graph(), 6, 0.035714),
        (nx.karate_club_graph(), 7, 0),
        (nx.les_miserables_graph(), 6, 0.428012),
        (graph_of("0-1 0-2 0-5 1-2 1-3 1-4 1-5 1-6 2-5 3-4 3-5 4-5"), 2, 0),
    ],
)
def test_known_optima(graph, k, optimum, strategy):
    result = csa.attack(csa.Network.from_networkx(graph), k, strategy)
    assert round(result.final_alcc, 6) == optimum
    assert result.proved_optimal == (strategy == "optimal")


@pytest.mark.parametrize("strategy", ["refined", "optimal"])
def test_every_removal_is_needed_once_no_triangle_is_left(strategy):
    graph = nx.karate_club_graph()
    removed = set(csa.attack(KARATE, 34, strategy).removed)
    assert exact_alcc(graph, removed) == 0
    assert all(exact_alcc(graph, removed - {node}) > 0 for node in removed)


@pytest.mark.parametrize("strategy", ["refined", "optimal"])
def test_nothing_is_removed_when_every_triangle_is_protected(strategy):
    net = csa.Network.from_networkx(graph_of("0-1 1-2 0-2 2-3 3-4"))
    assert csa.attack(net, 2, strategy, protected=[0, 1, 2]).removed == []


def test_the_set_is_ordered_greedily():
    graph, removed = nx.karate_club_graph(), csa.attack(KARATE, 6, "optimal").removed
    for step, node in enumerate(removed):
        rest = without(graph, removed[:step])
        assert exact_alcc(rest, [node]) == min(exact_alcc(rest, [u]) for u in removed[step:])


@pytest.mark.parametrize("seed", range(25))
def test_a_triangle_on_every_edge_makes_it_vertex_cover(seed):
    core = nx.gnp_random_graph(9, 0.45, seed=seed)
    graph = nx.Graph([(end, edge) for edge in core.edges for end in edge] + list(core.edges))
    net = csa.Network.from_networkx(graph)
    cover = len(core) - max(map(len, nx.find_cliques(nx.complement(core))))
    nothing = Found(np.empty(0, int), net.alcc)
    assert branch_and_bound(Problem(net, cover), nothing, Deadline())[0].alcc == 0
    assert branch_and_bound(Problem(net, cover - 1), nothing, Deadline())[0].alcc > 0


def test_an_unsatisfiable_gadget_is_proved_in_a_few_slices():
    core = nx.Graph((variable, -variable) for variable in range(1, 6))
    for clause in product((1, -1), (2, -2), (3, -3)):
        corners = [(clause, literal) for literal in clause]
        core.add_edges_from([*combinations(corners, 2), *zip(corners, clause, strict=True)])
    graph = nx.Graph([(end, edge) for edge in core.edges for end in edge] + list(core.edges))
    net = csa.Network.from_networkx(graph)
    nothing = Found(np.empty(0, int), net.alcc)
    found, proved = branch_and_bound(Problem(net, 21), nothing, Deadline(), most_slices=50)
    assert proved
    assert found.alcc > 0


@pytest.mark.slow
def test_refined_finds_the_optimum_where_the_greedy_often_does_not():
    hits = {"refined": 0, "fast_greedy": 0}
    for seed in range(50):
        net = csa.Network.from_networkx(nx.gnp_random_graph(35, 0.2, seed=seed))
        optimum = csa.attack(net, 7, "optimal").final_alcc
        for name in hits:
            hits[name] += csa.attack(net, 7, name).final_alcc < optimum + 1e-9
    assert hits["refined"] >= 49
    assert hits["fast_greedy"] < 30


@pytest.mark.slow
def test_refined_repeats_and_a_generous_limit_changes_nothing(too_hard):
    first = csa.attack(too_hard, 60, "refined", seed=2**70)
    again = csa.attack(too_hard, 60, "refined", seed=2**70, time_limit=math.inf)
    assert (first.removed, first.note) == (again.removed, "")
    assert first.final_alcc < csa.attack(too_hard, 60).final_alcc


@pytest.mark.parametrize("strategy", ["refined", "optimal"])
@pytest.mark.parametrize("time_limit", [0, 0.02])
def test_a_search_cut_short_says_so_and_still_matches_the_greedy(too_hard, strategy, time_limit):
    result = csa.attack(too_hard, 60, strategy, time_limit=time_limit)
    assert result.final_alcc <= csa.attack(too_hard, 60).final_alcc + 1e-11
    assert not result.proved_optimal
    assert "time limit" in result.note
    assert "optimal" not in result.note


def test_a_walk_too_short_to_settle_still_spends_the_whole_budget(too_hard, monkeypatch):
    monkeypatch.setattr(anneal, "_MOST_WORK", 1_000_000)
    assert {len(csa.attack(too_hard, 60, "refined", seed).removed) for seed in range(20)} == {60}


def test_the_exact_search_has_a_limit_even_when_given_none(too_hard, monkeypatch):
    monkeypatch.setattr(optimal, "DEFAULT_TIME_LIMIT", 0.05)
    assert "0.05 s" in csa.attack(too_hard, 60, "optimal").note


@pytest.mark.parametrize(
    "work",
    [
        lambda net: csa.attack(net, 60, "refined"),
        lambda net: csa.attack(net, 60, "optimal", time_limit=math.inf),
        lambda net: csa.lower_bound(net, 60, math.inf),
        lambda net: csa.protect(net, 60, 5),
    ],
)
def test_progress_only_rises_and_the_work_can_be_cancelled(too_hard, work):
    seen = []

    def listen(fraction, _):
        seen.append(fraction)
        if fraction > 0.05:
            raise Cancelled

    with pytest.raises(Cancelled), watch(listen):
        work(too_hard)
    assert np.diff(seen).min() > -1e-9
    assert seen[-1] < 0.5


@pytest.mark.parametrize(
    ("name", "k", "at_most"), [("ca-GrQc.txt", 1048, 0.100), ("netscience.gml", 317, 0.198)]
)
def test_refined_on_real_networks(data_dir, name, k, at_most):
    assert csa.attack(csa.read_network(data_dir / name), k, "refined").final_alcc <= at_most
