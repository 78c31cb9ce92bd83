"""A protection plan in sentences and tables, for the page, the report and the command line."""

from decimal import ROUND_FLOOR, Decimal
from itertools import pairwise

import pandas as pd

from csa_core.analysis.protection import Protection, Step
from csa_core.analysis.sentences import before_and_after
from csa_core.attacks import AttackResult
from csa_core.measures.highest import TIE
from csa_core.network import Network
from csa_core.network.names import full_name
from csa_core.words import counted


def saving(subject: str, without: AttackResult, result: AttackResult) -> str:
    """What protecting ``subject``, such as "2 nodes", does to the ALCC that an attack leaves."""
    exposed, held = before_and_after(without.final_alcc, result.final_alcc)
    threat = f"an attack on {counted(result.k, 'node')}"
    if result.final_alcc <= without.final_alcc + TIE:
        return f"Protecting {subject} changes nothing: {threat} still leaves clustering at {held}."
    return f"Protecting {subject} holds clustering at {held} instead of {exposed} under {threat}."


def advice(plan: Protection) -> str:
    """The recommendation in a sentence."""
    more = "more " if len(plan.protected) > len(plan.recommended) else ""
    if plan.recommended:
        return saving(counted(len(plan.recommended), f"{more}node"), plan.baseline, plan.attack)
    if not len(plan.baseline.order):
        return f"No attack was found that lowers clustering, so no {more}nodes need protection."
    held, _ = before_and_after(plan.attack.final_alcc, plan.attack.final_alcc)
    lead = "No defence within this budget helps"
    if not plan.proved_optimal:
        lead = "No defence was found within this budget that helps"
    return (
        f"{lead}: an attack on {counted(plan.attack.k, 'node')} still takes clustering to {held}."
    )


def guarantee_statement(plan: Protection) -> str:
    """The proved floor, rounded down so that it stays true, beside the best attack."""
    _, reached = before_and_after(plan.baseline.final_alcc, plan.attack.final_alcc)
    floor = Decimal(plan.guarantee).quantize(Decimal(reached), ROUND_FLOOR)
    attack = f"attack of {counted(plan.attack.k, 'node')}"
    statement = f"No {attack} gets below {floor}; the best found reaches {reached}."
    if plan.attack.proved_optimal and floor != Decimal(reached):
        return f"{statement} The two differ only by rounding."
    return statement


def assurances(plan: Protection) -> list[str]:
    """What is proved about a plan, and what is not."""
    judge = "No attack is stronger than the one shown."
    if plan.attack.final_alcc == 0:
        judge = "The attack leaves no triangle."
    elif not plan.attack.proved_optimal:
        judge = "The attack shown is the strongest found in the time; a stronger one may exist."
    verdict = "Proved: no other choice within the budget does better."
    if not plan.proved_optimal:
        verdict = "This is the best defence found in the time; a better one may exist."
        if not plan.recommended:
            verdict = "A longer search may find a defence that helps."
    return [guarantee_statement(plan), f"{verdict} {judge}"]


def steps_table(plan: Protection) -> pd.DataFrame:
    """What each larger budget buys."""
    network = plan.attack.network
    return pd.DataFrame(
        [
            {
                "Budget": step.budget,
                "ALCC held": step.alcc,
                "Gain per node": (step.alcc - before.alcc) / (step.budget - before.budget),
                "Protect": _change(network, before, step),
                "Proved best": step.proved_optimal,
            }
            for before, step in pairwise(plan.steps)
        ]
    )


def recommended_table(plan: Protection, most: int | None = None) -> pd.DataFrame:
    network = plan.attack.network
    nodes = network.positions(plan.recommended[:most], "recommended nodes")
    steps = pd.Series(range(1, len(plan.baseline.order) + 1), plan.baseline.order)
    return pd.DataFrame(
        {
            "Node": [full_name(network, node) for node in nodes],
            "Otherwise removed at step": steps.reindex(nodes).astype("Int64").array,
            "Degree": network.degrees[nodes],
            "Triangles": network.triangles.per_node[nodes],
            "LCC": network.lcc[nodes],
        }
    )


def _change(network: Network, before: Step, step: Step) -> str:
    """How a defence differs from the one before it, since the best ones need not be nested."""
    old, new = set(before.nodes), set(step.nodes)
    added = network.list_names([node for node in step.nodes if node not in old])
    dropped = network.list_names([node for node in before.nodes if node not in new])
    if not added:
        return "nothing more"
    if dropped:
        return f"{added} in place of {dropped}"
    return f"also {added}" if old else added
