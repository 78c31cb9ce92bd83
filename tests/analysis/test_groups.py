"""Communities, groups and what-if, against NetworkX."""

import networkx as nx
import numpy as np
import pytest

from csa_core.analysis.communities import find_communities
from csa_core.analysis.groups import group_table, useful_groupings
from csa_core.analysis.what_if import beside_greedy, fail_nodes, node_facts
from csa_core.attacks import attack, solve
from csa_core.errors import InputError
from csa_core.network import Network, build_network
from csa_core.network.attributes import NO_VALUE, grouping_by, named_group, numbers_of
from csa_core.problem import Problem
from csa_core.snapshot import Snapshot

GRAPHS = {
    "planted": nx.planted_partition_graph(6, 40, 0.4, 0.01, seed=1),
    "hubs": nx.powerlaw_cluster_graph(300, 3, 0.6, seed=2),
    "dense": nx.gnp_random_graph(100, 0.5, seed=3),
    "scattered": nx.gnp_random_graph(300, 0.006, seed=4),
}


def with_attributes(graph, **columns):
    return build_network(range(len(graph)), np.array(graph.edges, int), attributes=columns)


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_communities_are_as_modular_as_those_of_networkx(graph):
    found = find_communities(Network.from_networkx(graph))
    parts = [set(np.flatnonzero(found == one).tolist()) for one in range(found.max() + 1)]
    theirs = nx.community.louvain_communities(graph, seed=0)
    assert nx.community.modularity(graph, parts) > nx.community.modularity(graph, theirs) - 0.02
    assert list(map(len, parts)) == sorted(map(len, parts), reverse=True)


def test_without_edges_each_node_is_its_own_community():
    assert find_communities(Network.from_networkx(nx.empty_graph(3))).tolist() == [0, 1, 2]


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_the_table_by_group_agrees_with_networkx(graph):
    teams = np.random.default_rng(0).choice(list("abc"), len(graph)).tolist()
    network = with_attributes(graph, team=teams)
    result = attack(network, 20, "max_degree")
    table = group_table(Snapshot(result, 12), grouping_by(network, "team"), "Gone")
    left = graph.subgraph(set(graph) - set(result.removed[:12])).copy()
    before, after = nx.clustering(graph), nx.clustering(left)
    assert table.Gone.is_monotonic_decreasing
    assert set(table.Group) == set("abc")
    for name, *figures in table.itertuples(index=False):
        nodes = [node for node in graph if teams[node] == name]
        survivors = [node for node in nodes if node in left]
        assert figures == pytest.approx(
            [
                len(nodes),
                len(nodes) - len(survivors),
                sum(before[node] > 0 and left.degree[node] < 2 for node in survivors),
                np.mean([before[node] for node in nodes]),
                np.mean([after[node] for node in survivors]),
            ]
        )


def test_a_group_with_no_survivor_has_no_mean_after():
    network = with_attributes(nx.complete_graph(4), team=["a", "b", "b", "b"])
    snapshot = Snapshot(fail_nodes(Problem(network, 1), [0]), 1)
    table = group_table(snapshot, grouping_by(network, "team"), "Gone")
    assert table["Mean LCC after"].fillna(-1).tolist() == [-1, 1]


def test_a_group_is_named_by_its_attribute_and_value():
    network = with_attributes(
        nx.path_graph(5), State=["TX", "tx", "CA", None, " TX"], year=[1.0, 1, 2, 2.5, None]
    )
    assert named_group(network, "state = ca") == [2]
    assert named_group(network, "State=TX") == [0, 4]
    assert named_group(network, "State=Tx") == [0, 1, 4]
    assert named_group(network, "State=") == named_group(network, f"State={NO_VALUE}") == [3]
    assert named_group(network, "year=1") == [0, 1]
    assert named_group(network, "city=TX") is named_group(network, "State") is None
    with pytest.raises(InputError, match=r"No node has State “NY”\. Its values are TX, tx"):
        named_group(network, "state=NY")


def test_only_shared_values_make_groups_and_only_numbers_make_a_scale():
    columns = {"name": list("abcd"), "all": [1] * 4, "side": [True, False] * 2}
    network = with_attributes(nx.path_graph(4), **columns, age=["7", 8.5, "n/a", None])
    assert [one.title for one in useful_groupings(network)] == ["side"]
    assert numbers_of(network, "name") is numbers_of(network, "side") is None
    assert np.nan_to_num(numbers_of(network, "age"), nan=-1).tolist() == [7, 8.5, -1, -1]


def test_failures_ignore_k_and_spare_the_protected():
    graph = nx.karate_club_graph()
    result = fail_nodes(Problem(Network.from_networkx(graph), 1, (5,)), [2, 5, 0, 33])
    assert result.removed == [2, 0, 33]
    left = graph.subgraph(set(graph) - {2, 0, 33})
    assert result.final_alcc == pytest.approx(nx.average_clustering(left))
    assert dict(node_facts(Snapshot(result, 3), 1))["Neighbours"] == f"9, now {left.degree[1]}"
    facts = dict(node_facts(Snapshot(result, 3), 33))
    assert facts["If it alone fails"] == "ALCC 0.571 → 0.390 (−32%)"


@pytest.mark.parametrize(
    ("nodes", "ending"), [([0], "reaches 0.390."), ([33], "reaches 0.390. You match it.")]
)
def test_the_greedy_gets_as_many_removals(nodes, ending):
    own = fail_nodes(Problem(Network.from_networkx(nx.karate_club_graph()), 9), nodes)
    assert beside_greedy(own, solve(own.problem)) == f"With 1 removal the fast greedy {ending}"
