"""The weights of a network's pairs, and the cut-off that decides which pairs are edges."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from csa_core.checks import real_number, true_or_false
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.arcs import BACK, FORTH
from csa_core.words import counted

CUT_OFF_NOTE = "The cut-off keeps "
SIGN_NOTE = "Edges of "
"""How the notes that depend on the cut-off start, so that the next cut-off can replace them."""
UNWEIGHTED_NOTE = (
    "The weights do not count, unless you set a cut-off or choose a weighted clustering."
)
_MERGERS = {"max": np.fmax, "min": np.fmin}


@dataclass(frozen=True)
class CutOff:
    """Which weighted pairs are edges, as the user asked. The default keeps them all."""

    min_weight: float | None = None
    density: float | None = None
    absolute: bool = False

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {"absolute": true_or_false(self.absolute, "absolute")}
        if self.min_weight is not None:
            checked["min_weight"] = real_number(self.min_weight, "The minimum weight", -math.inf)
        if self.density is not None:
            checked["density"] = real_number(self.density, "The density", 0, 1)
        if self.min_weight is not None and self.density is not None:
            raise InputError("The cut-off is a minimum weight or a density. Give only one of them.")
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def is_set(self) -> bool:
        return self.min_weight is not None or self.density is not None

    @property
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments of ``Network.cut`` and ``read_network`` that give it."""
        return {n: v for n, v in asdict(self).items() if v is not None and v is not False}


@dataclass(frozen=True, eq=False)
class Weights:
    """Every weighted pair of a network, those below the cut-off too."""

    pairs: Array
    """A (P, 2) array of positions, each pair once with the smaller first, in ascending order."""
    values: Array
    """One per pair; NaN where none was given. Such a pair passes no cut-off."""
    name: str = "weight"
    combine: str = "max"
    """How the weights of a repeated pair were merged."""
    cut_off: CutOff = CutOff()
    threshold: float | None = None
    """The weight that the cut-off came to. Unlike a density, it holds after nodes are dropped."""
    of_arcs: Array | None = None
    """(P, 2), forth and back, if some pair's two arcs do not both have the pair's weight."""

    def __post_init__(self) -> None:
        self.pairs.flags.writeable = False
        self.values.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    @property
    def strengths(self) -> Array:
        """The values as the cut-off compares them."""
        return np.abs(self.values) if self.cut_off.absolute else self.values

    @property
    def kept(self) -> Array | slice:
        """Picks the pairs that are edges, in the order of ``Network.edge_array``."""
        return slice(None) if self.threshold is None else self.strengths >= self.threshold

    def at(self, cut_off: CutOff, n_nodes: int) -> Weights:
        """The same weights under another cut-off. The arrays are shared."""
        moved = replace(self, cut_off=cut_off, threshold=cut_off.min_weight)
        if cut_off.density is None:
            return moved
        known = moved.strengths[~np.isnan(self.values)]
        wanted = min(math.floor(cut_off.density * count_pairs(n_nodes) + 0.5), len(known))
        if not wanted:
            return replace(moved, threshold=math.inf)
        known.partition(len(known) - wanted)
        return replace(moved, threshold=float(known[-wanted]))

    def among(self, keep: Array, moved: Array | None = None) -> Weights:
        """The pairs where the mask ``keep`` is true. Their nodes may be ``moved`` elsewhere."""
        of_arcs = None if self.of_arcs is None else self.of_arcs[keep]
        pairs = self.pairs[keep] if moved is None else moved[self.pairs[keep]]
        return replace(self, pairs=pairs, values=self.values[keep], of_arcs=of_arcs)

    def on_arcs(self, ways: Array | None) -> Array:
        """(M, 2): the weight of each edge's arc forth and back, and 0 where it has none."""
        ways = np.full(1, FORTH | BACK) if ways is None else ways
        values = (self.values[:, None] if self.of_arcs is None else self.of_arcs)[self.kept]
        return np.where(np.column_stack((ways & FORTH, ways & BACK)), values, 0.0)

    def without_zeros(self) -> CutOff | None:
        """The cut-off that drops the pairs of weight 0, if there are such pairs and others."""
        if self.values.all() or not len(sizes := np.abs(self.values[np.abs(self.values) > 0])):
            return None
        least = min(float(sizes.min()), np.finfo(float).max)
        return CutOff(least, absolute=bool(np.any(self.values < 0)))

    def sign_notes(self) -> list[str]:
        """Point out the edges whose weight is 0 or negative, which may not be meant as edges."""
        strengths, notes = self.strengths[self.kept], []
        if (n_zeros := int(np.sum(strengths == 0))) and (cut_off := self.without_zeros()):
            least = repr(cut_off.min_weight).removesuffix(".0")
            notes.append(
                f"{SIGN_NOTE}weight 0 count like any other, and this network has {n_zeros:,}. "
                f"If 0 means no edge, drop them with a minimum weight (min_weight) of {least}"
                f"{', by absolute size (absolute)' * cut_off.absolute}."
            )
        if n_negative := int(np.sum(strengths < 0)):
            notes.append(
                f"{SIGN_NOTE}negative weight count like any other, and this network has "
                f"{n_negative:,}. A minimum weight (min_weight) above 0 drops them."
            )
        return notes

    def cut_off_note(self, degrees: Array) -> str:
        """What the cut-off does, given the degrees that it leaves."""
        n_nodes, n_edges = len(degrees), int(degrees.sum()) // 2
        if not n_edges:
            return f"{CUT_OFF_NOTE}none of the {counted(len(self.values), 'weighted pair')}."
        size = "absolute weight" if self.cut_off.absolute else "weight"
        note = f"{CUT_OFF_NOTE}the {n_edges:,} of {counted(len(self.values), 'weighted pair')} "
        note += f"whose {size} is at least {self.threshold:,.8g}"
        if self.cut_off.density is not None:
            share = 100 * n_edges / max(count_pairs(n_nodes), 1)
            note += f": {share:.3g}% of all pairs, for {100 * self.cut_off.density:g}% asked"
        if n_blank := int(np.isnan(self.values).sum()):
            note += f" ({n_blank:,} had no weight)"
        if n_isolated := n_nodes - np.count_nonzero(degrees):
            note += (
                f". That leaves {n_isolated:,} of {counted(n_nodes, 'node')} without an edge. "
                "Each stays in the network and counts as 0, which lowers ALCC"
            )
        return note + "."


