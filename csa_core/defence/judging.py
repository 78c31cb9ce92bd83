"""What a plan of new edges is worth, whole and edge by edge."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.defence.buildable import Buildable
from csa_core.defence.reinforcing import (
    Pairs,
    by_simple_rule,
    strongest_attack,
    with_edges,
)
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.replay import replay
from csa_core.problem import Problem
from csa_core.search.anneal import Found
from csa_core.search.deadline import Deadline
from csa_core.strategies import refined
from csa_core.strategies.proofs import easy_optimum
from csa_core.work.progress import checkpoint, pause

_MOST_STEPS = 30
_NONE = np.empty(0, np.int32)


class Step(NamedTuple):
    """What the strongest attack found leaves, once this many edges are added by each rule."""

    budget: int
    alcc: float
    lowest_degrees: float
    random: float


def judged(problem: Problem, pool: list[Array], seconds: float, is_exact: bool) -> AttackResult:
    """A fresh run of the strongest attacker. If it misses a known attack, that one stands."""
    result = strongest_attack(problem, seconds, is_exact)
    if (
        not result.proved_optimal
        and (known := _quickly(problem, pool)).alcc < result.final_alcc - TIE
    ):
        order = refined.ordered(problem.within_reach(), known)
        result = replace(result, order=order, curves=replay(problem, order))
    return result


def _quickly(problem: Problem, pool: list[Array]) -> Found:
    """The strongest of the fast greedy's attack and of the known ones."""
    problem = problem.within_reach()
    if not (problem.k and problem.network.n_triangles):
        return Found(_NONE, problem.alcc)
    with pause():
        worst = min(pool, key=lambda order: replay(problem, order).alcc[-1])
        found = (refined.greedy_start(problem, given)[0] for given in (_NONE, worst))
        return min(found, key=lambda one: one.alcc)


def judged_steps(
    baseline: AttackResult,
    attack: AttackResult,
    pairs: Pairs,
    pool: list[Array],
    rules: Buildable,
    deadline: Deadline,
) -> tuple[tuple[Step, ...], str]:
    """The whole budget first and then ever finer parts of it, for as long as the time lasts."""
    problem, size = baseline.problem, len(pairs)
    plans = (
        pairs,
        *(by_simple_rule(problem.network, rules, size, seed) for seed in (None, problem.seed)),
    )
    wanted = np.unique(np.linspace(1, size, min(size, _MOST_STEPS)).round().astype(int))[
        ::-1
    ].tolist()
    turns = sorted(range(len(wanted)), key=lambda place: -(place & -place) if place else -math.inf)
    steps, is_exact = [Step(0, *[baseline.final_alcc] * 3)], baseline.proved_optimal
    for done, budget in enumerate(wanted[place] for place in turns):
        if deadline.passed and done:
            break
        checkpoint(done / len(wanted))
        values = []
        for plan in plans:
            reinforced = with_edges(problem, plan[:budget])
            values.append(_quickly(reinforced, pool).alcc)
            if is_exact:
                with pause():
                    optimum = easy_optimum(reinforced.within_reach(), Deadline(deadline.left / 4))
                values[-1], is_exact = (
                    min(values[-1], math.inf if optimum is None else optimum),
                    optimum is not None,
                )
        steps.append(Step(budget, attack.final_alcc if budget == size else values[0], *values[1:]))
    rough = "Only the whole plan met the strongest attacker, so other points may be a little high."
    return tuple(sorted(steps)), "" if is_exact or not size else rough
