import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.compare import overlap_table, ranking_table
from csa_core.analysis.critical_nodes import removal_table
from csa_core.analysis.results import MOST_OUTCOMES
from csa_core.analysis.sentences import answer, caveats
from csa_core.datasets.recipe import Recipe
from csa_core.workspace.study import Study
from tests.oracles import brute_force_alcc, exact_alcc, random_graph, without

GRAPH = nx.karate_club_graph()


def karate(**settings):
    recipe = Recipe("example", "karate")
    return Study.begin(recipe.make(), recipe, **settings)


def outcome(study, strategy):
    return study.results.outcome(study.scenario.key_of(strategy))


def test_lowering_k_reuses_nested_runs_only(monkeypatch):
    study = karate(k="6")
    for name in ("fast_greedy", "random_fail", "refined"):
        outcome(study, name)
    monkeypatch.setattr("csa_core.analysis.results.outcome_of", None)
    study.change(k="4")
    assert outcome(study, "fast_greedy").result.removed == csa.attack(study.network, 4).removed
    assert len(outcome(study, "random_fail").measure("alcc")) == 5
    assert study.results.find(study.scenario.key_of("refined")) is None


@pytest.mark.parametrize("change", [{"seed": 1}, {"protected": (0,)}, {"k": "6"}])
def test_other_settings_do_not_get_a_stale_outcome(change):
    study = karate(k="5")
    outcome(study, "random_fail")
    study.change(**change)
    assert study.results.find(study.scenario.key_of("random_fail")) is None


def test_kept_outcomes_are_bounded_and_quick_ones_push_out_no_slow_one():
    study = karate()
    costly = study.scenario.key_of("betweenness")
    study.results.outcome(costly)
    for seed in range(50):
        study.change(seed=seed)
        outcome(study, "max_degree")
    assert len(study.results.outcomes) == MOST_OUTCOMES + 1
    assert study.results.find(costly)


def test_random_failure_is_the_mean_of_runs_within_its_band():
    random = outcome(karate(k="4"), "random_fail")
    finals = [float(exact_alcc(GRAPH, run.removed)) for run in random.runs]
    assert len({tuple(run.removed) for run in random.runs}) == 30
    assert random.final_alcc == pytest.approx(np.mean(finals))
    assert [edge[-1] for edge in random.band("alcc")] == pytest.approx([min(finals), max(finals)])
    assert "mean of 30 runs" in caveats([random])[0]


def test_the_exact_search_has_one_proved_result_per_budget():
    exact = outcome(karate(k="5"), "optimal")
    assert [run.k for run in exact.budgets] == [1, 2, 3, 4]
    assert exact.final_alcc == pytest.approx(0.091954, abs=1e-6)
    assert exact.title == "Optimal (proved)"


def test_tables_equal_networkx():
    study = karate(k="5", strategies=("lcc_greedy", "fast_greedy"), own_list=(11, 0))
    rival, greedy, own = found = [outcome(study, name) for name in study.strategies]
    assert answer(greedy) == "Removing 5 of 34 nodes lowers clustering from 0.571 to 0.096 (−83%)."

    best = ranking_table(found).iloc[0]
    curve = [exact_alcc(GRAPH, greedy.result.removed[:step]) for step in range(6)]
    assert best["Strategy"] == "Fast greedy (FAGA)"
    assert best["Fall (%)"] == pytest.approx(float(100 * (1 - curve[-1] / curve[0])))
    assert best["Removals to halve"] == min(s for s in range(6) if curve[s] <= curve[0] / 2)
    common = set(rival.result.removed) & set(greedy.result.removed)
    assert overlap_table(found).iloc[0, 2] == len(common)

    first, second = removal_table(own.result).to_dict("records")
    assert (first["Node"], first["Degree"], first["Triangles broken"]) == ("11", 1, 0)
    assert first["Change in ALCC"] == pytest.approx(float(exact_alcc(GRAPH, [11]) - curve[0]))
    assert second["Triangles broken"] == nx.triangles(without(GRAPH, [11]), 0)


@pytest.mark.parametrize("seed", range(12))
def test_fewest_removals_reach_the_target_and_match_brute_force_on_small_graphs(seed):
    graph = random_graph(seed, 9)
    net = csa.Network.from_networkx(graph)
    for target in (0.0, net.alcc / 2, 1.0):
        result = csa.fewest_removals(net, target)
        fewest = next(k for k in range(10) if brute_force_alcc(graph, k) <= target + 1e-12)
        assert exact_alcc(graph, result.removed) <= target + 1e-12
        assert len(result.removed) == fewest
        assert fewest <= len(csa.fewest_removals(net, target, refine=False).removed)


def test_refine_is_a_switch_and_not_any_truthy_value():
    with pytest.raises(csa.InputError, match="True or False"):
        csa.fewest_removals(karate().network, 0.1, refine="no")


def test_an_unreachable_target_is_explained():
    net = csa.Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    with pytest.raises(csa.InputError, match="protect fewer"):
        csa.fewest_removals(net, 0.1, protected=iter([0, 1, 2]))
