"""The lesson on beating the greedy: graphs that trap it, and its reasoning step by step."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from csa_core.attacks import attack
from csa_core.datasets.examples import load_example
from csa_core.lessons.exact import Subgraph, with_decimal
from csa_core.lessons.small_graphs import SmallGraph, placed
from csa_core.network import Network

_TIME_LIMIT = 30.0


class Puzzle(NamedTuple):
    make_graph: Callable[[], SmallGraph]
    k: int


def _two_wings() -> SmallGraph:
    return placed(
        "AB AC AD BC BD CD CE CF DE DF EF CG",
        A=(0, 4.2), B=(3.2, 4.2), C=(5.5, 1.4), D=(5.5, 7), E=(7.8, 4.2), F=(11, 4.2), G=(8.6, 0),
    )  # fmt: skip


def _grid() -> SmallGraph:
    places = {name: (3.3 * (i % 4), 3.0 * (i // 4)) for i, name in enumerate("ABCDEFGHIJKL")}
    return placed("AB AE AF BE BF BG CF CG CH DG DH EF EI EJ FG FI FJ GH GK GL IJ JK KL", **places)


PUZZLES = {
    "Two wings": Puzzle(_two_wings, 2),
    "Grid": Puzzle(_grid, 3),
    "Karate club": Puzzle(lambda: SmallGraph(load_example("karate")), 6),
}


class Solutions(NamedTuple):
    """The positions that the greedy and the exact search remove."""

    greedy: tuple[int, ...]
    best: tuple[int, ...]
    is_proved: bool


def solutions(network: Network, k: int) -> Solutions:
    greedy = attack(network, k, "fast_greedy")
    best = attack(network, k, "optimal", time_limit=_TIME_LIMIT)
    return Solutions(tuple(greedy.order.tolist()), tuple(best.order.tolist()), best.proved_optimal)


def ranked_losses(state: Subgraph) -> dict[int, Fraction]:
    """Each present node's loss, in the greedy's order: largest first, ties to the earlier node."""
    return dict(sorted(((node, state.loss(node)) for node in state.pairs), key=lambda one: -one[1]))


def judgement(yours: Fraction, greedy: Fraction, best: Fraction) -> str:
    """How a student's ALCC compares with the greedy's and the best set's."""
    reached = f"You reached {with_decimal(yours)}"
    if yours <= best and yours < greedy:
        return f"{reached}: you beat the greedy and matched the best set."
    if yours < greedy:
        return f"{reached} and beat the greedy. There is a still better set."
    if yours == greedy:
        return f"{reached}, a tie with the greedy. Put a node back and try another."
    return f"{reached}, so the greedy wins. Put a node back and try another."
