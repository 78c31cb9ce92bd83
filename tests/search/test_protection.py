import json
import math
import pickle
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import pytest

import csa_core as csa
from csa_core.analysis.protection import advice, assurances, steps_table
from csa_core.cli import main
from csa_core.defence import attacker
from csa_core.search import anneal
from tests.oracles import exact_alcc
from tests.search.cases import small_case

KARATE = csa.Network.from_networkx(nx.karate_club_graph())


@pytest.fixture(autouse=True)
def short_walks(monkeypatch):
    monkeypatch.setattr(anneal, "_MOST_WORK", 200_000)


def subsets(nodes, most):
    return [frozenset(some) for size in range(most + 1) for some in combinations(nodes, size)]


def worth_of_defences(graph, k, given, budget):
    """By brute force over both sides: what the best attack leaves of every defence."""
    free = [node for node in graph if node not in given]
    left = {removed: float(exact_alcc(graph, removed)) for removed in subsets(free, k)}
    return {
        defence: min(alcc for removed, alcc in left.items() if not removed & defence)
        for defence in subsets(free, budget)
    }


@pytest.mark.parametrize("seed", range(60))
def test_every_budget_gets_the_defence_that_brute_force_finds(seed):
    graph, k, given = small_case(seed)
    budget = 1 + seed % 3
    plan = csa.protect(csa.Network.from_networkx(graph), k, budget, given, math.inf)
    worth = worth_of_defences(graph, k, given, budget)
    best = max(worth.values())

    assert plan.proved_optimal
    assert plan.protected == given + plan.recommended
    assert not set(plan.attack.removed) & set(plan.protected)
    assert worth[frozenset(plan.recommended)] == pytest.approx(best, abs=1e-11)
    assert len(plan.recommended) == min(len(one) for one in worth if worth[one] > best - 1e-11)
    assert float(exact_alcc(graph, plan.attack.removed)) == pytest.approx(best, abs=1e-11)
    assert plan.baseline.final_alcc == pytest.approx(worth[frozenset()], abs=1e-11)
    assert best - 1e-8 < plan.guarantee <= best
    assert [step.budget for step in plan.steps] == list(range(budget + 1))
    for step in plan.steps:
        within = max(alcc for one, alcc in worth.items() if len(one) <= step.budget)
        assert [step.alcc, worth[frozenset(step.nodes)]] == pytest.approx([within] * 2, abs=1e-11)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("time_limit", [0, math.inf])
def test_without_the_exact_search_no_more_is_claimed_than_is_true(seed, time_limit, monkeypatch):
    monkeypatch.setattr(attacker, "easy_optimum", lambda *_: None)
    monkeypatch.setattr(attacker.optimal, "estimate_seconds", lambda *_: math.inf)
    graph, k, given = small_case(seed)
    plan = csa.protect(csa.Network.from_networkx(graph), k, 2, given, time_limit)
    worth = worth_of_defences(graph, k, given, 2)
    true = worth[frozenset(plan.recommended)]
    assert plan.guarantee <= true <= plan.attack.final_alcc + 1e-11
    assert not plan.proved_optimal or true == pytest.approx(max(worth.values()), abs=1e-11)
    assert bool(plan.recommended) == (plan.attack.final_alcc > plan.baseline.final_alcc + 1e-11)


@pytest.mark.parametrize(
    ("graph", "k", "budget", "unprotected", "best"),
    [
        (nx.karate_club_graph(), 5, 2, 0.091954, 0.285167),
        (nx.karate_club_graph(), 4, 3, 0.128571, 0.392075),
        (nx.les_miserables_graph(), 5, 3, 0.443261, 0.499594),
        (nx.florentine_families_graph(), 3, 2, 0, 0),
    ],
)
def test_known_best_defences(graph, k, budget, unprotected, best):
    plan = csa.protect(csa.Network.from_networkx(graph), k, budget, time_limit=math.inf)
    assert all(one.proved_optimal for one in (plan, plan.attack, plan.baseline))
    found = plan.baseline.final_alcc, plan.attack.final_alcc, plan.guarantee
    assert found == pytest.approx((unprotected, best, best), abs=1e-6)


def test_the_dolphins_whose_best_defence_the_greedy_misjudges(data_dir):
    plan = csa.protect(csa.read_network(data_dir / "dolphins.gml"), 6, 2, time_limit=math.inf)
    assert (plan.proved_optimal, round(plan.guarantee, 6)) == (True, 0.160967)


def test_nothing_is_recommended_when_nothing_helps():
    plan = csa.protect(csa.Network.from_networkx(nx.florentine_families_graph()), 3, 2)
    assert plan.recommended == []
    assert advice(plan).startswith("No defence within this budget helps")


@pytest.mark.slow
@pytest.mark.parametrize("budget", [3, 14])
def test_guarding_some_of_five_cliques_is_seen_not_to_help(budget):
    """Three protected nodes keep a clique's LCC at 1, but the attacker then takes another."""
    cliques = nx.disjoint_union_all([nx.complete_graph(31)] * 5)
    plan = csa.protect(cliques, 38, budget)
    assert (plan.recommended, plan.attack.final_alcc) == ([], pytest.approx(115 / 117))


