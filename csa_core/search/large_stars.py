"""Stars with too many members to try every set. They try every *number* r of removed members.

Given r, the centre keeps D = d − r of its d neighbours, and only the triangles that it keeps are
unknown. They are at least each of these, where tr(u) counts the triangles that u is in:

- 0.
- The *direct* bound: T − Σ over removed u of (tr(u) + min(tr(u), D)) / 2. At most D of u's
  triangles have a third corner that stays. Each of the others is shared by two removed nodes.
- The *spectral* bound, with ρ = D / d and the slacks μ of ``unevenness``:
  Σ over kept u of (ρ tr(u) + (ρ − ½) μ(u)) − ρ² (T + Σ μ / 2).

So they are at least any weighted mean of the three, and the weights are tuned as the ascent
goes. Such a mean credits each member with an amount of its own. The cheapest removal of r members
therefore takes the r whose *reduced cost*, the multiplier less the credit, is lowest.

A hub for which this costs too much has one *open* case instead: any members may go, under the
direct bound with D = d.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.network import Network
from csa_core.search.selection import select
from csa_core.search.stars import ROUNDING, members_of
from csa_core.work.progress import run_in_slices

_WINDOW = 4.0
"""A case that costs this many blurs more than the cheapest is left out of the mix."""
_BLUR = 0.15
_FULL_PACE_DEGREE = 8
_TUNING = 0.7
_LEAST_WEIGHT = 1e-5


class _Stars(NamedTuple):
    """A star's terms are its members; the removable centres' terms follow all of those.

    The first five arrays have the shape (n_stars,), each ``ptr`` (n_stars + 1,), ``shared`` and
    ``slack`` (n_members,), and the last three (n_cases,).
    """

    degrees: Array
    triangles: Array
    total_slack: Array
    margin: Array
    """The triangles that each bound gives up, to allow for rounding."""
    centre_term: Array
    """−1 if the centre cannot be removed."""
    term_ptr: Array
    shared: Array
    slack: Array
    case_ptr: Array
    """A star has a case for each r from 0 up, or just the open case."""
    direct: Array
    spectral: Array
    """By case: the weights of these two bounds. What they leave of 1 goes to the bound 0."""
    cutoffs: Array
    """By case: the highest reduced cost among the members last removed, less the mean."""


class _Scratch(NamedTuple):
    """The minima by star. The rest is for the present star, by case or by member."""

    minima: Array
    costs: Array
    per_shared: Array
    per_capped: Array
    per_slack: Array
    kept: Array
    cutoffs: Array
    reduced_costs: Array
    ranked: Array


class LargeStars:
    def __init__(
        self,
        network: Network,
        is_centre: Array,
        removable: Array,
        most_removed: Array,
        slack: Array,
    ) -> None:
        """``most_removed`` is each node's highest r, or 0 for the open case."""
        centres, term_ptr, entries = members_of(network, is_centre, removable)
        degrees, n_members = network.degrees[centres].astype(float), np.diff(term_ptr)
        n_cases, can_go = most_removed[centres] + 1, removable[centres]
        case_ptr = np.append(0, np.cumsum(n_cases))
        n_removed = np.arange(case_ptr[-1]) - np.repeat(case_ptr[:-1], n_cases)
        share_kept = 1 - n_removed / np.repeat(degrees, n_cases)
        # Each bound starts where it tends to be the best.
        direct = np.clip(3 * share_kept - 1.9, 0.01 * share_kept**2, 0.999)
        spectral = (1 - direct) * np.clip(4 * share_kept - 0.4, 0.01 * share_kept, 0.99)
        triangles = network.triangles.per_node[centres].astype(float)
        owners = np.repeat(np.arange(network.n_nodes), network.degrees)
        total_slack = np.bincount(owners, slack)[centres]
        self._stars = _Stars(
            degrees,
            triangles,
            total_slack,
            ROUNDING * (triangles + total_slack),
            np.where(can_go, len(entries) + np.cumsum(can_go) - 1, -1),
            term_ptr,
            network.triangles.per_entry[entries].astype(float),
            slack[entries],
            case_ptr,
            direct,
            spectral,
            np.zeros(case_ptr[-1]),
        )
        self._scratch = _Scratch(
            np.empty(len(centres)), *np.empty((8, n_members.max(initial=0) + 1))
        )

        degrees = np.repeat(degrees, n_members)
        worth = self._stars.shared / (degrees * (degrees - 1))
        self.events = np.append(network.indices[entries], centres[can_go]).astype(np.uint32)
        self.worth = np.append(worth, network.lcc[centres[can_go]])
        # A member of a large star matters little to it, so its multiplier moves in small steps.
        self.pace = np.append(np.minimum(_FULL_PACE_DEGREE / degrees, 1), np.ones(can_go.sum()))

    def solve(self, multipliers: Array, choices: Array, blur: float) -> float:
        stars, scratch = self._stars, self._scratch
        run_in_slices(
            lambda star: _solve(stars, scratch, multipliers, choices, _BLUR * blur, _TUNING, star),
            len(scratch.minima),
        )
        return float(scratch.minima.sum())


