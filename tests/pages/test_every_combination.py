"""Every page under each kind of failure and clustering, on five kinds of network."""

import re
from itertools import product

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.registry import sections
from csa_core.clusterings import CLUSTERINGS
from csa_core.datasets.recipe import Recipe
from csa_core.workspace.saved.opening import open_saved
from csa_core.workspace.saved.writing import save_study
from csa_core.workspace.study import Study, key_for
from tests.any_clustering import arc_matrix, local, network_of, without

GRAPH = nx.powerlaw_cluster_graph(12, 3, 0.7, seed=1)
ARCS = {
    "unweighted": nx.to_numpy_array(GRAPH),
    "weighted": np.maximum(arc_matrix(GRAPH, 1, 2), arc_matrix(GRAPH, 1, 2).T),
    "directed": arc_matrix(GRAPH, 2, 2),
    "triangle-free": arc_matrix(nx.complete_bipartite_graph(4, 5), 3, 2),
    "complete": arc_matrix(nx.complete_graph(6), 4, 2),
}
WHY_NOT = {"triangle-free": "nothing to attack", "complete": "is complete"}
K = 2


def network_for(kind):
    return csa.Network.from_matrix(ARCS[kind]) if "weighted" in kind else network_of(ARCS[kind])


def after(arcs, removed, clustering):
    left = arcs
    for item in removed:
        left = without(left, item)
    n_left = len(arcs) - sum(not isinstance(item, tuple) for item in removed)
    return local(left, clustering, arcs.max()).sum() / n_left


def answers(study):
    return {section.title: section.answer for section in sections(study.scenario, {})}


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "fails"), [*product(ARCS, ["nodes", "edges"])])
def test_each_page_is_right_or_says_why_not_and_saves_the_same(kind, fails, app, monkeypatch):
    monkeypatch.setattr("csa_core.analysis.confidence.trials._BUDGET_SECONDS", 0)  # the fewest
    network, arcs = network_for(kind), ARCS[kind]
    attack = csa.attack if fails == "nodes" else csa.attack_edges
    study = Study.begin(network, Recipe("paste", kind), fails=fails, k=str(K), edge_k=str(K))
    app.open("network").upload("study.csa", save_study(study))
    for clustering, is_protected in product(CLUSTERINGS.values(), (False, True)):
        live = app.test.session_state["study"]
        if obstacle := network.obstacle(clustering):
            assert clustering.title not in app.sidebar
            with pytest.raises(csa.InputError, match=re.escape(obstacle)):
                live.change(clustering=clustering.name)
            continue
        protected = (0, 3) * is_protected
        live.change(clustering=clustering.name, **{key_for("protected", fails): protected})
        removed = attack(
            network, K, protected=live.items.ids(protected), clustering=clustering.name
        ).removed
        ends = [after(arcs, part, clustering.name) for part in ([], removed)]
        assert f"{ends[0]:.3f}" in app.go("Network").headline
        for title in (
            "Home",
            "Compare",
            f"Critical {fails}",
            "How sure?",
            "Side by side",
            "Protect",
            "Spread",
        ):
            text = app.go(title).text
            assert not app.marked("csa-error"), (title, clustering.name)
            if kind in WHY_NOT:
                assert WHY_NOT[kind] in text or title in ("Side by side", "Spread")
            elif title in ("Home", f"Critical {fails}", "How sure?", "Compare"):
                shown = [float(figure) for figure in re.findall(r"\d\.\d+(?!%)", app.headline)]
                assert shown[0] == pytest.approx(ends[0], abs=6e-4)
                assert shown[1] == pytest.approx(ends[1], abs=6e-4) or (
                    title == "Compare" and shown[1] < ends[1]
                )
            elif title == "Protect":
                assert ("only for" in text) != live.problem.is_plain
        again = open_saved(app.download("Saved analysis"))
        assert (again.settings, answers(again)) == (live.settings, answers(live))
    for title in ("Learn", "Paper"):  # they do not follow these settings
        assert not app.go(title).marked("csa-error")
