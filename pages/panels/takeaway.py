"""Results to take away. A file is built only when its button is clicked."""

from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.tables import node_table, ranking_table, strongest
from csa_core.exports.edge_list import edge_list_csv
from csa_core.exports.files import file_stem
from csa_core.exports.graph_xml import gexf, graphml
from csa_core.exports.report import report_html
from csa_core.exports.reproduce import reproduction
from csa_core.exports.spreadsheet import frame_csv
from csa_core.exports.tables import (
    Columns,
    all_nodes_csv,
    attack_columns,
    curves_csv,
    network_columns,
)
from csa_core.measures.registry import MEASURES
from csa_core.network import Network
from csa_core.words import counted
from csa_core.workspace.confidence import known_stability
from csa_core.workspace.study import Study
from pages.shell.visitor import workspace
from pages.widgets.binding import bound
from pages.widgets.text import caption, section

_MIME_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "graphml": "application/graphml+xml",
    "gexf": "application/gexf+xml",
    "csa": "application/octet-stream",
}


def show_takeaway(study: Study, outcome: Outcome | None = None) -> None:
    """Every export. Files about nodes are for ``outcome``, or else for the strongest strategy."""
    found = study.known_outcomes()
    if outcome:  # a run cut from a longer one is a new object each time
        found = [outcome if one.strategy is outcome.strategy else one for one in found]
        found += [] if outcome in found else [outcome]
    if not found:
        return
    chosen, stem = outcome or strongest(found), _stem(study)
    stability = known_stability(study, chosen.result)
    section("Take it with you")
    with st.container(horizontal=True, vertical_alignment="center"):
        _download(
            "Report",
            f"{stem}-report.html",
            partial(report_html, study, found, chosen),
            hint="One web page with the answer, charts, drawings and settings. It prints well.",
        )
        save_button(study, "Saved analysis")
        _chart_format()
    tables, networks, again = st.tabs(["Tables", "Network files", "Reproduce this"])
    with tables:
        _tables(stem, found, chosen, stability)
    with networks:
        _networks(stem, chosen, stability)
    with again:
        _reproduce(study, [outcome] if outcome else found)


def csv_button(table: Callable[[], pd.DataFrame], name: str, about: Network | None = None) -> None:
    """A button for a table, which is made when it is wanted. Its file is named after ``about``."""
    stem = f"{file_stem(about.origin.name)}-{name}" if about else name
    _download("Table as CSV", f"{stem}.csv", lambda: frame_csv(table()), f"csv-{name}")


def save_button(study: Study, label: str) -> None:
    """A button that saves the whole workspace."""
    hint = "All your networks, settings and results in one file. Open it on the Network page."
    stem = "workspace" if workspace().cards.keys() - {study.id} else _stem(study)
    _download(label, f"{stem}.csa", partial(workspace().save, study), hint=hint)


def _tables(
    stem: str, found: Sequence[Outcome], chosen: Outcome, stability: Stability | None
) -> None:
    result, own = chosen.result, f"{stem}-{chosen.strategy.name}"
    with st.container(horizontal=True):
        _download("Ranking", f"{stem}-ranking.csv", lambda: frame_csv(ranking_table(found)))
        _download("Curves", f"{stem}-curves.csv", partial(curves_csv, found))
        _download(
            "Curves, all measures",
            f"{stem}-all-curves.csv",
            partial(curves_csv, found, MEASURES),
            hint="Adds ALCC over degree ≥ 2, efficiency and the largest component over all nodes. "
            "It can take a while on a large network.",
        )
        _download(
            "Critical nodes",
            f"{own}-critical.csv",
            lambda: frame_csv(node_table(result, stability=stability)),
        )
        _download("All nodes", f"{own}-nodes.csv", partial(all_nodes_csv, result, stability))
    caption(f"CSV, for Excel and the like. The two tables of nodes are for {_attack_of(chosen)}.")


def _networks(stem: str, chosen: Outcome, stability: Stability | None) -> None:
    result, own = chosen.result, f"{stem}-{chosen.strategy.name}"

    def whole(write: Callable[[Network, Columns], bytes]) -> bytes:
        return write(result.network, attack_columns(result, stability))

    def residual_graphml() -> bytes:
        network = result.residual
        return graphml(network, network_columns(network))

    with st.container(horizontal=True):
        _download("Whole network, GEXF", f"{own}.gexf", partial(whole, gexf))
        _download("Whole network, GraphML", f"{own}.graphml", partial(whole, graphml))
        if len(result.order) < result.network.n_nodes:
            _download("Residual, GraphML", f"{own}-residual.graphml", residual_graphml)
            _download(
                "Residual, edge list", f"{own}-residual.csv", lambda: edge_list_csv(result.residual)
            )
    caption(
        f"For {_attack_of(chosen)}. The whole network has each node's LCC, rank and effect, for "
        "Gephi (GEXF) or Cytoscape (GraphML). The residual network is what the attack leaves.",
        "In the edge list, a node with no edge is linked to itself, as it counts towards ALCC.",
    )


def _reproduce(study: Study, found: Sequence[Outcome]) -> None:
    again = reproduction(study, found)
    if again.is_users_file:
        caption(f"Run the command or the Python in the folder that holds {again.file_name}.")
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            _download("Network", again.file_name, partial(graphml, study.network, {}))
            caption(f"Download {again.file_name}; run the command or the Python in its folder.")
    # Unhighlighted, since Streamlit's colours for code have too little contrast.
    st.code(again.command, None, wrap_lines=True)
    st.code(again.python, None, wrap_lines=True)
    caption(*again.notes)


def _chart_format() -> None:
    # Kept apart from the widget's own key, which Streamlit drops on a page without the widget.
    def choose(choice: str) -> None:
        st.session_state.chart_format = choice

    label = "A chart's camera button saves"
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.caption(label, width="content")
        st.segmented_control(
            label,
            ["PNG", "SVG"],
            required=True,
            label_visibility="collapsed",
            **bound("chart_format_choice", st.session_state.get("chart_format", "PNG"), choose),
        )


def _attack_of(chosen: Outcome) -> str:
    first_run = ", first run" if chosen.repeats else ""
    return f"{chosen.title}{first_run}, {counted(len(chosen.result.order), 'removal')}"


def _stem(study: Study) -> str:
    return file_stem(study.network.origin.name)


def _download(
    label: str, file_name: str, build: Callable[[], bytes], key: str = "", hint: str | None = None
) -> None:
    st.download_button(
        label,
        build,
        file_name,
        _MIME_TYPES[file_name.rpartition(".")[2]],
        key=f"download-{key or label}",
        help=hint,
        on_click="ignore",
        icon=":material/download:",
    )
