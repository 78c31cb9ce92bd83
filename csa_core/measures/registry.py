"""What can be measured after each removal. An entry here appears in charts, tables and JSON."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from csa_core.kernels.jit import Array
from csa_core.measures.components import largest_component_shares

if TYPE_CHECKING:
    from csa_core.attacks import AttackResult


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    axis: str
    meaning: str
    along: Callable[[AttackResult], Array]
    """Its value before an attack, and then after each removal."""
    number_format: str = ".4f"
    is_costly: bool = False
    """The replay does not yield it, so it takes a while on a large network."""
    starts_at_zero: bool = False
    """It often stays flat, so its axis shows the whole range from 0."""
    marks_rises: bool = False


ALCC = Measure(
    "alcc",
    "ALCC decay",
    "ALCC",
    "the average clustering of the nodes left",
    lambda result: result.curves.alcc,
    marks_rises=True,
)
MAX_LCC = Measure(
    "max_lcc",
    "Maximum LCC",
    "Maximum LCC",
    "that of the most clustered node; 1 while any node's neighbours are all linked",
    lambda result: result.curves.max_lcc,
    starts_at_zero=True,
)
_ENTRIES = (
    ALCC,
    MAX_LCC,
    Measure(
        "triangles",
        "Triangles left",
        "Triangles",
        "trios of nodes, all linked",
        lambda result: result.curves.triangles,
        ",.0f",
    ),
    Measure(
        "transitivity",
        "Transitivity",
        "Transitivity",
        "the share of two-edge paths that close",
        lambda result: result.curves.transitivity,
    ),
    Measure(
        "largest_component",
        "Largest component",
        "Share of nodes left",
        "the largest connected piece, as a share of the nodes left",
        lambda result: largest_component_shares(
            result.network.indptr, result.network.indices, result.order
        ),
        ".1%",
        is_costly=True,
        starts_at_zero=True,
    ),
)

MEASURES = {measure.name: measure for measure in _ENTRIES}
