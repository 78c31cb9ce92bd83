"""The tables that only exports hold in full: every step of every curve, and every node."""

from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.outcomes import Outcome
from csa_core.attacks import AttackResult
from csa_core.exports.columns import (
    NOT_IN_XML,
    TEXT,
    apart_from,
    as_column,
    as_text,
    with_signs,
)
from csa_core.exports.spreadsheet import table_csv
from csa_core.kernels.jit import Array
from csa_core.measures.loss import intact_losses
from csa_core.measures.registry import Measure, default_and
from csa_core.measures.replay import residual_after
from csa_core.network import Network
from csa_core.network.triangles import local_clustering

Columns = dict[str, pa.Array]


def curves_csv(outcomes: Sequence[Outcome], measures: Iterable[str] = ()) -> bytes:
    """One row per strategy and step, never thinned, with the default measures and these."""
    names, wanted = node_names(outcomes[0].result.network), default_and(measures)
    table = pa.concat_tables([pa.table(_curve(outcome, names, wanted)) for outcome in outcomes])
    return table_csv({name: table[name].combine_chunks() for name in table.column_names})


def all_nodes_csv(result: AttackResult, stability: Stability | None = None) -> bytes:
    network = result.network
    labels = {"label": node_names(network)} if network.labels else {}
    return table_csv({"id": as_text(network.nodes), **labels, **attack_columns(result, stability)})


def node_names(network: Network) -> pa.Array:
    """Each node's label, or else its id."""
    ids = as_text(network.nodes)
    if not network.labels:
        return ids
    labels = as_text(network.labels)
    return pc.if_else(pc.equal(labels, ""), ids, labels)


def attack_columns(result: AttackResult, stability: Stability | None = None) -> Columns:
    """For each node, its figures before and after the attack, then its own attributes."""
    network, order = result.network, result.order
    rank, effect = np.zeros(network.n_nodes, np.int64), np.zeros(network.n_nodes)
    rank[order], effect[order] = np.arange(1, len(order) + 1), np.diff(result.curves.alcc)
    critical = rank > 0
    after = residual_after(network, order)
    own = {
        **_figures(network),
        "critical": pa.array(critical),
        "rank": pa.array(rank, mask=~critical),
        "effect": pa.array(effect, mask=~critical),
        "effect_alone": pa.array(_effect_alone(network)),
        "lcc_after": pa.array(local_clustering(after.degrees, after.triangles), mask=critical),
        **({"picked_in_trials": pa.array(stability.shares)} if stability else {}),
    }
    return own | _attributes(network, own)


def network_columns(network: Network) -> Columns:
    """For each node, its figures in this network, then its own attributes."""
    own = _figures(network)
    return own | _attributes(network, own)


def _figures(network: Network) -> Columns:
    return {
        "degree": pa.array(network.degrees, pa.int32()),  # Cytoscape refuses a long here
        "triangles": pa.array(network.triangles.per_node, pa.int64()),
        "lcc": pa.array(network.lcc),
    }


def _attributes(network: Network, own: Columns) -> Columns:
    given = with_signs(as_text([name or "attribute" for name in network.attributes]), NOT_IN_XML)
    names = apart_from(["id", "label", *own], given.to_pylist())
    return dict(zip(names, map(as_column, network.attributes.values()), strict=True))


def _effect_alone(network: Network) -> Array:
    """The change in ALCC if a node is the only one to fail."""
    losses = intact_losses(network)
    return (network.lcc.sum() - losses) / max(network.n_nodes - 1, 1) - network.alcc


def _curve(outcome: Outcome, names: pa.Array, measures: Sequence[Measure]) -> Columns:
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
        unnamed = (steps == 0) | bool(outcome.repeats)
        removed = names.take(pa.array(np.append(0, result.order), mask=unnamed))
    band = outcome.band("alcc") if outcome.repeats else [[None] * len(steps)] * 2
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
        **{
            f"{measure.name}_note": as_text([" ".join(outcome.notes(measure))] * len(steps))
            for measure in measures
            if measure.caveat
        },
    }
