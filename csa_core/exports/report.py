"""The report: one HTML file that holds its own scripts and asks nothing of any server."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from csa_core.analysis.compare import Outcome
from csa_core.analysis.complete import why_no_attack
from csa_core.analysis.confidence import answers
from csa_core.analysis.sentences import (
    ALCC_MEANING,
    ROBUSTNESS_MEANING,
    answer,
    cause_of_fall,
    caveats,
)
from csa_core.analysis.tables import PICKED_IN_TRIALS, node_table, ranking_table, strongest
from csa_core.attacks import AttackResult
from csa_core.exports.report_findings import Section, finding_sections
from csa_core.measures.registry import ALCC, Measure
from csa_core.network import Network
from csa_core.snapshot import Snapshot
from csa_core.version import __version__
from csa_core.views import confidence_charts
from csa_core.views.attack_drawings import close_up
from csa_core.views.canvas import Geometry, canvas_script, is_drawn_singly, make_geometry, picture
from csa_core.views.decay import decay_chart
from csa_core.views.drawing import drawing_asset, vis_script
from csa_core.views.encoding import encode, lcc_trait
from csa_core.views.placing import given_placings, laid_out
from csa_core.views.scene import Scene, default_scene, is_legible
from csa_core.views.series import chart_notes, second_measure, series_of
from csa_core.views.style import stylesheet
from csa_core.words import counted
from csa_core.workspace.confidence import known_agreement, known_null_model, known_stability
from csa_core.workspace.study import Study

MOST_ROWS = 1000
_LEADING_NAMES, _MOST_NAMES, _MOST_ATTRIBUTES = 20, 200, 2
_NUMBER_FORMATS = {
    "Final ALCC": ".6f",
    "Fall (%)": ".1f",
    "Robustness": ".3f",
    "Time (s)": ".4f",
    "LCC": ".3f",
    "Change in ALCC": "+.6f",
    "ALCC after": ".6f",
    PICKED_IN_TRIALS: ".1f",
}
Figures = dict[str, dict[str, Any]]
"""The data of each chart and drawing, by its element's id."""


def report_html(study: Study, outcomes: Sequence[Outcome], chosen: Outcome | None = None) -> bytes:
    """A report on these outcomes. It draws and lists the nodes of ``chosen``, or the strongest."""
    network, charts, drawings = study.network, Figures(), Figures()
    geometry = None
    facts = _network_section(network) + _settings_section(study, outcomes)
    obstacle = why_no_attack(network)
    if outcomes and network.n_triangles:
        chosen = chosen or strongest(outcomes)
        base = _base(chosen.result)
        geometry = base.data if isinstance(base, Geometry) else None
        body = (
            (_paragraph(obstacle, "answer") if obstacle else "")
            + ("" if obstacle else _names(chosen))
            + _answer(chosen, outcomes)
            + _conditions(study)
            + _comparison(study, outcomes, charts)
            + _drawings(chosen, base, drawings)
            + _confidence(study, chosen, charts)
            + "".join(map(_finding, finding_sections(study, outcomes)))
            + facts
            + ("" if obstacle else _critical_nodes(study, chosen))
        )
    else:
        body = _paragraph(obstacle or "No strategy has run.", "answer") + _conditions(study) + facts
    figures = {"charts": charts, "drawings": drawings, "geometry": geometry}
    page = Template(_asset("html")).substitute(
        name=escape(network.origin.name),
        made=f"Made on {date.today():%Y-%m-%d} with csa {__version__}",
        style=f"<style>{drawing_asset('css')}</style>{stylesheet('report')}",
        body=body,
        # With no "<" left, no name can end the script element or open a comment in it.
        figures=json.dumps(figures).replace("<", "\\u003c"),
        libraries=f"{get_plotlyjs()}\n;{'' if geometry else vis_script()}" if charts else "",
        script=canvas_script() + _asset("js"),
    )
    return page.encode(errors="replace")


def _names(chosen: Outcome) -> str:
    order = chosen.result.order
    names = chosen.result.network.list_names(order, _LEADING_NAMES)
    lead = "Critical nodes" if chosen.strategy.minimises else "Nodes removed"
    first_run = " in the first run" if chosen.repeats else ""
    return f'<p class="names"><b>{lead}{first_run}:</b> {escape(names)}.</p>\n' if names else ""


