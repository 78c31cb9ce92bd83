"""What a report or a workbook holds of a study, so that the two cannot disagree."""

from typing import NamedTuple

from csa_core.analysis.compare import MeasureCurves
from csa_core.analysis.confidence.stability import Stability, known_stability
from csa_core.analysis.critical_nodes import describe_attack
from csa_core.analysis.outcomes import Outcome, strongest
from csa_core.analysis.registry import Asked, sections
from csa_core.analysis.sections import Section
from csa_core.clusterings import STRENGTHS, UNWEIGHTED
from csa_core.exports.methods import methods
from csa_core.network import Network
from csa_core.version import __version__
from csa_core.words import counted
from csa_core.workspace.study import Study

LEADING_NAMES, _MOST_NAMES, _MOST_ATTRIBUTES = 20, 200, 2


class Contents(NamedTuple):
    chosen: Outcome | None
    """The attack that was on show, or else the strongest."""
    attack: Section | None
    stability: Stability | None
    outcomes: list[Outcome]
    measures: list[str]
    sections: list[Section]
    conditions: list[str]
    network: list[tuple[str, str]]
    settings: list[tuple[str, str]]
    methods: str
    references: list[str]


def contents_of(study: Study, asked: Asked | None, chosen: Outcome | None) -> Contents:
    scenario, asked = study.scenario, asked or {}
    known, answers = scenario.known_outcomes(), list(sections(scenario, asked))
    chosen = chosen or (strongest(known, scenario.measure) if known else None)
    chosen = None if scenario.measure.needs_triangles and not study.network.n_triangles else chosen
    stability = known_stability(scenario, chosen.result) if chosen else None
    outcomes = known or ([chosen] if chosen else [])
    charted = (
        one.measure for one in asked.get(MeasureCurves.name, ()) if isinstance(one, MeasureCurves)
    )
    return Contents(
        chosen,
        describe_attack(chosen, stability, _MOST_ATTRIBUTES, scenario.measure) if chosen else None,
        stability,
        outcomes,
        [scenario.measure.name, *charted],
        answers,
        _conditions(study),
        _network_facts(study.network),
        _settings(study),
        *methods(study, answers, outcomes),
    )


def _conditions(study: Study) -> list[str]:
    """All that the answer depends on. The notes tell of any cut-off or filter."""
    network, protected, kind = study.network, study.problem.protected, study.problem.coefficient
    spared = f"Protected, and so never removed: {study.items.list_names(protected, LEADING_NAMES)}."
    return [
        spared if protected else f"No {study.items.noun} is protected.",
        *([] if kind is UNWEIGHTED else [f"Clustering is {kind.title}. {kind.meaning}"]),
        *[STRENGTHS] * kind.uses_weights,
        *(f"{name}: {text}." for name, text in network.origin.facts if name == "Projection"),
        *network.origin.notes,
    ]


def _network_facts(network: Network) -> list[tuple[str, str]]:
    size = f"{counted(network.n_nodes, 'node')}, {counted(network.n_edges, 'edge')}"
    return [
        ("Size", f"{size}, {counted(network.n_triangles, 'triangle')}"),
        (
            "Unweighted clustering" if len(network.clusterings) > 1 else "Clustering",
            f"ALCC {network.alcc:.6f}, transitivity {network.transitivity:.4f}",
        ),
        *network.origin.facts,
        ("Data", network.origin.credit),
    ]


def _settings(study: Study) -> list[tuple[str, str]]:
    problem, names = study.problem, study.items.list_names
    strategies = [outcome.strategy for outcome in study.scenario.known_outcomes()]
    is_timed = any(strategy.proves for strategy in strategies)
    return [
        ("Clustering", problem.coefficient.title),
        (
            f"{problem.fails.capitalize()} to remove (k)",
            f"{study.k:,}" + f" ({study.k_text})" * ("%" in study.k_text),
        ),
        ("Judged by", study.scenario.measure.axis),
        ("Strategies", "; ".join(strategy.title for strategy in strategies)),
        (f"Protected {problem.fails}", names(problem.protected, _MOST_NAMES) or "None"),
        ("Your list", names(study.own_list, _MOST_NAMES)),
        ("Time for the exact search", f"{problem.time_limit:g} s" if is_timed else ""),
        ("Seed", str(problem.seed)),
        ("Version", f"csa {__version__}"),
    ]
