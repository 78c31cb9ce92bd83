"""Columns of text in Arrow, which joins millions of lines without holding the GIL."""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.work.progress import blocks

TEXT = pa.large_string()

NOT_IN_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
"""Characters that XML cannot hold, even escaped."""
_SPACE = "[\t-\r \x85\xa0\u1680\u2000-\u200b\u200e\u200f\u2028\u2029\u202f\u205f\u2060\u3000]"
NOT_IN_ID = f"{NOT_IN_XML}|\ufeff|^{_SPACE}|{_SPACE}$"
"""Those, and what readers trim from an id, which could merge two nodes."""


def as_text(values: Sequence[Any]) -> pa.Array:
    """Each value as text; None stays missing."""
    parts = [
        pa.array([None if value is None else str(value) for value in values[rows]], TEXT)
        for rows in blocks(len(values))
    ]
    return pa.chunked_array(parts, TEXT).combine_chunks()


def as_column(values: Sequence[Any]) -> pa.Array:
    """Booleans, whole numbers or numbers if all the values are such, and otherwise text."""
    kinds = {kind for rows in blocks(len(values)) for kind in map(type, values[rows])}
    kinds.discard(type(None))
    for allowed, kind in (({bool}, pa.bool_()), ({int}, pa.int64()), ({int, float}, pa.float64())):
        if kinds and kinds <= allowed:
            try:
                return pa.array(values, kind, from_pandas=True)
            except (pa.ArrowException, OverflowError):  # too many digits to keep as a number
                break
    return as_text(values)


def joined(*parts: str | pa.Array) -> pa.Array:
    """The parts side by side, row by row. A row with a missing part is missing."""
    columns = [pa.scalar(p, TEXT) if isinstance(p, str) else p.cast(TEXT) for p in parts]
    return pc.binary_join_element_wise(*columns, pa.scalar("", TEXT))


def as_bytes(lines: pa.Array) -> bytes:
    """All the rows of a text column, end to end, in UTF-8."""
    whole = pa.LargeListArray.from_arrays([0, len(lines)], lines)
    return pc.binary_join(whole, pa.scalar("", TEXT))[0].as_buffer().to_pybytes()


def with_signs(texts: pa.Array, unfit: str) -> pa.Array:
    """The texts with a visible sign for each character that matches ``unfit``.

    >>> with_signs(as_text(["a\\x07b", None]), NOT_IN_XML).to_pylist()
    ['a␇b', None]
    """
    marked = pc.match_substring_regex(texts, unfit).fill_null(False)
    signed = [re.sub(unfit, _signs, text) for text in texts.filter(marked).to_pylist()]
    return pc.replace_with_mask(texts, marked, pa.array(signed, TEXT)) if signed else texts


def writable_ids(nodes: Sequence[Any], unfit: str, form: str | None = None) -> pa.Array:
    """The ids as text, changed only where a file could not hold them or tell them apart.

    Ids that are equal in the Unicode normal ``form`` count as the same.

    >>> writable_ids([1, "1", "a\\0", "a␀", ""], NOT_IN_ID).to_pylist()
    ['1', '1 (2)', 'a␀ (2)', 'a␀', '␀']
    """
    given = as_text(nodes)
    ids = with_signs(pc.if_else(pc.equal(given, ""), pa.scalar("␀", TEXT), given), unfit)
    keys = pc.utf8_normalize(ids, form) if form else ids
    if pc.count_distinct(keys).as_py() == len(keys):
        return ids
    names, key_of = ids.to_pylist(), keys.to_pylist()
    taken, seen = set(key_of), set()
    # An id that needed no change has the first claim to its name.
    for node in np.argsort(np.asarray(pc.not_equal(ids, given)), kind="stable").tolist():
        if key_of[node] in seen:
            names[node] += _free_suffix(key_of[node], taken)
        seen.add(key_of[node])
    return pa.array(names, TEXT)


def apart_from(reserved: Iterable[str], names: Iterable[str]) -> list[str]:
    """Column names that differ from the reserved ones and each other, in any letter case.

    >>> apart_from(["rank"], ["Rank", "town"])
    ['Rank (2)', 'town']
    """
    taken, result = {name.lower() for name in reserved}, []
    for name in names:
        result.append(name + (_free_suffix(name.lower(), taken) if name.lower() in taken else ""))
        taken.add(name.lower())
    return result


def _free_suffix(name: str, taken: set[str]) -> str:
    suffix = next(f" ({n})" for n in count(2) if f"{name} ({n})" not in taken)
    taken.add(name + suffix)
    return suffix


def _signs(match: re.Match[str]) -> str:
    others = {"\\": "＼", '"': '"'}
    return "".join(chr(0x2400 + ord(c)) if c <= " " else others.get(c, "\ufffd") for c in match[0])
