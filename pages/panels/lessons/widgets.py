"""What the lessons share. All text here is shown literally."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.lessons import rise
from csa_core.lessons.exact import Subgraph
from pages.panels.lessons.memory import History, has_changed, remember
from pages.widgets.choices import linked
from pages.widgets.text import say

HEIGHT = 390
"""Of a drawing that, with its legend and buttons, just fits a projector's 720 lines."""


@dataclass
class PairSelection:
    """Two clicks that name a pair of nodes."""

    chosen: History[int | None]

    @property
    def first(self) -> int | None:
        return self.chosen.value

    def click(self, node: int, on_pair: Callable[[int, int], None]) -> None:
        """A second click on the first node lets it go."""
        first = self.first
        self.chosen.set(node if first is None else None)
        if first is not None and first != node:
            on_pair(first, node)


def pair_selection(lesson: str, graph: str, nodes: range) -> PairSelection:
    """The half-made pair of ``nodes`` in a lesson, which lapses when its graph changes."""
    chosen: History[int | None] = remember(
        f"{lesson}-chosen", "chosen node", None, lambda text: nodes[nodes.index(int(text))]
    )
    if has_changed(f"{lesson}-graph", graph):
        chosen.reset()
    return PairSelection(chosen)


def button_row() -> DeltaGenerator:
    return st.container(horizontal=True, gap="xsmall", vertical_alignment="center")


def halves() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Places for a drawing and for the words about it, which follow it on a phone."""
    left, right = st.columns([1.1, 1], gap="small")
    return left, right.container(gap="xsmall", key="words")


def choose(label: str, options: Iterable[str], key: str) -> str:
    """A row of options, of which one is always chosen and travels in the address."""
    names = list(options)
    return st.segmented_control(
        label,
        names,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **linked(key, names, names[0]),
    )


def verdict(text: str, kind: Literal["info", "success", "warning", "rise", "ask"] = "info") -> None:
    """What the class's last move achieved, or what it is asked."""
    classes = f"csa-text csa-notice csa-verdict csa-{kind}"
    st.html(f'<p class="{classes}" role="status">{escape(text)}</p>')


def table(heads: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "") -> None:
    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    head = line("th", heads) if heads else ""
    body = "".join(line("td", row) for row in rows)
    st.html(f'<table class="csa-table {kind}">{head}{body}</table>')


def show_arithmetic(before: Subgraph, after: Subgraph) -> None:
    """Why one removal, or its undoing, moved ALCC as it did."""
    table(("Node", "LCC was", "Now", "Why"), rise.arithmetic(before, after), "csa-arithmetic")
    say(rise.average(after))


def explanation(*paragraphs: str) -> None:
    """For after the guess, and closed at first, so that the class can try before it reads."""
    with st.expander("Explain it"):
        for paragraph in paragraphs:
            say(paragraph)
