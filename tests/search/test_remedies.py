"""Repair and reinforcement, against NetworkX and brute force."""

import json
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import csa_core as csa
from csa_core.cli import main
from csa_core.datasets.examples import load_example
from tests.dense_graphs import FAMILIES, Matrix, clustering, dense_case
from tests.oracles import brute_force_alcc, random_graph, without

KARATE = nx.karate_club_graph()


def gains(graph, nodes):
    """What each pair would add to the sum of LCCs, on the matrix of all the first ``nodes``."""
    whole = nx.empty_graph(nodes)
    whole.add_edges_from(graph.edges)
    now = Matrix(whole)
    own = clustering(now.degrees + 1, now.triangles + now.shared) - now.lcc
    return own + own.T + now.linked * clustering(now.degrees, 1) @ now.linked


def test_the_oracle_of_gains_is_networkx():
    found = gains(KARATE, 34)
    for pair in list(nx.non_edges(KARATE))[::17]:
        change = nx.average_clustering(nx.Graph([*KARATE.edges, pair])) - nx.average_clustering(
            KARATE
        )
        assert found[pair] / 34 == pytest.approx(change, abs=1e-12)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("attack", [csa.attack, csa.attack_edges])
@pytest.mark.parametrize("is_listed", [False, True])
def test_each_repair_is_the_best(family, attack, is_listed):
    graph, _, draw = dense_case(family, 2 * is_listed, most_nodes=150)
    result, left = attack(graph, "10%", draw.choice(["fast_greedy", "random_fail"])), graph.copy()
    (left.remove_nodes_from if attack is csa.attack else left.remove_edges_from)(result.removed)
    allowed = {pair for pair in combinations(sorted(left), 2) if not graph.has_edge(*pair)}
    if is_listed and not (allowed := {pair for pair in sorted(allowed) if draw.random() < 0.3}):
        return
    mended = csa.repair(result, 15, [*allowed, *graph.edges] if is_listed else None)
    for pair in [*mended.added, None][:15]:
        found = gains(left, len(graph))
        best = max((found[one] for one in allowed), default=0)
        assert best <= 1e-11 if pair is None else found[pair] == pytest.approx(best, abs=1e-11)
        if pair:
            allowed.remove(pair)
            left.add_edge(*pair)
    assert mended.alcc[-1] == pytest.approx(nx.average_clustering(left), abs=1e-12)
    assert nx.utils.edges_equal(mended.network.to_networkx().edges, left.edges)
    assert mended.network.nodes == tuple(left)


@pytest.mark.parametrize(
    ("name", "k", "count"), [("karate", 4, 9), ("les_miserables", 5, 6), ("flights", 5, 28)]
)
def test_without_a_budget_it_stops_at_the_intact_alcc(name, k, count):
    mended = csa.repair(csa.attack(net := load_example(name), k))
    assert len(mended.added) == count
    assert mended.alcc[-2] < net.alcc <= mended.alcc[-1]


def test_a_greatest_length_holds_and_each_edge_shows_its_own():
    net = load_example("flights")
    place = dict(
        zip(
            net.nodes,
            np.radians([*zip(*map(net.attributes.get, ("latitude", "longitude")), strict=True)]),
            strict=True,
        )
    )

    def haversine(u, v):
        half = np.sin((place[u] - place[v]) / 2) ** 2
        return (
            2
            * 6371
            * np.arcsin((half[0] + np.cos(place[u][0]) * np.cos(place[v][0]) * half[1]) ** 0.5)
        )

    for found in (
        csa.repair(csa.attack(net, 5), 20, max_km=400),
        csa.reinforce(net, 3, 6, max_km=400, time_limit=0.5),
    ):
        lengths = [haversine(*pair) for pair in found.added]
        assert 200 < max(lengths) <= 400
        assert found.to_frame()["Length (km)"].tolist() == pytest.approx(lengths)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"candidates": []}, "is empty"),
        ({"candidates": [(1, 99)]}, "has no 99"),
        ({"candidates": pd.DataFrame([(1, 2, 5), (3, 3, 5)])}, "No candidate can be built"),
        ({"max_km": 5}, "no coordinates"),
        ({"budget": -1}, "The budget"),
    ],
)
def test_bad_limits_are_explained(options, words):
    with pytest.raises(csa.InputError, match=words):
        csa.repair(csa.attack(KARATE, 2), **options)
    with pytest.raises(csa.InputError, match=words):
        csa.reinforce(KARATE, 2, **{"budget": 2} | options)