def _conditions(study: Study) -> str:
    """All that the answer depends on. The notes tell of any cut-off or filter."""
    network, protected = study.network, study.problem.protected
    spared = f"Protected, and so never removed: {network.list_names(protected, _LEADING_NAMES)}."
    lines = [
        spared if protected else "No node is protected.",
        *(f"{name}: {text}." for name, text in network.origin.facts if name == "Projection"),
        *network.origin.notes,
    ]
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return _section("What this answer rests on", f"<ul>{items}</ul>{_notes(ALCC_MEANING)}")


def _answer(chosen: Outcome, outcomes: Sequence[Outcome]) -> str:
    lead = "Strongest here" if len(outcomes) > 1 and chosen is strongest(outcomes) else "Strategy"
    how = f"{lead}: {chosen.title}, which {chosen.strategy.summary}."
    cause = cause_of_fall(chosen.result.fall)
    cause = f"First run: {cause}" if cause and chosen.repeats else cause
    link = f'<p>{escape(cause)} <a href="#fall">How sure?</a></p>' if cause else ""
    return _paragraph(answer(chosen), "answer") + link + _paragraph(how)


def _comparison(study: Study, outcomes: Sequence[Outcome], charts: Figures) -> str:
    def chart(measure: Measure, height: int, *notes: str) -> str:
        figure = decay_chart(series_of(outcomes, measure), measure, height)
        return _chart(charts, measure.name, figure, f"{measure.axis}: {measure.meaning}.", *notes)

    return (
        chart(ALCC, 370, *chart_notes(outcomes), *caveats(outcomes))
        + chart(second_measure(outcomes), 250)
        + _ranking(study, outcomes)
    )


def _ranking(study: Study, outcomes: Sequence[Outcome]) -> str:
    reused = ", ".join(study.timed_at_larger_k(outcomes))
    note = _notes(
        ROBUSTNESS_MEANING, reused and f"The time is that of a run with a larger k for: {reused}."
    )
    table = _table(ranking_table(outcomes), "not within k")
    return _section("Ranking of the strategies", table + note)


def _base(result: AttackResult) -> Scene | Geometry:
    """As on the Home page: the whole network, unless it is too large to draw node by node."""
    network = result.network
    if is_drawn_singly(network):
        placing = next(iter(given_placings(network).values()), None)
        if placing or not is_legible(network):
            return make_geometry(network, placing or laid_out(network))
    return default_scene(network, result.order)


def _drawings(chosen: Outcome, base: Scene | Geometry, drawings: Figures) -> str:
    result, last = chosen.result, len(chosen.result.order)
    snapshot = Snapshot(result, last)
    for name, intact in (("critical", True), ("residual", False)):
        colours = encode(lcc_trait(Snapshot(result, 0) if intact else snapshot))
        drawings[name] = (
            picture(base, snapshot, colours, intact=intact) | {"chosen": None}
            if isinstance(base, Geometry)
            else close_up(base, snapshot, colours, intact=intact)
        )
    titles = {
        "critical": f"Critical nodes in the intact network, ALCC {result.network.alcc:.4f}",
        "residual": f"After {counted(last, 'removal')}, ALCC {result.final_alcc:.4f}",
    }
    kind, note = ("whole", base.note) if isinstance(base, Geometry) else ("pair", base.extent())
    figures = "".join(
        f'<figure><figcaption>{title}</figcaption><div id="{name}" class="drawing"></div></figure>'
        for name, title in titles.items()
    )
    notes = _notes(f"{_which_attack(chosen)}. Colour is LCC.", note)
    return _section("Before and after", f'<div class="{kind}">{figures}</div>{notes}', "long")


def _confidence(study: Study, chosen: Outcome, charts: Figures) -> str:
    """Where the fall comes from, and whichever of the other checks were run on this attack."""
    result, html = chosen.result, ""

    def add(name: str, answer: answers.Answer, figure: go.Figure) -> None:
        nonlocal html
        words = _paragraph(answer.sentence) + _notes(*answer.details)
        html += _section(answer.question, words + _chart(charts, name, figure, *answer.notes))

    add("fall", answers.fall_answer(result), confidence_charts.fall_chart(result))
    if agreement := known_agreement(study, result):
        add(
            "agreement",
            answers.agreement_answer(agreement),
            confidence_charts.agreement_chart(agreement),
        )
    if stability := known_stability(study, result):
        add(
            "stability",
            answers.stability_answer(stability),
            confidence_charts.stability_chart(stability),
        )
    if null := known_null_model(study, result):
        add("null-model", answers.null_model_answer(null), confidence_charts.null_model_chart(null))
    return html


