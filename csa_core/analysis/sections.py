"""What a user is told, as plain data. The page, the terminal and the report each render it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import pandas as pd

MOST_ROWS = 1000
"""A page or a report lists no more of a table. Its CSV file has all."""


@dataclass(frozen=True)
class Points:
    x: list[float]
    y: list[float]
    texts: list[str]
    """What each point says when it is pointed at."""


@dataclass(frozen=True)
class Series:
    name: str
    style: str
    """A strategy's name, a role that ``views.style`` knows, or a number among equals."""
    points: Points
    band: Points | None = None
    """The outline of a range around the line."""
    rises: Points | None = None
    solid_markers: list[bool] | None = None
    """If given, the points stand apart as solid or hollow markers, with no line."""
    intervals: list[tuple[float, float]] | None = None
    labels: list[str] | None = None
    """For bars: what is printed on each."""
    styles: list[str] | None = None
    """For bars that differ in style."""


class Axis(NamedTuple):
    title: str = ""
    number_format: str = ""
    """Empty for a count."""
    names: Sequence[str] | None = None
    """What stands at 0, 1, 2, … in place of the numbers."""
    starts_at_zero: bool = False


class Chart(NamedTuple):
    name: str
    kind: Literal["lines", "panels", "bars", "waterfall"]
    series: Sequence[Series]
    x: Axis
    y: Axis
    title: str = ""
    notes: Sequence[str] = ()
    level: tuple[str, float] | None = None
    """A named value to compare with, drawn as a line across."""
    highlight: float | None = None
    """The x that is being discussed."""


@dataclass(frozen=True)
class Table:
    name: str
    """The end of its file's name."""
    title: str
    frame: Callable[[], pd.DataFrame]
    formats: Mapping[str, str] = field(default_factory=dict)
    """By column, such as ".3f". Other numbers are counts."""
    meanings: Mapping[str, str] = field(default_factory=dict)
    notes: Sequence[str] = ()
    missing: str = "–"

    def shown(self) -> tuple[pd.DataFrame, list[str]]:
        """The rows that fit a page, and the notes that go with them."""
        frame = self.frame()
        rest = f"These are the first {MOST_ROWS:,} of {len(frame):,} rows; the CSV file has all."
        return frame[:MOST_ROWS], list(filter(None, [*self.notes, rest * (len(frame) > MOST_ROWS)]))

    def as_text(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Rows of this table with their numbers written out."""

        def text(column: str, value: object) -> str:
            if isinstance(value, str | bool):
                return value if isinstance(value, str) else "yes" if value else "no"
            return self.missing if pd.isna(value) else format(value, self.formats.get(column, ","))

        return pd.DataFrame({name: [text(name, x) for x in frame[name].tolist()] for name in frame})


@dataclass(frozen=True)
class Section:
    """An answer and its evidence. Empty lines are left out wherever it is shown."""

    title: str
    answer: str
    details: Sequence[str] = ()
    notes: Sequence[str] = ()
    """How the figures were made, and how rough they are."""
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    method: str = ""
    """Its sentence in a paper's methods, with any sources as [Surname year]."""
