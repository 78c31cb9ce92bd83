"""Pack a network's links into sorted rows of neighbours, within the limits on its size."""

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.work.progress import checkpoint

MAX_NODES = 5_000_000
MAX_EDGES = 50_000_000


def adjacency(links: Array, n_nodes: int) -> tuple[Array, Array]:
    """The ``indptr`` and ``indices`` of these links, each of which may be listed repeatedly."""
    # Sorting (source, target) packed into one integer yields the CSR order directly.
    keys = np.empty(2 * len(links), np.int64)
    for half, (source, target) in zip(np.split(keys, 2), ((0, 1), (1, 0)), strict=True):
        half[:] = links[:, source]
        half <<= 32
        half |= links[:, target].astype(np.int32, copy=False)
    checkpoint(0.3)
    keys.sort()
    checkpoint(0.7)
    if not (is_new := keys[1:] != keys[:-1]).all():
        keys = keys[np.concatenate(([True], is_new))]
    check_size(n_nodes, len(keys) // 2)
    indptr = np.searchsorted(keys, np.arange(n_nodes + 1, dtype=np.int64) << 32)
    return indptr.astype(np.int64), keys.astype(np.int32)


def check_size(n_nodes: int, n_edges: int) -> None:
    """Refuse a network beyond the stated limits."""
    for count, limit, what in ((n_nodes, MAX_NODES, "nodes"), (n_edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(
                f"The network would have {count:,} {what}, and the limit is {limit:,}. "
                "Use a smaller network, or a part of this one."
            )
