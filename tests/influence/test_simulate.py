from itertools import product
from math import prod

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.influence import trials
from csa_core.influence.shared_neighbours import bare_crossings, bound, crossings
from csa_core.influence.simulate import estimate
from csa_core.work import threads
from csa_core.work.progress import Cancelled, watch
from tests.oracles import graph_of, random_graph

KITE = graph_of("0-1 0-2 1-2 1-3 2-3 3-4")
TINY = [KITE, nx.star_graph(3), nx.complete_graph(4), nx.disjoint_union(KITE, nx.empty_graph(1))]
KARATE = csa.Network.from_networkx(nx.karate_club_graph())


def cascade_outcomes(graph, chance):
    """Each way that the tries can go, as its probability and every node's reach."""
    arcs = list(graph.to_directed().edges)
    for outcome in product((True, False), repeat=len(arcs)):
        held = nx.DiGraph(arc for arc, holds in zip(arcs, outcome, strict=True) if holds)
        held.add_nodes_from(graph)
        weights = (
            chance(v) if holds else 1 - chance(v)
            for (_, v), holds in zip(arcs, outcome, strict=True)
        )
        yield prod(weights), {u: {u} | nx.descendants(held, u) for u in graph}


def closure(graph, seeds, needed):
    active = set(seeds)
    while more := {v for v in set(graph) - active if len(active & set(graph[v])) >= needed[v]}:
        active |= more
    return active


def assert_matches(graph, exact_from, **settings):
    net = csa.Network.from_networkx(graph)
    for seeds in ([0], [0, 3], None):
        exact = exact_from(seeds) if seeds else np.mean([exact_from([u]) for u in graph])
        result = csa.spread(net, seeds=seeds, trials=200_000, **settings)
        assert result.mean == pytest.approx(exact, abs=0.015)


@pytest.mark.parametrize("probability", [0.05, 0.5, "1/degree"])
@pytest.mark.parametrize("graph", TINY)
@pytest.mark.slow
def test_cascade_matches_enumeration(graph, probability):
    def chance(v):
        return 1 / graph.degree(v) if probability == "1/degree" else probability

    def exact_from(seeds):
        return sum(p * len(set().union(*(reach[u] for u in seeds))) for p, reach in outcomes)

    outcomes = list(cascade_outcomes(graph, chance))
    assert_matches(graph, exact_from, probability=probability)


@pytest.mark.parametrize("graph", TINY)
def test_linear_threshold_matches_enumeration(graph):
    # A uniform threshold asks for 1, 2, … or all of the neighbours, each as likely.
    needs = list(product(*(range(1, max(1, graph.degree(v)) + 1) for v in graph)))

    def exact_from(seeds):
        return np.mean([len(closure(graph, seeds, needed)) for needed in needs])

    assert_matches(graph, exact_from, model="lt")


@pytest.mark.parametrize("seed", range(30))
def test_complex_contagion_is_exact_from_given_seeds(seed):
    graph, r = random_graph(seed), 1 + seed % 3
    net, needed = csa.Network.from_networkx(graph), [r] * len(graph)
    reached = len(closure(graph, [0, 1, 2], needed))
    result = csa.spread(net, "complex", seeds=[0, 1, 2, 1], r=r)
    assert (result.mean, result.interval) == (reached, (reached, reached))
    from_circle = csa.spread(net, "complex", seeds=[0], r=r, with_neighbours=True)
    assert from_circle.mean == len(closure(graph, [0, *graph[0]], needed))


def test_complex_contagion_from_a_random_neighbourhood():
    def exact_from(seeds):
        return len(closure(KITE, set(seeds).union(*(KITE[u] for u in seeds)), [2] * 5))

    assert_matches(KITE, exact_from, model="complex", with_neighbours=True)


@pytest.mark.parametrize(("probability", "reached"), [(0, 1), (5e-324, 1), (1e-20, 1), (1, 34)])
def test_certain_outcomes(probability, reached):
    assert csa.spread(KARATE, probability=probability).interval == (reached, reached)


def test_the_interval_covers_the_truth_95_times_in_100():
    path = csa.Network.from_networkx(nx.path_graph(4))
    intervals = [csa.spread(path, "ic", 0.5, [0], 200, seed).interval for seed in range(1000)]
    assert np.mean([low <= 1.875 <= high for low, high in intervals]) == pytest.approx(
        0.95, abs=0.02
    )


def test_one_trial_claims_nothing():
    assert csa.spread(KARATE, trials=1).interval == (1, 34)


def test_estimates_differ_only_when_their_intervals_part():
    low, middle, high = (estimate(np.arange(10.0) + shift, 0, 99) for shift in (0, 3, 6))
    assert [middle.compared_with(low), high.compared_with(low), low.compared_with(high)] == [
        0,
        1,
        -1,
    ]


@pytest.mark.parametrize("model", ["ic", "lt", "complex"])
def test_only_the_seed_changes_the_result(model, monkeypatch):
    def run(seed):
        return csa.spread(KARATE, model, seed=seed, with_neighbours=True)

    expected = run(3)
    monkeypatch.setattr(trials, "SLICE_WORK", 3000)
    monkeypatch.setattr(trials, "_PILOT_WORK", 1)
    for cores in (1, 5):
        monkeypatch.setattr(threads, "N_WORKERS", cores)
        assert run(3) == expected != run(4)


def test_a_long_run_can_be_cancelled():
    def cancel(fraction, text):
        raise Cancelled

    with watch(cancel), pytest.raises(Cancelled):
        csa.spread(KARATE, probability=0.9, trials=1_000_000)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"model": "sir"}, "ic, lt, complex"),
        ({"probability": 1.5}, "from 0 to 1"),
        ({"probability": float("nan")}, "from 0 to 1"),
        ({"probability": "half"}, "1/degree"),
        ({"seeds": []}, "empty"),
        ({"seeds": [99]}, "has no 99"),
        ({"seeds": 0}, "Give a list"),
        ({"trials": 0}, "trials"),
        ({"seed": -1}, "seed"),
        ({"r": 0}, "active neighbours"),
        ({"with_neighbours": "no"}, "True or False"),
        ({"with_neighbours": np.array([1, 2])}, "True or False"),
        ({"net": list(KITE.edges)}, "from_edges"),
    ],
)
def test_bad_input_is_named(settings, message):
    with pytest.raises(csa.InputError, match=message):
        csa.spread(**{"net": KARATE, **settings})


def test_crossings_match_enumeration_and_respect_the_bound():
    outcomes = list(cascade_outcomes(KITE, lambda v: 0.5))
    exact = {}
    for u, v in KITE.edges:
        shared = len(set(KITE[u]) & set(KITE[v]))
        exact.setdefault(shared, []).append(sum(p for p, reach in outcomes if v in reach[u]))
    found = crossings(csa.Network.from_networkx(KITE))
    assert {c.shared: c.n_edges for c in found} == {j: len(exact[j]) for j in exact}
    for crossing in found:
        assert min(exact[crossing.shared]) >= bound(crossing.shared)
        assert crossing.simulated.mean == pytest.approx(np.mean(exact[crossing.shared]), abs=0.03)


def test_the_bound_is_met_exactly_when_there_is_no_other_path():
    simulated = [crossing.simulated.mean for crossing in bare_crossings()]
    assert simulated == pytest.approx([bound(j) for j in range(9)], abs=0.03)


def test_a_network_without_edges_has_no_crossings():
    assert crossings(csa.Network.from_networkx(nx.empty_graph(3))) == []
