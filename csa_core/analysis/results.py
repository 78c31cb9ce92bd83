"""The results found on one network, each under all that decides it."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from csa_core.analysis.outcomes import Outcome, outcome_of
from csa_core.clusterings import UNWEIGHTED
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.registry import Strategy, strategy_called

MOST_OUTCOMES = 48
"""Of the quick strategies, and as many of the slow ones."""
MOST_FINDINGS = 12
"""Of each kind."""


class AttackKey(NamedTuple):
    """Everything that decides an outcome."""

    problem: Problem
    strategy: Strategy

    def with_k(self, k: int) -> AttackKey:
        return AttackKey(replace(self.problem, k=k), self.strategy)

    def estimate_seconds(self) -> float:
        seconds, limit = self.strategy.estimate_seconds(self.problem), self.problem.time_limit
        return seconds if limit is None else 2 * min(seconds, limit)  # smaller budgets follow


class ResultKey(NamedTuple):
    """Everything that decides a finding: any result other than a strategy's outcome."""

    kind: str
    """Such as "stability" or "protection"."""
    problem: Problem
    arguments: tuple[Hashable, ...] = ()
    """What else it depends on, as text, numbers and booleans, so that it can be saved."""


@dataclass(eq=False)
class Results:
    outcomes: dict[AttackKey, Outcome] = field(default_factory=dict)
    """The latest outcomes, oldest first. Replaced whole, as threads read it without a lock."""
    findings: dict[ResultKey, Any] = field(default_factory=dict)
    """The latest findings, kept in the same way."""
    on_change: Callable[[], None] = lambda: None

    @property
    def are_costly(self) -> bool:
        """Whether any of them would be missed, since it does not come back at once."""
        return bool(self.findings) or any(not run.strategy.nested for run in self.outcomes)

    def take_over(self, other: Results, old: Network, new: Network) -> None:
        """Copy the results on one network to another that has the same nodes and edges."""
        outcomes, findings = other.outcomes, other.findings
        new_figures = not _have_same_figures(old, new)

        def holds(problem: Problem, *arguments: Hashable) -> bool:
            names = (text.partition(" ")[0] for text in arguments if isinstance(text, str))
            used = [*map(strategy_called, names)]
            if old.attributes is not new.attributes and any(one.attribute for one in used):
                return False
            is_plain = problem.coefficient is UNWEIGHTED
            return not new_figures or (is_plain and not any(one.needs_weights for one in used))

        outcomes = {
            key: one for key, one in outcomes.items() if holds(key.problem, key.strategy.name)
        }
        findings = {key: one for key, one in findings.items() if holds(key.problem, *key.arguments)}
        self.outcomes, self.findings = deepcopy((outcomes, findings), {id(old): new})

    def merge(self, other: Results) -> None:
        """Take in results that were found elsewhere. What is known here stays."""
        self.outcomes = other.outcomes | self.outcomes
        self.findings = other.findings | self.findings

    def find(self, run: AttackKey) -> Outcome | None:
        """The outcome of a run if it is known, or is the start of a known longer one."""
        outcomes, k = self.outcomes, run.problem.k
        if run in outcomes or not run.strategy.nested:
            return outcomes.get(run)
        for known, outcome in outcomes.items():
            if known.problem.k > k and known.with_k(k) == run:
                return outcome.up_to(k)
        return None

    def outcome(self, run: AttackKey) -> Outcome:
        """The outcome of a run, computed and kept if it is not known."""
        if found := self.find(run):
            return found
        if run.strategy.ranks_once and run.problem.k < (count := run.problem.items.count):
            return self.outcome(run.with_k(count)).up_to(run.problem.k)
        return self.keep(run, outcome_of(*run))

    def with_ties(self, run: AttackKey, outcome: Outcome, *, compute: bool = False) -> Outcome:
        """The outcome of a run with other orders of its ties, as far as they are known."""
        if not (strategy := outcome.tie_strategy):
            return outcome
        others = (self.outcome if compute else self.find)(run._replace(strategy=strategy))
        return outcome.with_ties(others) if others else outcome

    def keep(self, run: AttackKey, outcome: Outcome) -> Outcome:
        """Remember an outcome, in place of any that is merely its start.

        Quick ones, which pile up as settings change, never push out the work of a slow strategy.
        """
        kept = [
            (known, earlier)
            for known, earlier in self.outcomes.items()
            if not (run.strategy.nested and known.with_k(run.problem.k) == run)
        ]
        alike = [one for one, _ in kept if one.strategy.can_be_slow == run.strategy.can_be_slow]
        stale = set(alike[: 1 - MOST_OUTCOMES])
        self.outcomes = {one: found for one, found in kept if one not in stale} | {run: outcome}
        self.on_change()
        return outcome

    def keep_finding(self, key: ResultKey, finding: Any) -> None:
        """Make a finding the latest of its kind. Only older ones of that kind make room."""
        alike = [known for known in self.findings if known.kind == key.kind]
        if alike[-1:] == [key]:
            return
        stale = {key, *[known for known in alike if known != key][: 1 - MOST_FINDINGS]}
        kept = {known: found for known, found in self.findings.items() if known not in stale}
        self.findings = kept | {key: finding}
        self.on_change()


def _have_same_figures(one: Network, other: Network) -> bool:
    """Whether the edges, which are the same, also have the same weights and arcs."""
    if one.weights is other.weights and one.arcs is other.arcs:
        return True
    ours, theirs = (replace(network, labels=None).digest for network in (one, other))
    return ours == theirs and np.array_equal(np.asarray(one.edge_ways), np.asarray(other.edge_ways))
