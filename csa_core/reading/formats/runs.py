"""Read in one step the nodes or edges that are written just like earlier ones.

A program writes all its edges in one or a few ways. Once a parser has read an edge, a pattern made
from its text finds the values of the next thousands, many times faster than the parser could.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.reading.draft import DraftBuilder

_WINDOW = 200_000
_MOST_SKIPPED = 20_000
_LONGEST_ITEM = 3000
_MOST_FIELDS = 200
_WORTHWHILE_ITEMS = 16
_GAP = re.compile(r"[ \t\n]{0,200}")


class Field(NamedTuple):
    """A place in an item's text where other items have other values."""

    span: tuple[int, int]
    pattern: str
    """What may stand there. It must match neither an empty text nor a line end."""
    name: Any
    """The column that the values go to, or None."""
    convert: Callable[[str], Any] | None = None


class Run(NamedTuple):
    columns: dict[Any, Array]
    """By name, the value of each item, or None."""
    first_lines: Array
    last_lines: Array
    """Where each item starts and ends, counted from the line on which the run starts."""
    end: int


class _Form(NamedTuple):
    fields: Sequence[Field]
    constants: dict[Any, Any]
    n_lines_before: int
    n_lines: int


class Runs:
    """Finds runs in a text, and looks less often where there are none."""

    def __init__(self, text: str) -> None:
        self.next_try = 0
        self._text, self._skipped = text, 0
        self._forms: dict[str, dict[str, _Form]] = defaultdict(dict)

    def after(
        self, kind: str, span: tuple[int, int], fields: Sequence[Field], constants: dict[Any, Any]
    ) -> Run | None:
        """Learn the form of the item at ``span``, and read those of known forms that follow it.

        ``constants`` are the values that any item of this form has without a field.

        >>> run = Runs("(a) (b) (c) [d]").after("x", (0, 3), [Field((1, 2), "[a-z]", "id")], {})
        >>> run.columns["id"].tolist(), run.end
        (['b', 'c'], 11)
        """
        forms, end = self._forms[kind], span[1]
        n_known = len(forms)
        self._learn(forms, span, fields, constants)
        # The last group takes all from the first place where no form fits.
        pattern = re.compile("|".join((*forms, "((?s:.+))")))
        stop = min(end + _WINDOW, len(self._text))
        rows = pattern.findall(self._text, end, stop) if forms else []
        if rows:
            end = stop - len(rows.pop()[-1]) if rows[-1][-1] else stop
        is_vain = len(rows) < _WORTHWHILE_ITEMS and len(forms) == n_known
        self._skipped = min(self._skipped + 50, _MOST_SKIPPED) if is_vain else 0
        self.next_try = end + self._skipped
        return _as_run(np.array(rows, object).T, list(forms.values()), end) if rows else None

    def _learn(
        self,
        forms: dict[str, _Form],
        span: tuple[int, int],
        fields: Sequence[Field],
        constants: dict[Any, Any],
    ) -> None:
        text, (start, end) = self._text, span
        n_fields = len(fields) + sum(len(form.fields) for form in forms.values())
        if end - start > _LONGEST_ITEM or n_fields > _MOST_FIELDS or not fields:
            return
        if any("\n" in text[slice(*field.span)] for field in fields):
            return
        gap = _GAP.findall(text, end, end + 200)[0]
        pattern, at = re.escape(gap), start
        for field in fields:
            pattern += f"{re.escape(text[at : field.span[0]])}({field.pattern})"
            at = field.span[1]
        form = _Form(fields, constants, gap.count("\n"), text.count("\n", start, end))
        forms[pattern + re.escape(text[at:end])] = form


def _as_run(cells: Array, forms: list[_Form], end: int) -> Run:
    """``cells`` has a row for each field of each form, which is empty for other forms' items."""
    size, first = cells.shape[1], 0
    columns: dict[Any, Array] = defaultdict(lambda: np.full(size, None))
    before, heights = np.zeros((2, size), np.int64)
    for form in forms:
        own, first = cells[first : first + len(form.fields)], first + len(form.fields)
        if not len(items := np.flatnonzero(own[0] != "")):
            continue
        before[items], heights[items] = form.n_lines_before, form.n_lines
        for name, value in form.constants.items():
            columns[name][items] = value
        for (_, _, name, convert), texts in zip(form.fields, own[:, items], strict=True):
            if name is not None:
                columns[name][items] = np.frompyfunc(convert, 1, 1)(texts) if convert else texts
    last_lines = np.cumsum(before + heights)
    return Run(dict(columns), last_lines - heights, last_lines, end)


def add_nodes(builder: DraftBuilder, ids: Array, columns: dict[str, Array]) -> None:
    for node, *values in zip(ids, *columns.values(), strict=True):
        pairs = zip(columns, values, strict=True)
        builder.add_node(node, {name: value for name, value in pairs if value is not None})
