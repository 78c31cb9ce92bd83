"""The shapes from which findings are built. Each writes a value as JSON and reads it back."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.workspace.saved.archive import Record, damaged, real_as_json
from csa_core.workspace.saved.attacks import (
    AttackReader,
    AttackWriter,
    describe_problem,
    replayed,
    strategy_named,
)
from csa_core.workspace.saved.networks import read_id


class Shape(NamedTuple):
    write: Callable[[Any, AttackWriter], Any]
    read: Callable[[Record, str, AttackReader], Any]
    """Takes the value of this name out of a record, and checks it."""


def _write_attack(result: AttackResult, writer: AttackWriter) -> dict[str, Any]:
    return {
        "strategy": result.strategy,
        **describe_problem(result.problem),
        **writer.describe(result),
    }


def _read_attack(parent: Record, name: str, reader: AttackReader) -> AttackResult:
    one = parent.record(name)
    problem, strategy = (
        reader.problem(one, one.whole("k")),
        strategy_named(one.get("strategy", str)),
    )
    return replayed(problem, strategy, one, reader.order(one))


def _read_ids(parent: Record, name: str, reader: AttackReader) -> list[Any]:
    ids = [read_id(value) for value in parent.get(name, list)]
    if not all(node in reader.network.position_of for node in ids):
        raise damaged(f"“{name}” names a node that does not exist")
    return ids


def _write_counts(counts: Array, _: AttackWriter) -> dict[str, Any]:
    return {"nodes": np.flatnonzero(counts).tolist(), "counts": counts[counts != 0].tolist()}


def _read_counts(parent: Record, name: str, reader: AttackReader) -> Array:
    one, counts = parent.record(name), np.zeros(reader.network.n_nodes, np.int32)
    nodes, values = one.positions("nodes", len(counts)), one.list_of("counts", int)
    if len(nodes) != len(values) or not all(0 < value < 2**31 for value in values):
        raise damaged(f"“{name}” does not have a count for each of its nodes")
    counts[list(nodes)] = values
    return counts


REAL = Shape(lambda value, _: real_as_json(value), lambda parent, name, _: parent.real(name))
WHOLE = Shape(lambda value, _: int(value), lambda parent, name, _: parent.whole(name))
FLAG = Shape(lambda value, _: bool(value), lambda parent, name, _: parent.get(name, bool))
TEXT = Shape(lambda value, _: value, lambda parent, name, _: parent.get(name, str))
IDS = Shape(lambda ids, _: list(ids), _read_ids)
POSITIONS = Shape(
    lambda nodes, _: list(map(int, nodes)),
    lambda parent, name, reader: parent.positions(name, reader.network.n_nodes),
)
ATTACK = Shape(_write_attack, _read_attack)
NODE_COUNTS = Shape(_write_counts, _read_counts)
"""A count for each node. Those of 0 are left out."""


def many(shape: Shape, gather: Callable[[list[Any]], Any] = tuple) -> Shape:
    """Any number of values of one shape."""
    return Shape(
        lambda values, writer: [shape.write(value, writer) for value in values],
        lambda parent, name, reader: gather(
            [shape.read(Record({name: value}), name, reader) for value in parent.get(name, list)]
        ),
    )


def record(make: Callable[..., Any], **shapes: Shape) -> Shape:
    """An object whose attributes have these names, as do the arguments of ``make``."""
    return Shape(
        lambda value, writer: {n: s.write(getattr(value, n), writer) for n, s in shapes.items()},
        lambda parent, name, reader: make(
            **{n: s.read(parent.record(name), n, reader) for n, s in shapes.items()}
        ),
    )


def group(**shapes: Shape) -> Shape:
    """A tuple, whose places have these names in the file."""
    return Shape(
        lambda values, writer: {
            n: s.write(value, writer) for (n, s), value in zip(shapes.items(), values, strict=True)
        },
        record(lambda **values: tuple(values.values()), **shapes).read,
    )