@kernel
def _solve(
    stars: _Stars,
    scratch: _Scratch,
    multipliers: Array,
    choices: Array,
    blur: float,
    tuning: float,
    star: int,
) -> int:
    """Solve from this star on, for one slice; return the next star."""
    work, costs = 0, scratch.costs
    while star < len(scratch.minima) and work < SLICE_WORK:
        first, stop = stars.term_ptr[star], stars.term_ptr[star + 1]
        own, own_choices = multipliers[first:stop], choices[first:stop]
        n_cases = stars.case_ptr[star + 1] - stars.case_ptr[star]
        mean, without_centre, centre = 0.0, np.inf, stars.centre_term[star]
        for multiplier in own:
            mean += multiplier / (stop - first)
        if centre >= 0:
            without_centre = multipliers[centre]
            for multiplier in own:
                without_centre += min(multiplier, 0.0)
        likeliest = _underestimate_cases(stars, scratch, own, mean, star)

        # Only the cases that may be near the cheapest are worth solving exactly.
        lowest = without_centre
        for turn in range(n_cases):
            r = (likeliest + turn) % n_cases
            if costs[r] <= lowest + _WINDOW * blur:
                _solve_case(stars, scratch, own, mean, star, r)
                lowest = min(lowest, costs[r])
                work += 8 * (stop - first)
        scratch.minima[star] = lowest

        total = gone = np.exp((lowest - without_centre) / blur)
        for i in range(stop - first):
            own_choices[i] = gone * (own[i] < 0)
        for r in range(n_cases):
            if costs[r] <= lowest + _WINDOW * blur:
                weight = np.exp((lowest - costs[r]) / blur)
                total += weight
                _choose_case(stars, scratch, own, own_choices, weight, tuning, star, r)
        for i in range(stop - first):
            own_choices[i] /= total
        if centre >= 0:
            choices[centre] = gone / total
        work += (stop - first) * (n_cases + 16) // 2
        star += 1
    return star


@kernel
def _bounds(stars: _Stars, star: int, r: int) -> tuple[float, float, float]:
    """For case r: the LCC of one triangle, ρ, and the spectral bound before any credit."""
    kept = stars.degrees[star] - r
    share, triangles, slack = (
        kept / stars.degrees[star],
        stars.triangles[star],
        stars.total_slack[star],
    )
    spectral = 2 * share * triangles + (share - 0.5) * slack - share**2 * (triangles + 0.5 * slack)
    return 2 / (kept * (kept - 1)) if kept > 1 else 0.0, share, spectral


@kernel
def _uncredited(stars: _Stars, star: int, r: int) -> float:
    """The LCC that case r grants before any credit, less a margin for rounding."""
    per_triangle, _, spectral = _bounds(stars, star, r)
    case, triangles, margin = stars.case_ptr[star] + r, stars.triangles[star], stars.margin[star]
    return per_triangle * (
        stars.direct[case] * (triangles - margin) + stars.spectral[case] * (spectral - margin)
    )


@kernel
def _reduced_cost(
    scratch: _Scratch, r: int, multiplier: float, shared: float, slack: float
) -> float:
    capped = shared if shared < scratch.kept[r] else scratch.kept[r]
    credit = scratch.per_shared[r] * shared + scratch.per_capped[r] * capped
    return multiplier - credit - scratch.per_slack[r] * slack


@kernel
def _mean_reduced_cost(stars: _Stars, scratch: _Scratch, mean: float, star: int, r: int) -> float:
    degree = stars.degrees[star]
    shared, slack = 2 * stars.triangles[star] / degree, stars.total_slack[star] / degree
    return _reduced_cost(scratch, r, mean, shared, slack)


