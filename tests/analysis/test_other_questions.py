"""The further questions, where edges fail or clustering is weighted or directed."""

import io
import json
import shlex
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import csa_core as csa
from csa_core.analysis.confidence.rewiring import rewired_problem
from csa_core.analysis.confidence.stability import stability_of
from csa_core.analysis.sentences import scale_note
from csa_core.analysis.target import reach_target
from csa_core.cli import main
from csa_core.datasets.examples import load_example
from csa_core.datasets.recipe import Recipe
from csa_core.exports.graph_xml import gexf, graphml
from csa_core.exports.reproduce import reproduction
from csa_core.exports.spreadsheet import table_csv
from csa_core.exports.tables import all_edges, attack_columns, edge_columns
from csa_core.network.items import Edges
from csa_core.network.weights import Weights
from csa_core.problem import Problem
from csa_core.workspace import links
from csa_core.workspace.study import Study
from tests.any_clustering import arc_matrix, local, network_of, without
from tests.exports.studies import finished, named_network, rows_of

ARCS = arc_matrix(nx.powerlaw_cluster_graph(40, 3, 0.7, 1), 1, orders=2)
NET = network_of(ARCS)
NOVEL = Recipe("example", "les_miserables")


def test_the_scale_note_gives_what_networkx_prints():
    result = csa.attack(load_example("les_miserables"), 5, clustering="weighted")
    theirs = nx.average_clustering(result.residual.to_networkx(), weight="weight")
    assert f"prints {theirs:.4f} for this 0.0371" in scale_note(result)
    assert not scale_note(csa.attack(load_example("karate"), 4, clustering="weighted"))


@pytest.mark.parametrize("clustering", ["barrat", "directed_weighted"])
def test_the_target_and_side_by_side_follow_the_coefficient(clustering):
    curve = csa.attack(NET, "100%", clustering=clustering).alcc
    assert csa.fewest_removals(NET, curve[4], clustering=clustering).alcc == curve[:5]
    row = csa.side_by_side({"a": NET}, 3, clustering=clustering).loc["a"]
    assert [row["alcc"], row["alcc_after"]] == pytest.approx([curve[0], curve[3]])
    edges = csa.attack_edges(NET, 9, clustering=clustering)
    assert reach_target(edges.problem, edges.alcc[6]).removed == edges.removed[:6]
    with pytest.raises(csa.InputError, match="b: The network has no"):
        csa.side_by_side({"a": NET, "b": nx.complete_graph(5)}, 3, clustering=clustering)


def test_stability_counts_the_edges_that_its_own_trials_pick():
    protected = csa.attack_edges(NET, 2, clustering="weighted").removed
    result = csa.attack_edges(NET, 4, protected=protected, clustering="weighted")
    assert stability_of(result, 0, 3).by_id() == dict.fromkeys(result.removed, 1.0)
    found = stability_of(result, 0.2, 60)
    assert found.counts.sum() == 240
    assert not {*protected} & found.by_id().keys()
    assert found.shares[result.order].mean() > 5 * found.shares.mean()
    assert found.shares.max() < 1  # a missing edge cannot be picked
    by_weight = csa.stability(NET, 4, missing=0, trials=2, clustering="weighted")
    assert [*by_weight] == sorted(csa.attack(NET, 4, clustering="weighted").removed)


def test_a_rewiring_keeps_degrees_weights_mutual_pairs_and_protected_edges():
    problem = Problem(NET, 3, (0, 5, 50), clustering="directed_weighted", fails="edges")
    copy, _ = rewired_problem(problem, 7)
    assert copy.items.ids(copy.protected) == problem.items.ids(problem.protected)
    assert np.array_equal(copy.network.degrees, NET.degrees)
    assert sorted(copy.network.arc_array()[1]) == sorted(NET.arc_array()[1])
    graph = copy.network.to_networkx(directed=True)
    assert copy.alcc == pytest.approx(nx.average_clustering(graph, weight="weight"))
    assert copy.network.digest != NET.digest
    null = csa.null_model(NET, 2, trials=4, clustering="weighted")
    assert null.alcc.max() < csa.null_model(NET, 2, trials=4).alcc.min()


def test_new_weights_leave_no_stale_result_and_bad_ones_say_so():
    study = finished(NET, strategies=("fast_greedy",))
    study.change(clustering="weighted")
    first = study.scenario.outcome("fast_greedy").result
    turned = replace(NET, weights=Weights(NET.weights.pairs, 1 / NET.weights.values))
    after, _ = study.following(turned, study.recipe)
    assert [key.problem.clustering for key in after.results.outcomes] == ["unweighted"]
    assert after.scenario.outcome("fast_greedy").result.alcc != first.alcc
    signed = replace(NET, weights=Weights(NET.weights.pairs, NET.weights.values - 1))
    after, (note,) = study.following(signed, study.recipe)
    assert after.problem.clustering == "unweighted"
    assert "negative weight" in note


