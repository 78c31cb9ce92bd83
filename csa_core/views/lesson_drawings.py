"""The drawings of the lessons' small graphs, with labels large enough for a projector."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from csa_core.lessons.boards import MOST_NODES, Board
from csa_core.lessons.exact import Remainder, fraction_text
from csa_core.lessons.friends import YOU, Circle
from csa_core.lessons.sketch import SHEET
from csa_core.views.drawing import LCC_KEY, Key, NodeStyle, draw, lcc_colour
from csa_core.views.layout import layout
from csa_core.views.scene import Scene, full_scene
from csa_core.views.style import BLUE, FALL, GREEN, GREY, ORANGE, RISE
from csa_core.words import shortened

_ROOMY_UP_TO = 12
_LONGEST_INSIDE = 3
_MOST_LOSSES_IN_A_CROWD = 5
_FRIEND = "#d5d9de"
_REMOVED_KEY = Key("removed", "◌")


def laid_out(board: Board) -> Board:
    return board if board.points is not None else Board(board.network, layout(board.network))


def lcc_drawing(board: Board, state: Remainder) -> dict[str, Any]:
    """Each node with its LCC, which a crowded board shows by colour and tooltip alone."""
    looks = [_look(state, node) for node in range(board.network.n_nodes)]
    return _draw(board, looks, [LCC_KEY, _REMOVED_KEY], "A small network with each node's LCC")


def preview_drawing(board: Board, state: Remainder) -> dict[str, Any]:
    """Each node with what a click on it would do to ALCC."""
    looks = [_effect(_look(state, node), state, node) for node in range(board.network.n_nodes)]
    legend = [Key("a click raises ALCC", "▲", RISE), Key("lowers it", "▼", FALL), _REMOVED_KEY]
    return _draw(board, looks, legend, "A small network with what each click would do to ALCC")


def sketch_drawing(
    board: Board, state: Remainder, chosen: int | None, has_effects: bool
) -> dict[str, Any]:
    """A network under construction, each node with its LCC or with what its failure would do."""
    looks = [replace(_look(state, node), size=1.6, chosen=node == chosen) for node in state.pairs]
    legend = [LCC_KEY]
    if has_effects:
        looks = [_effect(replace(look, label=""), state, node) for node, look in enumerate(looks)]
        legend = [Key("its failure raises ALCC", "▲", RISE), Key("lowers it", "▼", FALL)]
        legend.append(Key("changes nothing", "●"))
    else:  # the question has a button for each node
        looks = [replace(look, button="") for look in looks]
    return _draw(board, looks, legend, "The network that you are building", bounds=SHEET)


def friends_drawing(
    circle: Circle, state: Remainder, chosen: int | None, *, has_pairs: bool, has_lccs: bool
) -> dict[str, Any]:
    """You and your friends, with the pairs that could be linked or with each one's LCC."""
    looks = [replace(_look(state, node), size=2.3, chosen=node == chosen) for node in state.pairs]
    looks[YOU] = replace(looks[YOU], button="")
    legend = [LCC_KEY]
    if not has_lccs:
        looks = [replace(look, colour=_FRIEND, label="", tooltip="") for look in looks]
        looks[YOU] = replace(looks[YOU], colour=BLUE)
        legend = [Key("possible pair", "┄"), Key("linked pair: a triangle with you", "▲", GREEN)]
    shaded = [] if has_lccs or not has_pairs else [(YOU, *link) for link in circle.links]
    pairs, legend = (circle.pairs, legend) if has_pairs else ([], [])
    return _draw(circle.board, looks, legend, "You and your friends", pairs=pairs, shaded=shaded)


def network_drawing(scene: Scene) -> dict[str, Any]:
    """A network of any size, coloured by LCC."""
    network = scene.network
    looks = [
        NodeStyle(lcc_colour(lcc), tooltip=f"{network.name_of(node)}\nLCC {lcc:.3f}")
        for node, lcc in zip(scene.nodes.tolist(), network.lcc[scene.nodes].tolist(), strict=True)
    ]
    return draw(scene, looks, [LCC_KEY], "The network, with each node coloured by its LCC")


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


def _look(state: Remainder, node: int) -> NodeStyle:
    network = state.network
    name = network.name_of(node)
    inside = name if len(name) <= _LONGEST_INSIDE else ""
    size = 1.9 if network.n_nodes <= _ROOMY_UP_TO else 1.35
    look = NodeStyle(
        label="" if inside else name, size=size, inside=inside, button=shortened(name, 12)
    )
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


def _effect(look: NodeStyle, state: Remainder, node: int) -> NodeStyle:
    after = state.alcc_if_toggled(node)
    change = after - state.alcc
    colour, sign = (RISE, "▲ +") if change > 0 else (FALL, "▼ −") if change else (GREY, "")
    effect = f"{sign}{abs(float(change)):.3f}" if change else "±0"
    tooltip = f"{look.tooltip}\nALCC {'with' if look.gone else 'without'} it: {after}"
    return replace(look, colour=colour, label=f"{look.label}\n{effect}".strip(), tooltip=tooltip)


def _draw(
    board: Board, looks: Sequence[NodeStyle], legend: Sequence[Key], description: str, **marks: Any
) -> dict[str, Any]:
    scene = full_scene(board.network, board.points)
    label_size = 18 if len(looks) <= _ROOMY_UP_TO else 13
    return draw(scene, looks, legend, description, label_size, **marks)
