"""Is a network more fragile than others with the same degrees?"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from csa_core.analysis.confidence.rewiring import rewired, share_of_edges_kept
from csa_core.analysis.confidence.trials import (
    Effort,
    attacks_on_copies,
    checked_trials,
    trials_note,
)
from csa_core.attacks import AttackResult, solve, values_up_to
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.registry import FAST_GREEDY, find_strategy
from csa_core.work.progress import pause

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

NULL_MODEL_EFFORT = Effort(usual=20, fewest=5, seconds_per_edge=1e-6)
MOST_EDGES_KEPT = 0.8
FEWEST_TRIANGLES = 10


@dataclass(frozen=True, eq=False)
class NullModel:
    result: AttackResult
    """The attack on the network as it is."""
    alcc: Array
    """For each rewiring, its ALCC before the attack."""
    alcc_after: Array
    triangles: float
    """The mean number in a rewiring."""
    edges_kept: float
    """The mean share of the network's edges that a rewiring has too."""
    lowest: Array
    """At steps 0 to k, the least share of its first ALCC that a rewiring with triangles has."""
    mean: Array
    highest: Array
    note: str = ""

    @property
    def obstacle(self) -> str:
        """Why the rewirings cannot tell whether the network is fragile; empty if they can."""
        if self.edges_kept > MOST_EDGES_KEPT:
            return (
                f"Rewiring cannot mix this network: its degrees leave so little choice that "
                f"{self.edges_kept:.0%} of the edges stay in place. There is nothing to compare."
            )
        too_few = "Rewiring leaves too few triangles to compare"
        counts = (
            f"{self.triangles:,.0f} on average, against {self.result.network.n_triangles:,} here"
        )
        if self.triangles < FEWEST_TRIANGLES:
            return f"{too_few}: {counts}."
        if np.median(self.alcc_after) == 0:
            return f"{too_few} at this k: {counts}, and the attack usually breaks them all."
        return ""

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        frame = pd.DataFrame({"alcc": self.alcc, "alcc_after": self.alcc_after})
        frame.attrs["note"] = self.obstacle
        return frame.rename_axis("trial")


def null_model(
    net: Network | nx.Graph,
    k: int | str,
    strategy: str = FAST_GREEDY.name,
    trials: int = NULL_MODEL_EFFORT.usual,
    seed: int = 0,
    protected: Iterable[Hashable] = (),
) -> pd.DataFrame:
    """The same attack on random networks in which every node keeps its degree.

    Parameters
    ----------
    net : Network or networkx.Graph
    k : int or str
        A count, or a share such as ``"5%"``.
    strategy : str
        A strategy's name. It chooses its nodes afresh in each network.
    trials : int
    seed : int
        Fixes every trial.
    protected : iterable of ids
        Nodes that are never removed.

    Returns
    -------
    pandas.DataFrame
        A row per trial, with ``alcc`` and ``alcc_after``. Its ``attrs["note"]`` is a sentence if
        rewiring cannot mix the network or leaves too few triangles to compare.

    Notes
    -----
    Each trial tries ten swaps per edge, turning a–b and c–d into a–d and c–b unless that would
    make a self-loop or repeat an edge.

    Examples
    --------
    >>> triangle = Network.from_edges([(0, 1), (1, 2), (2, 0)])
    >>> null_model(triangle, 1, trials=2).to_dict("list")
    {'alcc': [1.0, 1.0], 'alcc_after': [0.0, 0.0]}
    """
    trials = checked_trials(trials)
    with pause():
        result = solve(Problem.checked(net, k, protected, seed), find_strategy(strategy))
    return null_model_of(result, trials).to_frame()


def null_model_of(result: AttackResult, trials: int) -> NullModel:
    """Repeat a named strategy's attack on rewirings of its network."""
    network, rows, notes = result.network, [], []
    lowest, highest, total = np.full((3, result.k + 1), [[np.inf], [0.0], [0.0]])
    for trial in attacks_on_copies(result, lambda seed: rewired(network, seed), trials):
        copy = trial.network
        kept = share_of_edges_kept(network, copy)
        rows.append((copy.alcc, trial.final_alcc, copy.n_triangles, kept))
        notes.append(trial.note)
        if copy.n_triangles:
            curve = relative_curve(trial)
            lowest, highest = np.minimum(lowest, curve), np.maximum(highest, curve)
            total += curve
    alcc, alcc_after, triangles, edges_kept = np.array(rows).T.copy()
    return NullModel(
        result,
        alcc,
        alcc_after,
        float(triangles.mean()),
        float(edges_kept.mean()),
        np.minimum(lowest, highest),
        total / max(np.count_nonzero(triangles), 1),
        highest,
        trials_note(notes, NULL_MODEL_EFFORT.usual),
    )


def relative_curve(result: AttackResult) -> Array:
    """ALCC at steps 0 to k as a share of its first value, which must be above 0."""
    return values_up_to(result.k, result.curves.alcc / result.curves.alcc[0])
