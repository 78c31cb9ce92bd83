"""The current study's outcomes, answers and scenes, computed as jobs."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import streamlit as st

from csa_core.analysis.complete import why_no_attack
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Analysis, Found, Scenario
from csa_core.analysis.results import AttackKey
from csa_core.analysis.sections import Section
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.strategies.registry import ALL_STRATEGIES
from csa_core.views.scene import Scene, default_centres, make_scene
from csa_core.workspace.study import Study
from pages.shell import export, jobs
from pages.shell.navigation import page_link
from pages.widgets.text import notice


def has_triangles(study: Study, remedy: str = "") -> bool:
    """True if there is something to attack; otherwise says so."""
    if reason := why_no_attack(study.network):
        notice(f"{reason} {remedy}".strip())
        page_link("network", "Load another network, or see how this one was read")
    return not reason


def outcomes(
    study: Study, strategies: Iterable[str] | None = None, *, ties: bool = False
) -> list[Outcome]:
    """The outcomes that are ready, of these strategies or else the chosen ones.

    The rest run one at a time, the quick ones first, so that their times are comparable.
    With ``ties``, other orders of the ties are tried last.
    """
    runs = [
        study.scenario.key_of(name)
        for name in (study.strategies if strategies is None else strategies)
    ]
    with st.container():
        for run in sorted(runs, key=_turn):
            if not study.results.find(run) and not jobs.is_busy():
                _compute(study, run)
        known = [(run, found) for run in runs if (found := study.results.find(run))]
        for run, found in known if ties else ():
            others = run._replace(strategy=found.tie_strategy or run.strategy)
            if not study.results.find(others) and not jobs.is_busy():
                work = partial(study.results.outcome, others)
                if jobs.run(
                    key := ("ties", study.network, others), work, "Trying other orders of the ties"
                ):
                    jobs.forget(key[-1])
    return [study.results.with_ties(run, found) if ties else found for run, found in known]


def ask(
    study: Study, analysis: Analysis[Any], button: str = "", estimate: float = 0
) -> Section | None:
    """The answer to a question once it is known. From then on it is in the page's exports."""
    scenario, needs = study.scenario, analysis.needs(study.scenario)
    export.expect(analysis)
    if len(outcomes(study, needs)) < len(needs):
        return None
    if (found := compute(scenario, analysis, button, estimate)) is None:
        return None
    if analysis.is_stored:
        scenario.results.keep_finding(analysis.key(scenario), found)
    section = analysis.describe(scenario, found)
    export.offer_answer(analysis, section)
    return section


def compute(
    scenario: Scenario, analysis: Analysis[Found], button: str = "", estimate: float = 0
) -> Found | None:
    """A question's result, as a job unless it is instant. The job waits for any ``button``."""
    found = analysis.known(scenario) if analysis.is_stored or not analysis.activity else None
    if found is not None or not analysis.activity:
        return found
    inputs: object = (analysis, scenario, *analysis.needs(scenario))
    if analysis.is_stored:
        inputs = analysis.key(scenario)
    key, work = (analysis.name, scenario.network, inputs), partial(analysis.run, scenario)
    found = jobs.run(key, work, analysis.activity, ask=button, estimate=estimate, keep=8)
    if found is not None and analysis.is_stored:
        scenario.results.keep_finding(analysis.key(scenario), found)
    return found


def scene_around(network: Network, centres: tuple[int, ...]) -> Scene | None:
    """``make_scene`` as a job."""
    work = partial(make_scene, network, centres)
    return jobs.run(("scene", network, centres), work, "Laying out the drawing", keep=8)


def scene_of(network: Network, order: Array) -> Scene | None:
    """``default_scene`` as a job."""
    return scene_around(network, default_centres(network, order))


def _turn(run: AttackKey) -> int:
    """Single quick runs first, then the repeated random ones, then slow ones as registered."""
    if run.strategy.can_be_slow:
        return [*ALL_STRATEGIES, run.strategy.name].index(run.strategy.name)
    return -1 if run.strategy.is_random else -2


def _compute(study: Study, run: AttackKey) -> None:
    network, title = study.network, "Ranking" if run.strategy.attribute else run.strategy.title
    estimate: float | None = 0.0
    if run.strategy.can_be_slow:
        estimate = jobs.run(("estimate", network, run), run.estimate_seconds, title, keep=16)
    if estimate is None:
        return
    # Such a run serves every k, so a change of k must not start it afresh.
    key = ("attack", network, run.with_k(0) if run.strategy.ranks_once else run)
    if jobs.run(key, partial(study.results.outcome, run), title, estimate=estimate) is not None:
        jobs.forget(key[-1])  # the study keeps the outcome