def test_the_refined_search_finds_the_one_clique_that_can_be_emptied():
    cliques = nx.disjoint_union_all([nx.complete_graph(31)] * 5)
    protected = [31 * clique + place for clique in range(5) for place in range(3)][:-1]
    result = csa.attack(cliques, 38, "refined", protected=protected)
    assert result.final_alcc == pytest.approx(115 / 117)


def test_the_guarantee_has_the_decimals_that_show_what_the_defence_buys():
    graph = nx.disjoint_union_all([nx.karate_club_graph(), *[nx.cycle_graph(3)] * 3000])
    plan = csa.protect(csa.Network.from_networkx(graph), 1, 1)
    reached = assurances(plan)[0].split()[-1].rstrip(".")
    assert len(reached) > len("0.123")
    assert f"holds clustering at {reached} instead" in advice(plan)


def test_it_saves_a_triangle_from_an_attack_on_every_node():
    assert csa.protect(KARATE, 34, 3).guarantee > 0


def test_the_steps_name_the_nodes_that_come_and_go():
    net = csa.Network.from_networkx(nx.les_miserables_graph())
    table = steps_table(csa.protect(net, 1, 2))
    first = csa.attack(net, 1).removed[0]
    assert table["Protect"].tolist() == [
        first,
        f"also {csa.attack(net, 1, protected=[first]).removed[0]}",
    ]
    assert table["Gain per node"][1] == table["ALCC held"][1] - table["ALCC held"][0]


@pytest.mark.slow
def test_a_network_too_large_to_prove_is_judged_by_the_refined_search():
    net = csa.Network.from_networkx(nx.powerlaw_cluster_graph(600, 3, 0.7, seed=0))
    plan = csa.protect(net, 100, 150, time_limit=2)
    assert not plan.proved_optimal
    assert "a better one may exist" in assurances(plan)[1]
    assert 0 < len(set(plan.protected)) <= 150
    assert (plan.attack.strategy, plan.baseline.strategy) == ("refined", "refined")
    greedy = csa.attack(net, 100, protected=plan.protected)
    assert plan.guarantee <= plan.attack.final_alcc <= greedy.final_alcc
    ends = [plan.steps[0].alcc, plan.steps[-1].alcc]
    assert ends == pytest.approx([plan.baseline.final_alcc, plan.attack.final_alcc])
    assert all(a.alcc <= b.alcc + 1e-11 for a, b in pairwise(plan.steps))


def test_budgets_of_nothing_and_of_everything():
    assert csa.protect(KARATE, 5, 0).protected == []
    assert csa.protect(KARATE, 1, 1, iter([0])).protected[0] == 0
    whole = csa.protect(KARATE, 1, 34)
    assert (whole.proved_optimal, whole.guarantee) == (True, pytest.approx(KARATE.alcc))


def test_a_plan_of_the_first_release_claims_no_proof():
    results = Path(__file__).parents[1] / "released" / "results.pickle"
    plan = pickle.loads(results.read_bytes())["protection"]
    assert (plan.proved_optimal, plan.guarantee, plan.steps) == (False, 0, ())


@pytest.mark.parametrize("time_limit", [-1, math.nan, "soon"])
def test_a_bad_time_limit_is_named(time_limit):
    with pytest.raises(csa.InputError, match="time limit"):
        csa.protect(KARATE, 5, 2, time_limit=time_limit)


@pytest.mark.parametrize("budget", [-1, 35, 1.5, "3", None])
def test_a_bad_budget_is_named(budget):
    with pytest.raises(csa.InputError, match="budget"):
        csa.protect(KARATE, 5, budget)


def test_the_commands(tmp_path, capsys):
    path = tmp_path / "karate.txt"
    nx.write_edgelist(nx.karate_club_graph(), path, data=False)

    def output(command, *flags):
        assert main([command, str(path), "-k", "5", *flags]) == 0
        return capsys.readouterr().out

    assert "below 0.0919; the best set found reaches 0.09" in output("bound")
    bound = json.loads(output("bound", "--protected", "0", "--json"))
    assert bound["lower_bound"] == pytest.approx(bound["attack"]["alcc"][-1], abs=1e-8)
    assert "0" not in bound["attack"]["removed"]

    text = output("protect", "--budget", "2")
    assert "which leaves 0.285." in text
    assert "no other choice" in text
    assert "no other choice" not in output("protect", "--budget", "2", "--time-limit", "0")
    result = json.loads(output("protect", "--budget", "2", "--protected", "5", "--json"))
    assert result["protected"] == ["5", *result["recommended"]]
    assert result["attack"]["alcc"][-1] > result["baseline"]["alcc"][-1]
    assert result["proved_optimal"]
    assert result["guarantee"] == pytest.approx(result["steps"][-1]["alcc"])
    assert result["steps"][-1]["recommended"] == result["recommended"]
    assert main(["protect", str(path), "-k", "5", "--budget", "-1"]) == 2
