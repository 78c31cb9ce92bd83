"""Read a file again and again, as a user corrects the options."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field, fields, replace
from typing import Any

from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.network.filters import SWITCHES
from csa_core.network.weights import CutOff
from csa_core.reading.document import File
from csa_core.reading.interpretation import Interpretation
from csa_core.reading.options import Options, Question

_CUT_OFF = tuple(one.name for one in fields(CutOff))
_WEIGHTS = ("weight_column", "combine", *_CUT_OFF)
_FILTERS = ("include_unlinked", "listed_only", "where", *SWITCHES, *_WEIGHTS)
_GROUPS = ("members", "bipartite", "project", "max_group_size")
_TABLE_OPTIONS = ("layout", "allow_cut_short", "header", "columns", *_GROUPS, *_WEIGHTS)
DEPENDANTS = {
    **dict.fromkeys(("member", "sheet", "format", "separator"), _TABLE_OPTIONS),
    "layout": _TABLE_OPTIONS[1:],
    "header": _TABLE_OPTIONS[3:],
    "members": ("layout", "columns", *_GROUPS, *_WEIGHTS),
    "bipartite": ("project", "max_group_size", *_WEIGHTS),
    "project": ("max_group_size", *_WEIGHTS),
    "weight_column": _CUT_OFF,
}
"""The options to guess anew when this one changes: another sheet has other columns."""


@dataclass(frozen=True, eq=False)
class Request:
    """One way of reading one file."""

    file: File
    arguments: dict[str, Any] = field(default_factory=dict)
    node_table: File | None = None

    @property
    def corrected(self) -> list[str]:
        """The options with which the user has overruled a guess."""
        return [name for name in self.arguments if name not in _FILTERS]

    def changed(self, **arguments: Any) -> Request:
        """The request with these options set. None leaves one to the reader again."""
        merged = self.arguments | arguments
        return replace(self, arguments={n: v for n, v in merged.items() if v is not None})

    def with_cut_off(self, cut_off: CutOff) -> Request:
        return self.changed(**dict.fromkeys(_CUT_OFF) | cut_off.arguments)

    def with_node_table(self, table: File | None) -> Request:
        return replace(self.changed(include_unlinked=None, listed_only=None), node_table=table)

    def attempt(self) -> tuple[Network | InputError, Interpretation]:
        """The network or the error, and in both cases how the file was understood."""
        interpretation = Interpretation()
        try:
            options = Options(**self.arguments)
            # Imported late, since every page knows a Request and few need the readers.
            from csa_core.reading.pipeline import read_file

            return read_file(self.file, options, self.node_table, interpretation), interpretation
        except InputError as error:
            return copy(error), interpretation  # without the traceback, which holds the parsed file

    def offer(self, interpretation: Interpretation) -> Question | None:
        """Other readings that may be more useful than the network that ``attempt`` gave."""
        if interpretation.offer is None:
            return None
        from csa_core.reading.pipeline import previewed

        options = Options(**self.arguments)
        return previewed(interpretation.offer, self.file, options, self.node_table)


def with_end(ends: Sequence[int] | None, side: int, column: int) -> list[int]:
    """The two columns once one is chosen anew. Choosing the other end's column swaps them.

    >>> with_end((1, 2), 1, 3), with_end((1, 2), 0, 2)
    ([1, 3], [2, 1])
    """
    pair = list(ends or (1, 2))
    if pair[1 - side] == column:
        pair.reverse()
    pair[side] = column
    return pair
