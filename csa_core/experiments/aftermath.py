"""Spread on a network before and after attacks, beside removing as many nodes at random."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from csa_core.analysis.compare import Outcome
from csa_core.influence.models import Contagion
from csa_core.influence.simulate import Estimate, estimate, simulate
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.words import counted
from csa_core.work.progress import part, stage

RANDOM_SETS = 20


@dataclass(frozen=True)
class Aftermath:
    """Spread from a random surviving node, once an attack has removed its nodes."""

    outcome: Outcome
    attacked: Estimate
    by_chance: Estimate
    """After removing as many nodes at random."""

    @property
    def n_removed(self) -> int:
        return len(self.outcome.result.order)

    @property
    def against_chance(self) -> str:
        words = {-1: "less spread", 0: "no clear difference", 1: "more spread"}
        return words[self.attacked.compared_with(self.by_chance)]

    def answer(self, intact: Estimate) -> str:
        side = self.attacked.compared_with(self.by_chance)
        verdicts = {
            -1: "hinders spread more than chance does",
            0: "is not clearly different from chance",
            1: "hinders spread less than chance does",
        }
        return (
            f"After {self.outcome.title} removes {counted(self.n_removed, 'node')}, spread goes "
            f"from {intact.rounded} to {self.attacked.rounded} nodes. With as many removed "
            f"at random it is {self.by_chance.rounded}, so the attack {verdicts[side]}."
        )


def suggested_trials(network: Network) -> int:
    """As many trials as take a few seconds even if each one reaches the whole network."""
    affordable = 300_000_000 // (network.n_nodes + 2 * network.n_edges)
    return max((n for n in (300, 1000, 3000, 10_000, 30_000) if n <= affordable), default=100)


def aftermaths(
    network: Network,
    attacks: Sequence[Outcome],
    contagion: Contagion,
    trials: int,
    seed: int = 0,
    allowed: Array | None = None,
) -> tuple[Estimate, list[Aftermath]]:
    """Spread on the intact network, and after each attack on it.

    Random removal draws from the nodes where ``allowed`` is true.
    """
    candidates = np.arange(network.n_nodes) if allowed is None else np.flatnonzero(allowed)

    def spread_without(removed: Array, trials: int, seed: int) -> Estimate:
        return simulate(network.drop_positions(removed), contagion, trials, seed)

    @cache
    def by_chance(count: int) -> Estimate:
        return _by_chance(spread_without, candidates, count, network.n_nodes, trials, seed)

    share = 1 / (len(attacks) + 1)
    with stage(0.0, share, "The intact network"):
        intact = simulate(network, contagion, trials, seed)
    rows = []
    for done, outcome in enumerate(attacks, 1):
        removed = outcome.result.order
        with stage(done * share, (done + 0.5) * share, outcome.title):
            attacked = spread_without(removed, trials, seed)
        with stage((done + 0.5) * share, (done + 1) * share, "Random removal"):
            rows.append(Aftermath(outcome, attacked, by_chance(len(removed))))
    return intact, rows


def _by_chance(
    spread_without: Callable[[Array, int, int], Estimate],
    candidates: Array,
    count: int,
    n_nodes: int,
    trials: int,
    seed: int,
) -> Estimate:
    """Trials on one random set are alike, so the interval comes from the means of the sets."""
    rng, each = np.random.default_rng(seed), max(1, trials // RANDOM_SETS)
    means = np.empty(RANDOM_SETS)
    for run in range(RANDOM_SETS):
        with part(run, RANDOM_SETS):
            removed = rng.choice(candidates, count, replace=False)
            means[run] = spread_without(removed, each, seed + 1 + run).mean
    return replace(estimate(means, 0, n_nodes - count), trials=each * RANDOM_SETS)