def test_a_link_and_a_cut_off_keep_the_lists_of_edges():
    study = Study.begin(net := NOVEL.make(), NOVEL, k="3", protected=(1,), fails="edges")
    study.change(edge_k="7", edge_protected=(0, 9), edge_own_list=(30, 2), clustering="barrat")
    opened = links.study_for(links.link_of(study), NOVEL, None, pytest.fail)
    assert opened.problem == replace(study.problem, network=opened.network)
    assert opened.own_list == (30, 2)
    cut, notes = study.following(net.cut(2), NOVEL)
    assert "Napoleon – Myriel" in " ".join(notes)
    assert cut.following(net, NOVEL)[0].settings == study.settings


def test_every_edge_is_found_by_each_of_its_names():
    edges = Edges(named_network())
    everything = [*range(edges.count)]
    assert edges.resolve([",".join(map(edges.unique_name, everything))]) == (everything, [], [])
    flights = Edges(load_example("flights"))
    (route,) = flights.positions([("IAH", "DFW")], "edges")
    for text in ("DFW – IAH", "IAH,DFW", "DFW\tIAH\t7", "DFW-IAH", flights.full_name(route)):
        assert flights.resolve([text]).nodes == [route]
    assert flights.search("dfw - iah", 5) == [route]
    assert "taken once" in flights.resolve(["DFW IAH; IAH DFW"]).notes[0]
    unknown, unlinked = flights.resolve(["DFW XXX\nDFW TWF"]).errors
    assert ("DFW XXX" in unknown, "no edge DFW – TWF" in unlinked) == (True, True)


@pytest.mark.parametrize(("write", "read"), [(graphml, nx.read_graphml), (gexf, nx.read_gexf)])
def test_files_mark_the_critical_edges(write, read):
    result = csa.attack_edges(NET, 3, clustering="directed")
    graph = read(io.BytesIO(write(NET, attack_columns(result), edge_columns(result))), int)
    ranks = {tuple(sorted(arc)): rank for *arc, rank in graph.edges(data="rank") if rank}
    assert sorted(ranks, key=ranks.get) == result.removed
    for row in rows_of(table_csv(all_edges(result)))[::9]:
        left = local(without(ARCS, (int(row["source"]), int(row["target"]))), "directed", 1)
        assert float(row["effect_alone"]) == pytest.approx(left.mean() - result.alcc[0])


def test_the_script_and_the_command_repeat_an_attack_on_edges(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    net = named_network()
    net = replace(net, weights=Weights(net.edge_array(), np.arange(1.0, net.n_edges + 1)))
    settings = {
        "edge_strategies": ("fast_greedy",),
        "edge_protected": (3, 4),
        "edge_own_list": (9, 1),
    }
    study = finished(net, fails="edges", clustering="barrat", edge_k="5", **settings)
    expected = [one.result.alcc for one in study.scenario.known_outcomes()]
    again = reproduction(study, study.scenario.known_outcomes())
    (tmp_path / again.file_name).write_bytes(graphml(net, {}))
    exec(again.python, names := {"print": lambda *_: None})
    assert names["result"].alcc == pytest.approx(expected[-1])
    assert (
        main([*shlex.split(again.command)[1:], "--json", "--save", "a.csa", "--report", "a.html"])
        == 0
    )
    printed = json.loads(capsys.readouterr().out)["results"]
    assert [one["alcc"] for one in printed] == [pytest.approx(curve) for curve in expected]
    (saved,) = csa.load("a.csa").results.values()
    assert [one.alcc for one in saved] == [pytest.approx(curve) for curve in expected]
    assert "Critical edges" in (tmp_path / "a.html").read_text()


@pytest.mark.parametrize("command", ["confidence", "side-by-side"])
def test_the_other_commands_take_the_question(command, tmp_path, capsys):
    nx.write_graphml(NET.to_networkx(directed=True), path := tmp_path / "a.graphml")
    flags = [command, str(path), "-k", "4", "--edges", "--clustering", "directed_weighted"]
    assert main(flags) == 0
    assert "irected weighted clustering" in capsys.readouterr().out
    assert main([*flags, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    removed = (found.get("attack") or found["networks"][0])["removed"]
    expected = csa.attack_edges(NET, 4, clustering="directed_weighted").removed
    assert removed == [[*map(str, pair)] for pair in expected]
