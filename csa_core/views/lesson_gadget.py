"""The drawing of the 3-SAT gadget: variables in a row above the clauses."""

from collections.abc import Collection
from typing import Any

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.lessons.formula import CLAUSE_SIZE, clause_text
from csa_core.lessons.gadget import Gadget
from csa_core.views.drawing import Key, NodeStyle, draw
from csa_core.views.lesson_layout import uncover_edges
from csa_core.views.scene import Scene, full_scene
from csa_core.views.style import BLUE, GREEN, ORANGE
from csa_core.words import shortened

_LEGEND = [
    Key("literal", "●", GREEN),
    Key("corner of a clause", "■", BLUE),
    Key("extra node, which makes a triangle of an edge", "▲", ORANGE),
    Key("removed", "◌"),
]
_CORNERS = np.array([(-1.35, 0.0), (0.0, 2.1), (1.35, 0.0)])


def _scene(gadget: Gadget) -> Scene:
    n_variables, n_clauses = len(gadget.literals) // 2, len(gadget.formula.clauses)
    width = max(4.6 * n_clauses, 28.0)
    clause_row = 0.2 * width
    points: list[Array] = []
    for x in _centres(n_variables, width):
        points += [np.array((x - 1.3, 0.0)), np.array((x + 1.3, 0.0))]
    for x in _centres(n_clauses, width):
        points += list(_CORNERS + np.array((x, clause_row)))
    for u, v in gadget.core_edges:
        middle = (points[u] + points[v]) / 2
        if v < len(gadget.literals):
            points.append(middle - (0.0, 1.3))
        elif u >= len(gadget.literals):
            first = u - (u - len(gadget.literals)) % CLAUSE_SIZE
            points.append(middle + 1.2 * (middle - np.mean(points[first : first + CLAUSE_SIZE], 0)))
        else:
            points.append(middle + 0.7 * _normal(points[v] - points[u]))
    return full_scene(gadget.network, np.array(points))


def gadget_drawing(gadget: Gadget, removed: Collection[int]) -> dict[str, Any]:
    styles = []
    for node, literal in enumerate([*gadget.literals, *gadget.corners]):
        name, clause = shortened(str(literal), 5), (node - len(gadget.literals)) // CLAUSE_SIZE
        if clause < 0:
            colour, shape, size, button = GREEN, "dot", 1.75, name
            tooltip = f"Literal {literal}\nRemoving it makes {literal} true"
        else:
            colour, shape, size, button = BLUE, "square", 1.5, f"{clause + 1}: {name}"
            text = clause_text(gadget.formula.clauses[clause])
            tooltip = f"Corner {literal} of clause {clause + 1}\n{text}"
        gone = node in removed
        styles.append(NodeStyle(colour, "", tooltip, shape, size, gone, inside=name, button=button))
    # Extra nodes take no clicks, but one that the search removed must be able to come back.
    for node in range(gadget.n_core, gadget.network.n_nodes):
        button = f"extra {node - gadget.n_core + 1}" if node in removed else ""
        styles.append(
            NodeStyle(ORANGE, "", "Extra node", "triangle", 0.6, node in removed, button=button)
        )
    scene = _scene(gadget)
    drawing = draw(scene, styles, _LEGEND, "The formula as a graph", phone_height=620)
    return uncover_edges(drawing, scene.edges)


def _centres(count: int, width: float) -> Array:
    return (np.arange(count) + 0.5) * width / count


def _normal(step: Array) -> Array:
    return np.array((-step[1], step[0])) / np.hypot(*step)
