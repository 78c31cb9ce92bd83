"""The three defences in one sentence."""

from csa_core.analysis.protection import ProtectionPlan
from csa_core.analysis.record import Scenario
from csa_core.analysis.reinforcement import ReinforcementPlan
from csa_core.analysis.repair import FAILURES, RepairPlan
from csa_core.words import counted


def compare_defences(scenario: Scenario) -> str:
    """Those that were last shown for these settings; empty unless there are two."""
    said = []
    if (asked := ProtectionPlan.last_shown(scenario)) and (safe := asked.known(scenario)):
        nodes = counted(len(safe.recommended), "node")
        said.append(f"protecting {nodes} holds it at {safe.attack.final_alcc:.3f}")
    if (planned := ReinforcementPlan.last_shown(scenario)) and (plan := planned.known(scenario)):
        edges = counted(len(plan.pairs), "edge")
        said.append(f"adding {edges} beforehand holds it at {plan.attack.final_alcc:.3f}")
    if (later := RepairPlan.last_shown(scenario)) and (mended := later.known(scenario)):
        after = "your failures" if later.strategy == FAILURES else mended.attack.chosen_by.title
        edges = counted(len(mended.pairs), "edge")
        said.append(f"adding {edges} after {after} brings it to {mended.alcc[-1]:.3f}")
    lead = f"The defences compared, with clustering at {scenario.problem.alcc:.3f} when intact"
    return f"{lead}: {'; '.join(said)}." if len(said) > 1 else ""
