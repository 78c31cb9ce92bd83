"""What a new edge gains, in what each of several attacks leaves of one network.

With t common neighbours, adding uv changes the sum of all LCCs by

    Σ over x in {u, v} of [c(d(x) + 1, T(x) + t) − c(d(x), T(x))] + Σ over common w of c(d(w), 1).

Only a pair with a common neighbour can gain, so a node finds its best partner two hops away. Each
node keeps just that one, and no list of pairs is ever made.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from csa_core.defence.buildable import Buildable
from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.highest import TIE, first_best, lift, new_tree
from csa_core.measures.replay import Left
from csa_core.network import Network
from csa_core.network.triangles import lcc_of
from csa_core.work.progress import run_in_slices


class _Tables(NamedTuple):
    starts: Array
    sizes: Array
    neighbours: Array
    """A node's row moves to the end when it outgrows its place."""
    present: Array
    """(N, attacks), as are the next two."""
    degrees: Array
    triangles: Array
    sums: Array
    """(attacks,) The sum of all LCCs."""


class _Search(NamedTuple):
    weights: Array
    """How much each attack in use counts."""
    bend: float
    """A gain g counts as g / (1 + bend · g), so that a gain under every attack is worth most."""
    margins: Array
    """(N, 2) What it would cost the attacker to remove a node, and to restore a neighbour of it."""
    scale: float
    scores: Array
    tree: Array
    partners: Array
    scanned_at: Array
    slots: Array
    """(N,) 0, or −1 for a node that is no partner, or 1 + its row in the arrays below."""
    reached: Array
    shared: Array
    worth: Array
    least_margins: Array


