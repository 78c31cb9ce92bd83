"""Saved analyses in notebooks and on the command line."""

import json
from pathlib import Path

import networkx as nx
import pytest

import csa_core as csa
from csa_core.cli import main
from tests.exports.studies import NAMES, named_network

GRAPH = nx.les_miserables_graph()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "work.csa"


def test_results_come_back_by_name_and_weights_below_the_cut_off_with_them(path):
    cut, other = csa.Network.from_networkx(GRAPH).cut(3), named_network()
    results = [csa.attack(cut, 4, protected=["Valjean"]), csa.attack(cut, 2, ["Javert", "Myriel"])]
    csa.save(path, {"strong ties": results, "other": other})
    work = csa.load(path)
    assert list(work.networks) == ["strong ties", "other"]
    assert work.results["other"] == []
    for saved, opened in zip(results, work.results["strong ties"], strict=True):
        assert opened.to_frame().equals(saved.to_frame())
        assert opened.problem.protected == saved.problem.protected
    whole = work.networks["strong ties"].cut(1).to_networkx()
    assert nx.utils.edges_equal(whole.edges(data="weight"), GRAPH.edges(data="weight"))


def test_version_1_loads_and_is_saved_again_as_version_2(path):
    old = csa.load(Path(__file__).parents[1] / "workspace" / "version-1.csa")
    csa.save(path, old.results)
    assert [one.removed for one in csa.load(path).results["ties.csv"]] == [
        one.removed for one in old.results["ties.csv"]
    ]


@pytest.mark.parametrize("given", [[], {"a": []}, "text", [GRAPH.edges]])
def test_what_cannot_be_saved_leaves_the_earlier_file(path, given):
    path.write_text("earlier")
    with pytest.raises(csa.InputError):
        csa.save(path, given)
    assert path.read_text() == "earlier"


@pytest.mark.slow
@pytest.mark.parametrize("command", ["info", "attack", "bound", "protect", "confidence", "spread"])
def test_every_command_answers_for_a_saved_network_as_for_its_file(command, path, capsys):
    def answer(*source):
        flags = {"info": [], "protect": ["-k", "2", "--budget", "1"]}.get(command, ["-k", "2"])
        assert main([command, *map(str, source), *flags, "--json"]) == 0
        return json.loads(
            capsys.readouterr().out,
            object_hook=lambda found: {n: v for n, v in found.items() if "seconds" not in n},
        )

    file = path.with_name("edges.csv")
    nx.to_pandas_edgelist(nx.karate_club_graph()).to_csv(file, index=False)
    csa.save(path, [named_network(), csa.read_network(file)])
    assert answer(path, "--member", "edges.csv") == answer(file)


def test_a_notebook_shows_short_tables_in_which_names_stay_text(path):
    network = named_network()
    csa.save(path, {NAMES[-2]: network})
    result = csa.attack(network, len(NAMES) - 1, NAMES[::-1][:-1])
    assert f"{nx.average_clustering(network.to_networkx()):.6f}" in network._repr_html_()
    assert result._repr_html_().count("<tr>") == 11
    for html in (result._repr_html_(), csa.load(path)._repr_html_()):
        assert "&lt;img" in html
        assert "<img" not in html
    plan = csa.protect(nx.relabel_nodes(nx.windmill_graph(3, 3), {0: "<hub>"}), 1, 1)
    assert "<td>&lt;hub&gt;</td><td>1</td><td>6</td>" in plan._repr_html_()


@pytest.mark.parametrize("odd", ["\ud800", "caf\udce9", ("a", "\udfff")])
def test_an_id_that_is_not_text_is_refused_before_a_file_is_written(tmp_path, odd):
    with pytest.raises(csa.InputError, match=r"\\ud.*cannot be saved"):
        csa.save(tmp_path / "work.csa", csa.Network.from_edges([(odd, "?"), ("?", "caf?")]))
    assert list(tmp_path.iterdir()) == []


def test_other_text_with_a_lone_surrogate_still_opens(tmp_path):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, "\ud800", "label")
    net = csa.Network.from_networkx(graph)
    csa.save(tmp_path / "work.csa", dict.fromkeys("\ud800\ud801", net))
    assert [one.nodes for one in csa.load(tmp_path / "work.csa").networks.values()] == [
        (0, 1, 2)
    ] * 2
