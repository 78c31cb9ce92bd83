"""Read a table in which a cell lists a group, as the authors of a paper are listed."""

import re
from functools import partial

import numpy as np
import pyarrow as pa

from csa_core.errors import InputError
from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.draft import Draft, details_at
from csa_core.reading.tables.header import Table, find_column
from csa_core.reading.tables.values import MISSING, index_ids
from csa_core.reading.tables.vocabulary import LABELS, key
from csa_core.words import counted

_AUTHOR_IDS = ("authorsid", "authorids", "authorshipsauthorid")
_AUTHORS = (
    "au",
    "authors",
    "author",
    "authorfullnames",
    "authornames",
    "authorshipsauthordisplayname",
)
_TITLES = ("ti", "title", "articletitle", "documenttitle", "eid", "ut", "doi")
_NOBODY = re.compile(r"\[(no author.*|anonymous)\]|et al\.?", re.I)
_COMMA = r",(?! ?(?:Jr|Sr|II|III)\b| ?(?:[A-Z]\.-? ?)+(?:,|$))"
"""A comma between two names, and not within "Lee, A.B." or "Lee A., Jr."."""


def authors_column(table: Table) -> int | None:
    """In an export of papers, the column of the authors' ids, or else that of their names."""
    keys = [key(name) for name in table.names[:200]]
    found = [keys.index(name) for name in (*_AUTHOR_IDS, *_AUTHORS) if name in keys]
    if not found or (keys[found[0]] not in _AUTHOR_IDS and {*keys}.isdisjoint(_TITLES)):
        return None
    cells = "".join(table.body.sampled(found[0]))
    marks = ";|," if keys[found[0]] == "authors" else ";|"
    return found[0] if any(mark in cells for mark in marks) else None


def lists_members(cells: list[str]) -> str:
    """A cell that lists several names, if many do and the names recur in other lists; else ""."""
    pattern = _between_members(distinct := [*dict.fromkeys(cells)][:300])
    groups = [_members(cell, pattern) for cell in distinct]
    names, sizes = [name for group in groups for name in group], [*map(len, groups)]
    is_listed = 3 * sum(size > 1 for size in sizes) > len(sizes) and max(sizes) > 2
    return distinct[sizes.index(max(sizes))] if is_listed and len({*names}) < len(names) else ""


def read_members(table: Table, wanted: str | int, document: Document) -> Draft:
    """A two-mode draft of the members and the rows, which is then projected onto the members."""
    body, log = table.body, document.log
    names = [table.name_of(i) for i in range(len(table.names) or min(body.width, 200))]
    column = find_column(wanted, names)
    document.interpretation.in_use["members"], log.facts["Members"] = column + 1, names[column]
    document.interpretation.choices["members"] = names
    groups = _groups(table, column)
    sizes = np.array([len(group) for group in groups], int)
    if not np.any(sizes > 1):
        raise InputError(
            f"No cell of {quoted(names[column])} lists two members. Choose another column, "
            "or put semicolons between the names."
        )
    if len(lines := body.lines[sizes == 0]):
        log.notes.append(f"Dropped {counted(len(lines), 'row')} naming nobody ({on_lines(lines)}).")
    members, codes = index_ids(pa.array([name for group in groups for name in group]), log)
    keys = [key(name) for name in names]
    labels: dict[str, str] = {}
    if keys[column] in _AUTHOR_IDS:
        for other in (keys.index(name) for name in _AUTHORS if name in keys):
            for ids, spelled in zip(groups, _groups(table, other), strict=True):
                for pair in zip(ids, spelled, strict=False) if len(ids) == len(spelled) else ():
                    labels.setdefault(*pair)
    elif column == authors_column(table):
        log.notes.append("Authors are known by name only, so namesakes are one node.")
    titles = [keys.index(name) for name in (*_TITLES, *LABELS) if name in {*keys} - {keys[column]}]
    rows = len(members) + np.repeat(np.arange(len(body)), sizes)
    return Draft(
        [*members, *(f"Line {line}" for line in body.lines.tolist())],
        np.column_stack((codes, rows)),
        labels=[labels.get(member, "") for member in members]
        + (body.texts(titles[0]) if titles else [""] * len(body)),
        layout="members",
        n_first=len(members),
        details={
            name: partial(details_at, partial(body.some_of, i), rows - len(members))
            for i, name in enumerate(names)
            if i != column
        },
    )


def _groups(table: Table, column: int) -> list[list[str]]:
    body = table.body
    cells = body.texts(column)
    if column + 1 == len(table.names):  # lists that the separator cut run on past the header
        for row in np.flatnonzero(body.widths > column + 1).tolist():
            cells[row] = body.separator.join(body.row(row)[column:])
    if all(cell.endswith(".") and cell.count(".") == 1 for cell in cells[:20] if cell):
        cells = [cell.removesuffix(".") for cell in cells]  # PubMed ends each list with a full stop
    pattern = _between_members(cells)
    groups = [_members(cell, pattern) for cell in cells]
    if not (column or table.names) and all(len(group) < 2 for group in groups):
        return [[*filter(None, row)] for _, row in body.rows()]  # a member in each cell
    is_header = [table.names[column]] if table.names else None  # as in exports that were joined
    return [[] if group == is_header else group for group in groups]


def _between_members(cells: list[str]) -> str:
    """The mark between names. Lists with commas may have a rare semicolon, before a consortium."""
    mark = next((mark for mark in ";|\n" if any(mark in cell for cell in cells)), ";")
    n_marked = sum(mark in cell for cell in cells)
    n_commas = sum(mark not in cell and len(re.findall(_COMMA, cell)) > 1 for cell in cells)
    return re.escape(mark) + f"|{_COMMA}" * (n_commas >= n_marked)


def _members(cell: str, between: str) -> list[str]:
    if cell.startswith(("['", '["')):  # a list, as Python prints it
        return [name for _, name in re.findall(r"""(['"])(.+?)\1""", cell[:1_000_000])]
    names = (name.strip() for name in re.split(between, cell))
    return [name for name in names if name.lower() not in MISSING and not _NOBODY.fullmatch(name)]
