"""Turn a network of two kinds of node into one of a single kind, linked by what they share."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.adjacency import MAX_EDGES
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.options import PROJECTIONS, Question
from csa_core.words import counted, listed
from csa_core.work.progress import checkpoint

FIRST, SECOND, UNKNOWN = 0, 1, -1
PROJECTION_OFFER = Question(
    "This network has two kinds of node, and so no triangle. "
    "To study clustering, keep one kind of node, and link those that share a neighbour.",
    {f"Keep the {side} kind": {"project": side} for side in PROJECTIONS},
)
_KIND_ATTRIBUTES = ("bipartite", "type", "mode", "kind")
_OFFERED_SIZES = (1000, 100, 25, 10)
_LARGE_GROUP = 50
_BLOCK_WORK = 20_000_000


def projected(draft: Draft, document: Document) -> Draft:
    """The draft with one kind of node kept, if that was asked for or its rows list members.

    Two kept nodes are linked if they share a node of the other kind, here called a group. The
    weight is the number of groups that they share.
    """
    options, log = document.options, document.log
    side = options.project or ("first" if draft.layout == "members" else None)
    if side is None:
        return draft
    document.interpretation.in_use.update(project=side, max_group_size=options.max_group_size)
    kinds = kinds_of_node(draft)
    if kinds is None:
        doubt = "The network does not have two kinds of node, with each edge between the two."
        if draft.columns and options.bipartite is None:
            answer = {"Each column is a kind of its own": {"bipartite": True}}
            raise Question(f"{doubt} Does a name stand for another node in each column?", answer)
        raise InputError(
            f"{doubt} Open it without projecting, or choose the columns of members and groups."
        )
    if draft.letters:  # with one kind left, the file's own ids are clear again
        labels = draft.labels or [""] * len(draft.nodes)
        draft.labels = [label or node[1:] for label, node in zip(labels, draft.nodes, strict=True)]
    kept, groups = (np.flatnonzero(kinds == kind) for kind in (FIRST, SECOND))
    if side == "second":
        kept, groups = groups, kept
    if n_unknown := int(np.sum(kinds == UNKNOWN)):
        log.notes.append(f"Left out {counted(n_unknown, 'node')} with no edge to show its kind.")
    names = [_name(draft, group) for group in groups.tolist()]
    belongs = _without_large_groups(_memberships(draft, document)[kept][:, groups], names, document)
    edges, shared = _shared_groups(belongs)
    if not len(edges):
        raise InputError(
            f"No two of the nodes such as {quoted(_name(draft, kept[0]))} share a group, so there "
            "are no edges. Keep the other kind of node, or allow larger groups."
        )
    log.facts["Projection"] = (
        f"{counted(len(kept), 'node')} such as {quoted(_name(draft, kept[0]))}, linked if they "
        f"share one of {len(groups):,} such as {quoted(names[0])}"
    )
    places = kept.tolist()
    attributes = {name: [values[i] for i in places] for name, values in draft.attributes.items()}
    return Draft(
        [draft.nodes[i] for i in places],
        edges,
        weights={"shared": lambda: shared},
        labels=draft.labels and [draft.labels[i] for i in places],
        attributes={n: c for n, c in attributes.items() if any(v is not None for v in c)},
        directed=False,
    )


def kinds_of_node(draft: Draft) -> Array | None:
    """FIRST, SECOND or UNKNOWN for each node, such that every edge joins the two kinds; or None.

    The first kind is that of the file's first node: the rows of a matrix, or a table's first end.
    """
    size, (sources, targets) = len(draft.nodes), draft.edges.T
    stated = [np.arange(size) >= draft.n_first] if draft.n_first else []
    for name, values in draft.attributes.items():
        if name.lower() in _KIND_ATTRIBUTES and len(set(values)) == 2:
            stated.append(np.array([value != values[0] for value in values]))
    for is_second in stated:
        if np.all(is_second[sources] != is_second[targets]):
            return is_second.astype(np.int8)
    kinds = np.full(size, UNKNOWN, np.int8)
    kinds[sources], kinds[targets] = FIRST, SECOND
    is_linked = kinds != UNKNOWN
    if np.all(kinds[sources] == FIRST):
        return np.where(is_linked, kinds != kinds[is_linked.argmax()], UNKNOWN)
    # Double each node, and let each edge lead from one copy of the network to the other.
    # A node can then reach its double only by an odd cycle, which rules out two kinds.
    ends = np.concatenate((sources, targets)), np.concatenate((targets, sources)) + size
    doubled = sparse.coo_array((np.ones(len(ends[0]), bool), ends), (2 * size, 2 * size))
    own, double = connected_components(doubled, directed=False)[1].reshape(2, -1)
    return None if np.any(own == double) else np.where(is_linked, own > double, UNKNOWN)


def _name(draft: Draft, node: int) -> str:
    return (draft.labels and draft.labels[node]) or draft.nodes[node]


def _memberships(draft: Draft, document: Document) -> sparse.csr_array:
    """The symmetric matrix with a 1 for each member and group, however often that is listed."""
    edges = draft.edges
    if len(draft.weights) == 1:
        ((name, read_weights),) = draft.weights.items()
        weights = read_weights()
        if weights.any() and np.isin(weights, (0, 1)).all():
            edges = edges[weights == 1]
            document.log.notes.append(f"Counted only the rows whose {quoted(name)} is 1.")
        elif n_zeros := int(np.sum(weights == 0)):
            document.log.notes.append(
                f"Counted {counted(n_zeros, 'row')} whose {quoted(name)} is 0 like any other. "
                "If 0 means no link, delete them."
            )
    size = len(draft.nodes)
    one_way = sparse.csr_array((np.ones(len(edges), bool), tuple(edges.T)), (size, size))
    return (one_way + one_way.T).astype(np.int32)


def _without_large_groups(
    belongs: sparse.csr_array, names: list[str], document: Document
) -> sparse.csr_array:
    """Leave out the groups above the chosen size, and ask if the rest may give too many edges."""
    notes, limit = document.log.notes, document.options.max_group_size
    sizes = belongs.sum(axis=0).astype(np.int64)
    if limit is not None and len(large := np.flatnonzero(sizes > limit)):
        notes.append(
            f"Left out {counted(len(large), 'group')} of more than {limit:,} members: "
            f"{listed([quoted(names[i]) for i in large], 3)}. Their members stay in the network."
        )
        sizes[large] = 0
    pairs, n_members = sizes * (sizes - 1) // 2, belongs.shape[0]
    most = min(int(pairs.sum()), n_members * (n_members - 1) // 2)
    top = int(sizes.argmax())
    largest = f"The largest group, {quoted(names[top])}, has {sizes[top]:,} members"
    if most > MAX_EDGES:
        fitting = [n for n in _OFFERED_SIZES if 0 < pairs[sizes <= n].sum() <= MAX_EDGES]
        cause = (
            f"Linking all who share a group would give up to {most:,} edges, and the limit is "
            f"{MAX_EDGES:,}. {largest}."
        )
        if not fitting:
            raise InputError(f"{cause} Keep the other kind of node, or use a part of the data.")
        raise Question(
            f"{cause} Leave out the large groups?",
            {f"Those of more than {n:,} members": {"max_group_size": n} for n in fitting},
        )
    if sizes[top] >= _LARGE_GROUP and 10 * pairs[top] >= most:
        notes.append(
            f"{largest} and alone gives {pairs[top]:,} edges, which raises ALCC. "
            "You can leave out groups above a size."
        )
    return belongs[:, np.flatnonzero(sizes > 1)]


def _shared_groups(belongs: sparse.csr_array) -> tuple[Array, Array]:
    """Each pair of members that share a group, and how many groups they share."""
    by_group = belongs.T.tocsr()
    work = np.cumsum(belongs @ np.diff(by_group.indptr).astype(np.int64))
    starts = np.flatnonzero(np.diff(work // _BLOCK_WORK, prepend=-1)).tolist()
    edges, counts = [], []
    for start, stop in zip(starts, [*starts[1:], len(work)], strict=True):
        block = sparse.triu(belongs[start:stop] @ by_group, k=start + 1)
        edges.append(np.column_stack((block.row + start, block.col)).astype(np.int32))
        counts.append(block.data.astype(np.float64))
        checkpoint(stop / len(work))
    return np.concatenate(edges), np.concatenate(counts)
