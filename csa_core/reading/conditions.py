"""Choose rows or nodes by a column's values, as ``where`` and ``split_by`` name them."""

from __future__ import annotations

import csv
import re
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.reading.dates import DayOrMonth, read_dates
from csa_core.reading.document import quoted
from csa_core.reading.tables.values import to_numbers
from csa_core.words import listed

MOST_PARTS = 200
_SUFFIXES = re.compile(r"(.*?)(?::(year|month))?(?::(day|month)_first)?", re.S)
_BLANKS = ["", "NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null"]


class Column(NamedTuple):
    """Such as ``year``, ``date:month`` or ``date:month:day_first``."""

    name: str
    unit: str = ""
    day_first: bool | None = None

    @classmethod
    def find(cls, text: str, names: Collection[str]) -> Column | None:
        """Letter case is ignored, unless it tells two names apart."""
        found = _SUFFIXES.fullmatch(text := text.strip())
        assert found
        for wanted, unit, first in ((text, None, None), found.groups()):
            for same in (str, str.casefold):
                for name in (name for name in names if same(name) == same(wanted)):
                    return cls(name, unit or "", first == "day" if first else None)
        return None

    def dates(self, cells: pa.Array, *, needs_month: bool) -> Array:
        try:
            return read_dates(cells, self.day_first, needs_month=needs_month)
        except DayOrMonth as doubt:
            spelled = f"{self.name}{':month' * bool(self.unit)}"
            raise InputError(
                f"In {quoted(self.name)}, does {quoted(doubt)} start with the day or the month? "
                f"Call the column {spelled}:day_first or {spelled}:month_first."
            ) from None

    def labels(self, cells: pa.Array) -> pa.Array:
        """Each cell's value, year or month as text; empty if it has none."""
        if not self.unit:
            if len(cells) and pc.any(pc.ends_with(cells[:100], ".0")).as_py():
                cells = pc.replace_substring_regex(cells, r"^(-?\d+)\.0$", r"\1")
            return cells
        dates = self.dates(cells, needs_month=self.unit == "month")
        dates = dates // 10_000 if self.unit == "year" else dates // 100 * (dates % 10_000 > 0)
        if 2 * np.count_nonzero(dates) <= np.count_nonzero(~_is_in(cells, _BLANKS)):
            raise InputError(
                f"{quoted(self.name)} does not hold dates with a {self.unit}; its first value is "
                f"{quoted(cells[0].as_py())}. Choose another column, or leave out “:{self.unit}”."
            )
        values, codes = np.unique(dates, return_inverse=True)
        texts = [f"{v // 100}-{v % 100:02}" if v > 9999 else str(v or "") for v in values.tolist()]
        return pa.array(texts, pa.string()).take(codes)

    def groups(self, cells: pa.Array) -> dict[str, Array]:
        """The places of each value, with numbers and dates in their order."""
        encoded = pc.dictionary_encode(self.labels(cells))
        is_given = ~_is_in(encoded.dictionary, _BLANKS[:1] if self._has_codes(encoded) else _BLANKS)
        if not 0 < (count := int(is_given.sum())) <= MOST_PARTS:
            coarser = f" or {self.name}:year" * (self.unit != "year" and are_dates(cells))
            raise InputError(
                f"{quoted(self.name)} has {count:,} different values, and a split takes from 1 to "
                f"{MOST_PARTS}. Choose another column{coarser}, or keep "
                "only some values first (where)."
            )
        codes, texts = encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
        places = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
        numbers = np.nan_to_num(to_numbers(encoded.dictionary), nan=np.inf)
        order = sorted(np.flatnonzero(is_given), key=lambda code: (numbers[code], texts[code]))
        return {texts[code]: places[code] for code in order}

    @staticmethod
    def _has_codes(encoded: pa.DictionaryArray) -> bool:
        """Among two-letter codes, NA is Namibia or North America."""
        return bool(pc.all(pc.match_substring_regex(encoded.dictionary, "^([A-Z]{2})?$")).as_py())


class Condition(NamedTuple):
    column: Column
    wanted: str

    @classmethod
    def find(cls, text: str, names: Collection[str]) -> Condition | None:
        for sign in re.finditer("=", text):
            if column := Column.find(text[: sign.start()], names):
                return cls(column, text[sign.end() :].strip())
        return None

    def holds(self, cells: pa.Array) -> Array:
        """For one value, a range such as 2015..2019, or several of either between commas."""
        encoded = pc.dictionary_encode(self.column.labels(cells))
        found = self._matches(values := encoded.dictionary, self.wanted)
        if not found.any():
            for text in next(
                csv.reader([self.wanted.replace("\n", " ")], skipinitialspace=True)
            ) or [""]:
                if not (more := self._matches(values, text.strip())).any():
                    known = [*map(quoted, values[:10].to_pylist()), *[""] * (len(values) - 10)]
                    raise InputError(
                        f"{quoted(self.column.name)} is never {quoted(text)}. Its values are "
                        f"{listed(known, 10)}. Give some between commas, or a "
                        "range such as 2015..2019."
                    )
                found |= more
        return found[encoded.indices.to_numpy()]

    def _matches(self, values: pa.Array, text: str) -> Array:
        is_dated, (low, dots, high) = are_dates(values), text.partition("..")
        if (same := _is_in(values, [text])).any() and not is_dated:
            return same
        ends = [low.strip(), high.strip()] if dots else [text, text]
        if is_dated and all(re.fullmatch(r"(\d{4}(-\d\d?){0,2})?", end) for end in ends):
            first, last = read_dates(pa.array([ends[0] or "1001", ends[1] or "2199"])).tolist()
            last += 9999 if not last % 10_000 else 99 * (not last % 100)
            dates = self.column.dates(values, needs_month="-" in text)
            return (dates >= max(first, 1)) & (dates <= last)
        with suppress(ValueError):
            least, most = float(ends[0] or "-inf"), float(ends[1] or "inf")
            if text:
                return ((numbers := to_numbers(values)) >= least) & (numbers <= most)
        return same if same.any() else _is_in(pc.utf8_lower(values), [text.lower()])

    def __str__(self) -> str:
        unit = f"{self.column.unit} of " * bool(self.column.unit)
        return f"whose {unit}{quoted(self.column.name)} is {self.wanted}"


def are_dates(cells: pa.Array) -> bool:
    """Whether the first cells are dates with a month. Excel's day numbers are too like counts."""
    first = cells[:100].filter(~_is_in(cells[:100], _BLANKS))
    is_count = pc.match_substring_regex(first, r"^\d{1,5}([.,]\d+)?$").to_numpy(
        zero_copy_only=False
    )
    return bool(
        len(first)
        and np.mean((read_dates(first, needs_month=False) % 10_000 > 0) & ~is_count) >= 0.9
    )


def ways_to_split(name: str, cells: pa.Array) -> list[str]:
    """The names under which a column can be split, judged by a sample."""
    if not are_dates(cells):
        return [name]
    try:
        read_dates(cells)
    except DayOrMonth:
        return [f"{name}:year", f"{name}:month:day_first", f"{name}:month:month_first", name]
    return [f"{name}:year", f"{name}:month", name]


def _is_in(cells: pa.Array, texts: list[str]) -> Array:
    return pc.is_in(cells, pa.array(texts, cells.type)).to_numpy(zero_copy_only=False)
