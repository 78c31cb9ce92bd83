"""What if: choose a node or an edge, see its figures, and fail, protect or restore it."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import streamlit as st

from csa_core.analysis.what_if import edge_facts, fail_nodes, node_facts
from csa_core.attacks import AttackResult
from csa_core.network.attributes import attributes_of
from csa_core.network.edge_names import find_edges
from csa_core.network.items import Edges, Items, Nodes
from csa_core.snapshot import Snapshot
from csa_core.words import counted, shortened
from csa_core.workspace.study import Study
from pages.shell import jobs
from pages.shell.state import current_link, current_study
from pages.widgets.choices import choose, linked
from pages.widgets.listing import Row, show_listing
from pages.widgets.text import caption, facts

_NOBODY, _MOST_ATTRIBUTES = -1, 8
_MOST_ROWS, _MOST_MATCHES = 2000, 100


class Chosen(NamedTuple):
    """Where edges fail, choosing a node lists its edges."""

    node: int | None = None
    edge: int | None = None


def failures(study: Study) -> AttackResult | None:
    key = ("failures", study.network, study.problem, study.failed)
    work = partial(fail_nodes, study.problem, study.failed)
    return jobs.run(key, work, f"Removing your {study.problem.fails}")


def show_actions(study: Study, items: Sequence[int], what: str = "") -> None:
    """For a horizontal container: the buttons that would change something about these."""
    these, failed, protected = set(items), set(study.failed), set(study.problem.protected)
    failed_list, protected_list = study.key("failed"), study.key("protected")

    def protect() -> None:
        study.discard(failed_list, items)
        study.add(protected_list, items)

    unprotected = [item for item in items if item not in protected]
    for verb, action, has_effect in (
        ("Fail", partial(study.add, failed_list, unprotected), these - failed - protected),
        ("Restore", partial(study.discard, failed_list, items), these & failed),
        ("Protect", protect, unprotected),
        ("Unprotect", partial(study.discard, protected_list, items), these & protected),
    ):
        if has_effect:
            label = f"{verb} {what}".strip()
            st.button(label, key=f"what-if-{label}", on_click=action)


def choose_node(node: int) -> None:
    """What a click on a row or in a drawing does."""
    choose("node", node, scope=current_study().network)
    choose_edge(_NOBODY)


def choose_edge(edge: int) -> None:
    choose("edge", edge, scope=current_study().network)


def choose_pair(u: int, v: int) -> None:
    choose("node", _NOBODY, scope=current_study().network)
    choose_edge(int(find_edges(current_study().network, np.array([[u, v]]))[0]))


def chosen_in(study: Study) -> Chosen:
    def chosen(items: Items) -> int | None:
        choice = linked(items.noun, range(items.count), _NOBODY, scope=study.network, among=items)
        return None if (item := st.session_state[choice["key"]]) == _NOBODY else item

    return Chosen(
        chosen(Nodes(study.network)), chosen(study.items) if study.problem.of_edges else None
    )


def list_items(snapshot: Snapshot, chosen: Chosen) -> None:
    """What is removed, in order, or else the best linked; or what a search or a chosen node has."""
    network, result, items, fails = (
        snapshot.network,
        snapshot.result,
        snapshot.result.items,
        snapshot.problem.fails,
    )
    text = st.text_input(
        f"Search the {fails}",
        key=f"{items.noun}-search",
        type="search",
        live=True,
        placeholder=f"Search {items.counted(items.count)}",
        label_visibility="collapsed",
    ).strip()
    sizes, unit = (
        (network.edge_triangles, "triangle")
        if isinstance(items, Edges)
        else (network.degrees, "link")
    )
    shown, about = result.order[:_MOST_ROWS], "In order of removal, with the change in ALCC."
    about += " Search to find the later ones." * (len(result.order) > _MOST_ROWS)
    if text:
        shown = np.array(items.search(text, _MOST_MATCHES), int)
        about = "" if len(shown) else f"No {items.noun} matches."
    elif isinstance(items, Edges) and chosen.node is not None:
        shown, about = items.at_node(chosen.node), ""
        shown = shown[np.argsort(-sizes[shown], kind="stable")[:_MOST_ROWS]]
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            caption(f"The edges of {shortened(network.name_of(chosen.node), 60)}")
            st.button("Back to all", type="tertiary", on_click=choose_node, args=(_NOBODY,))
    elif not len(shown):
        shown, about = np.argsort(-sizes, kind="stable")[:_MOST_MATCHES], ""
    changes = np.diff(result.curves.alcc)
    largest = np.abs(changes).max(initial=0) or 1
    name_of = items.name_of if isinstance(items, Edges) else items.full_name

    def row(item: int) -> Row:
        name = shortened(name_of(item), 120)
        if not (rank := int(snapshot.ranks[item])):
            return Row(item, name, note=counted(int(sizes[item]), unit))
        change = float(changes[rank - 1])
        note = f"{change:+.4f}".replace("-", "−")
        return Row(item, name, f"{rank:,}", note, -change / largest, rank > snapshot.step)

    is_replay = 0 < snapshot.step < len(result.order)
    show_listing(
        [*map(row, shown.tolist())],
        fails.capitalize(),
        f"{items.noun}-list",
        chosen=chosen.edge if isinstance(items, Edges) else chosen.node,
        current=int(result.order[snapshot.step - 1]) if is_replay else None,
        on_choose=choose_edge if isinstance(items, Edges) else choose_node,
    )
    caption(about)


def show_chosen(study: Study, snapshot: Snapshot, chosen: Chosen) -> None:
    """At a snapshot of the user's failures."""
    problem, (node, edge), items = study.problem, chosen, study.items
    if (item := edge if problem.of_edges else node) is None:
        caption(
            "Click an edge, or a node to list its edges. Then you can fail or protect one."
            if problem.of_edges
            else "Click a node to see what its failure does, and to fail or protect it."
        )
        return
    with st.container(horizontal=True, gap="xsmall"):
        show_actions(study, [item])
    state = "Failed" * snapshot.has_failed(item) if problem.allowed[item] else "Protected"
    attributes = [] if problem.of_edges else attributes_of(study.network, item)
    facts(
        [(items.noun.capitalize(), shortened(items.full_name(item), 200))]
        + [("Status", state)] * bool(state)
        + (edge_facts(problem, item) if problem.of_edges else node_facts(snapshot, item))
        + [(name, shortened(text, 200)) for name, text in attributes[:_MOST_ATTRIBUTES]]
    )
    if rest := attributes[_MOST_ATTRIBUTES:]:
        with st.expander(f"{len(rest):,} more"):
            facts((name, shortened(text, 200)) for name, text in rest)


def show_next_steps(study: Study, own: AttackResult) -> None:
    """What can be done with the user's failures."""
    meaning = "They become “Your list”, in place of any before. If k is smaller, it grows to fit."
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Send to Compare", help=meaning):
            k = {study.key("k"): str(own.k)} if own.k > study.k else {}
            study.change(**{study.key("own_list"): tuple(own.order.tolist())}, **k)
            st.switch_page("pages/compare.py", query_params=current_link())
        st.button("Restore all", on_click=partial(study.discard, study.key("failed"), study.failed))
