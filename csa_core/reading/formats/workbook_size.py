"""Measure a workbook before the library opens it.

The library lays out the whole rectangle up to a sheet's last cell, however empty, copies a
shared text into each cell that uses it, and ends the process if it runs out of memory.
"""

import io
import math
import re
import struct
import zipfile
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from xml.parsers import expat

import olefile

from csa_core.errors import InputError
from csa_core.reading.size_limits import read_member, refuse_oversize, refusing_damage
from csa_core.work.progress import checkpoint

MAX_EMPTY_CELLS = 5_000_000
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d+)[^>]*(?<!/)>")
_XLSX_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_XLSX_USE = re.compile(rb"\st\s*=\s*[\"']s[\"'][^<>]*>\s*<(?:\w+:)?v[^<>]*>\s*0*(\d{1,9})")
_XLS_SHEET, _XLS_PASSWORD, _XLS_RUN = 0x809, 0x2F, 0xBD
_XLS_TEXTS, _XLS_MORE, _XLS_USE = 0xFC, 0x3C, 0xFD
_XLS_CELLS = {0x06, 0xD6, _XLS_USE, 0x203, 0x204, 0x205, 0x27E, _XLS_RUN}


@dataclass
class _Span:
    n_rows: int = 0
    n_columns: int = 0
    n_stored: int = 0

    def extend(self, n_rows: int, n_columns: int, n_stored: int = 1) -> None:
        self.n_rows, self.n_columns = max(self.n_rows, n_rows), max(self.n_columns, n_columns)
        self.n_stored += n_stored

    @property
    def excess(self) -> int:
        return max(0, self.n_rows * self.n_columns - 20 * self.n_stored)


def check_workbook(data: bytes) -> None:
    """Refuse a workbook that would take far more memory than its content needs."""
    with refusing_damage("workbook"):
        try:
            spans = _zip_spans(data) if data.startswith(b"PK") else _xls_spans(data)
        except (expat.ExpatError, struct.error, LookupError) as error:
            raise ValueError from error
    if sum(span.excess for span in spans) > MAX_EMPTY_CELLS:
        worst = max(spans, key=lambda span: span.excess)
        raise InputError(
            f"A sheet spans {worst.n_rows:,} rows and {worst.n_columns:,} columns and is nearly "
            "empty or all repeats, which passes the limit. "
            "Delete stray cells, or save the edges as CSV."
        )


def _zip_spans(data: bytes) -> list[_Span]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    refuse_oversize(sum(entry.file_size for entry in archive.infolist()), len(data))
    if "xl/workbook.bin" in archive.namelist():
        raise InputError("Binary workbooks (.xlsb) are not read. Save it as .xlsx or CSV.")
    spans, lengths, uses = [], [], Counter[int]()
    for entry in archive.infolist():
        content = read_member(archive, entry)
        if entry.filename.lower().endswith("sharedstrings.xml"):
            lengths = [len(text) for text in _XLSX_TEXT.split(content)[1:]]
        if entry.filename != "content.xml":
            spans.append(_xlsx_span(content, uses))
        elif b"encryption-data" in read_member(archive, archive.getinfo("META-INF/manifest.xml")):
            raise has_password()
        else:
            spans += _OdsMeasurer(content, len(data)).spans
    _check_shared_texts(lengths, uses, len(data))
    return spans


def _check_shared_texts(lengths: list[int], uses: Counter[int], packed_size: int) -> None:
    refuse_oversize(sum(length * uses[i] for i, length in enumerate(lengths)), packed_size)


def has_password() -> InputError:
    return InputError("The workbook has a password. Save a copy without one.")


def _xlsx_span(content: bytes, uses: Counter[int]) -> _Span:
    span = _Span()
    for start in range(0, len(content), 1 << 20):
        block = content[start : start + (1 << 20) + 1000]
        uses.update(map(int, _XLSX_USE.findall(block)))
        if cells := _XLSX_CELL.findall(block):
            last_column = max(map(_column_number, {letters for letters, _ in cells}))
            span.extend(max(int(row[:12]) for _, row in cells), last_column, len(cells))
        checkpoint(0.0)
    return span


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(letters[:9].upper()[::-1]))