@kernel
def _underestimate_cases(
    stars: _Stars, scratch: _Scratch, multipliers: Array, mean: float, star: int
) -> int:
    """Fill ``costs`` with a quick lower bound for each case; return the lowest case.

    For any cutoff c, the r lowest reduced costs add up to at least r × c, less the amounts by
    which they fall short of c. The cutoff of the last exact solution makes this nearly exact.
    """
    first_case, costs, cutoffs = stars.case_ptr[star], scratch.costs, scratch.cutoffs
    n_cases = stars.case_ptr[star + 1] - first_case
    for r in range(n_cases):
        per_triangle, share, _ = _bounds(stars, star, r)
        direct = per_triangle * stars.direct[first_case + r]
        spectral = per_triangle * stars.spectral[first_case + r]
        scratch.per_shared[r], scratch.per_capped[r] = direct / 2 + spectral * share, direct / 2
        scratch.per_slack[r], scratch.kept[r] = spectral * (share - 0.5), stars.degrees[star] - r
        cutoffs[r] = stars.cutoffs[first_case + r] + _mean_reduced_cost(
            stars, scratch, mean, star, r
        )
        costs[r] = _uncredited(stars, star, r) + r * cutoffs[r]
    if n_cases == 1:
        costs[0] = -np.inf
    first = stars.term_ptr[star]
    for i in range(len(multipliers)):
        multiplier, shared, slack = multipliers[i], stars.shared[first + i], stars.slack[first + i]
        for case in range(np.uint64(n_cases)):
            short = _reduced_cost(scratch, case, multiplier, shared, slack) - cutoffs[case]
            costs[case] += short if short < 0 else 0.0
    likeliest = 0
    for r in range(n_cases):
        if costs[r] < costs[likeliest]:
            likeliest = r
    return likeliest


@kernel
def _solve_case(
    stars: _Stars, scratch: _Scratch, multipliers: Array, mean: float, star: int, r: int
) -> None:
    """Set the cost of case r exactly, and its cutoff."""
    first, n_members, ranked = stars.term_ptr[star], len(multipliers), scratch.ranked
    shared, slack = stars.shared[first:], stars.slack[first:]
    for i in range(np.uint64(n_members)):
        ranked[i] = _reduced_cost(scratch, r, multipliers[i], shared[i], slack[i])
    is_open = stars.case_ptr[star + 1] - stars.case_ptr[star] == 1
    cutoff = 0.0 if is_open else select(ranked, n_members, max(r - 1, 0))
    cost = _uncredited(stars, star, r) + r * cutoff
    for i in range(np.uint64(n_members)):
        cost += min(ranked[i] - cutoff, 0.0)
    scratch.costs[r], scratch.cutoffs[r] = cost, cutoff
    mean_reduced_cost = _mean_reduced_cost(stars, scratch, mean, star, r)
    stars.cutoffs[stars.case_ptr[star] + r] = cutoff - mean_reduced_cost


@kernel
def _choose_case(
    stars: _Stars,
    scratch: _Scratch,
    multipliers: Array,
    choices: Array,
    weight: float,
    tuning: float,
    star: int,
    r: int,
) -> None:
    """Add the removals of a solved case to ``choices``, and favour the bound that suits them."""
    first, reduced_costs, cutoff = stars.term_ptr[star], scratch.reduced_costs, scratch.cutoffs[r]
    shared, slack, kept = stars.shared[first:], stars.slack[first:], scratch.kept[r]
    n_below, n_level = 0, 0
    for i in range(np.uint64(len(multipliers))):
        reduced_costs[i] = _reduced_cost(scratch, r, multipliers[i], shared[i], slack[i])
        n_below += reduced_costs[i] < cutoff
        n_level += reduced_costs[i] == cutoff
    at_cutoff = max(r - n_below, 0) / max(n_level, 1)
    lost, lost_capped, lost_slack = 0.0, 0.0, 0.0
    for i in range(np.uint64(len(multipliers))):
        removed = (reduced_costs[i] < cutoff) + at_cutoff * (reduced_costs[i] == cutoff)
        choices[i] += weight * removed
        lost += removed * shared[i]
        lost_capped += removed * min(shared[i], kept)
        lost_slack += removed * slack[i]

    per_triangle, share, spectral = _bounds(stars, star, r)
    direct = per_triangle * (stars.triangles[star] - (lost + lost_capped) / 2)
    spectral = per_triangle * (spectral - share * lost - (share - 0.5) * lost_slack)
    best, case = max(direct, spectral, 0.0), stars.case_ptr[star] + r
    least = _LEAST_WEIGHT * share**2 + 1e-12
    on_direct = _shrunk(stars.direct[case], best - direct, tuning, least)
    on_spectral = _shrunk(stars.spectral[case], best - spectral, tuning, least)
    on_zero = _shrunk(1 - stars.direct[case] - stars.spectral[case], best, tuning, least)
    total = on_direct + on_spectral + on_zero
    stars.direct[case], stars.spectral[case] = on_direct / total, on_spectral / total


@kernel
def _shrunk(weight: float, shortfall: float, tuning: float, least: float) -> float:
    """The next weight of a bound that gave an LCC this far below the best bound's."""
    return max(weight * (1 - tuning * shortfall / (shortfall + 0.05)), least)
