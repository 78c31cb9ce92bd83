"""Who is hit: the table by group, and failing or protecting a group as a whole."""

from functools import partial

import streamlit as st

from csa_core.analysis.groups import group_table, useful_groupings
from csa_core.analysis.sections import MOST_ROWS, Table
from csa_core.network.attributes import Grouping
from csa_core.snapshot import Snapshot
from csa_core.views.canvas import is_drawn_singly
from csa_core.words import counted, shortened
from csa_core.workspace.study import Study
from pages.panels.appearance import ATTRIBUTE, communities
from pages.panels.what_if import show_actions
from pages.shell import export, jobs
from pages.widgets.choices import linked
from pages.widgets.sections import show_table

_FORMATS = dict.fromkeys(("Mean LCC before", "Mean LCC after"), ".3f")
_MEANINGS = {
    "Stranded": "Nodes that were in a triangle and now have one neighbour or none.",
    "Mean LCC before": "Local clustering, averaged over the group.",
    "Mean LCC after": "Local clustering, averaged over the group's survivors.",
}


def show_groups(study: Study, snapshot: Snapshot, removed: str) -> None:
    """``removed`` heads the column that counts each group's removed nodes."""
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        grouping = _choose_grouping(study)
    if grouping is None:
        return
    frame = group_table(snapshot, grouping, removed)
    if not study.problem.of_edges:
        with controls:
            _offer_group(study, grouping, sorted(frame.index[:MOST_ROWS]))
    notes = [
        "An edge counts for the groups of its ends."
        if study.problem.of_edges
        else "Failing a group spares its protected nodes."
    ]
    table = Table("groups", "Who is hit", frame.copy, _FORMATS, _MEANINGS, notes, "none left")
    show_table(table, titled=False)
    export.offer_table(table)


def _offer_group(study: Study, grouping: Grouping, groups: list[int]) -> None:
    names, sizes = grouping.names, grouping.sizes.tolist()
    group = st.selectbox(
        "Group",
        groups,
        format_func=lambda one: f"{shortened(names[one], 60)} ({counted(sizes[one], 'node')})",
        key=f"group-of-{grouping.title}",
        width=240,
    )
    show_actions(study, grouping.members(group), "the group")


def _choose_grouping(study: Study) -> Grouping | None:
    network = study.network
    work = partial(useful_groupings, network)
    if (useful := jobs.run(("groupings", network), work, "Reading the attributes")) is None:
        return None
    known = {ATTRIBUTE + one.title: one for one in useful}
    names = [*known, "community"]
    name = st.selectbox(
        "Group by",
        names,
        format_func=lambda name: known[name].title if name in known else "Detected community",
        help="Communities are found by the Louvain method, a heuristic. 1 is the largest.",
        width=200,
        **linked("group_by", names, names[0]),
    )
    is_wanted = known or is_drawn_singly(network)  # chosen by the user, or quick
    return known.get(name) or communities(network, ask="" if is_wanted else "Find communities")
