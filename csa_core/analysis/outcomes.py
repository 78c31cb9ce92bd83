"""All that a comparison shows of one strategy: its attack, and any repeats or smaller budgets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from csa_core.attacks import AttackResult, solve
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.registry import MEASURES, Measure
from csa_core.problem import Problem
from csa_core.strategies.registry import Strategy
from csa_core.work.progress import part, pause, stage

MOST_REPEATS, FEWEST_REPEATS = 30, 5
MOST_BUDGETS = 10
_REPEAT_EDGES = 5_000_000


@dataclass(frozen=True, eq=False)
class Outcome:
    result: AttackResult
    repeats: tuple[AttackResult, ...] = ()
    """Further runs of a random strategy, with the seeds after the result's."""
    budgets: tuple[AttackResult, ...] = ()
    """Runs of the exact search for smaller k, since its sets are not nested."""

    @property
    def strategy(self) -> Strategy:
        return self.result.chosen_by

    @property
    def title(self) -> str:
        """The strategy's name. Only a proved result is called optimal."""
        if not self.strategy.proves:
            return self.strategy.title
        proved = self.result.proved_optimal
        return "Optimal (proved)" if proved else f"{self.strategy.title} (cut short)"

    @property
    def runs(self) -> tuple[AttackResult, ...]:
        return (self.result, *self.repeats)

    @property
    def final_alcc(self) -> float:
        return float(np.mean([run.final_alcc for run in self.runs]))

    def measure(self, name: str) -> Array:
        """A measure at each step, as the mean over the runs."""
        if not self.repeats:
            return self.result.measure(name)
        return self._curves(name).mean(axis=0)

    def notes(self, measure: Measure) -> list[str]:
        """A sentence each if the measure is sampled, or skips steps or runs."""
        n_runs = len(self.runs[: measure.most_runs])
        fewer = f"{self.title} is the mean of its first {n_runs} runs here."
        return list(filter(None, (measure.note(self.result), fewer * (n_runs < len(self.runs)))))

    def _curves(self, name: str) -> Array:
        return np.array([run.measure(name) for run in self.runs[: MEASURES[name].most_runs]])

    def robustness(self) -> float:
        """The robustness index of ALCC, as the mean over the runs."""
        return float(np.mean([run.robustness() for run in self.runs]))

    def band(self, name: str) -> tuple[Array, Array]:
        """The lowest and highest value of a measure over the runs, at each step."""
        values = self._curves(name)
        return values.min(axis=0), values.max(axis=0)

    def up_to(self, k: int) -> Outcome:
        """The outcome of a nested strategy for a smaller budget."""
        return Outcome(self.result.up_to(k), tuple(run.up_to(k) for run in self.repeats))


def ranked(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Lowest final ALCC first; among equals, the proved one, then the one of fewest removals."""
    return sorted(
        outcomes,
        key=lambda outcome: (
            round(outcome.final_alcc, 11),
            not outcome.result.proved_optimal,
            len(outcome.result.order),
        ),
    )


def strongest(outcomes: Sequence[Outcome]) -> Outcome:
    """The best outcome that stands for one set of nodes, or else the best mean."""
    return ranked([outcome for outcome in outcomes if not outcome.repeats] or outcomes)[0]


def steps_to_reach(alcc: Array, target: float) -> int | None:
    """The first step at which a curve is at or below ``target``.

    >>> steps_to_reach(np.array([0.6, 0.4, 0.3, 0.1]), 0.3), steps_to_reach(np.array([0.6]), 0.3)
    (2, None)
    """
    reached = alcc <= target + TIE
    return int(reached.argmax()) if reached.any() else None


def outcome_of(problem: Problem, strategy: Strategy) -> Outcome:
    """Run a strategy, with the further runs that a fair comparison needs."""
    if not strategy.proves:
        with pause() if strategy.is_random else stage(0.0, 1.0):
            result = solve(problem, strategy)
        return with_repeats(result)
    with stage(0.0, 0.5):
        result = solve(problem, strategy)
    last = len(result.order) if result.final_alcc == 0 else problem.k
    budgets = sorted({last * share // MOST_BUDGETS for share in range(MOST_BUDGETS)} - {0})
    each = problem.time_limit and problem.time_limit / max(len(budgets), 1)  # they share one limit
    with stage(0.5, 1.0):
        smaller = _solve_all([replace(problem, k=k, time_limit=each) for k in budgets], strategy)
    return Outcome(result, budgets=smaller)


def with_repeats(result: AttackResult) -> Outcome:
    """A random result with runs on the following seeds; fewer on a very large network."""
    problem = result.problem
    n_runs = max(FEWEST_REPEATS, min(MOST_REPEATS, _REPEAT_EDGES // max(result.network.n_edges, 1)))
    later = range(1, n_runs) if result.chosen_by.is_random else ()
    problems = [replace(problem, seed=problem.seed + offset) for offset in later]
    return Outcome(result, _solve_all(problems, result.chosen_by))


def _solve_all(problems: list[Problem], strategy: Strategy) -> tuple[AttackResult, ...]:
    results = []
    for done, problem in enumerate(problems):
        with part(done, len(problems)):
            results.append(solve(problem, strategy))
    return tuple(results)
