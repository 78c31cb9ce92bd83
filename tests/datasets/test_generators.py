from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from csa_core import InputError, Network
from csa_core.datasets import random_edges
from csa_core.datasets.generators import GENERATORS, PRESETS, check, generate
from csa_core.network.adjacency import MAX_NODES
from csa_core.work.progress import Cancelled, watch

chances = st.sampled_from([0.0, 0.1, 0.5, 0.9, 1.0])
seeds = st.integers(0, 2**70)


def edge_set(net):
    return set(map(tuple, net.edge_array().tolist()))


def assert_clean(net, n_nodes, n_edges):
    assert net.nodes == tuple(range(n_nodes))
    assert (net.n_edges, net.origin.self_loops, net.origin.repeats) == (n_edges, 0, 0)


@pytest.mark.parametrize(
    ("key", "n_nodes", "n_edges"),
    [
        ("er", 10_000, pytest.approx(49_995, abs=900)),
        ("er35", 35, pytest.approx(119, abs=40)),
        ("ba", 15_000, 44_994),
        ("ws", 10_000, 200_000),
    ],
)
@pytest.mark.slow
def test_presets_have_the_sizes_in_the_paper(key, n_nodes, n_edges):
    assert_clean(PRESETS[key].generate(), n_nodes, n_edges)


@pytest.mark.parametrize("name", GENERATORS)
def test_the_seed_decides_the_network(name):
    assert generate(name, 5).digest == generate(name, 5).digest != generate(name, 6).digest
    assert ("Seed", "5") in generate(name, 5).origin.facts


@given(st.integers(1, 4), st.integers(1, 4), chances, seeds)
def test_rewiring_keeps_the_edge_count_even_when_nearly_complete(reach, spare, p, seed):
    n = 2 * reach + spare
    assert_clean(generate("ring", seed, n=n, neighbours=2 * reach, p=p), n, n * reach)
    torus = generate("torus", seed, side=n, hops=reach, p=p)
    assert_clean(torus, n * n, n * n * reach * (reach + 1))


@given(st.integers(1, 9), st.integers(2, 60), chances, seeds)
def test_each_new_node_joins_m_older_ones(m, later, p, seed):
    net = generate("holme_kim", seed, n=m + later, m=m, p=p)
    assert_clean(net, m + later, m * (m - 1) // 2 + later * m)
    assert all((net.neighbours(u) < u).sum() == min(u, m) for u in range(net.n_nodes))


def test_without_rewiring_the_lattices_are_those_of_networkx():
    grid = nx.power(nx.grid_2d_graph(9, 9, periodic=True), 3)
    assert edge_set(generate("torus", side=9, hops=3, p=0)) == edge_set(Network.from_networkx(grid))
    ring = Network.from_networkx(nx.watts_strogatz_graph(20, 6, 0))
    assert edge_set(generate("ring", n=20, neighbours=6, p=0)) == edge_set(ring)


def test_the_torus_keeps_the_right_share_of_its_lattice():
    lattice, rewired = (edge_set(generate("torus", side=60, hops=3, p=p)) for p in (0, 0.3))
    assert len(lattice & rewired) / len(lattice) == pytest.approx(0.7, abs=0.01)


@pytest.mark.parametrize("p", [0, 0.2, 0.8, 1])
def test_every_pair_is_equally_likely_and_isolated_nodes_stay(p):
    nets = [generate("erdos_renyi", seed, n=6, p=p) for seed in range(1000)]
    counts = Counter(edge for net in nets for edge in edge_set(net))
    assert {net.n_nodes for net in nets} == {6}
    for pair in nx.complete_graph(6).edges:
        assert counts[pair] / 1000 == pytest.approx(p, abs=0.05)


def test_pairs_are_numbered_exactly_up_to_the_node_limit():
    high = np.repeat(np.arange(MAX_NODES - 1000, MAX_NODES), 2)
    low = np.where(np.arange(2000) % 2, high - 1, 0)
    pairs = random_edges._pairs_of(random_edges._numbers_of(low, high))
    assert np.array_equal(pairs, np.column_stack((high, low)))


@pytest.mark.parametrize(
    ("name", "settings", "peer"),
    [
        ("erdos_renyi", {"n": 400, "p": 0.05}, nx.fast_gnp_random_graph),
        ("barabasi_albert", {"n": 1000, "m": 4}, nx.barabasi_albert_graph),
        ("ring", {"n": 1000, "neighbours": 8, "p": 0.3}, nx.watts_strogatz_graph),
        ("holme_kim", {"n": 1000, "m": 4, "p": 0.7}, nx.powerlaw_cluster_graph),
    ],
)
@pytest.mark.slow
def test_statistics_match_networkx(name, settings, peer):
    def means(nets):
        return np.mean([(n.n_edges, n.alcc, np.log(n.degrees).std()) for n in nets], axis=0)

    ours = means(generate(name, seed, **settings) for seed in range(20))
    theirs = means(Network.from_networkx(peer(*settings.values(), seed=s)) for s in range(20))
    assert ours == pytest.approx(theirs, rel=0.03, abs=0.004)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("lattice", {}, "Choose from: erdos_renyi"),
        ("ring", {"k": 4}, "no setting 'k'"),
        ("ring", {"neighbours": 5}, "even number"),
        ("ring", {"n": 6, "neighbours": 6}, "only 6 nodes"),
        ("barabasi_albert", {"n": 3, "m": 3}, "only 3 nodes"),
        ("torus", {"side": 6, "hops": 3}, "at least 7"),
        ("erdos_renyi", {"p": float("nan")}, "from 0 to 1"),
        ("erdos_renyi", {"n": 10.5}, "whole number"),
        ("erdos_renyi", {"n": 10**12}, "whole number"),
        ("erdos_renyi", {"n": 10**6, "p": 0.5}, "limit"),
        ("torus", {"side": 2000, "hops": 5}, "limit"),
        ("holme_kim", {"n": 10**6, "m": 50}, "limit"),
    ],
)
def test_bad_settings_are_refused_before_anything_runs(name, settings, message):
    with pytest.raises(InputError, match=message):
        check(name, **settings)


def test_generating_can_be_cancelled_midway():
    def cancel(fraction, text):
        if 0 < fraction < 0.5:
            raise Cancelled

    with watch(cancel), pytest.raises(Cancelled):
        generate("holme_kim", n=1_000_000)


def test_networks_that_differ_only_in_their_seed_have_different_names():
    assert "seed 7" in generate("ring", 7).origin.name
    assert generate("ring", 7).origin.name != generate("ring", 8).origin.name
