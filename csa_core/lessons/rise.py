"""The lesson that clustering can go up: its challenges, and the arithmetic of one click."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple

from csa_core.lessons.exact import Pairs, Subgraph, with_decimal
from csa_core.lessons.small_graphs import SmallGraph, placed
from csa_core.network import Network
from csa_core.words import counted


class Challenge(NamedTuple):
    graph: SmallGraph
    question: str
    n_removals: int
    is_goal: Callable[[Sequence[Fraction]], bool]
    """Judges ALCC before and after each of ``n_removals`` removals."""


CHALLENGES = {
    "Up to 1": Challenge(
        placed(
            "AB AC BC CD DE EF EG FG BD DG",
            A=(0, 2.5), B=(2.5, 5), C=(2.5, 0), D=(5, 2.5), E=(7.5, 0), F=(10, 2.5), G=(7.5, 5),
        ),
        "Which node's failure raises clustering the most?",
        1,
        lambda trace: trace[-1] == 1,
    ),
    "Down to 0": Challenge(
        placed(
            "AB AD BD CD CE DE DF DG FG",
            A=(2.8, 0), B=(6.2, 0), C=(0, 3.6), D=(4.5, 3), E=(2, 6.2), F=(7, 6.2), G=(9, 3.6),
        ),
        "Which node's failure takes clustering down to 0?",
        1,
        lambda trace: trace[-1] == 0,
    ),
    "Down, up, down": Challenge(
        placed(
            "AB AC BC BD CD DE EF FG FH GH",
            A=(0, 2), B=(1.6, 0), C=(1.6, 4), D=(4.2, 2), E=(6.4, 2), F=(8.6, 2), G=(11.2, 0),
            H=(11.2, 4),
        ),
        "Which three failures make clustering fall, then rise, then fall again?",
        3,
        lambda trace: trace[0] > trace[1] < trace[2] > trace[3],
    ),
}  # fmt: skip


def own_challenge(graph: SmallGraph) -> Challenge:
    """The challenge for any network, including one in which no failure raises ALCC."""
    whole = Subgraph(graph.network)
    highest = max(map(whole.alcc_if_toggled, whole.pairs))
    question = "Which node's failure leaves clustering highest?"
    return Challenge(graph, question, 1, lambda trace: trace[-1] == highest)


def removed_after(clicks: Sequence[int]) -> frozenset[int]:
    """The nodes that are gone, when each click removes or restores one."""
    return frozenset(node for node, count in Counter(clicks).items() if count % 2)


def alcc_trace(network: Network, clicks: Sequence[int], first: int = 0) -> list[Fraction]:
    """ALCC after the ``first`` clicks, and after each later one."""
    steps = range(first, len(clicks) + 1)
    return [Subgraph(network, removed_after(clicks[:step])).alcc for step in steps]


def is_met(challenge: Challenge, clicks: Sequence[int]) -> bool:
    """Whether the latest clicks, made on the whole graph, are the removals asked for."""
    earlier, latest = clicks[: -challenge.n_removals], clicks[-challenge.n_removals :]
    return (
        len(set(latest)) == challenge.n_removals
        and not removed_after(earlier)
        and challenge.is_goal(alcc_trace(challenge.graph.network, latest))
    )


def solution(challenge: Challenge) -> tuple[int, ...]:
    """The clicks of one way to meet a challenge, found by trying."""
    tries = permutations(range(challenge.graph.network.n_nodes), challenge.n_removals)
    return next(clicks for clicks in tries if is_met(challenge, clicks))


def advice(challenge: Challenge, clicks: Sequence[int]) -> str:
    """What to do next, while a challenge is unmet and the class is still on its first try."""
    n_left = challenge.n_removals - len(clicks)
    if n_left < 0 or len(set(clicks)) < len(clicks):
        return ""
    return f"Remove {n_left} more." if n_left else "That is not the answer: Reset, and try again."


def verdict(before: Subgraph, after: Subgraph) -> str:
    """What one click did to ALCC."""
    (node,) = before.removed ^ after.removed
    action = f"{'Removing' if node in after.removed else 'Restoring'} {after.network.name_of(node)}"
    if after.alcc == before.alcc:
        return f"{action} leaves ALCC at {with_decimal(after.alcc)}."
    verb = "raises" if after.alcc > before.alcc else "lowers"
    return f"{action} {verb} ALCC from {with_decimal(before.alcc)} to {with_decimal(after.alcc)}."


def arithmetic(before: Subgraph, after: Subgraph) -> list[tuple[str, str, str, str]]:
    """For the clicked node and its neighbours: who, the LCC before and after, and why."""
    (node,) = before.removed ^ after.removed
    name_of, is_removal = after.network.name_of, node in after.removed
    whole = before if is_removal else after
    own = _lcc_text(whole.pairs[node])
    rows = [
        (name_of(node), own, "gone", "leaves the average")
        if is_removal
        else (name_of(node), "gone", own, "rejoins the average")
    ]
    alike: dict[tuple[Pairs, Pairs], list[str]] = {}
    for other in sorted(whole.neighbours[node]):
        alike.setdefault((before.pairs[other], after.pairs[other]), []).append(name_of(other))
    return rows + [
        (", ".join(names), _lcc_text(old), _lcc_text(new), _reason(old, new, is_removal))
        for (old, new), names in alike.items()
    ]


def average(state: Subgraph) -> str:
    """ALCC written out as a sum over a count, with equal LCCs gathered.

    >>> average(Subgraph(CHALLENGES["Down to 0"].graph.network))
    'ALCC = (6 × 1 + 1/5) ÷ 7 = 31/35'
    """
    if not state.pairs:
        return "No node is left, so ALCC counts as 0."
    lccs = [pairs.lcc for pairs in state.pairs.values()]
    terms = [
        f"{lccs.count(lcc)} × {lcc}" if lccs.count(lcc) > 1 else str(lcc)
        for lcc in sorted(set(lccs), reverse=True)
    ]
    return f"ALCC = ({' + '.join(terms)}) ÷ {len(lccs)} = {state.alcc}"


def _lcc_text(pairs: Pairs) -> str:
    counts = f"{pairs.linked}/{pairs.total}"
    return (
        str(pairs.lcc) if not pairs.total or counts == str(pairs.lcc) else f"{counts} = {pairs.lcc}"
    )


def _reason(old: Pairs, new: Pairs, is_removal: bool) -> str:
    if not new.total:
        return "under two neighbours counts as 0"
    linked = abs(new.linked - old.linked)
    counts = {"linked": linked, "unlinked": abs(new.total - old.total) - linked}
    parts = [counted(count, f"{kind} pair") for kind, count in counts.items() if count]
    return f"{'lost' if is_removal else 'gained'} {' and '.join(parts)}"
