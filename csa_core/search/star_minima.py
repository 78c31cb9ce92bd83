"""Solve each star on its own, given what it is charged for each of its terms."""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.search.stars import LOOSE, Stars

_WINDOW = 6.0
"""Masks dearer than the best by this many blurs are too unlikely to count."""


class Minima(NamedTuple):
    """What the stars choose. Near-ties are blended, which steadies the ascent."""

    values: Array
    """By star: the exact minimum of its LCC estimate plus its charges."""
    estimates: Array
    """By star: its LCC estimate under its choice, before scaling. It can be negative."""
    choices: Array
    """By term: how far the star chooses the event, from 0 to 1."""
    costs: Array
    increments: Array
    by_pair: Array
    by_count: Array


def new_minima(stars: Stars) -> Minima:
    n_stars, n_bits = len(stars.degrees), int(stars.n_tracked.max()) + 1
    return Minima(
        np.empty(n_stars),
        np.empty(n_stars),
        np.empty(len(stars.events)),
        np.empty(2**n_bits),
        np.empty(2**n_bits),
        np.empty((n_bits, n_bits)),
        np.empty(n_bits + 1),
    )


@kernel
def solve_stars(
    stars: Stars, minima: Minima, charges: Array, scales: Array, blur: float, star: int
) -> int:
    """Solve from this star on, for one slice; return the next star.

    An LCC is at least 0, so it is at least its estimate times any scale from 0 to 1.
    """
    work = 0
    while star < len(scales) and work < SLICE_WORK:
        n_masks = _cost_masks(stars, minima, charges, scales[star], star)
        lowest = np.inf
        for mask in range(np.uint64(n_masks)):
            lowest = min(lowest, minima.costs[mask])
        minima.values[star] = lowest
        work += _blend(stars, minima, charges, scales[star], blur, star, n_masks)
        star += 1
    return star


@kernel
def _cost_masks(stars: Stars, minima: Minima, charges: Array, scale: float, star: int) -> int:
    """Fill ``costs`` for every mask, with the loose neighbours' best reply; return how many."""
    costs, increments, by_pair = minima.costs, minima.increments, minima.by_pair
    top, degree, loose_costs = stars.n_tracked[star], stars.degrees[star], minima.by_count
    n_bits, half = top + stars.removable[star], np.uint64(1 << top)
    for i in range(top + 1):
        loose_costs[i] = 0.0
        for j in range(i + 1):
            by_pair[i, j] = 0.0
    without_centre = 0.0
    for term in range(stars.term_ptr[star], stars.term_ptr[star + 1]):
        if stars.bits[term, 0] != LOOSE:
            by_pair[stars.bits[term, 0], stars.bits[term, 1]] = charges[term]
            continue
        without_centre += min(0.0, charges[term])
        for count in range(top + 1):
            credit = scale * stars.shared[term] * stars.per_pair[degree - count]
            loose_costs[count] += min(0.0, charges[term] - credit)

    # Each bit doubles the table, so all masks cost two additions each.
    costs[0] = 0.0
    for i in range(n_bits):
        increments[0] = by_pair[i, i] + (without_centre if i == top else 0.0)
        for j in range(i):
            size, charge = np.uint64(1 << j), by_pair[i, j]
            for mask in range(size):
                increments[size + mask] = increments[mask] + charge
        size = np.uint64(1 << i)
        for mask in range(size):
            costs[size + mask] = costs[mask] + increments[mask]

    table = stars.surviving[stars.table_ptr[star] :]
    for mask in range(half):
        count = stars.bit_counts[mask]
        worth = scale * stars.per_pair[np.uint64(degree - count)]
        costs[mask] += table[mask] * worth + loose_costs[count]
    return 1 << n_bits


@kernel
def _blend(
    stars: Stars, minima: Minima, charges: Array, scale: float, blur: float, star: int, n_masks: int
) -> int:
    """Average the cheapest masks into ``choices`` and ``estimates``; return the work done."""
    top, degree, lowest = stars.n_tracked[star], stars.degrees[star], minima.values[star]
    first, stop = stars.term_ptr[star], stars.term_ptr[star + 1]
    choices, bits, by_count = minima.choices, stars.bits, minima.by_count
    first_loose = first
    for term in range(first, stop):
        choices[term] = 0.0
        first_loose += bits[term, 0] != LOOSE
    for count in range(top + 1):
        by_count[count] = 0.0

    total, without_centre, estimate, work = 0.0, 0.0, 0.0, 2 * n_masks + (stop - first) * (top + 2)
    for mask in range(n_masks):
        excess = minima.costs[np.uint64(mask)] - lowest
        if excess > _WINDOW * blur:
            continue
        weight = np.exp(-excess / blur)
        total += weight
        work += first_loose - first
        for term in range(np.uint64(first), np.uint64(first_loose)):
            choices[term] += weight * (mask >> bits[term, 0] & mask >> bits[term, 1] & 1)
        if mask >> top:
            without_centre += weight
        else:
            count = stars.bit_counts[mask]
            by_count[count] += weight
            left = stars.surviving[stars.table_ptr[star] + mask]
            estimate += weight * left * stars.per_pair[degree - count]

    for term in range(first_loose, stop):
        choices[term] = without_centre * (charges[term] < 0)
        for count in range(top + 1):
            credit = stars.shared[term] * stars.per_pair[degree - count]
            weight = by_count[count] * (charges[term] < scale * credit)
            choices[term] += weight
            estimate -= weight * credit
    for term in range(first, stop):
        choices[term] /= total
    minima.estimates[star] = estimate / total
    return work
