"""Fewer points for the browser, with the same outline."""

import numpy as np

from csa_core.kernels.jit import Array

MOST_POINTS = 1000


def thin(values: Array, most: int = MOST_POINTS) -> Array:
    """At most ``most`` indices: both ends, and the peak and trough of every stretch between.

    >>> thin(np.array([5, 4, 9, 3, 3, 2, 0, 1, 1, 1]), 6).tolist()
    [0, 2, 3, 5, 6, 9]
    """
    if len(values) <= most:
        return np.arange(len(values))
    width = -(-len(values) // (most // 2 - 1))
    stretches = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    starts = np.arange(len(stretches)) * width
    extremes = (starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1))
    return np.unique(np.concatenate(([0, len(values) - 1], *extremes)))
