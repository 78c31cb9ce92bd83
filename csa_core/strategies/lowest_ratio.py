"""Find the removal that leaves the lowest ratio (A − a(u)) / (B − b(u)), without trying all.

Node u reaches a ratio of r or less exactly when a(u) − r·b(u) ≥ A − r·B. The tree of ``highest``
holds a(u) − rate·b(u), for a rate a little below r. No b is negative, so that is an upper bound,
and only the few nodes whose bound passes the test need a look.

Real networks have hundreds of twins, with the same a and b, which would all pass. So of one set
of twins only the first is kept in the tree.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.measures.highest import BLOCK, BLOCK_BITS, OUT, TIE, first_best, lift, new_tree
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan

_RATE_SHARE = 0.99
"""Of the best ratio. A closer rate rules out more nodes, and is overtaken sooner."""
_RATE, _TWIN_KEY, _TWIN_DIVISOR_DROP, _FIRST_TWIN, _WORK = range(5)


class Ratios(NamedTuple):
    """The mutable state."""

    keys: Array
    """a(u) − rate·b(u) in fixed point; ``OUT`` for a node that is removed or protected."""
    divisor_drops: Array
    """b(u)."""
    tree: Array
    tuning: Array
    """The rate in fixed point, the set of twins, and the work done since they were chosen."""
    scale: float


def new_ratios(problem: Problem, drops: Array, divisor_drops: Array, scale: float) -> Ratios:
    """The state for a(u) = ``drops / scale``. It takes ``drops`` over as its keys."""
    drops[~problem.allowed] = OUT
    tuning = np.array([0, 0, 0, len(drops), 2 * len(drops)])  # the first search will tune it
    return Ratios(drops, divisor_drops, new_tree(drops), tuning, scale)


def neighbour_sums(problem: Problem, values: Array) -> Array:
    """For each node, the sum of these whole numbers over its neighbours."""
    network = problem.network
    sums = np.empty(network.n_nodes, np.int64)
    _sum_rows(network.indptr, network.indices, values.astype(np.int64), sums)
    return sums


def filled_up(problem: Problem, order: Array) -> Plan:
    """With no triangle left every removal leaves 0, and such ties go to the first nodes."""
    is_left = problem.allowed.copy()
    is_left[order] = False
    return Plan(np.concatenate((order, np.flatnonzero(is_left)[: problem.k - len(order)])))


@kernel
def _sum_rows(indptr: Array, indices: Array, values: Array, sums: Array) -> None:
    for u in range(len(sums)):
        total = 0
        for entry in range(np.uint32(indptr[u]), np.uint32(indptr[u + 1])):
            total += values[np.uint32(indices[entry])]
        sums[u] = total


@kernel
def shift(ratios: Ratios, node: int, drop_change: int, divisor_drop_change: int) -> None:
    """Change a(u), given in fixed point, and b(u)."""
    u = np.uint32(node)
    key = ratios.keys[u]
    key = key if key == OUT else key + drop_change - ratios.tuning[_RATE] * divisor_drop_change
    ratios.keys[u] = key
    ratios.divisor_drops[u] += divisor_drop_change
    lift(ratios.tree, signed(u), key)


@kernel
def lowest(ratios: Ratios, total: float, divisor: int) -> tuple[int, int]:
    """The first node of lowest ratio for A = ``total`` and B = ``divisor``, and the work done."""
    keys, tuning, work = ratios.keys, ratios.tuning, 0
    for u in range(tuning[_FIRST_TWIN], len(keys)):
        tuning[_FIRST_TWIN] = u
        if _is_twin(ratios, u):
            lift(ratios.tree, u, keys[u])
            break
    while True:
        best, ratio, commonest, cost = _search(ratios, total, divisor)
        work += cost
        tuning[_WORK] += cost
        is_bound = tuning[_RATE] <= ratio * ratios.scale
        if not is_bound or tuning[_WORK] > 2 * len(keys):  # tuning costs no more than the searches
            _tune(ratios, signed(_RATE_SHARE * ratio * ratios.scale), commonest)
            work += len(keys)
        if is_bound:
            return best, work


@kernel
def _tune(ratios: Ratios, rate: int, twin: int) -> None:
    """Take a new rate, and the twins of this node unless it is −1. All nodes rejoin the tree."""
    keys, tuning = ratios.keys, ratios.tuning
    if twin >= 0:
        tuning[_TWIN_KEY], tuning[_TWIN_DIVISOR_DROP] = keys[twin], ratios.divisor_drops[twin]
        tuning[_FIRST_TWIN] = 0
        while not _is_twin(ratios, tuning[_FIRST_TWIN]):
            tuning[_FIRST_TWIN] += 1
    change = tuning[_RATE] - rate
    for u in range(len(keys)):
        keys[u] += 0 if keys[u] == OUT else change * ratios.divisor_drops[u]
    for start in range(0, len(keys), BLOCK):
        highest = OUT
        for key in keys[start : start + BLOCK]:
            highest = max(highest, key)
        lift(ratios.tree, start, highest)
    tuning[_TWIN_KEY] += change * tuning[_TWIN_DIVISOR_DROP]
    tuning[_RATE], tuning[_WORK] = rate, 0


@kernel
def _is_twin(ratios: Ratios, u: int) -> bool:
    is_near = abs(ratios.keys[u] - ratios.tuning[_TWIN_KEY]) <= TIE / 10 * ratios.scale
    return is_near and ratios.divisor_drops[u] == ratios.tuning[_TWIN_DIVISOR_DROP]


@kernel
def _ratio(ratios: Ratios, u: int, total: float, divisor: int) -> float:
    drop = (ratios.keys[u] + ratios.tuning[_RATE] * ratios.divisor_drops[u]) / ratios.scale
    left = divisor - ratios.divisor_drops[u]
    return max(total - drop, 0.0) / left if left else 0.0


@kernel
def _search(ratios: Ratios, total: float, divisor: int) -> tuple[int, float, int, int]:
    """Walk the blocks whose bound passes the test, and make their bounds exact on the way.

    Returns the best node, its ratio, a node with many twins (by majority vote) or −1, and the work.
    """
    keys, tree = ratios.keys, ratios.tree
    best = first_best(tree, keys, signed(0))
    ratio = _ratio(ratios, best, total, divisor)
    n_leaves, slot, work = len(tree) // 2, 1, 0
    commonest, lead = best, 0
    while slot:
        wanted = max((total - (ratio + 2 * TIE) * divisor) * ratios.scale, OUT // 2)
        if tree[slot] >= wanted:
            if slot < n_leaves:
                slot *= 2
                continue
            start, highest = (slot - n_leaves) << BLOCK_BITS, OUT
            for u in range(start, min(start + BLOCK, len(keys))):
                if keys[u] >= wanted:
                    if u > ratios.tuning[_FIRST_TWIN] and _is_twin(ratios, u):
                        continue
                    commonest = commonest if lead else u
                    lead += 1 if abs(keys[u] - keys[commonest]) <= TIE * ratios.scale else -1
                    value = _ratio(ratios, u, total, divisor)
                    if value < ratio - TIE or (value <= ratio + TIE and u < best):
                        best = u
                    ratio = min(ratio, value)
                highest = max(highest, keys[u])
            tree[slot] = highest
            work += 2 * BLOCK
        while slot > 1 and slot & 1:
            slot >>= 1
            tree[slot] = max(tree[2 * slot], tree[2 * slot + 1])
        slot = slot + 1 if slot > 1 else 0
    return best, ratio, commonest if lead > BLOCK else -1, work
