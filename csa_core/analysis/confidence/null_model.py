"""Is a network more fragile than others with the same degrees?"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from csa_core.analysis.confidence.rewiring import (
    SWAPS_PER_EDGE,
    rewired_problem,
    share_of_edges_kept,
    what_is_kept,
)
from csa_core.analysis.confidence.trials import (
    Check,
    Effort,
    about,
    attacks_on_copies,
    checked_trials,
    trials_note,
)
from csa_core.analysis.record import Scenario
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series
from csa_core.analysis.sentences import before_and_after, percent, percent_change
from csa_core.analysis.series import outline, removed_axis, thin
from csa_core.attacks import AttackResult, solve_as_given, values_up_to
from csa_core.clusterings import UNWEIGHTED
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.registry import MEASURES
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.registry import FAST_GREEDY
from csa_core.words import counted
from csa_core.work.progress import pause

if TYPE_CHECKING:
    import networkx as nx

NULL_MODEL_EFFORT = Effort(usual=20, fewest=5, seconds_per_edge=1e-6)
MOST_EDGES_KEPT = 0.8
FEWEST_TRIANGLES = 10


@dataclass(frozen=True, eq=False)
class NullModel:
    result: AttackResult
    """The attack on the network as it is."""
    alcc: Array
    """For each rewiring, its ALCC before the attack."""
    alcc_after: Array
    triangles: float
    """The mean number in a rewiring."""
    edges_kept: float
    """The mean share of the network's edges that a rewiring has too."""
    lowest: Array
    """At steps 0 to k, the least share of its first ALCC that a rewiring with triangles has."""
    mean: Array
    highest: Array
    note: str = ""
    path_lengths: tuple[float, float] | None = None
    """The network's, and the rewirings' mean. An earlier release did not measure them."""

    @property
    def small_worldness(self) -> float:
        """Clustering over path length, each as a multiple of the rewirings'. NaN if undefined."""
        if not (self.path_lengths and self.path_lengths[0] and self.alcc.any()):
            return np.nan
        ours, theirs = self.path_lengths
        return float(self.result.problem.alcc / self.alcc.mean() * theirs / ours)

    @property
    def obstacle(self) -> str:
        """Why the rewirings cannot tell whether the network is fragile; empty if they can."""
        if self.edges_kept > MOST_EDGES_KEPT:
            return (
                f"Rewiring cannot mix this network: its degrees leave so little choice that "
                f"{self.edges_kept:.0%} of the edges stay in place. There is nothing to compare."
            )
        if self.triangles >= FEWEST_TRIANGLES and np.median(self.alcc_after) > 0:
            return ""
        n_here = self.result.network.n_triangles
        counts = f"{self.triangles:,.0f} triangles on average, against {n_here:,} here"
        lead = "Its clustering is no accident of its degrees: rewiring leaves"
        lead = lead if n_here > 2 * self.triangles else "Rewiring leaves"
        if self.triangles < FEWEST_TRIANGLES:
            return f"{lead} {counts}. That is too few to compare how fragile they are."
        k = self.comparable_k
        advice = f" To compare how fragile they are, set k to {k:,}." if k else ""
        return f"{lead} {counts}, and the attack usually breaks them all.{advice}"

    @property
    def comparable_k(self) -> int:
        """If k is too large to compare, one at which the rewirings keep some clustering."""
        if self.triangles < FEWEST_TRIANGLES or np.median(self.alcc_after) > 0:
            return 0
        return int(np.flatnonzero((self.lowest > 0) & (self.mean > 0.1))[:-1].max(initial=0))

    def to_frame(self) -> pd.DataFrame:
        frame = pd.DataFrame({"alcc": self.alcc, "alcc_after": self.alcc_after})
        frame.attrs = {"note": self.obstacle, "small_worldness": self.small_worldness}
        return frame.rename_axis("trial")


def null_model(
    net: Network | nx.Graph,
    k: int | str,
    strategy: str | Iterable[Hashable] = FAST_GREEDY.name,
    trials: int = NULL_MODEL_EFFORT.usual,
    seed: int = 0,
    protected: Iterable[Hashable] = (),
    clustering: str = UNWEIGHTED.name,
) -> pd.DataFrame:
    """The same attack on random networks in which every node keeps its degree.

    Parameters
    ----------
    net : Network or networkx.Graph
    k : int or str
        A count, or a share such as ``"5%"``.
    strategy : str or iterable of ids
        A strategy's name, which chooses its nodes afresh in each network; or your own nodes.
    trials : int
    seed : int
        Fixes every trial.
    protected : iterable of ids
        Nodes that are never removed.
    clustering : str
        As for ``attack``.

    Returns
    -------
    pandas.DataFrame
        A row per trial, with ``alcc`` and ``alcc_after``. Its ``attrs["note"]`` is a sentence if
        rewiring cannot mix the network or leaves too few triangles to compare.
        ``attrs["small_worldness"]`` is (C / C') / (L / L'), with the ALCC C and the path length L
        of the network, and their means C' and L' over the trials [2]_.

    Notes
    -----
    Each trial tries ten swaps per edge, turning a–b and c–d into a–d and c–b unless that would
    make a self-loop or repeat an edge [1]_. The edges' weights and arcs are then dealt out at
    random, so a node's strength, in-degree and out-degree are not kept.

    References
    ----------
    .. [1] S. Maslov and K. Sneppen, "Specificity and stability in topology of protein
       networks", Science 296, 2002.
    .. [2] M. D. Humphries and K. Gurney, "Network 'small-world-ness'", PLoS ONE 3(4), 2008.

    Examples
    --------
    >>> triangle = Network.from_edges([(0, 1), (1, 2), (2, 0)])
    >>> null_model(triangle, 1, trials=2).to_dict("list")
    {'alcc': [1.0, 1.0], 'alcc_after': [0.0, 0.0]}
    """
    trials = checked_trials(trials)
    with pause():
        result = solve_as_given(
            Problem.checked(net, k, protected, seed, None, clustering), strategy
        )
    return null_model_of(result, trials).to_frame()


