"""Would the same nodes come up if some edges were missing?"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from csa_core.analysis.confidence.trials import (
    Effort,
    attacks_on_copies,
    checked_trials,
    trials_note,
)
from csa_core.attacks import AttackResult, solve
from csa_core.checks import real_number
from csa_core.kernels.jit import Array
from csa_core.network import Network, build_network
from csa_core.problem import Problem
from csa_core.strategies.registry import FAST_GREEDY, find_strategy
from csa_core.words import counted
from csa_core.work.progress import pause

if TYPE_CHECKING:
    import networkx as nx

USUAL_MISSING = 0.05
STABILITY_EFFORT = Effort(usual=200, fewest=20, seconds_per_edge=2e-7)


@dataclass(frozen=True, eq=False)
class Stability:
    result: AttackResult
    """The attack on the network as it is."""
    missing: float
    trials: int
    counts: Array
    """For each node, the number of trials that pick it."""
    note: str = ""

    @property
    def shares(self) -> Array:
        return self.counts / self.trials

    @property
    def picked(self) -> Array:
        """The nodes that some trial picks, the most frequent first."""
        nodes = np.flatnonzero(self.counts)
        return nodes[np.argsort(-self.shares[nodes], kind="stable")]

    @property
    def near_misses(self) -> Array:
        """Those of ``picked`` that the attack itself leaves."""
        picked = self.picked
        return picked[~np.isin(picked, self.result.order)]

    @property
    def meaning(self) -> str:
        """What a table's column of shares holds."""
        return (
            f"Picked in trials is the share of {counted(self.trials, 'trial')}, each with "
            f"{100 * self.missing:g}% of the edges missing, in which the strategy picks the node."
        )

    def by_id(self) -> dict[Hashable, float]:
        nodes = self.picked
        return dict(zip(self.result.network.ids(nodes), self.shares[nodes].tolist(), strict=True))


def stability(
    net: Network | nx.Graph,
    k: int | str,
    strategy: str = FAST_GREEDY.name,
    missing: float = USUAL_MISSING,
    trials: int = STABILITY_EFFORT.usual,
    seed: int = 0,
    protected: Iterable[Hashable] = (),
) -> dict[Hashable, float]:
    """How often an attack picks each node when edges go missing at random.

    Parameters
    ----------
    net : Network or networkx.Graph
    k : int or str
        A count, or a share such as ``"5%"``.
    strategy : str
        A strategy's name.
    missing : float
        The probability, from 0 to 1, that a trial lacks any one edge. All nodes stay.
    trials : int
    seed : int
        Fixes every trial.
    protected : iterable of ids
        Nodes that are never removed.

    Returns
    -------
    dict
        The share of trials that pick a node, by its id, the highest first. A node that no trial
        picks is left out.

    Notes
    -----
    The standard error of a share is at most 0.5 / √trials. Ties go to the node that comes first,
    so of two interchangeable nodes the first has the higher share.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> stability(bowtie, 1, missing=0)
    {2: 1.0}
    """
    missing, trials = checked_missing(missing), checked_trials(trials)
    with pause():
        result = solve(Problem.checked(net, k, protected, seed), find_strategy(strategy))
    return stability_of(result, missing, trials).by_id()


def checked_missing(missing: object) -> float:
    return real_number(missing, "The probability that an edge is missing", 0, 1)


def stability_of(result: AttackResult, missing: float, trials: int) -> Stability:
    """Repeat a named strategy's attack with each edge missing with this probability."""
    network, edges = result.network, result.network.edge_array()

    def thinned(seed: int) -> Network:
        is_kept = np.random.default_rng([seed, 1]).random(len(edges)) >= missing
        return build_network(network.nodes, edges.compress(is_kept, axis=0))

    counts, notes = np.zeros(network.n_nodes, np.int32), []
    for trial in attacks_on_copies(result, thinned, trials):
        counts[trial.order] += 1
        notes.append(trial.note)
    return Stability(result, missing, trials, counts, trials_note(notes, STABILITY_EFFORT.usual))
