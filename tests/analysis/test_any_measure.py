"""Judging by any measure, each failure alone, and the tests of an own list, against NetworkX."""

import itertools
import json

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.compare import Comparison
from csa_core.analysis.confidence.null_model import NullModelCheck
from csa_core.analysis.confidence.own_list import OwnListTest, against_chance
from csa_core.analysis.confidence.rewiring import rewired
from csa_core.analysis.confidence.stability import StabilityCheck
from csa_core.analysis.effects_alone import changes_alone
from csa_core.cli import main
from csa_core.kernels.random_numbers import new_states
from csa_core.measures import distances
from csa_core.measures.registry import MEASURES
from csa_core.problem import Problem
from csa_core.workspace.saved.opening import open_saved
from csa_core.workspace.saved.writing import save_study
from tests.exports.studies import finished
from tests.oracles import random_graph

KARATE = nx.karate_club_graph()


def giant(graph):
    return graph.subgraph(max(nx.connected_components(graph), key=len, default=()))


ORACLES = {
    "component_size": lambda graph: len(giant(graph)),
    "components": nx.number_connected_components,
    "path_length": lambda graph: len(graph) and nx.average_shortest_path_length(giant(graph)),
    "diameter": lambda graph: len(graph) and nx.diameter(giant(graph)),
    "efficiency_left": nx.global_efficiency,
    "transitivity": nx.transitivity,
}


def after(graph, removed, fails):
    left = graph.copy()
    (left.remove_nodes_from if fails == "nodes" else left.remove_edges_from)(removed)
    return left


@pytest.mark.parametrize("fails", ["nodes", "edges"])
def test_curves_and_single_failures_equal_networkx(fails):
    sparse = nx.gnm_random_graph(90, 100, seed=1)  # over 64 nodes, with many bridges
    for seed, graph in enumerate(
        [sparse, *filter(nx.number_of_edges, map(random_graph, range(14)))]
    ):
        attack = csa.attack if fails == "nodes" else csa.attack_edges
        result = attack(graph, "100%" if seed else 6, "random_fail", seed=seed)
        frame, items = result.to_frame(ORACLES), result.items
        for name, oracle in ORACLES.items():
            expected = [oracle(after(graph, result.removed[:step], fails)) for step in frame.step]
            assert frame[name].tolist() == pytest.approx(expected), (seed, name)
            if seed or name.startswith("comp"):
                alone = [
                    oracle(after(graph, [one], fails)) for one in items.ids(range(items.count))
                ]
                found = changes_alone(result.problem, MEASURES[name]) + expected[0]
                assert found.tolist() == pytest.approx(alone), (seed, name)


def test_sampled_distances_are_near_and_say_so(monkeypatch):
    graph = nx.disjoint_union(nx.powerlaw_cluster_graph(700, 2, 0.4, seed=1), nx.path_graph(60))
    names = ["path_length", "diameter", "efficiency_left"]
    exact = csa.attack(graph, 30, "degree").to_frame(names)
    monkeypatch.setattr(distances, "EXACT_WORK", 0)
    monkeypatch.setattr(distances, "SAMPLED_WORK", 0)
    sampled = csa.attack(graph, 30, "degree").to_frame(names)
    rows = sampled.path_length.notna()
    assert exact.attrs == {}
    assert all("estimated from 256 of 760" in sampled.attrs[name] for name in names)
    np.testing.assert_allclose(sampled[rows][names], exact[rows][names], rtol=0.1)
    assert (sampled.diameter[rows] <= exact.diameter[rows]).all()


def test_the_ranking_follows_the_measure_with_area_and_steepest_step():
    network = csa.Network.from_networkx(nx.path_graph(9))
    study = finished(
        network,
        k="2",
        strategies=("degree:ascending", "betweenness_adaptive"),
        measure="component_size",
    )
    section = Comparison().describe(study.scenario, study.scenario.known_outcomes())
    assert "lowers the size of the largest component from 9 to 4 (−56%)" in section.answer
    best, worst = section.tables[0].frame().to_dict("records")
    assert (best["Strategy"], best["Steepest step"], worst["Final value"]) == (
        "Betweenness, recomputed",
        1,
        7,
    )
    assert best["Area"] == pytest.approx((9 / 2 + 4 + 4 / 2) / 9 / 9)
    study.change(measure="components")
    section = Comparison(shares=True).describe(study.scenario, study.scenario.known_outcomes())
    assert "raises the number of components from 1 to 3" in section.answer
    assert section.charts[0].series[0].points.x == [0, 1 / 9, 2 / 9]