class _OdsMeasurer:
    """OpenDocument stores a run of equal rows or cells once, with a count."""

    def __init__(self, content: bytes, packed_size: int) -> None:
        self.spans = [_Span()]
        self._row = self._column = self._n_characters = 0
        self._row_copies = self._copies = 1
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self._opened, self._text
        parser.EntityDeclHandler = self._entity
        for start in range(0, len(content), 1 << 18):
            parser.Parse(content[start : start + (1 << 18)])
            refuse_oversize(self._n_characters, packed_size)
            checkpoint(0.0)

    def _opened(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            copies = abs(int(attributes.get("table:number-columns-repeated", 1)))
            self._column += copies
            self._copies = copies * self._row_copies
            if any(name.endswith(("value", "value-type", "formula")) for name in attributes):
                self.spans[-1].extend(self._row, self._column)
                self._text(attributes.get("office:string-value", ""))
        elif tag == "table:table-row":
            self._row_copies = abs(int(attributes.get("table:number-rows-repeated", 1)))
            self._row, self._column, self._copies = self._row + self._row_copies, 0, 1
        elif tag == "table:table":
            self.spans.append(_Span())
            self._row, self._copies = 0, 1
        elif tag == "text:s":  # a run of spaces
            self._n_characters += abs(int(attributes.get("text:c", 1))) * self._copies

    def _text(self, text: str) -> None:
        if not text.isspace():  # indentation may follow a long run of empty cells
            self._n_characters += len(text) * self._copies

    def _entity(self, *_: object) -> None:
        raise ValueError("No spreadsheet program declares entities.")


class _RationedFile(io.BytesIO):
    """Bounds how much olefile reads, since it follows a looping chain as far as the file says."""

    bytes_left = 0

    def read(self, size: int | None = -1, /) -> bytes:
        self.bytes_left -= max(size or 0, 512)
        if self.bytes_left < 0:
            raise ValueError("A chain of sectors is longer than the file.")
        return super().read(size)


def _xls_records(data: bytes) -> bytes:
    """The stream of an .xls file that holds its sheets, or nothing."""
    if not data.startswith(olefile.MAGIC):
        return b""
    file = _RationedFile(data)
    try:
        file.bytes_left = (1 << 20) + len(data) // 100  # the table of sectors takes 1 part in 128
        container = olefile.OleFileIO(file)
        file.bytes_left += len(data)
        directory = container.directory_fp.getvalue()
        names = [
            directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
            for at in range(0, len(directory), 128)
        ]
        name = next((name for name in ("Workbook", "Book") if name in names), None)
        if name is None:
            return b""
        # Calamine takes the first entry of this name, so that must be the one that is measured.
        found = [entry.sid for entry in container.root.kids if entry.name.lower() == name.lower()]
        if found != [names.index(name)]:
            raise ValueError("The workbook has no single stream of sheets.")
        records = container.openstream(name).read()
        if any("out of range" in message for _, message in container.parsing_issues):
            raise ValueError("A chain of sectors leaves the file.")
        return records
    except Exception as error:  # olefile meets damage with errors of many kinds
        raise ValueError from error


def _xls_spans(data: bytes) -> list[_Span]:
    records, spans, at = _xls_records(data), [_Span()], 0
    texts, uses, in_texts = [], Counter[int](), False
    while at + 8 <= len(records):
        kind, size, row, column = struct.unpack_from("<4H", records, at)
        if in_texts := kind == _XLS_TEXTS or (kind == _XLS_MORE and in_texts):
            texts.append(records[at + 4 : at + 4 + size])
        elif kind in _XLS_CELLS:
            if kind == _XLS_USE:
                uses.update(struct.unpack_from("<I", records, at + 10))
            n_cells = max(1, (size - 6) // 6) if kind == _XLS_RUN else 1
            spans[-1].extend(row + 1, column + n_cells, n_cells)
        elif kind == _XLS_SHEET:
            spans.append(_Span())
        elif kind == _XLS_PASSWORD:
            raise has_password()
        if (at + 4 + size) >> 18 > at >> 18:
            checkpoint(0.0)
        at += 4 + size
    _check_shared_texts(_xls_lengths(texts), uses, len(data))
    return spans


def _xls_lengths(records: list[bytes]) -> list[int]:
    """The length of each shared text. One may run on into the next record."""
    data, ends, lengths, at = b"".join(records), list(accumulate(map(len, records))), [], 8
    while at + 3 <= len(data):
        left, flags = struct.unpack_from("<HB", data, at)
        lengths.append(left)
        at, styling = at + 3, 0
        if flags & 8:
            at, styling = at + 2, 4 * struct.unpack_from("<H", data, at)[0]
        if flags & 4:
            at, styling = at + 4, styling + struct.unpack_from("<I", data, at)[0]
        while left and at < len(data):
            if ends[bisect_left(ends, at)] == at:  # each record says anew how wide a character is
                at, flags = at + 1, data[at]
            width = 2 if flags & 1 else 1
            n_here = min(left, math.ceil((ends[bisect_left(ends, at)] - at) / width))
            at, left = at + n_here * width, left - n_here
        at += styling
    return lengths
