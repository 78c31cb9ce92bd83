"""Each step of the bound's proof, checked apart, so that slack elsewhere cannot hide a fault."""

import random

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import null_space

import csa_core as csa
from csa_core.search.deadline import Deadline
from csa_core.search.large_stars import LargeStars
from csa_core.search.selection import select
from csa_core.search.small_stars import SmallStars
from csa_core.search.stars import count_members
from csa_core.search.unevenness import slacks
from tests.dense_graphs import FAMILIES, THOROUGHNESS, clustering, dense_case
from tests.search.cases import every_removal

each_family = pytest.mark.parametrize("family", FAMILIES)


def large_star(net, centre, removable, most_removed, seconds=None):
    is_centre = np.arange(net.n_nodes) == centre
    most_removed = np.minimum(count_members(net, removable), most_removed)
    slack = slacks(net, is_centre, Deadline(seconds))
    return LargeStars(net, is_centre, removable, most_removed, slack)


def lcc_after(linked, centre, removed):
    """The centre's LCC for each row of ``removed``; 0 where it is removed itself."""
    kept = linked[centre] * ~removed
    return clustering(kept.sum(1), ((kept @ linked) * kept).sum(1) / 2) * ~removed[:, centre]


def hub_case(seed):
    """Node 0 is linked to all others, which hold a triangle of it. Some nodes cannot go."""
    rng = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(rng.integers(3, 13), rng.uniform(0.1, 1.1), seed)
    graph.add_edges_from([(1, 2), *((0, node) for node in range(1, len(graph)))])
    removable = rng.random(len(graph)) < (0.7 if seed % 2 else 1)
    return csa.Network.from_networkx(graph), nx.to_numpy_array(graph), removable, rng


@pytest.mark.parametrize("seed", range(20 * THOROUGHNESS))
def test_a_small_star_finds_its_cheapest_removal(seed):
    net, linked, removable, rng = hub_case(seed)
    star = SmallStars(net, np.arange(net.n_nodes) == 0, removable)
    removed = every_removal(removable, net.n_nodes)
    tails = np.repeat(np.arange(net.n_nodes), np.diff(net.triangles.out_indptr))
    both_ends = removed[:, tails] & removed[:, net.triangles.out_indices[: net.n_edges]]
    happens = np.hstack([removed, both_ends])[:, star.events]
    for size in (0.003, 0.03, 0.3):
        multipliers, choices = rng.normal(size / 2, size, (2, len(star.events)))
        costs = lcc_after(linked, 0, removed) + happens @ multipliers
        assert star.solve(multipliers, choices, 1e-12) == pytest.approx(costs.min(), abs=1e-12)
        assert choices == pytest.approx(1.0 * happens[costs.argmin()])


@pytest.mark.parametrize("seed", range(40 * THOROUGHNESS))
def test_a_large_star_never_overstates_its_cheapest_removal(seed):
    net, linked, removable, rng = hub_case(seed)
    for most_removed in (0, 1, 3, net.n_nodes):
        star = large_star(net, 0, removable, most_removed, 0 if seed % 3 == 0 else None)
        removed = every_removal(removable, most_removed or net.n_nodes)
        lcc = lcc_after(linked, 0, removed)
        for size in (0.003, 0.03, 0.3, 3):
            multipliers, choices = rng.normal(size, size, (2, len(star.events)))
            least = (lcc + removed[:, star.events] @ multipliers).min()
            for _ in range(10):  # each solution tunes the star to these multipliers
                assert star.solve(multipliers, choices, 0.01) <= least + 1e-13
                assert np.all((choices >= 0) & (choices <= 1 + 1e-12))


@each_family
@pytest.mark.parametrize("seed", range(2 * THOROUGHNESS))
def test_a_hub_is_granted_no_more_than_the_lcc_that_it_keeps(family, seed):
    graph, _, draw = dense_case(family, seed)
    net, linked = csa.Network.from_networkx(graph), nx.to_numpy_array(graph)
    hub = int(np.argmax(net.degrees * (net.lcc > 0)))
    star = large_star(net, hub, np.ones(len(graph), bool), len(graph))
    removed, kept = np.zeros(len(graph), bool), linked[hub].copy()
    checked = draw.sample(range(int(kept.sum())), min(int(kept.sum()), 8))
    for step in range(int(kept.sum())):
        # Taking the best linked neighbour each time leaves the bounds least room.
        node = np.argmax((linked @ kept + 1) * kept)
        removed[node], kept[node] = True, 0
        if step in checked:
            multipliers = np.where(removed[star.events], -2.0, 2.0)  # so only this removal pays
            cost = lcc_after(linked, hub, removed[None])[0] - 2 * removed.sum()
            for _ in range(20):
                assert star.solve(multipliers, np.empty(len(multipliers)), 0.01) <= cost + 1e-12


def test_a_large_star_knows_that_a_clique_stays_a_clique():
    net = csa.Network.from_networkx(nx.complete_graph(40))
    star = large_star(net, 0, np.arange(40) > 0, 30)
    multipliers, choices = np.zeros((2, 39))
    assert 0.99 < max(star.solve(multipliers, choices, 0.01) for _ in range(100)) <= 1


@each_family
@pytest.mark.parametrize("seconds", [0, None])
def test_the_slacks_cover_every_uneven_choice_of_neighbours(family, seconds):
    graph, _, draw = dense_case(family, 0, 100)
    net, linked = csa.Network.from_networkx(graph), nx.to_numpy_array(graph)
    slack = slacks(net, net.lcc > 0, Deadline(seconds))
    assert slack.min() >= 0
    for centre in (np.argmax(net.degrees), *draw.sample(np.flatnonzero(net.lcc).tolist(), 3)):
        around, own = net.neighbours(centre), slack[net.indptr[centre] : net.indptr[centre + 1]]
        sum_to_zero = null_space(np.ones((1, len(around))))
        form = sum_to_zero.T @ (linked[np.ix_(around, around)] + np.diag(own)) @ sum_to_zero
        assert np.linalg.eigvalsh(form)[0] > -1e-11


@pytest.mark.parametrize("seed", range(10))
def test_selection_agrees_with_sorting_among_ties(seed):
    draw = random.Random(seed)
    given = [float(draw.randint(0, 2**seed)) for _ in range(draw.randint(1, 40))]
    for rank, expected in enumerate(sorted(given)):
        values = np.array([*given, -1.0])
        assert select(values, len(given), rank) == expected
        assert sorted(values[:rank]) == sorted(given)[:rank]
