"""The two pyvis drawings of an attack: its critical nodes, and the network that is left."""

from typing import Any

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.network.attributes import attributes_of
from csa_core.network.edge_names import find_edges
from csa_core.network.names import full_name
from csa_core.snapshot import Snapshot
from csa_core.views.drawing import NodeStyle, draw
from csa_core.views.edge_marks import Lines, among, failed_edges, marked_edges, styles_of
from csa_core.views.encoding import Encoding, encode, lcc_trait
from csa_core.views.marks import (
    MARKS,
    PLAIN,
    PROTECTED,
    STRANDED,
    description,
    marks_legend,
    marks_of,
)
from csa_core.views.scene import Scene
from csa_core.words import counted, shortened

_LABEL_ALL_UP_TO = 40
_MOST_NAMED = 12
_MOST_ATTRIBUTES = 8
_MEANINGS = {
    PROTECTED: ["Protected"],
    STRANDED: ["Stranded: with fewer than two neighbours it counts as 0"],
}


def critical_drawing(scene: Scene, result: AttackResult, step: int) -> dict[str, Any]:
    """The intact network, with the nodes removed by ``step`` and after it marked."""
    return close_up(
        scene, Snapshot(result, step), encode(lcc_trait(Snapshot(result, 0))), intact=True
    )


def residual_drawing(scene: Scene, result: AttackResult, step: int) -> dict[str, Any]:
    """What is left after ``step`` removals, coloured by its LCC."""
    snapshot = Snapshot(result, step)
    return close_up(scene, snapshot, encode(lcc_trait(snapshot)), intact=False)


def close_up(
    scene: Scene,
    snapshot: Snapshot,
    encoding: Encoding,
    *,
    intact: bool,
    chosen: int | None = None,
    lines: Lines | None = None,
) -> dict[str, Any]:
    """Either drawing, in any encoding. The ``chosen`` node is named and ringed.

    ``lines`` are drawn over the edges; unless given, they are the attack's ``marked_edges``.
    """
    marks = marks_of(snapshot, intact=intact)[scene.nodes]
    ranks = (snapshot.node_ranks * (intact | ~snapshot.present))[scene.nodes]
    leading = np.sort(ranks[ranks > 0])[:_MOST_NAMED]
    lines, keys = among(
        marked_edges(snapshot, intact=intact) if lines is None else lines, scene.nodes
    )
    is_few = len(scene.nodes) <= _LABEL_ALL_UP_TO
    styles = []
    for node, place, rank in zip(scene.nodes.tolist(), marks, ranks.tolist(), strict=True):
        mark = MARKS[place]
        leads = node == chosen or rank in leading or (node in scene.centres and not lines)
        label = (f"#{rank}: " if rank else "") + scene.network.name_of(node)
        is_named = leads or is_few or mark is PROTECTED
        emphasis = (1.3 if is_few else 1.6) if leads else 0 if is_few or mark is PLAIN else 1.2
        style = NodeStyle(
            mark.colour or encoding.colour_of(node),
            label * is_named,
            "\n".join(_tooltip(snapshot, node, intact) + _MEANINGS.get(mark, [])),
            mark.shape,
            max(emphasis, 0.75 + 0.6 * float(encoding.sizes[node]) ** 0.5),
            mark.gone,
            rank=rank,
            faded=bool(mark is PLAIN and encoding.shades[node] < encoding.n_faded),
        )
        styles.append(style)
    looks = styles_of(snapshot.problem, pairs := scene.nodes[scene.edges])
    legend = keys + marks_legend(marks, snapshot) + encoding.legend + looks.legend
    drawing = draw(
        scene, styles, legend, description(snapshot, intact), widths=looks.widths, ways=looks.ways
    )
    if len(failed := failed_edges(snapshot, intact=intact)):
        is_gone = np.isin(find_edges(scene.network, pairs), failed)
        drawing["edges"] = [edge for edge in drawing["edges"] if not is_gone[edge["id"]]]
    return (
        drawing | _selection(scene, chosen) | {"lines": lines, "ofEdges": snapshot.problem.of_edges}
    )


def _selection(scene: Scene, chosen: int | None) -> dict[str, Any]:
    """The chosen node and its neighbours in the intact network, as indices in the scene."""
    if chosen is None or chosen not in scene.nodes:
        return {}
    index = int(np.searchsorted(scene.nodes, chosen))
    ends = scene.edges[(scene.edges == index).any(axis=1)]
    return {"selection": {"node": index, "neighbours": ends[ends != index].tolist()}}


def _tooltip(snapshot: Snapshot, node: int, intact: bool) -> list[str]:
    network, rank, alcc = snapshot.network, snapshot.node_ranks[node], snapshot.result.curves.alcc
    lines = [shortened(full_name(network, node).replace("\n", " "), 200)]
    if intact or snapshot.present[node]:
        degree = (network if intact else snapshot).degrees[node]
        triangles = (network.triangles.per_node if intact else snapshot.triangles)[node]
        was = snapshot.problem.lcc[node]
        lcc, now = f"{was:.3f}", f"{was if intact else snapshot.lcc[node]:.3f}"
        lines += [
            f"{counted(int(degree), 'neighbour')}, {counted(int(triangles), 'triangle')}",
            f"Local clustering {lcc}" if now == lcc else f"Local clustering {now} (was {lcc})",
        ]
    if rank:
        lines.append(f"Removed at step {rank:,}: ALCC {alcc[rank] - alcc[rank - 1]:+.6f}")
    attributes = attributes_of(network, node)[:_MOST_ATTRIBUTES]
    return lines + [shortened(f"{name}: {text}", 80) for name, text in attributes]
