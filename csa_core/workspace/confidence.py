"""What a study knows about how far an attack can be trusted."""

from collections.abc import Hashable
from typing import Any

from csa_core.analysis.confidence.agreement import GREEDY_FOR, Agreement
from csa_core.analysis.confidence.null_model import NullModel
from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.results import ResultKey
from csa_core.attacks import AttackResult
from csa_core.workspace.study import Study

STABILITY, NULL_MODEL = "stability", "null_model"
"""The kinds of finding."""


def inquiry_about(result: AttackResult, kind: str, *arguments: Hashable) -> ResultKey:
    return ResultKey(kind, result.problem, (result.strategy, *arguments))


def known_stability(study: Study, result: AttackResult) -> Stability | None:
    return _latest(study, result, STABILITY)


def known_null_model(study: Study, result: AttackResult) -> NullModel | None:
    return _latest(study, result, NULL_MODEL)


def known_agreement(study: Study, result: AttackResult) -> Agreement | None:
    found = [study.results.find(study.run_of(strategy.name)) for strategy in GREEDY_FOR.values()]
    return Agreement(result, [one.result for one in found if one]) if all(found) else None


def _latest(study: Study, result: AttackResult, kind: str) -> Any:
    for inquiry, finding in reversed(study.current_findings(kind)):
        if (inquiry.arguments[0], inquiry.problem.seed) == (result.strategy, result.problem.seed):
            return finding
    return None
