"""The lesson in which a class builds networks: its challenges, each of which checks itself."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple

from csa_core.lessons.exact import Subgraph, with_decimal
from csa_core.lessons.quiz import Quiz
from csa_core.lessons.sketch import Sketch, read_sketch
from csa_core.words import counted, listed


class Progress(NamedTuple):
    is_met: bool
    text: str


class Challenge(NamedTuple):
    question: str
    start: Sketch
    check: Callable[[Subgraph], Progress]


def changes(state: Subgraph) -> dict[int, Fraction]:
    """What each node's failure adds to ALCC."""
    return {node: state.alcc_if_toggled(node) - state.alcc for node in state.pairs}


def rise_quiz(state: Subgraph) -> Quiz:
    names = [state.network.name_of(node) for node, change in changes(state).items() if change > 0]
    return Quiz(
        "Which node's failure would raise ALCC?",
        (*map(state.network.name_of, state.pairs), "None"),
        names or ["None"],
        f"ALCC rises without {' or '.join(names)}." if names else "No failure raises ALCC.",
    )


def _describe(state: Subgraph) -> Progress:
    effects = changes(state)
    rising = [state.network.name_of(node) for node, change in effects.items() if change > 0]
    return Progress(
        False,
        f"ALCC is {with_decimal(state.alcc)}. "
        f"Failures that raise it: {listed(rising, len(rising)) or 'none'}.",
    )


def _check_rise(state: Subgraph) -> Progress:
    n_nodes, effects = len(_FIVE.places), changes(state)
    if len(effects) != n_nodes:
        return Progress(False, f"This takes exactly {n_nodes} nodes, and you have {len(effects)}.")
    node = max(effects, key=effects.__getitem__)
    rise, record = effects[node], largest_rise()
    yours = "No failure raises ALCC yet."
    if rise > 0:
        yours = f"Without {state.network.name_of(node)}, ALCC rises by {with_decimal(rise)}."
    if rise == record:
        return Progress(True, f"{yours} No network of {n_nodes} nodes does better.")
    return Progress(False, f"{yours} The most possible is {with_decimal(record)}.")


def _check_steady(state: Subgraph) -> Progress:
    alcc, n_moving = with_decimal(state.alcc), sum(map(bool, changes(state).values()))
    if state.alcc in (0, 1):
        return Progress(False, f"ALCC is {alcc}, which is too easy. It must lie between 0 and 1.")
    if n_moving:
        return Progress(False, f"ALCC is {alcc}, and {counted(n_moving, 'failure')} can change it.")
    return Progress(True, f"ALCC stays at {alcc} whichever node fails.")


def _check_trap(state: Subgraph) -> Progress:
    """The greedy gets the luckiest of its ties, so that the letters do not decide."""
    if len(state.pairs) < 3:
        return Progress(False, "Two nodes are to fail, so this takes at least three.")
    first = changes(state)
    rests = {node: Subgraph(state.network, [node]) for node in first}
    ends = {(u, v): rests[u].alcc_if_toggled(v) for u in first for v in first if u != v}
    lowest = min(first.values())
    greedy = min((pair for pair in ends if first[pair[0]] == lowest), key=ends.__getitem__)
    best = min(ends, key=ends.__getitem__)

    def outcome(pair: tuple[int, int]) -> str:
        names = " and ".join(map(state.network.name_of, pair))
        return f"{names} leaves ALCC at {with_decimal(ends[pair])}"

    is_trapped = ends[best] < ends[greedy]
    rival = f"But removing {outcome(best)}." if is_trapped else "No pair does better."
    return Progress(is_trapped, f"The greedy's removal of {outcome(greedy)}. {rival}")


FREE = "Free play"
_FIVE = read_sketch("A50.0_B85.21_C72.54_D28.54_E15.21_AB_BC_BE_CD_DE")
CHALLENGES = {
    FREE: Challenge(
        "Which failures raise clustering in a network of your own?",
        read_sketch("A10.6_B10.48_C40.27_D66.6_E66.48_F94.27_AB_AC_BC_CD_CE_DE_EF"),
        _describe,
    ),
    "Rise the most": Challenge(
        "With five nodes, how far can you make one failure raise clustering?", _FIVE, _check_rise
    ),
    "Hold steady": Challenge(
        "Can you build a network whose clustering no single failure changes?",
        read_sketch("A8.0_B8.54_C34.27_D66.27_E92.0_F92.54_AB_AC_BC_CD_DE_DF_EF"),
        _check_steady,
    ),
    "Trap the greedy": Challenge(
        "Can you make the greedy miss the best two nodes? One more edge is enough.",
        read_sketch("A0.27_B28.0_C28.54_D42.27_E68.27_F96.4_G96.50_AB_AC_AD_BD_BE_CD_CE_DE_EF_EG_FG"),
        _check_trap,
    ),
}  # fmt: skip


@cache
def largest_rise() -> Fraction:
    """The most that one failure adds to ALCC, over every network of five nodes."""
    return max(max(changes(Subgraph(one.graph.network)).values()) for one in _rewirings(_FIVE))


@cache
def solution(title: str) -> Sketch:
    """The solution that is the fewest edges away from a challenge's start, found by trying."""
    challenge = CHALLENGES[title]
    return next(
        one
        for one in _rewirings(challenge.start)
        if challenge.check(Subgraph(one.graph.network)).is_met
    )


def _rewirings(sketch: Sketch) -> Iterator[Sketch]:
    """Every network on these nodes, those that differ least first."""
    pairs = ["".join(pair) for pair in combinations(sorted(sketch.names), 2)]
    for count in range(len(pairs) + 1):
        for changed in combinations(pairs, count):
            yield sketch._replace(edges=sketch.edges ^ set(changed))
