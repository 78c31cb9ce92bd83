"""Show text literally. Streamlit's own calls read Markdown, so a node's name could fetch an image.

Anything that can hold a user's text, an error message included, goes through here.
"""

import re
from collections.abc import Iterable
from html import escape
from typing import Literal

import streamlit as st

from csa_core.analysis.sentences import ALCC_MEANING


def headline(text: str) -> None:
    """A page's answer. Where it first speaks of clustering, a tip says what that is."""
    html = re.sub(r"\b([Cc]lustering|ALCC)\b", _tip(r"\1", ALCC_MEANING), escape(text), count=1)
    st.html(f'<p class="csa-text csa-headline">{html}</p>')


def literal(text: str) -> str:
    """For a label that Streamlit reads as Markdown. Links, images and emoji need these signs."""
    if re.fullmatch(r"(?:[^\W_]|[ ,()≥'])*", text):
        return text
    return re.sub(r"[!-/:-@[-`{-~]", lambda sign: f"\\{sign[0]}\u200b", " ".join(text.split()))


def tip(term: str, meaning: str) -> None:
    """A term in small print, which explains itself when it is pointed at or tapped."""
    st.html(f'<p class="csa-text csa-small">{_tip(escape(term), meaning)}</p>')


def _tip(html: str, meaning: str) -> str:
    return f'<span class="csa-tip" tabindex="0" aria-description="{escape(meaning)}">{html}</span>'


def section(title: str) -> None:
    """A heading, one level below the page's title."""
    st.html(f'<h2 class="csa-text" style="font-size: 1.2rem">{escape(title)}</h2>')


def say(*lines: str) -> None:
    if text := "<br>".join(escape(line) for line in lines if line):
        st.html(f'<p class="csa-text">{text}</p>')


def caption(*lines: str) -> None:
    """Small print, one line each."""
    if text := "<br>".join(escape(line) for line in lines if line):
        st.html(f'<p class="csa-text csa-caption">{text}</p>')


def notice(text: str, kind: Literal["info", "success", "warning", "error"] = "info") -> None:
    role = "alert" if kind in ("warning", "error") else "status"
    st.html(f'<p class="csa-text csa-notice csa-{kind}" role="{role}">{escape(text)}</p>')


def facts(pairs: Iterable[tuple[str, str]]) -> None:
    """Names and values in two columns."""
    rows = "".join(f"<dt>{escape(name)}</dt><dd>{escape(value)}</dd>" for name, value in pairs)
    st.html(f'<dl class="csa-text csa-facts">{rows}</dl>')
