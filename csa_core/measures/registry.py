"""What can be measured after each removal. An entry here appears in charts, tables and JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from csa_core.checks import shown
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.measures import distances
from csa_core.measures.components import Components, components_during
from csa_core.measures.cuts import components_without_each
from csa_core.measures.distances import Left, Sampling, measured
from csa_core.measures.fall import alcc_deg2
from csa_core.measures.highest import TIE
from csa_core.measures.replay import Curves, replay
from csa_core.network import Network
from csa_core.problem import Problem


class Attack(Protocol):
    """What a measure reads of an attack's result."""

    @property
    def problem(self) -> Problem: ...
    @property
    def network(self) -> Network: ...
    @property
    def order(self) -> Array: ...
    @property
    def curves(self) -> Curves: ...


class _Removals(NamedTuple):
    problem: Problem
    network: Network
    order: Array

    @property
    def curves(self) -> Curves:
        return replay(self.problem, self.order)


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    axis: str
    phrase: str
    """What a sentence calls it."""
    meaning: str
    along: Callable[[Attack], Array]
    """Its value before an attack, and then after each removal; NaN at a step that it skips."""
    number_format: str = ".4f"
    is_costly: bool = False
    """The replay does not yield it, so it takes a while on a large network."""
    starts_at_zero: bool = False
    """It often stays flat, so its axis shows the whole range from 0."""
    marks_rises: bool = False
    follows_clustering: bool = False
    most_runs: int | None = None
    """It is too slow to measure on more of a random strategy's runs than these."""
    is_default: bool = True
    """Tables and JSON hold it unasked."""
    harm: int = -1
    """The way in which it moves when a network suffers."""
    of_distances: Callable[[Left], float] | None = None
    """For a measure that may be sampled or skip steps."""
    of_components: Callable[[Components, Network], Array] | None = None

    @property
    def needs_triangles(self) -> bool:
        return not (self.of_distances or self.of_components)

    def phrase_for(self, problem: Problem) -> str:
        return problem.coefficient.phrase if self is ALCC else self.phrase

    def after(self, problem: Problem, order: Array) -> float:
        """Its value after all these removals, for one trial among many."""
        if self.of_distances:
            sampling = Sampling.of_end(problem.network, len(order))
            return float(measured(self.of_distances, problem, order, sampling)[-1])
        return float(self.along(_Removals(problem, problem.network, order))[-1])

    def trial_note(self, network: Network) -> str:
        """What ``after`` leaves out."""
        return self._note(Sampling.of_end(network), network)

    def after_each(self, problem: Problem) -> Array | None:
        """Its value after each single failure, if that can be had for all at once."""
        if self.of_components:
            return self.of_components(components_without_each(problem), problem.network)
        return None

    def steepest_step(self, values: Array) -> int | None:
        """Where some steps are skipped, the end of the steepest stretch."""
        steps = np.flatnonzero(~np.isnan(values))
        slopes = self.harm * np.diff(values[steps]) / np.diff(steps)
        if (steepest := slopes.max(initial=0)) <= TIE:
            return None
        return int(steps[1 + np.argmax(slopes >= steepest - TIE)])

    def axis_for(self, problem: Problem) -> str:
        return problem.coefficient.marked(self.axis) if self.follows_clustering else self.axis

    def note(self, result: Attack) -> str:
        return self._note(Sampling.of_curve(result.network, len(result.order)), result.network)

    def _note(self, sampling: Sampling, network: Network) -> str:
        if not self.of_distances:
            return ""
        is_short = self.of_distances is distances.diameter and sampling.n_sources < network.n_nodes
        return sampling.note(self.axis, network) + " The true one may be greater." * is_short


def _of_components(
    *words: str, figure: Callable[[Components, Network], Array], **more: Any
) -> Measure:
    def along(result: Attack) -> Array:
        return figure(components_during(result.problem, result.order), result.network)

    usual: dict[str, Any] = {"is_costly": True, "is_default": False, "starts_at_zero": True}
    name, title, axis, phrase, meaning, number_format = words
    return Measure(
        name,
        title,
        axis,
        phrase,
        meaning,
        along,
        number_format,
        of_components=figure,
        **usual | more,
    )


