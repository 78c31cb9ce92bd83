"""How a node's part in an attack shows, the same in every drawing."""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.snapshot import Snapshot
from csa_core.views.drawing import Key
from csa_core.views.style import GREY, ORANGE
from csa_core.words import counted


class Mark(NamedTuple):
    text: str
    symbol: str
    shape: str
    colour: str = ""
    """Empty if the node keeps its own."""
    gone: bool = False


MARKS = (
    PLAIN := Mark("", "", "dot"),
    STRANDED := Mark("stranded", "▲", "triangle", "#cc79a7"),
    REMOVED := Mark("removed", "◇", "diamond", GREY, gone=True),
    PROTECTED := Mark("protected", "■", "square"),
    LATER := Mark("at a later step", "◆", "diamond", "#f0b27a"),
    CRITICAL := Mark("critical, by rank", "◆", "diamond", ORANGE),
)
"""Each is drawn over those before it."""


def marks_of(snapshot: Snapshot, *, intact: bool) -> Array:
    """Each node's place in ``MARKS``, in the intact network or in what is left of it."""
    problem = snapshot.problem
    cases = {
        PROTECTED: np.zeros(snapshot.network.n_nodes, bool)
        if problem.of_edges
        else ~problem.allowed
    }
    if intact:
        cases |= {CRITICAL: ~snapshot.present, LATER: snapshot.node_ranks > snapshot.step}
    else:
        cases |= {REMOVED: ~snapshot.present, STRANDED: snapshot.stranded}
    return np.select(list(cases.values()), [MARKS.index(mark) for mark in cases])


def marks_legend(marks: Array, snapshot: Snapshot) -> list[Key]:
    """The keys of the marks that occur. The user's own nodes need not be critical."""
    texts = {CRITICAL: "yours, in order"} if snapshot.result.chosen_by.takes_nodes else {}
    used = [MARKS[place] for place in np.flatnonzero(np.bincount(marks))[::-1] if place]
    return [Key(texts.get(mark, mark.text), mark.symbol, mark.colour or GREY) for mark in used]


def description(snapshot: Snapshot, intact: bool) -> str:
    """What a screen reader says of a drawing, and the name of its PNG."""
    if intact:
        return f"The network with its critical {snapshot.problem.fails} marked"
    return f"The network after {counted(snapshot.step, 'removal')}"
