"""Weights and the cut-off survive in graph files and in "Reproduce this"."""

import io
import json
import shlex

import networkx as nx
import pytest

import csa_core as csa
from csa_core.cli import main
from csa_core.datasets.recipe import Recipe
from csa_core.exports.edge_list import edge_list_csv
from csa_core.exports.graph_xml import gexf, graphml
from csa_core.exports.reproduce import reproduction
from tests.exports.studies import finished


def weighted(graph):
    return {frozenset(map(str, ends)): w for *ends, w in graph.edges(data="weight")}


@pytest.mark.parametrize("names", [str, lambda n: n if n % 2 else f"n{n}", lambda n: n or "0.0"])
def test_graph_files_carry_each_edges_weight_exactly(names):
    graph = nx.relabel_nodes(nx.karate_club_graph(), names)
    for i, (*_, values) in enumerate(graph.edges(data=True)):
        values["weight"] = (-1) ** i * (i % 9 + 1) / 7
    net = csa.Network.from_networkx(graph).cut(0.5, absolute=True)
    assert net.degrees.min() == 0
    wanted = {pair: w for pair, w in weighted(graph).items() if abs(w) >= 0.5}
    files = graphml(net, {}), gexf(net, {}), edge_list_csv(net)
    assert weighted(nx.read_graphml(io.BytesIO(files[0]))) == wanted
    assert weighted(nx.read_gexf(io.BytesIO(files[1]))) == wanted
    for data in files:
        back = csa.read_network(io.BytesIO(data))
        assert (back.n_nodes, weighted(back.to_networkx())) == (34, wanted)


def test_an_edge_without_a_weight_is_written_without_one():
    graph = nx.Graph([("a", "b", {"weight": 2}), ("b", "c")])
    net = csa.Network.from_networkx(graph)
    assert weighted(nx.read_graphml(io.BytesIO(graphml(net, {})))) == weighted(graph)
    assert edge_list_csv(net).endswith(b"a,b,2,Undirected\r\nb,c,,Undirected\r\n")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cut_off", "is_users_file"),
    [
        ({"combine": "sum"}, {"density": 0.05, "absolute": True}, True),
        ({"min_weight": 5}, {"density": 0.06}, True),
        ({"density": 0.03, "largest_component": True}, None, True),
        ({"density": 0.03, "largest_component": True}, {"density": 0.03}, False),
        ({"min_weight": 5, "largest_component": True}, {"min_weight": 2}, False),
        ({"min_weight": 5}, {}, False),
    ],
)
def test_the_cut_off_is_repeated(arguments, cut_off, is_users_file, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    nx.to_pandas_edgelist(nx.les_miserables_graph()).to_csv("novel.csv", index=False)
    net = csa.read_network("novel.csv", **arguments)
    net = net if cut_off is None else net.cut(**cut_off)
    study = finished(
        net, Recipe("file", "novel.csv", arguments), k="3", strategies=("fast_greedy",)
    )
    again = reproduction(study, study.scenario.known_outcomes())
    assert again.is_users_file == is_users_file
    if not is_users_file:
        (tmp_path / again.file_name).write_bytes(graphml(net, {}))
    exec(again.python, names := {"print": lambda *_: None})
    assert names["net"].digest == net.digest
    assert main([*shlex.split(again.command)[1:], "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["edges"], printed["alcc"]) == (net.n_edges, net.alcc)
