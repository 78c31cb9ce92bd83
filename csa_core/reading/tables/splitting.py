"""Find out how a text table separates its cells, and split it."""

import re
from collections.abc import Callable
from itertools import chain, combinations, product

import numpy as np

from csa_core.reading.decoding import line_blocks, refuse_long_line
from csa_core.reading.document import Document
from csa_core.reading.options import separator_name
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.scanner import scan
from csa_core.reading.tables.values import is_number
from csa_core.reading.tables.vocabulary import end_pairs
from csa_core.work.progress import checkpoint

_SEPARATORS = "\t;,| :"
_ARROW = rb" *(?:<?-+>|<?=+>|\xe2\x86[\x92\x94]) *| +(?:-+|\xe2\x80[\x93\x94]) +| *-- *"
_BRACKETS = rb"(?m)^[ \[]*[(\[]|[)\]][\], ]*$"
_GAP = rb"(?<=\S)  +(?=\S)"


def split(utf8: bytes, document: Document) -> Grid:
    """Split text at the separator that the user chose, the file states or its lines suggest."""
    separator, title = document.options.separator_mark, ""
    if stated := re.match(rb'"?sep=([ -~\t])"?[,;\t]*\n', utf8):  # Excel's hint
        separator, utf8 = separator or stated[1].decode(), utf8[stated.end() - 1 :]
    if separator is None:
        utf8, title = _regularise(utf8)
    lines = _sample_lines(utf8)
    is_single = _nearly_all(lines, lambda line: re.search(rb"(^|[,;\t ])'.*'($|[,;\t ])", line))
    quote = "'" if is_single and not any(b'"' in line for line in lines) else '"'
    if utf8.startswith(b"PT\tAU\t"):  # Web of Science, whose titles have stray quotes
        separator, quote = separator or "\t", "\0"
    separator = separator or _guess_separator(b"\n".join(lines), quote)
    document.interpretation.in_use["separator"] = separator_name(separator)
    document.log.facts["Separator"] = title or separator_name(separator).capitalize()
    grid = scan(utf8, separator, quote)
    line = _line_with_rows_in_quotes(grid) if quote.encode() in utf8 else 0
    if line and separator == "\t":
        document.log.notes.append(
            f"Read quotes as plain text, since one on line {line} would swallow the rows below it."
        )
        return scan(utf8, separator, "\0")
    if line:
        document.log.notes.append(
            f"A quoted cell on line {line} runs over lines that look like rows. "
            "If they are, remove its quotes and open the file again."
        )
    return grid


def _line_with_rows_in_quotes(grid: Grid) -> int:
    """The first line with a cell whose own lines have as many separators as rows do, or 0."""
    n_marks = max(grid.usual_width - 1, 1)
    for row in np.flatnonzero(np.diff(grid.lines) > 1)[:1000] if grid.separator != " " else ():
        for cell in grid.row(row, 200):
            inner = cell.split("\n")[1:]
            if inner and all(line.count(grid.separator) == n_marks for line in inner):
                return int(grid.lines[row])
    return 0


def _sample_lines(utf8: bytes) -> list[bytes]:
    lines = utf8[:2_000_000].decode(errors="ignore").encode().split(b"\n", 2000)[:2000]
    lines = [line for line in lines if line.strip() and not line.startswith(b"```")]
    is_comment = [bool(re.match(rb"\s*[#%]+(\s|$)", line)) for line in lines]
    if lines[1:] and lines[0].startswith(b"#") and is_comment[1]:
        is_comment[0] = True  # NetworkX opens with the command line, and no space after the mark
    return ([line for line, skip in zip(lines, is_comment, strict=True) if not skip] or lines)[:200]


def _nearly_all(lines: list[bytes], test: Callable[[bytes], object]) -> bool:
    """All but a header, or a tenth."""
    failures = [i for i, line in enumerate(lines) if not test(line)]
    return len(failures) < len(lines) and (failures in ([], [0]) or len(failures) < len(lines) / 10)


