"""One weighted network at several cut-offs, to be set side by side."""

from collections.abc import Iterable

import numpy as np

from csa_core.network import Network
from csa_core.network.weights import CutOff
from csa_core.reading.filtering import at_cut_off


def at_cut_offs(
    network: Network,
    min_weights: Iterable[float] = (),
    densities: Iterable[float] = (),
    absolute: bool = False,
) -> dict[str, Network]:
    """One weighted network at several cut-offs, each named after its own."""
    size = "|weight|" if absolute else "weight"
    return {
        **{
            f"{size} ≥ {w:.15g}": at_cut_off(network, CutOff(w, None, absolute))
            for w in min_weights
        },
        **{
            f"density {100 * d:.10g}%": at_cut_off(network, CutOff(None, d, absolute))
            for d in densities
        },
    }


def suggested_cut_offs(network: Network) -> list[float]:
    """Up to five round weights, from one that keeps most pairs to one that keeps a tenth.

    >>> from csa_core.datasets.examples import load_example
    >>> suggested_cut_offs(load_example("karate"))
    [1.0, 2.0, 3.0, 4.0, 5.0]
    """
    network = network.unfiltered
    strengths = network.weights.strengths if network.weights else np.empty(0)
    if not len(known := strengths[np.isfinite(strengths)]):
        return []
    # A matrix weighs nearly every pair, and so is cut to the densities that studies use.
    scale = min(1.0, 0.2 * network.n_nodes * (network.n_nodes - 1) / len(known))
    kept = scale * np.array([1, 0.75, 0.5, 0.25, 0.1])
    values = np.unique(np.quantile(known, 1 - kept, method="lower")).tolist()
    for digits in range(2, 17):
        if len(rounded := sorted({float(f"{v:.{digits}g}") for v in values})) == len(values):
            return rounded
    return values
