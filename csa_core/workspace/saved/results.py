"""A network's results in a saved analysis, written and read."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, get_type_hints

import numpy as np

from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.registry import ANALYSES
from csa_core.analysis.results import AttackKey, ResultKey, Results
from csa_core.attacks import solve
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.work.progress import part, pause, stage
from csa_core.workspace import saved
from csa_core.workspace.saved.archive import PLAIN, Archive, Record, damaged
from csa_core.workspace.saved.attacks import (
    AttackReader,
    AttackWriter,
    describe_problem,
    needs_update,
    replayed,
    strategy_named,
)
from csa_core.workspace.saved.networks import read_positions
from csa_core.workspace.saved.shapes import Shape, shape_of

_MOST_ATTACKS = 100


def write_results(results: Results) -> tuple[dict[str, Any], Iterable[bytes]]:
    """The keys of ``ANALYSIS`` that hold the results, and the content of ``REMOVED``."""
    attacks = AttackWriter()
    described = {
        "outcomes": [_write_outcome(*one, attacks) for one in results.outcomes.items()],
        "findings": [_write_finding(*one, attacks) for one in results.findings.items()],
    }
    return described, (order.astype(saved.POSITION).tobytes() for order in attacks.orders)


def read_results(archive: Archive, analysis: Record, network: Network, results: Results) -> None:
    """Fill ``results``. No strategy runs again: the stored removals are replayed."""
    reader = AttackReader(
        network, read_positions(archive, saved.REMOVED, max(network.n_nodes, network.n_edges))
    )
    records = analysis.records("outcomes", saved.MOST_RESULTS)
    for done, record in enumerate(records):
        with stage(0.0, 0.8), part(done, len(records)):
            run = _run(record, reader)
            attacks = [(one, reader.order(one)) for one in _attack_records(record)]
            # Such an outcome is left out, and so computed afresh when it is next shown.
            if not (archive.version == 1 and _has_dense_group_fault(run, attacks)):
                results.outcomes[run] = _outcome(run, attacks, len(record.values["repeats"]))
    with stage(0.8, 1.0):
        findings = analysis.records("findings", saved.MOST_RESULTS)
        results.findings = dict(_finding(record, reader) for record in findings)
    if len(reader.left):
        raise damaged(f"{saved.REMOVED} does not have the stated length")


def _write_outcome(run: AttackKey, outcome: Outcome, attacks: AttackWriter) -> dict[str, Any]:
    return {
        "strategy": run.strategy.name,
        **describe_problem(run.problem),
        "own_list": run.strategy.nodes,
        "attack": attacks.describe(outcome.result),
        "repeats": [attacks.describe(result) for result in outcome.repeats],
        "budgets": [attacks.describe(result) for result in outcome.budgets],
    }


def _write_finding(key: ResultKey, finding: Any, attacks: AttackWriter) -> dict[str, Any]:
    return {
        "kind": key.kind,
        "k": key.problem.k,
        **describe_problem(key.problem),
        "arguments": key.arguments,
        "value": _shape(key.kind).write(finding, attacks),
    }


def _attack_records(outcome: Record) -> list[Record]:
    further = (outcome.records(name, _MOST_ATTACKS) for name in ("repeats", "budgets"))
    return [outcome.record("attack"), *(attack for attacks in further for attack in attacks)]


def _run(record: Record, reader: AttackReader) -> AttackKey:
    problem = reader.problem(record, record.record("attack").whole("k"))
    strategy = strategy_named(record.get("strategy", str), problem.fails)
    own_list = record.positions("own_list", reader.count)
    repeats, budgets = record.get("repeats", list), record.get("budgets", list)
    if (repeats and not strategy.is_random) or (budgets and not strategy.proves):
        raise damaged("a strategy has runs that it cannot have")
    return AttackKey(
        problem, replace(strategy, nodes=own_list) if strategy.takes_nodes else strategy
    )


def _has_dense_group_fault(run: AttackKey, attacks: list[tuple[Record, Array]]) -> bool:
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


def _outcome(run: AttackKey, attacks: list[tuple[Record, Array]], n_repeats: int) -> Outcome:
    result, *rest = (
        replayed(replace(run.problem, k=record.whole("k")), run.strategy, record, order)
        for record, order in attacks
    )
    repeats, budgets = tuple(rest[:n_repeats]), tuple(rest[n_repeats:])
    if any((one.k, len(one.order)) != (result.k, len(result.order)) for one in repeats):
        raise damaged("repeated runs differ in length")
    return Outcome(result, repeats, budgets)


def _finding(record: Record, reader: AttackReader) -> tuple[ResultKey, Any]:
    kind, arguments = record.get("kind", str), record.get("arguments", list)
    if kind not in ANALYSES or not ANALYSES[kind].is_stored:
        raise needs_update("kind of result", kind)
    key = ResultKey(kind, reader.problem(record, record.whole("k")), tuple(arguments))
    if set(map(type, arguments)) - PLAIN or not _has_parameters(key):
        raise damaged("an argument of a result is of the wrong kind")
    return key, _shape(kind).read(record, "value", reader)


def _has_parameters(key: ResultKey) -> bool:
    try:
        analysis = ANALYSES[key.kind].from_key(key)
    except TypeError:
        return False
    hints = get_type_hints(type(analysis))
    return all(
        isinstance(getattr(analysis, name), float | int if hints[name] is float else hints[name])
        for name in analysis.parameters()
    )


def _shape(kind: str) -> Shape:
    if kind not in ANALYSES:
        raise LookupError(f"a result of the kind {kind!r} cannot be saved, as it is not registered")
    return shape_of(get_type_hints(ANALYSES[kind].run)["return"])
