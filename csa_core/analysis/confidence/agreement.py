"""Would another measure of clustering agree?"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.measures.registry import ALCC, ALCC_DEG2, TRANSITIVITY, Measure
from csa_core.strategies.registry import FAST_GREEDY, GREEDY_DEG2, GREEDY_TRANSITIVITY

GREEDY_FOR = {ALCC: FAST_GREEDY, ALCC_DEG2: GREEDY_DEG2, TRANSITIVITY: GREEDY_TRANSITIVITY}
"""The three measures of clustering, each with the greedy attack that aims at it."""


@dataclass(frozen=True, eq=False)
class Agreement:
    result: AttackResult
    """The attack in question."""
    greedy: Sequence[AttackResult]
    """The attacks of ``GREEDY_FOR``, in its order."""

    @property
    def attacks(self) -> list[AttackResult]:
        others = [one for one in self.greedy if one.chosen_by != self.result.chosen_by]
        return [self.result, *others]

    @property
    def common(self) -> Array:
        """The nodes that all three greedy attacks pick while there are triangles to break."""
        picks = [one.order[one.curves.triangles[:-1] > 0] for one in self.greedy]
        return reduce(lambda some, others: some[np.isin(some, others)], picks)


def ends(result: AttackResult, measure: Measure) -> tuple[float, float]:
    """A measure before and after an attack."""
    values = result.measure(measure.name)
    return float(values[0]), float(values[-1])
