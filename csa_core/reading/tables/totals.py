"""Find a matrix's row and column of totals by their arithmetic, whatever they are called."""

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.reading.tables.vocabulary import TOTALS, key

# With fewer, a node's small weights could fit by chance, unless its label says "Total" too.
_FEWEST_SUMS, _FEWEST_COUNTS = 5, 8
_MEANS = ("mean", "average", "avg")


def total_line(labels: list[str], line: Array, across: Array, values: Array) -> int | None:
    """The last or the first line, if each of its cells adds up or counts the others across it.

    The arrays list the cells that are not 0. The lines are either the rows or the columns.
    """
    if not len(line) or not np.isfinite(values).all():
        return None
    sums, counts = np.bincount(across, values), np.bincount(across)
    for candidate, corner in ((len(labels) - 1, -1), (0, 0)):
        is_own, is_named = line == candidate, key(labels[candidate]) in TOTALS
        stated = np.bincount(across[is_own], values[is_own], len(sums))
        n_others = counts - (stated != 0)
        totals = [(sums - stated, _FEWEST_SUMS), (n_others, _FEWEST_COUNTS)]
        if key(labels[candidate]) in _MEANS:  # among rows that are much alike, any is the mean
            totals = [((sums - stated) / max(len(labels) - 1, 1), 1)]
        for total, fewest in totals:
            fits = np.isclose(stated, total, rtol=0.005, atol=0)  # the cells may be rounded
            proofs = stated[fits & (n_others > 1)]
            is_sure = len(proofs) >= fewest and np.any(proofs != values.min())
            fits[corner] = True  # where two lines of totals meet, the cell is often blank
            if fits.all() and (is_sure or (is_named and len(proofs))):
                return candidate
    return None
