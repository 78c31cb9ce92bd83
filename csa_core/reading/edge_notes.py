"""Notes on a draft's edges that help users to find a fault in their file."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.origin import is_full_diagonal
from csa_core.reading.document import on_lines, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.projection import FIRST, SECOND, kinds_of_node
from csa_core.words import counted
from csa_core.work.waiting import patiently

_SEARCHED_EDGES = 200_000


def loop_and_repeat_lines(draft: Draft, network: Network) -> list[str]:
    """Where in the file the dropped self-loops and the merged repeats are."""
    if draft.lines is None:
        return []
    notes = []
    is_loop = draft.edges[:, 0] == draft.edges[:, 1]
    if is_loop.any() and not is_full_diagonal(draft.edges[is_loop, 0], network.n_nodes):
        notes.append(f"Self-loops are on {on_lines(np.unique(draft.lines[is_loop]))}.")
    if network.origin.repeats:
        low, high = np.sort(draft.edges[:_SEARCHED_EDGES].astype(np.int64)).T
        is_repeat = low != high
        is_repeat[np.unique(low << 32 | high, return_index=True)[1]] = False
        lines = np.unique(draft.lines[:_SEARCHED_EDGES][is_repeat])
        if len(draft.edges) <= _SEARCHED_EDGES:
            notes.append(f"Repeats are on {on_lines(lines)}.")
        elif len(lines):
            notes.append(f"The first repeats are on {on_lines(lines[:5])}.")
    return notes


def unlinked_pairs_note(network: Network) -> list[str]:
    """Warn if no two edges share a node, which a wrong separator or column often causes."""
    if network.n_edges < 2 or network.degrees.max() > 1:
        return []
    return [
        "No two edges share a node, so this may not be the network that you meant. "
        "Check the separator, the header and the columns."
    ]


def twin_names_note(draft: Draft) -> list[str]:
    """Point out names that differ only in spaces or letter case, and so may be one node."""
    names = (
        [label or node for label, node in zip(draft.labels, draft.nodes, strict=True)]
        if draft.labels
        else draft.nodes
    )
    try:
        spelled = pa.array(names, pa.string())
    except UnicodeEncodeError:  # JSON can spell half a character
        return []
    if (plain := pc.replace_substring(pc.utf8_lower(spelled), " ", "")).equals(spelled):
        return []
    table = pa.table({"plain": plain, "spelled": spelled})
    groups = patiently(
        lambda: table.group_by("plain", use_threads=False).aggregate([("spelled", "distinct")])
    )
    spellings = groups["spelled_distinct"]
    twins = spellings.filter(pc.greater(pc.list_value_length(spellings), 1))
    if not len(twins):
        return []
    first, second, *_ = (name[:60] for name in twins[0].as_py())
    return [
        "Names that differ only in spaces or letter case are different nodes, such as "
        f"“{first}” and “{second}” ({counted(len(twins), 'case')} in all). "
        "If they are one, spell them alike."
    ]


def two_mode_note(draft: Draft, network: Network) -> list[str]:
    """Explain a network whose edges all join one kind of node to another."""
    sides = _sides(draft, network)
    if sides is None:
        return []
    first, second = (quoted(network.name_of(int(side[0]))) for side in sides)
    return [
        f"This is a two-mode network: every edge joins one of {len(sides[0]):,} nodes such as "
        f"{first} to one of {len(sides[1]):,} nodes such as {second}. It can have no triangles, "
        "so its clustering is 0. To study clustering, project it onto the first kind or the "
        "second: that links two nodes of one kind whenever they share a neighbour."
    ]


def _sides(draft: Draft, network: Network) -> list[Array] | None:
    """The two kinds of node, if there is reason to think that the network has them."""
    roles = np.zeros((2, network.n_nodes), bool)
    for role, ends in zip(roles, draft.edges.T, strict=True):
        role[ends] = True
    if (roles[0] & roles[1]).any() and not draft.n_first:
        # Any tree can be two-coloured, so a colouring proves little without many cycles.
        n_linked = np.count_nonzero(network.degrees)
        if not _SEARCHED_EDGES >= network.n_edges >= 1.2 * n_linked or network.n_triangles:
            return None
    if (kinds := kinds_of_node(draft)) is None:
        return None
    sides = [np.flatnonzero(kinds == kind) for kind in (FIRST, SECOND)]
    return sides if min(map(len, sides)) > 1 and network.degrees.max() > 1 else None
