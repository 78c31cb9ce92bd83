"""Programs and data of earlier releases keep working.

The files beside this one were written by those releases: the ones with -2 by the second, commit
2dfcec8, and the others by the first, commit 67187b5. Never write them again.
"""

import inspect
import json
import operator
import pickle
from pathlib import Path

import networkx as nx
import pytest
from packaging.version import Version

import csa_core as csa
from csa_core.cli import main
from csa_core.strategies.registry import STRATEGIES
from tests.oracles import exact_alcc

HERE = Path(__file__).parent
FIRST, SECOND = (
    json.loads((HERE / name).read_text("utf-8")) for name in ("interface.json", "interface-2.json")
)
KARATE = nx.relabel_nodes(nx.karate_club_graph(), str)
FREE_TO_CHANGE = ("seconds", "note", "notes", "read_as")


def each(kind):
    """Run a test on every entry of this kind, of every release."""
    cases = [
        pytest.param(name, then, id=f"{number}-{name}")
        for number, release in enumerate((FIRST, SECOND), 1)
        for name, then in release[kind].items()
    ]
    return pytest.mark.parametrize(("name", "then"), cases)


def test_this_release_has_a_number_of_its_own():
    assert Version(csa.__version__) > Version("0.2")


def test_public_names_and_strategies_stay():
    assert set(SECOND["names"]["public"]) <= {name for name in csa.__all__ if getattr(csa, name)}
    assert set(SECOND["names"]["strategies"]) <= set(STRATEGIES)


@each("signatures")
def test_functions_keep_their_parameters(name, then):
    now = list(inspect.signature(operator.attrgetter(name)(csa)).parameters.values())
    by_name = {one.name: one for one in now}
    for place, (parameter, kind, default) in enumerate(then):
        found = by_name.pop(parameter)
        assert found.kind.name == kind
        assert kind == "KEYWORD_ONLY" or now[place] is found
        assert default in (None, repr(found.default))
    assert all(added.default is not added.empty for added in by_name.values())


@each("flags")
def test_commands_keep_their_flags(name, then, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    words = capsys.readouterr().out.replace(",", " ").split()
    assert set(then) <= set(words)


def assert_holds(now, then, compare_values):
    if isinstance(then, dict):
        assert then.keys() <= now.keys()
        for key in then.keys() - FREE_TO_CHANGE:
            assert_holds(now[key], then[key], compare_values)
    elif isinstance(then, list) and then and isinstance(then[0], dict):
        for new, old in zip(now, then, strict=True):
            assert_holds(new, old, compare_values)
    elif compare_values and not str(then).endswith("."):  # a sentence may be reworded
        assert now == pytest.approx(then, abs=1e-8)
    else:
        assert type(now) is type(then)


@each("json")
def test_json_only_gains_keys(name, then, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    nx.to_pandas_edgelist(KARATE).to_csv("edges.csv", index=False)
    assert main([*name.split(), "--json"]) == 0
    # A better defence is a better answer to the same question.
    is_settled = not name.startswith("protect")
    assert_holds(json.loads(capsys.readouterr().out), then, is_settled)


def test_tables_keep_their_columns():
    assert {
        *("nodes", "edges", "k", "alcc", "alcc_after", "fall", "robustness", "stranded_share"),
        *("n_stranded", "removed", "proved_optimal", "note"),
    } <= set(csa.side_by_side({"club": KARATE}, 2))
    rewired = csa.null_model(KARATE, 2, trials=2)
    assert (list(rewired)[:2], rewired.attrs["note"]) == (["alcc", "alcc_after"], "")
    assert list(csa.attack(KARATE, 2).to_frame()) == [
        *("step", "removed", "alcc", "max_lcc", "triangles", "transitivity", "largest_component")
    ]


def test_the_error_keeps_its_home():
    from csa_core.errors import InputError

    assert InputError is csa.InputError
    assert issubclass(InputError, ValueError)


def unpickled(name):
    return pickle.loads((HERE / name).read_bytes())


@pytest.fixture(scope="module", params=["results.pickle", "results-2.pickle"])
def pickled(request):
    return unpickled(request.param)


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
        parts = result.fall.own + result.fall.stranded + result.fall.loosened
        assert parts == pytest.approx(result.alcc[0] - result.residual.alcc)
        assert bool(result.note) == (name == "target")


def test_the_first_releases_protection_and_spread_are_whole():
    pickled = unpickled("results.pickle")
    plan, spread = pickled["protection"], pickled["spread"]
    assert plan.protected == plan.recommended == ["33", "32"]
    assert plan.baseline.alcc[-1] == pytest.approx(0.096059, abs=1e-6)
    assert plan.attack.alcc[-1] == pytest.approx(0.285167, abs=1e-6)
    assert (spread.mean, tuple(spread.interval)) == (34, (34, 34))


def test_the_second_releases_other_objects_are_whole():
    pickled = unpickled("results-2.pickle")
    plan, cut = pickled["protection"], pickled["cut"]
    assert (plan.recommended, plan.proved_optimal) == (["33", "32"], True)
    assert plan.guarantee == pytest.approx(float(exact_alcc(KARATE, plan.attack.removed)))
    assert [step.budget for step in plan.steps if step.proved_optimal] == [0, 1, 2]
    assert (cut.n_edges, cut.cut(2).n_edges, cut.cut().n_edges) == (48, 72, 78)
    assert pickled["saved"].results["club"][0].removed == ["33", "0", "5", "32"]
    assert {"layout": "lists"} in pickled["question"].answers.values()
    assert pickled["spread"].mean == 34
