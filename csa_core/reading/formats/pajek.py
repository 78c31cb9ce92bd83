"""Pajek networks and projects: edges, arcs, their list forms, matrices and partitions."""

import math
import re
from typing import Any

from csa_core.errors import InputError
from csa_core.reading.document import Document, cut_short, on_lines, quoted
from csa_core.reading.draft import Draft, DraftBuilder, as_value, as_weight, declared_count
from csa_core.reading.formats.last_line import RowWidths
from csa_core.reading.formats.positions import position
from csa_core.reading.tokens import split_quoted
from csa_core.words import counted, listed
from csa_core.work.progress import checkpoint

_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_COLUMNS = ("partition", "vector")


def read(document: Document) -> Draft:
    reader = _Reader(document)
    for line, text in document.lines():
        if heading := re.match(r"\*\s?([a-z]+)(.*)", text, re.I):
            if not reader.start(heading[1].lower(), heading[2].strip(), line):
                document.log.notes.append(f"Ignored the other networks, from line {line}.")
                break
        elif text != "*" and not text.startswith(("%", "#", "/*", "```")):
            reader.add(split_quoted(text), line)
    return reader.finish()


class _Reader:
    def __init__(self, document: Document) -> None:
        self._builder, self._notes = DraftBuilder(document), document.log.notes
        self._document, self._row_widths = document, RowWidths()
        self._section = ""
        self._n_nodes: int | None = None
        self._n_first_mode = 0
        self._labels: dict[str, str] = {}
        self._places: dict[str, tuple[float, float]] = {}
        self._ids: dict[str, str] = {}
        """Each way in which an edge may name a vertex: by number, or by label."""
        self._columns: dict[str, list[Any]] = {}
        self._column: list[Any] = []
        self._n_matrix_cells = 0
        self._n_rows_due = 0
        """How many more edges the section's heading promises, as "*Edges 78" does."""
        self._lone_lines: list[int] = []
        self._has_links = False
        self._relations: dict[str, str] = {}
        """The names of the kinds of edge, by number."""

    def start(self, section: str, rest: str, line: int) -> bool:
        """Begin a section; False if it belongs to a second network."""
        self._end_section()
        if section == "vertices" and self._section in (*_COLUMNS, "permutation", "cluster"):
            return True  # these repeat the count
        if section in ("network", "vertices") and self._has_links:
            return False
        if section == "vertices":
            sizes = [*rest.split(), ""]
            self._n_nodes = declared_count(sizes[0], "The count after *Vertices")
            self._n_first_mode = int(sizes[1][:9]) if sizes[1].isdecimal() else 0
        elif section in _COLUMNS:
            self._column = self._columns[rest or section] = []
        elif section in _LINKS:
            self._declare_nodes()
            is_counted = section in ("edges", "arcs") and rest.isdecimal()
            self._n_rows_due = int(rest[:12]) if is_counted else 0
            if relation := re.match(r":\s*(\d+)(.*)|(\d+)\s*:(.*)", rest):
                number, name = (part for part in relation.groups() if part is not None)
                self._relations.setdefault(number, name.strip('" \t') or number)
        elif section != "network":
            self._notes.append(f"Ignored the section *{section[:30]} on line {line}.")
        self._section, self._row_widths = section, RowWidths()
        return True

    def add(self, cells: list[str], line: int) -> None:
        section = self._section
        if section == "vertices":
            number = cells[0].lstrip("0") or "0"
            if not number.isdecimal() or len(self._labels) == self._n_nodes:
                raise InputError(
                    f"Line {line} is not one of the {self._n_nodes:,} numbered vertices. "
                    "Correct the count after *Vertices, or put *Edges above the edges."
                )
            self._labels[number] = cells[1] if len(cells) > 1 else ""
            at = 4 if cells[2:3] == ["ic"] else 2  # some files put the colour first
            if place := position(dict(zip("xy", cells[at:], strict=False)), runs_down=True):
                self._places[number] = place["x"], place["y"]
        elif section in _COLUMNS:
            self._column.append(as_value(cells[0]))
        elif section == "matrix":
            self._add_matrix_cells(cells, line)
        elif section in _LINKS:
            self._n_rows_due -= 1
            if cells[0].endswith(":"):
                number = cells.pop(0)[:-1]
                self._relations.setdefault(number, number)
            self._add_edges(cells, line)
        elif not section:
            raise InputError(
                f"Line {line} comes before *Vertices, so the file is not Pajek. Check its format."
            )

    def finish(self) -> Draft:
        self._end_section()
        if not self._has_links and len(self._labels) < (self._n_nodes or 0) and self._labels:
            raise cut_short(f"it ends after {len(self._labels):,} of {self._n_nodes:,} vertices")
        if not self._has_links:
            raise cut_short("it has no edges, nor a line such as *Edges to start them")
        if self._n_rows_due > 0:
            raise cut_short(f"it lacks {self._n_rows_due:,} of the edges that its heading counts")
        self._row_widths.check(self._document)
        if len(names := [*map(quoted, self._relations.values())]) > 1:
            self._notes.append(f"Merged {len(names):,} relations into one: {listed(names)}.")
        if lines := self._lone_lines:
            self._notes.append(
                f"Dropped {counted(len(lines), 'row')} missing an endpoint ({on_lines(lines)})."
            )
        draft = self._builder.finish(declares_all=False)
        draft.n_first = self._n_first_mode if self._n_first_mode < len(draft.nodes) else 0
        draft.labels = [self._labels.get(node, "") for node in draft.nodes]
        draft.attributes = {n: c for n, c in self._columns.items() if len(c) == len(draft.nodes)}
        if len(set(self._places.values())) > 1:  # NetworkX writes 0 0 for none
            places = [self._places.get(node, (None, None)) for node in draft.nodes]
            for axis, column in zip("xy", zip(*places, strict=True), strict=True):
                draft.attributes.setdefault(axis, list(column))
        if unfit := [quoted(name) for name in self._columns if name not in draft.attributes]:
            self._notes.append(f"Ignored {listed(unfit)}: there is not one value to each vertex.")
        return draft

    def _declare_nodes(self) -> None:
        if self._has_links:
            return
        self._has_links = True
        size = self._n_nodes or 0
        first = 0 if "0" in self._labels else 1
        numbers = (
            self._labels if len(self._labels) == size else map(str, range(first, first + size))
        )
        self._ids = {label: number for number, label in self._labels.items()}
        for number in numbers:
            self._ids[number] = number
            if self._builder.position(number) % 100_000 == 0:
                checkpoint(0.0)

    def _vertex(self, text: str, line: int) -> str:
        if self._n_nodes is None:
            return text
        vertex = self._ids.get(text) or self._ids.get(text.lstrip("-0"))
        if vertex is None and (number := as_weight(text)).is_integer():
            vertex = self._ids.get(str(int(number)))  # R writes 1e+05, and NumPy 1.0
        if vertex is None:
            raise InputError(
                f"Line {line} names the vertex {quoted(text)}, which is not among the "
                f"{self._n_nodes:,} declared. Correct that line, or the count after *Vertices."
            )
        return vertex

    def _add_edges(self, cells: list[str], line: int) -> None:
        is_list = self._section.endswith("list")
        if not is_list:
            self._row_widths.add(line, min(len(cells), 3))
        if len(cells) < 2:
            self._lone_lines += [] if is_list else [line]
            return
        self._builder.directed = self._section.startswith("arcs")
        source = self._vertex(cells[0], line)
        weight = {} if is_list else {"weight": cells[2]} if len(cells) > 2 else {}
        for target in cells[1:] if is_list else cells[1:2]:
            self._builder.add_edge(source, self._vertex(target, line), weight, line)

    def _matrix_shape(self) -> tuple[int, int]:
        size = self._n_nodes or 0
        return (
            (self._n_first_mode, size - self._n_first_mode) if self._n_first_mode else (size, size)
        )

    def _add_matrix_cells(self, cells: list[str], line: int) -> None:
        n_rows, n_columns = self._matrix_shape()
        self._builder.directed = None
        for cell in cells:
            if math.isnan(weight := as_weight(cell)) or self._n_matrix_cells >= n_rows * n_columns:
                raise InputError(
                    f"Line {line} does not fit a matrix of {n_rows:,} × {n_columns:,} numbers. "
                    "Correct that line, or the count after *Vertices."
                )
            row, column = divmod(self._n_matrix_cells, n_columns)
            self._n_matrix_cells += 1
            if weight:
                ends = (self._vertex(str(i + 1), line) for i in (row, self._n_first_mode + column))
                self._builder.add_edge(next(ends), next(ends), {"weight": weight}, line)

    def _end_section(self) -> None:
        n_cells = math.prod(self._matrix_shape())
        if self._section == "matrix" and self._n_matrix_cells < n_cells:
            raise cut_short(f"its matrix has {self._n_matrix_cells:,} of {n_cells:,} values")
        self._n_matrix_cells = 0
