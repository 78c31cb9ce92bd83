"""The one Export control. A page says what it has on show, and files are built on a click."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from csa_core.analysis.compare import MeasureCurves
from csa_core.analysis.confidence.stability import known_stability
from csa_core.analysis.critical_nodes import describe_attack
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Analysis
from csa_core.analysis.registry import ANALYSES
from csa_core.analysis.sections import Section, Table
from csa_core.exports.edge_list import edge_list_csv
from csa_core.exports.files import file_stem
from csa_core.exports.graph_xml import gexf, graphml
from csa_core.exports.report import report_html
from csa_core.exports.reproduce import reproduction
from csa_core.exports.spreadsheet import frame_csv, table_csv
from csa_core.exports.tables import (
    all_edges,
    all_nodes,
    attack_columns,
    edge_columns,
    residual_columns,
)
from csa_core.exports.tables import curves as curve_columns
from csa_core.exports.workbook import workbook
from csa_core.measures.registry import MEASURES
from csa_core.words import counted, listed
from csa_core.workspace.study import Study
from pages.shell.visitor import workspace
from pages.widgets.binding import bound
from pages.widgets.text import caption, notice

_MIME_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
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
    """What one run of a page has shown."""

    asked: dict[str, list[Analysis[Any]]] = field(default_factory=dict)
    tables: dict[str, File] = field(default_factory=dict)
    attack: Outcome | None = None
    curves: Sequence[Outcome] = ()


def begin_page() -> None:
    st.session_state.on_show = OnShow()


def expect(analysis: Analysis[Any]) -> None:
    """Until this question's answer is on show, the report has none, and no earlier one."""
    if ANALYSES.get(analysis.name) is not type(analysis):
        raise LookupError(f"{type(analysis).__name__} is not in the registry of analyses")
    _on_show().asked.setdefault(analysis.name, [])


def offer_answer(analysis: Analysis[Any], section: Section) -> None:
    # Only its parameters are kept, and no network that it was given.
    given = {one.name: getattr(analysis, one.name) for one in fields(analysis) if one.compare}
    _on_show().asked[analysis.name].append(type(analysis)(**given))
    for table in section.tables:
        offer_table(table)


def offer_table(table: Table) -> None:
    file = File(table.title, f"{table.name}.csv", lambda: frame_csv(table.frame()))
    _on_show().tables.setdefault(table.name, file)


def offer_attack(attack: Outcome, curves: Sequence[Outcome] = ()) -> None:
    """The attack as it is drawn, which may be cut short or the user's own, and any charted ones."""
    _on_show().attack, _on_show().curves = attack, curves or [attack]


def _on_show() -> OnShow:
    return st.session_state.on_show


def show_export(live: Study) -> None:
    study, on_show = live.frozen(), _on_show()
    # What this tab saw on other pages outranks what another tab has asked since.
    seen = st.session_state.setdefault("asked", {}).setdefault(study.id, {})
    seen |= {name: asked for name, asked in on_show.asked.items() if asked}
    report = partial(report_html, study, seen | on_show.asked, on_show.attack)
    stem, entries = file_stem(study.name), workspace().entries
    with st.popover("Export", icon=":material/download:"):
        menu = st.container(key="export-menu", gap=None)
    with menu:
        _heading("The whole analysis")
        hint = (
            "One web page with the answers, charts, settings and a "
            "methods paragraph. It prints well."
        )
        _download(stem, File("Report", "report.html", report, hint))
        hint = "Every table of the report on a sheet of its own, with the settings."
        tables = partial(workbook, study, seen | on_show.asked, on_show.attack)
        _download(stem, File("Excel workbook", "tables.xlsx", tables, hint))
        hint = "All your networks, settings and results in one file. Open it on the Network page."
        save = File("Saved analysis", "analysis.csa", partial(workspace().save, live), hint)
        _download("workspace" if entries.keys() - {study.id} else stem, save)
        if damaged := [entry.name for entry in entries.values() if entry.damage]:
            notice(f"It will lack {listed(damaged)}, which cannot be opened.", "warning")
        networks = _offer_files_of(study, on_show.attack, on_show.curves) if on_show.attack else []
        for title, files in (("Tables, as CSV", on_show.tables.values()), ("Networks", networks)):
            if files:
                _heading(title)
            for file in files:
                _download(stem, file)
        if attack := on_show.attack:
            removals = counted(len(attack.result.order), "removal")
            first = ", first run" * bool(attack.repeats)
            caption(f"The tables and networks are those of: {attack.title}{first}, {removals}.")
        _heading("A chart's camera saves it for print, as")
        _chart_format()
        if attack and len(attack.result.order):
            with st.expander("Reproduce this"):
                _reproduce(study, on_show.curves)


def _offer_files_of(study: Study, attack: Outcome, curves: Sequence[Outcome]) -> list[File]:
    """Add an attack's tables to the page's, and return its network files."""
    result = attack.result
    stability = known_stability(study.scenario, result)
    for table in describe_attack(attack, stability).tables:
        offer_table(table)
    asked = _on_show().asked.get(MeasureCurves.name, ())
    charted = [one.measure for one in asked if isinstance(one, MeasureCurves)]
    charted.append(study.scenario.measure.name)
    for file in (
        File("All nodes", "nodes.csv", lambda: table_csv(all_nodes(result, stability))),
        *[File("All edges", "edges.csv", lambda: table_csv(all_edges(result, stability)))]
        * result.problem.of_edges,
        File("Curves", "curves.csv", lambda: table_csv(curve_columns(curves, charted))),
        File(
            "Curves, all measures",
            "all-curves.csv",
            lambda: table_csv(curve_columns(curves, MEASURES)),
        ),
    ):
        _on_show().tables[file.name] = file

    directed = result.network.is_directed_data or result.problem.coefficient.uses_direction

    def whole(write: Callable[..., bytes]) -> bytes:
        return write(
            result.network,
            attack_columns(result, stability),
            edge_columns(result, stability),
            directed,
        )

    def residual_graphml() -> bytes:
        return graphml(left := result.residual, residual_columns(result, left), directed=directed)

    hint = "A node with no edge is listed as linked to itself, so that it is not lost."
    files = [
        File("Whole network, GEXF", "attacked.gexf", partial(whole, gexf), "For Gephi."),
        File("Whole network, GraphML", "attacked.graphml", partial(whole, graphml)),
        File("Residual, GraphML", "residual.graphml", residual_graphml),
        File(
            "Residual, edge list",
            "residual.csv",
            lambda: edge_list_csv(result.residual, directed),
            hint,
        ),
    ]
    return (
        files
        if result.problem.of_edges or len(result.order) < result.network.n_nodes
        else files[:2]
    )


def _reproduce(study: Study, outcomes: Sequence[Outcome]) -> None:
    again = reproduction(study, outcomes)
    if again.is_users_file:
        caption(f"Run the command or the Python in the folder that holds {again.file_name}.")
    else:
        _download(
            "",
            File(
                "Network",
                again.file_name,
                partial(graphml, study.network, {}, {}, study.problem.coefficient.uses_direction),
            ),
        )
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
