"""How much the failure of each node, or each edge, would lower the sum of any coefficient.

Every half has a *term*: what its owner would lose without that edge. A node's loss is its own
clustering plus its neighbours' terms. An edge's loss is its two terms, plus what the third nodes
of its triangles would lose. Losses are fixed-point integers, which updates cannot make drift.

A change at a well-linked node moves very many losses very little. So it is *published* only when
the best move is in doubt, and until then its *drift* bounds the error of any loss.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.measures.failures import (
    SUM_BELOW,
    Scratch,
    begin,
    divisor,
    fail_edge,
    fail_node,
    gather,
    tally,
    unmark,
)
from csa_core.measures.highest import BLOCK_BITS, OUT, TIE, first_best, lift, new_tree
from csa_core.measures.loss import HUB_ERROR
from csa_core.network import Network
from csa_core.network.coefficients import Sums, opposite_sums, share_at

WAITING_DEGREE = 100
"""Above it, a node's changes may wait."""
_MOST_WAITING = 128
Facts = tuple[float, float, float, float, float]
"""A node's clustering, numerator, total, squares and degree."""
_NUMERATOR, _INVERSE, _AMOUNT, _SHARE, _DRIFT = 1, 5, 6, 7, 8


class Ledger(NamedTuple):
    losses: Array
    """One per node, or per row of the edges. ``OUT`` once failed, or if protected."""
    tree: Array
    rows: Array
    """(M,) Each edge's place among the losses; empty if nodes fail."""
    edges: Array
    """(M,) The reverse."""
    terms: Array
    """(2M,) These three follow the network's ``indices``, so that a node's lie together."""
    items: Array
    amounts: Array
    entries: Array
    """(2M,) Where each half is in those."""
    own: Array
    """(N,) The part of a node's loss that is its own clustering."""
    published: Array
    """(N, 9) A node's ``Facts``, 1 / its divisor, its largest amount and share, and its drift."""
    waiting: Array
    """The count of the nodes with a drift, and then those nodes."""
    scale: float


def open_ledger(
    network: Network, clustering: str, of_edges: bool, allowed: Array | None = None
) -> tuple[Sums, Scratch, Ledger]:
    """The state of the intact network."""
    (sums, scratch), n_nodes = begin(network, clustering), network.n_nodes
    scale = 2.0 ** (60 - (int(network.degrees.max()) + 2).bit_length())
    losses = np.zeros(network.n_edges if of_edges else n_nodes, np.int64)
    rows, published = np.empty(0, np.uint32), np.zeros((n_nodes, 9))
    published[:, _INVERSE] = inverses = 1 / scratch.counted_at
    if of_edges:
        rows = network.halves.rows
        losses[:] = opposite_sums(sums, inverses * scale).take(network.halves.edges)
    if allowed is not None:
        losses[~allowed] = OUT
    edges = (sums.halves >> 1).astype(np.intp)
    ledger = Ledger(
        losses,
        np.full(2 << (len(losses) >> BLOCK_BITS).bit_length(), -OUT),  # so that nothing is lifted
        rows,
        network.halves.edges,
        np.zeros(2 * network.n_edges, np.int64),
        rows.take(edges) if of_edges else network.indices.astype(np.uint32),
        sums.amounts.take(edges),
        network.halves.entries,
        np.zeros(n_nodes, np.int64),
        published,
        np.zeros(_MOST_WAITING + 1, np.uint32),
        scale,
    )
    _publish(sums, scratch, ledger, np.arange(n_nodes, dtype=np.uint32), 0.0)
    return sums, scratch, ledger._replace(tree=new_tree(losses))


def first_losses(network: Network, clustering: str, of_edges: bool) -> Array:
    """The loss of every node, or every row of ``edge_array``, in the intact network."""
    ledger = open_ledger(network, clustering, of_edges)[2]
    return ledger.losses / ledger.scale


