"""The report: one HTML file that holds its own scripts and asks nothing of any server."""

import json
from datetime import date
from importlib.resources import files
from typing import Any

from plotly.offline import get_plotlyjs

from csa_core.analysis.complete import why_no_attack
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.registry import Asked
from csa_core.analysis.sections import Chart
from csa_core.analysis.sentences import ALCC_MEANING
from csa_core.attacks import AttackResult
from csa_core.exports.contents import LEADING_NAMES, contents_of
from csa_core.snapshot import Snapshot
from csa_core.version import __version__
from csa_core.views.attack_drawings import close_up
from csa_core.views.canvas import Geometry, canvas_script, is_drawn_singly, make_geometry, picture
from csa_core.views.charts import figure_of
from csa_core.views.drawing import drawing_asset, vis_script
from csa_core.views.encoding import damage_trait, encode
from csa_core.views.placing import given_placings, laid_out
from csa_core.views.scene import MOST_CENTRES, Scene, default_scene, is_legible
from csa_core.views.style import asset, stylesheet
from csa_core.words import counted
from csa_core.workspace.study import Study


def report_html(study: Study, asked: Asked | None = None, chosen: Outcome | None = None) -> bytes:
    """Every answer that is known. It draws the ``chosen`` attack, or else the strongest."""
    from jinja2 import Template  # every page offers a report, and few make one

    network, contents = study.network, contents_of(study, asked, chosen)
    chosen, answers = contents.chosen, contents.sections
    obstacle = why_no_attack(network) * study.scenario.measure.needs_triangles
    charts = {chart.name: _plotted(chart) for section in answers for chart in section.charts}
    drawings = _drawings(chosen.result) if chosen else {}
    geometry = drawings.pop("geometry", None)
    page = Template(_asset("html"), autoescape=True, trim_blocks=True).render(
        name=network.origin.name,
        made=f"Made on {date.today():%Y-%m-%d} with csa {__version__}",
        style=f"<style>{drawing_asset('css')}</style>{stylesheet('report')}",
        obstacle=obstacle,
        **contents._asdict(),
        names=_names(chosen) if chosen and not obstacle else None,
        meaning=ALCC_MEANING,
        fails=study.problem.fails,
        drawings=drawings,
        figures={"charts": charts, "drawings": drawings.get("data", {}), "geometry": geometry},
        libraries=f"{get_plotlyjs()}\n;{'' if geometry else vis_script()}" * bool(charts or chosen),
        script=canvas_script() + asset("print_chart.js") + _asset("js"),
    )
    return page.encode(errors="replace")


def _plotted(chart: Chart) -> dict[str, Any]:
    return json.loads(figure_of(chart, 340).update_layout(template="plotly_white").to_json())


def _names(chosen: Outcome) -> tuple[str, str] | None:
    names = chosen.result.items.list_names(chosen.result.order, LEADING_NAMES)
    fails = chosen.result.problem.fails
    lead = f"Critical {fails}" if chosen.strategy.minimises else f"{fails.capitalize()} removed"
    return (lead + " in the first run" * bool(chosen.repeats), names) if names else None


def _base(result: AttackResult) -> Scene | Geometry:
    """As on the Home page: the whole network, unless it is too large to draw node by node."""
    network = result.network
    if is_drawn_singly(network):
        placing = next(iter(given_placings(network).values()), None)
        if placing or not is_legible(network):
            return make_geometry(network, placing or laid_out(network))
    return default_scene(network, result.items.nodes_at(result.order[:MOST_CENTRES]))


def _drawings(result: AttackResult) -> dict[str, Any]:
    base, snapshot, data = _base(result), Snapshot(result, len(result.order)), {}
    for name, intact in (("critical", True), ("residual", False)):
        colours = encode(damage_trait(snapshot, intact=intact))
        data[name] = (
            picture(base, snapshot, colours, intact=intact) | {"chosen": None}
            if isinstance(base, Geometry)
            else close_up(base, snapshot, colours, intact=intact)
        )
    titles = {
        "critical": f"The intact network, ALCC {result.problem.alcc:.4f}",
        "residual": f"After {counted(snapshot.step, 'removal')}, ALCC {result.final_alcc:.4f}",
    }
    if isinstance(base, Geometry):
        return {
            "data": data,
            "titles": titles,
            "kind": "whole",
            "note": base.note,
            "geometry": base.data,
        }
    return {"data": data, "titles": titles, "kind": "pair", "note": base.extent()}


def _asset(suffix: str) -> str:
    return (files(__package__) / f"report.{suffix}").read_text("utf-8")
