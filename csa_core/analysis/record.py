"""A question, written once: what it takes, how it is answered, and how the answer is told."""

from __future__ import annotations

import zlib
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import ClassVar, Generic, Self, TypeVar

import numpy as np

from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.results import AttackKey, ResultKey, Results
from csa_core.analysis.sections import Section
from csa_core.kernels.jit import Array
from csa_core.measures.registry import ALCC, Measure
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.registry import strategy_called

Found = TypeVar("Found")


def checksum(name: str, items: Sequence[int] | Array) -> str:
    """Stands in a result's key for what a strategy removes."""
    return f"{name} {zlib.crc32(np.asarray(items, '<i4').tobytes())}"


@dataclass(frozen=True)
class Scenario:
    """The settings that all questions share, and the results found so far."""

    problem: Problem
    """Its time limit is for the strategies that prove their result."""
    strategies: tuple[str, ...] = ()
    own_list: tuple[int, ...] = ()
    failed: tuple[int, ...] = ()
    results: Results = field(default_factory=Results, compare=False)
    measure: Measure = ALCC
    """What harm is judged by."""

    @property
    def network(self) -> Network:
        return self.problem.network

    def key_of(self, name: str) -> AttackKey:
        """The attack that these settings ask of a strategy."""
        strategy = strategy_called(name)
        strategy = replace(strategy, nodes=self.own_list) if strategy.takes_nodes else strategy
        problem = self.problem if strategy.proves else replace(self.problem, time_limit=None)
        return AttackKey(problem, strategy)

    def outcome(self, name: str) -> Outcome:
        """A strategy's outcome, which is computed if it is not known."""
        return self.results.outcome(self.key_of(name))

    def known_outcomes(self, names: Sequence[str] | None = None) -> list[Outcome]:
        """The outcomes that need no more work, of these strategies or else the chosen ones."""
        keys = map(self.key_of, self.strategies if names is None else names)
        known = ((key, self.results.find(key)) for key in keys)
        return [self.results.with_ties(key, found) for key, found in known if found]


@dataclass(frozen=True)
class Analysis(ABC, Generic[Found]):
    """A question. The fields of a subclass are its parameters: text, numbers or booleans.

    The type that ``run`` returns says how a stored result is saved, so the names of its fields
    are part of the file format.
    """

    name: ClassVar[str]
    """Its kind of result in a saved analysis."""
    activity: ClassVar[str] = ""
    """What to say while it runs; empty if it is instant once its attacks are known."""
    is_stored: ClassVar[bool] = False
    needs_triangles: ClassVar[bool] = True
    follows_measure: ClassVar[bool] = False
    """It needs no triangles if the scenario's measure needs none."""
    is_plain_only: ClassVar[bool] = False
    """It can be asked only where nodes fail and clustering is unweighted."""

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return scenario.problem.is_plain or not cls.is_plain_only

    @classmethod
    def lacks_triangles(cls, scenario: Scenario) -> bool:
        needs = scenario.measure.needs_triangles if cls.follows_measure else cls.needs_triangles
        return needs and not scenario.network.n_triangles

    @abstractmethod
    def run(self, scenario: Scenario) -> Found: ...

    @abstractmethod
    def describe(self, scenario: Scenario, found: Found) -> Section: ...

    @classmethod
    def usual(cls, scenario: Scenario) -> Self | None:
        """What a report holds of this question if nobody has asked it."""
        return None

    def needs(self, scenario: Scenario) -> Sequence[str]:
        """The strategies whose attacks it builds on."""
        return ()

    def problem(self, scenario: Scenario) -> Problem:
        """As much of the scenario as the result depends on."""
        return replace(scenario.problem, time_limit=getattr(self, "time_limit", None))

    @classmethod
    def parameters(cls) -> list[str]:
        """The fields that a key lists. A time limit goes into the key's problem instead."""
        return [one.name for one in fields(cls) if one.compare and one.name != "time_limit"]

    def key(self, scenario: Scenario) -> ResultKey:
        arguments: tuple[Hashable, ...] = tuple(getattr(self, name) for name in self.parameters())
        return ResultKey(self.name, self.problem(scenario), arguments)

    @classmethod
    def from_key(cls, key: ResultKey) -> Self:
        limit = {"time_limit": key.problem.time_limit} if hasattr(cls, "time_limit") else {}
        return cls(**dict(zip(cls.parameters(), key.arguments, strict=False)), **limit)

    @classmethod
    def last_shown(cls, scenario: Scenario, **given: object) -> Self | None:
        """How this was last asked under the present settings, with these parameters."""
        for key in reversed(scenario.results.findings):
            asked = cls.from_key(key) if key.kind == cls.name else None
            if asked and asked.key(scenario) == key and given.items() <= vars(asked).items():
                return asked
        return None

    def known(self, scenario: Scenario) -> Found | None:
        """The result, unless a stored one or an attack has yet to be computed."""
        if self.is_stored:
            return scenario.results.findings.get(self.key(scenario))
        needs = self.needs(scenario)
        return self.run(scenario) if len(scenario.known_outcomes(needs)) == len(needs) else None

    def find(self, scenario: Scenario) -> Found:
        """The result, which is computed if need be, and then counts as the one shown last."""
        found = self.known(scenario)
        found = self.run(scenario) if found is None else found
        if self.is_stored:
            scenario.results.keep_finding(self.key(scenario), found)
        return found
