"""The fast greedy beside random failure, even while the engine is still being compiled."""

import os
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from csa_core.analysis.critical_nodes import describe_attack
from csa_core.analysis.outcomes import Outcome, outcome_of
from csa_core.analysis.sections import Section
from csa_core.analysis.series import decay_chart
from csa_core.problem import Problem
from csa_core.strategies.registry import FAST_GREEDY, RANDOM_FAILURE

STRATEGIES = (FAST_GREEDY, RANDOM_FAILURE)
_MOST_EDGES, _MOST_REMOVED, _MOST_SECONDS = 500, 20, 5


def first_answer(found: list[Outcome]) -> Section:
    result, attack = found[0].result, describe_attack(found[0])
    names = result.items.list_names(result.order, 8) or "nothing"
    picks = f"{result.network.origin.name}. The fast greedy strategy removes {names}."
    return replace(attack, notes=[picks, *attack.notes], charts=[decay_chart(found)], tables=())


def without_compiling(problem: Problem) -> Section | None:
    """From a process that runs the kernels as plain Python; None if that would be slow."""
    if problem.network.n_edges > _MOST_EDGES or problem.k > _MOST_REMOVED or not problem.is_plain:
        return None
    try:
        answer = subprocess.check_output(
            [sys.executable, "-m", __name__],
            input=pickle.dumps(problem),
            cwd=Path(__file__).parents[2],
            env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
            timeout=_MOST_SECONDS,
        )
    except (OSError, subprocess.SubprocessError):  # the engine will answer soon enough
        return None
    return pickle.loads(answer)


if __name__ == "__main__":
    asked = pickle.load(sys.stdin.buffer)
    pickle.dump(first_answer([outcome_of(asked, one) for one in STRATEGIES]), sys.stdout.buffer)
