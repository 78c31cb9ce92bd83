"""The drawings of the lessons' small graphs, with labels large enough for a projector."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from csa_core.lessons.boards import MOST_NODES, Board
from csa_core.lessons.exact import Remainder, fraction_text
from csa_core.views.drawing import LCC_KEY, Key, Look, draw, lcc_colour
from csa_core.views.layout import layout
from csa_core.views.scene import whole_scene
from csa_core.views.style import FALL, GREY, ORANGE, RISE
from csa_core.words import shortened

_ROOMY_UP_TO = 12
_LONGEST_INSIDE = 3
_MOST_LOSSES_IN_A_CROWD = 5
_REMOVED_KEY = Key("removed", "◌")


def laid_out(board: Board) -> Board:
    return board if board.points is not None else Board(board.network, layout(board.network))


def lcc_drawing(board: Board, state: Remainder) -> dict[str, Any]:
    """Each node with its LCC, which a crowded board shows by colour and tooltip alone."""
    looks = [_look(state, node) for node in range(board.network.n_nodes)]
    return _draw(board, looks, [LCC_KEY, _REMOVED_KEY], "A small network with each node's LCC")


def preview_drawing(board: Board, state: Remainder) -> dict[str, Any]:
    """Each node with what a click on it would do to ALCC."""
    looks = []
    for node in range(board.network.n_nodes):
        look, after = _look(state, node), state.alcc_if_toggled(node)
        change = after - state.alcc
        colour, sign = (RISE, "▲ +") if change > 0 else (FALL, "▼ −") if change else (GREY, "")
        effect = f"{sign}{abs(float(change)):.3f}" if change else "±0"
        label = f"{look.label}\n{effect}".strip()
        tooltip = f"{look.tooltip}\nA click takes ALCC to {after}"
        looks.append(replace(look, colour=colour, label=label, tooltip=tooltip))
    legend = [Key("a click raises ALCC", "▲", RISE), Key("lowers it", "▼", FALL), _REMOVED_KEY]
    return _draw(board, looks, legend, "A small network with what each click would do to ALCC")


def loss_drawing(board: Board, state: Remainder, losses: Mapping[int, Fraction]) -> dict[str, Any]:
    """Each node with its loss. ``losses`` is ranked, and its first node is marked."""
    looks = [_look(state, node) for node in range(board.network.n_nodes)]
    for rank, (node, loss) in enumerate(losses.items()):
        is_shown = len(looks) <= _ROOMY_UP_TO or rank < _MOST_LOSSES_IN_A_CROWD
        looks[node] = replace(
            looks[node],
            colour=looks[node].colour if rank else ORANGE,
            shape="dot" if rank else "square",
            label=f"{float(loss):.2f}".replace("-", "−") if is_shown else "",
            tooltip=f"{looks[node].tooltip}\nLoss {fraction_text(loss)}",
        )
    legend = [Key("largest loss", "■", ORANGE), LCC_KEY, _REMOVED_KEY]
    return _draw(board, looks, legend, "A small network with each node's loss")


def _look(state: Remainder, node: int) -> Look:
    network = state.network
    name = network.name_of(node)
    inside = name if len(name) <= _LONGEST_INSIDE else ""
    size = 1.9 if network.n_nodes <= _ROOMY_UP_TO else 1.35
    look = Look(label="" if inside else name, size=size, inside=inside, button=shortened(name, 12))
    if node in state.removed:
        return replace(look, tooltip=f"{name}\nRemoved", gone=True)
    pairs = state.pairs[node]
    why = f"Linked pairs of neighbours: {pairs.linked} of {pairs.total}"
    figure = f"LCC {pairs.lcc}" if network.n_nodes <= _ROOMY_UP_TO else str(pairs.lcc)
    return replace(
        look,
        colour=lcc_colour(float(pairs.lcc)),
        label=f"{look.label}\n{figure}".strip() if network.n_nodes <= MOST_NODES else "",
        tooltip=f"{name}\n{why}\nLCC {pairs.lcc}",
    )


def _draw(
    board: Board, looks: Sequence[Look], legend: Sequence[Key], description: str
) -> dict[str, Any]:
    label_size = 18 if len(looks) <= _ROOMY_UP_TO else 13
    return draw(whole_scene(board.network, board.points), looks, legend, description, label_size)
