"""Stability, rewiring and the null model against NetworkX, and the sentences made from them."""

import json
import threading
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from csa_core import InputError, Network, attack, read_network
from csa_core.analysis.confidence import trials
from csa_core.analysis.confidence.agreement import GREEDY_FOR, Agreement, AgreementCheck
from csa_core.analysis.confidence.null_model import NullModelCheck, null_model, null_model_of
from csa_core.analysis.confidence.rewiring import rewired, share_of_edges_kept
from csa_core.analysis.confidence.stability import (
    STABILITY_EFFORT,
    StabilityCheck,
    stability,
    stability_of,
)
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Scenario
from csa_core.analysis.sentences import _main_part, cause_of_fall
from csa_core.cli import main
from csa_core.kernels.random_numbers import new_states
from csa_core.measures.fall import Fall
from csa_core.work import threads
from csa_core.work.progress import Cancelled, checkpoint, watch
from tests.dense_graphs import FAMILIES, dense_case
from tests.oracles import exact_alcc

KARATE = Network.from_networkx(nx.karate_club_graph())
LES_MIS = Network.from_networkx(nx.les_miserables_graph())


def told(check, found):
    return check.describe(Scenario(found.result.problem), found)


def as_graph(network):
    graph = nx.empty_graph(network.n_nodes)
    graph.add_edges_from(network.edge_array().tolist())
    return graph


@pytest.mark.parametrize("family", FAMILIES)
def test_rewiring_keeps_every_degree_and_stays_simple(family):
    graph = dense_case(family, 0, 100)[0]
    net = Network.from_networkx(graph)
    copy = rewired(net, 1)
    assert dict(as_graph(copy).degree) == dict(graph.degree)
    assert (copy.origin.self_loops, copy.origin.repeats) == (0, 0)
    kept = sum(graph.has_edge(*edge) for edge in copy.edge_array().tolist()) / net.n_edges
    assert share_of_edges_kept(net, copy) == pytest.approx(kept)
    assert (kept == 1) == (family == "clique")


@pytest.mark.slow
def test_rewiring_meets_all_graphs_with_these_degrees_equally_often():
    ring = Network.from_networkx(nx.cycle_graph(6))  # 60 hexagons and 10 pairs of triangles
    counts = np.array([*Counter(rewired(ring, seed).digest for seed in range(3500)).values()])
    assert len(counts) == 70
    assert ((counts - 50) ** 2 / 50).sum() < 111  # chi-squared, exceeded once in 1,000


@pytest.mark.slow
def test_reference_values():
    shares = stability(KARATE, 4, trials=1000)
    true = {0: 0.98, 33: 0.89, 5: 0.82, 32: 0.60, 7: 0.21}
    assert {node: shares[node] for node in true} == pytest.approx(true, abs=0.05)
    assert list(shares)[:4] == [0, 33, 5, 32]
    alcc = null_model(LES_MIS, 5, trials=200).alcc
    assert [alcc.mean(), alcc.std()] == pytest.approx([0.212, 0.020], abs=0.005)


def test_stability_at_its_extremes_and_with_protected_nodes():
    assert stability(KARATE, 4, missing=0, trials=3) == dict.fromkeys([33, 0, 5, 32], 1.0)
    assert stability(KARATE, 4, missing=1, trials=3) == {}
    shares = stability(KARATE, 4, "max_degree", trials=20, protected=[33])
    assert 33 not in shares
    assert sum(shares.values()) == pytest.approx(4)
    assert max(stability(KARATE, 4, "random_fail", missing=0, trials=40).values()) < 0.5


def test_the_null_model_equals_networkx_on_its_rewirings():
    null = null_model_of(attack(KARATE, 3, seed=7), 4)
    curves = []
    for row, seed in zip(null.to_frame().itertuples(), new_states(7, 4).tolist(), strict=True):
        graph, removed = as_graph(copy := rewired(KARATE, seed)), attack(copy, 3).removed
        curve = np.array([float(exact_alcc(graph, removed[:step])) for step in range(4)])
        assert [row.alcc, row.alcc_after] == pytest.approx(curve[[0, -1]])
        curves.append(curve / curve[0])
    true = [summary(curves, axis=0) for summary in (np.min, np.mean, np.max)]
    np.testing.assert_allclose([null.lowest, null.mean, null.highest], true)


def test_trials_repeat_from_the_seed_on_any_number_of_cores(monkeypatch):
    def run(seed):
        frame = null_model(KARATE, 4, trials=5, seed=seed)
        return stability(KARATE, 4, trials=20, seed=seed), frame.to_dict()

    first = run(3)
    monkeypatch.setattr(threads, "N_WORKERS", 1)
    assert run(3) == first
    assert all(ours != theirs for ours, theirs in zip(run(4), first, strict=True))


def test_cancel_reaches_into_a_running_trial():
    is_inside, finished = threading.Event(), []

    def alter(seed):
        is_inside.set()
        checkpoint(0.5)
        finished.append(seed)
        return KARATE

    def listener(fraction, text):
        if is_inside.is_set():
            raise Cancelled

    result = attack(KARATE, 2)
    with pytest.raises(Cancelled), watch(listener):
        list(trials.attacks_on_copies(result, alter, 50))
    assert finished == []


def test_a_costly_question_gets_fewer_trials_and_says_so(monkeypatch):
    result = attack(KARATE, 4)
    assert STABILITY_EFFORT.trials_for(result) == 200
    monkeypatch.setattr(trials, "_BUDGET_SECONDS", 0)
    found = stability_of(result, 0.05, STABILITY_EFFORT.trials_for(result))
    assert "20 of the usual 200 trials" in told(StabilityCheck("", 0, 0), found).notes[-1]


