"""The lesson on random failure against removing each node in turn."""

import re

import networkx as nx
import pytest

from csa_core import Network, read_network
from csa_core.lessons.chance import arithmetic, mean_quiz, single_failures
from csa_core.views.lesson_charts import failures_chart
from tests.oracles import exact_alcc, exact_lcc, random_graph, without

GRAPHS = [*map(random_graph, range(40)), *map(nx.complete_graph, (1, 2, 3, 5))]


@pytest.mark.parametrize("graph", GRAPHS)
def test_changes_and_their_mean_are_exact(graph):
    changes = [exact_alcc(graph, [node]) - exact_alcc(graph) for node in graph]
    failures = single_failures(Network.from_networkx(graph))
    assert failures.changes.tolist() == pytest.approx([float(one) for one in changes], abs=1e-12)
    assert failures.mean_change == sum(changes) / len(changes) <= 0
    assert (changes[failures.worst], changes[failures.best]) == (min(changes), max(changes))

    expected = {
        "Falls": sum(one < 0 for one in changes),
        "Rises": sum(one > 0 for one in changes),
        "Stays the same": changes.count(0),
    }
    assert [failures.n_falls, failures.n_rises, failures.n_unchanged] == list(expected.values())
    drawn = {bars.name: sum(bars.y) for bars in failures_chart(failures, []).data}
    assert {"Stays the same": 0} | drawn == expected


@pytest.mark.parametrize("seed", range(10))
def test_the_arithmetic_and_the_question_follow_the_lccs(seed):
    graph = random_graph(seed)
    network, old = Network.from_networkx(graph), exact_lcc(graph)
    failures = single_failures(network)
    for node in graph:
        moved = sum(lcc - old[other] for other, lcc in exact_lcc(without(graph, [node])).items())
        text = arithmetic(network, failures, node).replace("−", "-")
        shown = [float(number) for number in re.findall(r"-?\d[\d.]*", text)]
        assert shown == pytest.approx([old[node], moved], rel=0.006)
    falls = sum(exact_alcc(graph, [node]) for node in graph) < len(graph) * exact_alcc(graph)
    assert mean_quiz(failures).right == ["It falls" if falls else "It stays the same"]


def test_the_exact_mean_holds_on_a_real_network(data_dir):
    failures = single_failures(read_network(data_dir / "hep.txt"))
    assert failures.changes.mean() == pytest.approx(float(failures.mean_change), rel=1e-9)
