"""Cut a text into tokens, keeping count of the lines, or a line into words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from csa_core.reading.document import Document
from csa_core.work.progress import checkpoint


class Token(NamedTuple):
    kind: str
    text: str
    line: int


def tokenise(document: Document, pattern: re.Pattern[str]) -> Iterator[Token]:
    """A token for each match, whose kind is its named group. A comment has none and is skipped."""
    text, line, counted_to = document.utf8.decode(), 1, 0
    for count, match in enumerate(pattern.finditer(text)):
        if kind := match.lastgroup:
            line += text.count("\n", counted_to, match.start())
            counted_to = match.start()
            yield Token(kind, match[kind], line)
        if count % 20_000 == 0:
            checkpoint(match.start() / len(text))


def split_quoted(line: str, separators: str = "") -> list[str]:
    """The words of a line; a phrase in quotes is one word.

    >>> split_quoted('1 "Lee, Ann",0.5', ",")
    ['1', 'Lee, Ann', '0.5']
    """
    pattern = rf'"((?:\\"(?=.)|[^"])*)"|([^\s{separators}]+)'
    return [
        plain or quoted.replace('\\"', '"').strip() for quoted, plain in re.findall(pattern, line)
    ]
