"""The direction of a network's pairs. A pair has one arc, or one each way."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.words import counted

FORTH, BACK, BOTH = 1, 2, 3
"""An arc from a pair's first node to its second, the reverse, or both."""
_BLOCK = 1 << 15


@dataclass(frozen=True, eq=False)
class Arcs:
    ways: Array
    """``FORTH``, ``BACK`` or ``BOTH`` for each of the network's ``pairs``."""
    is_meant: bool
    """False if the only sign of direction is the order of a table's two columns."""

    def among(self, keep: Array) -> Arcs:
        return replace(self, ways=self.ways[keep])

    def note(self) -> str:
        n_mutual = int(np.count_nonzero(self.ways == BOTH))
        return (
            "Direction is ignored, unless you choose a directed clustering. "
            f"Of {counted(len(self.ways), 'linked pair')}, {n_mutual:,} "
            f"{'is' if n_mutual == 1 else 'are'} linked both ways."
        )


def ways_of_rows(edges: Array, two_way: Array | None = None) -> Array:
    """For each (source, target), its arc within its pair. A row may be marked as ``two_way``.

    >>> ways_of_rows(np.array([[0, 1], [1, 0], [2, 1]]), np.array([False, False, True])).tolist()
    [1, 2, 3]
    """
    ways = (edges[:, 0] > edges[:, 1]).view(np.uint8) + np.uint8(FORTH)
    return ways if two_way is None else np.where(two_way, np.uint8(BOTH), ways)


def merge_ways(links: Array, ways: Array) -> Array:
    """The ways of each distinct pair in an (M, 2) array without self-loops, in ascending order."""
    keys = np.empty(len(links), np.int64)
    for start in range(0, len(links), _BLOCK):  # fresh memory is slow, so temporaries stay small
        rows = slice(start, start + _BLOCK)
        u, v = links[rows].T.astype(np.int64)
        keys[rows] = np.minimum(u, v) << 32 | np.maximum(u, v) << 2 | ways[rows]
    keys.sort()
    ways = keys.astype(np.uint8) & BOTH
    keys >>= 2
    is_first = np.concatenate(([True], keys[1:] != keys[:-1]))[: len(keys)]
    return ways if is_first.all() else np.bitwise_or.reduceat(ways, np.flatnonzero(is_first))


def listed_arcs(edges: Array, ways: Array) -> tuple[Array, Array]:
    """Each arc as (source, target), and its place in a flattened (M, 2) array of arcs' weights."""
    places = np.flatnonzero(np.column_stack((ways & FORTH, ways & BACK)))
    return np.column_stack((edges.ravel()[places], edges.ravel()[places ^ 1])), places
