"""A scene as a pyvis network, which ``drawing.js`` shows in the dashboard and the report."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network.arcs import BACK, BOTH
from csa_core.views.scene import Scene
from csa_core.views.style import GREEN, GREY, asset
from csa_core.words import shortened

LCC_COLOURS = ("#f2ecc4", "#a5d6b0", "#46aebb", "#2270ab", "#2d3a8c")
"""From LCC 0 to 1. Lightness falls steadily, so the scale survives colour blindness."""
_WIDTH, _HEIGHT, _LARGEST_RADIUS = 520, 440, 15
_ASSETS = {"js": ("drawing_tools", "drawing_marks", "drawing"), "css": ("drawing_tools", "drawing")}
_LCC_RGB = np.array([list(bytes.fromhex(colour[1:])) for colour in LCC_COLOURS])


@dataclass(frozen=True)
class NodeStyle:
    """How one node appears. All its text is shown literally."""

    colour: str = GREY
    label: str = ""
    tooltip: str = ""
    """Lines of text, of which the first is the heading."""
    shape: str = "dot"
    """A vis-network shape whose label stands below it: dot, diamond, square, star, triangle."""
    size: float = 1.0
    gone: bool = False
    """Drawn as a dashed outline with no edges."""
    _: KW_ONLY
    rank: int = 0
    """Where labels compete for room, the lowest rank wins; 0 is unranked."""
    inside: str = ""
    """A few characters written on the node itself."""
    button: str = ""
    """In a clickable drawing, the text of a button that does the same as a click."""
    chosen: bool = False
    """Ringed, as the first of two nodes to be clicked."""
    faded: bool = False


@dataclass(frozen=True)
class Key:
    """An entry of the legend: a symbol in a colour, or with no symbol the scale of LCC."""

    text: str
    symbol: str = ""
    colour: str = GREY
    top: str = "1"
    """Where the scale ends."""


LCC_KEY = Key("LCC")


def lcc_colour(lcc: float) -> str:
    """The colour of an LCC.

    >>> lcc_colour(0.0), lcc_colour(1.0)
    ('#f2ecc4', '#2d3a8c')
    """
    place = lcc * (len(LCC_COLOURS) - 1)
    low = min(int(place), len(LCC_COLOURS) - 2)
    rgb = _LCC_RGB[low] + (place - low) * (_LCC_RGB[low + 1] - _LCC_RGB[low])
    return "#" + bytes(rgb.round().astype(np.uint8)).hex()


def draw(
    scene: Scene,
    styles: Sequence[NodeStyle],
    legend: Sequence[Key] = (),
    description: str = "",
    label_size: int = 0,
    *,
    bounds: tuple[float, float] | None = None,
    pairs: Iterable[Sequence[int]] = (),
    shaded: Iterable[Sequence[int]] = (),
    phone_height: int = 0,
    widths: Array | None = None,
    ways: Array | None = None,
) -> dict[str, Any]:
    """The data for ``renderDrawing``. A node's id there is its index in the scene.

    With a ``label_size``, in pixels, the drawing is one for a projector: every label is
    shown, on the side of its node that is freest of edges, and the margins are sized to suit.

    ``bounds`` are a width and height in the scene's units, which stay in view wherever the
    nodes are. ``pairs`` of nodes are dashed unless they are edges, and ``shaded`` triples are
    filled. With a ``phone_height``, a narrow screen shows the drawing on its side, that tall.
    The scene's edges may have ``widths`` from 0 to 1, and ``ways`` for their arrows.
    """
    from pyvis.network import Network as PyvisNetwork  # slow to import, and charts come first

    points = scene.points if bounds else scene.points - scene.points.min(axis=0)
    spacing = 1 / max(*(np.array(bounds or points.max(axis=0)) / (_WIDTH, _HEIGHT)), 1 / 130)
    radius = _LARGEST_RADIUS if bounds else float(np.clip(0.36 * spacing, 1.5, _LARGEST_RADIUS))
    gone = np.array([style.gone for style in styles])

    # The lists are set directly: add_node and add_edge take quadratic time.
    graph = PyvisNetwork(cdn_resources="in_line")
    graph.nodes = [
        _node(index, x, y, radius, style)
        for index, ((x, y), style) in enumerate(
            zip((points * spacing).round(1).tolist(), styles, strict=True)
        )
    ]
    graph.edges = [
        _edge(
            index,
            u,
            v,
            None if widths is None else widths[index],
            BOTH if ways is None else ways[index],
        )
        for index, (u, v) in enumerate(scene.edges.tolist())
        if not (gone[u] or gone[v])
    ]
    graph.options = _options(len(scene.edges))
    if label_size:
        graph.options["edges"]["width"] *= 1.5
    nodes, edges, *_, options = graph.get_network_data()
    return {
        "nodes": nodes,
        "edges": edges,
        "options": options,
        "legend": [vars(key) for key in legend],
        "scale": LCC_COLOURS,
        "description": description,
        "labelSize": label_size,
        "bounds": bounds and {"x": bounds[0] * spacing, "y": bounds[1] * spacing, "unit": spacing},
        "pairs": list(pairs),
        "shaded": list(shaded),
        "accent": GREEN,
        "phoneHeight": phone_height,
    }


def _edge(index: int, u: int, v: int, width: float | None, way: int) -> dict[str, Any]:
    edge: dict[str, Any] = {
        "id": index,
        "from": v if way == BACK else u,
        "to": u if way == BACK else v,
    }
    if width is not None:
        edge["width"] = round(0.3 + 4.5 * float(width), 1)
    if way != BOTH:
        edge["arrows"] = {"middle": {"enabled": True, "scaleFactor": 0.45}}
    return edge


def _node(index: int, x: float, y: float, radius: float, style: NodeStyle) -> dict[str, Any]:
    # The tooltip is not called "title", which pyvis and vis-network may treat as HTML.
    node = {
        "id": index,
        "x": x,
        "y": y,
        "size": round(max(radius * style.size, 5 if style.size > 1 else 0), 1),
        "shape": style.shape,
        "fill": style.colour,
        "gone": style.gone,
        "text": "\n".join(shortened(line, 24) for line in style.label.splitlines()[:3]),
        "tip": style.tooltip,
    }
    optional = ("rank", "inside", "button", "chosen", "faded")
    extras = {name: getattr(style, name) for name in optional}
    return node | {name: value for name, value in extras.items() if value}


def _options(n_edges: int) -> dict[str, Any]:
    opacity = 0.75 if n_edges < 100 else 0.5 if n_edges < 600 else 0.3
    return {
        "physics": False,
        "layout": {"improvedLayout": False},
        "nodes": {"chosen": False},
        "edges": {
            "smooth": False,
            "chosen": False,
            "width": 2 if n_edges < 40 else 1 if n_edges < 600 else 0.7,
            "color": {"color": GREY, "opacity": opacity, "inherit": False},
        },
        "interaction": {"dragNodes": False, "zoomView": False, "selectable": False},
    }


@cache
def vis_script() -> str:
    """The vis-network library that pyvis ships, so that no page needs the internet."""
    spec = find_spec("pyvis")
    assert spec is not None
    folder = Path(str(spec.origin)).parent / "lib"
    script = max(folder.glob("vis-*/vis-network.min.js")).read_text("utf-8")
    return script.rpartition("//# sourceMappingURL")[0] or script


@cache
def drawing_asset(suffix: str) -> str:
    """The renderer's "js" or "css"."""
    return "".join(asset(f"{name}.{suffix}") for name in _ASSETS[suffix])
