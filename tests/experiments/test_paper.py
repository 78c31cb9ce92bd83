import json
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations

import networkx as nx
import pytest

import csa_core as csa
from csa_core.analysis.series import series_of
from csa_core.cli import main
from csa_core.datasets.generators import PRESETS
from csa_core.experiments import evaluation as evaluating
from csa_core.experiments import small_case
from csa_core.experiments.claims import AGREES, DIFFERS, UNCHECKED, judge, tally
from csa_core.experiments.datasets import DATASETS
from csa_core.experiments.evaluation import evaluate, evaluate_real
from csa_core.experiments.printed_formula import counterexample, printed_drop
from csa_core.experiments.rewiring import sweep
from csa_core.influence.simulate import Estimate
from csa_core.views.paper_charts import time_chart
from csa_core.work.progress import watch
from tests.oracles import exact_alcc, without

SMALLER = {"er": {"n": 400, "p": 0.02}, "ba": {"n": 400}, "ws": {"side": 20, "hops": 3, "p": 0.3}}


@pytest.fixture(scope="module")
def progress():
    return []


@pytest.fixture(scope="module")
def evaluation(progress):
    """The real evaluation on smaller networks; the browser test runs it at full size."""
    with pytest.MonkeyPatch.context() as patch, watch(lambda done, text: progress.append(done)):
        for key, parameters in SMALLER.items():
            patch.setitem(PRESETS, key, replace(PRESETS[key], parameters=parameters))
        patch.setattr(evaluating, "sweep", partial(sweep, side=30))
        return evaluate()


def graph_from(network):
    graph = nx.empty_graph(network.n_nodes)
    graph.add_edges_from(network.edge_array().tolist())
    return graph


def judged(evaluation, words):
    (judgement,) = [found for found in judge(evaluation) if words in found.claim]
    return judgement


@pytest.mark.slow
def test_every_result_matches_networkx(evaluation):
    assert list(evaluation.experiments) == ["er", "ws", "ba", "er35"]
    for experiment in evaluation.experiments.values():
        graph = graph_from(experiment.network)
        for outcome in experiment.outcomes.values():
            lcc = nx.clustering(without(graph, outcome.result.removed)).values()
            assert outcome.result.final_alcc == pytest.approx(sum(lcc) / len(lcc))
            assert outcome.result.max_lcc[-1] == pytest.approx(max(lcc))


@pytest.mark.slow
def test_a_first_look_gives_the_verdicts_that_the_whole_rerun_gives(evaluation):
    quick = judge(evaluating.first_look())
    assert set(quick) < set(judge(evaluation))
    assert {found.verdict for found in quick} == {AGREES, DIFFERS}


def test_progress_runs_to_the_end(evaluation, progress):
    assert (min(progress), max(progress)) == (0, pytest.approx(1, abs=0.01))


def test_the_stated_seed_gives_the_triangle_free_optimum(evaluation):
    small = evaluation.small
    graph = graph_from(PRESETS["er35"].generate(small.seed))
    assert small.optimum.proved_optimal
    assert len(small.optimum.removed) <= 7
    assert exact_alcc(graph) > exact_alcc(graph, small.optimum.removed) == 0
    assert f"seed {small.seed}" in small.answer


def test_if_no_seed_is_triangle_free_the_claim_fails(evaluation, monkeypatch):
    monkeypatch.setattr(small_case, "MOST_DRAWS", 2)
    unlucky = replace(evaluation, small=small_case.solve_small_case())
    assert judged(evaluation, "leave no triangle").verdict == AGREES
    assert judged(unlucky, "leave no triangle").verdict == DIFFERS


