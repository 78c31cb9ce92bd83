"""UCINET DL: full and half matrices, edge lists and node lists, of one mode or two."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from csa_core.errors import InputError
from csa_core.network.adjacency import check_size
from csa_core.reading.document import Document, cut_short, quoted
from csa_core.reading.draft import MATRIX_LETTERS, Draft, DraftBuilder, as_weight, declared_count
from csa_core.reading.formats.last_line import RowWidths
from csa_core.reading.tokens import split_quoted
from csa_core.words import counted

_LABELS = re.compile(r"\b(?:(row|col\w*|level|matrix)\s+)?labels?(\s+embedded\s*:?|\s*:)", re.I)
_SETTING = re.compile(r"^\s*(format|diagonal|n[rcm]?)\s*=.*|\bformat\s*=\s*\w+", re.I | re.M)
_FORMATS = {
    "fullmatrix": "fm",
    "upperhalf": "uh",
    "lowerhalf": "lh",
    "edgelist1": "el1",
    "edgelist2": "el2",
    "nodelist1": "nl1",
    "nodelist1b": "nl1b",
    "nodelist2": "nl2",
}
Rows = Iterator[tuple[int, list[str]]]


class _NoSuchNodeError(InputError):
    pass


@dataclass
class _Side:
    """The rows or the columns; a one-mode network has a single one for both."""

    size: int
    spelling: Callable[[str], str]
    """Labels name the same node if this function makes them equal."""
    prefix: str = ""
    labels: list[str] = field(default_factory=list)
    position: dict[str, int] = field(default_factory=dict)

    def node(self, position: int) -> str:
        return f"{self.prefix}{position + 1}"

    def name_all(self, labels: list[str]) -> None:
        self.labels = labels[: self.size]
        self.position = {self.spelling(label): i for i, label in enumerate(self.labels)}

    def find(self, text: str, line: int, *, embedded: bool) -> str:
        """The node that a label or a number stands for. A new label takes the next number."""
        if not embedded and text.isdecimal():
            position = int(text[:12]) - 1
        else:
            position = self.position.setdefault(self.spelling(text), len(self.labels))
            if position == len(self.labels):
                self.labels.append(text)
        if not 0 <= position < self.size:
            raise _NoSuchNodeError(
                f"Line {line} names {quoted(text)}, which is not among the {self.size:,} nodes "
                "declared. Correct that line, or N in the header."
            )
        return self.node(position)


@dataclass
class _Header:
    rows: _Side
    columns: _Side
    format: str
    n_matrices: int
    has_diagonal: bool
    embedded: set[str]


def read(document: Document) -> Draft:
    try:
        return _read(document, str)
    except _NoSuchNodeError:
        # UCINET ignores letter case and other writers do not. Only the node count shows which.
        draft = _read(document, str.casefold)
        document.log.notes.append("Merged labels that differ only in letter case.")
        return draft


def _read(document: Document, spelling: Callable[[str], str]) -> Draft:
    top, rows = _split_at_data(document)
    header = _read_header(top, spelling)
    builder = DraftBuilder(document)
    builder.directed = False if "half" in header.format else None
    for side in (header.rows, header.columns):
        for position in range(side.size):
            builder.position(side.node(position))
    if "list" in header.format:
        _read_lists(rows, header, builder, document)
    else:
        _read_matrix(rows, header, builder)
    document.log.facts["Layout"] = header.format.upper()
    if header.n_matrices > 1:
        document.log.notes.append(
            f"Read only the first of the file's {header.n_matrices:,} matrices."
        )
    draft = builder.finish(declares_all=False)
    sides = [header.rows] if header.rows is header.columns else [header.rows, header.columns]
    draft.n_first = header.rows.size * (len(sides) - 1)
    draft.letters = MATRIX_LETTERS if draft.n_first else {}
    draft.labels = [x for s in sides for x in (*s.labels, *[""] * (s.size - len(s.labels)))]
    if header.embedded and (n_unnamed := sum(s.size - len(s.labels) for s in sides if s.labels)):
        document.log.notes.append(
            f"Added {counted(n_unnamed, 'node')} that the header counts and no row names."
        )
    return draft


def _split_at_data(document: Document) -> tuple[str, Rows]:
    """The text before the DATA keyword, and the cells of each line after it."""
    lines = document.lines()
    top: list[str] = []
    for line, text in lines:
        if data := re.search(r"\bdata\s*:|^data$", text, re.I):
            rest = chain([(line, text[data.end() :])], lines)
            rows = ((number, cells) for number, row in rest if (cells := _split(row)))
            return "\n".join([*top, text[: data.start()]]), rows
        top.append(text)
    raise cut_short("it has no DATA: line")


def _split(text: str) -> list[str]:
    return split_quoted(text.replace("```", ""), ",")


def _read_header(text: str, spelling: Callable[[str], str]) -> _Header:
    settings, *parts = _LABELS.split(text)
    labels: dict[str, str] = {}
    embedded: set[str] = set()
    for side, kind, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        sides = [side[:3].lower()] if side else ["row", "col"]
        if "embedded" in kind.lower():
            embedded.update(sides)
            settings += f" {body}"
        else:
            settings += "".join(f" {setting[0]}" for setting in _SETTING.finditer(body))
            labels.update(dict.fromkeys(sides, _SETTING.sub("", body).strip()))
    values = {
        name.lower(): value.lower()
        for name, value in re.findall(r"\b(n[rcm]?|format|diagonal)\b[\s=]+(\w+)", settings, re.I)
    }
    given = values.get("format", "fullmatrix")
    name = next((n for n, short in _FORMATS.items() if given == short or n.startswith(given)), None)
    if name is None:
        raise InputError(f"The DL format {quoted(given)} is not read. Export it as EDGELIST1.")
    n_rows, n_columns = (
        declared_count(values.get(key, values.get("n", "")), "N in the header")
        for key in ("nr", "nc")
    )
    of_rows = _labels(labels.get("row", ""), n_rows)
    of_columns = _labels(labels.get("col", ""), n_columns)
    is_alike = not (of_rows and of_columns) or of_rows == of_columns
    if n_rows == n_columns and is_alike and not name.endswith("2"):
        rows = columns = _Side(n_rows, spelling)
        rows.name_all(of_rows or of_columns)
    else:
        check_size(n_rows + n_columns, 0)
        rows, columns = _Side(n_rows, spelling, "R"), _Side(n_columns, spelling, "C")
        rows.name_all(of_rows)
        columns.name_all(of_columns)
    n_matrices = declared_count(values.get("nm", "1"), "NM in the header")
    has_diagonal = values.get("diagonal") not in ("absent", "no") or rows is not columns
    return _Header(rows, columns, name, n_matrices, has_diagonal, embedded)


def _labels(text: str, count: int) -> list[str]:
    """Labels that stand one to a line may hold spaces without quotes."""
    lines = text.split("\n")
    return [line.strip('", ') for line in lines] if len(lines) == count else _split(text)


def _read_lists(rows: Rows, header: _Header, builder: DraftBuilder, document: Document) -> None:
    is_edge_list, row_widths = header.format.startswith("edge"), RowWidths()
    for row, (line, cells) in enumerate(rows):
        if cells[0] == "!":  # the next matrix starts here
            if header.n_matrices == 1 and next(rows, None):
                document.log.notes.append(f"Ignored the other matrices, from line {line}.")
            break
        if header.format == "nodelist1b":  # a row for each node, which starts with a count
            if row == header.rows.size and header.n_matrices > 1:
                break
            source = header.rows.find(str(row + 1), line, embedded=False)
        else:
            source = header.rows.find(cells[0], line, embedded="row" in header.embedded)
        if is_edge_list:
            row_widths.add(line, min(len(cells), 3))
        weight = cells[2] if is_edge_list and len(cells) > 2 else None
        for text in cells[1:2] if is_edge_list else cells[1:]:
            target = header.columns.find(text, line, embedded="col" in header.embedded)
            if as_weight(weight) != 0:
                builder.add_edge(source, target, {"weight": weight}, line)
    row_widths.check(document)


def _read_matrix(rows: Rows, header: _Header, builder: DraftBuilder) -> None:
    cells = ((line, cell) for line, row in rows for cell in row)

    def take() -> tuple[int, str]:
        if (found := next(cells, None)) is None:
            raise cut_short("its matrix has fewer values than its header declares")
        return found

    size = header.columns.size
    if "col" in header.embedded:
        header.columns.name_all([take()[1] for _ in range(size)])
    for row in range(header.rows.size):
        source = header.rows.node(row)
        if "row" in header.embedded:
            line, label = take()
            source = header.rows.find(label, line, embedded=True)
        spans = {"upperhalf": range(row, size), "lowerhalf": range(min(row + 1, size))}
        for column in spans.get(header.format, range(size)):
            if column == row and not header.has_diagonal:
                continue
            line, text = take()
            if math.isnan(weight := as_weight(text)) and text.lower() not in ("na", ".", "nan"):
                raise InputError(f"Line {line} of the matrix holds {quoted(text)}. Use a number.")
            if 0 < abs(weight) < 1e37:  # UCINET writes a missing value as 1E38
                builder.add_edge(source, header.columns.node(column), {"weight": weight}, line)
    if header.n_matrices == 1 and (extra := next(cells, None)) and extra[1] != "!":
        raise InputError(
            f"From line {extra[0]} the matrix has more values than its header declares. "
            "Correct N, or give NM if there are several matrices."
        )
