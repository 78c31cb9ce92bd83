import json

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.spread import aftermaths
from csa_core.cli import main
from csa_core.experiments.rewiring import CASCADE, COMPLEX, THRESHOLD, sweep
from csa_core.influence.models import Contagion
from csa_core.problem import Problem

STAR = csa.Network.from_networkx(nx.star_graph(19))
CERTAIN = Contagion("ic", 1.0)


def removing(network, ids):
    return Outcome(csa.attack(network, len(ids), ids))


@pytest.mark.slow
def test_only_complex_contagion_falls_with_clustering():
    sweeps = [sweep(contagion, side=40) for contagion in (CASCADE, THRESHOLD, COMPLEX)]
    assert [found.trend for found in sweeps] == [1, 1, -1]
    assert sweeps[0].alcc[0] == pytest.approx(0.5)
    assert np.all(np.diff(sweeps[0].alcc) < 0)


def test_the_random_baseline_removes_as_many_nodes_as_its_attack():
    clique = csa.Network.from_networkx(nx.complete_graph(9))
    attacks = [removing(clique, range(count)) for count in (2, 5, 9)]
    intact, rows = aftermaths(Problem(clique, 1), attacks, CERTAIN, 100)
    assert intact.mean == 9
    assert [(row.attacked.mean, row.by_chance.mean) for row in rows] == [(7, 7), (4, 4), (0, 0)]
    assert {row.against_chance for row in rows} == {"no clear difference"}


def test_losing_the_hub_is_worse_than_chance():
    _, (row,) = aftermaths(Problem(STAR, 1), [removing(STAR, [0])], CERTAIN, 100)
    assert (row.attacked.mean, row.against_chance) == (1, "less spread")


def test_the_interval_of_random_removal_allows_for_which_nodes_are_drawn():
    attack = removing(STAR, range(10))
    found = [
        aftermaths(Problem(STAR, 1, seed=seed), [attack], CERTAIN, 200)[1][0].by_chance
        for seed in range(40)
    ]
    # Half of the draws take the hub and leave 1 node in reach; the others leave 10.
    assert sum(low <= 5.5 <= high for low, high in (f.interval for f in found)) >= 35


def test_random_removal_spares_protected_nodes():
    allowed = np.arange(20) > 0
    _, (row,) = aftermaths(
        Problem(STAR, 1).allowing_only(allowed), [removing(STAR, range(1, 11))], CERTAIN, 100
    )
    assert row.by_chance.interval == (10, 10)


@pytest.fixture
def bowtie(tmp_path):
    path = tmp_path / "bowtie.csv"
    path.write_text("source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,c\n")
    return str(path)


def test_the_command_simulates_and_attacks(bowtie, capsys):
    assert main(["spread", bowtie, "--model", "complex", "--start", "a,b"]) == 0
    assert "reaches 3.00 of 5 nodes" in capsys.readouterr().out
    assert main(["spread", bowtie, "--model", "complex"]) == 0
    assert "--with-neighbours" in capsys.readouterr().out
    assert main(["spread", bowtie, "--probability", "1", "-k", "1", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    faga = printed["attacks"][0]
    assert (printed["mean"], faga["removed"], faga["mean"]) == (5, ["c"], 2)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--model lt --probability 0.2", "only for --model ic"),
        ("-r 3", "only for --model complex"),
        ("--probability half", "1/degree"),
        ("--strategy max_degree", "needs the number"),
        ("--start a -k 1", "Leave out"),
        ("--start z", "no node 'z'"),
        ("--trials 0", "trials"),
    ],
)
def test_the_command_refuses_what_it_would_have_to_ignore(bowtie, capsys, flags, message):
    assert main(["spread", bowtie, *flags.split()]) == 2
    assert message in capsys.readouterr().err
