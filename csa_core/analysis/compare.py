"""All that a comparison shows of one strategy: its attack, and any repeats or smaller budgets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.strategies.registry import Strategy
from csa_core.work.progress import part, stage

MOST_REPEATS, FEWEST_REPEATS = 30, 5
MOST_BUDGETS = 10
_REPEAT_EDGES = 5_000_000

Attacker = Callable[[int, int, float | None], AttackResult]
"""``attack`` with only k, the seed and the time limit left to choose."""


@dataclass(frozen=True, eq=False)
class Outcome:
    result: AttackResult
    repeats: tuple[AttackResult, ...] = ()
    """Further runs of a random strategy, with the seeds after the result's."""
    budgets: tuple[AttackResult, ...] = ()
    """Runs of the exact search for smaller k, since its sets are not nested."""

    @property
    def style(self) -> Strategy:
        return self.result.style

    @property
    def title(self) -> str:
        """The strategy's name. Only a proved result is called optimal."""
        if self.style.name == "optimal":
            return "Optimal (proved)" if self.result.proved_optimal else "Exact search (cut short)"
        return self.style.title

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
        return np.mean([run.measure(name) for run in self.runs], axis=0)

    def band(self, name: str) -> tuple[Array, Array]:
        """The lowest and highest value of a measure over the runs, at each step."""
        values = np.array([run.measure(name) for run in self.runs])
        return values.min(axis=0), values.max(axis=0)

    def up_to(self, k: int) -> Outcome:
        """The outcome of a nested strategy for a smaller budget."""
        return Outcome(self.result.up_to(k), tuple(run.up_to(k) for run in self.repeats))


def repeated(attacker: Attacker, k: int, seed: int, n_edges: int) -> Outcome:
    """Random failure, run with successive seeds; less often on a very large network."""
    n_runs = max(FEWEST_REPEATS, min(MOST_REPEATS, _REPEAT_EDGES // max(n_edges, 1)))
    runs = []
    for run in range(n_runs):
        with part(run, n_runs):
            runs.append(attacker(k, seed + run, None))
    return Outcome(runs[0], tuple(runs[1:]))


def by_budget(attacker: Attacker, k: int, seed: int, time_limit: float) -> Outcome:
    """The exact search for ``k``, then for smaller budgets, which share one more time limit."""
    with stage(0.0, 0.5):
        result = attacker(k, seed, time_limit)
    last = len(result.order) if result.final_alcc == 0 else k
    smaller = sorted({last * part // MOST_BUDGETS for part in range(MOST_BUDGETS)} - {0})
    runs = []
    for done, budget in enumerate(smaller):
        with stage(0.5 + done / len(smaller) / 2, 0.5 + (done + 1) / len(smaller) / 2):
            runs.append(attacker(budget, seed, time_limit / len(smaller)))
    return Outcome(result, budgets=tuple(runs))
