"""A small network that a student builds by clicking on a drawing."""

from __future__ import annotations

import re
from math import dist
from string import ascii_uppercase
from typing import NamedTuple

from csa_core.errors import InputError
from csa_core.lessons.small_graphs import SmallGraph, placed

WIDTH, HEIGHT = BOUNDS = (100, 54)
NAMES = ascii_uppercase[:12]
_CLOSEST = 11
_NODE = re.compile(r"([A-Z])(\d{1,3})\.(\d{1,3})")


class Sketch(NamedTuple):
    places: tuple[tuple[str, int, int], ...]
    """Each node's letter, x and y, in the order in which they were added."""
    edges: frozenset[str]
    """Two letters each, in alphabetical order."""

    @property
    def names(self) -> list[str]:
        return [name for name, _, _ in self.places]

    @property
    def graph(self) -> SmallGraph:
        return placed(" ".join(self.edges), **{name: (x, y) for name, x, y in self.places})

    def with_node(self, place: tuple[float, float] | None = None) -> Sketch:
        """With one more node, at this place on the drawing or else at the emptiest."""
        if len(self.places) == len(NAMES):
            raise InputError(f"The drawing holds {len(NAMES)} nodes. Remove one first.")
        spots = ((x, y) for x in range(5, WIDTH, 9) for y in range(3, HEIGHT, 8))
        x, y = place or max(spots, key=self._room_at)
        x, y = round(min(max(x, 0), WIDTH)), round(min(max(y, 0), HEIGHT))
        if self._room_at((x, y)) < _CLOSEST:
            raise InputError("That is too near another node. Click where there is more room.")
        name = min(set(NAMES) - set(self.names))
        return self._replace(places=(*self.places, (name, x, y)))

    def without(self, name: str) -> Sketch:
        if self.names == [name]:
            raise InputError("The last node has to stay. Add another first.")
        places = tuple(place for place in self.places if place[0] != name)
        return Sketch(places, frozenset(edge for edge in self.edges if name not in edge))

    def toggled(self, first: str, second: str) -> Sketch:
        """With the edge between two nodes added or taken away."""
        return self._replace(edges=self.edges ^ {"".join(sorted((first, second)))})

    def __str__(self) -> str:
        return "_".join([*(f"{name}{x}.{y}" for name, x, y in self.places), *sorted(self.edges)])

    def _room_at(self, spot: tuple[int, int]) -> float:
        return min(dist(spot, (x, y)) for _, x, y in self.places)


def read_sketch(text: str) -> Sketch:
    """The sketch whose ``str`` this is.

    >>> print(read_sketch("A0.0_B50.20_AB").with_node((99.6, -3)).toggled("C", "B"))
    A0.0_B50.20_C100.0_AB_BC
    """
    words = text.split("_")
    nodes = [node for word in words if (node := _NODE.fullmatch(word))]
    places = tuple((node[1], int(node[2]), int(node[3])) for node in nodes)
    sketch = Sketch(places, frozenset(words[len(nodes) :]))
    names = set(sketch.names) & set(NAMES)
    if not (
        0 < len(names) == len(places)
        and all(x <= WIDTH and y <= HEIGHT for _, x, y in places)
        and sketch.edges <= {u + v for u in names for v in names if u < v}
    ):
        raise ValueError(text)
    return sketch
