"""One file, many networks: keep or split a draft's rows, or a network's nodes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.attributes import value_text
from csa_core.reading.conditions import MOST_PARTS, Column, Condition, are_dates, ways_to_split
from csa_core.reading.dates import read_dates
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.tables.vocabulary import WEIGHTS, key
from csa_core.words import counted, listed

SPLIT_NOTE = "The rows of "
_SAMPLED_ROWS, _SAMPLED_PAIRS, _MOST_COLUMNS = 500, 50_000, 30
_LAYERS = ("layer", "wave", "season", "period", "site", "network", "snapshot", "semester", "month")


def rows_where(draft: Draft, document: Document) -> tuple[Draft, list[str]]:
    """The draft with the rows that meet ``where``, and the conditions that name no column of it."""
    others = []
    for text in document.options.where or ():
        if not (condition := Condition.find(text, draft.details)):
            others.append(text)
            continue
        rows = np.flatnonzero(condition.holds(draft.details[condition.column.name](slice(None))))
        document.log.notes.append(_rows_note(draft, rows, condition))
        draft = draft.with_edges(rows)
        draft = draft if ".." in condition.wanted else _unweighed(draft, condition.column, document)
    return draft, others


def split_rows(
    draft: Draft, column: Column, document: Document
) -> dict[str, tuple[Draft, Document]]:
    groups = column.groups(draft.details[column.name](slice(None)))
    draft, parts = _unweighed(draft, column, document), {}
    blank = _blank_note(len(draft.edges) - sum(map(len, groups.values())), "row", column)
    for value, rows in groups.items():
        notes = [*document.log.notes, _rows_note(draft, rows, Condition(column, value)), *blank]
        log = replace(document.log, facts=dict(document.log.facts), notes=notes)
        parts[value] = draft.with_edges(rows), replace(document, log=log)
    return parts


def nodes_where(
    network: Network, conditions: Sequence[str], columns: Sequence[str] = ()
) -> Network:
    """``columns`` are the file's, for the message about an unknown name."""
    for text in conditions:
        if not (condition := Condition.find(text, network.attributes)):
            raise _unknown(text.partition("=")[0], network, columns)
        keep = condition.holds(_cells(network, condition.column.name))
        network = _among(network, keep, condition)
    return network


def split_nodes(network: Network, by: str, columns: Sequence[str] = ()) -> dict[str, Network]:
    if not (column := Column.find(by, network.attributes)):
        raise _unknown(by, network, columns)
    groups, nodes = column.groups(_cells(network, column.name)), np.arange(network.n_nodes)
    blank = _blank_note(network.n_nodes - sum(map(len, groups.values())), "node", column)
    network = replace(network, origin=network.origin.noting(*blank))
    return {
        value: _among(network, np.isin(nodes, group, kind="table"), Condition(column, value))
        for value, group in groups.items()
    }


def node_splits(network: Network) -> list[str]:
    return [
        way
        for name in network.attributes
        for way in ways_to_split(name, _cells(network, name, 100))
    ]


def offer_splits(draft: Draft, document: Document) -> list[str]:
    """Record the columns that could split the rows. Returns a note if one seems meant to."""
    rows = np.unique(np.linspace(0, len(draft.edges) - 1, _SAMPLED_ROWS).astype(int))
    ends = (
        [draft.columns[end - 1] for end in document.interpretation.in_use.get("columns", ())]
        if draft.columns
        else []
    )
    names = [name for name in draft.details if name not in ends][:_MOST_COLUMNS]
    samples = {name: draft.details[name](rows) for name in names}
    choices = document.interpretation.choices
    choices["split_by"] = [way for name in names for way in ways_to_split(name, samples[name])]
    for name in names if len(rows) > 20 and not document.options.where else ():
        if way := _suggested(draft, name, samples[name]):
            choices["suggested_split"] = [way]
            which = "year" if way != name else "value"
            return [
                f"{SPLIT_NOTE}every {which} of {quoted(name)} are pooled into one network. If each "
                f"{which} is a network of its own, split the file by {way} (split_by)."
            ]
    return []


def _suggested(draft: Draft, name: str, sample: pa.Array) -> str:
    if key(name) in WEIGHTS:
        return ""
    if are_dates(sample):
        years = np.unique(read_dates(sample, needs_month=False) // 10_000)
        return f"{name}:year" * (1 < int(np.count_nonzero(years)) <= MOST_PARTS)
    values = [value for value in sample.unique().to_pylist() if value]
    if not 1 < len(values) <= min(MOST_PARTS, len(sample) // 3):
        return ""
    are_years = all(len(v.removesuffix(".0")) == 4 and "1800" < v < "2100" for v in values)
    return name * bool(are_years or key(name) in _LAYERS or _explains_repeats(draft, name))


def _explains_repeats(draft: Draft, name: str) -> bool:
    """Whether many pairs are listed again, but hardly ever under the same value."""
    step = -(-len(draft.edges) // _SAMPLED_PAIRS)
    rows = np.flatnonzero((draft.edges[:, 0] + draft.edges[:, 1]) % step == 0)
    pairs = draft.edges[rows, 0].astype(np.int64) << 24 | draft.edges[rows, 1]
    codes = pc.dictionary_encode(draft.details[name](rows)).indices.to_numpy()
    again, alike = (len(rows) - len(np.unique(keys)) for keys in (pairs, pairs << 12 | codes))
    return again > max(10, len(rows) / 10) and alike <= again / 50


def _unweighed(draft: Draft, column: Column, document: Document) -> Draft:
    """Numbers that tell the networks apart are no weights, unless the user says so."""
    if key(column.name) in WEIGHTS or document.options.weight_column is not None:
        return draft
    return replace(draft, weights={n: w for n, w in draft.weights.items() if n != column.name})


def _rows_note(draft: Draft, rows: Array, condition: Condition) -> str:
    noun = "membership" if draft.layout == "members" else "row" if draft.columns else "edge"
    return (
        f"Kept the {len(rows):,} of {counted(len(draft.edges), noun)} {condition}, "
        "and the nodes that they name."
    )


def _blank_note(count: int, noun: str, column: Column) -> list[str]:
    what = column.unit or "value"
    return [f"Left out {counted(count, noun)} with no {what} in {quoted(column.name)}."] * bool(
        count
    )


def _among(network: Network, keep: Array, condition: Condition) -> Network:
    part = network.subnetwork(keep)
    note = (
        f"Kept the {part.n_nodes:,} of {counted(network.n_nodes, 'node')} {condition}, "
        f"and the {counted(part.n_edges, 'edge')} among them."
    )
    return replace(part, origin=part.origin.noting(note))


def _cells(network: Network, name: str, most: int | None = None) -> pa.Array:
    texts = (
        value_text(value).encode(errors="replace") for value in network.attributes[name][:most]
    )
    return pa.array(texts, pa.string())


def _unknown(name: str, network: Network, columns: Sequence[str]) -> InputError:
    known = listed([*map(quoted, (*columns, *network.attributes))], 15)
    remedy = f"Choose from: {known}." if known else "Add a node table, or a column to the edges."
    return InputError(f"There is no column or node attribute {quoted(name)}. {remedy}")
