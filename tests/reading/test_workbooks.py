"""The older and the open workbook formats, and the limits on a sheet's span."""

import contextlib
import io
import random
import struct
import zipfile

import pytest
import xlwt

from csa_core import InputError
from tests.reading.samples import EDGES, edges_of, pairs

HEADED = [("Source", "Target"), *EDGES]


def xls(**sheets):
    """Each sheet is a list of rows, or its cells by place."""
    book = xlwt.Workbook()
    for name, cells in sheets.items():
        sheet = book.add_sheet(name)
        if isinstance(cells, list):
            cells = {(i, j): value for i, row in enumerate(cells) for j, value in enumerate(row)}
        for place, value in cells.items():
            sheet.write(*place, value)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods_cell(value=None, copies=1):
    start = f'<table:table-cell table:number-columns-repeated="{copies}"'
    if value is None:
        return f"{start}/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return f"{start} office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"


def ods_row(*cells, copies=1):
    start = f'<table:table-row table:number-rows-repeated="{copies}">'
    return f"{start}{''.join(cells)}</table:table-row>"


def ods_rows(rows):
    return "".join(ods_row(*map(ods_cell, row)) for row in rows)


def ods(manifest="", **sheets):
    """Each sheet is a list of rows, or their XML."""
    tables = "".join(
        f'<table:table table:name="{name}">{rows if isinstance(rows, str) else ods_rows(rows)}'
        "</table:table>"
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest>{manifest}</manifest>")
        archive.writestr(
            "content.xml",
            f"<office:document-content><office:spreadsheet>{tables}</office:spreadsheet>"
            "</office:document-content>",
        )
    return stream.getvalue()


@pytest.fixture(params=[xls, ods])
def book(request):
    return request.param


def test_edges_and_nodes_are_found_on_their_sheets(read, book):
    nodes = [("Id", "Age"), ("Ann", 31), ("Bob", 40)]
    network = read(book(About=[["Survey"]], Nodes=nodes, Data=HEADED), "book")
    assert edges_of(network) == pairs(EDGES)
    assert network.attributes == {"Age": [31, 40, None, None]}


def test_cells_become_the_text_that_the_sheet_shows(read, book):
    network = read(book(Data=[("from", "to"), (1.0, "007"), (7, 2.5), ("José", "李")]))
    assert network.nodes == ("1", "007", "7", "2.5", "José", "李")


def test_a_workbook_cut_short_says_so(read, book):
    data = book(Data=HEADED)
    with pytest.raises(InputError, match="cut short"):
        read(data[: len(data) // 2])


def test_a_damaged_workbook_gives_a_network_or_an_input_error(read, book):
    whole = book(Data=HEADED)
    for seed in range(100):
        chance, data = random.Random(seed), bytearray(whole)
        for _ in range(4):
            data[chance.randrange(len(data))] = chance.randrange(256)
        with contextlib.suppress(InputError):
            read(bytes(data))


def test_runs_of_equal_cells_are_spelled_out_and_padding_is_free(read):
    zero, one = ods_cell(0), ods_cell(1)
    matrix = (
        ods_row(zero, ods_cell(1, 2), zero, ods_cell(None, 16_380))
        + ods_row(one, zero, one, zero)
        + ods_row(ods_cell(1, 2), zero, one)
        + ods_row(ods_cell(0, 2), one, zero)
        + ods_row(ods_cell(None, 16_384), copies=1_048_000)
    )
    network = read(ods(Data=matrix))
    assert (network.n_nodes, network.n_edges, network.n_triangles) == (4, 4, 1)


def xlsx(text, n_uses):
    """Two columns of cells that all use one shared text, which openpyxl would not write."""
    cells = '<row><c t="s"><v>0</v></c><c t="s"><v>0</v></c></row>' * (n_uses // 2)
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("xl/worksheets/sheet1.xml", f"<sheetData>{cells}</sheetData>")
        archive.writestr("xl/sharedStrings.xml", f"<sst><si><t>{text}</t></si></sst>")
    return stream.getvalue()


def test_long_texts_that_are_used_once_are_within_the_limits(read):
    remarks = [(*edge, f"{i}{'xя'[i % 2] * 30_000}") for i, edge in enumerate(EDGES)]
    rows = [("Source", "Target", "Remark"), *remarks, *[("Dee", "Eve", "short")] * 9000]
    assert read(xls(Data=rows)).n_edges == 5


def _stray(n_rows, n_columns):
    return ods_row(copies=n_rows - 1) + ods_row(ods_cell(None, n_columns - 1), ods_cell("x"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (ods(Data=HEADED, Other=_stray(9000, 1000)), "9,000 rows and 1,000 columns"),
        (ods(**dict.fromkeys("ABC", _stray(2000, 1000))), "2,000 rows and 1,000 columns"),
        (ods(Data=ods_row(ods_cell("x", 10), copies=900_000)), "900,000 rows and 10 columns"),
        (ods(Data=ods_row(ods_cell("x" * 1000, 2), copies=50_000)), "200 times its size"),
        (ods("<manifest:encryption-data/>", Data=HEADED), "password"),
        (xls(Data=HEADED, Other={(0, 0): 1, (65_535, 255): "x"}), "65,536 rows and 256 columns"),
        (xls(Data={(0, 0): 1, (39_999, 198): 1, (39_999, 199): 2}), "40,000 rows and 200 columns"),
        (xls(Data=[("я" * 9000, "a" * 9000), *[["x" * 30_000] * 10] * 500]), "200 times its size"),
        (xlsx("x" * 30_000, 5000), "200 times its size"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_workbook_past_the_limits_is_refused(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def patched(data, numbers):
    data = bytearray(data)
    for at, number in numbers.items():
        struct.pack_into("<I", data, at, number)
    return bytes(data)


def test_an_xls_whose_sectors_loop_is_refused(read):
    data = xls(Data=HEADED)
    table, directory = (512 * (1 + struct.unpack_from("<I", data, at)[0]) for at in (76, 48))
    size_of_stream, n_lists = directory + 128 + 120, 30_000_000
    endless_stream = {table: 0, size_of_stream: 2**31}
    endless_table = {44: 109 + 127 * n_lists, 68: 0, 72: n_lists}
    endless_table |= dict.fromkeys(range(512, 1024, 4), 0)
    for damage in (endless_stream, endless_table, {table: 5000}):
        with pytest.raises(InputError, match="cut short or damaged"):
            read(patched(data, damage))


def test_an_xls_cannot_hide_its_sheets_from_the_size_check(read):
    data = xls(Data={(0, 0): 1, (65_535, 255): "x"})
    first_child_of_root = 512 * (1 + struct.unpack_from("<I", data, 48)[0]) + 76
    with pytest.raises(InputError, match="cut short or damaged"):
        read(patched(data, {first_child_of_root: 0xFFFF_FFFF}))
