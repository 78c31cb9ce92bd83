"""Random numbers inside kernels: SplitMix64, whose whole state is one integer.

A kernel passes the state along by value, so it stays in a register and no thread shares it.
"""

import numpy as np

from csa_core.kernels.jit import Array, kernel


def new_states(seed: int, count: int) -> Array:
    """Starting states for ``count`` unrelated streams; more streams leave the first unchanged."""
    return np.random.default_rng(seed).integers(0, 2**64, count, np.uint64)


@kernel
def uniform(state: np.uint64) -> tuple[np.uint64, float]:
    """The next state, and a number from 0 up to but not including 1."""
    state += np.uint64(0x9E3779B97F4A7C15)
    bits = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return state, np.int64(bits >> np.uint64(11)) * 2.0**-53


@kernel
def below(state: np.uint64, count: int) -> tuple[np.uint64, int]:
    """The next state, and a whole number from 0 to ``count - 1``."""
    state, share = uniform(state)
    return state, int(share * count)
