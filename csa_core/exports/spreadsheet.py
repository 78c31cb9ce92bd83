"""CSV that a spreadsheet opens as it was meant: accents intact, and names as text."""

import codecs
from collections.abc import Iterable, Mapping, Sequence

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.exports.columns import TEXT, as_bytes, as_column, as_text, joined, with_signs
from csa_core.reading.tables.values import INNER_FORMULA
from csa_core.work.progress import blocks

_MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|t?ember|ober)?"
)
_MARK = r"[\d\s.,:/%()+\-$€£¥]"
_REWRITTEN = "|".join(
    (
        r"^[\s\p{Z}]*[=+\-@＝＋－＠]",  # a formula
        rf"^{_MARK}*\d({_MARK}|[etz]|[ap]m?|{_MONTH})*$",  # 007, 1-2, 1e5, 3 pm
        rf"^{_MONTH}{_MARK}+$",  # the genes MARCH1 and SEPT2
        r"^(true|false|#(n/a|(null|div/0|value|ref|num)!|name\?))$",
    )
)
# A spreadsheet shows these just as they are written; a twelfth digit would give 1.2E+11.
_PLAIN_NUMBER = r"^(0|-?[1-9]\d{0,10})$"
_CONTROLS = "[\x00-\x08\x0b\x0c\x0e-\x1f]"


def frame_csv(frame: pd.DataFrame) -> bytes:
    """A data frame as CSV. Its index comes first, unless it merely numbers the rows."""
    columns = [(str(name), values) for name, values in frame.items()]
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        columns.insert(0, (str(frame.index.name or ""), frame.index.to_series()))
    return _csv([name for name, _ in columns], [_arrow(values) for _, values in columns])


def table_csv(columns: Mapping[str, pa.Array]) -> bytes:
    return _csv(list(columns), list(columns.values()))


def cells(column: pa.Array) -> pa.Array:
    """A column's values as they stand in the file.

    Text that a spreadsheet would run or rewrite gets a leading tab, which keeps it text there,
    does not show, and is dropped again by ``read_network``. So does a formula after a semicolon
    or a line end, since an Excel that expects semicolons cuts there in spite of the quotes.

    >>> cells(as_text(["Zoë", "=1+1", "007", "7", 'a, "b"'])).to_pylist()
    ['Zoë', '"\\t=1+1"', '"\\t007"', '7', '"a, ""b\"""']
    """
    if not pa.types.is_large_string(column.type):
        return column.cast(TEXT).fill_null("")
    texts = with_signs(column.fill_null(""), _CONTROLS)
    at_risk = pc.and_not(
        pc.match_substring_regex(texts, _REWRITTEN, ignore_case=True),
        pc.match_substring_regex(texts, _PLAIN_NUMBER),
    )
    texts = pc.if_else(at_risk, joined("\t", texts), texts)
    texts = pc.replace_substring_regex(texts, "".join(INNER_FORMULA), "\\1\t\\2")
    quoted = joined('"', pc.replace_substring(texts, '"', '""'), '"')
    return pc.if_else(pc.match_substring_regex(texts, r"""[,;"'#%\s]"""), quoted, texts)


def csv_file(names: Sequence[str], parts: Iterable[Sequence[pa.Array]]) -> bytes:
    """A header, then each part: some rows, as one array of ``cells`` per column."""
    # Without the byte-order mark, Excel reads the file in the local code page.
    pieces = [codecs.BOM_UTF8, (",".join(cells(as_text(names)).to_pylist()) + "\r\n").encode()]
    for first, *others in parts:
        rest = [piece for column in others for piece in (",", column)]
        pieces.append(as_bytes(joined(first, *rest, "\r\n")))
    return b"".join(pieces)


def _csv(names: Sequence[str], columns: Sequence[pa.Array]) -> bytes:
    n_rows = len(columns[0]) if columns else 0
    return csv_file(names, ([cells(column[rows]) for column in columns] for rows in blocks(n_rows)))


def _arrow(values: pd.Series) -> pa.Array:
    if pd.api.types.is_numeric_dtype(values):
        return pa.array(values)
    return as_column(values.astype(object).where(values.notna(), None).tolist())
