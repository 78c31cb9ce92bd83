"""Choose the nodes to protect, so that an attack planned around them does least harm.

Every choice is judged by running FAGA against it. A node that the attack does not take
changes nothing when protected, so candidates always come from the current attack.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from csa_core.analysis.sentences import before_and_after
from csa_core.attacks import AttackResult, solve
from csa_core.checks import whole_number
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.reversible import restoring_prices
from csa_core.strategies.refined import greedy_start
from csa_core.words import counted
from csa_core.work.progress import pause

CAVEAT = (
    "This holds against the fast greedy attacker (FAGA), who knows what is protected and plans "
    "around it. It is not a proof: another attack may do more harm."
)

_WORK, _WORK_PER_SECOND = 600_000_000, 200_000_000
_FEWEST_TRIALS, _MOST_TRIALS = 8, 1500
_TRIALS_PER_CHOICE = 8
_LARGEST_CLUSTER = 30

Choice = tuple[int, ...]
"""The positions of the nodes to protect."""


@dataclass(frozen=True, eq=False)
class Protection:
    """What to protect. It holds against FAGA, and is not a proof against every attacker."""

    protected: list[Hashable]
    """The ids of all protected nodes: those given, then those recommended."""
    recommended: list[Hashable]
    """In the order in which the baseline attack takes them, then any others."""
    attack: AttackResult
    """FAGA's attack, planned again around ``protected``."""
    baseline: AttackResult
    """FAGA's attack without the recommended nodes."""


