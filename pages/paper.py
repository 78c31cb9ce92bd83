"""Paper: rerun its evaluation, and set each of its claims beside the result."""

from functools import partial
from itertools import groupby

import pandas as pd
import streamlit as st

from csa_core.analysis.sentences import ALCC_MEANING, answer, caveats
from csa_core.analysis.tables import strongest
from csa_core.experiments.claims import CLAIMS, VERDICTS, judge, tally
from csa_core.experiments.datasets import DATASETS, PAPER
from csa_core.experiments.evaluation import BUDGETS, SYNTHETIC, Evaluation, evaluate, evaluate_real
from csa_core.experiments.experiment import Experiment
from csa_core.experiments.small_case import PRESET, solve_small_case
from csa_core.measures.registry import ALCC, MAX_LCC
from csa_core.network import Network
from csa_core.views.attack_drawings import critical_drawing, residual_drawing
from csa_core.views.decay import decay_chart
from csa_core.views.paper_charts import claims_table, time_chart
from csa_core.views.series import chart_notes, series_of
from csa_core.workspace.study import Study
from pages.panels import paper_data
from pages.panels.takeaway import csv_button
from pages.shell import jobs, results
from pages.shell.frame import page
from pages.widgets.choices import linked, show_part
from pages.widgets.figures import show_chart, show_drawing
from pages.widgets.text import caption, headline, say, section

ABOUT = f"{PAPER}. FAGA is its fast greedy attack."
NETWORKS = {
    **SYNTHETIC,
    PRESET: "35 nodes",
    **{key: dataset.title for key, dataset in DATASETS.items()},
}


def synthetic_results(study: Study) -> Evaluation | None:
    seed = study.problem.seed
    return jobs.run(
        ("paper", seed),
        partial(evaluate, seed),
        "Rerunning the paper",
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


def claims_part(study: Study) -> None:
    top = st.container(gap="xsmall")
    with st.container():
        evaluation = synthetic_results(study)
    with st.expander("Add the paper's real networks: ArXiv, NetHEPT and Facebook"):
        networks = paper_data.real_networks()
    if evaluation is None:
        with top:
            headline("Do the paper's results hold when its experiments are run again?")
            caption(ABOUT, "The rerun makes its own networks, offline, and tests the claims below.")
        section("What the paper claims, not yet checked")
        for topic, claims in CLAIMS.items():
            st.markdown("\n".join([f"**{topic}**", *(f"- {claim.text}" for claim in claims)]))
        return
    for key, experiment in real_results(study, networks).items():
        evaluation = evaluation.including(key, experiment)
    judgements = judge(evaluation)
    with top:
        headline(tally(judgements))
        caption(f"{ABOUT} Rerun with seed {evaluation.seed}.")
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
    csv_button(lambda: pd.DataFrame(judgements).rename(columns=str.capitalize), "paper-claims")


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
        elif evaluation := synthetic_results(study):
            show_experiment(evaluation.experiments[key])
        else:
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
            show_chart(decay_chart(series_of(outcomes, measure), measure), f"paper-{measure.name}")
    caption(*chart_notes(outcomes), *caveats(outcomes))
    show_chart(
        time_chart(series_of(outcomes), [one.result.seconds for one in outcomes]), "paper-time"
    )
    number = st.column_config.NumberColumn
    st.dataframe(
        experiment.to_frame(),
        hide_index=True,
        column_config={
            "Removed": number(format="localized"),
            "Final ALCC": number(format="%.6f"),
            "Fall (%)": number(format="%.1f"),
            "Final maximum LCC": number(format="%.3f"),
            "Time (s)": number(format="%.4f"),
        },
    )
    credit = experiment.network.origin.credit
    caption(
        "Times are for choosing the nodes, without compiling or the first count of triangles.",
        BUDGETS,
        f"Data: {credit}" if credit else "",
    )
    csv_button(experiment.to_frame, "paper", experiment.network)


def optimum_part(study: Study) -> None:
    seed = study.problem.seed
    section("Can seven nodes break every triangle among 35?")
    small = jobs.run(("small", seed), partial(solve_small_case, seed), "Searching", shared=True)
    if not small:
        return
    optimum = small.optimum
    with st.container(gap="xsmall"):
        headline(small.answer)
        caption(small.how_chosen)
    if scene := results.scene_around(optimum.network, ()):
        step = len(optimum.order)
        before, after = st.columns(2, gap="small")
        with before:
            st.markdown(f"**The best set** in the intact network, ALCC {optimum.alcc[0]:.4f}")
            show_drawing(critical_drawing(scene, optimum, step), "optimum", height=380, group="35")
        with after:
            st.markdown(f"**Residual network**, ALCC {optimum.final_alcc:.4f}")
            show_drawing(residual_drawing(scene, optimum, step), "left", height=380, group="35")
    say(
        "Each pair of nodes is linked with chance 0.2. A network this small can be solved exactly, "
        "which shows how good the fast greedy is: the optimum beats it on "
        f"{small.n_greedy_beaten} of the {len(small.seeds)} seeds."
    )
    show_measures(small.experiment)


with page("The paper, rerun", ["seed"]) as study:
    parts = {"Claims": claims_part, "Curves": curves_part, "Optimum": optimum_part}
    show_part(study, "show", parts)
    st.caption(ALCC_MEANING)
