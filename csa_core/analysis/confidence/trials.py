"""What the checks of an attack share, such as repeating it on altered copies of its network."""

from collections.abc import Callable, Iterator, Sequence
from contextvars import copy_context
from dataclasses import dataclass, replace

from csa_core.analysis.record import Analysis, Found, Scenario, checksum
from csa_core.analysis.results import ResultKey
from csa_core.attacks import AttackResult, solve
from csa_core.checks import whole_number
from csa_core.kernels.jit import Array
from csa_core.kernels.random_numbers import new_states
from csa_core.problem import Problem
from csa_core.work.progress import pause
from csa_core.work.threads import map_slices

MOST_TRIALS = 100_000
_BUDGET_SECONDS = 4.0


@dataclass(frozen=True)
class Effort:
    """How many trials a question gets. No count depends on the clock, so results repeat."""

    usual: int
    fewest: int
    seconds_per_edge: float
    """A typical cost of one trial with a quick strategy, on two cores."""

    def seconds_per_trial(self, result: AttackResult) -> float:
        choosing, limit = (
            result.chosen_by.estimate_seconds(result.problem),
            result.problem.time_limit,
        )
        choosing = choosing if limit is None else min(choosing, limit)
        return (result.network.n_edges + 1) * self.seconds_per_edge + choosing

    def trials_for(self, result: AttackResult) -> int:
        affordable = int(_BUDGET_SECONDS / self.seconds_per_trial(result))
        return max(self.fewest, min(self.usual, affordable))


@dataclass(frozen=True)
class Check(Analysis[Found]):
    """A question about one strategy's attack."""

    strategy: str

    def needs(self, scenario: Scenario) -> Sequence[str]:
        return [self.strategy]

    def problem(self, scenario: Scenario) -> Problem:
        return scenario.key_of(self.strategy).problem

    def key(self, scenario: Scenario) -> ResultKey:
        key, own = super().key(scenario), scenario.key_of(self.strategy).strategy.nodes
        return (
            key._replace(arguments=(*key.arguments, checksum(self.strategy, own))) if own else key
        )

    def attack(self, scenario: Scenario) -> AttackResult:
        return scenario.outcome(self.strategy).result


def about(result: AttackResult) -> str:
    """Which attack a check is about."""
    return f"Attack: {result.chosen_by.title}{', first run' * result.chosen_by.is_random}."


def checked_trials(trials: object) -> int:
    return whole_number(trials, "The number of trials", 1, MOST_TRIALS)


def attacks_on_copies(
    result: AttackResult, alter: Callable[[int], tuple[Problem, Array]], trials: int
) -> Iterator[AttackResult]:
    """The same attack on ``alter(seed)``, for seeds that follow from the attack's own.

    That gives a problem, and what is to fail in it if the attack is the user's own list.
    """
    problem, watched, n_done = result.problem, copy_context(), 0

    def trial(seed: int) -> AttackResult:
        with pause(at=n_done / trials):
            (copy, own), strategy = alter(seed), result.chosen_by
            strategy = (
                replace(strategy, nodes=tuple(own.tolist())) if strategy.takes_nodes else strategy
            )
            return solve(replace(copy, seed=seed), strategy)

    # Each trial takes the watcher along to its thread, so that Cancel also stops a long one.
    seeds = new_states(problem.seed, trials).tolist()
    for found in map_slices(lambda seed: watched.copy().run(trial, seed), seeds):
        n_done += 1
        yield found


def trials_note(notes: list[str], usual: int) -> str:
    """What was cut short, from the note of each trial's attack."""
    parts = []
    if len(notes) < usual:
        parts.append(f"This has {len(notes):,} of the usual {usual:,} trials, so it is rougher.")
    if n_noted := sum(map(bool, notes)):
        parts.append(f"In {n_noted:,} of the trials the strategy sampled or ran out of time.")
    return " ".join(parts)
