"""The histogram of a network's weights, and the controls that set its cut-off."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from csa_core.network import Network
from csa_core.network.weights import CutOff, Weights, count_pairs
from csa_core.reading.filtering import apply_cut_off
from csa_core.views.summaries import weight_chart
from pages.shell import jobs, state
from pages.widgets.figures import show_chart
from pages.widgets.text import caption

_ALL, _BY_WEIGHT, _BY_DENSITY = "All pairs", "By weight", "By density"
_WANTED = "wanted_cut_off"


def can_be_cut(network: Network) -> bool:
    weights = network.unfiltered.weights
    return weights is not None and bool(np.isfinite(weights.values).any())


def cut_off_panel(shown: Network) -> None:
    """For a network that ``can_be_cut``. The cut-off comes before any other filter."""
    network = shown.unfiltered
    weights, cut_off = network.weights, network.cut_off
    assert weights
    known = weights.strengths[np.isfinite(weights.values)]
    choose = partial(st.session_state.__setitem__, _WANTED)
    with st.container():
        if _WANTED in st.session_state:
            cut_off = _cut(shown, st.session_state[_WANTED])
    _show_way(network, cut_off, known, choose)
    if cut_off.min_weight is not None:
        _show_weight(cut_off, known, choose)
    elif cut_off.density is not None:
        _show_density(cut_off, len(known) / count_pairs(network.n_nodes), choose)
    if cut_off.absolute or known.min() < 0:
        st.checkbox(
            "Judge by absolute value",
            help="A weight of −0.8 then counts as 0.8, for the cut-off and in weighted clustering.",
            **_wired(
                "absolute", cut_off.absolute, lambda on: choose(replace(cut_off, absolute=on))
            ),
        )
    caption(_outcome(network, weights))
    show_chart(weight_chart(weights), "weight-distribution")


def _cut(network: Network, wanted: CutOff) -> CutOff:
    """Make the cut network current once it is ready. Returns what the controls should show."""
    key = ("cut", network, wanted)
    cut = jobs.run(key, partial(apply_cut_off, network, wanted), "Applying the cut-off", keep=1)
    if cut is None and jobs.is_busy():
        return wanted
    del st.session_state[_WANTED]
    jobs.forget(wanted)
    if cut is not None:
        state.replace_network(cut)
        st.rerun()
    return network.cut_off


def _show_way(
    network: Network, cut_off: CutOff, known: np.ndarray, choose: Callable[[CutOff], None]
) -> None:
    def change(way: str) -> None:
        # Another way keeps the same edges; the first cut-off keeps the stronger half.
        n_kept = network.n_edges if cut_off.is_set else (len(known) + 1) // 2
        n_kept = min(max(n_kept, 1), len(known))
        weight = float(np.partition(known, -n_kept)[-n_kept]) if way == _BY_WEIGHT else None
        density = n_kept / count_pairs(network.n_nodes) if way == _BY_DENSITY else None
        choose(CutOff(weight, density, cut_off.absolute))

    way = _BY_DENSITY if cut_off.density is not None else _BY_WEIGHT if cut_off.is_set else _ALL
    st.segmented_control(
        "Which pairs are edges",
        (_ALL, _BY_WEIGHT, _BY_DENSITY),
        required=True,
        **_wired("way", way, change),
    )


def _show_weight(cut_off: CutOff, known: np.ndarray, choose: Callable[[CutOff], None]) -> None:
    low, high = float(known.min()), float(known.max())
    _show_number(
        "Minimum weight",
        "Pairs of at least this weight are edges. All nodes stay.",
        cut_off.min_weight or 0.0,
        (low, high),
        lambda weight: choose(replace(cut_off, min_weight=weight)),
        least_step=float(np.all(known == np.floor(known))),
    )


def _show_density(cut_off: CutOff, highest: float, choose: Callable[[CutOff], None]) -> None:
    _show_number(
        "Density (% of all pairs)",
        "The strongest pairs are edges, up to this share of all pairs of nodes. "
        "Pairs that tie with the weakest of them all stay.",
        100 * (cut_off.density or 0.0),
        (0.0, 100 * highest),
        lambda share: choose(
            replace(cut_off, density=min(max(float(f"{share / 100:.12g}"), 0), 1))
        ),
    )


def _show_number(
    label: str,
    meaning: str,
    value: float,
    span: tuple[float, float],
    change: Callable[[float], None],
    least_step: float = 0.0,
) -> None:
    """A field for an exact value, above a slider for trying many."""
    low, high = span
    width = high - low
    size = max(abs(low), abs(high), 1e-3)
    has_slider = size < 1e15 and width > size / 1e9  # a browser cannot step through any other
    step = max(float(10 ** np.floor(np.log10(width / 50))), least_step) if has_slider else 1.0
    field = _wired("field", value, change)
    st.number_input(label, step=step, format="%g", help=meaning, **field)
    if has_slider:
        low, high = (float(f"{np.floor(end / step + 1e-9) * step:.12g}") for end in span)
        st.slider(
            f"Slide the {label.lower()}",
            low,
            high,
            step=step,
            format="%g",
            label_visibility="collapsed",
            **_wired(f"{label}-{low}-{high}", min(max(value, low), high), change),
        )


def _wired(name: str, value: object, change: Callable[[Any], None]) -> dict[str, Any]:
    """Widget arguments that show ``value``, whatever was chosen for an earlier network."""
    key = f"cut-off-{name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def _outcome(network: Network, weights: Weights) -> str:
    share = 100 * network.n_edges / count_pairs(network.n_nodes)
    alone = int(np.count_nonzero(network.degrees == 0))
    return (
        f"{network.n_edges:,} of the {len(weights.values):,} weighted pairs are edges, "
        f"a density of {share:.3g}%."
    ) + (f" Nodes without an edge: {alone:,}." if alone else "")
