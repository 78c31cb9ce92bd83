"""Programs and data of the first release keep working.

The files beside this one were written by that release, commit 67187b5. Never write them again.
"""

import inspect
import json
import operator
import pickle
from pathlib import Path

import networkx as nx
import pytest

import csa_core as csa
from csa_core.cli import main
from tests.oracles import exact_alcc

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface.json").read_text("utf-8"))
KARATE = nx.relabel_nodes(nx.karate_club_graph(), str)
FREE_TO_CHANGE = ("seconds", "note", "notes", "read_as")


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_functions_keep_their_parameters(name):
    now = list(inspect.signature(operator.attrgetter(name)(csa)).parameters.values())
    by_name = {one.name: one for one in now}
    for place, (parameter, kind, default) in enumerate(RELEASED["signatures"][name]):
        found = by_name.pop(parameter)
        assert found.kind.name == kind
        assert kind == "KEYWORD_ONLY" or now[place] is found
        assert default in (None, repr(found.default))
    assert all(added.default is not added.empty for added in by_name.values())


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_commands_keep_their_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    words = capsys.readouterr().out.replace(",", " ").split()
    assert set(RELEASED["flags"][command]) <= set(words)


def assert_holds(now, then, compare_values):
    if isinstance(then, dict):
        assert then.keys() <= now.keys()
        for key in then.keys() - FREE_TO_CHANGE:
            assert_holds(now[key], then[key], compare_values)
    elif isinstance(then, list) and then and isinstance(then[0], dict):
        for new, old in zip(now, then, strict=True):
            assert_holds(new, old, compare_values)
    elif compare_values:
        assert now == pytest.approx(then, abs=1e-8)
    else:
        assert type(now) is type(then)


@pytest.mark.parametrize("command", RELEASED["json"])
def test_json_only_gains_keys(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    nx.to_pandas_edgelist(KARATE).to_csv("edges.csv", index=False)
    assert main([*command.split(), "--json"]) == 0
    # A better defence is a better answer to the same question.
    is_settled = not command.startswith("protect")
    assert_holds(json.loads(capsys.readouterr().out), RELEASED["json"][command], is_settled)


def test_the_error_keeps_its_home():
    from csa_core.errors import InputError

    assert InputError is csa.InputError
    assert issubclass(InputError, ValueError)


@pytest.fixture(scope="module")
def pickled():
    return pickle.loads((HERE / "results.pickle").read_bytes())


def test_a_pickled_network_can_be_attacked(pickled):
    net = pickled["network"]
    assert (net.n_nodes, net.n_edges, dict(net.origin.facts)["Encoding"]) == (34, 78, "UTF-8")
    assert csa.attack(net, 4).removed == pickled["attack"].removed == ["33", "0", "5", "32"]


@pytest.mark.parametrize("name", ["attack", "read_attack", "optimal", "own_list", "target"])
def test_a_pickled_result_is_whole(pickled, name):
    for result in (pickled[name], pickle.loads(pickle.dumps(pickled[name]))):
        assert result.alcc[-1] == pytest.approx(float(exact_alcc(KARATE, result.removed)))
        assert result.to_frame()["removed"].tolist() == [None, *result.removed]
        assert result.proved_optimal == (name == "optimal")
        assert (len(result.max_lcc), result.network.n_nodes) == (result.k + 1, 34)
        assert result.seconds >= 0
        assert bool(result.note) == (name == "target")


def test_a_pickled_protection_and_spread_are_whole(pickled):
    plan, spread = pickled["protection"], pickled["spread"]
    assert plan.protected == plan.recommended == ["33", "32"]
    assert plan.baseline.alcc[-1] == pytest.approx(0.096059, abs=1e-6)
    assert plan.attack.alcc[-1] == pytest.approx(0.285167, abs=1e-6)
    assert (spread.mean, tuple(spread.interval)) == (34, (34, 34))
