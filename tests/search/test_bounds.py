import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.bounds import relaxed_floor
from csa_core.problem import Problem
from csa_core.search.deadline import Deadline
from csa_core.search.floor_ascent import ascend
from csa_core.search.stars import build_stars
from tests.oracles import brute_force_alcc
from tests.search.cases import small_case


@pytest.mark.parametrize("seed", range(60))
def test_the_relaxation_is_valid_at_any_width_and_wherever_it_stops(seed):
    graph, k, protected = small_case(seed)
    net, truth = csa.Network.from_networkx(graph), float(brute_force_alcc(graph, k, protected))
    removable = Problem.checked(net, k, protected).allowed & (net.lcc > 0)
    assert csa.lower_bound(net, k, 0, protected) <= truth
    if k := min(k, int(removable.sum())):
        for width, n_steps in ((0, 30), (1, 1), (2, 60), (9, 5), (9, 100)):
            stars = build_stars(net, removable, width, np.ones(net.n_nodes))
            assert ascend(net, stars, k, 0.1 + seed % 5, n_steps, Deadline()).floor <= truth


@pytest.mark.parametrize("k", [1, 3, 6])
def test_the_relaxation_comes_close_to_the_optimum(k):
    net = csa.Network.from_networkx(nx.powerlaw_cluster_graph(120, 2, 0.7, seed=k))
    optimum = csa.attack(net, k, "optimal")
    floor = relaxed_floor(net, k, net.lcc > 0, Deadline())
    assert optimum.proved_optimal
    assert 0.9 * optimum.final_alcc < floor <= optimum.final_alcc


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


def test_the_floor_on_a_real_network_is_within_two_percent(data_dir):
    net = csa.read_network(data_dir / "netscience.gml")
    best = csa.attack(net, 79, "refined").final_alcc
    assert 0.98 * best < csa.lower_bound(net, 79, 60) <= best
