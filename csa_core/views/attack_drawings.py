"""The two drawings of an attack: its critical nodes, and the network that is left."""

from dataclasses import replace
from typing import Any

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.measures.fall import is_stranded
from csa_core.measures.replay import residual_after
from csa_core.measures.triangles import local_clustering
from csa_core.names import full_name
from csa_core.views.drawing import LCC_KEY, Key, Look, draw, lcc_colour
from csa_core.views.scene import Scene
from csa_core.views.style import GREY, ORANGE
from csa_core.words import counted, shortened

LATER, STRANDED = "#f0b27a", "#cc79a7"
_LABEL_ALL_UP_TO = 40
_MOST_NAMED = 12


def critical_drawing(scene: Scene, result: AttackResult, step: int) -> dict[str, Any]:
    """The intact network, with the nodes removed by ``step`` and after it marked."""
    network, alcc = scene.network, result.curves.alcc
    protected = set(result.problem.protected)
    ranks = _ranks(scene, result)
    named = sorted(filter(None, ranks))[:_MOST_NAMED]
    emphasis = 1.3 if len(ranks) <= _LABEL_ALL_UP_TO else 1.6
    looks = []
    for node, rank in zip(scene.nodes.tolist(), ranks, strict=True):
        lcc, name = network.lcc[node], network.name_of(node)
        tip = _tooltip(scene, node, network.degrees[node], network.triangles.per_node[node], lcc)
        if rank:
            tip += f"\nRemoved at step {rank:,}: ALCC {alcc[rank] - alcc[rank - 1]:+.6f}"
            is_named = rank in named or node in scene.centres or len(ranks) <= _LABEL_ALL_UP_TO
            label, size = (f"#{rank}: {name}", emphasis) if is_named else ("", 1.2)
            colour = ORANGE if rank <= step else LATER
            looks.append(Look(colour, label, tip, "diamond", size, rank=rank))
        elif node in protected:
            looks.append(Look(lcc_colour(lcc), name, f"{tip}\nProtected", "square", 1.2))
        else:
            looks.append(_plain_look(scene, node, lcc, tip))
    legend = [Key("critical, by rank", "◆", ORANGE)]
    legend += [Key("at a later step", "◆", LATER)] if step < len(result.order) else []
    legend += [Key("protected", "■")] if protected else []
    return draw(scene, looks, [*legend, LCC_KEY], "The network with its critical nodes marked")


def residual_drawing(scene: Scene, result: AttackResult, step: int) -> dict[str, Any]:
    """What is left after ``step`` removals, coloured by its LCC."""
    state = residual_after(scene.network, result.order[:step])
    degrees, triangles = state.degrees[scene.nodes], state.triangles[scene.nodes]
    lccs, ranks = local_clustering(degrees, triangles), _ranks(scene, result)
    stranded = is_stranded(scene.network.lcc[scene.nodes], degrees) & (
        state.present[scene.nodes] > 0
    )
    looks = []
    for index, node in enumerate(scene.nodes.tolist()):
        if state.present[node]:
            tip = _tooltip(scene, node, degrees[index], triangles[index], lccs[index])
            tip += f" (was {scene.network.lcc[node]:.3f})"
            look = _plain_look(scene, node, lccs[index], tip)
            if stranded[index]:
                tip += "\nStranded: with fewer than two neighbours it counts as 0"
                look = replace(look, colour=STRANDED, tooltip=tip, shape="triangle", size=1.2)
            looks.append(look)
        else:
            tip = f"{_heading(scene, node)}\nRemoved at step {ranks[index]:,}"
            looks.append(Look(GREY, "", tip, "diamond", 1.3, gone=True))
    legend = [
        Key("removed", "◇"),
        *[Key("stranded", "▲", STRANDED)] * bool(stranded.any()),
        LCC_KEY,
    ]
    return draw(scene, looks, legend, f"The network after {counted(step, 'removal')}")


def _ranks(scene: Scene, result: AttackResult) -> list[int]:
    """For each node shown, the step that removes it, or 0."""
    ranks = np.zeros(scene.network.n_nodes, np.int32)
    ranks[result.order] = np.arange(1, len(result.order) + 1)
    return ranks[scene.nodes].tolist()


def _plain_look(scene: Scene, node: int, lcc: float, tooltip: str) -> Look:
    is_centre = node in scene.centres
    label = scene.network.name_of(node) if is_centre or len(scene.nodes) <= _LABEL_ALL_UP_TO else ""
    return Look(lcc_colour(lcc), label, tooltip, size=1.5 if is_centre else 1.0)


def _heading(scene: Scene, node: int) -> str:
    return shortened(full_name(scene.network, node).replace("\n", " "), 200)


def _tooltip(scene: Scene, node: int, degree: int, triangles: int, lcc: float) -> str:
    counts = f"{counted(int(degree), 'neighbour')}, {counted(int(triangles), 'triangle')}"
    return f"{_heading(scene, node)}\n{counts}\nLCC {lcc:.3f}"
