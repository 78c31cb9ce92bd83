"""The paper's formula for what one removal does to ALCC (its Lemma 5), exactly as printed.

The product never picks nodes by it. It is here to be tested against the true change.
"""

from fractions import Fraction

from csa_core.network import Network

_COUNTEREXAMPLE = "03 04 05 13 14 15 23 24 25 34 35 36 45 46 56"


def counterexample() -> Network:
    """Seven nodes on which the node that the formula favours raises ALCC."""
    return Network.from_edges((int(u), int(v)) for u, v in map(tuple, _COUNTEREXAMPLE.split()))


def printed_drop(network: Network, u: int) -> Fraction:
    """The fall in ALCC that the formula predicts for removing the node at position ``u``."""
    n, degrees = network.n_nodes, network.degrees.tolist()
    triangles = network.triangles.per_node.tolist()
    on_edges = network.triangles.per_entry[network.indptr[u] : network.indptr[u + 1]].tolist()
    drop = Fraction(2 * triangles[u], n * max(1, degrees[u] * (degrees[u] - 1)))
    for v, shared in zip(network.neighbours(u).tolist(), on_edges, strict=True):
        d, t = degrees[v], triangles[v]
        if d == 2:
            drop += Fraction(t, n)
        elif d > 2:
            drop += Fraction(
                4 * t * (1 - n) + 2 * shared * n * d - 2 * t * d,
                n * (n - 1) * d * (d - 1) * (d - 2),
            )
    return drop