def test_side_by_side_adds_the_measure():
    graphs = {"club": KARATE, "path": nx.path_graph(9)}
    frame = csa.side_by_side(graphs, 2, "degree", measure="components")
    for name, graph in graphs.items():
        left = after(graph, frame.removed[name], "nodes")
        assert (frame.before[name], frame.after[name]) == (1, nx.number_connected_components(left))
    assert "before" not in csa.side_by_side(graphs, 2)


def test_the_shares_of_trials_are_those_of_all_sets():
    own, degree = [5, 8], KARATE.degree  # of degrees 4 and 5, which others have too
    harm = {
        pair: nx.average_clustering(after(KARATE, pair, "nodes"))
        for pair in itertools.combinations(KARATE, 2)
    }
    as_bad = {pair: alcc <= harm[5, 8] + 1e-12 for pair, alcc in harm.items()}
    matched = [bad for pair, bad in as_bad.items() if sorted(degree[u] for u in pair) == [4, 5]]
    found = against_chance(Problem.checked(KARATE, 1), np.array(own), "alcc")
    assert found.own.after == pytest.approx(harm[5, 8])
    assert found.random.as_bad == pytest.approx(np.mean([*as_bad.values()]), abs=0.04)
    assert found.matched.as_bad == pytest.approx(np.mean(matched), abs=0.05)
    assert found.matched.degree == 4.5


@pytest.mark.parametrize("fails", ["nodes", "edges"])
def test_checks_of_an_own_list_are_saved_and_never_serve_another_list(fails):
    key = "own_list" if fails == "nodes" else "edge_own_list"
    study = finished(csa.Network.from_networkx(KARATE), fails=fails, **{key: (0, 33)})
    checks = [
        OwnListTest("alcc"),
        StabilityCheck("own_list", 0.05, 20),
        NullModelCheck("own_list", 3),
    ]
    answers = [one.describe(study.scenario, one.find(study.scenario)).answer for one in checks]
    again = open_saved(save_study(study)).scenario
    assert [one.describe(again, one.known(again)).answer for one in checks] == answers
    assert "Your list changes ALCC" in answers[1]
    assert fails == "edges" or "more than random nodes" in answers[0].lower()
    study.change(**{key: (1, 2)})
    assert [one.known(study.scenario) for one in checks] == [None] * 3


def test_the_null_model_takes_a_list_and_gives_small_worldness():
    frame, network = csa.null_model(KARATE, 2, [0, 33], trials=4), csa.Network.from_networkx(KARATE)
    copies = [rewired(network, seed).to_networkx() for seed in new_states(0, 4).tolist()]
    assert frame.alcc_after.tolist() == pytest.approx(
        [nx.average_clustering(after(one, [0, 33], "nodes")) for one in copies]
    )
    clustering, length = (
        figure(KARATE) / np.mean([*map(figure, copies)])
        for figure in (nx.average_clustering, ORACLES["path_length"])
    )
    assert frame.attrs["small_worldness"] == pytest.approx(clustering / length)


def test_the_commands_take_scores_measures_and_a_list(tmp_path, capsys):
    nx.write_edgelist(KARATE, path := str(tmp_path / "club.txt"), data=False)
    assert (
        main(["attack", path, "-k", "6", "--strategy", "degree_adaptive", "--batch", "2", "--json"])
        == 0
    )
    (found,) = json.loads(capsys.readouterr().out)["results"]
    assert (
        found["removed"]
        == csa.attack(csa.read_network(path), 6, "degree_adaptive", batch=2).removed
    )
    assert main(["attack", path, "-k", "3", "--strategy", "lcc", "--measure", "diameter"]) == 0
    assert "Ties decide the picks" in capsys.readouterr().out
    assert (
        main(
            ["confidence", path, "--remove", "0,33", "--rewirings", "2", "--trials", "5", "--json"]
        )
        == 0
    )
    assert json.loads(capsys.readouterr().out)["own_list"]["random"]["as_bad"] < 0.02
    assert main(["attack", path, "-k", "3", "--batch", "2"]) == 2