def count_pairs(n_nodes: int) -> int:
    return n_nodes * (n_nodes - 1) // 2


def unusable_weights(strengths: Array, kind: str) -> str:
    """Why these cannot weigh triangles; empty if they can. ``kind`` is "edge" or "arc".

    >>> print(unusable_weights(np.array([1, np.nan, 0, 0]), "edge"))  # doctest: +ELLIPSIS
    Weighted clustering needs weights above 0, but 2 edges have a weight of 0, and 1 edge has no ...
    """
    if strengths.min(initial=1) > 0 and strengths.max(initial=1) < math.inf:
        return ""
    is_infinite = np.isinf(strengths)
    counts = {
        "a negative weight": np.sum((strengths < 0) & ~is_infinite),
        "a weight of 0": np.sum(strengths == 0),
        "no weight": np.isnan(strengths).sum(),
        "an infinite weight": is_infinite.sum(),
    }
    faults = [
        f"{counted(int(n), kind)} {'has' if n == 1 else 'have'} {what}"
        for what, n in counts.items()
        if n
    ]
    remedies = []
    if counts["a negative weight"]:
        remedies.append("To use the weights' sizes, judge them by absolute value (absolute).")
    if not np.all(strengths > 0):
        remedies.append("To drop such edges, set a cut-off above 0 (min_weight).")
        if kind == "arc":
            remedies.append(
                "A pair keeps both its arcs, so judge it by the smaller (combine, min)."
            )
    if is_infinite.any():
        remedies.append("Correct an infinite weight in the file.")
    needs = "Weighted clustering needs weights above 0"
    return f"{needs}, but {', and '.join(faults)}. {' '.join(remedies)}"


def merge_weights(
    edges: Array,
    values: Array,
    name: str = "weight",
    combine: str = "max",
    ways: Array | None = None,
) -> Weights:
    """One weight for each pair in an (M, 2) array of positions, without the self-loops.

    Given each row's ``ways``, the rows of each arc are merged apart too.
    """
    keys = np.minimum(edges[:, 0], edges[:, 1]).astype(np.int64) << 32
    keys |= np.maximum(edges[:, 0], edges[:, 1])
    values = np.asarray(values, np.float64)
    if not (is_link := edges[:, 0] != edges[:, 1]).all():
        keys, values, ways = keys[is_link], values[is_link], None if ways is None else ways[is_link]
    # Sums of floats depend on their order, which only a stable sort makes the same everywhere.
    order = np.argsort(keys, kind="stable" if combine in ("sum", "mean") else None)
    keys, values, ways = keys[order], values[order], None if ways is None else ways[order]
    del order
    starts, of_arcs = np.flatnonzero(np.diff(keys, prepend=-1)), None
    if ways is not None and len(starts) < len(keys):
        of_arcs = _merged_by_arc(values, ways, starts, combine)
    if len(starts) < len(keys) or combine == "count":
        keys, values = keys[starts], _merged(values, starts, combine)
    pairs = np.empty((len(keys), 2), np.int32)
    pairs[:, 0], pairs[:, 1] = keys >> 32, keys & 0xFFFFFFFF
    return Weights(pairs, values, name, combine, of_arcs=of_arcs)


def _merged_by_arc(values: Array, ways: Array, starts: Array, combine: str) -> Array | None:
    """None if each arc has its pair's weight. A missing arc gets that too, and never uses it."""
    of_pair = _merged(values, starts, combine)
    if combine == "count":
        values, combine = np.ones(len(values)), "sum"
    of_arcs = np.column_stack((of_pair, of_pair))
    for column, way in zip(of_arcs.T, (FORTH, BACK), strict=True):
        exists = np.bitwise_or.reduceat(ways & way, starts) > 0
        column[exists] = _merged(np.where(ways & way, values, np.nan), starts, combine)[exists]
    is_plain = all(np.array_equal(column, of_pair, equal_nan=True) for column in of_arcs.T)
    return None if is_plain else of_arcs


def _merged(values: Array, starts: Array, combine: str) -> Array:
    """One value for each run. Blanks play no part, except that they are counted as rows."""
    if combine == "count":
        return np.diff(starts, append=len(values)).astype(np.float64)
    if combine in _MERGERS:
        return _MERGERS[combine].reduceat(values, starts)
    is_known = ~np.isnan(values)
    n_known = np.add.reduceat(is_known, starts, dtype=np.int64)
    with np.errstate(invalid="ignore", over="ignore"):
        sums = np.add.reduceat(np.where(is_known, values, 0), starts)
        return sums / n_known if combine == "mean" else np.where(n_known, sums, np.nan)
