"""The tables that only exports hold in full: every step of every curve, and every node."""

from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.outcomes import Outcome
from csa_core.attacks import AttackResult
from csa_core.clusterings import UNWEIGHTED
from csa_core.exports.columns import (
    NOT_IN_XML,
    TEXT,
    apart_from,
    as_column,
    as_text,
    with_signs,
)
from csa_core.kernels.jit import Array
from csa_core.measures.registry import Measure, default_and
from csa_core.measures.replay import left_after
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.simple_greedy import effects_alone

Columns = dict[str, pa.Array]


def curves(outcomes: Sequence[Outcome], measures: Iterable[str] = ()) -> Columns:
    """One row per strategy and step, never thinned, with the default measures and these."""
    wanted = default_and(measures)
    table = pa.concat_tables([pa.table(_curve(outcome, wanted)) for outcome in outcomes])
    return {name: table[name].combine_chunks() for name in table.column_names}


def all_nodes(result: AttackResult, stability: Stability | None = None) -> Columns:
    network = result.network
    labels = {"label": node_names(network)} if network.labels else {}
    return {"id": as_text(network.nodes), **labels, **attack_columns(result, stability)}


def all_edges(result: AttackResult, stability: Stability | None = None) -> Columns:
    network, ids = result.network, as_text(result.network.nodes)
    columns = {
        name: ids.take(end)
        for name, end in zip(("source", "target"), network.edge_ends.T, strict=True)
    }
    if network.weights:
        columns["weight"] = pa.array(network.edge_weights, from_pandas=True)
    return columns | edge_columns(result, stability)


def node_names(network: Network) -> pa.Array:
    """Each node's label, or else its id."""
    ids = as_text(network.nodes)
    if not network.labels:
        return ids
    labels = as_text(network.labels)
    return pc.if_else(pc.equal(labels, ""), ids, labels)


def attack_columns(result: AttackResult, stability: Stability | None = None) -> Columns:
    """For each node, its figures before and after the attack, then its own attributes."""
    network, problem, left = (
        result.network,
        result.problem,
        left_after(result.problem, result.order),
    )
    own = _figures(network, problem.lcc)
    own |= {} if problem.of_edges else _part_in(result, stability)
    own["lcc_after"] = pa.array(left.lcc, mask=~left.present)
    if "picked_in_trials" in own:  # it has always come last
        own["picked_in_trials"] = own.pop("picked_in_trials")
    own |= _which_clustering(problem, network.n_nodes)
    return own | _attributes(network, own)


def edge_columns(result: AttackResult, stability: Stability | None = None) -> Columns:
    """For each row of ``edge_array``, its part in an attack on edges."""
    if not result.problem.of_edges:
        return {}
    return {
        "triangles": pa.array(result.network.edge_triangles, pa.int64()),
        **_part_in(result, stability),
    }


def residual_columns(result: AttackResult, residual: Network) -> Columns:
    """For each node that is left, its figures after the attack, then its own attributes."""
    left = left_after(result.problem, result.order)
    own = _figures(residual, left.lcc[left.present]) | _which_clustering(
        result.problem, residual.n_nodes
    )
    return own | _attributes(residual, own)


def _part_in(result: AttackResult, stability: Stability | None) -> Columns:
    order, count = result.order, result.items.count
    rank, effect = np.zeros(count, np.int64), np.zeros(count)
    rank[order], effect[order] = np.arange(1, len(order) + 1), np.diff(result.curves.alcc)
    return {
        "critical": pa.array(rank > 0),
        "rank": pa.array(rank, mask=rank == 0),
        "effect": pa.array(effect, mask=rank == 0),
        "effect_alone": pa.array(effects_alone(result.problem)),
        **({"picked_in_trials": pa.array(stability.shares)} if stability else {}),
    }


def _which_clustering(problem: Problem, n_rows: int) -> Columns:
    """A file outlives its page, so it says when its figures are not the usual ones."""
    if problem.coefficient is UNWEIGHTED:
        return {}
    return {"clustering": pa.repeat(pa.scalar(problem.clustering, TEXT), n_rows)}


def _figures(network: Network, lcc: Array) -> Columns:
    return {
        "degree": pa.array(network.degrees, pa.int32()),  # Cytoscape refuses a long here
        "triangles": pa.array(network.triangles.per_node, pa.int64()),
        "lcc": pa.array(lcc),
    }


def _attributes(network: Network, own: Columns) -> Columns:
    given = with_signs(as_text([name or "attribute" for name in network.attributes]), NOT_IN_XML)
    names = apart_from(["id", "label", *own], given.to_pylist())
    return dict(zip(names, map(as_column, network.attributes.values()), strict=True))


def _curve(outcome: Outcome, measures: Sequence[Measure]) -> Columns:
    result, wanted = outcome.result, [measure.name for measure in measures]
    if outcome.strategy.proves:  # its sets are not nested, so a row is a whole set
        runs = (*outcome.budgets, result)
        titles = [Outcome(run).title for run in runs]
        steps = np.array([len(run.order) for run in runs])
        values = {name: np.array([run.measure(name)[-1] for run in runs]) for name in wanted}
        removed = pa.nulls(len(steps), TEXT)
    else:
        steps = np.arange(len(result.order) + 1)
        mean = f" (mean of {len(outcome.runs)} runs)" if outcome.repeats else ""
        titles = [outcome.title + mean] * len(steps)
        values = {name: outcome.measure(name) for name in wanted}
        name_of = result.items.name_of if result.problem.of_edges else result.network.label_of
        names = [None if outcome.repeats else name_of(item) for item in result.order.tolist()]
        removed = as_text([None, *names])
    band = outcome.band("alcc") if outcome.repeats or outcome.ties else [[None] * len(steps)] * 2
    return {
        "strategy": as_text(titles),
        "step": pa.array(steps, pa.int64()),
        "removed": removed,
        **{
            name: pa.array(column.astype(float), from_pandas=True)
            for name, column in values.items()
        },
        "alcc_lowest": pa.array(band[0], pa.float64()),
        "alcc_highest": pa.array(band[1], pa.float64()),
        **_which_clustering(result.problem, len(steps)),
        **{
            f"{measure.name}_note": as_text([" ".join(outcome.notes(measure))] * len(steps))
            for measure in measures
            if measure.of_distances
        },
    }
