"""Small pieces of plain wording that messages share."""

import itertools
from collections.abc import Container, Sequence


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun.

    >>> counted(1, "node"), counted(1200, "node")
    ('1 node', '1,200 nodes')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[object], most: int = 5) -> str:
    """The first few items, and how many more there are.

    >>> listed(["a", "b", "c"], most=2)
    'a, b and 1 more'
    """
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def free_name(name: str, taken: Container[str]) -> str:
    """The name, with a number if it is taken.

    >>> free_name("a", ["a", "a (2)"]), free_name("b", ["a"])
    ('a (3)', 'b')
    """
    numbered = (f"{name} ({number})" for number in itertools.count(2))
    return next(one for one in itertools.chain([name], numbered) if one not in taken)


def duration(seconds: float) -> str:
    """A rough length of time.

    >>> duration(0.2), duration(42), duration(400)
    ('1 second', '42 seconds', '7 minutes')
    """
    for unit, size, limit in (("second", 1, 90), ("minute", 60, 5400), ("hour", 3600, 172_800)):
        if seconds < limit:
            return counted(max(1, round(seconds / size)), unit)
    return counted(round(seconds / 86_400), "day")


def shortened(text: str, most: int) -> str:
    """Text cut to fit.

    >>> shortened("Mademoiselle Baptistine", 12)
    'Mademoisell…'
    """
    return text if len(text) <= most else text[: most - 1] + "…"


def printable(text: str) -> str:
    """One line, in which control characters from a user's file cannot steer the terminal."""
    return "".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else ascii(c)[1:-1] for c in text)