def _regularise(utf8: bytes) -> tuple[bytes, str]:
    """Rewrite ``a -> b``, ``(a, b)`` and names in aligned columns as plain tables."""
    if re.match(rb"\s*\[?\(", utf8):
        utf8 = _substitute(rb"\), ?\(", b")\n(", utf8)
    refuse_long_line(utf8)
    lines = [line[:2000].strip() for line in _sample_lines(utf8)]
    if _nearly_all(lines, lambda line: re.fullmatch(rb"\[?[(\[][^()\[\]]*[)\]][\],]*", line)):
        return _substitute(_BRACKETS, b"", utf8), ""
    if all(re.match(rb"\([^()]*\) \([^()]*\)( |$)", line) for line in lines):  # a lattice's nodes
        return _substitute(rb"\) ", b")\t", utf8), "Space"
    if all(re.fullmatch(rb"[^,;]*\s[^,;]*[,;]", line) for line in lines):
        utf8, lines = _substitute(rb"(?m)[,;] *$", b"", utf8), [line[:-1] for line in lines]
    if _nearly_all(lines, lambda line: re.search(rb"[,;\t|]", line)):
        return utf8, ""
    is_matrix = _nearly_all(lines, lambda line: len(re.findall(rb"\s[\d.]+(?!\S)", line)) > 2)
    if not is_matrix and _nearly_all(lines, lambda line: len(re.split(_ARROW, line)) == 2):
        return _substitute(_ARROW, b"\t", utf8), "Arrow or dash"
    if all(re.fullmatch(rb"\w+-\w+", line) for line in lines):
        return _substitute(rb"-", b"\t", utf8), "Arrow or dash"
    n_gaps = {len(re.findall(_GAP, line)) for line in lines}
    has_names = any(re.search(rb"[^\d\s] [^\d\s]", line) for line in lines[1:])
    if len(n_gaps) == 1 and 0 not in n_gaps and has_names:
        return _substitute(_GAP, b"\t", utf8), "Two or more spaces"
    return utf8, ""


def _substitute(pattern: bytes, replacement: bytes, utf8: bytes) -> bytes:
    pieces = []
    for block in line_blocks(utf8, 1 << 18):
        # A long run of spaces would make these patterns quadratic.
        pieces.append(re.sub(pattern, replacement, re.sub(rb"   +", b"  ", block)))
        checkpoint(0.0)
    return b"".join(pieces)


def _guess_separator(sample: bytes, quote: str) -> str:
    grids = {mark: scan(sample, mark, quote, lenient=True) for mark in _SEPARATORS}
    shares = {mark: _split_share(grid, quote) for mark, grid in grids.items()}
    if not any(shares.values()):
        return ","
    spaced = [grids[" "].row(i, 20) for i in range(len(grids[" "]))]
    if shares[" "] > shares["\t"] and all(cell.isdecimal() for cell in chain(*spaced)):
        return " "  # tabs on some lines and spaces on others
    splitting = [mark for mark in "\t;,|" if shares[mark] >= 0.2 or all(grids[mark].widths > 1)]
    # The first row that reads as a header decides: a later one may be an edge, wrongly split.
    for row, mark in product(range(10), splitting):
        if row < len(grids[mark]) and _names_ends(grids[mark][row:]):
            return mark
    # In "a b 0,5" and "a b {'x': 1, 'y': 2}" the commas are not separators.
    with_comma = [cell for cell in chain(*spaced[1:]) if "," in cell and cell[0] != "{"]
    in_values = all(is_number(cell) and cell[-1] != "," for cell in with_comma)
    if (
        in_values
        and grids[" "].usual_width > 2
        and _recurrence(grids[" "]) >= _recurrence(grids[","])
    ):
        shares[","] = 0.0
    if likely := [mark for mark in "\t;,|" if shares[mark] >= 0.5 * max(shares.values())]:
        best = max(shares[mark] for mark in likely)
        likely = [mark for mark in likely if shares[mark] >= 0.8 * best]
        top = sample.partition(b"\n")[0].decode()
        return "\t" if "\t" in likely else min(likely, key=lambda m: _doubts(m, top, grids[m]))
    return " " if shares[" "] else max(shares, key=lambda mark: shares[mark])


def _names_ends(grid: Grid) -> bool:
    row = grid.row(0, 40)
    return any(not grid[1:].holds([row[i] for i in pair]) for pair in end_pairs(row)[:1])


def _doubts(mark: str, top: str, grid: Grid) -> tuple[bool, bool]:
    """Whether the first line has the mark only as prose or numbers do, and no node recurs."""
    is_unlinked = not _recurrence(grid)
    top = re.sub(r"\d,\d", "", top) if is_unlinked else top
    return not re.search(rf"{re.escape(mark)}\S", top), is_unlinked


def _split_share(grid: Grid, quote: str) -> float:
    """The share of rows that fall into several cells, and not inside quotes or at padding."""
    firsts = grid.texts(0)
    is_miscut = [
        (re.search(f"(^|[,;\t]){quote}", cell) is not None and cell.count(quote) % 2 == 1)
        or cell.endswith((",", ";"))
        for cell in firsts
    ]
    # An adjacency list has rows of one cell, which other rows name as a neighbour.
    neighbours = set(grid.without_columns(1).flat()[0].to_pylist())
    is_split = (grid.widths > 1) | np.array([cell in neighbours for cell in firsts], bool)
    return float(np.mean(is_split & ~np.array(is_miscut))) if len(grid) else 0.0


def _recurrence(grid: Grid) -> int:
    """How many cells stand in two columns, as nodes do if the split is right."""
    columns = [set(column) - {""} for column in grid.sample_columns()[:6]]
    return max((len(first & second) for first, second in combinations(columns, 2)), default=0)