class Additions:
    """A network that gains and loses edges. Column i of its tables is what attack i leaves."""

    def __init__(self, network: Network, rules: Buildable, most_attacks: int = 1) -> None:
        n_nodes, self._rules = network.n_nodes, rules
        self._room, self._end = network.degrees.astype(np.int64), len(network.indices)
        rows = network.indptr[:-1].copy(), self._room.copy(), network.indices.copy()
        present, degrees, triangles = np.zeros((3, n_nodes, most_attacks))
        self._tables = _Tables(*rows, present, degrees, triangles, np.zeros(most_attacks))
        self._n_left, self.n_attacks, self._turn = np.ones(most_attacks), 0, 1
        scores, partners, scanned_at, slots, reached = np.zeros((5, n_nodes), np.int64)
        shared, worth = np.zeros((2, n_nodes + 1, most_attacks))
        margins, least = np.full((2, n_nodes, 2), np.inf)
        scale = 2.0 ** (60 - (2 * n_nodes + 4).bit_length())
        found = scores, new_tree(scores), partners, scanned_at
        self._search = _Search(
            np.ones(1), 0.0, margins, scale, *found, slots, reached, shared, worth, least
        )

    @property
    def alcc(self) -> Array:
        """After each attack."""
        return (self._tables.sums / self._n_left)[: self.n_attacks]

    @property
    def degrees(self) -> Array:
        return self._tables.sizes

    def neighbours(self, node: int) -> Array:
        start = self._tables.starts[node]
        return self._tables.neighbours[start : start + self._tables.sizes[node]]

    def set_attack(self, place: int, left: Left) -> None:
        """``left`` is what it leaves of the network as it is now."""
        tables = self._tables
        tables.present[:, place], tables.degrees[:, place] = left.present, left.degrees
        tables.triangles[:, place], tables.sums[place] = left.triangles, left.lcc.sum()
        self._n_left[place] = max(left.present.sum(), 1)
        self.n_attacks = max(self.n_attacks, place + 1)

    def weigh(self, weights: Array, bend: float, margins: Array | None = None) -> None:
        """With ``margins``, an edge gains no more than the attacker would leave of it.

        The first attack must then be the empty one, and the last the one that they are about.
        """
        if margins is not None:
            self._search.margins[:] = margins
        self._search, self._turn = self._search._replace(weights=weights, bend=bend), self._turn + 1

    def scan(self, nodes: Iterable[int] | None = None) -> None:
        """Find the best partner of these nodes, or of all."""
        todo = np.arange(len(self._room)) if nodes is None else np.fromiter(nodes, np.int64)
        state = self._tables, self._rules, self._search, self._turn, todo
        if nodes is None:
            run_in_slices(lambda done: _scan_some(*state, done, SLICE_WORK), len(todo))
        else:
            _scan_some(*state, 0, 2**62)

    def best(self) -> tuple[int, int] | None:
        """The pair of the highest score, if any gains.

        With one attack this is exact, if both ends of each new edge are scanned: any other pair
        can only have lost. With several it is a guess until all nodes are scanned again.
        """
        u = _best(self._tables, self._rules, self._search, self._turn)
        v, gain = int(self._search.partners[u]), self._search.scores[u] / self._search.scale
        return (min(u, v), max(u, v)) if gain > TIE else None

    def add(self, u: int, v: int) -> None:
        _toggle(self._tables, self._search.slots, u, v, 1)
        for node, other in ((u, v), (v, u)):
            if self._tables.sizes[node] == self._room[node]:
                self._move(node)
            self._tables.sizes[node] += 1
            self.neighbours(node)[-1] = other
        self._turn += 1

    def remove(self, u: int, v: int) -> None:
        for node, other in ((u, v), (v, u)):
            row = self.neighbours(node)
            row[row == other] = row[-1]
            self._tables.sizes[node] -= 1
        _toggle(self._tables, self._search.slots, u, v, -1)
        self._turn += 1

    def _move(self, node: int) -> None:
        row, room, pool = self.neighbours(node), 2 * self._room[node] + 2, self._tables.neighbours
        if self._end + room > len(pool):
            pool = np.concatenate((pool, np.empty(room + len(pool) // 4, pool.dtype)))
            self._tables = self._tables._replace(neighbours=pool)
        pool[self._end : self._end + len(row)] = row
        self._tables.starts[node], self._room[node], self._end = self._end, room, self._end + room


@kernel
def _toggle(tables: _Tables, marks: Array, u: int, v: int, sign: int) -> None:
    """Count an edge in or out of every attack's tables. The rows must not hold it."""
    present, degrees, triangles, sums = (
        tables.present,
        tables.degrees,
        tables.triangles,
        tables.sums,
    )
    of_u = tables.neighbours[tables.starts[u] : tables.starts[u] + tables.sizes[u]]
    of_v = tables.neighbours[tables.starts[v] : tables.starts[v] + tables.sizes[v]]
    for i in range(len(sums)):
        sums[i] -= lcc_of(degrees[u, i], triangles[u, i]) + lcc_of(degrees[v, i], triangles[v, i])
    for w in of_u:
        marks[w] = 1
    for w in of_v:
        for i in range(len(sums) * marks[w]):
            change = sign * present[u, i] * present[v, i] * present[w, i]
            sums[i] += lcc_of(degrees[w, i], change)
            triangles[u, i] += change
            triangles[v, i] += change
            triangles[w, i] += change
    for w in of_u:
        marks[w] = 0
    for i in range(len(sums)):
        degrees[u, i] += sign * present[u, i] * present[v, i]
        degrees[v, i] += sign * present[u, i] * present[v, i]
        sums[i] += lcc_of(degrees[u, i], triangles[u, i]) + lcc_of(degrees[v, i], triangles[v, i])


@kernel
def _scan(tables: _Tables, rules: Buildable, search: _Search, turn: int, u: int) -> int:
    present, degrees, triangles, slots = (
        tables.present,
        tables.degrees,
        tables.triangles,
        search.slots,
    )
    shared, worth, n_attacks = search.shared, search.worth, len(search.weights)
    around = tables.neighbours[tables.starts[u] : tables.starts[u] + tables.sizes[u]]
    listed = rules.indices[rules.indptr[u] : rules.indptr[u + 1]]
    n_reached, work, spare, least = 0, 8, len(slots), search.least_margins
    for v in listed:
        slots[v] = -1
        if rules.are_listed:
            search.reached[n_reached], slots[v] = v, n_reached + 1
            n_reached += 1
    slots[u] = -1
    for w in around:
        slots[w] = -1
    for w in around[: 0 if rules.are_listed and not n_reached else len(around)]:
        for i in range(n_attacks):
            worth[spare, i] = lcc_of(degrees[w, i], 1)
        work, margin = (
            work + n_attacks * tables.sizes[w],
            search.margins[w, 0] - worth[spare, n_attacks - 1],
        )
        for v in tables.neighbours[tables.starts[w] : tables.starts[w] + tables.sizes[w]]:
            if slots[v] == 0 and not rules.are_listed:
                search.reached[n_reached], slots[v] = v, n_reached + 1
                n_reached += 1
            row = slots[v] - 1
            if row >= 0:
                least[row, 0] = min(least[row, 0], margin)
                least[row, 1] = min(least[row, 1], search.margins[w, 1])
            for i in range(n_attacks * (row >= 0)):
                shared[row, i] += present[w, i]
                worth[row, i] += worth[spare, i]

    best, partner = 0.0, u
    for row in range(n_reached):
        v, score, length = search.reached[row], 0.0, 0.0
        for axis in range(3 * (len(rules.points) > 0)):
            length += (rules.points[u, axis] - rules.points[v, axis]) ** 2
        at_ends, first_gain = min(search.margins[u, 0], search.margins[v, 0]), np.inf
        to_restore = min(search.margins[u, 1], search.margins[v, 1], least[row, 1])
        for i in range(n_attacks):
            gain, t, per_triangle = worth[row, i], shared[row, i], 0.0
            for x in (u, v):
                d = degrees[x, i]
                slope = 2 / max(d * (d + 1), 1)
                gain += slope * (t - 2 * triangles[x, i] / max(d - 1, 1))
                per_triangle += slope
            # Removing an end undoes the edge, and removing a common neighbour one triangle of it.
            first_gain = first_gain if i else gain
            gain = min(gain, at_ends, least[row, 0] + gain - per_triangle, first_gain + to_restore)
            gain *= present[u, i] * present[v, i]
            score += search.weights[i] * gain / (1 + search.bend * max(gain, 0))
            shared[row, i] = worth[row, i] = 0.0
        is_better = score > best + TIE or (score > best - TIE and v < partner != u)
        if is_better and slots[v] > 0 and length <= rules.longest:
            best, partner = score, v
        slots[v], least[row, 0], least[row, 1] = 0, np.inf, np.inf
    for nodes in (listed, around):
        for v in nodes:
            slots[v] = 0
    slots[u], search.partners[u], search.scanned_at[u] = 0, partner, turn
    search.scores[u] = signed(best * search.scale)
    lift(search.tree, u, search.scores[u])
    return work + 8 * n_attacks * n_reached


@kernel
def _scan_some(
    tables: _Tables,
    rules: Buildable,
    search: _Search,
    turn: int,
    nodes: Array,
    done: int,
    most: int,
) -> int:
    work = 0
    while done < len(nodes) and work < most:
        work += _scan(tables, rules, search, turn, nodes[done])
        done += 1
    return done


@kernel
def _best(tables: _Tables, rules: Buildable, search: _Search, turn: int) -> int:
    while True:
        u = first_best(search.tree, search.scores, signed(TIE * search.scale))
        if search.scanned_at[u] == turn or search.scores[u] <= 0:
            return u
        _scan(tables, rules, search, turn, u)
