"""Find a column by its name or number, and name the one that R leaves unnamed."""

from numbers import Integral

from csa_core.errors import InputError
from csa_core.reading.document import quoted
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.profile import Column, overlap
from csa_core.reading.tables.values import is_whole
from csa_core.words import listed


def find_column(wanted: object, names: list[str]) -> int:
    """The position of a column given by its name, in any letter case, or its number from 1."""
    if isinstance(wanted, str):
        wanted = wanted.strip()
        for same in (str, str.casefold):
            if same(wanted) in (known := [same(name) for name in names]):
                return known.index(same(wanted))
        wanted = int(wanted) if is_whole(wanted) else wanted
    if isinstance(wanted, Integral) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if str(wanted) in names:  # a name such as 2020, given as a number
        return names.index(str(wanted))
    raise InputError(
        f"There is no {quoted(wanted)} among {listed([quoted(name) for name in names], 12)}. "
        f"Give one of these names, or a number from 1 to {len(names)}."
    )


def with_row_names(table: Table) -> Table:
    """Name the column of row numbers that R writes without a cell in the header."""
    body = table.body
    is_shifted = body.usual_width == len(table.names) + 1 > 2
    if is_shifted and (table.names[0] or body.separator):
        first, second, third = (Column(table, i) for i in range(3))
        is_linked = overlap(second, third) > overlap(first, second) / 2
        is_numbered = all(is_whole(cell) and int(cell) <= len(body) for cell in first.cells)
        if first.is_unique and (is_linked or is_numbered):
            return Table(["", *table.names], body, table.header_line)
    return table
