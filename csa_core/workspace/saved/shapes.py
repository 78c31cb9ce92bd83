"""How a result is written as JSON and read back, which follows from its type."""

from collections.abc import Callable, Hashable
from functools import cache
from types import UnionType
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

import numpy as np

from csa_core.analysis.new_edges import NewEdges
from csa_core.analysis.outcomes import Outcome
from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.problem import Positions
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
    problem = reader.problem(one, one.whole("k"))
    strategy = strategy_named(one.get("strategy", str), problem.fails)
    return replayed(problem, strategy, one, reader.order(one))


def _read_ids(parent: Record, name: str, reader: AttackReader) -> list[Any]:
    ids = [read_id(value) for value in parent.get(name, list)]
    if not all(node in reader.network.position_of for node in ids):
        raise damaged(f"“{name}” names a node that does not exist")
    return ids


def _write_counts(counts: Array, _: AttackWriter) -> dict[str, Any]:
    return {"nodes": np.flatnonzero(counts).tolist(), "counts": counts[counts != 0].tolist()}


def _read_counts(parent: Record, name: str, reader: AttackReader) -> Array:
    one, counts = parent.record(name), np.zeros(reader.count, np.int32)
    nodes, values = one.positions("nodes", len(counts)), one.list_of("counts", int)
    if len(nodes) != len(values) or not all(0 < value < 2**31 for value in values):
        raise damaged(f"“{name}” does not have a count for each of its nodes")
    counts[list(nodes)] = values
    return counts


def _read_pairs(parent: Record, name: str, reader: AttackReader) -> Array:
    ends = parent.list_of(name, int)
    if len(ends) % 2 or not all(0 <= end < reader.network.n_nodes for end in ends):
        raise damaged(f"“{name}” names a node that does not exist")
    return np.array(ends, np.int32).reshape(-1, 2)


_REAL = Shape(lambda value, _: real_as_json(value), lambda parent, name, _: parent.real(name))
_PLAIN = {
    float: _REAL,
    int: Shape(lambda value, _: int(value), lambda parent, name, _: parent.whole(name)),
    bool: Shape(lambda value, _: bool(value), lambda parent, name, _: parent.get(name, bool)),
    str: Shape(lambda value, _: value, lambda parent, name, _: parent.get(name, str)),
    AttackResult: Shape(_write_attack, _read_attack),
    list[Hashable]: Shape(lambda ids, _: list(ids), _read_ids),
    Positions: Shape(
        lambda nodes, _: list(map(int, nodes)),
        lambda parent, name, reader: parent.positions(name, reader.network.n_nodes),
    ),
    NewEdges: Shape(lambda pairs, _: pairs.ravel().tolist(), _read_pairs),
    Annotated[Array, "per item"]: Shape(_write_counts, _read_counts),
}


@cache
def shape_of(kind: Any) -> Shape:
    """The shape of a type: a plain one, a sequence, one that may be None, or a class of fields."""
    if kind in _PLAIN:
        return _PLAIN[kind]
    if kind == Array:
        return _many(_REAL, np.array)
    if kind == tuple[float, float]:
        return _record(lambda low, high: (low, high), {"low": _REAL, "high": _REAL}, tuple)
    if kind is Outcome:  # its repeats are not needed again
        return _record(Outcome, {"result": shape_of(AttackResult)}, lambda one: [one.result])
    if (origin := get_origin(kind)) in (list, tuple):
        return _many(shape_of(get_args(kind)[0]), origin)
    if origin is UnionType:
        shape = shape_of(get_args(kind)[0])
        return Shape(
            lambda value, writer: None if value is None else shape.write(value, writer),
            lambda one, name, reader: (
                None if one.values.get(name) is None else shape.read(one, name, reader)
            ),
        )
    hints = get_type_hints(kind, include_extras=True)
    shapes = {name: shape_of(hint) for name, hint in hints.items()}
    return _record(kind, shapes, lambda value: [getattr(value, name) for name in shapes])


def _many(shape: Shape, gather: Callable[[list[Any]], Any]) -> Shape:
    return Shape(
        lambda values, writer: [shape.write(value, writer) for value in values],
        lambda parent, name, reader: gather(
            [shape.read(Record({name: value}), name, reader) for value in parent.get(name, list)]
        ),
    )


def _record(
    make: Callable[..., Any], shapes: dict[str, Shape], parts: Callable[[Any], Any]
) -> Shape:
    return Shape(
        lambda value, writer: {
            name: shapes[name].write(part, writer)
            for name, part in zip(shapes, parts(value), strict=True)
        },
        lambda parent, name, reader: make(
            **{n: s.read(parent.record(name), n, reader) for n, s in shapes.items()}
        ),
    )