def _critical_nodes(study: Study, chosen: Outcome) -> str:
    n_removed, stability = len(chosen.result.order), known_stability(study, chosen.result)
    if not n_removed:
        return ""
    notes = _notes(
        f"{_which_attack(chosen)}. Degree (the number of neighbours) and LCC are those in the "
        "intact network. Triangles broken and the change in ALCC are those at the node's turn.",
        stability.meaning if stability else "",
        f"These are the first {MOST_ROWS:,} of {n_removed:,}. The CSV table of critical nodes "
        "and the saved analysis hold them all."
        if n_removed > MOST_ROWS
        else "",
    )
    rows = np.arange(min(n_removed, MOST_ROWS))
    table = _table(node_table(chosen.result, rows, stability, _MOST_ATTRIBUTES))
    return _section("Critical nodes, in order of removal", notes + table, "long")


def _which_attack(chosen: Outcome) -> str:
    return chosen.title + (", the first of its runs" if chosen.repeats else "")


def _finding(section: Section) -> str:
    table = "" if section.table is None else _table(section.table)
    return _section(section.title, _paragraph(section.answer) + table + _notes(*section.notes))


def _network_section(network: Network) -> str:
    origin = network.origin
    size = f"{counted(network.n_nodes, 'node')}, {counted(network.n_edges, 'edge')}"
    facts = [
        ("Size", f"{size}, {counted(network.n_triangles, 'triangle')}"),
        ("Clustering", f"ALCC {network.alcc:.6f}, transitivity {network.transitivity:.4f}"),
        *origin.facts,
        ("Data", origin.credit),
    ]
    return _section("The network, and how it was read", _facts(facts))


def _settings_section(study: Study, outcomes: Sequence[Outcome]) -> str:
    problem, names = study.problem, study.network.list_names
    share = f" ({study.k_text}, rounded down)" if study.k_text.endswith("%") else ""
    is_timed = any(outcome.strategy.proves for outcome in outcomes)
    facts = [
        ("Nodes to remove (k)", f"{outcomes[0].result.k if outcomes else study.k:,}{share}"),
        ("Strategies", ", ".join(outcome.strategy.title for outcome in outcomes)),
        ("Protected nodes", names(problem.protected, _MOST_NAMES) or "None"),
        ("Your list", names(study.own_list, _MOST_NAMES)),
        ("Time for the exact search", f"{problem.time_limit:g} s" if is_timed else ""),
        ("Seed", str(problem.seed)),
        ("Version", f"csa {__version__}"),
    ]
    return _section("Settings", _facts(facts))


def _chart(charts: Figures, name: str, figure: go.Figure, *notes: str) -> str:
    charts[name] = json.loads(figure.update_layout(template="plotly_white").to_json())
    return f'<figure><div id="{name}"></div>{_notes(*notes)}</figure>\n'


def _section(title: str, html: str, kind: str = "") -> str:
    return f'<section class="{kind}"><h2>{title}</h2>{html}</section>\n'


def _paragraph(text: str, kind: str = "") -> str:
    return f'<p class="{kind}">{escape(text)}</p>\n'


def _notes(*lines: str) -> str:
    return "".join(_paragraph(line, "note") for line in lines if line)


def _facts(pairs: Iterable[tuple[str, str]]) -> str:
    rows = (f"<dt>{escape(name)}</dt><dd>{escape(value)}</dd>" for name, value in pairs if value)
    return f"<dl>{''.join(rows)}</dl>\n"


def _table(frame: pd.DataFrame, missing: str = "") -> str:
    head, columns = "", []
    for name, values in frame.items():
        kind, texts = "text", values.tolist()
        if pd.api.types.is_numeric_dtype(values):
            kind, spec = "number", _NUMBER_FORMATS.get(name, ",")
            texts = [missing if pd.isna(value) else format(value, spec) for value in texts]
        head += f'<th class="{kind}">{escape(name)}</th>'
        columns.append([f'<td class="{kind}">{escape(text)}</td>' for text in texts])
    body = "".join(f"<tr>{''.join(cells)}</tr>\n" for cells in zip(*columns, strict=True))
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="scroll">{table}</div>\n'


def _asset(suffix: str) -> str:
    return (files(__package__) / f"report.{suffix}").read_text("utf-8")
