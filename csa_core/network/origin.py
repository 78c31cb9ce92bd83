"""Where a network came from, and what was done to it on the way."""

from dataclasses import dataclass, replace

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network.arcs import Arcs
from csa_core.words import counted


@dataclass(frozen=True)
class Origin:
    """All in plain text."""

    name: str = "network"
    facts: tuple[tuple[str, str], ...] = ()
    """How it was read or made, such as ``("Encoding", "UTF-8")``."""
    notes: tuple[str, ...] = ()
    """Sentences on what was merged, dropped or ignored."""
    credit: str = ""
    self_loops: int = 0
    repeats: int = 0

    def noting(self, *notes: str) -> "Origin":
        return replace(self, notes=(*self.notes, *notes))

    def simplified(self, n_nodes: int, loops: Array, repeats: int, arcs: Arcs | None) -> "Origin":
        """With notes on what it took to make the network simple and undirected."""
        notes = [arcs.note()] if arcs and arcs.is_meant else []
        if len(loops) and not is_full_diagonal(loops, n_nodes):
            notes.append(f"Dropped {counted(len(loops), 'self-loop')} (from a node to itself).")
        if repeats:
            notes.append(f"Merged {counted(repeats, 'repeated edge')} (the same pair, either way).")
        return replace(self.noting(*notes), self_loops=len(loops), repeats=repeats)


def is_full_diagonal(looped: Array, n_nodes: int) -> bool:
    """Whether each node has one self-loop, as in a matrix of correlations. That is no news."""
    return len(looped) == n_nodes == len(np.unique(looped))
