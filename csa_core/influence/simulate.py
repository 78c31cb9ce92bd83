"""The expected spread from some seed nodes, with a confidence interval."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from csa_core.checks import whole_number
from csa_core.errors import InputError
from csa_core.influence.models import Contagion
from csa_core.influence.trials import run_trials
from csa_core.kernels.jit import Array
from csa_core.network import Network, require_network

MAX_TRIALS = 10_000_000


@dataclass(frozen=True)
class Estimate:
    """A mean over random trials, and its 95% confidence interval."""

    mean: float
    interval: tuple[float, float]
    trials: int

    def __str__(self) -> str:
        low, high = map(self._round, self.interval)
        return self.rounded if low == high else f"{self.rounded} ({low} to {high})"

    @property
    def rounded(self) -> str:
        return self._round(self.mean)

    def _round(self, value: float) -> str:
        return f"{value:,.{(self.mean < 10) + (self.mean < 100)}f}"

    def compared_with(self, other: "Estimate") -> int:
        """1 if clearly above ``other``, -1 if clearly below, 0 if the intervals overlap."""
        return (self.interval[0] > other.interval[1]) - (self.interval[1] < other.interval[0])


def estimate(samples: Array, low: float, high: float) -> Estimate:
    """The mean of samples that must lie from ``low`` to ``high``, with Student's interval."""
    count, mean = len(samples), float(samples.mean())
    margin = np.inf
    if count > 1:
        from scipy.special import stdtrit  # slow to import, and most pages never need it

        margin = stdtrit(count - 1, 0.975) * samples.std(ddof=1) / np.sqrt(count)
    return Estimate(mean, (float(max(low, mean - margin)), float(min(high, mean + margin))), count)


def spread(
    net: Network,
    model: str = "ic",
    probability: float | str = 0.1,
    seeds: Iterable[Hashable] | None = None,
    trials: int = 1000,
    seed: int = 0,
    *,
    r: int = 2,
    with_neighbours: bool = False,
) -> Estimate:
    """Simulate how many nodes something reaches as it spreads through a network.

    Parameters
    ----------
    net : Network
    model : {"ic", "lt", "complex"}
        In an independent cascade, a newly active node has one try at each neighbour. Under
        a linear threshold, a node becomes active once a share of its neighbours is, drawn
        uniformly for each node and trial. A complex contagion needs ``r`` active neighbours.
    probability : float or "1/degree"
        The chance that a try of the cascade succeeds; the degree is that of its target.
    seeds : iterable of ids, optional
        The nodes that start active. Without them, each trial starts at one random node.
    trials : int
    seed : int
        Fixes the random numbers.
    r : int
    with_neighbours : bool
        Start the seeds' neighbours too. A complex contagion needs that, or at least ``r``
        seeds, to go anywhere.

    Returns
    -------
    Estimate
        The ``mean`` number of nodes reached, seeds included, and its 95% ``interval``.

    References
    ----------
    .. [1] D. Kempe, J. Kleinberg and É. Tardos, "Maximizing the spread of influence through a
       social network", KDD 2003.
    .. [2] D. Centola and M. Macy, "Complex contagions and the weakness of long ties", American
       Journal of Sociology 113(3), 2007.

    Examples
    --------
    >>> strip = Network.from_edges([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)])
    >>> spread(strip, "complex", seeds=[0, 1], r=2).mean
    4.0
    >>> low, high = spread(strip, "ic", probability=0.5).interval
    >>> 2.5 < low < high < 3.5
    True
    """
    contagion = Contagion(model, probability, r, with_neighbours)
    return simulate(require_network(net), contagion, trials, seed, seeds)


def simulate(
    net: Network,
    contagion: Contagion,
    trials: int,
    seed: int,
    seeds: Iterable[Hashable] | None = None,
) -> Estimate:
    """``spread`` with the model's settings in one piece."""
    trials = whole_number(trials, "The number of trials", 1, MAX_TRIALS)
    seed = whole_number(seed, "The seed")
    starts = np.empty(0, np.int32) if seeds is None else net.positions(seeds, "seed nodes")
    if seeds is not None and len(starts) == 0:
        raise InputError("The list of seed nodes is empty. Name a node, or leave the list out.")
    if net.n_nodes == 0:
        return Estimate(0.0, (0.0, 0.0), trials)
    if contagion.model == "complex" and len(starts):  # nothing is left to chance
        reached = float(run_trials(net, contagion, starts, 1, seed)[0])
        return Estimate(reached, (reached, reached), trials)
    counts = run_trials(net, contagion, starts, trials, seed)
    return estimate(counts, max(1, len(starts)), net.n_nodes)
