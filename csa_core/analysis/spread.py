"""Spread on a network before and after attacks, beside removing as many nodes at random."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Analysis, Scenario, checksum
from csa_core.analysis.results import ResultKey
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series, Table
from csa_core.clusterings import UNWEIGHTED
from csa_core.influence.models import Contagion
from csa_core.influence.simulate import Estimate, estimate, simulate
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.words import counted
from csa_core.work.progress import part, stage

RANDOM_SETS = 20
INTERVALS = "Whiskers are 95% confidence intervals."
_RANDOM = "At random"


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
        removed = self.outcome.result.items.counted(self.n_removed)
        return (
            f"After {self.outcome.title} removes {removed}, spread goes "
            f"from {intact.rounded} to {self.attacked.rounded} nodes. With as many removed "
            f"at random it is {self.by_chance.rounded}, so the attack {verdicts[side]}."
        )


class Spread(NamedTuple):
    intact: Estimate
    attacks: list[Aftermath]


@dataclass(frozen=True)
class SpreadAfterAttacks(Analysis[Spread]):
    name, activity, is_stored = "spread", "Simulating", True

    model: str
    probability: float | str
    r: int
    with_neighbours: bool
    trials: int
    strategies: tuple[str, ...] = field(default=(), compare=False)
    """In place of those of the scenario that are not random."""

    @property
    def contagion(self) -> Contagion:
        return Contagion(self.model, self.probability, self.r, self.with_neighbours)

    def needs(self, scenario: Scenario) -> Sequence[str]:
        aimed = (
            name for name in scenario.strategies if not scenario.key_of(name).strategy.is_random
        )
        return self.strategies or tuple(aimed)

    def key(self, scenario: Scenario) -> ResultKey:
        """A checksum stands for the nodes that each attack removed."""
        removals = (
            checksum(one.strategy.name, one.result.order)
            for one in scenario.known_outcomes(self.needs(scenario))
        )
        key = super().key(scenario)
        return key._replace(arguments=(*key.arguments, *removals))

    def run(self, scenario: Scenario) -> Spread:
        attacks = [*map(scenario.outcome, self.needs(scenario))]
        return aftermaths(scenario.problem, attacks, self.contagion, self.trials)

    def describe(self, scenario: Scenario, found: Spread) -> Section:
        (intact, rows), contagion = found, self.contagion
        notes = [
            f"{contagion.title} on {scenario.network.origin.name}. {contagion.rule} "
            f"{counted(intact.trials, 'trial')}, each from {contagion.start}.",
            "Spread itself ignores weights and direction."
            * (scenario.problem.coefficient is not UNWEIGHTED),
            *(f"{one.outcome.title}: {note}" for one in rows if (note := one.outcome.result.note)),
        ]
        styles = [row.outcome.strategy.name for row in rows]
        series = [
            replace(
                estimates("After the attack", styles[0], [r.attacked for r in rows]), styles=styles
            ),
            estimates("After as many random removals", "chance", [r.by_chance for r in rows]),
        ]
        x, y = Axis(names=[row.outcome.title for row in rows]), Axis("Nodes reached", ",.1f")
        how = f"{INTERVALS} Random removal is drawn {RANDOM_SETS} times."
        chart = Chart("aftermath", "bars", series, x, y, notes=[how], level=("Intact", intact.mean))
        formats = dict.fromkeys([*cells("Reached", intact), *cells(_RANDOM, intact)], ".2f")
        frame = partial(_table, scenario.problem, found)
        return Section(
            "Does an attack on clustering also stop spread?",
            min(rows, key=lambda row: row.outcome.final_alcc).answer(intact),
            ["Spread is how many nodes a rumour or an infection reaches on average."],
            notes,
            [chart],
            [Table("spread", "Spread after each attack", frame, formats | {"ALCC": ".4f"})],
            f"Spread was simulated with the model “{self.model}”. {' '.join(filter(None, notes))}",
        )


def estimates(name: str, style: str, values: Sequence[Estimate]) -> Series:
    points = Points([*range(len(values))], [one.mean for one in values], [*map(str, values)])
    return Series(name, style, points, intervals=[one.interval for one in values])


def cells(name: str, estimate: Estimate) -> dict[str, float]:
    low, high = estimate.interval
    return {name: estimate.mean, f"{name}, 95% low": low, f"{name}, 95% high": high}


def _table(problem: Problem, found: Spread) -> pd.DataFrame:
    intact = {"Strategy": "No attack", "Removed": 0, "ALCC": problem.alcc, "Against random": ""}
    attacked = (
        {
            "Strategy": row.outcome.title,
            "Removed": row.n_removed,
            "ALCC": row.outcome.final_alcc,
            "Against random": row.against_chance,
            **cells("Reached", row.attacked),
            **cells(_RANDOM, row.by_chance),
        }
        for row in found.attacks
    )
    return pd.DataFrame([intact | cells("Reached", found.intact), *attacked])


def suggested_trials(network: Network) -> int:
    """As many trials as take a few seconds even if each one reaches the whole network."""
    affordable = 300_000_000 // (network.n_nodes + 2 * network.n_edges)
    return max((n for n in (300, 1000, 3000, 10_000, 30_000) if n <= affordable), default=100)


def aftermaths(
    problem: Problem, attacks: Sequence[Outcome], contagion: Contagion, trials: int
) -> Spread:
    """Spread on the intact network, and after each attack on it. Chance spares the protected."""
    network, seed, candidates = problem.network, problem.seed, np.flatnonzero(problem.allowed)

    def spread_without(removed: Array, trials: int, seed: int) -> Estimate:
        return simulate(problem.items.without(removed), contagion, trials, seed)

    @cache
    def by_chance(count: int) -> Estimate:
        return _by_chance(
            spread_without,
            candidates,
            count,
            network.n_nodes - count * (not problem.of_edges),
            trials,
            seed,
        )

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
    return Spread(intact, rows)


def _by_chance(
    spread_without: Callable[[Array, int, int], Estimate],
    candidates: Array,
    count: int,
    n_left: int,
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
    return replace(estimate(means, 0, n_left), trials=each * RANDOM_SETS)
