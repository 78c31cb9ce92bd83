"""csa attack --report and --save. tests/browser/test_takeaway.py opens the report itself."""

import json
import os
import re
from html import unescape
from pathlib import Path

import networkx as nx
import pytest

from csa_core.cli import main, shared
from csa_core.version import __version__
from csa_core.workspace.saved.opening import open_saved


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.les_miserables_graph(), "ties.txt", data=False)
    return tmp_path


def run(*words):
    return main(["attack", "ties.txt", *words])


def test_the_report_holds_the_answer_the_reading_and_the_settings(capsys):
    assert run("-k", "5", "--seed", "4", "--report", "r.html") == 0
    report = Path("r.html").read_text("utf-8")
    sentence = "Removing 5 of 77 nodes lowers clustering from 0.573 to 0.443 (−23%)."
    assert sentence in capsys.readouterr().out
    for text in (sentence, ">Valjean<", "Separator</dt><dd>Space", "Seed</dt><dd>4", __version__):
        assert text in report
    assert sorted(os.listdir()) == ["r.html", "ties.txt"]


def test_the_report_opens_with_the_nodes_and_all_that_conditions_them(capsys):
    members = [(name, club) for club in range(9) for name in "abcdefghijkl"[club : club + 4]]
    Path("ties.txt").write_text("person,club\n" + "".join(f"{a},club {b}\n" for a, b in members))
    Path("people.csv").write_text("id,side\nd,left\ne,left\nf,right\n")
    reading = ["--project", "first", "--min-weight", "2", "--node-table", "people.csv"]
    assert run("-k", "2", *reading, "--protected", "side=left", "--json", "--report", "r.html") == 0
    printed = json.loads(capsys.readouterr().out)
    opening = unescape(re.search(r"<h1.*?<figure", Path("r.html").read_text("utf-8"), re.S)[0])
    first, second = printed["results"][0]["removed"]
    assert opening.index(f"Critical nodes:</b> {first}, {second}.") < opening.index("Removing 2")
    assert "Protected, and so never removed: d, e." in opening
    assert all(note in opening for note in printed["notes"])
    assert "whose weight is at least 2" in opening
    assert "Projection: 12 nodes" in opening


def test_the_saved_analysis_holds_what_was_printed(capsys):
    strategies = [f"--strategy={name}" for name in ("betweenness", "random_fail", "optimal")]
    nodes = ["--protected", "Valjean", "--remove", "Javert,Marius"]
    assert run("-k", "3%", *strategies, *nodes, "--header", "no", "--json", "--save", "a.csa") == 0
    printed = json.loads(capsys.readouterr().out)["results"]
    study = open_saved(Path("a.csa").read_bytes())
    found = study.scenario.known_outcomes()
    assert [(one.result.removed, one.result.alcc) for one in found] == [
        (one["removed"], one["alcc"]) for one in printed
    ]
    assert (study.k_text, study.network.ids(study.problem.protected), len(found[1].runs)) == (
        "3%",
        ["Valjean"],
        30,
    )
    assert (study.recipe.name, study.recipe.arguments) == ("ties.txt", {"header": False})


@pytest.mark.parametrize("target", ["0.5", "0.9"])
def test_a_targets_set_is_saved_as_a_list(capsys, target):
    assert run("--target", target, "--json", "--save", "a.csa", "--report", "r.html") == 0
    removed = json.loads(capsys.readouterr().out)["results"][0]["removed"]
    study = open_saved(Path("a.csa").read_bytes())
    assert [
        node for one in study.scenario.known_outcomes() for node in one.result.removed
    ] == removed
    assert f"leaves ALCC at {target} or below" in Path("r.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("edges", "k", "text"),
    [("1 2\n2 3\n3 4\n", "1", "nothing to attack"), ("1 2\n2 3\n3 1\n", "3", "After 3 removals")],
)
def test_edge_cases_get_a_report(edges, k, text):
    Path("ties.txt").write_text(edges)
    assert run("-k", k, "--strategy", "max_degree", "--report", "r.html", "--save", "a.csa") == 0
    assert text in Path("r.html").read_text("utf-8")
    assert open_saved(Path("a.csa").read_bytes()).k == int(k)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--report", "./ties.txt"], "already uses"),
        (["--save", "link.txt"], "already uses"),
        (["--node-table", "n.csv", "--save", "n.csv"], "already uses"),
        (["--report", "same", "--save", "same"], "already uses"),
        (["--report", "."], "is a folder"),
        (["--report", ""], "is a folder"),
        (["--save", "nowhere/a.csa"], "Cannot write nowhere/a.csa"),
        (["--save", "x" * 300], "Cannot write"),
    ],
)
def test_a_bad_destination_is_refused_before_any_work(capsys, monkeypatch, words, message):
    os.link("ties.txt", "link.txt")
    monkeypatch.delattr(shared, "read")
    assert run("-k", "1", *words) == 2
    assert message in capsys.readouterr().err
    assert sorted(os.listdir()) == ["link.txt", "ties.txt"]


def test_a_failed_write_leaves_the_earlier_file(capsys, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    Path("a.csa").write_text("earlier")
    monkeypatch.setattr(os, "fsync", disk_full)
    assert run("-k", "1", "--save", "a.csa") == 2
    assert "No space left" in capsys.readouterr().err
    assert Path("a.csa").read_text() == "earlier"
    assert sorted(os.listdir()) == ["a.csa", "ties.txt"]
