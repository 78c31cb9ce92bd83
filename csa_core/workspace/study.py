"""One user's analysis: a problem, the strategies to try on it, and the outcomes found so far."""

from __future__ import annotations

import itertools
import secrets
import time
from collections.abc import Callable, Container, Hashable, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from csa_core.analysis.compare import Outcome, outcome_of
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.problem import Problem, resolve_k
from csa_core.strategies.registry import OWN_LIST, PAPER_STRATEGIES, STRATEGIES, Strategy

MOST_OUTCOMES = 32
"""Of the quick strategies, and as many of the slow ones."""
MOST_FINDINGS = 12
"""Of each kind."""
EXACT_SEARCH_SECONDS = 10.0
NODE_LISTS = {
    "protected": "the protected nodes",
    "own_list": "your list",
    "failed": "your failed nodes",
}
_PROBLEM_SETTINGS = ("seed", "time_limit", "protected")


def default_k(n_nodes: int) -> str:
    """A budget that shows something on a network of this size.

    >>> default_k(6), default_k(77), default_k(15_233)
    ('2', '5', '5%')
    """
    return "5%" if n_nodes >= 200 else str(min(5, max(1, n_nodes // 3)))


def new_id() -> str:
    """Ids sort by age, so that networks stay in the order in which they were added."""
    return f"{time.time_ns() // 1000:014x}{secrets.token_hex(2)}"


class Run(NamedTuple):
    """Everything that decides an outcome."""

    problem: Problem
    strategy: Strategy

    def with_k(self, k: int) -> Run:
        return Run(replace(self.problem, k=k), self.strategy)

    def estimate_seconds(self) -> float:
        seconds, limit = self.strategy.estimate_seconds(self.problem), self.problem.time_limit
        return seconds if limit is None else 2 * min(seconds, limit)  # smaller budgets follow


class Inquiry(NamedTuple):
    """Everything that decides a finding: any result other than a strategy's outcome."""

    kind: str
    """Such as "floor" or "protection"."""
    problem: Problem
    arguments: tuple[Hashable, ...] = ()
    """What else it depends on, as text, numbers and booleans, so that it can be saved."""


@dataclass(eq=False)
class Study:
    problem: Problem
    """Its time limit is for the strategies that prove their result."""
    recipe: Recipe
    k_text: str
    """k as the user gave it: a count, or a share such as "5%"."""
    chosen: tuple[str, ...] = PAPER_STRATEGIES
    own_list: tuple[int, ...] = ()
    """Positions of the nodes that the user would remove, in order."""
    failed: tuple[int, ...] = ()
    """Positions of the nodes that the user has made fail in a drawing, in order."""
    outcomes: dict[Run, Outcome] = field(default_factory=dict)
    """The latest outcomes, oldest first. Replaced whole, as threads read it without a lock."""
    findings: dict[Inquiry, Any] = field(default_factory=dict)
    """The latest findings, kept in the same way."""
    wanted: dict[str, tuple[Hashable, ...]] = field(default_factory=dict)
    """The ids in each list of nodes that this network lacks some of, in case they come back."""
    id: str = field(default_factory=new_id)
    """Its place in a workspace, which it keeps when it is renamed or read again."""
    on_change: Callable[[Study], None] = lambda study: None
    """Called after each new setting or result."""
    revision: int = 0

    @classmethod
    def begin(cls, network: Network, recipe: Recipe, **settings: Any) -> Study:
        """A study with the usual settings, but for those given."""
        study = cls(Problem(network, 1, time_limit=EXACT_SEARCH_SECONDS), recipe, "1")
        study.change(**{"k": default_k(network.n_nodes)} | settings)
        return study

    @property
    def network(self) -> Network:
        return self.problem.network

    @property
    def name(self) -> str:
        return self.network.origin.name

    @property
    def holds_work(self) -> bool:
        """False only for an example on which nothing was chosen, and nothing costly found."""
        return bool(
            self.recipe.kind != "example"
            or self.network.cut_off.is_set
            or any(self.settings[name] for name in NODE_LISTS)
            or self.findings
            or any(not run.strategy.nested for run in self.outcomes)
        )

    @property
    def k(self) -> int:
        return self.problem.k

    @property
    def strategies(self) -> tuple[str, ...]:
        """The chosen strategies, and the user's own list if there is one."""
        return self.chosen + ((OWN_LIST.name,) if self.own_list else ())

    @property
    def settings(self) -> dict[str, Any]:
        """What ``change`` takes, by the names that links and saved analyses use."""
        of_problem = {name: getattr(self.problem, name) for name in _PROBLEM_SETTINGS}
        return {
            "k": self.k_text,
            "strategies": self.chosen,
            **of_problem,
            "own_list": self.own_list,
            "failed": self.failed,
        }

    def change(self, **settings: Any) -> None:
        """Change some of the ``settings``. A k that does not fit changes nothing."""
        k_text = settings.pop("k", self.k_text)
        k = resolve_k(k_text, self.network.n_nodes)
        self.k_text = "".join(k_text.split()) if "%" in k_text else str(k)
        self.wanted = {name: ids for name, ids in self.wanted.items() if name not in settings}
        self.chosen = settings.pop("strategies", self.chosen)
        self.own_list = settings.pop("own_list", self.own_list)
        self.failed = settings.pop("failed", self.failed)
        self.problem = replace(self.problem, k=k, **settings)
        self._changed()

    def editor(self, name: str) -> Callable[[tuple[int, ...]], None]:
        """A function that takes the user's edit of one of the ``NODE_LISTS``, as it is now.

        What another tab adds or takes out in the meantime stays so.
        """
        shown = set(self.settings[name])

        def edit(nodes: tuple[int, ...]) -> None:
            now = self.settings[name]
            gone, added = shown.difference(now), [node for node in now if node not in shown]
            merged = [*(node for node in nodes if node not in gone), *added]
            self.change(**{name: tuple(dict.fromkeys(merged))})

        return edit

    def on_network(self, network: Network, recipe: Recipe, keep_k: bool = False) -> Study:
        """A study of another network, with the settings that still apply."""
        settings = self.settings | dict.fromkeys(NODE_LISTS, ())
        if keep_k or self.k_text != default_k(self.network.n_nodes):
            with suppress(InputError):
                return Study.begin(network, recipe, **settings)
        return Study.begin(network, recipe, **settings | {"k": default_k(network.n_nodes)})

    def following(self, network: Network, recipe: Recipe) -> tuple[Study, list[str]]:
        """This study on another reading of its network, and sentences on what no longer applies.

        The lists of nodes follow their ids.
        """
        study, notes = self.on_network(network, recipe, keep_k=True), []
        study.id = self.id
        if _same_links(self.network, network):  # a new name or node table changes no result
            results = self.outcomes, self.findings
            study.outcomes, study.findings = deepcopy(results, {id(self.network): network})
        if study.k_text != self.k_text:
            notes.append(f"k was {self.k_text}, which is too many now. It is {study.k_text}.")
        for name, title in NODE_LISTS.items():
            ids = self.wanted.get(name) or tuple(self.network.ids(self.settings[name]))
            position_of = network.position_of if ids else {}
            study.change(**{name: tuple(position_of[i] for i in ids if i in position_of)})
            if len(study.settings[name]) < len(ids):
                study.wanted[name] = ids
            if gone := [i for i in self.settings[name] if self.network.nodes[i] not in position_of]:
                notes.append(
                    f"No longer in the network, and so left out of {title}: "
                    f"{self.network.list_names(gone, 20)}."
                )
        return study, notes

    def renamed(self, name: str) -> Study:
        if name == self.name:
            return self
        return self.following(named(self.network, name), self.recipe)[0]

    def run_of(self, name: str) -> Run:
        """The run that the current settings ask of a strategy."""
        strategy = STRATEGIES.get(name) or replace(OWN_LIST, nodes=self.own_list)
        problem = self.problem if strategy.proves else replace(self.problem, time_limit=None)
        return Run(problem, strategy)

    def find(self, run: Run) -> Outcome | None:
        """The outcome of a run if it is known, or is the start of a known longer one."""
        outcomes, k = self.outcomes, run.problem.k
        if run in outcomes or not run.strategy.nested:
            return outcomes.get(run)
        for known, outcome in outcomes.items():
            if known.problem.k > k and known.with_k(k) == run:
                return outcome.up_to(k)
        return None

    def outcome(self, run: Run) -> Outcome:
        """The outcome of a run, computed and kept if it is not known."""
        if found := self.find(run):
            return found
        if run.strategy.ranks_once and run.problem.k < self.network.n_nodes:
            return self.outcome(run.with_k(self.network.n_nodes)).up_to(run.problem.k)
        return self.keep(run, outcome_of(*run))

    def keep(self, run: Run, outcome: Outcome) -> Outcome:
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
        self._changed()
        return outcome

    def keep_finding(self, inquiry: Inquiry, finding: Any) -> None:
        """Remember a finding. Only older ones of its kind make room, never a costly other."""
        alike = [known for known in self.findings if known.kind == inquiry.kind]
        stale = {inquiry, *alike[: 1 - MOST_FINDINGS]}
        kept = {known: found for known, found in self.findings.items() if known not in stale}
        self.findings = kept | {inquiry: finding}
        self._changed()

    def _changed(self) -> None:
        self.revision += 1
        self.on_change(self)

    def current_findings(self, kind: str) -> list[tuple[Inquiry, Any]]:
        """The findings of a kind for the current k and protected nodes, the latest last."""
        now = kind, self.k, set(self.problem.protected)
        return [
            (inquiry, finding)
            for inquiry, finding in self.findings.items()
            if (inquiry.kind, inquiry.problem.k, set(inquiry.problem.protected)) == now
        ]

    def known_outcomes(self) -> list[Outcome]:
        """The outcomes for the current settings that need no more work."""
        return [found for name in self.strategies if (found := self.find(self.run_of(name)))]

    def timed_at_larger_k(self, outcomes: Sequence[Outcome]) -> list[str]:
        """The titles of the outcomes that were cut from a longer run, and show its time."""
        runs = {outcome.title: self.run_of(outcome.strategy.name) for outcome in outcomes}
        return [
            title
            for title, run in runs.items()
            if run not in self.outcomes and not run.strategy.ranks_once and self.find(run)
        ]


def free_name(name: str, taken: Container[str]) -> str:
    """The name, with a number if it is taken.

    >>> free_name("a", ["a", "a (2)"]), free_name("b", ["a"])
    ('a (3)', 'b')
    """
    numbered = (f"{name} ({number})" for number in itertools.count(2))
    return next(one for one in itertools.chain([name], numbered) if one not in taken)


def named(network: Network, name: str) -> Network:
    """The same network under this name."""
    if name == network.origin.name:
        return network
    return replace(network, origin=replace(network.origin, name=name))


def _same_links(one: Network, other: Network) -> bool:
    return (
        np.array_equal(one.indptr, other.indptr)
        and np.array_equal(one.indices, other.indices)
        and one.nodes == other.nodes
    )
