"""Workbooks: Excel and OpenDocument, in NodeXL's layout, Kumu's or the user's own."""

import datetime
import io
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from csa_core.errors import InputError
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.formats.workbook_size import check_workbook, has_password
from csa_core.reading.options import Options, Question
from csa_core.reading.size_limits import refuse_oversize
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import find_column, vocabulary_row
from csa_core.reading.tables.layouts import read_grid
from csa_core.reading.tables.node_table import read_node_table
from csa_core.reading.tables.several_ends import split_targets
from csa_core.reading.tables.vocabulary import key, names_edges, names_nodes
from csa_core.words import listed
from csa_core.work.progress import checkpoint
from csa_core.work.waiting import patiently

Rows = Iterator[tuple[int, list[str]]]


def read(document: Document) -> Draft:
    book, log = _open(document), document.log
    sheets = document.interpretation.choices["sheet"] = _sheet_names(book)
    if document.options.sheet is None:
        name, grid = _edge_sheet(book, sheets, document)
    else:
        name = book.sheet_names[find_column(document.options.sheet, book.sheet_names)]
        grid = _grid(book, name)
    document.interpretation.in_use["sheet"] = log.facts["Sheet"] = name
    draft = read_grid(_split_for_kumu(grid) if key(name) == "connections" else grid, document)
    others = [sheet for sheet in sheets if sheet != name]
    if node_sheets := sorted(filter(names_nodes, others), key=len):
        sheet = Document(f"Sheet {node_sheets[0]}", document.data, Options())
        try:
            draft.node_table = read_node_table(_grid(book, node_sheets[0]), sheet, draft)
        except InputError:
            pass  # it is empty or about something else, and is listed below as ignored
        else:
            draft.node_table.declares_nodes = key(node_sheets[0]) in ("vertices", "elements")
            log.facts.update(sheet.log.facts)
            log.notes += sheet.log.notes
            others.remove(node_sheets[0])
    if others:
        log.notes.append(f"Ignored the other sheets: {listed([*map(quoted, others)])}.")
    return draft


def node_sheet(document: Document) -> Grid:
    """The cells of a workbook that was given as a node table."""
    book = _open(document)
    sheets = _sheet_names(book)
    grids = (_grid(book, name) for name in (*filter(names_nodes, sheets), *sheets))
    return next((grid for grid in grids if grid.width > 1), _grid(book, sheets[0]))


def _open(document: Document) -> CalamineWorkbook:
    check_workbook(document.data)
    with _library_errors():
        return patiently(lambda: CalamineWorkbook.from_filelike(io.BytesIO(document.data)))


@contextmanager
def _library_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except PasswordError:
        raise has_password() from None
    except BaseException as error:
        # A panic in the library's Rust code is not an Exception, and has no class to import.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            "The file is damaged, or is not a workbook. Save it again as .xlsx or CSV."
        ) from None


def _sheet_names(book: CalamineWorkbook) -> list[str]:
    sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    names = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
    if not sheets:
        raise InputError("The workbook has no sheet of cells. Add one with the edges.")
    return names or [sheet.name for sheet in sheets]


def _edge_sheet(book: CalamineWorkbook, sheets: list[str], document: Document) -> tuple[str, Grid]:
    """The sheet that its name, or else its header, or else its content shows to hold edges."""
    named = [name for name in sheets if names_edges(name)]
    if exact := [name for name in named if key(name) in ("edges", "connections")]:
        named = exact[:1]
    if len(named) == 1 and vocabulary_row(grid := _grid(book, named[0])) is not None:
        return named[0], grid
    grids = {name: grid for name in sheets if len(grid := _grid(book, name))}
    if not grids:
        raise InputError("The workbook is empty. Add a sheet with one edge to each row.")
    likely = list(grids)
    for test in (
        lambda name: _try_sheet(grids[name], document) is not None,
        lambda name: vocabulary_row(grids[name]) is not None or _edges_meet(grids[name], document),
        names_edges,
        lambda name: not names_nodes(name),
    ):
        if len(likely) > 1:
            likely = [name for name in likely if test(name)] or likely
    if len(likely) > 1:
        raise Question("Which sheet holds the edges?", {n: {"sheet": n} for n in likely[:8]})
    return likely[0], grids[likely[0]]


def _try_sheet(grid: Grid, document: Document) -> Draft | Question | None:
    try:
        return read_grid(grid, document.for_trial())
    except InputError as error:
        return error if isinstance(error, Question) else None


def _edges_meet(grid: Grid, document: Document) -> bool:
    """Whether some node has several edges, which is not so of notes in two columns."""
    draft = _try_sheet(grid, document)
    return isinstance(draft, Draft) and len(draft.nodes) < draft.edges.size


def _grid(book: CalamineWorkbook, name: str) -> Grid:
    with _library_errors():
        sheet = patiently(lambda: book.get_sheet_by_name(name))
    if sheet.start is None:
        return Grid.from_rows([])
    margin = [""] * sheet.start[1]

    def rows() -> Rows:
        for line, row in enumerate(sheet.iter_rows(), 1):
            yield line, margin + [_text(value) for value in row]
            if line % 1000 == 0:
                checkpoint(0.0)

    with _library_errors():
        ranges = sheet.merged_cell_ranges
        return Grid.from_rows(_filled_down(rows(), ranges) if ranges else rows())


def _filled_down(rows: Rows, ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> Rows:
    """Repeat a cell that is merged downwards on each of its rows, as the sheet shows it."""
    starts: dict[int, dict[int, int]] = defaultdict(dict)
    for (top, left), (bottom, _) in ranges:
        starts[top + 1][left] = bottom + 1
    last_lines: dict[int, int] = {}  # of each column's latest merged cell
    above: list[str] = []
    n_copied, is_below_header = 0, False
    for line, cells in rows:
        for column, cell in enumerate(above):
            if cell and not cells[column] and last_lines.get(column, 0) >= line:
                cells[column] = cell
                refuse_oversize(n_copied := n_copied + len(cell), 0)
        if is_below_header:  # a header that is merged downwards is still one row
            last_lines.update(starts.get(line, ()))
        is_below_header = is_below_header or sum(map(bool, cells)) > 1
        yield line, (above := cells)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    return str(value).strip()


def _split_for_kumu(grid: Grid) -> Grid:
    """Kumu lets one To cell name several elements, with a bar between them."""
    top = vocabulary_row(grid)
    names = [] if top is None else [key(name) for name in grid.row(top)]
    if "to" not in names:
        return grid
    return split_targets(grid, names.index("to"), "|")
