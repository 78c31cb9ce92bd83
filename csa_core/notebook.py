"""The short table that a notebook shows for a network or a result."""

from collections.abc import Iterable, Sequence
from html import escape


def table_html(
    title: str, head: Sequence[str], rows: Iterable[Sequence[object]], *notes: str
) -> str:
    """A table with no style of its own, so that it looks like the notebook's others."""
    lines = ["".join(f"<td>{_text(value)}</td>" for value in row) for row in rows]
    # A notebook would otherwise typeset a name such as $x$ as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b></p><table>'
        f"<thead><tr>{''.join(f'<th>{escape(name)}</th>' for name in head)}</tr></thead>"
        f"<tbody>{''.join(f'<tr>{line}</tr>' for line in lines)}</tbody></table>"
        f"{''.join(f'<p>{escape(note)}</p>' for note in notes if note)}</div>"
    )


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6f}"
    return f"{value:,}" if isinstance(value, int) else escape(str(value))
