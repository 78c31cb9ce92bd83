"""Two ways to look for a defence: a proof for small cases, and heuristics for the rest.

Protecting a node changes nothing unless the attack takes it, so both draw their candidates
from the attacks that they have met.
"""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from csa_core.defence.attacker import Attacker, Choice, Reply
from csa_core.measures.highest import TIE
from csa_core.search.deadline import Deadline
from csa_core.search.reversible import restoring_deltas
from csa_core.work.progress import checkpoint, pause

_TRIALS_PER_CHOICE = 8
_LARGEST_CLUSTER = 30


def proved_defences(attacker: Attacker, budget: int, deadline: Deadline) -> Iterator[Choice]:
    """Yield the best defence of at most 0, 1, … ``budget`` nodes, for as long as proofs succeed.

    Call an attack a threat if it leaves no more ALCC than the best defence so far keeps. A
    better defence must protect a node of every threat. So take a threat that the present choice
    leaves open, and try each of its nodes in turn, ruling out those tried before it.
    """
    best: Choice = ()
    if not attacker.is_proved(best):
        return
    yield best
    for size in range(1, budget + 1):
        held = attacker.strongest(best).alcc
        waiting: list[tuple[Choice, frozenset[int]]] = [((), frozenset())]
        while waiting:
            if deadline.passed:
                return
            checkpoint(deadline.used)
            choice, ruled_out = waiting.pop()
            threats = attacker.threats(choice, held)
            if not threats and attacker.quick(choice).alcc > held + TIE:
                if not attacker.is_exact:
                    return
                with pause(at=deadline.used):
                    alcc = attacker.judge(choice, deadline).alcc
                if not attacker.is_proved(choice):
                    return
                if alcc > held + TIE:
                    best, held = choice, alcc
            if len(choice) < size:
                threats = threats or [attacker.strongest(choice)]
                threat = min(threats, key=lambda reply: len(reply.members - ruled_out))
                nodes = [node for node in threat.removed.tolist() if node not in ruled_out]
                waiting += [
                    ((*choice, nodes[i]), ruled_out.union(nodes[:i]))
                    for i in reversed(range(len(nodes)))
                ]
        yield best


def promising_defences(
    attacker: Attacker, budget: int, n_trials: int, deadline: Deadline
) -> list[Choice]:
    """Defences that stand up well to about ``n_trials`` quick attacks in all."""
    trials = _Trials(attacker, n_trials, deadline)
    first_picks = tuple(attacker.strongest(()).removed[:budget].tolist())
    width = trials.left * 2 // (3 * budget * attacker.problem.k)
    grown = _beam(trials, budget, width) if width > 1 else _grow(trials, budget)
    starts = sorted({grown, first_picks, _cluster(trials, budget)}, key=trials.score, reverse=True)
    return [*starts, *(_swap(trials, start) for start in starts)]


class _Trials:
    """Quick attacks on choices, of which only so many are allowed."""

    def __init__(self, attacker: Attacker, total: int, deadline: Deadline) -> None:
        self.network, self.allowed = attacker.problem.network, attacker.problem.allowed
        self._attacker, self._total, self._deadline = attacker, total, deadline
        self._tried: set[frozenset[int]] = set()

    @property
    def left(self) -> int:
        return 0 if self._deadline.passed else max(0, self._total - len(self._tried))

    def reply(self, choice: Choice) -> Reply:
        self._tried.add(frozenset(choice))
        with pause(at=self._done):
            return self._attacker.quick(choice)

    def score(self, choice: Choice) -> tuple[int, int]:
        """The ALCC left. Where the attack still reaches 0, the removals that it needs."""
        reply = self.reply(choice)
        return round(reply.alcc / TIE), len(reply.removed) if reply.alcc == 0 else 0

    def hopes(self, choice: Choice) -> dict[int, float]:
        """For each node that the attack takes, a guess at the ALCC that protecting it saves."""
        removed = self.reply(choice).removed
        with pause(at=self._done):
            deltas = restoring_deltas(self.network, removed)
        # The attacker would spend the removal on a node about as good as its weakest.
        hopes = (deltas - deltas.min(initial=np.inf)) / max(1, self.network.n_nodes - len(deltas))
        best_first = np.argsort(-hopes, kind="stable")
        return dict(zip(removed[best_first].tolist(), hopes[best_first].tolist(), strict=True))

    @property
    def _done(self) -> float:
        return 1 - self.left / self._total


def _beam(trials: _Trials, budget: int, width: int) -> Choice:
    """Try every next node on several choices at once, which finds nodes that help only together."""
    choices: list[Choice] = [()]
    while len(choices[0]) < budget and trials.left:
        longer = {
            frozenset((*choice, node)): (*choice, node)
            for choice in choices
            for node in trials.reply(choice).removed.tolist()
        }
        if not longer:
            break
        choices = sorted(longer.values(), key=trials.score, reverse=True)[:width]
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
        if not trials.left:
            return (*choice, *ranked)[:budget]
        tried = ranked[: max(0, n_trials // n_rounds - 1)]
        for node in tried:
            measured[node] = trials.reply((*choice, node)).alcc - trials.reply(choice).alcc
        ranked[: len(tried)] = sorted(tried, key=lambda u: trials.score((*choice, u)), reverse=True)
        choice += tuple(ranked[: math.ceil((budget - len(choice)) / rounds_left)])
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
        candidates = list(trials.hopes(rest))[: min(n_tried, trials.left)]
        best = max(((*rest, node) for node in (choice[0], *candidates)), key=trials.score)
        n_failures = n_failures + 1 if best[-1] == choice[0] else 0
        choice = best
    return choice
