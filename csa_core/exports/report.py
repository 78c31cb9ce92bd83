"""The report: one HTML file that holds its own scripts and asks nothing of any server."""

import json
from datetime import date
from importlib.resources import files
from typing import Any

from jinja2 import Template
from plotly.offline import get_plotlyjs

from csa_core.analysis.complete import why_no_attack
from csa_core.analysis.confidence.stability import known_stability
from csa_core.analysis.critical_nodes import describe_attack
from csa_core.analysis.outcomes import Outcome, strongest
from csa_core.analysis.registry import Asked, sections
from csa_core.analysis.sections import Chart
from csa_core.analysis.sentences import ALCC_MEANING
from csa_core.attacks import AttackResult
from csa_core.clusterings import STRENGTHS, UNWEIGHTED
from csa_core.network import Network
from csa_core.snapshot import Snapshot
from csa_core.version import __version__
from csa_core.views.attack_drawings import close_up
from csa_core.views.canvas import Geometry, canvas_script, is_drawn_singly, make_geometry, picture
from csa_core.views.charts import figure_of
from csa_core.views.drawing import drawing_asset, vis_script
from csa_core.views.encoding import damage_trait, encode
from csa_core.views.placing import given_placings, laid_out
from csa_core.views.scene import MOST_CENTRES, Scene, default_scene, is_legible
from csa_core.views.style import stylesheet
from csa_core.words import counted
from csa_core.workspace.study import Study

_LEADING_NAMES, _MOST_NAMES, _MOST_ATTRIBUTES = 20, 200, 2


def report_html(study: Study, asked: Asked | None = None, chosen: Outcome | None = None) -> bytes:
    """Every answer that is known. It draws the ``chosen`` attack, or else the strongest."""
    network, scenario = study.network, study.scenario
    known, obstacle = scenario.known_outcomes(), why_no_attack(network)
    chosen = (chosen or (strongest(known) if known else None)) if network.n_triangles else None
    answers = list(sections(scenario, asked or {}))
    charts = {chart.name: _plotted(chart) for section in answers for chart in section.charts}
    drawings = _drawings(chosen.result) if chosen else {}
    geometry = drawings.pop("geometry", None)
    stability = known_stability(scenario, chosen.result) if chosen else None
    page = Template(_asset("html"), autoescape=True, trim_blocks=True).render(
        name=network.origin.name,
        made=f"Made on {date.today():%Y-%m-%d} with csa {__version__}",
        style=f"<style>{drawing_asset('css')}</style>{stylesheet('report')}",
        obstacle=obstacle,
        attack=chosen and describe_attack(chosen, stability, _MOST_ATTRIBUTES),
        names=_names(chosen) if chosen and not obstacle else None,
        conditions=_conditions(study),
        meaning=ALCC_MEANING,
        fails=study.problem.fails,
        drawings=drawings,
        sections=answers,
        network=_network_facts(network),
        settings=_settings(study),
        figures={"charts": charts, "drawings": drawings.get("data", {}), "geometry": geometry},
        libraries=f"{get_plotlyjs()}\n;{'' if geometry else vis_script()}" * bool(charts or chosen),
        script=canvas_script() + _asset("js"),
    )
    return page.encode(errors="replace")


def _plotted(chart: Chart) -> dict[str, Any]:
    return json.loads(figure_of(chart, 340).update_layout(template="plotly_white").to_json())


def _names(chosen: Outcome) -> tuple[str, str] | None:
    names = chosen.result.items.list_names(chosen.result.order, _LEADING_NAMES)
    fails = chosen.result.problem.fails
    lead = f"Critical {fails}" if chosen.strategy.minimises else f"{fails.capitalize()} removed"
    return (lead + " in the first run" * bool(chosen.repeats), names) if names else None


def _conditions(study: Study) -> list[str]:
    """All that the answer depends on. The notes tell of any cut-off or filter."""
    network, protected, kind = study.network, study.problem.protected, study.problem.coefficient
    spared = (
        f"Protected, and so never removed: {study.items.list_names(protected, _LEADING_NAMES)}."
    )
    return [
        spared if protected else f"No {study.items.noun} is protected.",
        *([] if kind is UNWEIGHTED else [f"Clustering is {kind.title}. {kind.meaning}"]),
        *[STRENGTHS] * kind.uses_weights,
        *(f"{name}: {text}." for name, text in network.origin.facts if name == "Projection"),
        *network.origin.notes,
    ]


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


def _network_facts(network: Network) -> list[tuple[str, str]]:
    size = f"{counted(network.n_nodes, 'node')}, {counted(network.n_edges, 'edge')}"
    return [
        ("Size", f"{size}, {counted(network.n_triangles, 'triangle')}"),
        (
            "Unweighted clustering" if len(network.clusterings) > 1 else "Clustering",
            f"ALCC {network.alcc:.6f}, transitivity {network.transitivity:.4f}",
        ),
        *network.origin.facts,
        ("Data", network.origin.credit),
    ]


def _settings(study: Study) -> list[tuple[str, str]]:
    problem, names = study.problem, study.items.list_names
    strategies = [outcome.strategy for outcome in study.scenario.known_outcomes()]
    is_timed = any(strategy.proves for strategy in strategies)
    return [
        ("Clustering", problem.coefficient.title),
        (
            f"{problem.fails.capitalize()} to remove (k)",
            f"{study.k:,}" + f" ({study.k_text})" * ("%" in study.k_text),
        ),
        ("Strategies", ", ".join(strategy.title for strategy in strategies)),
        (f"Protected {problem.fails}", names(problem.protected, _MOST_NAMES) or "None"),
        ("Your list", names(study.own_list, _MOST_NAMES)),
        ("Time for the exact search", f"{problem.time_limit:g} s" if is_timed else ""),
        ("Seed", str(problem.seed)),
        ("Version", f"csa {__version__}"),
    ]


def _asset(suffix: str) -> str:
    return (files(__package__) / f"report.{suffix}").read_text("utf-8")
