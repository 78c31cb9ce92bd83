import hashlib
import io
import itertools
import json
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from csa_core import InputError
from csa_core.analysis.lower_bound import LowerBound
from csa_core.datasets.generators import generate
from csa_core.datasets.recipe import Recipe
from csa_core.exports.report import report_html
from csa_core.measures.registry import MEASURES
from csa_core.network import Origin, build_network
from csa_core.workspace.saved.opening import open_all, open_saved
from csa_core.workspace.saved.writing import save_study
from tests.exports.studies import NAMES, as_graph, finished, named_network

# Written by version 0.1.0. It must open for ever, so never write it again.
SAMPLE = Path(__file__).with_name("version-1.csa")
RECIPE = Recipe("file", "ties.csv", {"columns": ["from", 2], "node_table": "people.csv"})


def contents(study):
    """Everything in a study, as plain values; repr tells 1 from 1.0 and True."""

    def of_attack(one):
        curves = [one.measure(name).tolist() for name in MEASURES]
        details = (
            one.strategy,
            one.k,
            one.seconds,
            one.proved_optimal,
            one.note,
            one.problem.protected,
        )
        return one.order.tolist(), curves, details

    net = study.network
    outcomes = [
        (
            run.strategy,
            replace(run.problem, network=None),
            [list(map(of_attack, attacks)) for attacks in (outcome.runs, outcome.budgets)],
        )
        for run, outcome in study.results.outcomes.items()
    ]
    network = repr((net.nodes, net.labels, net.attributes)), net.edge_array().tolist(), net.origin
    return network, study.recipe, study.settings, outcomes


def members_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def forged(name, data):
    """The sample with one member replaced, and a checksum to match."""
    members = members_of(SAMPLE.read_bytes()) | {name: data}
    manifest = json.loads(members["manifest.json"])
    manifest["sha256"][name] = hashlib.sha256(data).hexdigest()
    return zipped(members | {"manifest.json": json.dumps(manifest)})


def edited(name, path, value):
    """A JSON member of the sample with the value at ``path`` replaced."""
    whole = part = json.loads(members_of(SAMPLE.read_bytes())[name])
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    return json.dumps(whole).encode()


