"""Views of the rerun paper: running times, and its claims beside the measurements."""

from collections.abc import Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go

from csa_core.analysis.sections import Series
from csa_core.experiments.claims import AGREES, DIFFERS, Judgement
from csa_core.views.style import GREEN, GREY, ORANGE, new_chart, style_of, translucent

_BADGES = {AGREES: ("✓", GREEN), DIFFERS: ("✗", ORANGE)}
# Where there is little room, the cells of a row wrap under each other.
_TABLE_STYLE = """<style>
.csa-claims { container-type: inline-size; }
.csa-claims [role=row] { display: flex; flex-wrap: wrap; gap: 0.3rem 1.2rem; padding: 0.55rem 0;
  border-bottom: 1px solid rgb(133 137 143 / 30%); }
.csa-claims [role=row] > * { flex: 1 1 15rem; }
.csa-claims [role=row] > :first-child { flex: 0 0 6.5rem; }
.csa-claims [role=row] > :last-child { flex-grow: 12; font-size: 0.93rem; }
.csa-claims [role=columnheader] { font-weight: 600; }
.csa-claims small { display: block; font-size: 0.85rem; opacity: 0.75; }
.csa-claims b { display: inline-block; padding: 0.1rem 0.5rem; border-radius: 0.4rem; }
@container (max-width: 42rem) {
  .csa-claims [role=row] { display: block; }
  .csa-claims [role=row]:first-child { display: none; }
  .csa-claims [role=row] > :first-child { float: left; margin-right: 0.5rem; }
  .csa-claims b { padding-block: 0; }
}
</style>"""


def time_chart(series: Sequence[Series], seconds: Sequence[float]) -> go.Figure:
    """How long each strategy took to choose its nodes; dots, as a log axis has no zero."""
    figure = new_chart("Running time", "Seconds (log scale)", "", 120 + 28 * len(series))
    powers = np.log10(list(filter(None, seconds)))
    decades = [np.floor(powers.min()) - 0.1, np.ceil(powers.max()) + 0.1]
    figure.add_scatter(
        x=seconds,
        y=[one.name for one in series],
        mode="markers",
        marker={"color": [style_of(one.style).colour for one in series], "size": 14},
        hovertemplate="%{y}: %{x:.3~g} s<extra></extra>",
    )
    figure.update_xaxes(type="log", range=decades, dtick=1, tickformat="~g", showgrid=True)
    return figure.update_yaxes(autorange="reversed")


def claims_table(judgements: Sequence[Judgement], has_rules: bool = True) -> str:
    """The claims as HTML, since the cells of a data grid do not wrap their sentences."""
    rows = [_row("columnheader", "Verdict", "The paper's claim", "Measured here")]
    for judgement in judgements:
        mark, colour = _BADGES.get(judgement.verdict, ("?", GREY))
        tint = translucent(colour, 0.25)
        rule = f"<small>Test: {escape(judgement.rule)}</small>" if has_rules else ""
        rows.append(
            _row(
                "cell",
                f'<b style="background: {tint}">{mark} {judgement.verdict}</b>',
                escape(judgement.claim) + rule,
                escape(judgement.measured).replace("\n", "<br>"),
            )
        )
    return f'{_TABLE_STYLE}<div class="csa-claims" role="table">{"".join(rows)}</div>'


def _row(role: str, *cells: str) -> str:
    inside = "".join(f'<div role="{role}">{cell}</div>' for cell in cells)
    return f'<div role="row">{inside}</div>'
