"""The scores of ``strategies.scores``, one value for each node or edge that can fail."""

from dataclasses import dataclass

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.measures import betweenness as brandes
from csa_core.measures import closeness as distances
from csa_core.measures.components import component_labels
from csa_core.network import Network
from csa_core.network.attributes import numbers_of
from csa_core.problem import Problem
from csa_core.work.progress import checkpoint, run_in_slices

DAMPING = 0.85
_ROUNDS = 64
"""Each shrinks PageRank's error to 0.56 of what it was, so this many leave only rounding."""
_DENSE_NODES, _MOST_RESTARTS = 100, 5000


@dataclass
class Sample:
    """What a score that searches from every node may spend, and what it then left out."""

    visits: float = np.inf
    seed: int = 0
    n_sources: int = 0
    """0 while it is exact."""


def degree(problem: Problem, _: Sample) -> Array:
    return problem.network.degrees


def triangles(problem: Problem, _: Sample) -> Array:
    network = problem.network
    return network.edge_triangles if problem.of_edges else network.triangles.per_node


def lcc(problem: Problem, _: Sample) -> Array:
    return problem.lcc


def strength(problem: Problem, _: Sample) -> Array:
    """For nodes, as a multiple of the highest. An edge without a weight adds nothing."""
    network, weights = problem.network, problem.network.weights
    assert weights
    values, ends = weights.strengths[weights.kept], weights.pairs[weights.kept]
    if problem.of_edges:
        return _ranks(values)
    if not np.isfinite(values).all():
        values = np.nan_to_num(values, posinf=1e290, neginf=-1e290)
    totals = np.bincount(ends.ravel(), values.repeat(2), network.n_nodes)
    return totals / (np.abs(totals).max() or 1.0)


def attribute(network: Network, name: str) -> Array:
    """The ranks of an attribute's numbers or dates; true counts as 1."""
    if (values := numbers_of(network, name, or_ordered=True)) is None:
        raise InputError(
            f"The attribute “{name}” holds text, which cannot be ranked. Choose one with numbers. "
            f"To fail a group, make it your own list, as in {name}=VALUE."
        )
    return _ranks(values)


def _ranks(values: Array) -> Array:
    """So that given numbers tie only when they are equal."""
    return np.where(np.isnan(values), np.nan, np.unique(values, return_inverse=True)[1])


def betweenness(problem: Problem, sample: Sample) -> Array:
    network = problem.network
    scores, sample.n_sources = brandes.betweenness(
        network.indptr, network.indices, sample.visits, sample.seed, problem.of_edges
    )
    return scores


def closeness(problem: Problem, sample: Sample) -> Array:
    rows = problem.network.indptr, problem.network.indices
    scores, sample.n_sources = distances.closeness(*rows, sample.visits, sample.seed)
    return scores


def _around(network: Network, values: Array) -> Array:
    """For each node, the sum of its neighbours' values."""
    sums = np.empty(network.n_nodes)
    _sum_around(network.indptr, network.indices.view(np.uint32), values, sums)
    return sums


@kernel
def _sum_around(indptr: Array, indices: Array, values: Array, sums: Array) -> None:
    for u in range(len(sums)):
        total = 0.0
        for entry in range(np.uint64(indptr[u]), np.uint64(indptr[u + 1])):
            total += values[indices[entry]]
        sums[u] = total


def pagerank(problem: Problem, _: Sample) -> Array:
    """As a multiple of the highest.

    A walker on a node with no edge jumps anywhere alike, which only scales the result. So the
    scores solve x = 1 + d·A·D⁻¹·x, and Chebyshev's iteration does that in a third of the rounds
    of the plain one, since the eigenvalues are real and within ±d.
    """
    network = problem.network
    shares = DAMPING / np.maximum(network.degrees, 1)
    earlier, pace = np.ones(network.n_nodes), 2.0
    scores = 1 + _around(network, shares)
    for done in range(_ROUNDS):
        checkpoint(done / _ROUNDS)
        pace = 1 / (1 - pace * DAMPING**2 / 4)
        earlier, scores = scores, earlier + pace * (1 + _around(network, shares * scores) - earlier)
    return scores / scores.max()


def eigenvector(problem: Problem, _: Sample) -> Array:
    """Of the component with the largest eigenvalue, or the first of several; 0 elsewhere."""
    from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh  # slow to import

    network, ones = problem.network, np.ones(problem.network.n_nodes)

    def times(vector: Array) -> Array:
        checkpoint(0.0)
        return _around(network, np.ascontiguousarray(vector).ravel())

    if not network.n_edges:
        return 0 * ones
    if network.n_nodes <= _DENSE_NODES:
        values, vectors = np.linalg.eigh([times(unit) for unit in np.diag(ones)])
        leading = vectors[:, values > values[-1] - 1e-9]
        vector = leading @ (ones @ leading)
    else:
        try:
            operator = LinearOperator((len(ones),) * 2, times, dtype=float)
            vector = eigsh(operator, 1, which="LA", v0=ones, maxiter=_MOST_RESTARTS, tol=1e-14)[1][
                :, 0
            ]
        except ArpackNoConvergence:
            raise InputError(
                "The eigenvector does not settle on this network, as happens on long chains. "
                "Choose another score, such as PageRank."
            ) from None
    labels, vector = component_labels(network.indptr, network.indices), np.abs(vector)
    vector *= labels == labels[np.argmax(vector > 1e-6 * vector.max())]
    return vector / vector.max()


def core(problem: Problem, _: Sample) -> Array:
    network = problem.network
    cores, nodes = network.degrees.copy(), np.argsort(network.degrees).astype(np.int32)
    places, counts = np.empty_like(nodes), np.bincount(cores)
    places[nodes] = np.arange(len(nodes), dtype=np.int32)
    _peel(network.indptr, network.indices, cores, nodes, places, np.cumsum(counts) - counts)
    return cores


@kernel
def _peel(
    indptr: Array, indices: Array, cores: Array, nodes: Array, places: Array, starts: Array
) -> None:
    """Batagelj and Zaversnik's method. ``nodes`` stay sorted by degree, each from its start."""
    for step in range(len(nodes)):
        u = nodes[step]
        for v in indices[indptr[u] : indptr[u + 1]]:
            if cores[v] > cores[u]:
                front = starts[cores[v]]
                other = nodes[front]
                nodes[places[v]], places[other] = other, places[v]
                nodes[front], places[v] = v, front
                starts[cores[v]] += 1
                cores[v] -= 1


def collective_influence(problem: Problem, _: Sample) -> Array:
    network = problem.network
    scores, marks = np.zeros(network.n_nodes), np.full(network.n_nodes, -1, np.int32)
    state = network.indptr, network.indices, network.degrees, marks, scores
    run_in_slices(lambda done: _two_steps_away(*state, done), network.n_nodes)
    return scores


@kernel
def _two_steps_away(
    indptr: Array, indices: Array, degrees: Array, marks: Array, scores: Array, u: int
) -> int:
    work = 0
    while u < len(scores) and work < SLICE_WORK:
        around = indices[indptr[u] : indptr[u + 1] if degrees[u] > 1 else indptr[u]]
        marks[u], total = u, 0
        for v in around:
            marks[v] = u
        for v in around:
            work += degrees[v]
            for w in indices[indptr[v] : indptr[v + 1]]:
                total += (degrees[w] - 1) * (marks[w] != u)
                marks[w] = u
        scores[u] = total * (degrees[u] - 1.0)
        u += 1
    return u
