"""Paper: rerun its evaluation, and set each of its claims beside the result."""

from functools import partial
from itertools import groupby

import pandas as pd
import streamlit as st

from csa_core.analysis.outcomes import strongest
from csa_core.analysis.sections import Table
from csa_core.analysis.sentences import answer
from csa_core.analysis.series import decay_chart, series_of
from csa_core.experiments.claims import VERDICTS, Judgement, judge, tally
from csa_core.experiments.datasets import DATASETS, PAPER
from csa_core.experiments.evaluation import (
    BUDGETS,
    SYNTHETIC,
    Evaluation,
    evaluate,
    evaluate_real,
    first_look,
)
from csa_core.experiments.experiment import Experiment
from csa_core.experiments.small_case import PRESET, SmallCase
from csa_core.measures.registry import ALCC, MAX_LCC
from csa_core.network import Network
from csa_core.views.attack_drawings import critical_drawing, residual_drawing
from csa_core.views.paper_charts import claims_table, time_chart
from csa_core.workspace.study import Study
from pages.panels import paper_data
from pages.shell import export, jobs, results
from pages.shell.frame import page
from pages.widgets.choices import linked, show_part
from pages.widgets.figures import show_chart, show_drawing
from pages.widgets.sections import plot, show_table
from pages.widgets.text import caption, headline, say, section

ABOUT = f"{PAPER}. FAGA is its fast greedy attack."
NETWORKS = {
    PRESET: "35 nodes",
    **SYNTHETIC,
    **{key: dataset.title for key, dataset in DATASETS.items()},
}


def synthetic_results(study: Study) -> Evaluation | None:
    seed = study.problem.seed
    return jobs.run(
        ("paper", seed),
        partial(evaluate, seed),
        "Checking all the claims",
        estimate=20,
        ask="Rerun the paper's experiments",
        keep=2,
        shared=True,
    )


def real_results(study: Study, networks: dict[str, Network]) -> dict[str, Experiment]:
    """One at a time, so that the running times are comparable."""
    found, seed = {}, study.problem.seed
    for key, network in networks.items():
        work = partial(evaluate_real, key, network, seed)
        job = (f"paper-{key}", network, seed)
        if not jobs.is_busy() and (done := jobs.run(job, work, "Rerunning the paper", keep=1)):
            found[key] = done
    return found


def first_results(study: Study) -> Evaluation | None:
    seed = study.problem.seed
    work = partial(first_look, seed)
    return jobs.run(("first look", seed), work, "Solving the 35-node networks", shared=True)


def claims_part(study: Study) -> None:
    top, offer = st.container(gap="xsmall"), st.container()
    picture, beside = st.columns([1, 1.25], gap="medium")
    with offer:
        evaluation = synthetic_results(study) or first_results(study)
    with st.expander("Add the paper's real networks: ArXiv, NetHEPT and Facebook"):
        networks = paper_data.real_networks()
    if not evaluation:
        return
    with picture:
        show_best_set(evaluation.small, "claims-optimum")
        caption(evaluation.small.answer)
    if not evaluation.is_first_look:
        for key, experiment in real_results(study, networks).items():
            evaluation = evaluation.including(key, experiment)
    judgements = judge(evaluation)
    with top:
        headline(tally(judgements))
        caption(f"{ABOUT} Rerun with seed {evaluation.seed}.")
    with beside:
        if evaluation.is_first_look:
            st.html(claims_table(judgements, has_rules=False))
            return
        shown = evaluation.experiments["ws"]
        plot(decay_chart(list(shown.outcomes.values()))._replace(name="claims-curves"))
        caption(f"{shown.title}: {shown.summary}")
    show_claims(judgements)


