"""Every score, rhythm and direction against NetworkX, and what ties decide."""

import random

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.compare import Comparison
from csa_core.analysis.record import Scenario
from csa_core.problem import Problem
from csa_core.strategies.scores import SCORES
from tests.oracles import random_graph, without


def eigenvector(graph):
    def top(part):
        return np.linalg.eigh(nx.to_numpy_array(graph, part, weight=None))

    parts = [sorted(part) for part in sorted(nx.connected_components(graph), key=min)]
    part = max(parts, key=lambda part: round(top(part)[0][-1], 9))
    values = dict(zip(part, np.abs(top(part)[1][:, -1]), strict=True)) if len(part) > 1 else {}
    return dict.fromkeys(graph, 0) | values


def collective_influence(graph):
    return {
        u: (graph.degree[u] - 1)
        * sum(graph.degree[v] - 1 for v in nx.descendants_at_distance(graph, u, 2))
        for u in graph
    }


ORACLES = {
    "degree": lambda graph: dict(graph.degree),
    "strength": lambda graph: dict(graph.degree(weight="weight")),
    "triangles": nx.triangles,
    "lcc": nx.clustering,
    "core": nx.core_number,
    "betweenness": nx.betweenness_centrality,
    "closeness": nx.closeness_centrality,
    "pagerank": lambda graph: nx.pagerank(graph, tol=1e-15, max_iter=2000, weight=None),
    "eigenvector": eigenvector,
    "collective_influence": collective_influence,
}


def weighted(graph, seed):
    draw = random.Random(seed)
    nx.set_edge_attributes(graph, {edge: draw.randint(1, 4) for edge in graph.edges}, "weight")
    return graph


def check(graph, score, every, sign, k, protected=()):
    """Each pick is the first of the best, by the scores at the start of its batch."""
    name = score + "_adaptive" * bool(every) + ":ascending" * (sign < 0)
    removed = csa.attack(graph, k, name, protected=protected, batch=every or 1).removed
    assert len(removed) == min(k, len(graph) - len(protected))
    for step, node in enumerate(removed):
        if step % (every or k) == 0:
            scores = ORACLES[score](without(graph, removed[:step]))
        left = [u for u in graph if u not in removed[:step] and u not in protected]
        best = max(sign * scores[u] for u in left)
        assert node == next(u for u in left if sign * scores[u] > best - 1e-11), (name, step)


@pytest.mark.parametrize("score", SCORES)
@pytest.mark.parametrize("every", [0, 1, 3])
def test_each_pick_is_the_first_of_the_best(score, every):
    for seed in range(12):
        if (graph := weighted(random_graph(seed), seed)).number_of_edges():
            check(
                graph,
                score,
                every,
                (-1) ** (seed // 2),
                len(graph),
                list(graph)[: seed % 2 * 2][:-1],
            )


@pytest.mark.parametrize("score", SCORES)
@pytest.mark.slow
def test_hubs_cliques_and_ties_of_hundreds_of_nodes(score):
    hubs = nx.disjoint_union(nx.powerlaw_cluster_graph(220, 3, 0.6, seed=1), nx.path_graph(7))
    for graph in (hubs, nx.convert_node_labels_to_integers(nx.windmill_graph(20, 7))):
        check(weighted(graph, 0), score, 4, 1, 10)
    check(hubs, score, 0, -1 if score != "eigenvector" else 1, 20)


@pytest.mark.parametrize("sign", [1, -1])
def test_edges_go_by_their_triangles_in_batches(sign):
    graph = nx.powerlaw_cluster_graph(40, 4, 0.7, seed=2)
    name = "triangles_adaptive" + ":ascending" * (sign < 0)
    removed, left = csa.attack_edges(graph, 60, name, batch=4).removed, graph.copy()
    for start in range(0, 60, 4):
        ranked = sorted(
            (-sign * len(set(left[u]) & set(left[v])), *sorted((u, v))) for u, v in left.edges
        )
        assert removed[start : start + 4] == [one[1:] for one in ranked[:4]]
        left.remove_edges_from(removed[start : start + 4])


def test_an_attribute_ranks_either_way_and_those_without_it_come_last():
    graph = nx.complete_graph(5)
    nx.set_node_attributes(graph, {0: 1e15, 1: -3, 3: 1e15 + 1, 4: 0.5}, "age: years")
    nx.set_node_attributes(graph, {2: "2019-03-04", 4: "2018-12-31", 1: "2020-01-01"}, "since")
    nx.set_node_attributes(graph, "x", "kind")
    assert csa.attack(graph, 5, "attribute:age: years").removed == [3, 0, 4, 1, 2]
    lowest = csa.attack(graph, 5, "attribute:age: years:ascending")
    assert (lowest.removed, lowest.note) == (
        [1, 4, 0, 3, 2],
        "Those without a value come last: 1 node.",
    )
    assert csa.attack(graph, 3, "attribute:since").removed == [1, 2, 4]
    for name, batch, words in [
        ("attribute:kind", 1, "holds text"),
        ("attribute:size", 1, "They have: age: years, kind, since"),
        ("strength", 1, "needs weights"),
        ("degree", 5, "takes no batch"),
        ("degree_adaptive", 0, "batch"),
        ("degree_adaptive:every0", 1, "no strategy"),
    ]:
        with pytest.raises(csa.InputError, match=words):
            csa.attack(graph, 2, name, batch=batch)


@pytest.mark.parametrize("name", ["degree", "max_degree", "core_adaptive"])
def test_ties_that_decide_are_told_with_their_range(name):
    """Two nodes of the same degree and core: the middle of a bowtie, and that of a cross."""
    graph = nx.Graph(
        [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (3, 4), *((5, u) for u in range(6, 10))]
    )
    scenario = Scenario(Problem.checked(graph, 1), (name,))
    run = scenario.key_of(name)
    found = scenario.results.with_ties(run, scenario.outcome(name), compute=True)
    scores = ORACLES["core" if "core" in name else "degree"](graph)
    tied = [u for u in graph if scores[u] == max(scores.values())]
    expected = [nx.average_clustering(without(graph, [u])) for u in tied]
    assert [curve[-1] for curve in found.band("alcc")] == pytest.approx(
        [min(expected), max(expected)]
    )
    section = Comparison().describe(scenario, scenario.known_outcomes())
    assert "Ties decide the picks" in " ".join(section.notes)
    assert section.charts[0].series[0].band
    assert section.tables[0].frame()["With other ties"][0].endswith(f"{max(expected):.3f}")


def test_ties_within_the_picks_decide_nothing():
    scenario = Scenario(Problem.checked(nx.barbell_graph(4, 0), 2), ("degree",))
    assert not scenario.results.with_ties(
        scenario.key_of("degree"), scenario.outcome("degree"), compute=True
    ).ties