def test_repair_never_answers_for_another_coefficient():
    with pytest.raises(csa.InputError, match="only for unweighted"):
        csa.repair(csa.attack(KARATE, 2, clustering="weighted"))


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_is_worth_what_the_best_attack_on_it_leaves(seed):
    graph, draw = random_graph(seed, 10), random.Random(seed)
    protected, candidates = (
        [0] * (seed % 2),
        list(nx.non_edges(graph))[::2] if seed % 3 == 0 else None,
    )
    plan = csa.reinforce(graph, k := draw.randint(1, 2), 3, candidates or None, None, protected, 1)
    worth = brute_force_alcc(nx.compose(graph, nx.Graph(plan.added)), k, protected)
    assert plan.guarantee <= worth == pytest.approx(plan.attack.final_alcc)
    assert plan.baseline.final_alcc == pytest.approx(brute_force_alcc(graph, k, protected))
    assert bool(plan.added) == (worth > plan.baseline.final_alcc + 1e-9)
    assert len({*plan.added}) == len(plan.added) <= 3
    assert {*map(frozenset, plan.added)} <= {*map(frozenset, candidates or nx.non_edges(graph))}
    for step in plan.steps:
        part = nx.compose(graph, nx.Graph(plan.added[: step.budget]))
        assert step.alcc == pytest.approx(brute_force_alcc(part, k, protected))


def test_the_karate_club_is_held_higher_than_by_any_simple_rule():
    plan = csa.reinforce(KARATE, 4, 8, time_limit=60)  # it ends once swaps stop helping
    reinforced = nx.compose(KARATE, nx.Graph(plan.added))
    assert nx.average_clustering(without(reinforced, plan.attack.removed)) == pytest.approx(
        plan.attack.final_alcc
    )
    assert plan.attack.final_alcc == pytest.approx(csa.attack(reinforced, 4, "optimal").final_alcc)
    assert plan.attack.final_alcc > 0.3913
    assert plan.steps[-1].lowest_degrees == pytest.approx(0.1262, abs=1e-4)


@pytest.mark.parametrize("graph", [nx.complete_graph(6), nx.path_graph(6), nx.empty_graph(3)])
@pytest.mark.parametrize("k", [1, "100%"])
def test_the_extremes_and_no_time_at_all(graph, k):
    plan = csa.reinforce(graph, k, 2, time_limit=0)
    assert plan.guarantee <= plan.attack.final_alcc
    assert plan.baseline.final_alcc <= plan.attack.final_alcc
    assert csa.repair(csa.attack(graph, k, "max_degree")).added == []


def test_the_commands(tmp_path, capsys):
    nx.write_edgelist(KARATE, path := tmp_path / "club.txt", data=False)
    (table := tmp_path / "new.csv").write_text("from,to,cost\n4,5,1\n14,15,2\n1,8,3\n1,2,4\n")
    assert (
        main(["repair", str(path), "--remove", "0,33", "--candidates", str(table), "--json"]) == 0
    )
    found = json.loads(capsys.readouterr().out)
    expected = csa.repair(csa.attack(KARATE, 2, [0, 33]), candidates=[(4, 5), (14, 15), (1, 8)])
    assert (found["alcc_curve"], "Left out" in found["note"]) == (
        pytest.approx(expected.alcc),
        True,
    )
    assert main(["repair", str(path), "--edges", "-k", "2"]) == 0
    assert "After the loss of 2 edges" in capsys.readouterr().out
    assert main(["reinforce", str(path), "-k", "4", "--budget", "3"]) == 0
    assert "at 0.242 instead of 0.129" in capsys.readouterr().out
    assert main(["reinforce", str(path), "-k", "4", "--budget", "3", "--candidates", "1~77"]) == 2
    assert "1~77" in capsys.readouterr().err
