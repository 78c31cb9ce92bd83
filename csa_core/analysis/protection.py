"""Choose the nodes to protect, so that the best attack planned around them does least harm."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from importlib import import_module

import numpy as np

from csa_core.analysis.attacker import Attacker, Choice
from csa_core.analysis.bounds import compile_proofs, prove_floor
from csa_core.analysis.defence_search import promising_defences, proved_defences
from csa_core.attacks import AttackResult, solve
from csa_core.checks import whole_number
from csa_core.measures.highest import TIE
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.anneal import WORK_PER_SECOND
from csa_core.search.deadline import Deadline
from csa_core.search.stars import ROUNDING
from csa_core.strategies.registry import OPTIMAL
from csa_core.work.progress import pause, stage

DEFAULT_TIME_LIMIT = 10.0
# The most that each stage may take, as a share of the time limit. The floor gets what is left.
_BASELINE, _PROOF, _CONTEST, _STEPS = 0.25, 0.5, 0.55, 0.05
_TRIALS = 0.3
"""The share of the contest for one round of trying defences."""
_FEWEST_TRIALS, _MOST_TRIALS = 4, 3000
_MOST_STEPS = 20


@dataclass(frozen=True)
class Step:
    """The best defence found for one budget, and the ALCC that the best attack found leaves."""

    budget: int
    nodes: tuple[int, ...]
    """The positions of its nodes, without those that were protected already."""
    alcc: float
    proved_optimal: bool


@dataclass(frozen=True, eq=False)
class Protection:
    """What to protect, and how well that holds.

    Attributes
    ----------
    protected : list
        The ids of all protected nodes: those given, then those recommended.
    recommended : list
        In the order in which the baseline attack takes them, then any others. It is empty
        if no defence was found that helps.
    attack, baseline : AttackResult
        The strongest attacks found with and without the recommended nodes.
    guarantee : float
        A proved floor: with ``protected`` safe, no attack leaves a lower ALCC.
    proved_optimal : bool
        True only if it was proved that no defence within the budget keeps a higher ALCC.
    steps : tuple of Step
        What growing budgets buy, from 0 up.
    """

    protected: list[Hashable]
    recommended: list[Hashable]
    attack: AttackResult
    baseline: AttackResult
    # The first release pickled only the fields above. These defaults claim nothing.
    guarantee: float = 0.0
    proved_optimal: bool = False
    steps: tuple[Step, ...] = ()

    def _repr_html_(self) -> str:
        return import_module("csa_core.views.notebook").protection_html(self)  # views build on this


def protect(
    net: Network,
    k: int | str,
    budget: int,
    protected: Iterable[Hashable] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Protection:
    """Recommend up to ``budget`` nodes to protect from an attack on ``k`` nodes.

    Parameters
    ----------
    net : Network
    k : int or str
        A count of nodes, or a share such as ``"5%"``.
    budget : int
        How many more nodes can be protected.
    protected : iterable of ids
        Nodes that are protected already, and cost no budget.
    time_limit : float
        About how many seconds to spend in all. A finished proof returns early.

    Returns
    -------
    Protection

    Notes
    -----
    The attacker knows what is protected. It uses the exact search where the time allows, and
    the refined search otherwise. A result that is not proved can vary a little between runs.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> plan = protect(bowtie, 1, budget=1)
    >>> plan.recommended, plan.baseline.final_alcc, round(plan.guarantee, 3), plan.proved_optimal
    ([2], 0.0, 0.583, True)
    """
    return choose_protection(Problem.checked(net, k, protected, time_limit=time_limit), budget)


def choose_protection(problem: Problem, budget: int) -> Protection:
    """The recommendation of ``protect``."""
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
        with stage(0.75, 1.0, "Proving a floor"):
            guarantee = prove_floor(replace(attack.problem, time_limit=deadline.left))
    protected, recommended = network.ids(attack.problem.protected), network.ids(best)
    return Protection(protected, recommended, attack, baseline, guarantee, is_proved, steps)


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
