"""The opponent of a defence: it attacks any choice of protected nodes, and forgets no attack.

An attack found against one choice also works against every choice that protects none of its
nodes. So a choice is worth no more than the strongest such attack leaves.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from csa_core.attacks import AttackResult, solve
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.replay import replay
from csa_core.problem import Problem
from csa_core.search.anneal import Found
from csa_core.search.deadline import Deadline
from csa_core.strategies import optimal, refined
from csa_core.strategies.proofs import easy_optimum
from csa_core.strategies.registry import OPTIMAL, REFINED

_MOST_LEADS = 3
_NO_NODES = np.empty(0, np.int32)

Choice = tuple[int, ...]
"""The positions of the nodes to protect, on top of those that the problem protects."""


class Reply(NamedTuple):
    """An attack, and the ALCC that it leaves."""

    removed: Array
    alcc: float
    members: frozenset[int]


class Attacker:
    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        """The exact search is used if one run of it is likely to end before the deadline."""
        self.problem = problem
        seconds = optimal.estimate_seconds(problem.network, problem.k)
        self.is_exact = (
            seconds < min(deadline.left, optimal.DEFAULT_TIME_LIMIT)
            or easy_optimum(problem.within_reach(), deadline) is not None
        )
        """False once the exact search has run out of time, after which the refined one judges."""
        self._known: dict[frozenset[int], Reply] = {}
        self._quick: dict[frozenset[int], Reply] = {}
        self._judged: dict[frozenset[int], AttackResult] = {}
        self._leads: deque[Array] = deque(maxlen=_MOST_LEADS)
        """The latest attacks by which a full search beat the quick one."""
        self._no_attack = self._learn(_NO_NODES, problem.network.alcc)

    def defended(self, choice: Choice) -> Problem:
        return replace(self.problem, protected=(*self.problem.protected, *choice))

    def quick(self, choice: Choice) -> Reply:
        """The strongest of FAGA's attack and of the leads, adapted to the choice."""
        key = frozenset(choice)
        if key not in self._quick:
            self._quick[key] = self.adapt(choice, [_NO_NODES, *self._leads])
        return self._quick[key]

    def adapt(self, choice: Choice, attacks: Iterable[Array]) -> Reply:
        """The strongest of these attacks, once FAGA has replaced their protected nodes."""
        problem = self.defended(choice).within_reach()
        if problem.k == 0 or problem.network.n_triangles == 0:
            return self._no_attack
        found = (refined.greedy_start(problem, one[problem.allowed[one]])[0] for one in attacks)
        return self._learn(*min(found, key=lambda one: one.alcc))

    def judge(self, choice: Choice, deadline: Deadline) -> Reply:
        """Attack a choice with the exact or the refined search, unless that was done before."""
        if not self.is_judged(choice):
            problem = replace(self.defended(choice), time_limit=deadline.left)
            result = solve(problem, OPTIMAL if self.is_exact else REFINED)
            self.is_exact = result.proved_optimal
            self._judged[frozenset(choice)] = result
            self._learn(result.order, result.final_alcc)
            if result.final_alcc < self.quick(choice).alcc - TIE:
                self._leads.append(result.order)
                self._quick.clear()
        return self.strongest(choice)

    def is_judged(self, choice: Choice) -> bool:
        return frozenset(choice) in self._judged

    def is_proved(self, choice: Choice) -> bool:
        """Whether no attack on a judged choice can be stronger than the strongest known."""
        return self._judged[frozenset(choice)].proved_optimal or self.strongest(choice).alcc == 0

    def threats(self, choice: Choice, alcc: float) -> list[Reply]:
        """The known attacks that avoid the choice and leave at most this ALCC."""
        return [
            reply
            for reply in self._known.values()
            if reply.alcc <= alcc + TIE and reply.members.isdisjoint(choice)
        ]

    def strongest(self, choice: Choice) -> Reply:
        return min(self.threats(choice, np.inf), key=lambda reply: reply.alcc)

    def result(self, choice: Choice) -> AttackResult:
        """The strongest known attack on a judged choice, with its curves."""
        problem, reply = self.defended(choice), self.strongest(choice)
        result = replace(self._judged[frozenset(choice)], problem=problem)
        if reply.alcc < result.final_alcc - TIE:
            order = refined.ordered(problem, Found(reply.removed, reply.alcc))
            curves = replay(problem, order)
            result = replace(result, order=order, curves=curves).up_to(problem.k)
        return result

    def _learn(self, removed: Array, alcc: float) -> Reply:
        members = frozenset(removed.tolist())
        return self._known.setdefault(members, Reply(removed, alcc, members))