def test_nothing_is_lost():
    ids = [*NAMES, 7, 7.5, (1, ("a", 2)), "", " \0\r\u2028", 10**30]
    network = named_network(
        ids,
        labels=["", *map(str, ids[1:])],
        attributes={"é\n": ["1", 1, 1.0, True, None, 0.1 + 0.2] * (len(ids) // 6)},
        origin=Origin("ties.csv", (("Encoding", "UTF-8"),), ("A note.",), "A credit"),
    )
    strategies = ("fast_greedy", "betweenness", "random_fail", "refined", "optimal")
    study = finished(
        network, RECIPE, k="8%", strategies=strategies, seed=3, protected=(1,), own_list=(5, 1, 2)
    )
    study.change(failed=(4, 0), protected=(), strategies=("fast_greedy",))
    study.results.outcome(study.scenario.key_of("fast_greedy"))
    assert len(study.results.outcomes) == 7
    assert contents(open_saved(save_study(study))) == contents(study)


@pytest.mark.parametrize(
    "network",
    [build_network(["only"], np.empty((0, 2), int)), generate("ring", n=30_000, neighbours=4)],
)
def test_a_study_without_results_opens_at_any_size(network):
    study = finished(network, k="1", strategies=())
    assert contents(open_saved(save_study(study))) == contents(study)


def test_the_most_repetitive_data_is_not_taken_for_a_zip_bomb():
    network = named_network(attributes={"text": ["a" * 300_000] * len(NAMES)})
    study = finished(network, strategies=())
    assert open_saved(save_study(study)).network.attributes == network.attributes


def test_the_version_1_sample_opens_with_its_results(monkeypatch):
    monkeypatch.delattr("csa_core.analysis.results.Results.keep")
    study = open_saved(SAMPLE.read_bytes())
    network, graph = study.network, nx.relabel_nodes(nx.karate_club_graph(), str)
    assert nx.utils.edges_equal(as_graph(network).edges, graph.edges)
    assert (network.name_of(0), network.name_of(33)) == ("Mr. Hi", "Officer «é»")
    assert network.attributes["club"] == [graph.nodes[node]["club"] for node in network.nodes]
    assert (network.origin.name, study.recipe) == ("ties.csv", RECIPE)
    assert (study.k_text, study.problem.seed) == ("10%", 5)
    assert network.ids(study.problem.protected) == ["1"]
    found = [study.results.outcome(study.scenario.key_of(name)) for name in study.strategies]
    assert [(one.title, len(one.repeats), len(one.budgets)) for one in found] == [
        ("Fast greedy (FAGA)", 0, 0),
        ("Random failure", 29, 0),
        ("Optimal (proved)", 0, 2),
        ("Your list", 0, 0),
    ]
    assert found[-1].result.removed == ["33", "2"]
    for one in found:
        left = graph.subgraph(set(graph) - set(one.result.removed))
        assert one.result.alcc[-1] == pytest.approx(nx.average_clustering(left))


@pytest.mark.slow
def test_results_that_the_first_release_got_wrong_are_computed_again():
    """It saved this clique with a node removed twice, and with a false proof."""
    study = open_saved(SAMPLE.parents[1].joinpath("released", "clique.csa").read_bytes())
    assert [one.strategy.name for one in study.scenario.known_outcomes()] == ["max_degree"]
    study.change(time_limit=1.0)  # the smaller budgets, where all sets tie, would use it up
    found = [study.results.outcome(study.scenario.key_of(name)) for name in study.strategies]
    assert [(len(one.result.removed), one.final_alcc) for one in found] == [(29, 0)] * 3


def test_a_newer_version_is_refused_before_anything_else_is_read():
    manifest = {"format": "csa-analysis", "version": 4, "written_by": "3.1.0"}
    with pytest.raises(InputError, match=r"newer version of the tool \(3.1.0.*Update the tool"):
        open_saved(zipped({"manifest.json": json.dumps(manifest)}))


@pytest.mark.parametrize(
    "content", [b"", b"a,b\nb,c\n", zipped({"a.csv": "a,b"}), zipped({"manifest.json": "{}"})]
)
def test_other_files_are_named_as_such(content):
    with pytest.raises(InputError, match="not a saved analysis"):
        open_saved(content)


def test_an_edit_that_leaves_the_file_plausible_is_noticed():
    change = {"analysis.json": edited("analysis.json", ("settings", "seed"), 6)}
    with pytest.raises(InputError, match="has changed since it was saved"):
        open_saved(zipped(members_of(SAMPLE.read_bytes()) | change))


def test_a_member_that_unpacks_to_too_much_is_refused_unread():
    with pytest.raises(InputError, match="above the limit"):
        open_saved(forged("nodes.jsonl", b" " * 10_000_000))
    with pytest.raises(InputError, match="unknown method"):
        open_saved(zipped(members_of(SAMPLE.read_bytes()), zipfile.ZIP_BZIP2))


@pytest.mark.parametrize(
    ("name", "path", "value", "message"),
    [
        ("analysis.json", ("network", "nodes"), 10**12, "the limit is"),
        ("analysis.json", ("network", "edges"), 77, "stated length"),
        ("analysis.json", ("network", "alcc"), 0.5, "stated ALCC"),
        ("analysis.json", ("settings", "k"), "35", "k does not fit"),
        ("analysis.json", ("settings", "protected"), [-1], "does not exist"),
        ("analysis.json", ("settings", "strategies"), ["later"], "Update the tool"),
        ("analysis.json", ("recipe", "arguments"), {"x=print()": 1}, "option .* is unknown"),
        ("analysis.json", ("origin", "name"), "\ud800", "not valid JSON"),
        ("analysis.json", ("outcomes", 0, "attack", "final_alcc"), 0.1, "stated ALCC"),
        ("analysis.json", ("outcomes", 0, "protected"), [0], "protected one"),
        ("analysis.json", ("outcomes", 1, "strategy"), "optimal", "cannot have"),
        ("nodes.jsonl", (0, 1), "0", "same id"),
        ("nodes.jsonl", (0, 1), {}, "an id is"),
        ("nodes.jsonl", (1, 1), 1, "a label is"),
        ("nodes.jsonl", (2, 1), [], "an attribute is of the wrong kind"),
        ("nodes.jsonl", (2,), ["a"], "one value for each node"),
    ],
)
def test_contradictions_are_refused_even_with_a_right_checksum(name, path, value, message):
    with pytest.raises(InputError, match=message):
        open_saved(forged(name, edited(name, path, value)))


@pytest.mark.parametrize("name", ["edges.int32", "removed.int32"])
@pytest.mark.parametrize("value", [-1, 34, 2**31 - 1, "repeat"])
def test_no_bad_position_reaches_a_kernel(name, value):
    positions = np.frombuffer(members_of(SAMPLE.read_bytes())[name], "<i4").copy()
    positions[-1] = positions[-2] if value == "repeat" else value
    with pytest.raises(InputError, match=r"does not exist|to itself|twice"):
        open_saved(forged(name, positions.tobytes()))


@pytest.mark.slow
def test_damaged_bytes_give_an_error_or_the_same_study():
    content, draw = SAMPLE.read_bytes(), random.Random(0)
    expected, n_refused = contents(open_saved(content)), 0
    for _ in range(600):
        data, at = bytearray(content), draw.randrange(len(content))
        data[at : at + draw.choice((1, 1, 1, 9, len(data)))] = draw.randbytes(1)
        try:
            assert contents(open_saved(bytes(data))) == expected
        except InputError:
            n_refused += 1
    assert 400 < n_refused < 600


def paths_in(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 4)):
            yield from ((*path, key), *paths_in(value[key], (*path, key)))


@pytest.mark.slow
def test_any_forged_value_gives_an_error_or_a_study_that_works():
    values = [None, True, -1, 0, 2, 10**400, 0.5, float("nan"), "", "x", [], [[]], [99], {}]
    paths = list(paths_in(json.loads(members_of(SAMPLE.read_bytes())["analysis.json"])))
    draw, opened = random.Random(0), []
    for path in paths * 4:
        content = forged("analysis.json", edited("analysis.json", path, draw.choice(values)))
        try:
            opened.append(open_saved(content))
        except InputError:
            continue
    assert 10 < len(opened) < len(paths)
    for study in draw.sample(opened, 10):
        assert b"Settings" in report_html(study)


@pytest.mark.slow
def test_the_version_2_sample_opens_with_its_weights_and_findings():
    """Like the other sample, it must open for ever."""
    (triangle, study), current = open_all(SAMPLE.with_name("version-2.csa").read_bytes())
    assert (triangle.name, triangle.network.n_edges, current) == ("triangle.txt", 4, 1)
    graph = nx.relabel_nodes(nx.karate_club_graph(), str)
    assert nx.utils.edges_equal(study.network.cut(1).to_networkx().edges, graph.edges)
    graph.remove_edges_from([(u, v) for u, v, weight in graph.edges(data="weight") if weight < 2])
    assert nx.utils.edges_equal(as_graph(study.network).edges, graph.edges)
    assert study.network.ids(study.problem.protected) == ["33"]

    report = report_html(study).decode()
    for title in ("How much worse", "What to protect", "stop spread?", "shared friends", "chance?"):
        assert title in report
    assert "edges missing" in report
    floor = LowerBound().known(study.scenario)
    pairs = itertools.combinations(set(graph) - {"33"}, 2)
    left = (nx.Graph(nx.restricted_view(graph, pair, [])) for pair in pairs)
    assert 0 < floor <= min(map(nx.average_clustering, left)) + 1e-9
