"""Spread: does clustering help things spread? Three lessons, each with its own link."""

from functools import partial

import pandas as pd
import streamlit as st

from csa_core.analysis.results import ResultKey
from csa_core.experiments import rewiring
from csa_core.experiments.aftermath import (
    RANDOM_SETS,
    Aftermath,
    aftermaths,
    suggested_trials,
)
from csa_core.experiments.rewiring import CASCADE, COMPLEX, THRESHOLD, Sweep, sweep
from csa_core.influence.models import BY_DEGREE, MODELS, Contagion
from csa_core.influence.shared_neighbours import MOST_SHARED, bare_crossings, bound, crossings
from csa_core.influence.simulate import Estimate
from csa_core.problem import Problem
from csa_core.views.spread_charts import aftermath_chart, bound_chart, sweep_chart
from csa_core.views.spread_tables import aftermath_table, crossing_table, sweep_table
from csa_core.words import counted
from csa_core.workspace.inquiries import spread_inquiry
from csa_core.workspace.study import Study
from pages.shell import export, jobs, results
from pages.shell.frame import page
from pages.shell.sidebar import ALL_CONTROLS, Control
from pages.widgets.choices import chosen_part, linked, show_part
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, facts, headline, notice, say, section

CHANCES = (0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.2, 0.3, 0.5, BY_DEGREE)
INTERVALS = "Whiskers and brackets are 95% confidence intervals."


def choose_cascade(key: str, default: float | str) -> Contagion:
    chance = st.select_slider(
        "Cascade: chance that a try succeeds", CHANCES, **linked(key, CHANCES, default)
    )
    return Contagion("ic", probability=chance)


def choose_complex(key: str, default: int) -> Contagion:
    r = st.slider("Complex: active neighbours needed", 1, 10, **linked(key, range(1, 11), default))
    return Contagion("complex", r=r, with_neighbours=True)


def rewiring_lesson(study: Study) -> None:
    section("Does less clustering mean less spread?")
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
    with top:
        headline(rewiring.answer(sweeps))
    facts((one.title, one.rule) for one in contagions)
    say(
        "The paper expects spread to fall with clustering. But where one contact can be enough, "
        "an edge inside a triangle often leads to someone who is already active, and a rewired "
        "edge leads somewhere new. Where it takes several contacts, triangles are what supplies "
        "them. Try needing fewer neighbours: how few make the collapse go away?"
    )
    show_sweeps(sweeps, seed)


def show_sweeps(sweeps: list[Sweep], seed: int) -> None:
    columns = {
        "Rewired": [f"{level:.0%}" for level in rewiring.LEVELS],
        "ALCC": [f"{alcc:.3f}" for alcc in sweeps[0].alcc],
        **{one.contagion.title: [str(mean) for mean in one.reached] for one in sweeps},
    }
    st.dataframe(pd.DataFrame(columns), hide_index=True)
    caption(
        f"Nodes reached on average, the start included. {INTERVALS} "
        f"One grid per row, from seed {seed}.",
        *(describe(one.contagion, one.reached[0]) for one in sweeps),
    )
    export.offer_table("Table as CSV", "spread-rewiring", partial(sweep_table, sweeps))


def describe(contagion: Contagion, estimate: Estimate) -> str:
    return f"{contagion.title}: {estimate.trials:,} trials, each from {contagion.start}."


def attacks_lesson(study: Study) -> None:
    section("Does an attack on clustering also stop spread?")
    if not results.has_triangles(study):
        return
    names = [name for name in study.strategies if not study.run_of(name).strategy.is_random]
    if not names:
        notice("Choose a strategy other than random failure in the sidebar.")
        return
    top = st.container(gap="xsmall")
    chart, controls = st.columns([2.6, 1], gap="medium")
    network, seed = study.network, study.problem.seed
    with controls:
        contagion = choose_model()
        caption(contagion.rule)
        is_longer = st.toggle("Ten times the trials", **linked("more_trials", (False, True), False))
        trials = suggested_trials(network) * (10 if is_longer else 1)
    with chart:
        found = results.outcomes(study, names)
        if jobs.is_busy() or not found:
            return
        work = partial(aftermaths, network, found, contagion, trials, seed, study.problem.allowed)
        inquiry = spread_inquiry(study.problem, contagion, trials, found)
        if not (measured := results.finding(study, inquiry, work, "Simulating")):
            return
        intact, rows = measured
        show_chart(aftermath_chart(intact, rows), "aftermath")
    with top:
        headline(min(rows, key=lambda row: row.outcome.final_alcc).answer(intact))
        caption(
            f"{network.origin.name}. Spread is how many nodes a rumour or an infection reaches, "
            "on average, from a random start."
        )
    say(
        "Any removal leaves fewer nodes to reach, so the fair comparison is with removing as many "
        "at random. The attack that lowers clustering most need not be the one that stops spread "
        "best: hubs and bridges carry spread, whether or not they sit in triangles."
    )
    show_aftermaths(contagion, intact, rows)


