"""Spread: does clustering help things spread? Three lessons, each with its own link."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any

import streamlit as st

from csa_core.analysis.record import Analysis
from csa_core.analysis.shared_neighbours import SharedNeighbours
from csa_core.analysis.spread import INTERVALS, SpreadAfterAttacks, suggested_trials
from csa_core.experiments import rewiring
from csa_core.experiments.rewiring import CASCADE, COMPLEX, THRESHOLD, sweep, sweep_table
from csa_core.influence.models import BY_DEGREE, MODELS, Contagion
from csa_core.influence.shared_neighbours import MOST_SHARED
from csa_core.views.spread_charts import sweep_chart
from csa_core.workspace.study import Study
from pages.shell import export, jobs, results
from pages.shell.frame import page
from pages.shell.sidebar import ALL_CONTROLS, Control
from pages.widgets.choices import chosen_part, linked, show_part
from pages.widgets.figures import show_chart
from pages.widgets.sections import plot, show_answer, show_table
from pages.widgets.text import caption, facts, headline, notice, say

CHANCES = (0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.2, 0.3, 0.5, BY_DEGREE)


def choose_cascade(key: str, default: float | str) -> Contagion:
    chance = st.select_slider(
        "Cascade: chance that a try succeeds", CHANCES, **linked(key, CHANCES, default)
    )
    return Contagion("ic", probability=chance)


def choose_complex(key: str, default: int) -> Contagion:
    r = st.slider("Complex: active neighbours needed", 1, 10, **linked(key, range(1, 11), default))
    return Contagion("complex", r=r, with_neighbours=True)


def rewiring_lesson(study: Study) -> None:
    top = st.container(gap="xsmall")
    chart, controls = st.columns([2.6, 1], gap="medium")
    with controls:
        say(
            f"Take a wrap-around grid of {rewiring.SIDE**2:,} nodes, each linked to all within "
            f"{rewiring.HOPS} steps. Move more and more of its edges to random pairs, which breaks "
            "triangles, and see how far something spreads."
        )
        cascade = choose_cascade("torus_chance", CASCADE.probability)
        contagions = (cascade, THRESHOLD, choose_complex("torus_r", COMPLEX.r))
    seed = study.problem.seed
    with chart:
        runs = [
            jobs.run(
                ("sweep", one, seed), partial(sweep, one, seed), "Simulating", keep=64, shared=True
            )
            for one in contagions
        ]
        if not (sweeps := [run for run in runs if run]):
            return
        show_chart(sweep_chart(sweeps), "rewiring")
        caption(f"{INTERVALS} One grid per level, from seed {seed}.")
    with top:
        headline(rewiring.answer(sweeps))
    facts((one.title, one.rule) for one in contagions)
    say(
        "The paper expects spread to fall with clustering. But where one contact can be enough, "
        "an edge inside a triangle often leads to someone who is already active, and a rewired "
        "edge leads somewhere new. Where it takes several contacts, triangles are what supplies "
        "them. Try needing fewer neighbours: how few make the collapse go away?"
    )
    show_table(table := sweep_table(sweeps))
    export.offer_table(table)


def show_lesson(study: Study, choose: Callable[[], Analysis[Any]], moral: str) -> None:
    """The answer, its chart with the controls of ``choose`` beside it, and its table."""
    top = st.container()
    chart, controls = st.columns([2.6, 1], gap="medium")
    with controls:
        question = choose()
        say(moral)
    with chart:
        if not (answer := results.ask(study, question)):
            return
        plot(answer.charts[0], height=440)
    with top:
        show_answer(answer)
    show_table(answer.tables[0])


def attacks_lesson(study: Study) -> None:
    def choose() -> SpreadAfterAttacks:
        contagion = choose_model()
        is_longer = st.toggle("Ten times the trials", **linked("more_trials", (False, True), False))
        trials = suggested_trials(study.network) * (10 if is_longer else 1)
        return SpreadAfterAttacks(**asdict(contagion), trials=trials)

    if not results.has_triangles(study):
        return
    if all(study.scenario.key_of(name).strategy.is_random for name in study.strategies):
        notice("Choose a strategy other than random failure in the sidebar.")
        return
    moral = (
        "Any removal leaves fewer nodes to reach, so the fair comparison is with removing as many "
        "at random. Hubs and bridges carry spread, whether or not they sit in triangles."
    )
    show_lesson(study, choose, moral)


def choose_model() -> Contagion:
    names = list(MODELS)
    model = st.radio("Model", names, format_func=MODELS.__getitem__, **linked("model", names, "ic"))
    if model == "lt":
        return THRESHOLD
    return choose_cascade("chance", 0.1) if model == "ic" else choose_complex("r", 2)


def shared_neighbours_lesson(study: Study) -> None:
    def choose() -> SharedNeighbours:
        choice = linked("shared", range(MOST_SHARED + 1), SharedNeighbours.shared)
        return SharedNeighbours(st.slider("Friends you share, j", 0, MOST_SHARED, **choice))

    moral = (
        "Telling the friend yourself fails half the time. Each shared friend is a detour of two "
        "steps, which fails three times in four. All of them fail with chance ½·(¾)ʲ, so the "
        "news arrives with chance at least 1\u00a0−\u00a0½·(¾)ʲ. Longer detours can "
        "only add to that. This is about one neighbour; it does not say that the news travels far."
    )
    show_lesson(study, choose, moral)


LESSONS = {
    "Attacks": attacks_lesson,
    "Shared neighbours": shared_neighbours_lesson,
    "Rewiring": rewiring_lesson,
}
TITLES = {"Rewiring": "The paper's experiment"}
CONTROLS: dict[str, tuple[Control, ...]] = {
    "Rewiring": ("seed",),
    "Attacks": ALL_CONTROLS,
    "Shared neighbours": ("network", "seed"),
}

# Addresses once left out the part if it was "Rewiring", which was then the first.
if "part" not in st.query_params and {"torus_chance", "torus_r"} & set(st.query_params):
    st.query_params["part"] = "Rewiring"

with page("Spread", lambda: CONTROLS[chosen_part("part", list(LESSONS))]) as study:
    show_part(study, "part", LESSONS, lambda name: TITLES.get(name, name), always=True)
