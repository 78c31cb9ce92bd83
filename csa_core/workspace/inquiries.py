"""The inquiries whose arguments are read again, by the report or by a notebook."""

import zlib
from collections.abc import Sequence
from dataclasses import replace

from csa_core.analysis.compare import Outcome
from csa_core.analysis.results import ResultKey
from csa_core.influence.models import Contagion
from csa_core.problem import Problem


def spread_inquiry(
    problem: Problem, contagion: Contagion, trials: int, attacks: Sequence[Outcome]
) -> ResultKey:
    """Spread after these attacks. A checksum stands for the nodes that each one removed."""
    model = contagion.model, contagion.probability, contagion.r, contagion.with_neighbours
    removals = (
        f"{one.strategy.name} {zlib.crc32(one.result.order.astype('<i4').tobytes())}"
        for one in attacks
    )
    return ResultKey("spread", replace(problem, time_limit=None), (*model, trials, *removals))


def contagion_of(inquiry: ResultKey) -> Contagion:
    """The model of a ``spread_inquiry``."""
    return Contagion(*inquiry.arguments[:4])  # type: ignore[arg-type]
