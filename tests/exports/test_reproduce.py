"""The Python and the command that are shown really give the result."""

import ast
import json
import re
import shlex
import subprocess
import sys

import pytest

import csa_core
from csa_core.cli import main
from csa_core.datasets.recipe import Recipe
from csa_core.exports.graph_xml import graphml
from csa_core.exports.reproduce import reproduction
from tests.exports.studies import NAMES, finished, named_network

STRATEGIES = ("fast_greedy", "lcc_greedy", "betweenness", "random_fail", "refined", "optimal")
NAMED = [" _ ", "bell\x07", *NAMES]


def example(folder):
    recipe = Recipe("example", "karate")
    return finished(recipe.make(), recipe, k="3", strategies=STRATEGIES, protected=(0, 33))


def generated(folder):
    """Many nodes tie and some have no edge, so their order matters."""
    recipe = Recipe("generator", "erdos_renyi", {"n": 120, "p": 0.03, "seed": 2})
    return finished(recipe.make(), recipe, k="2.5%", seed=7, own_list=(9, 4))


def pasted(folder):
    nodes = tuple(range(len(NAMED)))
    return finished(named_network(NAMED), k="30", protected=nodes[:28:2], own_list=nodes[::-1])


def confusable(folder):
    ids = ["4", "Smith (4)", "7", "8", "--", "id:7", "a,b", "a", "b", "c", "d", "e"]
    labels = ["Smith", "Jones", "Ann", "id:7", *[""] * 8]
    return finished(
        named_network(ids, labels=labels), protected=(1, 2, 4, 6), own_list=(5, 3, 0, 2)
    )


def uploaded(folder):
    name, arguments = "-it's $HOME.csv", {"columns": ["-from", "to whom"], "min_weight": 2.0}
    rows = [f"{u},{1 + (u + v) % 5},{v}" for u, v in named_network().edge_array().tolist()]
    (folder / name).write_text("\n".join(["-from,weight,to whom", *rows]))
    (folder / "my nodes.csv").write_text("id,label\n0,Ann\n99,Bo\n")
    arguments |= {"node_table": "my nodes.csv", "include_unlinked": True}
    return finished(csa_core.read_network(name, **arguments), Recipe("file", name, arguments))


@pytest.fixture(params=[example, generated, pasted, confusable, uploaded])
def case(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = request.param(tmp_path)
    again = reproduction(study, study.scenario.known_outcomes())
    if not again.is_users_file:
        (tmp_path / again.file_name).write_bytes(graphml(study.network, {}))
    return again, {outcome.strategy.name: outcome for outcome in study.scenario.known_outcomes()}


def removed(outcome):
    return [str(node).replace("\x07", "␇").replace(" _ ", "␠_␠") for node in outcome.result.removed]


def test_the_python_gives_the_result_with_public_names_only(case):
    again, outcomes = case
    printed = []
    exec(again.python, {"print": lambda *values: printed.append(values)})
    assert printed == [
        (name, pytest.approx(one.final_alcc), *([] if one.repeats else [removed(one)]))
        for name, one in outcomes.items()
    ]
    assert set(re.findall(r"\bcsa\.(\w+)", again.python)) <= set(csa_core.__all__)
    assert re.findall(r".*import.*", again.python) == ["import csa_core as csa"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
def test_the_command_gives_the_result(case, capsys):
    again, outcomes = case
    # A real shell splits the words. They run in this process, whose kernels are loaded.
    echo = shlex.join([sys.executable, "-c", "import sys; print(ascii(sys.argv[1:]))"])
    script = f'csa() {{ {echo} "$@"; }}\n{again.command}'
    shell = subprocess.run(["sh", "-c", script], capture_output=True, text=True)
    results = {}
    for line in shell.stdout.splitlines():
        assert main([*ast.literal_eval(line), "--json"]) == 0
        results |= {one["strategy"]: one for one in json.loads(capsys.readouterr().out)["results"]}
    assert {name: (one["removed"], one["alcc"]) for name, one in results.items()} == {
        name: (removed(one), pytest.approx(one.result.alcc)) for name, one in outcomes.items()
    }
