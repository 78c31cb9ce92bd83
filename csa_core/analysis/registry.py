"""Every question, in the order of a report. One that is not listed cannot be asked or saved."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from csa_core.analysis.compare import Comparison, MeasureCurves
from csa_core.analysis.confidence.agreement import AgreementCheck
from csa_core.analysis.confidence.coefficients import CoefficientCheck
from csa_core.analysis.confidence.fall import FallParts
from csa_core.analysis.confidence.null_model import NullModelCheck
from csa_core.analysis.confidence.own_list import OwnListTest
from csa_core.analysis.confidence.stability import StabilityCheck
from csa_core.analysis.effects_alone import EffectsAlone
from csa_core.analysis.lower_bound import LowerBound
from csa_core.analysis.protection import ProtectionPlan
from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.reinforcement import ReinforcementPlan
from csa_core.analysis.repair import RepairPlan
from csa_core.analysis.sections import Section
from csa_core.analysis.shared_neighbours import SharedNeighbours
from csa_core.analysis.side_by_side import SideBySide
from csa_core.analysis.spread import SpreadAfterAttacks
from csa_core.analysis.target import TargetSearch
from csa_core.analysis.what_if import WhatIf

_ENTRIES: tuple[type[Analysis[Any]], ...] = (
    Comparison,
    MeasureCurves,
    EffectsAlone,
    WhatIf,
    OwnListTest,
    FallParts,
    AgreementCheck,
    StabilityCheck,
    NullModelCheck,
    CoefficientCheck,
    LowerBound,
    TargetSearch,
    ProtectionPlan,
    ReinforcementPlan,
    RepairPlan,
    SideBySide,
    SpreadAfterAttacks,
    SharedNeighbours,
)
ANALYSES = {entry.name: entry for entry in _ENTRIES}
Asked = Mapping[str, Sequence[Analysis[Any]]]
"""By name, the questions whose answers a user has had on screen."""


def sections(scenario: Scenario, asked: Asked) -> Iterator[Section]:
    """The answers that are known for these settings: as ``asked``, or else as last shown."""
    for name, kind in ANALYSES.items():
        if not kind.applies(scenario) or kind.lacks_triangles(scenario):
            continue
        otherwise = [kind.last_shown(scenario) or kind.usual(scenario)]
        for analysis in filter(None, asked.get(name, otherwise)):
            if (found := analysis.known(scenario)) is not None:
                yield analysis.describe(scenario, found)
