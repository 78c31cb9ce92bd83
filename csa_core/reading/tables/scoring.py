"""Score the possible readings of a table by their evidence, and tell when the best is in doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from csa_core.reading.options import Question

Evidence = Mapping[str, float]
"""How far each sign holds, from 0 to 1. A sign of one column can hold for both, and reach 2."""

CLOSE = 1.0
"""A reading must lead by this much to be taken without a question."""
_MOST_ANSWERS = 6
POINTS = {
    # What the table holds. An edge table starts from 0.
    "matrix": -2,
    "labels agree": 10,
    "values of a matrix": 4,
    "mirrored, or a diagonal of its own": 12,
    "small square": 2,
    "marks of membership": 4,
    "projection asked for": 4,
    "ends among the columns": -8,
    "unlikely labels": -12,
    "text among the values": -30,
    "labels are values": -32,
    "values are labels": -20,
    "cells name the rows": -20,
    "written as lists": 9,
    "every neighbour has a row": 8,
    "further cells are nodes": 3,
    "rows of one length": -3,
    "further cells are details": -4,
    "header of an edge table": -20,
    "a comment names the columns": -14,
    "answers name the rows": 1.5,
    "nobody is named twice": 3,
    # Whether the first row is a header. An edge starts from 0.
    "heads numbers": 6,
    "known words": 4,
    "looks unlike the rows below": 4,
    "would be the only lone edge": 1,
    "ids do not go on from it": 2,
    "looks like the rows below": -2,
    "recurs as a node": -6,
    # Which columns are the ends: what the header says,
    "called source and target": 12,
    "named as ends": 7,
    "named like ends": 3,
    "named alike": 1.5,
    "named as ids": 0.5,
    "names a superior": 10,
    "named as a detail": -3,
    "describes another column": -8,
    # what the two columns' values say,
    "share values": 3,
    "share names": 3,
    "come first": 1.2,
    "come first, with no header": 3,
    "kind of link between": 5,
    "counts up": -1.8,
    "form a walk": 2,
    "loops and repeats": -3,
    "one text, one number": -1.5,
    "serial number": -4,
    "equal on most rows": -8,
    "yes or no": -8,
    # and what each column's own values say.
    "row numbers": -6,
    "fractions, dates or times": -5,
    "years": -4,
    "below zero": -3,
    "few values": -2,
    "gaps": -2,
    "lists or prose": -2,
    # Whether the two ends number two kinds of node apart. One kind starts from 0.
    "two kinds of node": -1.5,
    "both named as ids": 1,
    "each counts from the start": 3,
    "loops as by chance": 1.5,
    "loops that chance would give": -1,
    "same numbers in both": -2,
    # Tables that have no two ends.
    "a row for each node": 1.5,
    "ids beside labels": 3.5,
    "columns of like numbers": 6,
    "rows of taxa or genes": 4,
    "far wider than long": 8,
    "cells list members": 2.5,
}


@dataclass(frozen=True)
class Reading:
    title: str
    """The reading in plain words, as the answer to a question."""
    options: Mapping[str, Any]
    """The options that ask for it."""
    evidence: Evidence = field(default_factory=dict)
    doubt: str = ""
    """What to tell the user if this reading is in the running."""

    @property
    def score(self) -> float:
        return score(self.evidence)


def score(evidence: Evidence) -> float:
    return sum(POINTS[sign] * float(degree) for sign, degree in evidence.items())


def contenders(readings: Sequence[Reading]) -> list[Reading]:
    """The best reading, and then those that are close to it."""
    ranked = sorted(readings, key=lambda reading: -reading.score)
    return [reading for reading in ranked if ranked[0].score - reading.score < CLOSE]


def question(text: str, readings: Sequence[Reading]) -> Question:
    return Question(text, {reading.title: reading.options for reading in readings[:_MOST_ANSWERS]})
