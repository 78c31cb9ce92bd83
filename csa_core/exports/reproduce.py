"""A script and a command line that repeat a study's results."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

import pyarrow as pa

from csa_core.analysis.outcomes import Outcome
from csa_core.clusterings import UNWEIGHTED
from csa_core.datasets.recipe import Recipe
from csa_core.exports.files import file_stem
from csa_core.exports.graph_xml import xml_ids
from csa_core.network import Network
from csa_core.network.edge_names import TIE
from csa_core.network.names import by_id
from csa_core.network.weights import CUT_OFF_NOTE, CutOff
from csa_core.problem import Problem
from csa_core.reading.options import flags_for, without_defaults
from csa_core.strategies.registry import OWN_LIST
from csa_core.workspace.study import Study

_ids: WeakKeyDictionary[Network, pa.Array] = WeakKeyDictionary()


@dataclass(frozen=True)
class Reproduction:
    file_name: str
    """The file that both read."""
    is_users_file: bool
    """If not, the user needs the network as GraphML, which keeps the order that breaks ties."""
    python: str
    command: str
    notes: list[str]


def reproduction(study: Study, outcomes: Sequence[Outcome]) -> Reproduction:
    """How to get these outcomes: those of the study's settings, or one list of removals."""
    first, k = outcomes[0].result, study.k
    is_own = first.chosen_by.takes_nodes and first.order.tolist() != [*study.own_list[:k]]
    if first.k != k or is_own:  # an attack at an earlier step, or the user's own failures
        study = study.frozen()
        own = tuple(first.order.tolist())
        study.change(**{study.key("k"): str(max(first.k, 1)), study.key("own_list"): own})
        if not first.chosen_by.nested:
            outcomes = [Outcome(replace(first, strategy=OWN_LIST.name))]
    recipe, problem = study.recipe, study.problem
    arguments = _reading_arguments(recipe, study.network)
    is_users_file, reading = arguments is not None, arguments or {}
    file_name = recipe.name if is_users_file else f"{file_stem(study.network.origin.name)}.graphml"
    protected, own_list = (
        _ids_as_read(problem, nodes, is_users_file) for nodes in (problem.protected, study.own_list)
    )
    python = _python(study, outcomes, file_name, reading, protected, own_list)
    start = ["csa", "attack", f"./{file_name}" if file_name[:1] in "-~" else file_name]
    start += [*flags_for(reading), "-k", study.k_text, "--seed", str(problem.seed)]
    start += ["--edges"] * problem.of_edges
    start += ["--clustering", problem.clustering] * (problem.coefficient is not UNWEIGHTED)
    start += _node_flags("--protected", protected)
    command = _commands(study, outcomes, start, own_list)
    return Reproduction(file_name, is_users_file, python, command, _notes(outcomes))


def _reading_arguments(recipe: Recipe, network: Network) -> dict[str, Any] | None:
    """The options that make the network, at its present cut-off, of the user's file, if any do."""
    if recipe.kind != "file":
        return None
    given = without_defaults(recipe.arguments)
    as_read = CutOff(*(given.get(name, default) for name, default in asdict(CutOff()).items()))
    if network.weights is None:
        return given
    is_moved = network.cut_off != as_read
    # Reading takes the largest component last. A cut after that would give another, or count
    # a density among fewer nodes.
    was_cut_last = "".join(network.origin.notes[-1:]).startswith(CUT_OFF_NOTE)
    if given.get("largest_component") and not network.filtered_from and (is_moved or was_cut_last):
        return None
    if as_read.is_set and not network.cut_off.is_set:  # it may have been a question's answer
        return None
    return without_defaults(given | asdict(network.cut_off) | network.filters.switches)


def _ids_as_read(problem: Problem, items: Sequence[int], is_users_file: bool) -> list[Any]:
    if not problem.of_edges:
        return _node_ids(problem.network, items, is_users_file)
    ends = _node_ids(
        problem.network, problem.network.edge_ends[list(items)].ravel().tolist(), is_users_file
    )
    return list(zip(ends[::2], ends[1::2], strict=True))


