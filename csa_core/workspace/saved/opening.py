"""Open a saved analysis. Kernels check no bounds, so everything is checked before they run."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from csa_core.analysis.compare import Outcome
from csa_core.attacks import solve
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.reading.options import Options
from csa_core.strategies.registry import STRATEGIES
from csa_core.work.progress import part, pause, stage
from csa_core.workspace import saved
from csa_core.workspace.saved.archive import PLAIN, Archive, Record, damaged
from csa_core.workspace.saved.attacks import AttackReader, needs_update, replayed, strategy_named
from csa_core.workspace.saved.findings import FINDINGS
from csa_core.workspace.saved.networks import read_id, read_network, read_positions
from csa_core.workspace.study import NODE_LISTS, Inquiry, Run, Study

_MOST_ATTACKS = 100
_RECIPE_KINDS = ("example", "generator", "file", "paste", "download")


def open_saved(content: bytes) -> Study:
    """The study that was on show when a .csa file was saved."""
    archive = Archive(content)
    return open_study(archive.of_network(archive.current))


def open_all(content: bytes) -> tuple[list[Study], int]:
    """Every study in a .csa file, and the place of the one that was on show."""
    archive, studies = Archive(content), []
    for place in range(archive.n_networks):
        with part(place, archive.n_networks):
            studies.append(open_study(archive.of_network(place)))
    if len({study.name for study in studies}) < len(studies):
        raise damaged("two networks have the same name")
    return studies, archive.current


def open_study(archive: Archive) -> Study:
    """One network's study. No strategy runs again: the stored removals are replayed."""
    analysis = archive.analysis()
    recipe = read_recipe(analysis.record("recipe"))
    with stage(0.0, 0.5):
        network = read_network(archive, analysis)
    study = _study(analysis.record("settings"), network, recipe)
    wanted = analysis.record("wanted")
    for name in NODE_LISTS.keys() & wanted.values.keys():
        study.wanted[name] = tuple(dict.fromkeys(map(read_id, wanted.get(name, list))))
    reader = AttackReader(network, read_positions(archive, saved.REMOVED, network.n_nodes))
    records = analysis.records("outcomes", saved.MOST_RESULTS)
    for done, record in enumerate(records):
        with stage(0.5, 0.9), part(done, len(records)):
            run = _run(record, reader)
            attacks = [(one, reader.order(one)) for one in _attack_records(record)]
            # Such an outcome is left out, and so computed afresh when it is next shown.
            if not (archive.version == 1 and _has_dense_group_fault(run, attacks)):
                study.outcomes[run] = _outcome(run, attacks, len(record.values["repeats"]))
    with stage(0.9, 1.0):
        findings = analysis.records("findings", saved.MOST_RESULTS)
        study.findings = dict(_finding(record, reader) for record in findings)
    if len(reader.left):
        raise damaged(f"{saved.REMOVED} does not have the stated length")
    return study


def read_recipe(record: Record) -> Recipe:
    kind, arguments = record.get("kind", str), record.get("arguments", dict)
    if kind not in _RECIPE_KINDS:
        raise damaged("the network's kind of source is unknown")
    for value in arguments.values():
        if set(map(type, value if isinstance(value, list) else [value])) - PLAIN:
            raise damaged("an argument of the source is of the wrong kind")
    if kind == "file":  # these become code in "Reproduce this"
        options = {name: value for name, value in arguments.items() if name != "node_table"}
        if options.keys() - {option.name for option in fields(Options)}:
            raise damaged("an option for reading the file is unknown")
        try:
            Options(**options)
        except (InputError, OverflowError):
            raise damaged("an option for reading the file has a bad value") from None
    return Recipe(kind, record.get("name", str), arguments)


def _study(record: Record, network: Network, recipe: Recipe) -> Study:
    settings = {
        "k": record.get("k", str),
        "strategies": tuple(map(_strategy, dict.fromkeys(record.list_of("strategies", str)))),
        "seed": record.whole("seed"),
        "time_limit": record.number("time_limit"),
        "protected": record.positions("protected", network.n_nodes),
        "own_list": record.positions("own_list", network.n_nodes),
        "failed": record.positions("failed", network.n_nodes) if "failed" in record.values else (),
    }
    try:
        return Study.begin(network, recipe, **settings)
    except InputError:
        raise damaged("k does not fit the network") from None


def _strategy(name: str) -> str:
    if name not in STRATEGIES:
        raise needs_update("strategy", name)
    return name


def _attack_records(outcome: Record) -> list[Record]:
    further = (outcome.records(name, _MOST_ATTACKS) for name in ("repeats", "budgets"))
    return [outcome.record("attack"), *(attack for attacks in further for attack in attacks)]


def _run(record: Record, reader: AttackReader) -> Run:
    strategy = strategy_named(record.get("strategy", str))
    own_list = record.positions("own_list", reader.network.n_nodes)
    repeats, budgets = record.get("repeats", list), record.get("budgets", list)
    if (repeats and not strategy.is_random) or (budgets and not strategy.proves):
        raise damaged("a strategy has runs that it cannot have")
    problem = reader.problem(record, record.record("attack").whole("k"))
    return Run(problem, replace(strategy, nodes=own_list) if strategy.takes_nodes else strategy)


def _has_dense_group_fault(run: Run, attacks: list[tuple[Record, Array]]) -> bool:
    """Whether the first release's greedy, which could remove a node twice, spoilt this outcome.

    It shows as a repeated node, or as a search that started from it and ended above the greedy.
    """
    if not run.strategy.minimises:
        return False
    for record, order in attacks:
        if len(np.unique(order)) < len(order):
            return True
        if not run.strategy.nested:
            with pause():
                greedy = solve(replace(run.problem, k=record.whole("k")))
            if record.get("final_alcc", int, float) > greedy.final_alcc + saved.TOLERANCE:
                return True
    return False


def _outcome(run: Run, attacks: list[tuple[Record, Array]], n_repeats: int) -> Outcome:
    result, *rest = (
        replayed(replace(run.problem, k=record.whole("k")), run.strategy, record, order)
        for record, order in attacks
    )
    repeats, budgets = tuple(rest[:n_repeats]), tuple(rest[n_repeats:])
    if any((one.k, len(one.order)) != (result.k, len(result.order)) for one in repeats):
        raise damaged("repeated runs differ in length")
    return Outcome(result, repeats, budgets)


def _finding(record: Record, reader: AttackReader) -> tuple[Inquiry, Any]:
    kind, arguments = record.get("kind", str), record.get("arguments", list)
    if kind not in FINDINGS:
        raise needs_update("kind of result", kind)
    if set(map(type, arguments)) - PLAIN:
        raise damaged("an argument of a result is of the wrong kind")
    inquiry = Inquiry(kind, reader.problem(record, record.whole("k")), tuple(arguments))
    return inquiry, FINDINGS[kind].read(record, "value", reader)
