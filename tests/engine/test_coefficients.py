"""Attacks on nodes and on edges, under all five coefficients."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.measures import move_losses
from csa_core.measures.betweenness import betweenness
from csa_core.strategies.registry import STRATEGIES_FOR
from csa_core.strategies.simple_greedy import effects_alone
from tests.any_clustering import CLUSTERINGS, arc_matrix, edges_of, local, network_of, run, without
from tests.dense_graphs import FAMILIES, THOROUGHNESS, dense_case
from tests.oracles import random_graph

each_clustering = pytest.mark.parametrize("clustering", CLUSTERINGS)
each_side = pytest.mark.parametrize("fails", ["nodes", "edges"])


def mean(arcs, clustering, largest, n_left):
    return local(arcs, clustering, largest).sum() / max(n_left, 1)


@pytest.mark.parametrize("seed", range(4))
def test_the_coefficients_are_those_of_networkx(seed):
    arcs = arc_matrix(nx.gnp_random_graph(25, 0.3, seed), seed)
    directed = nx.from_numpy_array(arcs, create_using=nx.DiGraph)
    undirected = nx.from_numpy_array(np.maximum(arcs, arcs.T))
    expected = {
        "unweighted": nx.average_clustering(undirected),
        "weighted": nx.average_clustering(undirected, weight="weight"),
        "directed": nx.average_clustering(directed),
        "directed_weighted": nx.average_clustering(directed, weight="weight"),
    }
    for name in CLUSTERINGS:
        by_formula = mean(arcs, name, arcs.max(), 25)
        assert by_formula == pytest.approx(expected.get(name, by_formula), rel=1e-12)
        assert network_of(arcs).average_clustering(name) == pytest.approx(by_formula, rel=1e-12)


@pytest.mark.parametrize(
    ("example", "k", "clustering", "before", "after"),
    [
        ("les_miserables", 5, "weighted", 0.055027, 0.037125),
        ("les_miserables", 5, "barrat", 0.605709, 0.464386),
        ("karate", 4, "weighted", 0.241392, 0.064404),
        ("flights", 10, "weighted", 0.039481, 0.015377),
        ("flights", 10, "directed", 0.673176, 0.397597),
        ("flights", 10, "directed_weighted", 0.043620, 0.016780),
    ],
)
def test_reference_attacks_on_nodes(example, k, clustering, before, after):
    from csa_core.datasets.examples import load_example

    result = csa.attack(load_example(example), k, clustering=clustering)
    assert [result.alcc[0], result.alcc[-1]] == pytest.approx([before, after], abs=6e-7)


@pytest.mark.parametrize(
    ("example", "k", "greedy", "triangles", "between"),
    [
        ("karate", 2, 0.314758, 0.3148, 0.5547),
        ("karate", 3, 0.273089, 0.2996, 0.5454),
        ("les_miserables", 12, 0.386443, 0.5008, 0.5296),
        ("flights", 28, 0.467329, 0.5187, 0.6509),
    ],
)
def test_reference_attacks_on_edges(example, k, greedy, triangles, between):
    from csa_core.datasets.examples import load_example

    names = "fast_greedy", "max_triangles", "betweenness"
    found = [csa.attack_edges(load_example(example), k, name).alcc[-1] for name in names]
    assert found[0] == pytest.approx(greedy, abs=6e-7)
    assert found[1:] == pytest.approx([triangles, between], abs=6e-5)


@each_side
@each_clustering
@pytest.mark.parametrize("seed", range(6 * THOROUGHNESS))
def test_each_pick_is_the_first_of_the_best(fails, clustering, seed):
    graph = random_graph(seed, 16) if seed % 3 else nx.circulant_graph(13, [1, 2, 3])
    graph.add_edge(0, 1)
    arcs = arc_matrix(graph, seed, orders=(12, 0, 60)[seed // 2 % 3])
    left = edges_of(arcs) if fails == "edges" else list(range(len(arcs)))
    result, largest = run(arcs, fails, "100%", clustering=clustering), arcs.max()
    for pick in result.removed:
        sums = np.array([local(without(arcs, one), clustering, largest).sum() for one in left])
        assert sums[left.index(pick)] <= sums.min() + 1.1e-12
        assert left.index(pick) <= np.argmax(sums <= sums.min() + 0.9e-12)
        arcs = without(arcs, left.pop(left.index(pick)))
    assert not local(arcs, "unweighted", 1).any()
    assert not result.removed or result.curves.triangles[-2] > 0


@each_side
@each_clustering
@pytest.mark.parametrize("family", FAMILIES)
def test_picks_and_curves_on_dense_and_hub_heavy_graphs(fails, clustering, family):
    """At sampled steps the pick must be the best by losses that are computed afresh."""
    for seed in range(THOROUGHNESS):
        seed += CLUSTERINGS.index(clustering)
        graph, _, draw = dense_case(family, seed)
        arcs = arc_matrix(graph, seed, orders=draw.choice([0, 12]))
        result, largest = run(arcs, fails, "100%", clustering=clustering), arcs.max()
        n_steps = len(result.order)
        checked = {*range(6), *draw.choices(range(n_steps), k=12), *range(n_steps - 4, n_steps)}
        for step, pick in enumerate(result.removed):
            if step in checked:
                now = local(arcs, clustering, largest)
                n_left = len(arcs) - step * (fails == "nodes")
                assert result.alcc[step] == pytest.approx(now.sum() / n_left, abs=1e-12)
                assert result.max_lcc[step] == pytest.approx(now.max(), abs=1e-11)
                best = run(arcs, fails, 1, "simple_greedy", clustering=clustering).removed[0]
                sums = [local(without(arcs, x), clustering, largest).sum() for x in (pick, best)]
                assert sums[0] <= sums[1] + 1e-10 or best in result.removed[:step]
            if isinstance(pick, tuple):
                arcs[pick] = arcs[pick[::-1]] = 0
            else:
                arcs[pick] = arcs[:, pick] = 0


@each_side
@pytest.mark.parametrize("clustering", ["barrat", "directed_weighted"])
@pytest.mark.parametrize("orders", [0, 12])
def test_changes_that_wait_at_hubs_change_no_pick(fails, clustering, orders):
    graph = nx.powerlaw_cluster_graph(700, 3, 0.8, 1)
    graph.add_edges_from((hub, v) for hub in range(4) for v in range(4 + hub, 700, hub + 1))
    assert sorted(dict(graph.degree).values())[-4] > 1.5 * move_losses.WAITING_DEGREE
    net = network_of(arc_matrix(graph, 1, orders))
    ids = [] if fails == "edges" else [0, 1, 2, 3]
    attack = csa.attack_edges if fails == "edges" else csa.attack
    result = attack(net, 300, protected=ids, clustering=clustering)
    assert len(result.order) > 100
    for step in range(0, len(result.order), 3):
        left = result.items.without(result.order[:step])
        again = attack(left, 1, "simple_greedy", protected=ids, clustering=clustering)
        effects = effects_alone(again.problem)
        (pick,) = again.items.positions([result.removed[step]], "picks")
        assert effects[pick] <= effects[again.order[0]] + 1e-13


@each_side
@each_clustering
def test_every_strategy_gives_right_curves_to_the_end(fails, clustering):
    intact = arc_matrix(nx.powerlaw_cluster_graph(24, 3, 0.7, 5), 5)
    for name, strategy in STRATEGIES_FOR[fails].items():
        if strategy.unweighted_only:
            continue
        result, arcs = run(intact, fails, "100%", name, clustering=clustering), intact
        frame = result.to_frame(["alcc_deg2", "efficiency", "component_of_all"])
        for step, row in enumerate(frame.itertuples()):
            arcs = without(arcs, row.removed) if step else arcs
            now, n_left = local(arcs, clustering, intact.max()), 24 - step * (fails == "nodes")
            assert row.alcc == pytest.approx(now.sum() / max(n_left, 1), abs=1e-12)
            if step % 7 or not n_left:
                continue
            graph = nx.from_numpy_array(arcs + arcs.T)
            n_linked = sum(degree > 1 for _, degree in graph.degree)
            assert row.alcc_deg2 == pytest.approx(now.sum() / max(n_linked, 1), abs=1e-12)
            assert row.transitivity == pytest.approx(nx.transitivity(graph))
            assert row.efficiency == pytest.approx(nx.global_efficiency(graph))
            assert 24 * row.component_of_all == pytest.approx(
                max(map(len, nx.connected_components(graph)))
            )
        part = run(intact, fails, 6, name, clustering=clustering)
        assert part.fall.total == pytest.approx(part.alcc[0] - part.alcc[-1], abs=1e-12)


@each_clustering
def test_highest_clustering_and_the_simple_greedy_follow_the_coefficient(clustering):
    arcs = intact = arc_matrix(nx.gnp_random_graph(40, 0.3, 2), 2)
    for pick in run(arcs, "nodes", 20, "lcc_greedy", clustering=clustering).removed:
        now = local(arcs, clustering, intact.max())
        assert now[pick] >= now.max() - 1e-12
        arcs = without(arcs, pick)
    for fails in ("nodes", "edges"):
        picks = run(intact, fails, "100%", "simple_greedy", clustering=clustering).removed
        sums = [local(without(intact, one), clustering, intact.max()).sum() for one in picks]
        assert np.all(np.diff(sums) > -1e-11)


@pytest.mark.parametrize("seed", range(3))
def test_the_rankings_of_edges(seed):
    graph = nx.gnp_random_graph(30, 0.12 + 0.1 * seed, seed)
    net = network_of(arcs := arc_matrix(graph, seed))
    scores = betweenness(net.indptr, net.indices, of_edges=True).scores
    expected = nx.edge_betweenness_centrality(graph, normalized=False)
    assert scores == pytest.approx([expected[edge] for edge in edges_of(arcs)])
    by_weight = sorted(edges_of(arcs), key=lambda edge: max(arcs[edge], arcs[edge[::-1]]))
    assert csa.attack_edges(net, "100%", "weakest").removed == by_weight
    assert csa.attack_edges(net, "100%", "strongest").removed == by_weight[::-1]
    for name, score in (
        ("max_triangles", lambda g: {e: len(nx.common_neighbors(g, *e)) for e in g.edges}),
        ("betweenness_adaptive", nx.edge_betweenness_centrality),
    ):
        left = graph.copy()
        for pick in csa.attack_edges(net, 15, name).removed:
            now = score(left)
            assert pick == min(edge for edge in now if now[edge] > max(now.values()) - 1e-12)
            left.remove_edge(*pick)


def test_the_edge_greedy_is_near_the_optimum_on_the_karate_club():
    arcs = nx.to_numpy_array(nx.karate_club_graph())
    pairs = combinations(edges_of(arcs), 2)
    best = min(mean(without(without(arcs, a), b), "unweighted", 1, 34) for a, b in pairs)
    assert run(arcs, "edges", 2).alcc[-1] == pytest.approx(best)


def test_protected_edges_stay_whichever_way_round_they_are_named():
    graph = nx.karate_club_graph()
    first = csa.attack_edges(graph, 3).removed
    result = csa.attack_edges(graph, 3, protected=[pair[::-1] for pair in first])
    assert not {*first} & {*result.removed}
    graph.remove_edges_from(result.removed)
    assert result.residual.n_nodes == 34
    assert result.residual.alcc == pytest.approx(nx.average_clustering(graph)) == result.alcc[-1]


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ([(0, 9)], "no edge (0, 9)"),
        ([(0, 0)], "no edge (0, 0)"),
        ([(0, 1), (1, 0)], "(1, 0) is repeated"),
        ([(0, 99)], "has no 99"),
        ([0, 1], "pairs of ids"),
        ([], "is empty"),
        ("refined", "removes only nodes"),
    ],
)
def test_bad_pairs_are_explained(pairs, words):
    with pytest.raises(csa.InputError) as error:
        csa.attack_edges(nx.karate_club_graph(), 2, pairs)
    assert words in str(error.value)


@pytest.mark.parametrize("strategy", ["refined", "optimal"])
def test_the_searches_never_answer_for_another_coefficient(strategy):
    with pytest.raises(csa.InputError, match="only for unweighted"):
        csa.attack(nx.karate_club_graph(), 2, strategy, clustering="barrat")


def test_weights_that_are_no_strengths_are_counted_and_have_remedies():
    graph = nx.complete_graph(5)
    weights = [-1, -2, 0, None, np.inf, 1, 2, 3, 4, 5]
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    with pytest.raises(csa.InputError) as error:
        csa.attack(graph, 1, clustering="weighted")
    for words in ("2 edges have a negative", "1 edge has no", "of 0", "infinite", "min_weight"):
        assert words in str(error.value)
    signed = np.array([[0, -8, 1], [-8, 0, 1], [1, 1, 0]])
    by_size = csa.Network.from_matrix(signed, absolute=True)
    assert by_size.average_clustering("weighted") == pytest.approx(0.25)
    for name, words in (("barrat", "no weights"), ("directed", "no direction"), ("x", "Choose")):
        with pytest.raises(csa.InputError, match=words):
            csa.Network.from_networkx(nx.complete_graph(3)).average_clustering(name)
