"""Shuffle a network's edges while every node keeps its degree."""

from dataclasses import replace

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.kernels.random_numbers import below, new_states
from csa_core.network import Network, build_network
from csa_core.network.arcs import BOTH, Arcs
from csa_core.network.edge_names import find_edges
from csa_core.network.weights import CutOff, Weights
from csa_core.problem import Problem
from csa_core.work.progress import run_in_slices

SWAPS_PER_EDGE = 10
_SLICE_SWAPS = 200_000


def rewired_problem(problem: Problem, seed: int, own: Array | None = None) -> tuple[Problem, Array]:
    """The problem on a rewiring, with the weights and arcs dealt out among its edges.

    Protected edges stay in place. So do those of the user's ``own`` list, which is returned too.
    """
    network, own = problem.network, np.empty(0, np.int32) if own is None else own
    fixed = network.edge_ends[[*problem.protected, *own]] if problem.of_edges else None
    copy = replace(rewired(network, seed, fixed), attributes=network.attributes)
    rng = np.random.default_rng([seed, 2])
    dealt, is_turned = rng.permutation(network.n_edges), rng.random(network.n_edges) < 0.5
    if weights := network.weights:
        arcs = None if weights.of_arcs is None else weights.of_arcs[weights.kept][dealt]
        of_arcs = None if arcs is None else np.where(is_turned[:, None], arcs[:, ::-1], arcs)
        values, cut_off = (
            weights.values[weights.kept][dealt],
            CutOff(absolute=network.cut_off.absolute),
        )
        copy = replace(
            copy, weights=Weights(copy.edge_array(), values, cut_off=cut_off, of_arcs=of_arcs)
        )
    if (ways := network.edge_ways) is not None and problem.coefficient.uses_direction:
        ways = np.where(is_turned & (ways[dealt] != BOTH), BOTH - ways[dealt], ways[dealt])
        copy = replace(copy, arcs=Arcs(ways, True))
    if fixed is None:
        return replace(problem, network=copy), own
    protected, own = np.split(find_edges(copy, fixed), [len(problem.protected)])
    return replace(problem, network=copy, protected=tuple(protected.tolist())), own


def what_is_kept(problem: Problem, is_own: bool) -> str:
    """What the rewirings keep besides the degrees, where that matters."""
    kind, said = problem.coefficient, []
    if kind.uses_weights:
        said.append("The weights are dealt out at random, so a node's total weight is not kept.")
    if kind.uses_direction:
        said.append(
            "As many pairs are linked both ways, and the rest point either way at random, "
            "so a node's arcs in and out are not kept."
        )
    if problem.of_edges and problem.protected:
        said.append("The protected edges stay in place.")
    if problem.of_edges and is_own:
        said.append("The edges of your list stay in place.")
    return " ".join(said)


def rewired(network: Network, seed: int, fixed: Array | None = None) -> Network:
    """The network after ``SWAPS_PER_EDGE`` tries per edge to turn a–b and c–d into a–d and c–b.

    A try that would make a self-loop or repeat an edge changes nothing and still counts. That
    makes all networks with these degrees equally likely in the long run. The ``fixed`` pairs stay.

    >>> ring = Network.from_edges([(i, (i + 1) % 9) for i in range(9)])
    >>> rewired(ring, 0).degrees.tolist()
    [2, 2, 2, 2, 2, 2, 2, 2, 2]
    """
    indptr, ends = network.indptr.astype(np.uint32), network.indices.astype(np.uint32)
    mirror = np.argsort(ends, kind="stable").astype(np.uint32)  # as the rows are sorted
    is_fixed = np.zeros(len(ends), bool)
    for u, v in () if fixed is None else fixed.tolist():
        entry = indptr[u] + np.searchsorted(network.neighbours(u), v)
        is_fixed[[entry, mirror[entry]]] = True
    is_fixed = is_fixed[: len(ends) * is_fixed.any()]
    state, n_tries = new_states(seed, 1), SWAPS_PER_EDGE * network.n_edges
    run_in_slices(
        lambda done: (
            done + _swap(indptr, ends, mirror, is_fixed, state, min(_SLICE_SWAPS, n_tries - done))
        ),
        n_tries,
    )
    edges = np.column_stack((ends[mirror], ends)).view(np.int32)
    return build_network(network.nodes, edges[edges[:, 0] < edges[:, 1]])


def share_of_edges_kept(network: Network, other: Network) -> float:
    """How many of a network's edges another on the same nodes has too; 1 if there is none."""
    ours, theirs = (one.edge_array().view(np.int64).ravel() for one in (network, other))
    return float(np.isin(ours, theirs, assume_unique=True).mean()) if len(ours) else 1.0


@kernel
def _swap(
    indptr: Array, ends: Array, mirror: Array, is_fixed: Array, states: Array, n_tries: int
) -> int:
    """``mirror`` gives, for an edge's entry in one end's row, its entry in the other end's."""
    state = states[0]
    for _ in range(n_tries):
        state, first = below(state, len(ends))
        state, second = below(state, len(ends))
        at_a, at_c = np.uint32(first), np.uint32(second)
        if len(is_fixed) and (is_fixed[at_a] or is_fixed[at_c]):
            continue
        at_b, at_d = mirror[at_a], mirror[at_c]
        a, b, c, d = ends[at_b], ends[at_a], ends[at_d], ends[at_c]
        if a == d or c == b or _are_linked(indptr, ends, a, d) or _are_linked(indptr, ends, c, b):
            continue
        ends[at_a], ends[at_d], ends[at_c], ends[at_b] = d, a, b, c
        mirror[at_a], mirror[at_d], mirror[at_c], mirror[at_b] = at_d, at_a, at_b, at_c
    states[0] = state
    return n_tries


@kernel
def _are_linked(indptr: Array, ends: Array, u: int, v: int) -> bool:
    if indptr[u + 1] - indptr[u] > indptr[v + 1] - indptr[v]:
        u, v = v, u
    found = False
    for entry in range(np.uint64(indptr[u]), np.uint64(indptr[u + 1])):
        found |= ends[entry] == v  # with no early exit, the loop compares many at once
    return found