def protect(
    net: Network, k: int | str, budget: int, protected: Iterable[Hashable] = ()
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

    Returns
    -------
    Protection

    Notes
    -----
    The empty choice and FAGA's first picks are among those tried, so neither can beat the
    result. The work is fixed, so the result repeats.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> result = protect(bowtie, 1, budget=1)
    >>> result.protected, result.baseline.final_alcc, round(result.attack.final_alcc, 3)
    ([2], 0.0, 0.583)
    """
    return choose_protection(Problem.checked(net, k, protected), budget)


def choose_protection(problem: Problem, budget: int) -> Protection:
    """The recommendation of ``protect``."""
    net, k = problem.network, problem.k
    budget = whole_number(budget, "The budget, the number of nodes to protect,", 0, net.n_nodes)
    with pause():
        baseline = solve(problem)
    if budget == 0 or not len(baseline.order):
        return Protection(net.ids(problem.protected), [], baseline, baseline)
    with pause():
        first_picks = solve(replace(problem, k=budget)).order, baseline.order[:budget]

    trials = _Trials(problem)
    width = trials.left * 2 // (3 * budget * k)
    grown = _beam(trials, budget, width) if width > 1 else _grow(trials, budget)
    starts = [grown, *(tuple(picks.tolist()) for picks in first_picks), _cluster(trials, budget)]
    starts = sorted([*starts, ()], key=trials.score, reverse=True)
    best = max((_swap(trials, start) for start in dict.fromkeys(starts)), key=trials.score)

    step_of = {node: step for step, node in enumerate(baseline.order.tolist())}
    recommended = sorted(best, key=lambda node: (step_of.get(node, k), node))
    defended = replace(problem, protected=(*problem.protected, *recommended))
    with pause(at=1.0):
        result = solve(defended)
    return Protection(net.ids(defended.protected), net.ids(recommended), result, baseline)


def saving(subject: str, without: AttackResult, result: AttackResult) -> str:
    """What protecting ``subject``, such as "2 nodes", does to the ALCC that an attack leaves."""
    exposed, held = before_and_after(without.final_alcc, result.final_alcc)
    threat = f"an attack on {counted(result.k, 'node')}"
    if exposed == held:
        return f"Protecting {subject} changes nothing: {threat} still leaves clustering at {held}."
    verb = "holds" if result.final_alcc > without.final_alcc else "leaves"
    return f"Protecting {subject} {verb} clustering at {held} instead of {exposed} under {threat}."


def advice(protection: Protection) -> str:
    """The recommendation in a sentence."""
    more = "more " if len(protection.protected) > len(protection.recommended) else ""
    if not len(protection.baseline.order):
        return f"The attack cannot lower clustering, so no {more}nodes need protection."
    if not protection.recommended:
        return "No protection was found within this budget that weakens the attack."
    subject = counted(len(protection.recommended), f"{more}node")
    return saving(subject, protection.baseline, protection.attack)


def estimate_seconds(network: Network, k: int) -> float:
    """Roughly how long ``protect`` takes."""
    return _n_trials(network, k) * _trial_work(network, k) / _WORK_PER_SECOND


class _Reply(NamedTuple):
    removed: Array
    alcc: float
    last_loss: float


class _Trials:
    """Runs of the attacker against choices, of which only so many are allowed."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.network, self.allowed = problem, problem.network, problem.allowed
        self._total = _n_trials(problem.network, problem.k)
        self._replies: dict[bytes, _Reply] = {}

    @property
    def left(self) -> int:
        return self._total - len(self._replies)

    def reply(self, choice: Choice) -> _Reply:
        nodes = np.sort(np.array(choice, np.int32))
        if nodes.tobytes() not in self._replies:
            protected = tuple({*self.problem.protected, *choice})
            defended = replace(self.problem, protected=protected).within_reach()
            reply = _Reply(nodes[:0], self.network.alcc, 0.0)
            if defended.k:
                with pause(at=self._done):
                    found, last_loss = greedy_start(defended)
                reply = _Reply(*found, last_loss)
            self._replies[nodes.tobytes()] = reply
        return self._replies[nodes.tobytes()]

    def score(self, choice: Choice) -> tuple[int, int]:
        """The ALCC left. Where the attack still reaches 0, the removals that it needs."""
        reply = self.reply(choice)
        return round(reply.alcc / TIE), len(reply.removed) if reply.alcc == 0 else 0

    def hopes(self, choice: Choice) -> dict[int, float]:
        """For the nodes that the attack takes: about the most ALCC that protecting one saves."""
        reply = self.reply(choice)
        with pause(at=self._done):
            prices = restoring_prices(self.network, reply.removed)
        hopes = (prices - reply.last_loss) / max(1, self.network.n_nodes - len(prices))
        best_first = np.argsort(-hopes, kind="stable")
        return dict(
            zip(reply.removed[best_first].tolist(), hopes[best_first].tolist(), strict=True)
        )

    @property
    def _done(self) -> float:
        return min(1.0, len(self._replies) / self._total)


def _beam(trials: _Trials, budget: int, width: int) -> Choice:
    """Try every next node on several choices at once, which finds nodes that help only together."""
    choices: list[Choice] = [()]
    for _ in range(budget):
        longer = {
            frozenset((*choice, node)): (*choice, node)
            for choice in choices
            for node in trials.reply(choice).removed.tolist()
        }
        choices = sorted(longer.values(), key=trials.score, reverse=True)[:width] or choices
    return choices[0]


def _grow(trials: _Trials, budget: int) -> Choice:
    """Add the nodes that help most, several at a time if there are too few trials."""
    n_trials = trials.left * 2 // 3
    n_rounds = min(budget, max(1, n_trials // _TRIALS_PER_CHOICE))
    choice: Choice = ()
    measured: dict[int, float] = {}
    for rounds_left in range(n_rounds, 0, -1):
        # The attacker may have a substitute for a node, which only a trial shows.
        gains = {node: measured.get(node, hope) for node, hope in trials.hopes(choice).items()}
        ranked = sorted(gains, key=gains.__getitem__, reverse=True)
        tried = ranked[: n_trials // n_rounds - 1]
        for node in tried:
            measured[node] = trials.reply((*choice, node)).alcc - trials.reply(choice).alcc
        ranked[: len(tried)] = sorted(tried, key=lambda u: trials.score((*choice, u)), reverse=True)
        choice += tuple(ranked[: -((len(choice) - budget) // rounds_left)])
    return choice


def _cluster(trials: _Trials, budget: int) -> Choice:
    """A tightly linked group. It keeps some triangles even from an attack that breaks the rest."""
    network, size = trials.network, min(budget, _LARGEST_CLUSTER)
    centre = int(np.argmax(network.lcc * np.minimum(network.degrees, size)))
    around = network.neighbours(centre)[: 10 * _LARGEST_CLUSTER].tolist()
    group, links = [centre], Counter(around)
    while links and np.count_nonzero(trials.allowed[group]) < size:
        group.append(links.most_common(1)[0][0])
        del links[group[-1]]
        links.update(np.intersect1d(list(links), network.neighbours(group[-1])).tolist())
    return tuple(node for node in group if trials.allowed[node])


def _swap(trials: _Trials, choice: Choice) -> Choice:
    """Replace one node at a time while that helps and trials remain."""
    n_failures = 0
    while n_failures < len(choice) and trials.left > 0:
        # The node in front moves to the back, so every node gets its turn.
        rest, n_tried = choice[1:], max(_TRIALS_PER_CHOICE, trials.left // (2 * len(choice)))
        candidates = list(trials.hopes(rest))[: min(n_tried, max(0, trials.left))]
        best = max(((*rest, node) for node in (choice[0], *candidates)), key=trials.score)
        n_failures = n_failures + 1 if best[-1] == choice[0] else 0
        choice = best
    return choice


def _n_trials(network: Network, k: int) -> int:
    return min(max(_WORK // _trial_work(network, k), _FEWEST_TRIALS), _MOST_TRIALS)


def _trial_work(network: Network, k: int) -> int:
    """One attack reads the network, and the neighbours' rows of each node it takes."""
    reach = 2 * network.n_wedges * min(4 * k, network.n_nodes) // network.n_nodes
    size = network.n_nodes + network.n_edges
    return 40_000 + 12 * size + 200 * k + min(reach, 200 * size)  # hubs' updates are postponed
