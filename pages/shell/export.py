"""The one Export control. A page says what it has on show, and files are built on a click."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.tables import node_table, ranking_table
from csa_core.attacks import AttackResult
from csa_core.exports.edge_list import edge_list_csv
from csa_core.exports.files import file_stem
from csa_core.exports.graph_xml import gexf, graphml
from csa_core.exports.report import report_html
from csa_core.exports.reproduce import reproduction
from csa_core.exports.spreadsheet import frame_csv
from csa_core.exports.tables import all_nodes_csv, attack_columns, curves_csv, network_columns
from csa_core.measures.registry import MEASURES
from csa_core.workspace.confidence import known_stability
from csa_core.workspace.study import Study
from pages.shell.visitor import workspace
from pages.widgets.binding import bound
from pages.widgets.text import caption

TABLES, NETWORKS = "Tables, as CSV", "Network files"
_MIME_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "graphml": "application/graphml+xml",
    "gexf": "application/gexf+xml",
    "csa": "application/octet-stream",
}


class File(NamedTuple):
    label: str
    name: str
    """The end of the file's name. It starts with the network's."""
    build: Callable[[], bytes]
    hint: str | None = None


@dataclass
class OnShow:
    """What one page shows. Its files read this when they are built, so a fragment may update it."""

    study: Study | None = None
    attack: AttackResult | None = None
    groups: dict[str, list[File]] = field(default_factory=lambda: {TABLES: [], NETWORKS: []})


def begin_page() -> None:
    st.session_state.on_show = OnShow()


def offer_file(group: str, file: File) -> None:
    st.session_state.on_show.groups[group].append(file)


def offer_table(label: str, name: str, table: Callable[[], pd.DataFrame]) -> None:
    offer_file(TABLES, File(label, f"{name}.csv", lambda: frame_csv(table())))


def offer_attack(study: Study, attack: AttackResult) -> None:
    """The attack as it is drawn: cut at the step on show, or made of the user's own failures."""
    on_show: OnShow = st.session_state.on_show
    on_show.study, on_show.attack = study.frozen(), attack


def show_export(study: Study) -> None:
    on_show: OnShow = st.session_state.on_show
    on_show.study = study.frozen()
    stem, groups = file_stem(study.name), on_show.groups
    if on_show.attack:
        groups = {name: files + _of_attack(on_show)[name] for name, files in groups.items()}

    def report() -> bytes:
        shown, attack = on_show.study or study, on_show.attack
        return report_html(shown, shown.known_outcomes(), attack and Outcome(attack))

    with st.popover("Export", icon=":material/download:"):
        menu = st.container(key="export-menu", gap=None)
    with menu:
        _heading("The whole analysis")
        hint = "One web page with the answers, charts, drawings and settings. It prints well."
        _download(stem, File("Report", "report.html", report, hint))
        hint = "All your networks, settings and results in one file. Open it on the Network page."
        save = partial(workspace().save, study)
        _download(stem, File("Saved analysis", "analysis.csa", save, hint))
        for name, files in groups.items():
            if files:
                _heading(name)
            for file in files:
                _download(stem, file)
        _heading("A chart's camera button saves")
        _chart_format()
        if on_show.attack:
            with st.expander("Reproduce this"):
                _reproduce(study, on_show.attack)


def _of_attack(on_show: OnShow) -> dict[str, list[File]]:
    def now() -> AttackResult:
        assert on_show.attack
        return on_show.attack

    def stability() -> Stability | None:
        return on_show.study and known_stability(on_show.study, now())

    def found() -> list[Outcome]:
        return (on_show.study and on_show.study.known_outcomes()) or [Outcome(now())]

    def whole(write: Callable[..., bytes]) -> bytes:
        return write(now().network, attack_columns(now(), stability()))

    def residual_graphml() -> bytes:
        return graphml(left := now().residual, network_columns(left))

    return {
        TABLES: [
            File("Ranking", "ranking.csv", lambda: frame_csv(ranking_table(found()))),
            File("Curves", "curves.csv", lambda: curves_csv(found())),
            File("Curves, all measures", "all-curves.csv", lambda: curves_csv(found(), MEASURES)),
            File(
                "Critical nodes",
                "critical.csv",
                lambda: frame_csv(node_table(now(), stability=stability())),
            ),
            File("All nodes", "nodes.csv", lambda: all_nodes_csv(now(), stability())),
        ],
        NETWORKS: [
            File("Whole network, GEXF", "attacked.gexf", partial(whole, gexf)),
            File("Whole network, GraphML", "attacked.graphml", partial(whole, graphml)),
            File("Residual, GraphML", "residual.graphml", residual_graphml),
            File("Residual, edge list", "residual.csv", lambda: edge_list_csv(now().residual)),
        ],
    }


def _reproduce(study: Study, attack: AttackResult) -> None:
    again = reproduction(study, [Outcome(attack)])
    if again.is_users_file:
        caption(f"Run the command or the Python in the folder that holds {again.file_name}.")
    else:
        _download("", File("Network", again.file_name, partial(graphml, study.network, {})))
        caption(f"Download {again.file_name}; run the command or the Python in its folder.")
    # Unhighlighted, since Streamlit's colours for code have too little contrast.
    st.code(again.command, None, wrap_lines=True)
    st.code(again.python, None, wrap_lines=True)
    caption(*again.notes)


def _chart_format() -> None:
    # Kept apart from the widget's own key, which Streamlit drops on a page without the widget.
    def choose(choice: str) -> None:
        st.session_state.chart_format = choice

    st.segmented_control(
        "Format of a saved chart",
        ["PNG", "SVG"],
        required=True,
        label_visibility="collapsed",
        **bound("chart_format_choice", st.session_state.get("chart_format", "PNG"), choose),
    )


def _heading(text: str) -> None:
    st.html(f'<p class="csa-text csa-menu-heading">{text}</p>')


def _download(stem: str, file: File) -> None:
    st.download_button(
        file.label,
        file.build,
        f"{stem}-{file.name}" if stem else file.name,
        _MIME_TYPES[file.name.rpartition(".")[2]],
        key=f"download-{file.label}",
        help=file.hint,
        on_click="ignore",
        type="tertiary",
    )
