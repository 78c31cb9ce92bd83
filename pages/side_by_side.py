"""Side by side: one strategy on several networks, or on one network at several cut-offs."""

from functools import partial

import streamlit as st

from csa_core.analysis.sections import Section
from csa_core.analysis.side_by_side import SideBySide, unlike_sizes
from csa_core.problem import as_share
from csa_core.strategies.registry import ALL_STRATEGIES, FAST_GREEDY, STRATEGIES, strategy_called
from csa_core.words import listed
from csa_core.workspace.study import Study
from pages.panels.comparing import choose_cut_offs, choose_networks
from pages.shell import jobs, results
from pages.shell.frame import page
from pages.shell.sidebar import Control
from pages.widgets.choices import chosen_part, linked
from pages.widgets.rankings import choose_measure
from pages.widgets.sections import plot, show_answer, show_table
from pages.widgets.text import caption, notice

USUAL_SHARE = "5%"
WAYS = {"networks": "Several networks", "cut-offs": "One network at several cut-offs"}


def question_for(study: Study, studies: dict[str, Study], name: str) -> SideBySide:
    """The sidebar's k is taken as a share if it is a count that some network does not have."""
    k, problem = study.k_text, study.problem
    scenarios, strategy = {}, strategy_called(name)
    for title, one in studies.items():
        scenario = one.scenario_like(problem)
        if (
            one.network.obstacle(problem.coefficient)
            or strategy.obstacle(scenario.problem)
            or not scenario.problem.items.count
        ):
            continue
        scenarios[title] = scenario
    if unable := [title for title in studies if title not in scenarios]:
        notice(
            "Left out, for lack of edges, weights above 0, direction or "
            f"the attribute: {listed(unable)}."
        )
    if "%" not in k and any(study.k > one.problem.items.count for one in scenarios.values()):
        k = as_share(study.k, study.items.count)
        caption(f"Some have under {study.items.counted(study.k)}, so k is taken as a share.")
    return SideBySide.of(scenarios, name, k, study.scenario.measure.name)


def ask(study: Study, question: SideBySide) -> Section | None:
    scenario, strategy = study.scenario, strategy_called(question.strategy)
    seconds: float | None = 0.0
    if strategy.can_be_slow and question.known(scenario) is None:
        keys = {question.attack_on(scenario, name): one for name, one in question.networks.items()}
        due = (key.estimate_seconds() for key, one in keys.items() if not one.results.find(key))
        key = ("side estimate", study.network, question.key(scenario))
        seconds = jobs.run(key, partial(sum, due, 0.0), "Estimating the time", keep=1)
    return None if seconds is None else results.ask(study, question, estimate=seconds)


def controls() -> list[Control]:
    is_exact = strategy_called(chosen_part("strategy", list(STRATEGIES))).proves
    usual: list[Control] = ["network", "question", "k", "seed"]
    return [*usual, "time_limit"] if is_exact else usual


with page("Side by side", controls) as study:
    top = st.container()
    chart, choices = st.columns([2.2, 1], gap="medium")
    with choices:
        choose_measure(study)
        names = [
            name
            for name in dict.fromkeys((*ALL_STRATEGIES, *study.chosen))
            if not strategy_called(name).obstacle(study.problem)
        ]
        strategy = st.selectbox(
            "Strategy",
            names,
            format_func=lambda name: strategy_called(name).title,
            **linked("strategy", names, FAST_GREEDY.name),
        )
        way = "networks"
        if study.network.unfiltered.weights:
            choice = linked("across", list(WAYS), way)
            way = st.radio("Compare", list(WAYS), format_func=WAYS.__getitem__, **choice)
        with st.container():
            studies = choose_networks(study) if way == "networks" else choose_cut_offs(study)
        question = question_for(study, studies, strategy)
    with chart:
        answer = ask(study, question) if question.networks else None
        for figure in answer.charts if answer else ():
            plot(figure, height=480 + 20 * (len(figure.series) // 8))
    if answer and (found := question.known(study.scenario)):
        with top:
            show_answer(answer)
        if unlike_sizes(found.networks, question.k, study.problem.fails):
            choices.button(
                f"Set k to {USUAL_SHARE}",
                on_click=study.change,
                kwargs={study.key("k"): USUAL_SHARE},
            )
        for table in answer.tables:
            show_table(table)
