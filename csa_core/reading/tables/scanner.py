"""Cut UTF-8 text into a grid.

The CSV libraries want rows of one length, know no runs of spaces, or lose line numbers,
and the one that manages all three holds the GIL. Hence this kernel.
"""

import numpy as np
import pyarrow as pa

from csa_core.errors import InputError
from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.reading.decoding import refuse_long_line
from csa_core.reading.size_limits import refuse_oversize
from csa_core.reading.tables.grid import Grid
from csa_core.work.progress import run_in_slices

_TAB, _LINE_FEED, _SPACE, _HASH, _PERCENT, _BACKSLASH, _BRACE, _APOSTROPHE = b"\t\n #%\\{'"
_N_BYTES, _N_CELLS, _N_ROWS, _LINE, _OPEN_QUOTE = range(5)


def scan(utf8: bytes, separator: str, quote: str = '"', *, lenient: bool = False) -> Grid:
    """Split at ``separator``; a space stands for any run of spaces and tabs.

    A quote that never closes is an error, unless ``lenient``.
    """
    refuse_oversize(len(utf8))
    refuse_long_line(utf8)
    data = np.frombuffer(utf8, np.uint8)
    n_lines = 1 + _count(data, "\n")
    n_cells = n_lines + _count(data, " \t" if separator == " " else separator)
    text, ends = np.empty(len(data), np.uint8), np.zeros(n_cells + 2, np.int32)
    rows = np.empty((3, n_lines), np.int32)
    state = np.array([0, 1, 0, 1, 0], np.int64)
    marks = ord(separator), ord(quote)
    run_in_slices(lambda done: _scan(data, *marks, text, ends, rows, state, done), len(data))
    if state[_OPEN_QUOTE] and not lenient:
        raise InputError(
            f"The quote opened on line {state[_OPEN_QUOTE]} is never closed, so the file may be "
            "cut short. Close the quote, or export the file again."
        )
    cells = pa.StringArray.from_buffers(state[_N_CELLS], pa.py_buffer(ends), pa.py_buffer(text))
    starts, widths, lines = rows[:, : state[_N_ROWS]]
    return Grid(cells, starts, widths, lines, separator)


def _count(data: Array, marks: str) -> int:
    return sum(
        int(np.count_nonzero(data[start : start + SLICE_WORK] == ord(mark)))
        for start in range(0, len(data), SLICE_WORK)
        for mark in marks
    )


@kernel
def _scan(
    data: Array,
    separator: int,
    quote: int,
    text: Array,
    ends: Array,
    rows: Array,
    state: Array,
    at: int,
) -> int:
    """Scan whole rows from ``at``, copying cell ``i`` to ``text[ends[i]:ends[i + 1]]``."""
    size, stop = len(data), min(len(data), at + SLICE_WORK)
    n_bytes, n_cells, line = state[_N_BYTES], state[_N_CELLS], state[_LINE]
    spaced = separator == _SPACE
    also = _TAB if spaced else separator
    while at < stop:
        first = filled = n_cells
        first_line, is_comment = line, data[at] == _HASH or data[at] == _PERCENT
        while True:
            while at < size and (data[at] == _SPACE or (data[at] == _TAB and separator != _TAB)):
                at += 1
            start, mark, other_mark, closing = n_bytes, separator, also, -1
            if at < size and data[at] == quote and not is_comment:
                closing = _closing_quote(data, at, separator, quote)
                if closing == size:
                    state[_OPEN_QUOTE], closing = line, -1
            if closing >= 0:
                at += 1
                while at < closing:
                    if data[at + 1] == quote and at + 1 < closing:
                        at += data[at] == quote or data[at] == _BACKSLASH
                    line += data[at] == _LINE_FEED
                    if n_bytes > start or data[at] > _SPACE:
                        text[n_bytes] = data[at]
                        n_bytes += 1
                    at += 1
                at += 1
            elif at + 1 < size and data[at] == _BRACE and data[at + 1] == _APOSTROPHE:
                mark = other_mark = _LINE_FEED  # NetworkX ends a line with {'weight': 4, ...}
            while at < size and data[at] != mark and data[at] != other_mark:
                if data[at] == _LINE_FEED:
                    break
                text[n_bytes] = data[at]
                n_bytes += 1
                at += 1
            while n_bytes > start and text[n_bytes - 1] <= _SPACE:
                n_bytes -= 1
            if spaced and n_cells > first and n_bytes == start + 1 and text[start] == _HASH:
                n_bytes = start  # a lone # starts a remark at the end of a line
                while at < size and data[at] != _LINE_FEED:
                    at += 1
            n_cells += 1
            ends[n_cells] = n_bytes
            if n_bytes > start:
                filled = n_cells
            at += 1
            if at > size or data[at - 1] == _LINE_FEED:
                break
        line += 1
        n_cells = filled
        if filled > first:
            row = state[_N_ROWS]
            rows[0, row], rows[1, row], rows[2, row] = first, filled - first, first_line
            state[_N_ROWS] += 1
    state[_N_BYTES], state[_N_CELLS], state[_LINE] = n_bytes, n_cells, line
    return at


@kernel
def _closing_quote(data: Array, at: int, separator: int, quote: int) -> int:
    """Where the quote at ``at`` closes; -1 if it is mere text, the size if it never does."""
    size = len(data)
    at += 1
    while at < size:
        if data[at] == quote:
            after = at + 1
            if after < size and data[after] == quote:
                ends_next = after + 1 == size or data[after + 1] == separator
                ends_next = ends_next or data[after + 1] == _LINE_FEED
                if data[at - 1] == _BACKSLASH and ends_next:
                    return after
                at += 2
                continue
            while after < size and data[after] != separator and data[after] in (_SPACE, _TAB):
                after += 1
            if after == size or data[after] == separator or data[after] == _LINE_FEED:
                return at
            if separator == _SPACE and after > at + 1:
                return at
            if data[at - 1] != _BACKSLASH:
                return -1
        at += 1
    return size
