"""How edges show in every drawing: by weight and direction, and by their part in an attack."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.arcs import BOTH
from csa_core.network.edge_names import find_edges, pair_name
from csa_core.network.places import kilometres, on_the_globe
from csa_core.problem import Problem
from csa_core.snapshot import Snapshot
from csa_core.views.drawing import Key
from csa_core.views.style import BLUE, GREEN, GREY, ORANGE
from csa_core.words import shortened

MOST_STYLED = 3000
"""Up to this many edges, a picture shows their weights and arrows."""
MOST_MARKED, MOST_NAMED = 5000, 12
Lines = list[dict[str, Any]]


class EdgeMark(NamedTuple):
    text: str
    colour: str
    """Empty for the text's, which stands out among the colours of lost clustering."""
    dashed: bool = False

    @property
    def key(self) -> Key:
        return Key(self.text, "╍" if self.dashed else "━", self.colour or GREY)


PROTECTED = EdgeMark("protected", GREEN)
LATER = EdgeMark("at a later step", "#f0b27a")
CRITICAL = EdgeMark("critical, by rank", ORANGE)
REMOVED = EdgeMark("removed, by rank", "", dashed=True)
ADDED = EdgeMark("new", GREEN)
CHOSEN = EdgeMark("", BLUE)


class Styles(NamedTuple):
    """For each of some edges."""

    widths: Array | None
    """From 0 to 1."""
    ways: Array | None
    legend: list[Key]


def styles_of(problem: Problem, pairs: Array) -> Styles:
    """For the edges that a picture shows, each with its smaller end first."""
    network, widths, ways, legend = problem.network, None, None, []
    if not (0 < len(pairs) <= MOST_STYLED and (network.weights or network.arcs)):
        return Styles(None, None, [])
    rows = find_edges(network, pairs)
    if (weights := network.edge_weights) is not None:
        sizes = np.nan_to_num(np.abs(weights[rows]), posinf=0)
        if np.ptp(sizes):
            widths, legend = np.sqrt(sizes / sizes.max()), [Key("width: weight", "─━")]
    is_directed = network.is_directed_data or problem.coefficient.uses_direction
    if is_directed and (known := network.edge_ways) is not None and (known[rows] != BOTH).any():
        ways, legend = known[rows], [*legend, Key("one way only", "➤")]
    return Styles(widths, ways, legend)


def line(
    ends: Array, mark: EdgeMark, rank: int = 0, label: str = "", tip: str = ""
) -> dict[str, Any]:
    """An edge that is drawn over the others, as ``drawMarkedEdges`` takes it."""
    return {"ends": ends.tolist(), "rank": rank, "label": label, "tip": tip, **mark._asdict()}


def marked_edges(snapshot: Snapshot, *, intact: bool, chosen: int | None = None) -> Lines:
    """The edges with a part in the attack, by their ends' positions. The last is drawn on top."""
    problem, result, ends = snapshot.problem, snapshot.result, snapshot.network.edge_ends
    if not problem.of_edges:
        return []
    name_of, changes = problem.items.name_of, np.diff(result.curves.alcc)
    lines = [
        line(ends[one], PROTECTED, tip=f"{name_of(one)}\nProtected")
        for one in problem.protected[:MOST_MARKED]
    ]
    order = result.order[
        : min(MOST_MARKED, len(result.order) if intact else snapshot.step)
    ].tolist()
    for rank, edge in reversed(list(enumerate(order, 1))):
        mark = LATER if rank > snapshot.step else CRITICAL if intact else REMOVED
        name = shortened(name_of(edge), 120)
        tip = f"{name}\nRemoved at step {rank:,}: ALCC {changes[rank - 1]:+.6f}"
        lines.append(
            line(
                ends[edge],
                mark,
                rank,
                f"#{rank}: {shortened(name, 30)}" * (rank <= MOST_NAMED),
                tip,
            )
        )
    if chosen is not None:
        mark, name = (
            CHOSEN._replace(dashed=not intact and snapshot.has_failed(chosen)),
            shortened(name_of(chosen), 40),
        )
        lines = [one for one in lines if one["ends"] != ends[chosen].tolist()]
        lines.append(line(ends[chosen], mark, 0, name, name))
    return lines


def among(lines: Lines, nodes: Array) -> tuple[Lines, list[Key]]:
    """The lines between these nodes, which are ascending, by index among them; and their legend."""
    ends = np.array([one["ends"] for one in lines], int).reshape(-1, 2)
    places = np.searchsorted(nodes, ends).clip(max=len(nodes) - 1)
    is_shown = (nodes[places] == ends).all(axis=1)
    shown = [
        one | {"ends": at}
        for one, at, ok in zip(lines, places.tolist(), is_shown, strict=True)
        if ok
    ]
    marks = (EdgeMark(one["text"], one["colour"], one["dashed"]) for one in reversed(shown))
    return shown, [mark.key for mark in dict.fromkeys(marks) if mark.text]


def failed_edges(snapshot: Snapshot, *, intact: bool) -> Array:
    """The rows of ``edge_array`` that a picture leaves out, though their ends stay."""
    return snapshot.result.order[: snapshot.step * (snapshot.problem.of_edges and not intact)]


def added_edges(network: Network, pairs: Array) -> Lines:
    """New edges, the first on top."""
    pairs, points, lines = pairs[:MOST_MARKED], on_the_globe(network), []
    lengths = (
        [""] * len(pairs)
        if points is None
        else [f", {km:,.0f} km" * (km == km) for km in kilometres(points, pairs).tolist()]
    )
    for rank, (pair, length) in enumerate(zip(pairs, lengths, strict=True), 1):
        name = shortened(pair_name(network, pair), 120)
        label = f"+{rank}: {shortened(name, 30)}" * (rank <= MOST_NAMED // 2)
        lines.append(line(pair, ADDED, rank, label, f"{name}\nNew edge {rank:,}{length}"))
    return lines[::-1]
