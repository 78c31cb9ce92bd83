"""Choices follow node ids through another cut-off or reading, and through another tab's edits."""

import random

import networkx as nx
import pytest

from csa_core import Network
from csa_core.datasets.recipe import Recipe
from csa_core.workspace.saved.opening import open_saved
from csa_core.workspace.saved.writing import save_study
from csa_core.workspace.study import LISTS as ALL_LISTS
from csa_core.workspace.study import Study
from tests.exports.studies import finished

RECIPE = Recipe("file", "ties.csv")
GRAPH = nx.les_miserables_graph()


def network_of(ids):
    graph = nx.empty_graph(ids)
    graph.add_edges_from(GRAPH.subgraph(ids).edges)
    return Network.from_networkx(graph)


LISTS = {name: title for name, (fails, title) in ALL_LISTS.items() if fails == "nodes"}


def lists_of(study):
    return {name: study.network.ids(study.settings[name]) for name in LISTS}


@pytest.mark.parametrize("seed", range(5))
def test_lists_follow_ids_name_what_is_gone_and_come_back(seed):
    draw, whole = random.Random(seed), network_of(list(GRAPH))
    chosen = {name: tuple(draw.sample(range(77), 9)) for name in LISTS}
    study, left = Study.begin(whole, RECIPE, k="7", **chosen), draw.sample(list(GRAPH), 40)

    part, notes = study.following(network_of(left), RECIPE)
    assert (part.id, part.k_text) == (study.id, "7")
    for name, ids in lists_of(study).items():
        assert lists_of(part)[name] == [one for one in ids if one in left]
        (note,) = [note for note in notes if LISTS[name] in note]
        assert all(one in note for one in ids if one not in left)

    again, notes = open_saved(save_study(part)).following(whole, RECIPE)
    assert (lists_of(again), notes) == (lists_of(study), [])


def test_a_k_that_no_longer_fits_is_named():
    study = Study.begin(network_of(list(GRAPH)), RECIPE, k="50")
    _, notes = study.following(network_of(list(GRAPH)[:20]), RECIPE)
    assert notes == ["k was 50, which is too many now. It is 5."]


def test_results_outlast_a_new_name_but_not_other_edges():
    study = finished(Network.from_networkx(GRAPH), RECIPE, strategies=("fast_greedy",))
    (before,), (after,) = (
        study.scenario.known_outcomes(),
        study.renamed("new").scenario.known_outcomes(),
    )
    assert after.result.network.origin.name == "new"
    assert (after.result.removed, after.result.seconds) == (
        before.result.removed,
        before.result.seconds,
    )
    assert study.following(study.network.cut(3), RECIPE)[0].scenario.known_outcomes() == []


def test_an_edit_of_a_list_keeps_the_nodes_that_are_hidden_for_now():
    whole = Study.begin(network_of(list(GRAPH)), RECIPE, protected=(1, 2, 3))
    part, _ = whole.following(whole.network.drop_positions([1]), RECIPE)
    part.add("protected", [9])
    assert set(part.following(whole.network, RECIPE)[0].problem.protected) == {1, 2, 3, 10}
