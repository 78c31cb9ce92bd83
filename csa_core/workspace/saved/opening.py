"""Open a saved analysis. Kernels check no bounds, so everything is checked before they run."""

import io
from collections.abc import Hashable, Iterator
from dataclasses import fields, replace
from typing import Any

import numpy as np

from csa_core.analysis.compare import Outcome
from csa_core.attacks import AttackResult, solve
from csa_core.datasets.recipe import Recipe
from csa_core.errors import FaultyResult, InputError
from csa_core.kernels.jit import Array
from csa_core.measures.replay import replay
from csa_core.network import Network, Origin, build_network, check_size
from csa_core.problem import Problem
from csa_core.reading.options import Options
from csa_core.strategies.registry import OWN_LIST, STRATEGIES
from csa_core.version import __version__
from csa_core.words import shortened
from csa_core.work.progress import blocks, checkpoint, part, pause, stage
from csa_core.workspace import saved
from csa_core.workspace.saved.archive import Archive, Record, damaged, parse
from csa_core.workspace.study import Run, Study

_MOST_OUTCOMES = _MOST_ATTACKS = 100
_MOST_ATTRIBUTES = 10_000
_TOLERANCE = 1e-9
_RECIPE_KINDS = ("example", "generator", "file", "paste", "download")
_PLAIN = {str, int, float, bool, type(None)}


def open_saved(content: bytes) -> Study:
    """The study in a .csa file. No strategy runs again: the stored removals are replayed."""
    archive = Archive(content)
    analysis = Record(parse(archive.read(saved.ANALYSIS)))
    recipe = _recipe(analysis.record("recipe"))
    with stage(0.0, 0.5):
        network = _network(archive, analysis.record("network"), _origin(analysis.record("origin")))
    study = _study(analysis.record("settings"), network, recipe)
    records = analysis.records("outcomes", _MOST_OUTCOMES)
    orders = _orders(archive, records, network.n_nodes)
    for done, record in enumerate(records):
        with stage(0.5, 1.0), part(done, len(records)):
            run = _run(record, network)
            attacks = [(one, next(orders)) for one in _attack_records(record)]
            # Such an outcome is left out, and so computed afresh when it is next shown.
            if not _has_dense_group_fault(run, attacks):
                study.outcomes[run] = _outcome(run, attacks, len(record.values["repeats"]))
    return study


def _network(archive: Archive, record: Record, origin: Origin) -> Network:
    n_nodes, n_edges = record.whole("nodes", 1), record.whole("edges")
    check_size(n_nodes, n_edges)
    names = record.list_of("attributes", str, _MOST_ATTRIBUTES)
    has_labels = record.get("has_labels", bool)
    ids, *columns = _node_columns(archive, n_nodes, 1 + has_labels + len(names))
    labels = columns.pop(0) if has_labels else None
    if labels and set(map(type, labels)) != {str}:
        raise damaged("a label is not text")
    if len(set(names)) < len(names):
        raise damaged("two attributes have the same name")
    edges = _positions(archive, saved.EDGES, 2 * n_edges, n_nodes)
    attributes = dict(zip(names, columns, strict=True))
    network = build_network(_distinct(ids), edges, labels=labels, attributes=attributes)
    if network.n_edges != n_edges:
        raise damaged("an edge is repeated or links a node to itself")
    network = replace(network, origin=origin)
    if abs(network.alcc - record.number("alcc")) > _TOLERANCE:
        raise damaged("the network does not have the stated ALCC")
    return network


def _node_columns(archive: Archive, n_nodes: int, n_columns: int) -> list[list[Any]]:
    columns: list[list[Any]] = [[] for _ in range(n_columns)]
    stream = io.BytesIO(archive.read(saved.NODES))
    while line := stream.readline(saved.MAX_LINE_BYTES):
        block = parse(line)
        if not isinstance(block, list) or list(map(type, block)) != [list] * n_columns:
            raise damaged(f"a line of {saved.NODES} does not have the stated columns")
        if any(set(map(type, values)) - _PLAIN for values in block[1:]):
            raise damaged("a label or an attribute is of the wrong kind")
        block[0] = [_id(value) for value in block[0]]
        for column, values in zip(columns, block, strict=True):
            column += values
        if not block[0] or any(not len(columns[0]) == len(c) <= n_nodes for c in columns):
            raise damaged(f"{saved.NODES} does not have one value for each node")
        checkpoint(0.0)
    if len(columns[0]) < n_nodes:
        raise damaged(f"{saved.NODES} has too few nodes")
    return columns


def _distinct(ids: list[Hashable]) -> list[Hashable]:
    seen: set[Hashable] = set()
    for rows in blocks(len(ids)):
        seen.update(ids[rows])
    if len(seen) < len(ids):
        raise damaged("two nodes have the same id")
    return ids