def show_claims(judgements: list[Judgement]) -> None:
    only = st.pills("Show only", VERDICTS, **linked("verdict", VERDICTS, None))
    shown = [judgement for judgement in judgements if only in (None, judgement.verdict)]
    for topic, group in groupby(shown, lambda judgement: judgement.topic):
        section(topic)
        st.html(claims_table(list(group)))
    caption(
        "The paper states most claims in words, so each test is this program's reading of them. "
        "A signed percentage is the change in ALCC at k.",
        BUDGETS,
        "Random failure is a mean of repeated runs. Curves has the details of each network.",
    )
    frame = pd.DataFrame(judgements).rename(columns=str.capitalize)
    export.offer_table(Table("paper-claims", "Claims", frame.copy))


def curves_part(study: Study) -> None:
    key = st.pills(
        "Network",
        list(NETWORKS),
        format_func=NETWORKS.__getitem__,
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **linked("on", list(NETWORKS), next(iter(NETWORKS))),
    )
    with st.container():
        if key in DATASETS:
            show_real(study, key)
        elif evaluation := (first_results if key == PRESET else synthetic_results)(study):
            show_experiment(evaluation.experiments[key])
        elif key != PRESET:
            say("The rerun attacks each synthetic network with all six of the paper's strategies.")


def show_real(study: Study, key: str) -> None:
    above = st.container()
    with st.container(border=True):
        network = paper_data.real_network(key)
    with above:
        if not network:
            say("The real networks do not come with this program. Download or supply this one.")
        elif experiment := real_results(study, {key: network}).get(key):
            show_experiment(experiment)


def show_experiment(experiment: Experiment) -> None:
    best = strongest(list(experiment.outcomes.values()))
    with st.container(gap="xsmall"):
        headline(answer(best))
        caption(f"{experiment.title}: {experiment.summary} Strongest here: {best.title}.")
    show_measures(experiment)


def show_measures(experiment: Experiment) -> None:
    outcomes = list(experiment.outcomes.values())
    for column, measure in zip(st.columns(2, gap="medium"), (ALCC, MAX_LCC), strict=True):
        with column:
            plot(decay_chart(outcomes, measure, rises=True)._replace(name=f"paper-{measure.name}"))
    show_chart(
        time_chart(series_of(outcomes), [one.result.seconds for one in outcomes]), "paper-time"
    )
    credit = experiment.network.origin.credit
    notes = [
        "Times are for choosing the nodes, without compiling or the first count of triangles.",
        BUDGETS,
        f"Data: {credit}" if credit else "",
    ]
    formats = {
        "Final ALCC": ".6f",
        "Fall (%)": ".1f",
        "Final maximum LCC": ".3f",
        "Time (s)": ".4f",
    }
    show_table(table := Table("paper", "Results", experiment.to_frame, formats, notes=notes))
    export.offer_table(table)


def show_best_set(small: SmallCase, key: str, is_removed: bool = False) -> None:
    optimum, draw = small.optimum, residual_drawing if is_removed else critical_drawing
    if scene := results.scene_around(optimum.network, ()):
        show_drawing(draw(scene, optimum, len(optimum.order)), key, height=360, group="35")


def optimum_part(study: Study) -> None:
    section("Can seven nodes break every triangle among 35?")
    if not (first := first_results(study)):
        return
    small, optimum = first.small, first.small.optimum
    with st.container(gap="xsmall"):
        headline(small.answer)
        caption(small.how_chosen)
    before, after = st.columns(2, gap="small")
    with before:
        st.markdown(f"**The best set** in the intact network, ALCC {optimum.alcc[0]:.4f}")
        show_best_set(small, "optimum")
    with after:
        st.markdown(f"**Residual network**, ALCC {optimum.final_alcc:.4f}")
        show_best_set(small, "left", is_removed=True)
    say(
        "Each pair of nodes is linked with chance 0.2. A network this small can be solved exactly, "
        "which shows how good the fast greedy is: the optimum beats it on "
        f"{small.n_greedy_beaten} of the {len(small.seeds)} seeds."
    )
    show_measures(small.experiment)


with page("Paper", ["seed"]) as study:
    parts = {"Claims": claims_part, "Curves": curves_part, "Optimum": optimum_part}
    show_part(study, "show", parts)