@pytest.mark.parametrize(
    ("graph", "k", "start"),
    [
        (nx.complete_graph(9), 2, "Rewiring cannot mix"),
        (nx.complete_multipartite_graph(1, 1, 9), 1, "Rewiring cannot mix"),
        (nx.caveman_graph(30, 3), 2, "no accident of its degrees: rewiring leaves 0"),
        (nx.karate_club_graph(), 20, "usually breaks them all"),
        (nx.les_miserables_graph(), 5, "No, less fragile"),
        (nx.gnp_random_graph(40, 0.4, 1), 3, "No clear difference"),
    ],
)
def test_the_null_model_says_what_it_can_tell(graph, k, start):
    null = null_model_of(attack(Network.from_networkx(graph), k), 20)
    assert start in told(NullModelCheck("", 0), null).answer
    assert bool(null.to_frame().attrs["note"]) == (
        "fragile" not in start and "difference" not in start
    )


@pytest.mark.parametrize(
    ("fall", "words"),
    [
        (Fall(-0.02, 0.14, 0.01, 10), "The whole fall comes from 10 nodes"),
        (Fall(0.0, 0.999, 0.001, 1), "Over 99% of the fall comes from 1 node left"),
        (Fall(0.0, 0.1, 0.3, 2), "mainly from survivors that lose triangles, and 25% from 2 nodes"),
        (
            Fall(0.2, 0.0, 0.1, 0),
            "the removed nodes' own clustering.",
        ),
        (Fall(-0.2, 0.0, 0.1, 0), "The rise comes mainly from removing nodes"),
        (Fall(0.0, 0.1, -0.3, 1), "The rise comes mainly from survivors"),
    ],
)
def test_the_cause_names_the_largest_part(fall, words):
    assert words in _main_part(fall)


@pytest.mark.parametrize(
    ("net", "k", "words"),
    [(LES_MIS, 5, ("No. ", "−23%", "−1%", "+37%")), (KARATE, 8, ("Yes. ", "−100%"))],
)
def test_agreement(net, k, words):
    greedy = [attack(net, k, strategy.name) for strategy in GREEDY_FOR.values()]
    agreement = Agreement(greedy[0], greedy)
    assert all(word in told(AgreementCheck(""), agreement).answer for word in words)
    assert set(net.ids(agreement.common)) == set.intersection(*(set(one.removed) for one in greedy))


@pytest.mark.parametrize(
    "wrong",
    [{"missing": 5}, {"missing": float("nan")}, {"trials": 0}, {"strategy": [99]}, {"seed": -1}],
)
def test_bad_arguments_are_refused(wrong):
    with pytest.raises(InputError):
        stability(KARATE, 2, **wrong)


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.path_graph(6), nx.complete_graph(5)])
def test_the_command_gives_what_the_library_does(graph, tmp_path, capsys):
    nx.write_edgelist(graph, path := tmp_path / "edges.txt", data=False)
    command = ["confidence", str(path), "-k", "2", "--trials", "9", "--rewirings", "3"]
    assert main([*command, "--json"]) == 0
    found, net = json.loads(capsys.readouterr().out), read_network(path)
    shares = {one["id"]: one["share"] for one in found["stability"]["shares"]}
    assert shares == stability(net, 2, trials=9)
    assert found["null_model"]["alcc_after"] == null_model(net, 2, trials=3).alcc_after.tolist()
    assert found["fall"]["stranded"] == attack(net, 2).fall.stranded
    assert len(found["answers"]) == ((4 + bool(net.weights)) if net.n_triangles else 0)
    assert main(command) == 0
    text = capsys.readouterr().out
    assert all(sentence in text for sentence in found["answers"].values())
    assert main([*command, "--missing", "5"]) == 2


def test_the_attack_command_names_the_cause_and_adds_measures_on_request(tmp_path, capsys):
    nx.write_edgelist(nx.les_miserables_graph(), path := tmp_path / "edges.txt", data=False)
    command = ["attack", str(path), "-k", "5", "--measure", "efficiency"]
    assert main(command) == 0
    text = capsys.readouterr().out
    assert "The whole fall comes from 10 nodes" in text
    assert "Efficiency: from 0.4353 to 0.1935." in text
    assert main([*command, "--json"]) == 0
    (result,) = json.loads(capsys.readouterr().out)["results"]
    assert "alcc_deg2" not in result
    assert round(result["efficiency"][-1], 6) == 0.193472
    assert round(result["robustness"]["alcc"], 6) == 0.845846


@pytest.mark.parametrize("strategy", ["max_degree", "betweenness", "lcc_greedy", "random_fail"])
def test_a_fall_is_explained_where_it_happened_or_not_at_all(strategy):
    graph = nx.karate_club_graph()
    result = attack(graph, 33, strategy)
    step = result.alcc.index(0)
    said = cause_of_fall(Outcome(result))
    assert f"reaches 0 after {step} removals" in said
    if step > 17:
        assert "comes" not in said
    else:
        assert said.endswith(cause_of_fall(Outcome(attack(graph, step, strategy))))


def test_a_k_at_which_the_rewirings_cannot_be_compared_leads_to_one_at_which_they_can():
    network = Network.from_networkx(nx.powerlaw_cluster_graph(1500, 2, 0.9, seed=0))
    null = null_model_of(attack(network, "10%"), 8)
    assert f"set k to {null.comparable_k}." in null.obstacle
    assert not null_model_of(attack(network, null.comparable_k), 8).obstacle
