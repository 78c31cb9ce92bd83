"""The current study's outcomes and scenes, computed as jobs."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.complete import why_no_attack
from csa_core.analysis.results import AttackKey, ResultKey
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.strategies.registry import STRATEGIES
from csa_core.views.scene import Scene, default_centres, make_scene
from csa_core.workspace.study import Study
from pages.shell import jobs
from pages.shell.jobs import Result
from pages.shell.navigation import page_link
from pages.widgets.text import notice


def has_triangles(study: Study) -> bool:
    """True if there is something to attack; otherwise says so."""
    if reason := why_no_attack(study.network):
        notice(reason)
        page_link("network", "Load another network, or see how this one was read")
    return not reason


def outcomes(study: Study, strategies: Iterable[str] | None = None) -> list[Outcome]:
    """The outcomes that are ready, of these strategies or else the chosen ones.

    The rest run one at a time, the quick ones first, so that their times are comparable.
    """
    runs = [study.run_of(name) for name in (study.strategies if strategies is None else strategies)]
    with st.container():
        for run in sorted(runs, key=_turn):
            if not study.results.find(run) and not jobs.is_busy():
                _compute(study, run)
    return [found for run in runs if (found := study.results.find(run))]


def finding(
    study: Study, inquiry: ResultKey, work: Callable[[], Result], label: str, **job: Any
) -> Result | None:
    """``jobs.run`` for a result that the study keeps, and so saves and reports."""
    if (known := study.results.findings.get(inquiry)) is None:
        known = jobs.run((inquiry.kind, study.network, inquiry), work, label, **job)
        if known is not None:
            study.results.keep_finding(inquiry, known)
    return known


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
        return list(STRATEGIES.values()).index(run.strategy)
    return -1 if run.strategy.is_random else -2


def _compute(study: Study, run: AttackKey) -> None:
    network, title = study.network, run.strategy.title
    estimate: float | None = 0.0
    if run.strategy.can_be_slow:
        estimate = jobs.run(("estimate", network, run), run.estimate_seconds, title, keep=16)
    if estimate is None:
        return
    # Such a run serves every k, so a change of k must not start it afresh.
    key = ("attack", network, run.with_k(0) if run.strategy.ranks_once else run)
    if jobs.run(key, partial(study.results.outcome, run), title, estimate=estimate) is not None:
        jobs.forget(key[-1])  # the study keeps the outcome
