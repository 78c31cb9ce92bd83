"""Dates in any common spelling, as whole numbers such as 20190304. An unknown part is 00."""

import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.kernels.jit import Array
from csa_core.reading.tables.values import to_numbers

_MONTHS = (
    "jan ene gen", "feb fev", "mar mrz maa", "apr avr abr", "may mai mag mei", "jun juin giu",
    "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov", "dec dez dic",
)  # fmt: skip
_MONTH_OF = {start: month for month, starts in enumerate(_MONTHS, 1) for start in starts.split()}
_TIME = (
    r"[T ,]+\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[AaPp][Mm])?( ?(Z|[A-Z]{3,4}\b))?( ?[+-]\d\d:?(\d\d)?)?"
)
_MOST_SPELLINGS = 200_000


class DayOrMonth(Exception):
    """Nothing shows whether a date such as 03/04/2019 starts with its day or its month."""


def read_dates(
    cells: pa.Array, day_first: bool | None = None, *, needs_month: bool = True
) -> Array:
    """0 for a cell that is no date. Times are Unix times in UTC, or else are dropped.

    >>> read_dates(pa.array(["2019-03-04T10:00", "25/3/19", "4 März 2019", "Mar-19", "x"])).tolist()
    [20190304, 20190325, 20190304, 20190300, 0]
    """
    numbers = to_numbers(cells[:100])
    for first, last, unit in (
        (20_000, 80_000, 0),
        *((3e8 * u, 4e9 * u, u) for u in (1, 1e3, 1e6, 1e9)),
    ):
        if 2 * np.sum((first < numbers) & (numbers < last)) > len(numbers):
            numbers = to_numbers(cells)
            days = numbers / unit // 86_400 if unit else numbers - 25_569  # Excel counts from 1900
            is_time = (first < numbers) & (numbers < last)
            days = np.where(is_time, days, 0).astype(np.int64).astype("datetime64[D]")
            months = (starts := days.astype("datetime64[M]")).astype(int) + 12 * 1970
            return is_time * (
                months // 12 * 10_000 + months % 12 * 100 + (days - starts).astype(int) + 101
            )
    encoded = pc.dictionary_encode(pc.replace_substring_regex(cells, _TIME, " "))
    if len(encoded.dictionary) > _MOST_SPELLINGS:
        return np.zeros(len(cells), np.int64)
    texts = encoded.dictionary.to_pylist()
    year, month, day, is_open = np.array([*map(_parts, texts)], np.int64).reshape(-1, 4).T
    if is_open.any():
        one, other = month[is_open > 0], day[is_open > 0]
        if day_first is None:
            day_first = _is_day_first(one, other, example := texts[int(is_open.argmax())])
        if day_first is None and needs_month:
            raise DayOrMonth(example.strip())
        month, day = np.where(is_open * bool(day_first), (day, month), (month, day))
    is_date = (year > 1000) & (year < 2200) & (month <= 12) & (day <= 31)
    return (is_date * (year * 10_000 + month * 100 + day))[encoded.indices.to_numpy()]


def _is_day_first(first: Array, second: Array, example: str) -> bool | None:
    if first.max() > 12 or second.max() > 12:
        return bool(np.sum(first > 12) > np.sum(second > 12))
    if "." in example or (first == 1).all() or (second == 1).all():  # monthly data is dated the 1st
        return "." in example or bool((first == 1).all())
    return None


def _parts(text: str) -> tuple[int, int, int, bool]:
    """Year, month, day, and whether the last two may be the other way round."""
    text = unicodedata.normalize("NFKD", text).encode("ascii", "replace").decode().lower()
    words = re.findall(r"[a-z]{3,}", re.sub(r"(?<=[a-z])\?", "", text))
    months = [m for word in words if (m := _MONTH_OF.get(word[:4]) or _MONTH_OF.get(word[:3]))]
    digits = re.findall(r"\d+", text.strip().removesuffix(".0"))
    if len(digits) == 1 and len(whole := digits[0]) in (6, 8, 12, 14):
        digits = [*filter(None, (whole[:4], whole[4:6], whole[6:8]))]
    if (
        not 0 < len(digits) <= 3 - bool(months)
        or max(map(len, digits)) > 4
        or (words and not months)
    ):
        return 0, 0, 0, False
    leads = len(digits[0]) == 4
    year = digits.pop(0 if leads else -1)
    if len(year) != 4 and not (len(year) == 2 and (months or len(digits) == 2)):
        return 0, 0, 0, False
    month, day, *_ = (*months[-1:], *map(int, digits), 0, 0)
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    return century + int(year), month, day, len(digits) == 2 and not leads
