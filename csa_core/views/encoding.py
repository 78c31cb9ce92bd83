"""The colour and size of every node, by a trait that the user chooses, with their legend."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.network import Network
from csa_core.network.attributes import NO_VALUE, Grouping, grouping_by, numbers_of
from csa_core.snapshot import Snapshot
from csa_core.views.drawing import Key, lcc_colour
from csa_core.words import counted, shortened

_GROUP_COLOURS = (
    *("#1f83d1", "#009e73", "#e6b800", "#8e66e0", "#56c5e9", "#e0356b", "#8cc63f", "#a3714f"),
    *("#27479c", "#0b6b5c", "#d9a0f0", "#8a8a1e", "#7a2a72", "#8fdcc0"),
)
_OTHER = "#a9adb3"
_LOST = {
    "none": "#b4b6b8",
    "gained": "#7fb2dd",
    "to {0:g}": "#f2c230",
    "to {1:g}": "#ee8a2b",
    "to {2:g}": "#e0355b",
    "more": "#9436c9",
}
_N_UNHARMED = 2
_LEVELS = 100
_SCALE = [lcc_colour(level / _LEVELS) for level in range(_LEVELS + 1)]

Colours = tuple[list[str], Array, list[Key]]
"""A palette, each node's place in it, and its legend."""


@dataclass(frozen=True, eq=False)
class Trait:
    """Something that nodes differ by: numbers, or else groups."""

    title: str
    numbers: Array | None = None
    grouping: Grouping | None = None
    scale: Callable[[Array], Colours] | None = None
    """For numbers whose range is known beforehand."""
    n_faded: int = 0
    of_lcc: Callable[[Array, Array], Array] | None = None
    """If it changes during an attack: its numbers, from the local clustering at first and now."""


@dataclass(frozen=True, eq=False)
class Encoding:
    palette: list[str]
    shades: Array
    """For each node, its place in the palette."""
    sizes: Array
    """For each node, from 0 to 1, in proportion to the area that it adds."""
    legend: list[Key]
    groups: tuple[str, ...] = ()
    """What the first colours stand for, if they stand for groups."""
    n_faded: int = 0
    """How many of the first colours are those of nodes that stay in the background."""
    shades_at: Callable[[Array, Array], Array] | None = None
    """As ``Trait.of_lcc``."""

    def colour_of(self, node: int) -> str:
        return self.palette[self.shades[node]]


def lcc_trait(snapshot: Snapshot) -> Trait:
    """Weighted values are mostly small, so their scale ends near the intact network's highest."""
    top = _top(snapshot)

    def scale(lcc: Array) -> Colours:
        key = Key(snapshot.problem.coefficient.marked("Local clustering"), top=f"{top:.2g}")
        return _SCALE, np.rint(np.minimum(lcc / top, 1) * _LEVELS), [key]

    return Trait("local clustering", snapshot.lcc, scale=scale, of_lcc=lambda _, now: now)


def damage_trait(snapshot: Snapshot, *, intact: bool = False) -> Trait:
    """The clustering that each survivor has lost; where nothing fails, what there is to lose."""
    if intact or not len(snapshot.result.order):
        return lcc_trait(Snapshot(snapshot.result, 0))
    lost = np.where(snapshot.present, snapshot.problem.lcc - snapshot.lcc, 0)
    return Trait(
        "clustering lost",
        lost,
        scale=partial(_by_loss, _top(snapshot)),
        n_faded=_N_UNHARMED,
        of_lcc=np.subtract,
    )


def _top(snapshot: Snapshot) -> float:
    if not snapshot.problem.coefficient.is_rescaled_by_networkx:
        return 1.0
    return float(f"{snapshot.result.curves.max_lcc[0]:.1g}") or 1.0


def attribute_trait(network: Network, name: str) -> Trait:
    """Numbers count as groups too if they have few values, as the codes of classes do."""
    numbers, grouping = numbers_of(network, name), grouping_by(network, name)
    is_scale = numbers is not None and len(grouping.names) > len(_GROUP_COLOURS)
    return Trait(name, numbers, None if is_scale else grouping)


def encode(colour: Trait, size: Trait | None = None) -> Encoding:
    """With no ``size``, nodes are all alike."""
    groups: tuple[str, ...] = ()
    if colour.grouping:
        palette, shades, legend, groups = _by_group(colour.grouping)
    else:
        assert colour.numbers is not None
        scale = colour.scale or partial(_by_number, colour.title)
        palette, shades, legend = scale(colour.numbers)
    sizes, key = _sizes(size) if size else (np.full(len(shades), 0.17), [])
    of_lcc = colour.of_lcc
    shades_at = (lambda was, now: scale(of_lcc(was, now))[1]) if of_lcc else None
    return Encoding(
        palette, shades.astype(np.uint8), sizes, legend + key, groups, colour.n_faded, shades_at
    )


def _by_group(grouping: Grouping) -> tuple[list[str], Array, list[Key], tuple[str, ...]]:
    named = [group for group, name in enumerate(grouping.names[:20]) if name != NO_VALUE]
    named = named[: len(_GROUP_COLOURS)]
    shade_of = np.full(len(grouping.names), len(named))
    shade_of[named] = np.arange(len(named))
    names = tuple(grouping.names[group] for group in named)
    palette = [*_GROUP_COLOURS[: len(named)], _OTHER]
    legend = [_heading(grouping.title)]
    legend += [
        Key(shortened(name, 24), "●", one) for name, one in zip(names, palette, strict=False)
    ]
    if others := set(grouping.names) - set(names):
        text = NO_VALUE if others == {NO_VALUE} else counted(len(others), "other")
        legend.append(Key(text, "●", _OTHER))
    tips = tuple(f"{grouping.title}: {name}" for name in names)
    return palette, shade_of[grouping.group_of], legend, tips


def _by_loss(top: float, lost: Array) -> Colours:
    limits = top * np.array((0, 0.1, 0.25, 0.5))
    shades = np.digitize(lost - TIE, limits) + _N_UNHARMED - 1
    shades[np.abs(lost) <= TIE] = 0
    keys = [Key(name.format(*limits[1:]), "●", colour) for name, colour in _LOST.items()]
    return list(_LOST.values()), shades, [_heading("Clustering lost"), keys[0], *keys[2:], keys[1]]


def _by_number(title: str, numbers: Array) -> Colours:
    # The quartiles are evenly spaced on the scale, so that one outlier cannot pale all the rest.
    stops = np.unique(np.nanquantile(numbers, (0, 0.25, 0.5, 0.75, 1), method="nearest"))
    places = np.linspace(0, 1, len(stops))
    keys = [Key(_number(at), "●", lcc_colour(x)) for at, x in zip(stops, places, strict=True)]
    keys += [Key(NO_VALUE, "●", _OTHER)] * bool(np.isnan(numbers).any())
    shades = np.rint(np.interp(numbers, stops, places) * _LEVELS)
    shades[np.isnan(numbers)] = len(_SCALE)
    return [*_SCALE, _OTHER], shades, [_heading(title), *keys]


def _sizes(trait: Trait) -> tuple[Array, list[Key]]:
    numbers, title = trait.numbers, shortened(trait.title, 30)
    if numbers is None:
        assert trait.grouping
        numbers, title = trait.grouping.sizes[trait.grouping.group_of], f"nodes of the same {title}"
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    sizes = np.nan_to_num((numbers - low) / (high - low or 1))
    return sizes, [Key(f"size: {title}, {_number(low)} to {_number(high)}", "•●")]


def _heading(title: str) -> Key:
    return Key(f"{shortened(title, 30)}:", " ")


def _number(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:.3g}"
