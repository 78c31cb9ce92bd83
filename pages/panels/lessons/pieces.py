"""What the lessons share. All text here is shown literally."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

import streamlit as st

from pages.widgets.choices import linked
from pages.widgets.text import say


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


def verdict(text: str, kind: Literal["info", "success", "warning", "rise"] = "info") -> None:
    """What the class's last move achieved."""
    classes = f"csa-text csa-notice csa-verdict csa-{kind}"
    st.html(f'<p class="{classes}" role="status">{escape(text)}</p>')


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    st.html(f'<table class="csa-table">{line("th", heads)}{body}</table>')


def explanation(*paragraphs: str) -> None:
    """Closed at first, so that the class can try before it reads."""
    with st.expander("Explain it"):
        for paragraph in filter(None, paragraphs):
            say(paragraph)
