import json
from itertools import combinations

import networkx as nx
import pytest

import csa_core as csa
from csa_core.cli import main
from tests.oracles import exact_alcc
from tests.search.cases import small_case

KARATE = csa.Network.from_networkx(nx.karate_club_graph())


def left_by_attack(net, k, protected):
    return csa.attack(net, k, protected=protected).final_alcc


@pytest.mark.parametrize("seed", range(60))
def test_never_worse_than_the_first_picks_or_nothing(seed):
    graph, k, given = small_case(seed)
    net, budget = csa.Network.from_networkx(graph), 1 + seed % 3
    result = csa.protect(net, k, budget, given)
    assert result.protected == given + result.recommended
    assert len(set(result.protected)) == len(result.protected) <= len(given) + budget
    assert result.attack.removed == csa.attack(net, k, protected=result.protected).removed
    assert result.attack.final_alcc == pytest.approx(
        float(exact_alcc(graph, result.attack.removed))
    )
    first_picks = csa.attack(net, budget, protected=given).removed
    for rival in ([], first_picks, result.baseline.removed[:budget]):
        assert result.attack.final_alcc >= left_by_attack(net, k, given + rival) - 1e-11


def test_it_finds_the_best_pair_which_is_not_the_first_picks():
    best = max(left_by_attack(KARATE, 5, pair) for pair in combinations(KARATE.nodes, 2))
    assert csa.protect(KARATE, 5, 2).attack.final_alcc == pytest.approx(best)
    assert best > left_by_attack(KARATE, 5, csa.attack(KARATE, 2).removed) + 0.05


def test_it_saves_a_triangle_from_an_attack_on_every_node():
    assert csa.protect(KARATE, 34, 3).attack.final_alcc > 0


@pytest.mark.slow
def test_a_large_budget_is_spent_in_batches_and_repeats():
    net = csa.Network.from_networkx(nx.powerlaw_cluster_graph(600, 3, 0.7, seed=0))
    result = csa.protect(net, 100, 150)
    assert len(set(result.protected)) == 150
    assert result.protected == csa.protect(net, 100, 150).protected
    assert result.attack.final_alcc > left_by_attack(net, 100, csa.attack(net, 150).removed)


def test_budgets_of_nothing_and_of_everything():
    assert csa.protect(KARATE, 5, 0).protected == []
    assert csa.protect(KARATE, 5, 34).attack.final_alcc == pytest.approx(KARATE.alcc)
    assert csa.protect(KARATE, 1, 1, iter([0])).protected[0] == 0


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

    assert "below 0.0919; the best set found reaches 0.0920" in output("bound")
    bound = json.loads(output("bound", "--protected", "0", "--json"))
    assert bound["lower_bound"] == pytest.approx(bound["attack"]["alcc"][-1], abs=1e-8)
    assert "0" not in bound["attack"]["removed"]

    assert "not a proof" in output("protect", "--budget", "2")
    result = json.loads(output("protect", "--budget", "2", "--protected", "5", "--json"))
    assert result["protected"] == ["5", *result["recommended"]]
    assert result["attack"]["alcc"][-1] > result["baseline"]["alcc"][-1]
    assert main(["protect", str(path), "-k", "5", "--budget", "-1"]) == 2
