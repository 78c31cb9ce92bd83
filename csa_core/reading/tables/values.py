"""Cells as numbers and as node ids."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.kernels.jit import Array
from csa_core.network.adjacency import check_size
from csa_core.reading.document import quoted
from csa_core.reading.log import Log
from csa_core.words import counted, listed
from csa_core.work.progress import checkpoint
from csa_core.work.waiting import patiently

MISSING = frozenset(("", "na", "n/a", "#n/a", "nan", "null", "none", "-", ".", "?"))
_BLANKS = ("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "<NA>", "-", "\\N")
_SUMS = ("Total", "TOTAL", "total", "Grand Total", "Subtotal", "All", "World")
_NUMBER = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"
_NUMBER_AS_TYPED = re.compile(r"[-+−]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)? ?%?", re.A)
_WHOLE = re.compile(r"-?(0|[1-9]\d*)(\.0|(\.\d+)?e\+\d\d)?")
_INVISIBLE = " \t\n\xa0\u2007\u202f\u3000\u200b\u200e\u200f\u2060"
INNER_FORMULA = r'([;\r\n][\s\p{Z}"]*)', r"([=+\-@＝＋－＠])"
"""Exports put a tab between these two, where a spreadsheet could split a cell at a formula."""


def is_number(text: str) -> bool:
    return bool(_NUMBER_AS_TYPED.fullmatch(text))


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < 40


def counts_up(cells: list[str], firsts: Sequence[int] = (0, 1)) -> bool:
    """Whether the cells run 0, 1, 2, … or 1, 2, 3, …, as the numbers of rows do."""
    return len(cells) > 1 and any(cells == [str(i + n) for i in range(len(cells))] for n in firsts)


def stem(text: str) -> str:
    """The text without the number or letter that ends it."""
    return re.sub(r"(\d+|[A-Z]|(?<=[ _])[a-z])$", "", text[:200])


def shape(text: str) -> str:
    """A cell's pattern of letter cases, scripts and digits: "Ann Lee 12" is "Aa Aa 0"."""
    cases = (("aA" if c < "\u0370" else "яЯ")[c.isupper()] if c.isalpha() else c for c in text[:40])
    return re.sub(r"(.)\1+", r"\1", re.sub(r"\d", "0", "".join(cases)))


def mostly(test: Callable[[str], object], cells: Sequence[str], share: float = 0.9) -> bool:
    """Whether this share of the cells that have a value pass the test."""
    present = [cell for cell in cells if cell.lower() not in MISSING]
    return bool(present) and sum(bool(test(cell)) for cell in present) >= share * len(present)


