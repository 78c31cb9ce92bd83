"""Choose the nodes to protect, so that the best attack planned around them does least harm."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from csa_core.attacks import AttackResult, solve
from csa_core.checks import whole_number
from csa_core.defence.attacker import Attacker, Choice
from csa_core.defence.candidates import promising_defences, proved_defences
from csa_core.measures.highest import TIE
from csa_core.problem import Positions, Problem
from csa_core.search.anneal import WORK_PER_SECOND
from csa_core.search.deadline import Deadline
from csa_core.search.stars import ROUNDING
from csa_core.strategies.proofs import compile_proofs, prove_lower_bound
from csa_core.strategies.registry import OPTIMAL
from csa_core.work.progress import pause, stage

DEFAULT_TIME_LIMIT = 10.0
# The most that each stage may take, as a share of the time limit. The bound gets what is left.
_BASELINE, _PROOF, _CONTEST, _STEPS = 0.25, 0.5, 0.55, 0.05
_TRIALS = 0.3
"""The share of the contest for one round of trying defences."""
_FEWEST_TRIALS, _MOST_TRIALS = 4, 3000
_MOST_STEPS = 20


@dataclass(frozen=True)
class Step:
    """The best defence found for one budget, and the ALCC that the best attack found leaves."""

    budget: int
    nodes: Positions
    """The positions of its nodes, without those that were protected already."""
    alcc: float
    proved_optimal: bool


class Defence(NamedTuple):
    """The nodes to protect, and the attacks and proofs that say how well they hold."""

    nodes: Choice
    attack: AttackResult
    baseline: AttackResult
    guarantee: float
    proved_optimal: bool
    steps: tuple[Step, ...]


def best_defence(problem: Problem, budget: int) -> Defence:
    """Up to ``budget`` more nodes to protect: proved best if time allows, else the best found."""
    network = problem.network
    budget = whole_number(budget, "The budget, the number of nodes to protect,", 0, network.n_nodes)
    deadline = _start_clock(problem)
    with stage(0.0, 0.25, "Attacking the network as it is"):
        first = deadline.share(_BASELINE)
        with pause():
            attacker = Attacker(problem, first)
        attacker.judge((), first)
    with stage(0.25, 0.35, "Looking for a proof"):
        proved = list(proved_defences(attacker, budget, deadline.share(_PROOF)))

    best, is_proved = (proved or [()])[-1], len(proved) > budget
    if budget and not is_proved:
        with stage(0.35, 0.75, "Trying defences"):
            best = _best_found(attacker, budget, best, deadline.share(_CONTEST))

    with pause(at=0.75):
        best = _in_attack_order(attacker, best)
        n_trials = _n_trials(problem, deadline.share(_STEPS))
        steps = _steps(attacker, proved, best, min(_MOST_STEPS, n_trials))
        attack, baseline = attacker.result(best), attacker.result(())
    # No defence keeps more than the intact ALCC, since the attacker may do nothing.
    is_proved |= attack.proved_optimal and not len(attack.order)
    guarantee = max(0.0, attack.final_alcc - ROUNDING)
    if not attacker.is_proved(best):
        with stage(0.75, 1.0, "Proving a lower bound"):
            guarantee = prove_lower_bound(replace(attack.problem, time_limit=deadline.left))
    return Defence(best, attack, baseline, guarantee, is_proved, steps)


def _start_clock(problem: Problem) -> Deadline:
    """The deadline, counted from when the kernels are compiled and the triangles counted."""
    compile_proofs()
    with pause():
        solve(replace(problem, k=1, time_limit=0), OPTIMAL)
    return Deadline(DEFAULT_TIME_LIMIT if problem.time_limit is None else problem.time_limit)


def _best_found(attacker: Attacker, budget: int, start: Choice, deadline: Deadline) -> Choice:
    """Try defences against quick attacks, then attack the best in earnest, and so on in turn.

    It ends when the best defence has been through a full attack, or when time is up.
    """

    def best_of(among: Iterable[Choice]) -> Choice:
        """Among equals the smallest wins, so nothing is recommended unless it helps."""
        worth = {choice: attacker.strongest(choice).alcc for choice in among}
        highest = max(worth.values())
        return min((choice for choice in worth if worth[choice] >= highest - TIE), key=len)

    choices = [(), start]
    while True:
        with pause(at=(started := deadline.used)):
            trials = deadline.share(_TRIALS)
            n_trials = _n_trials(attacker.problem, trials)
            choices += promising_defences(attacker, budget, n_trials, trials)
            if attacker.is_judged(best := best_of(choices)):
                return best
            attacker.judge(best, deadline)
        # A hurried attack would flatter its defence, so another round needs as long as this one.
        if 1 - deadline.used <= deadline.used - started:
            return best_of(filter(attacker.is_judged, choices))


def _in_attack_order(attacker: Attacker, choice: Choice) -> Choice:
    order = attacker.result(()).order.tolist()
    step_of = {node: step for step, node in enumerate(order)}
    return tuple(sorted(choice, key=lambda node: (step_of.get(node, len(order)), node)))


def _steps(attacker: Attacker, proved: list[Choice], best: Choice, most: int) -> tuple[Step, ...]:
    """The proved defences, then up to ``most`` ever longer starts of the best one."""
    choices = {size: _in_attack_order(attacker, choice) for size, choice in enumerate(proved)}
    sizes = np.unique(np.linspace(0, len(best), most + 1).round().astype(int)).tolist()
    for size in (size for size in sizes if size >= len(proved)):
        choices[size] = best[:size]
        leads = (attacker.strongest(choice).removed for choice in ((), best))
        if not attacker.is_judged(best[:size]):
            attacker.adapt(best[:size], leads)
    steps: list[Step] = []
    for size, choice in choices.items():
        step = Step(size, choice, attacker.strongest(choice).alcc, size < len(proved))
        if steps and step.alcc < steps[-1].alcc - TIE:
            step = replace(steps[-1], budget=size, proved_optimal=False)
        steps.append(step)
    return tuple(steps)


def _n_trials(problem: Problem, deadline: Deadline) -> int:
    """How many quick attacks fit in the time. Each runs FAGA about twice."""
    network, k = problem.network, problem.k
    # FAGA reads the whole network, then the neighbours' rows of each node that it takes.
    size = network.n_nodes + network.n_edges
    rows = 2 * network.n_wedges * min(4 * k, network.n_nodes) // network.n_nodes
    work = 2 * (40_000 + 12 * size + 200 * k + min(rows, 200 * size))
    return int(min(max(deadline.left * WORK_PER_SECOND / work, _FEWEST_TRIALS), _MOST_TRIALS))