def null_model_of(result: AttackResult, trials: int) -> NullModel:
    """Repeat an attack on rewirings of its network."""
    network, rows, notes, lengths = result.network, [], [], {}
    length_of = partial(MEASURES["path_length"].after, order=result.order[:0])

    def rewire(seed: int) -> tuple[Problem, Array]:
        copy = rewired_problem(
            result.problem, seed, result.order if result.chosen_by.takes_nodes else None
        )
        lengths[seed] = length_of(copy[0])
        return copy

    lowest, highest, total = np.full((3, result.k + 1), [[np.inf], [0.0], [0.0]])
    for trial in attacks_on_copies(result, rewire, trials):
        copy = trial.network
        kept = share_of_edges_kept(network, copy)
        rows.append((trial.problem.alcc, trial.final_alcc, copy.n_triangles, kept))
        notes.append(trial.note * (not result.chosen_by.attribute))
        if copy.n_triangles:
            curve = relative_curve(trial)
            lowest, highest = np.minimum(lowest, curve), np.maximum(highest, curve)
            total += curve
    alcc, alcc_after, triangles, edges_kept = np.array(rows).T.copy()
    return NullModel(
        result,
        alcc,
        alcc_after,
        float(triangles.mean()),
        float(edges_kept.mean()),
        np.minimum(lowest, highest),
        total / max(np.count_nonzero(triangles), 1),
        highest,
        trials_note(notes, NULL_MODEL_EFFORT.usual),
        (length_of(result.problem), float(np.mean(sorted(lengths.values())))),
    )


def relative_curve(result: AttackResult) -> Array:
    """ALCC at steps 0 to k as a share of its first value, which must be above 0."""
    return values_up_to(result.k, result.curves.alcc / result.curves.alcc[0])


@dataclass(frozen=True)
class NullModelCheck(Check[NullModel]):
    name, title = "null_model", "Is this network more fragile than chance?"
    activity, is_stored = "Attacking rewired networks", True

    trials: int

    def run(self, scenario: Scenario) -> NullModel:
        return null_model_of(self.attack(scenario), self.trials)

    def describe(self, scenario: Scenario, found: NullModel) -> Section:
        result = found.result
        real = " to ".join(before_and_after(result.problem.alcc, result.final_alcc))
        chance = " to ".join(before_and_after(found.alcc.mean(), found.alcc_after.mean()))
        low, high = before_and_after(found.alcc.min(), found.alcc.max())
        details = [
            f"This network: ALCC goes from {real}.",
            f"Rewired, on average: from {chance}. The rewirings start between {low} and {high}.",
            _small_world(found),
        ]
        again = (
            "your list fails in it"
            if result.chosen_by.takes_nodes
            else "the strategy chooses afresh"
        )
        how = (
            f"{about(result)} {counted(len(found.alcc), 'rewiring')}, in which every node keeps "
            f"its degree. Each tries {SWAPS_PER_EDGE} swaps per edge, and {again}. "
            f"Of the edges, {percent(found.edges_kept)} stay. The band spans all rewirings."
        )
        series = [Series("This network", result.strategy, _points(relative_curve(result)))]
        if found.alcc.any():
            band = outline(found.lowest, found.highest)
            series.append(Series("Rewired: mean and range", "chance", _points(found.mean), band))
        y = Axis("Share of ALCC left", ".1%", starts_at_zero=True)
        chart = Chart("null-model", "lines", series, removed_axis(result.problem), y)
        sentence = found.obstacle or _fragility(found)
        kept = what_is_kept(result.problem, result.chosen_by.takes_nodes)
        sampled = MEASURES["path_length"].trial_note(result.network)
        method = (
            "The attack was compared with the same attack on "
            f"{counted(len(found.alcc), 'rewiring')} that keep "
            f"every degree, with {SWAPS_PER_EDGE} tried swaps per edge "
            "[Maslov 2002], which also give "
            f"the small-worldness [Humphries 2008]. {kept}"
        )
        return Section(
            self.title, sentence, details, [how, found.note, kept, sampled], [chart], method=method
        )


def _small_world(null: NullModel) -> str:
    if not null.path_lengths:
        return ""
    if np.isnan(sigma := null.small_worldness):
        return "Small-worldness is not defined, as no rewiring has a triangle."
    ours, theirs = null.path_lengths
    return (
        f"Small-worldness is {sigma:,.2f}: ALCC is "
        f"{null.result.problem.alcc / null.alcc.mean():,.2f} "
        f"times the rewirings', and path length {ours / theirs:.2f} times."
    )


def _points(values: Array) -> Points:
    steps = thin(values).tolist()
    return Points(steps, values[steps].tolist(), [f"after {step:,} removed" for step in steps])


def _fragility(null: NullModel) -> str:
    left, low, high = null.result.final_alcc / null.result.problem.alcc, null.lowest, null.highest
    verdict = "No clear difference"
    if left < low[-1] - TIE:
        verdict = "Yes, more fragile than every rewiring"
    elif left > high[-1] + TIE:
        verdict = "No, less fragile than every rewiring"
    span = " to ".join(dict.fromkeys(percent_change(1, end[-1]) for end in (high, low)))
    return (
        f"{verdict}. The attack changes ALCC by {percent_change(1, left)} here, and by {span} in "
        f"{counted(int((null.alcc > 0).sum()), 'random network')} with the same degrees."
    )