def _id(value: Any, depth: int = 0) -> Hashable:
    if isinstance(value, str | int | float) and value == value:
        return value
    if isinstance(value, list) and depth < 10:
        return tuple(_id(part, depth + 1) for part in value)
    raise damaged("an id is neither text, a number nor a list of those")


def _positions(archive: Archive, name: str, count: int, n_nodes: int) -> Array:
    positions = np.frombuffer(archive.read(name, 4 * count), saved.POSITION).astype(np.int32)
    if count and not 0 <= positions.min() <= positions.max() < n_nodes:
        raise damaged(f"{name} names a node that does not exist")
    return positions


def _origin(record: Record) -> Origin:
    facts = record.list_of("facts", list)
    if any(list(map(type, fact)) != [str, str] for fact in facts):
        raise damaged("“facts” does not hold pairs of text")
    return Origin(
        name=record.get("name", str),
        facts=tuple((name, value) for name, value in facts),
        notes=tuple(record.list_of("notes", str)),
        credit=record.get("credit", str),
        self_loops=record.whole("self_loops"),
        repeats=record.whole("repeated_edges"),
    )


def _recipe(record: Record) -> Recipe:
    kind, arguments = record.get("kind", str), record.get("arguments", dict)
    if kind not in _RECIPE_KINDS:
        raise damaged("the network's kind of source is unknown")
    for value in arguments.values():
        if set(map(type, value if isinstance(value, list) else [value])) - _PLAIN:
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
    }
    try:
        return Study.begin(network, recipe, **settings)
    except InputError:
        raise damaged("k does not fit the network") from None


def _strategy(name: str) -> str:
    if name not in STRATEGIES:
        raise InputError(
            f"The saved analysis uses the strategy “{shortened(name, 40)}”, which version "
            f"{__version__} does not have. Update the tool to open it."
        )
    return name


def _attack_records(outcome: Record) -> list[Record]:
    further = (outcome.records(name, _MOST_ATTACKS) for name in ("repeats", "budgets"))
    return [outcome.record("attack"), *(attack for attacks in further for attack in attacks)]


def _orders(archive: Archive, outcomes: list[Record], n_nodes: int) -> Iterator[Array]:
    """The removals of each attack in turn."""
    attacks = [attack for outcome in outcomes for attack in _attack_records(outcome)]
    counts = [attack.whole("removed", 0, attack.whole("k", 1, n_nodes)) for attack in attacks]
    positions = _positions(archive, saved.REMOVED, sum(counts), n_nodes)
    return iter(np.split(positions, np.cumsum(counts, dtype=np.int64)))


def _run(record: Record, network: Network) -> Run:
    name, has_limit = record.get("strategy", str), record.values.get("time_limit") is not None
    problem = Problem(
        network,
        record.record("attack").whole("k"),
        record.positions("protected", network.n_nodes),
        record.whole("seed"),
        record.number("time_limit") if has_limit else None,
    )
    own_list = replace(OWN_LIST, nodes=record.positions("own_list", network.n_nodes))
    strategy = {own_list.name: own_list}.get(name) or STRATEGIES[_strategy(name)]
    repeats, budgets = record.get("repeats", list), record.get("budgets", list)
    if (repeats and not strategy.is_random) or (budgets and not strategy.proves):
        raise damaged("a strategy has runs that it cannot have")
    return Run(problem, strategy)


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
            if record.get("final_alcc", int, float) > greedy.final_alcc + _TOLERANCE:
                return True
    return False


def _outcome(run: Run, attacks: list[tuple[Record, Array]], n_repeats: int) -> Outcome:
    result, *rest = (_attack(run, record, order) for record, order in attacks)
    repeats, budgets = tuple(rest[:n_repeats]), tuple(rest[n_repeats:])
    if any((one.k, len(one.order)) != (result.k, len(result.order)) for one in repeats):
        raise damaged("repeated runs differ in length")
    return Outcome(result, repeats, budgets)


def _attack(run: Run, record: Record, order: Array) -> AttackResult:
    problem = replace(run.problem, k=record.whole("k"))
    try:
        curves = replay(problem.network, order, problem.protected)
    except FaultyResult as fault:
        raise damaged(str(fault)) from None
    if abs(curves.alcc[-1] - record.number("final_alcc")) > _TOLERANCE:
        raise damaged("an attack does not reach the stated ALCC")
    return AttackResult(
        problem,
        run.strategy.name,
        order,
        curves,
        record.number("seconds"),
        record.get("proved_optimal", bool),
        record.get("note", str),
    )