def test_verdicts_follow_the_measurements(evaluation):
    torus, cascade = evaluation.experiments["ws"], evaluation.sweeps["ic"]
    swapped = {
        "fast_greedy": torus.outcomes["random_fail"],
        "random_fail": torus.outcomes["fast_greedy"],
    }
    other = replace(
        evaluation.including("ws", replace(torus, outcomes={**torus.outcomes, **swapped})),
        sweeps={**evaluation.sweeps, "ic": replace(cascade, reached=cascade.reached[::-1])},
        crossings=[replace(evaluation.crossings[0], simulated=Estimate(0.3, (0.29, 0.31), 99))],
    )
    for words in ("No other heuristic", "far ahead", "never rises", "shares j", "only highest LCC"):
        assert (judged(evaluation, words).verdict, judged(other, words).verdict) == (
            AGREES,
            DIFFERS,
        )
    assert judged(evaluation, "cascade spread").verdict == DIFFERS
    assert judged(other, "cascade spread").verdict == AGREES


def test_a_missing_network_or_a_stand_in_decides_nothing(evaluation):
    karate = evaluate_real("nethept", csa.Network.from_networkx(nx.karate_club_graph()))
    missing = judged(evaluation, "ALCC of NetHEPT")
    stood_in = judged(evaluation.including("nethept", karate), "ALCC of NetHEPT")
    assert (missing.verdict, missing.measured) == (UNCHECKED, "Not loaded: NetHEPT.")
    assert stood_in.verdict == UNCHECKED
    assert stood_in.measured == "NetHEPT stand-in (not counted): ALCC −31.6% at k = 1."


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.empty_graph(3), nx.complete_graph(3)])
def test_any_network_can_stand_in(evaluation, graph):
    for key in DATASETS:
        experiment = evaluate_real(key, csa.Network.from_networkx(graph))
        verdicts = [found.verdict for found in judge(evaluation.including(key, experiment))]
        assert verdicts == [found.verdict for found in judge(evaluation)]
        outcomes = list(experiment.outcomes.values())
        chart = time_chart(series_of(outcomes), [one.result.seconds for one in outcomes])
        assert len(chart.data[0].x) == len(outcomes) == 6


def test_the_real_arxiv_network(evaluation, data_dir):
    arxiv = evaluate_real("arxiv", csa.read_network(data_dir / "ca-GrQc.txt"))
    with_arxiv = evaluation.including("arxiv", arxiv)
    assert (arxiv.k, arxiv.stand_in) == (1309, False)
    assert judged(with_arxiv, "ALCC of ArXiv").verdict == AGREES
    assert judged(with_arxiv, "26,197 nodes")[-2:] == ("ArXiv: 5,242 nodes.", DIFFERS)


def test_the_printed_formula_favours_a_node_that_raises_alcc(evaluation):
    network = counterexample()
    graph = graph_from(network)
    favoured = max(graph, key=partial(printed_drop, network))
    assert exact_alcc(graph, [favoured]) - exact_alcc(graph) == Fraction(3, 140)
    assert judged(evaluation, "Lemma 5").verdict == DIFFERS


def test_the_printed_formula_is_right_where_every_node_is_a_neighbour():
    graph = nx.Graph(combinations(range(5), 2))
    graph.add_edges_from([(0, 5), (1, 5)])
    true_drop = exact_alcc(graph) - exact_alcc(graph, [0])
    assert printed_drop(csa.Network.from_networkx(graph), 0) == true_drop


def test_the_command_prints_tables_and_claims(evaluation, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(evaluating, "evaluate", lambda seed: evaluation)
    assert main(["paper"]) == 0
    text = capsys.readouterr().out
    assert "Optimal (proved)" in text
    assert text.endswith(tally(judge(evaluation)) + "\n")

    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "club.txt", data=False)
    assert main(["paper", "--json", "--facebook", str(tmp_path / "club.txt")]) == 0
    facebook = json.loads(capsys.readouterr().out)["networks"]["facebook"]
    assert facebook["stand_in"]
    assert facebook["results"][0]["alcc"] == pytest.approx([0.570638, 0.390373], abs=1e-6)
    assert main(["paper", "--arxiv", str(tmp_path / "absent.txt")]) == 2
