"""Keep only the heavier edges, or only the largest component."""

from dataclasses import replace

import numpy as np

from csa_core.errors import InputError
from csa_core.measures.components import component_labels
from csa_core.network import Network
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.options import Question
from csa_core.reading.tables.columns import find_column
from csa_core.reading.tables.vocabulary import WEIGHTS, key
from csa_core.words import counted, listed


def apply_weights(draft: Draft, document: Document) -> None:
    """Drop the edges below the minimum weight, or note that the weights play no part."""
    options = document.options
    names = document.interpretation.choices["weight_column"] = list(draft.weights)
    likely = [name for word in WEIGHTS for name in names if key(name) == word]
    if not likely and (len(names) == 1 or names[:1] == ["Column 3"]):
        likely = names
    document.interpretation.in_use["weight_column"] = likely[0] if likely else None
    if options.min_weight is None:
        if likely:
            _ask_about_zeros(draft, likely[0])
        if names:
            document.log.notes.append(
                f"Ignored the edges' weights and other numbers ({listed([*map(quoted, names)])}): "
                "every edge counts the same."
            )
        return
    name = document.interpretation.in_use["weight_column"] = _weight_name(
        names, likely, options.weight_column, draft.columns
    )
    weights = draft.weights[name]()
    keep = weights >= options.min_weight
    n_blank = int(np.isnan(weights).sum())
    if not keep.any():
        heaviest = np.max(weights, initial=-np.inf, where=~np.isnan(weights))
        raise InputError(
            f"No edge has a {quoted(name)} of {options.min_weight:g} or more; "
            f"the highest is {heaviest:g}. Lower the minimum weight."
        )
    document.log.notes.append(
        f"Kept the {int(keep.sum()):,} of {counted(len(keep), 'listed edge')} whose {quoted(name)} "
        f"is at least {options.min_weight:g}"
        + (f" ({n_blank:,} had no weight)" if n_blank else "")
        + ". Nodes left without an edge stay in the network."
    )
    draft.edges = draft.edges[keep]
    draft.lines = None if draft.lines is None else draft.lines[keep]


def _ask_about_zeros(draft: Draft, name: str) -> None:
    """A list of every pair is a matrix written out, in which 0 most likely means no edge."""
    size = len(draft.nodes)
    n_pairs = size * (size - 1) // 2
    if size < 4 or len(draft.edges) < n_pairs:
        return
    weights = draft.weights[name]()
    if not (np.any(weights == 0) and np.any(weights > 0)) or np.any(weights < 0):
        return
    is_listed = np.eye(size, dtype=bool)
    is_listed[tuple(draft.edges.T)] = True
    if np.all(is_listed | is_listed.T):
        raise Question(
            f"The file lists every pair of nodes, some with a {quoted(name)} of 0. "
            "Are those pairs linked?",
            {
                "No, 0 means no edge": {"min_weight": float(weights[weights > 0].min())},
                "Yes, all are edges": {"min_weight": 0.0},
            },
        )


def _weight_name(
    names: list[str], likely: list[str], chosen: str | int | None, columns: list[str]
) -> str:
    if not names:
        raise InputError("No weights were found for the edges. Leave out the minimum weight.")
    if chosen is not None:
        known = names if chosen in names else columns or names
        name = known[find_column(chosen, known)]
        if name not in names:
            raise InputError(f"{quoted(name)} holds no weights. Choose from: {listed(names)}.")
        return name
    if not likely:
        raise Question(
            "Which numbers are the edges' weights?",
            {name: {"weight_column": name} for name in names[:8]},
        )
    return likely[0]


def largest_component(network: Network) -> Network:
    """The largest connected part; of equals, the one that appears first."""
    labels = component_labels(network.indptr, network.indices)
    keep = labels == labels[np.bincount(labels)[labels].argmax()]
    part = network.subnetwork(keep)
    note = (
        f"Kept only the largest component, leaving out "
        f"{counted(network.n_nodes - part.n_nodes, 'node')} and "
        f"{counted(network.n_edges - part.n_edges, 'edge')}."
    )
    return replace(part, origin=replace(part.origin, notes=(*part.origin.notes, note)))