@kernel
def _add(losses: Array, tree: Array, item: int, change: int) -> None:
    loss = losses[item] = OUT if losses[item] == OUT else losses[item] + change
    if loss > tree[np.uint32(len(tree) // 2 + (item >> BLOCK_BITS))]:
        # Announcing more than the loss spares its next small rises.
        lift(tree, signed(item), max(loss, (loss >> 1) + (tree[1] >> 1)))


@kernel
def _term(by_strength: bool, facts: Facts, amount: float, share: float) -> float:
    """What a node loses with an edge of this amount and share."""
    value, numerator, total, squares, degree = facts
    below = divisor(by_strength, total - amount, squares - amount * amount, degree - 1)
    return value - (numerator - share) / below


@kernel
def _facts(sums: Sums, v: int) -> Facts:
    numerator, total, squares = (
        sums.numerators[v] * (sums.triangles[v] > 0),
        sums.totals[v],
        sums.squares[v],
    )
    degree = float(sums.degrees[v])
    return (
        numerator / divisor(sums.by_strength, total, squares, degree),
        numerator,
        total,
        squares,
        degree,
    )


@kernel
def _most_from_a_triangle(by_strength: bool, most_amount: float, most_share: float) -> float:
    """Two amounts; or 2, and up to 8 if some edge has both arcs and so an amount of 2."""
    return min(most_share, 2 * most_amount ** (1 if by_strength else 2))


@kernel
def _published(table: Array, v: int) -> Facts:
    return table[v, 0], table[v, 1], table[v, 2], table[v, 3], table[v, 4]


@kernel
def _renew_terms(
    sums: Sums, ledger: Ledger, facts: Facts, start: np.uint32, stop: np.uint32
) -> tuple[float, float]:
    """Return the largest amount and share among these entries."""
    losses, terms, most_amount, most_share = ledger.losses, ledger.terms, 0.0, 0.0
    # An edge that is gone belongs to a loss that is out, so no branch need skip it.
    for entry in range(start, stop):
        item, share = ledger.items[entry], sums.shares[sums.halves[entry]]
        amount = ledger.amounts[entry] if losses[item] != OUT else 0.0
        most_amount, most_share = max(most_amount, amount), max(most_share, share)
        term = (
            signed(_term(sums.by_strength, facts, amount, share) * ledger.scale) if facts[1] else 0
        )
        _add(losses, ledger.tree, item, term - terms[entry])
        terms[entry] = term
    return most_amount, most_share


@kernel
def _publish(sums: Sums, scratch: Scratch, ledger: Ledger, nodes: Array, slack: float) -> int:
    """Bring the losses that depend on these nodes up to date; return the work done.

    The edges opposite a node are many and move least, so they still wait if within ``slack``.
    """
    losses, tree, rows, terms = ledger.losses, ledger.tree, ledger.rows, ledger.terms
    table, by_strength, scale = ledger.published, sums.by_strength, ledger.scale
    work = 0
    for node in nodes:
        v = signed(node)
        has_triangles = sums.triangles[v] > 0
        if not (has_triangles or table[v, _NUMERATOR]):
            continue
        facts = value, _, total, squares, degree = _facts(sums, v)
        if not len(rows):
            _add(losses, tree, node, signed(value * scale) - ledger.own[v])
            ledger.own[v] = signed(value * scale)
        start, stop = np.uint32(sums.indptr[v]), np.uint32(sums.indptr[v + 1])
        most_amount, most_share = _renew_terms(sums, ledger, facts, start, stop)
        rest = (total - most_amount) * (degree - 2)
        if (
            by_strength
            and has_triangles
            and degree > 2
            and rest < SUM_BELOW * scratch.counted_at[v]
        ):
            for entry in range(start, stop):  # an edge is most of the divisor
                if ledger.amounts[entry] == most_amount and losses[ledger.items[entry]] != OUT:
                    term = value - tally(sums, scratch, v, signed(sums.halves[entry] >> 1))
                    _add(losses, tree, ledger.items[entry], signed(term * scale) - terms[entry])
                    terms[entry] = signed(term * scale)
        work += 16 + 8 * (sums.indptr[v + 1] - sums.indptr[v])
        inverse = 1 / divisor(by_strength, total, squares, degree)
        rise = (inverse - table[v, _INVERSE]) * (len(rows) > 0 and has_triangles)
        drift = abs(rise) * _most_from_a_triangle(by_strength, most_amount, most_share)
        if rise and not 0 < drift < slack:
            work += _reweigh_opposite(sums, scratch, ledger, v, rise * scale)
            drift = 0.0
        inverse = table[v, _INVERSE] if drift else inverse
        for column, fact in enumerate((*facts, inverse, most_amount, most_share, drift)):
            table[v, column] = fact
    return work


@kernel
def _reweigh_opposite(sums: Sums, scratch: Scratch, ledger: Ledger, v: int, change: float) -> int:
    """Each triangle now counts ``change`` more for ``v``, and so for the edge opposite."""
    marks, one = scratch.marks, np.uint32(1)
    n_hits, work = gather(sums, marks, scratch.hits, v)
    for edge in scratch.hits[:n_hits]:
        to_j, to_h = marks[sums.owners[edge << one]] - one, marks[sums.out_indices[edge]] - one
        share = share_at(sums, to_j, to_h, edge)
        _add(ledger.losses, ledger.tree, ledger.rows[edge], signed(share * change))
    unmark(sums, marks, v)
    return work


@kernel
def _drift(by_strength: bool, now: Facts, table: Array, v: int, of_edges: bool) -> float:
    """The most by which any loss is off because ``v`` is not published. Terms are near linear."""
    value, _, total, squares, degree = now
    most_amount, most_share, drift = table[v, _AMOUNT], table[v, _SHARE], 0.0
    if most_amount > total / 4 or not value:
        return np.inf
    for amount in (0.0, most_amount):
        for share in (0.0, most_share):
            then = _term(by_strength, _published(table, v), amount, share)
            drift = max(drift, abs(_term(by_strength, now, amount, share) - then))
    if of_edges:
        rise = 1 / divisor(by_strength, total, squares, degree) - table[v, _INVERSE]
        drift = max(drift, rise * _most_from_a_triangle(by_strength, most_amount, most_share))
    return 1.25 * drift + 1e-300


@kernel
def _publish_one(sums: Sums, scratch: Scratch, ledger: Ledger, for_room: np.bool_) -> int:
    """To make room, the cheapest. Otherwise halve the drift that is largest for its cost."""
    waiting, facts, worst, highest = ledger.waiting, ledger.published, 1, 0.0
    for place in range(1, waiting[0] + 1):
        gain = (1.0 if for_room else facts[waiting[place], _DRIFT]) / (
            1 + sums.degrees[waiting[place]]
        )
        if gain > highest:
            worst, highest = place, gain
    v = waiting[worst]
    slack = 0.0 if for_room else facts[v, _DRIFT] / 2
    work = _publish(sums, scratch, ledger, waiting[worst : worst + 1], slack)
    if not facts[v, _DRIFT]:
        waiting[worst] = waiting[waiting[0]]
        waiting[0] -= 1
    return work


@kernel
def best_move(sums: Sums, scratch: Scratch, ledger: Ledger, n_left: int) -> tuple[int, int]:
    """The first item of the largest loss, and the work done to be sure of it."""
    losses, tree, waiting = ledger.losses, ledger.tree, ledger.waiting
    tie, allowed, work = signed(TIE * ledger.scale), HUB_ERROR * n_left, 0
    while True:
        best, doubt, n_waiting = first_best(tree, losses, tie), 0.0, 0
        for v in waiting[1 : waiting[0] + 1]:
            doubt += ledger.published[v, _DRIFT]
            waiting[n_waiting + 1] = v
            n_waiting += ledger.published[v, _DRIFT] > 0
        waiting[0] = n_waiting
        if doubt <= allowed:  # a loss moves ALCC by loss / nodes left
            return best, work
        loss, losses[best] = losses[best], OUT
        second = first_best(tree, losses, signed(0))
        losses[best] = loss
        lift(tree, best, loss)
        if second < 0 or (loss - losses[second]) / ledger.scale > 2 * doubt + TIE:
            return best, work
        work += _publish_one(sums, scratch, ledger, np.bool_(False))


@kernel
def make_move(sums: Sums, scratch: Scratch, ledger: Ledger, item: int) -> tuple[int, int]:
    """Fail a node or an edge. Return the triangles broken and the work done."""
    losses, tree, rows, facts = ledger.losses, ledger.tree, ledger.rows, ledger.published
    owners, by_strength = sums.owners, sums.by_strength
    losses[item], may_wait = OUT, WAITING_DEGREE
    if len(rows):
        edge = signed(ledger.edges[item])
        n_touched, n_broken, work = fail_edge(sums, scratch, edge)
        for place in range(2 * n_broken):  # each end was the third node for the other's edge
            half, other = scratch.broken[place], scratch.broken[place ^ 1]
            share = share_at(sums, edge, half >> 1, other >> 1)
            lost = signed(share * facts[owners[half], _INVERSE] * ledger.scale)
            _add(losses, tree, rows[other >> 1], -lost)
    else:
        may_wait, facts[item, _DRIFT] = max(may_wait, 4 * sums.degrees[item]), 0.0
        for entry in range(sums.indptr[item], sums.indptr[item + 1]):
            _add(losses, tree, ledger.items[entry], -ledger.terms[entry])
        n_touched, n_broken, work = fail_node(sums, scratch, item)

    n_now = 0
    for node in scratch.touched[:n_touched]:
        v, drift = signed(node), np.inf
        now = _facts(sums, v)
        if sums.degrees[v] > may_wait:
            drift = _drift(by_strength, now, facts, v, len(rows) > 0)
        if drift == np.inf:
            scratch.touched[n_now] = node
            n_now += 1
            continue
        if not len(rows):
            _add(losses, tree, node, signed(now[0] * ledger.scale) - ledger.own[v])
            ledger.own[v] = signed(now[0] * ledger.scale)
        if not facts[v, _DRIFT]:
            if ledger.waiting[0] == len(ledger.waiting) - 1:
                work += _publish_one(sums, scratch, ledger, np.bool_(True))
            ledger.waiting[0] += 1
            ledger.waiting[ledger.waiting[0]] = node
        facts[v, _DRIFT] = drift
    work += _publish(sums, scratch, ledger, scratch.touched[:n_now], 0.0)

    # The drift does not cover the few shares that changed, so their terms cannot wait.
    for place in range((4 if len(rows) else 2) * n_broken * (n_now < n_touched)):
        half = np.uint32(scratch.broken[place >> 1] ^ (place & 1))
        v = signed(owners[half])
        if facts[v, _DRIFT]:
            entry, then = ledger.entries[half], _published(facts, v)
            term = _term(by_strength, then, ledger.amounts[entry], sums.shares[half]) * ledger.scale
            _add(losses, tree, ledger.items[entry], signed(term) - ledger.terms[entry])
            ledger.terms[entry] = signed(term)
    return n_broken, work
