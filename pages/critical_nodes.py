"""Critical nodes: where they are, what is left without them, and why each matters."""

import numpy as np
import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.sentences import effect, spared
from csa_core.analysis.tables import PICKED_IN_TRIALS, node_table
from csa_core.attacks import AttackResult
from csa_core.measures.fall import split_fall
from csa_core.names import containing, full_name
from csa_core.network import Network
from csa_core.views.attack_drawings import critical_drawing, residual_drawing
from csa_core.views.scene import MOST_CENTRES, first_centres, fits_whole, is_legible_whole
from csa_core.words import counted
from csa_core.workspace.confidence import known_stability
from csa_core.workspace.study import Study
from pages.panels.attack_choice import choose_strategy, show_cause
from pages.panels.takeaway import show_takeaway
from pages.shell import results
from pages.shell.frame import page
from pages.widgets.choices import linked
from pages.widgets.figures import show_drawing
from pages.widgets.pickers import candidates
from pages.widgets.text import caption, headline, section

MOST_ROWS = 1000
WHOLE, TOP, STEP, PICKED = "Whole network", "Top critical nodes", "This step", "A node I pick"


def choose_step(result: AttackResult) -> int:
    last = len(result.order)
    if last == 0:
        return 0
    choice = linked("step", range(last + 1), last, scope=(result.network, result.strategy, last))
    return st.slider("Step: drag to replay the attack", 0, last, **choice)


def pick_node(network: Network, first: list[int]) -> int | None:
    """One node's position; ``first`` leads the list until the user searches."""
    matches, text = candidates(network, "centre")
    if not (options := matches if text else [*first, *matches]):
        caption("No node matches.")
        return None
    choice = linked(
        "node", range(network.n_nodes), options[0], scope=(network, text), nodes_of=network
    )
    node = st.session_state[choice["key"]]
    if text:  # the link does not carry the search, so it must name even the first match
        st.query_params["node"] = network.name_of(node)
    return st.selectbox(
        "Node",
        list(dict.fromkeys([*options, node])),
        format_func=lambda node: full_name(network, node),
        **choice,
    )


def choose_centres(result: AttackResult, step: int) -> tuple[tuple[int, ...], str]:
    """The nodes to draw the surroundings of, and what to call them."""
    network = result.network
    views = [WHOLE] * fits_whole(network) + [TOP, STEP, PICKED]
    choice = linked("draw", views, WHOLE if is_legible_whole(network) else TOP, scope=network)
    view = st.segmented_control(
        "Draw", views, required=True, wrap=True, label_visibility="collapsed", **choice
    )
    if view == WHOLE:
        return (), ""
    if view == PICKED:
        with st.container(horizontal=True):
            node = pick_node(network, result.order[:MOST_CENTRES].tolist())
        if node is not None:
            return (node,), network.name_of(node)
    if view == STEP and step:
        node = int(result.order[step - 1])
        return (node,), network.name_of(node)
    return first_centres(network, result.order), ""


def show_drawings(result: AttackResult, step: int) -> None:
    with st.container():
        centres, name = choose_centres(result, step)
    if not (scene := results.scene_around(result.network, centres)):
        return
    before, after = st.columns(2, gap="small")
    with before:
        st.markdown(f"**Critical nodes** in the intact network, ALCC {result.alcc[0]:.4f}")
        drawing = critical_drawing(scene, result, step)
        show_drawing(drawing, "critical-drawing", height=400, group="attack")
    with after:
        alcc = result.curves.alcc[step]
        st.markdown(f"**Residual network** after {counted(step, 'removal')}, ALCC {alcc:.4f}")
        drawing = residual_drawing(scene, result, step)
        show_drawing(drawing, "residual-drawing", height=400, group="attack")
    caption(
        scene.extent(name or f"the top {counted(len(scene.centres), 'critical node')}"),
        "Colour is LCC, the share of a node's pairs of neighbours that are linked. "
        "A stranded node was in a triangle and now has one neighbour or none. "
        "Point at a node for its figures; drag to move, and Ctrl + scroll to zoom.",
    )


def show_table(study: Study, result: AttackResult) -> None:
    section("Why each node matters")
    text = st.text_input("Search by name or id", key="node_search", width=320).strip()
    rows = np.arange(len(result.order))
    if text:
        rows = rows[containing(result.network, text)[result.order]]
    if not len(rows):
        caption(f"No critical node matches {text}." if text else "No node is removed.")
        return
    number, stability = st.column_config.NumberColumn, known_stability(study, result)
    st.dataframe(
        node_table(result, rows[:MOST_ROWS], stability),
        hide_index=True,
        column_config={
            "Degree": number(format="localized"),
            "LCC": number(format="%.3f"),
            "Triangles broken": number(format="localized"),
            "Change in ALCC": number(format="%+.6f"),
            "ALCC after": number(format="%.6f"),
            PICKED_IN_TRIALS: number(format="%.1f"),
        },
    )
    caption(
        "Degree (the number of neighbours) and LCC are those in the intact network. Triangles "
        "broken and the change in ALCC are those at the node's turn, after the ones above it.",
        stability.meaning if stability else "The page “How sure?” adds how firm each pick is.",
        f"The first {MOST_ROWS:,} of {len(rows):,} rows are shown; search to find the others."
        if len(rows) > MOST_ROWS
        else "",
    )


def describe_step(study: Study, outcome: Outcome, step: int) -> None:
    result = outcome.result
    headline(effect(result.network, step, result.curves.alcc[step]))
    show_cause(split_fall(result.network, result.order[:step]), result.strategy)
    lines = [result.note, spared(study.problem)]
    if step:
        change = result.curves.alcc[step] - result.curves.alcc[step - 1]
        name = result.network.name_of(result.order[step - 1])
        first_run = " (one of the random runs)" if outcome.repeats else ""
        lines.insert(
            0,
            f"{outcome.title}{first_run}, step {step:,}: removing node {name} "
            f"changes ALCC by {change:+.6f}.",
        )
    caption(*lines)


with page("Critical nodes") as study:
    if results.has_triangles(study):
        top = st.container(gap="xsmall")
        left, right = st.columns([1, 2.4], gap="medium")
        with left:
            strategy = choose_strategy(study)
        for outcome in results.outcomes(study, [strategy]):
            with right:
                step = choose_step(outcome.result)
            with top:
                describe_step(study, outcome, step)
            with st.container():
                show_drawings(outcome.result, step)
            with st.container():
                show_table(study, outcome.result)
            show_takeaway(study, outcome)