def _of_distances(figure: Callable[[Left], float], *words: str, **more: Any) -> Measure:
    def along(result: Attack) -> Array:
        sampling = Sampling.of_curve(result.network, len(result.order))
        return measured(figure, result.problem, result.order, sampling)

    usual: dict[str, Any] = {"is_costly": True, "is_default": False, "most_runs": 5}
    title, phrase, meaning = words
    return Measure(
        figure.__name__, title, title, phrase, meaning, along, of_distances=figure, **usual | more
    )


ALCC = Measure(
    "alcc",
    "ALCC decay",
    "ALCC",
    "clustering",
    "the average clustering of the nodes left",
    lambda result: result.curves.alcc,
    marks_rises=True,
    follows_clustering=True,
)
MAX_LCC = Measure(
    "max_lcc",
    "Maximum LCC",
    "Maximum local clustering",
    "the highest local clustering",
    "that of the most clustered node; 1 while any node's neighbours are all linked",
    lambda result: result.curves.max_lcc,
    starts_at_zero=True,
    follows_clustering=True,
)
TRANSITIVITY = Measure(
    "transitivity",
    "Transitivity",
    "Transitivity",
    "transitivity",
    "the share of two-edge paths that close",
    lambda result: result.curves.transitivity,
)
ALCC_DEG2 = Measure(
    "alcc_deg2",
    "ALCC, degree ≥ 2",
    "ALCC, degree ≥ 2",
    "ALCC over degrees of 2 or more",
    "the average over the nodes with two or more neighbours, which igraph reports",
    lambda result: alcc_deg2(result.problem, result.order, result.curves.alcc),
    is_costly=True,
    follows_clustering=True,
    is_default=False,
)


_ENTRIES = (
    ALCC,
    MAX_LCC,
    Measure(
        "triangles",
        "Triangles left",
        "Triangles",
        "the number of triangles",
        "trios of nodes, all linked",
        lambda result: result.curves.triangles,
        ",.0f",
    ),
    TRANSITIVITY,
    _of_components(
        "component_of_all",
        "Largest component",
        "Share of all nodes",
        "the largest component",
        "the largest connected piece, as a share of the intact network",
        ".1%",
        figure=lambda found, network: found.largest / network.n_nodes,
    ),
    ALCC_DEG2,
    _of_distances(
        distances.efficiency,
        "Efficiency",
        "efficiency",
        "the mean of 1 / distance over all pairs of nodes; a pair that is cut off counts as 0",
    ),
    _of_components(
        "largest_component",
        "Largest component, of the survivors",
        "Share of nodes left",
        "the survivors' largest component",
        "the largest connected piece, as a share of the nodes left; it can climb as they dwindle",
        ".1%",
        figure=lambda found, _: found.largest / np.maximum(found.n_nodes, 1),
        is_default=True,
    ),
    _of_components(
        "component_size",
        "Largest component, in nodes",
        "Nodes in the largest component",
        "the size of the largest component",
        "the number of nodes in the largest connected piece",
        ",.0f",
        figure=lambda found, _: found.largest,
    ),
    _of_components(
        "components",
        "Number of components",
        "Components",
        "the number of components",
        "the connected pieces, of which a node without an edge is one",
        ",.0f",
        figure=lambda found, _: found.number,
        harm=1,
    ),
    _of_distances(
        distances.path_length,
        "Path length",
        "path length",
        "the mean distance within the largest component; it falls again once that breaks up",
        number_format=".3f",
        harm=1,
    ),
    _of_distances(
        distances.diameter,
        "Diameter",
        "the diameter",
        "the greatest distance within the largest component; it falls again once that breaks up",
        number_format=",.0f",
        harm=1,
    ),
    _of_distances(
        distances.efficiency_left,
        "Efficiency of the survivors",
        "the survivors' efficiency",
        "the mean of 1 / distance over the pairs of nodes left, as in NetworkX",
    ),
)

MEASURES = {measure.name: measure for measure in _ENTRIES}


def find_measure(name: object) -> Measure:
    """The measure of this name, or an error that lists the choices."""
    if not isinstance(name, str) or name not in MEASURES:
        raise InputError(f"There is no measure {shown(name)}. Choose from: {', '.join(MEASURES)}.")
    return MEASURES[name]


def default_and(names: Iterable[str] | str | None) -> list[Measure]:
    """The measures that every table has, and then these."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [] if names is None else [names]
    defaults = [measure for measure in _ENTRIES if measure.is_default]
    return list(dict.fromkeys([*defaults, *map(find_measure, names)]))
