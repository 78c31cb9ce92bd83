"""All that a comparison shows of one strategy: its attack, and any repeats or smaller budgets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from csa_core.attacks import AttackResult, solve
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, MEASURES, Measure
from csa_core.problem import Problem
from csa_core.strategies.registry import Strategy, ranked_by
from csa_core.work.progress import part, pause, stage

MOST_REPEATS, FEWEST_REPEATS = 30, 5
MOST_BUDGETS = 10
_REPEAT_EDGES, _TIE_EDGES = 5_000_000, 300_000
_TIE_VISITS = 1e8


@dataclass(frozen=True, eq=False)
class Outcome:
    result: AttackResult
    repeats: tuple[AttackResult, ...] = ()
    """Further runs of a random strategy, with the seeds after the result's."""
    budgets: tuple[AttackResult, ...] = ()
    """Runs of the exact search for smaller k, since its sets are not nested."""
    ties: tuple[AttackResult, ...] = ()
    """Runs with the ties in random orders, if that changes what is removed."""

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

    def final(self, measure: Measure) -> float:
        return self.final_alcc if measure is ALCC else float(self.measure(measure.name)[-1])

    def notes(self, measure: Measure) -> list[str]:
        """A sentence each if the measure is sampled, or skips steps or runs."""
        n_runs = len(self.runs[: measure.most_runs])
        fewer = f"{self.title} is the mean of its first {n_runs} runs here."
        return list(filter(None, (measure.note(self.result), fewer * (n_runs < len(self.runs)))))

    def _curves(self, name: str) -> Array:
        runs = (*self.runs, *self.ties)[: MEASURES[name].most_runs]
        return np.array([run.measure(name) for run in runs])

    def robustness(self, measure: Measure = ALCC) -> float:
        """The robustness index, as the mean over the runs."""
        runs = self.runs[: measure.most_runs]
        return float(np.mean([run.robustness(measure.name) for run in runs]))

    def area(self, measure: Measure) -> float:
        return float(np.mean([run.area(measure.name) for run in self.runs[: measure.most_runs]]))

    def band(self, name: str) -> tuple[Array, Array]:
        """A measure's lowest and highest value at each step, over the runs or orders of ties."""
        values = self._curves(name)
        return values.min(axis=0), values.max(axis=0)

    def up_to(self, k: int) -> Outcome:
        """The outcome of a nested strategy for a smaller budget. The last keeps its measures."""
        last = vars(self).get("_shorter")
        if last is None or last.result.k != k:
            last = Outcome(self.result.up_to(k), tuple(run.up_to(k) for run in self.repeats))
        vars(self)["_shorter"] = last
        return last

    @lazy
    def tie_strategy(self) -> Strategy | None:
        """The same ranking with its ties in random order, unless repeating it would be slow."""
        result, ranking = self.result, self.strategy.ranking
        if not ranking or ranking.random_ties or (ranking.score.searches and result.note):
            return None
        network, score = result.network, ranking.score
        visits = 30.0 * network.n_edges
        if ranking.every and not score.is_local:
            passes = 15 + (network.n_nodes if score.searches else score.passes)
            visits = 2.0 * network.n_edges * passes * result.k / ranking.every
        return ranked_by(replace(ranking, random_ties=True)) if visits <= _TIE_VISITS else None

    def with_ties(self, others: Outcome) -> Outcome:
        """``others`` is the outcome of the ``tie_strategy``."""
        picks = np.sort(self.result.order)
        if all(np.array_equal(np.sort(run.order), picks) for run in others.runs):
            return self
        return replace(self, ties=others.runs)


def ranked(outcomes: Sequence[Outcome], measure: Measure = ALCC) -> list[Outcome]:
    """The worst final value first; among equals, a proved one, then the one that harms earlier."""
    return sorted(
        outcomes,
        key=lambda outcome: (
            -measure.harm * round(outcome.final(measure), 11),
            not (measure is ALCC and outcome.result.proved_optimal),
            len(outcome.result.order)
            if measure is ALCC
            else -measure.harm * outcome.robustness(measure),
        ),
    )


def strongest(outcomes: Sequence[Outcome], measure: Measure = ALCC) -> Outcome:
    """The best outcome that stands for one set of nodes, or else the best mean."""
    return ranked([outcome for outcome in outcomes if not outcome.repeats] or outcomes, measure)[0]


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
    n_edges = _TIE_EDGES if result.chosen_by.ranking else _REPEAT_EDGES
    n_runs = max(FEWEST_REPEATS, min(MOST_REPEATS, n_edges // max(result.network.n_edges, 1)))
    later = range(1, n_runs) if result.chosen_by.is_random else ()
    problems = [replace(problem, seed=problem.seed + offset) for offset in later]
    return Outcome(result, _solve_all(problems, result.chosen_by))


def _solve_all(problems: list[Problem], strategy: Strategy) -> tuple[AttackResult, ...]:
    results = []
    for done, problem in enumerate(problems):
        with part(done, len(problems)):
            results.append(solve(problem, strategy))
    return tuple(results)