def choose_model() -> Contagion:
    names = list(MODELS)
    model = st.radio("Model", names, format_func=MODELS.__getitem__, **linked("model", names, "ic"))
    if model == "lt":
        return THRESHOLD
    return choose_cascade("chance", 0.1) if model == "ic" else choose_complex("r", 2)


def show_aftermaths(contagion: Contagion, intact: Estimate, rows: list[Aftermath]) -> None:
    table = pd.DataFrame(
        {
            "Strategy": row.outcome.title,
            "Removed": f"{row.n_removed:,}",
            "ALCC": f"{row.outcome.final_alcc:.4f}",
            "Reached": str(row.attacked),
            "If removed at random": str(row.by_chance),
            "Against random": row.against_chance,
        }
        for row in rows
    )
    st.dataframe(table, hide_index=True)
    caption(
        f"The intact network: {intact} nodes reached, the start included. {INTERVALS} "
        "A difference is clear when they do not overlap.",
        describe(contagion, intact),
        f"Trials start among the nodes that are left. Random removal is drawn {RANDOM_SETS} times.",
        *(f"{row.outcome.title}: {note}" for row in rows if (note := row.outcome.result.note)),
    )
    export.offer_table("Table as CSV", "spread", partial(aftermath_table, intact, rows))


def shared_neighbours_lesson(study: Study) -> None:
    section("Do shared friends help news reach a friend?")
    top = st.container(gap="xsmall")
    chart, controls = st.columns([2.6, 1], gap="medium")
    with controls:
        say(
            "You have news, and whoever hears it tells each friend with chance ½. "
            "How likely is one particular friend of yours to hear it?"
        )
        choice = linked("shared", range(MOST_SHARED + 1), 2)
        shared = st.slider("Friends you share, j", 0, MOST_SHARED, **choice)
    network, seed = study.network, study.problem.seed
    with chart:
        bare = jobs.run(("bare", seed), partial(bare_crossings, seed), "Simulating", shared=True)
        inquiry = ResultKey("shared_neighbours", Problem(network, 0, seed=seed))
        found = results.finding(study, inquiry, partial(crossings, network, seed), "Simulating")
        if not bare:
            return
        show_chart(bound_chart(bare, found or [], shared), "bound")
    by_shared = {crossing.shared: crossing for crossing in found or []}
    with top:
        yours = by_shared.get(shared)
        headline(
            f"With {counted(shared, 'shared friend')} the chance is at least {bound(shared):.1%}"
            + (f"; on {network.origin.name} it is {yours.simulated.mean:.1%}." if yours else ".")
        )
    say(
        "Telling the friend yourself fails half the time. Each shared friend is a detour of two "
        "steps, which fails three times in four. All of them fail with chance ½·(¾)ʲ, so the "
        "news arrives with chance at least 1\u00a0−\u00a0½·(¾)ʲ. Longer detours can "
        "only add to that. This is about one neighbour; it does not say that the news travels far."
    )
    table = pd.DataFrame(
        {
            "Shared, j": str(j),
            "Bound": f"{bound(j):.1%}",
            "No other paths": f"{crossing.simulated.mean:.1%}",
            "Your network": f"{by_shared[j].simulated.mean:.1%}" if j in by_shared else "",
            "Such edges in it": f"{by_shared[j].n_edges:,}" if j in by_shared else "",
        }
        for j, crossing in enumerate(bare)
    )
    st.dataframe(table, hide_index=True)
    caption(
        f"With no other paths the bound is exact, so the {bare[0].simulated.trials:,} trials "
        "scatter on both sides of it. Whiskers are 95% confidence intervals.",
        f"Your network: the average over all such edges, in {found[0].simulated.trials:,} trials."
        if found
        else "",
    )
    export.offer_table(
        "Table as CSV", "shared-neighbours", partial(crossing_table, bare, found or [])
    )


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
