"""Find the highest of many changing integer scores.

A binary tree keeps an upper bound for each block of nodes. A score that rises is announced
with ``lift``; one that falls needs nothing, since its block is corrected on reaching the top.
"""

import numpy as np

from csa_core.kernels.jit import Array, kernel

BLOCK_BITS = 4
BLOCK = 1 << BLOCK_BITS
OUT = -(1 << 62)
"""The score of a node that may not be picked. Real scores stay within ±2**60."""
TIE = 1e-12
"""Values this close count as equal, and the node that comes first wins."""


def new_tree(scores: Array) -> Array:
    """The tree for these scores. Node u's block is at ``len(tree) // 2 + (u >> BLOCK_BITS)``."""
    n_leaves = 1 << (len(scores) >> BLOCK_BITS).bit_length()
    tree = np.full(2 * n_leaves, OUT, np.int64)
    _fill(tree, scores)
    return tree


def rank_once(
    values: Array, allowed: Array, k: int, tie: float = TIE, turns: Array | None = None
) -> Array:
    """The ``k`` allowed nodes of highest value, ties going to the first, or by their ``turns``.

    >>> rank_once(np.array([1.0, 3.0, 3.0, 9.0]), np.array([1, 1, 1, 0], bool), 2).tolist()
    [1, 2]
    """
    nodes = np.flatnonzero(allowed)
    nodes = nodes[np.argsort(-values[nodes])]
    tie_group = np.cumsum(np.diff(values[nodes], prepend=np.inf) < -tie)
    nodes = nodes[: np.searchsorted(tie_group, tie_group[:k].max(initial=0), "right")]
    ranks = tie_group[: len(nodes)] << 32 | (nodes if turns is None else turns[nodes])
    return nodes[np.argsort(ranks)[:k]].astype(np.int32)


@kernel
def _fill(tree: Array, scores: Array) -> None:
    n_leaves = len(tree) // 2
    for node in range(len(scores)):
        leaf = n_leaves + (node >> BLOCK_BITS)
        tree[leaf] = max(tree[leaf], scores[node])
    for slot in range(n_leaves - 1, 0, -1):
        tree[slot] = max(tree[2 * slot], tree[2 * slot + 1])


@kernel
def lift(tree: Array, node: int, score: int) -> None:
    """Announce a node's new score."""
    slot = len(tree) // 2 + (node >> BLOCK_BITS)
    while slot and tree[np.uint32(slot)] < score:
        tree[np.uint32(slot)] = score
        slot >>= 1


@kernel
def first_best(tree: Array, scores: Array, tie: int) -> int:
    """The first node whose score is within ``tie`` of the highest; −1 when all are out."""
    n_leaves = len(tree) // 2
    slack = 0  # a first search makes the root exact; a second looks for an earlier tie
    while tree[1] > OUT // 2:
        wanted = tree[1] - slack
        slot = 1
        while slot < n_leaves:
            slot = 2 * slot + (tree[np.uint32(2 * slot)] < wanted)
        start = (slot - n_leaves) << BLOCK_BITS
        stop = min(start + BLOCK, len(scores))
        highest = OUT
        for node in range(np.uint32(start), np.uint32(stop)):
            highest = max(highest, scores[node])
        if highest < wanted:
            while slot and tree[np.uint32(slot)] != highest:
                tree[np.uint32(slot)] = highest
                highest = max(highest, tree[np.uint32(slot ^ 1)])
                slot >>= 1
        elif slack != tie:
            slack = tie
        else:
            while scores[start] < wanted:
                start += 1
            return start
    return -1
