"""The choices that override a reader's guesses, and how messages spell them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any

from csa_core.checks import whole_number
from csa_core.errors import InputError

if TYPE_CHECKING:
    from csa_core.network.weights import CutOff

LAYOUTS = {"edges": "Edge table", "matrix": "Adjacency matrix", "lists": "Adjacency list"}
COMBINE = {
    "max": "the largest weight",
    "sum": "the sum of the weights",
    "mean": "the mean weight",
    "min": "the smallest weight",
    "count": "the number of rows",
}
"""What a pair that is listed several times gets as its weight."""
KINDS = {False: "One kind of node", True: "Two kinds of node"}
"""What the two columns of an edge table hold, by the value of ``bipartite``."""
PROJECTIONS = ("first", "second")
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}


@dataclass(frozen=True)
class Options:
    """The keyword arguments of ``read_network``, checked. None leaves a choice to the reader."""

    format: str | None = None
    member: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    separator: str | None = None
    header: bool | int | None = None
    columns: Sequence[str | int] | None = None
    layout: str | None = None
    allow_cut_short: bool = False
    include_unlinked: bool | None = None
    min_weight: float | None = None
    weight_column: str | int | None = None
    largest_component: bool = False
    absolute: bool = False
    density: float | None = None
    combine: str = "max"
    project: str | None = None
    members: str | int | None = None
    max_group_size: int | None = None
    bipartite: bool | None = None
    mutual_only: bool = False
    where: Sequence[str] | None = None
    """Conditions such as "year=2019". A mapping from columns to values is turned into those."""
    drop_isolated: bool = False
    listed_only: bool = False
    split_by: str | None = None
    """Only for ``read_networks``."""

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if getattr(value, "ndim", None) == 0:  # a NumPy scalar, such as a cell of a data frame
                object.__setattr__(self, name, value.item())
        object.__setattr__(self, "where", _conditions(self.where))
        for name, kinds, wanted in (
            ("split_by", str, "the name of a column or a node attribute"),
            ("drop_isolated", bool, "True or False"),
            ("listed_only", bool, "True or False"),
            ("format", str, "a format's name"),
            ("member", str, "the name of a file in the archive"),
            ("encoding", str, "a name such as 'utf-8' or 'cp1252'"),
            ("sheet", str | Integral, "a sheet's name or number"),
            ("separator", str, "one character"),
            ("layout", str, f"one of {', '.join(LAYOUTS)}"),
            ("weight_column", str | Integral, "a column's name or number"),
            ("members", str | Integral, "a column's name or number"),
            ("columns", list | tuple, "two names or numbers, such as ('from', 'to')"),
            ("allow_cut_short", bool, "True or False"),
            ("include_unlinked", bool, "True or False"),
            ("largest_component", bool, "True or False"),
            ("mutual_only", bool, "True or False"),
            ("bipartite", bool, "True or False"),
        ):
            value = getattr(self, name)
            if value is not None and not isinstance(value, kinds):
                raise InputError(f"{name} is {value!r}. Give {wanted}.")
        if self.layout is not None and self.layout not in LAYOUTS:
            raise InputError(f"There is no layout {self.layout!r}. Choose: {', '.join(LAYOUTS)}.")
        if self.columns is not None and len(self.columns) != 2:
            raise InputError(f"columns is {self.columns!r}. Give two: one for each end of an edge.")
        if not isinstance(self.header, bool | None):
            whole_number(self.header, "The header's line")
        if self.combine not in tuple(COMBINE):
            raise InputError(f"combine is {self.combine!r}. Choose: {', '.join(COMBINE)}.")
        if self.project not in (None, *PROJECTIONS):
            raise InputError(f"project is {self.project!r}. Choose: {', '.join(PROJECTIONS)}.")
        if self.max_group_size is not None:
            whole_number(self.max_group_size, "The largest group size", 2)
        mark = self.separator_mark
        if mark is not None and (len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0'):
            raise InputError(
                f"The separator is {self.separator!r}. "
                f"Give one ASCII character, or one of {', '.join(SEPARATORS)}."
            )

    @property
    def chooses(self) -> bool:
        return bool(self.where or self.split_by)

    def names(self, column: str) -> bool:
        """Whether ``where`` or ``split_by`` may mean this column."""
        texts = (
            f"{text.strip().casefold()}=" for text in (*(self.where or ()), self.split_by or "")
        )
        return any(re.match(rf"{re.escape(column.casefold())} *[:=]", text) for text in texts)

    @property
    def cut_off(self) -> CutOff:
        from csa_core.network.weights import CutOff  # NumPy is too slow to load for --help

        return CutOff(self.min_weight, self.density, self.absolute)

    @property
    def separator_mark(self) -> str | None:
        if self.separator is None:
            return None
        return SEPARATORS.get(self.separator.lower(), self.separator.replace("\\t", "\t"))


def _conditions(where: object) -> tuple[str, ...] | None:
    """
    >>> _conditions({"year": range(2015, 2020), "city": ["Rome", "Paris, TX"]})
    ('year=2015..2019', 'city=Rome,"Paris, TX"')
    """

    def text(wanted: object) -> str:
        if isinstance(wanted, range) and wanted.step == 1:
            return f"{wanted.start}..{wanted.stop - 1}"
        if isinstance(wanted, str) or not isinstance(wanted, Iterable):
            return str(wanted)
        values = (str(one).replace('"', '""') for one in wanted)
        return ",".join(f'"{one}"' if "," in one or '"' in one else one for one in values)

    if isinstance(where, Mapping):
        where = [f"{column}={text(wanted)}" for column, wanted in where.items()]
    where = [where] if isinstance(where, str) else [] if where is None else where
    if not isinstance(where, list | tuple) or not all(
        isinstance(one, str) and "=" in one for one in where
    ):
        raise InputError(f"where is {where!r}. Give columns and values, such as year=2019.")
    return tuple(where) or None


class Question(InputError):
    """The error for a file that can be read in several ways, when only the user can say which.

    Attributes
    ----------
    question : str
        What is unclear, in plain words.
    answers : dict
        Each possible answer, with the keyword arguments of ``read_network`` that give it.
    previews : dict
        What each answer would give, in words. A very large file has none.

    Examples
    --------
    >>> question = Question("Which sheet holds the edges?", {"May": {"sheet": "May"}})
    >>> question.answers["May"]
    {'sheet': 'May'}
    >>> print(question)
    Which sheet holds the edges? May: sheet='May'.
    """

    def __init__(
        self,
        question: str,
        answers: Mapping[str, Mapping[str, Any]],
        previews: Mapping[str, str] | None = None,
    ) -> None:
        self.question, self.answers, self.previews = question, answers, previews or {}
        super().__init__(self.worded(as_keywords))

    def worded(self, spell: Callable[[Mapping[str, Any]], str]) -> str:
        """The question and each answer, with its options as ``spell`` writes them.

        Readers never name an option in their own text, so each way in can name it in its own way.
        """
        ways = (f"{self.described(text)}: {spell(answer)}" for text, answer in self.answers.items())
        return f"{self.question} {'; '.join(ways)}."

    def described(self, answer: str) -> str:
        """An answer, with what it would give."""
        return f"{answer} – {self.previews[answer]}" if answer in self.previews else answer

    def __reduce__(self) -> tuple[Any, ...]:
        return Question, (self.question, self.answers, self.previews)


def without_defaults(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {n: v for n, v in arguments.items() if v not in (None, getattr(Options, n, None))}


def flags_for(arguments: Mapping[str, Any]) -> list[str]:
    """The command-line flags that stand for these keyword arguments of ``read_network``.

    >>> flags_for({"columns": ("from", 3), "header": False, "largest_component": True})
    ['--columns', 'from', '3', '--header', 'no', '--largest-component']
    """
    flags = []
    for name, value in without_defaults(arguments).items():
        flag = "--" + name.replace("_", "-")
        if name == "columns":
            # A leading space keeps a name such as -x from passing for a flag.
            flags += [flag, *(f" {c}" if str(c).startswith("-") else str(c) for c in value)]
        elif name == "where":
            flags += [f"{flag}={one}" for one in value]
        elif name == "header" and isinstance(value, bool):
            flags += [flag, "yes" if value else "no"]
        elif isinstance(value, bool):
            flags.append(flag if value else f"--no-{flag[2:]}")
        else:
            text = separator_name(value) if name == "separator" else str(value)
            flags += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return flags


def separator_name(mark: str) -> str:
    return next((name for name, known in SEPARATORS.items() if known == mark), mark)


def as_flags(arguments: Mapping[str, Any]) -> str:
    """Arguments as the command line writes them.

    >>> print(as_flags({"sheet": "Old links"}))
    --sheet "Old links"
    """
    return " ".join(f'"{flag}"' if " " in flag else flag for flag in flags_for(arguments))


def as_keywords(arguments: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())