def to_numbers(cells: pa.Array, separator: str = "") -> Array:
    """The cells as floats, NaN where there is none. Decimal commas and percent signs are read.

    >>> to_numbers(pa.array(["0,5", "1.250,5", "x"])).tolist()
    [0.5, 1250.5, nan]
    """
    try:
        return pc.cast(cells, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        encoded = patiently(lambda: pc.dictionary_encode(cells))
    texts = pc.replace_substring_regex(encoded.dictionary, "[%$€£*' \xa0\u202f]", "")
    texts = pc.replace_substring(texts, "−", "-")
    if len(with_comma := texts.filter(pc.match_substring_regex(texts, r"^[-+]?[\d.]*,[\d,.]+$"))):
        grouped = pc.match_substring_regex(with_comma, r"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$")
        groups_digits = separator != ";" and pc.all(grouped).as_py()
        pattern = "," if groups_digits else r"\.(\d{3}\b)"
        texts = pc.replace_substring_regex(texts, pattern, "" if groups_digits else r"\1")
        texts = pc.replace_substring(texts, ",", ".")
    texts = pc.if_else(pc.match_substring_regex(texts, f"^{_NUMBER}$"), texts, "nan")
    return pc.cast(texts, pa.float64()).to_numpy()[encoded.indices.to_numpy()]


def index_ids(cells: pa.Array, log: Log) -> tuple[list[str], Array]:
    """The distinct ids in order of first appearance, and each cell's position among them."""
    ids, codes = patiently(lambda: _encode(cells), done=0.3)
    check_size(len(ids), 0)
    if pc.any(pc.match_substring(ids, "\t")).as_py():
        ids, codes = _encode(pc.replace_substring_regex(cells, "\t".join(INNER_FORMULA), r"\1\2"))
    if not pc.all(pc.string_is_ascii(ids)).as_py():
        # Ids that differ only invisibly are one node, spelled as it first was.
        ids = pc.utf8_trim(ids, _INVISIBLE)
        spaced = pc.replace_substring_regex(ids, f"[{_INVISIBLE}]", " ")
        same = pc.dictionary_encode(pc.utf8_normalize(spaced, "NFD"))
        merged = same.indices.to_numpy()
        if n_merged := len(ids) - len(same.dictionary):
            log.notes.append(
                f"Merged {counted(n_merged, 'id')} with another that looks the same "
                "(they differ in an invisible space, or in how an accent is stored)."
            )
            ids, codes = ids.take(np.unique(merged, return_index=True)[1]), merged[codes]
    odd = ids.filter(pc.invert(pc.match_substring_regex(ids, r"^-?\d+$")))
    if twins := _exponent_twins(odd, ids):
        written, whole = next(iter(twins.items()))
        log.notes.append(f"Read ids such as {written} as {whole}, which is the same number.")
        ids, merged = _encode(pa.array([twins.get(node, node) for node in ids.to_pylist()]))
        odd, codes = odd.filter(pc.is_in(odd, ids)), merged[codes]
    _note_odd_ids(odd, len(ids), log)
    _note_rounded_ids(odd, ids, log)
    names: list[str] = []
    for start in range(0, len(ids), 100_000):
        names += ids[start : start + 100_000].to_numpy(zero_copy_only=False).tolist()
        checkpoint(1.0)
    return names, codes


def _encode(cells: pa.Array) -> tuple[pa.Array, Array]:
    if (numbers := _small_numbers(cells)) is None:
        encoded = pc.dictionary_encode(cells)
        return encoded.dictionary, encoded.indices.to_numpy()
    # A table with a slot for each number is many times faster than hashing the text.
    slots = np.full(numbers.max() + 1, len(numbers), np.int32)
    np.minimum.at(slots, numbers, np.arange(len(numbers), dtype=np.int32))
    ids = numbers[np.sort(slots[slots < len(numbers)])]
    slots[ids] = np.arange(len(ids))
    return pa.array(ids).cast(pa.string()), slots[numbers]


def _small_numbers(cells: pa.Array) -> Array | None:
    """The cells as integers, if all are whole, none is padded like 007, and none is huge."""
    lengths = pc.binary_length(cells)
    if not pc.all(pc.ascii_is_decimal(cells)).as_py() or pc.max(lengths).as_py() > 9:
        return None
    if pc.any(pc.and_(pc.starts_with(cells, "0"), pc.greater(lengths, 1))).as_py():
        return None
    numbers = cells.cast(pa.int32()).to_numpy()
    return numbers if numbers.max() < 4 * len(numbers) else None


def may_hold_marks(cells: pa.Array) -> bool:
    """False if nearly all cells are whole numbers, and none of the rest is a mark such as NA."""
    others = pc.invert(pc.ascii_is_decimal(cells))
    return others.true_count > 1000 or not {*cells.filter(others).to_pylist()}.isdisjoint(_BLANKS)


def missing_among_numbers(cells: pa.Array) -> Array:
    """Which cells are marks such as NA, if every other cell is a whole number."""
    is_mark = np.zeros(len(cells), bool)
    sample = {*cells[:: len(cells) // 500 + 1].to_pylist()} - {"", *_BLANKS}
    if len(sample) > 2 and all(map(_WHOLE.fullmatch, sample)):
        others = np.flatnonzero(~pc.ascii_is_decimal(cells).to_numpy(zero_copy_only=False))
        odd = {cell for cell in cells.take(others).unique().to_pylist() if cell}
        if (marks := odd & {*_BLANKS}) and all(map(_WHOLE.fullmatch, odd - marks)):
            is_mark = pc.is_in(cells, pa.array(marks)).to_numpy(zero_copy_only=False)
    return is_mark


def _exponent_twins(odd: pa.Array, ids: pa.Array) -> dict[str, str]:
    """R writes the number 100000 as 1e+05, but the integer in full."""
    written = odd.filter(pc.match_substring_regex(odd, r"^\d(\.\d+)?[eE]\+[01]\d$")).to_pylist()
    whole = {text: f"{Decimal(text):f}" for text in written}
    known = {*ids.filter(pc.is_in(ids, pa.array(whole.values(), pa.string()))).to_pylist()}
    return {text: number for text, number in whole.items() if number in known}


def _note_rounded_ids(odd: pa.Array, ids: pa.Array, log: Log) -> None:
    """A spreadsheet keeps 15 digits of a number, and often writes only six of them."""
    rounded = odd.filter(pc.match_substring_regex(odd, r"^\d([.,]\d+)?E\+[1-3]\d$"))
    long = ids.filter(pc.greater(pc.binary_length(ids), 15))[:1000].to_pylist()
    cut = [text for text in long if is_whole(text) and not text[15:].strip("0")]
    if sum(len(text) - 15 for text in cut) > 3 and len(cut) == sum(map(is_whole, long)):
        rounded = pa.array(cut)
    if len(rounded):
        log.notes.append(
            f"Ids such as {quoted(rounded[0])} look rounded by a spreadsheet, so different nodes "
            "may have become one. Export the table again, with the ids as text."
        )


def _note_odd_ids(odd: pa.Array, n_ids: int, log: Log) -> None:
    """An id such as "NA" is often a slip, and so is "7.0" or "total" among whole numbers."""
    if 0 < len(odd) <= n_ids / 10:
        log.notes.append(
            f"Read {counted(len(odd), 'id')} as written although the others are whole numbers: "
            f"{listed([quoted(node) for node in odd[:5].to_pylist()])}."
        )
    elif blanks := odd.filter(pc.is_in(odd, pa.array(_BLANKS))).to_pylist():
        log.notes.append(
            f"Kept {listed([*map(quoted, blanks)])} among the nodes. Where that marks a missing "
            "value, empty the cell."
        )
    if sums := odd.filter(pc.is_in(odd, pa.array(_SUMS))).to_pylist():
        log.notes.append(
            f"Kept {listed([*map(quoted, sums)])} among the nodes. If those rows add up others, "
            "delete them, or that node will be linked to all."
        )
