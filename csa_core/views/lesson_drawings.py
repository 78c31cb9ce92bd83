"""The drawings of the lessons' small graphs, with labels large enough for a projector."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from csa_core.lessons.exact import Subgraph, fraction_text
from csa_core.lessons.friends import YOU, EgoNetwork
from csa_core.lessons.sketch import BOUNDS
from csa_core.lessons.small_graphs import SmallGraph
from csa_core.lessons.typed_edges import MOST_NODES
from csa_core.views.drawing import LCC_KEY, Key, NodeStyle, draw, lcc_colour
from csa_core.views.layout import layout
from csa_core.views.lesson_layout import uncover_edges
from csa_core.views.scene import Scene, full_scene
from csa_core.views.style import BLUE, FALL, GREEN, GREY, ORANGE, RISE
from csa_core.words import shortened

_ROOMY_UP_TO = 12
_LONGEST_INSIDE = 3
_MOST_LOSSES_IN_A_CROWD = 5
_FRIEND = "#d5d9de"
_REMOVED_KEY = Key("removed", "◌")


def laid_out(graph: SmallGraph) -> SmallGraph:
    return graph if graph.points is not None else SmallGraph(graph.network, layout(graph.network))


def lcc_drawing(graph: SmallGraph, state: Subgraph) -> dict[str, Any]:
    """Each node with its LCC, which a crowded graph shows by colour and tooltip alone."""
    styles = [_style(state, node) for node in range(graph.network.n_nodes)]
    return _draw(graph, styles, [LCC_KEY, _REMOVED_KEY], "A small network with each node's LCC")


def preview_drawing(graph: SmallGraph, state: Subgraph) -> dict[str, Any]:
    """Each node with what a click on it would do to ALCC."""
    styles = [_effect(_style(state, node), state, node) for node in range(graph.network.n_nodes)]
    legend = [Key("a click raises ALCC", "▲", RISE), Key("lowers it", "▼", FALL), _REMOVED_KEY]
    return _draw(graph, styles, legend, "A small network with what each click would do to ALCC")


def sketch_drawing(
    graph: SmallGraph, state: Subgraph, chosen: int | None, has_effects: bool
) -> dict[str, Any]:
    """A network under construction, each node with its LCC or with what its failure would do."""
    styles = [replace(_style(state, node), size=1.6, chosen=node == chosen) for node in state.pairs]
    legend = [LCC_KEY]
    if has_effects:
        styles = [
            _effect(replace(style, label=""), state, node) for node, style in enumerate(styles)
        ]
        legend = [Key("its failure raises ALCC", "▲", RISE), Key("lowers it", "▼", FALL)]
        legend.append(Key("changes nothing", "●"))
    else:  # the question has a button for each node
        styles = [replace(style, button="") for style in styles]
    return _draw(graph, styles, legend, "The network that you are building", bounds=BOUNDS)


def friends_drawing(
    ego: EgoNetwork, state: Subgraph, chosen: int | None, *, has_pairs: bool, has_lccs: bool
) -> dict[str, Any]:
    """You and your friends, with the pairs that could be linked or with each one's LCC."""
    styles = [replace(_style(state, node), size=2.3, chosen=node == chosen) for node in state.pairs]
    styles[YOU] = replace(styles[YOU], button="")
    legend = [LCC_KEY]
    if not has_lccs:
        styles = [replace(style, colour=_FRIEND, label="", tooltip="") for style in styles]
        styles[YOU] = replace(styles[YOU], colour=BLUE)
        legend = [Key("possible pair", "┄"), Key("linked pair: a triangle with you", "▲", GREEN)]
    shaded = [] if has_lccs or not has_pairs else [(YOU, *link) for link in ego.links]
    pairs, legend = (ego.pairs, legend) if has_pairs else ([], [])
    return _draw(ego.graph, styles, legend, "You and your friends", pairs=pairs, shaded=shaded)


def network_drawing(scene: Scene) -> dict[str, Any]:
    """A network of any size, coloured by LCC."""
    network = scene.network
    styles = [
        NodeStyle(lcc_colour(lcc), tooltip=f"{network.name_of(node)}\nLCC {lcc:.3f}")
        for node, lcc in zip(scene.nodes.tolist(), network.lcc[scene.nodes].tolist(), strict=True)
    ]
    drawing = draw(scene, styles, [LCC_KEY], "The network, with each node coloured by its LCC")
    return uncover_edges(drawing, scene.edges)


def loss_drawing(
    graph: SmallGraph, state: Subgraph, losses: Mapping[int, Fraction]
) -> dict[str, Any]:
    """Each node with its loss. ``losses`` is ranked, and its first node is marked."""
    styles = [_style(state, node) for node in range(graph.network.n_nodes)]
    for rank, (node, loss) in enumerate(losses.items()):
        is_shown = len(styles) <= _ROOMY_UP_TO or rank < _MOST_LOSSES_IN_A_CROWD
        styles[node] = replace(
            styles[node],
            colour=styles[node].colour if rank else ORANGE,
            chosen=not rank,
            label=f"{float(loss):.2f}".replace("-", "−") if is_shown else "",
            tooltip=f"{styles[node].tooltip}\nLoss {fraction_text(loss)}",
        )
    legend = [Key("largest loss", "◉", ORANGE), LCC_KEY, _REMOVED_KEY]
    return _draw(graph, styles, legend, "A small network with each node's loss")


def _style(state: Subgraph, node: int) -> NodeStyle:
    network = state.network
    name = network.name_of(node)
    inside = name if len(name) <= _LONGEST_INSIDE else ""
    size = 1.9 if network.n_nodes <= _ROOMY_UP_TO else 1.35
    style = NodeStyle(
        label="" if inside else name, size=size, inside=inside, button=shortened(name, 12)
    )
    if node in state.removed:
        return replace(style, tooltip=f"{name}\nRemoved", gone=True)
    pairs = state.pairs[node]
    why = f"Linked pairs of neighbours: {pairs.linked} of {pairs.total}"
    figure = f"LCC {pairs.lcc}" if network.n_nodes <= _ROOMY_UP_TO else str(pairs.lcc)
    return replace(
        style,
        colour=lcc_colour(float(pairs.lcc)),
        label=f"{style.label}\n{figure}".strip() if network.n_nodes <= MOST_NODES else "",
        tooltip=f"{name}\n{why}\nLCC {pairs.lcc}",
    )


def _effect(style: NodeStyle, state: Subgraph, node: int) -> NodeStyle:
    after = state.alcc_if_toggled(node)
    change = after - state.alcc
    colour, sign = (RISE, "▲ +") if change > 0 else (FALL, "▼ −") if change else (GREY, "")
    effect = f"{sign}{abs(float(change)):.3f}" if change else "±0"
    tooltip = f"{style.tooltip}\nALCC {'with' if style.gone else 'without'} it: {after}"
    return replace(style, colour=colour, label=f"{style.label}\n{effect}".strip(), tooltip=tooltip)


def _draw(
    graph: SmallGraph,
    styles: Sequence[NodeStyle],
    legend: Sequence[Key],
    description: str,
    **marks: Any,
) -> dict[str, Any]:
    scene = full_scene(graph.network, graph.points)
    label_size = 18 if len(styles) <= _ROOMY_UP_TO else 13
    return uncover_edges(draw(scene, styles, legend, description, label_size, **marks), scene.edges)