def _node_ids(network: Network, nodes: Sequence[int], is_users_file: bool) -> list[str]:
    if is_users_file or not nodes:
        return [str(network.nodes[node]) for node in nodes]
    if network not in _ids:
        _ids[network] = xml_ids(network)
    return _ids[network].take(list(nodes)).to_pylist()


def _python(
    study: Study,
    outcomes: Sequence[Outcome],
    file_name: str,
    reading: dict[str, object],
    protected: list[Any],
    own_list: list[Any],
) -> str:
    problem = study.problem
    options = "".join(f", {name}={value!r}" for name, value in reading.items())
    lines = [
        "import csa_core as csa",
        "",
        f"net = csa.read_network({file_name!r}{options})",
        f"k = {study.k_text!r}" if study.k_text.endswith("%") else f"k = {study.k}",
        *([f"protected = {protected!r}"] if protected else []),
    ]
    for outcome in outcomes:
        strategy, name = outcome.strategy, outcome.strategy.name
        function = "attack_edges" if problem.of_edges else "attack"
        call = f"csa.{function}(net, k, {own_list if strategy.takes_nodes else name!r}, seed="
        rest = ", protected=protected" if protected else ""
        rest += f", clustering={problem.clustering!r}" * (problem.coefficient is not UNWEIGHTED)
        rest += f", time_limit={problem.time_limit:g})" if strategy.proves else ")"
        if outcome.repeats:
            seeds = f"range({problem.seed}, {problem.seed + len(outcome.runs)})"
            lines += [
                "",
                f"runs = [{call}seed{rest} for seed in {seeds}]",
                f"print({name!r}, sum(run.alcc[-1] for run in runs) / len(runs))",
            ]
        else:
            lines += [
                "",
                f"result = {call}{problem.seed}{rest}",
                f"print({name!r}, result.alcc[-1], result.removed)",
            ]
    return "\n".join(lines)


def _commands(
    study: Study, outcomes: Sequence[Outcome], start: list[str], own_list: list[Any]
) -> str:
    together, exact = [], []
    for strategy in (outcome.strategy for outcome in outcomes):
        if strategy.takes_nodes:
            together += _node_flags("--remove", own_list)
        elif strategy.proves:  # it runs apart, since its time limit would cut the others short too
            exact += ["--strategy", strategy.name, "--time-limit", f"{study.problem.time_limit:g}"]
        else:
            together += ["--strategy", strategy.name]
    endings = (together, exact)
    return "\n".join(" ".join(map(_quoted, start + ending)) for ending in endings if ending)


def _node_flags(flag: str, ids: list[Any]) -> list[str]:
    names = (TIE.join(map(by_id, one if isinstance(one, tuple) else [one])) for one in ids)
    return [flag, ",".join(names)] if ids else []


def _quoted(word: str) -> str:
    """A word of a command; where it can be, in a form that Windows shells read too.

    >>> print(*map(_quoted, ["5%", "Zoë.csv", "my edges.csv", "$(x)"]))
    5% Zoë.csv "my edges.csv" '$(x)'
    """
    if re.fullmatch(r"[\w%+=:,./-]+", word):
        return word
    return f'"{word}"' if re.fullmatch(r"[\w+=:,./ ()'-]+", word) else shlex.quote(word)


def _notes(outcomes: Sequence[Outcome]) -> list[str]:
    notes = []
    for outcome in outcomes:
        if outcome.repeats:
            notes.append(
                f"{outcome.title}: the Python gives the mean of the {len(outcome.runs)} runs, "
                "and the command the first run."
            )
        if outcome.strategy.proves and not outcome.result.proved_optimal:
            notes.append("The exact search was cut short, so another run may find another set.")
    return notes
