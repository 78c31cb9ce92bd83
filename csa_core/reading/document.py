"""A file on its way through a reader, and the account of how it was read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from csa_core.errors import InputError
from csa_core.lazy import lazy
from csa_core.reading.decoding import line_blocks, to_utf8
from csa_core.reading.options import Options, Question
from csa_core.work.progress import checkpoint

PREVIEW_ROWS = 6


class File(NamedTuple):
    name: str
    data: bytes


@dataclass
class Account:
    """What a reader guessed and did. It fills as the reader goes, so it outlives an error."""

    facts: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    used: dict[str, Any] = field(default_factory=dict)
    """The value, guessed or given, of each option that applies to this file."""
    choices: dict[str, list[str]] = field(default_factory=dict)
    """The sheets, columns and so on that an option could name instead."""
    preview: dict[int, list[str]] = field(default_factory=dict)
    """The cells of the first few lines of a table, or else the ends of the first few edges."""
    preview_unit: str = "Line"


@dataclass
class Document:
    """An unpacked file, with the user's choices."""

    name: str
    data: bytes
    options: Options
    account: Account

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @lazy
    def utf8(self) -> bytes:
        """The text, without a byte-order mark and with plain line feeds."""
        decoded = to_utf8(self.data, self.options.encoding)
        self.account.used["encoding"] = decoded.codec
        self.account.facts["Encoding"] = decoded.title
        self.account.notes += decoded.notes
        if not decoded.utf8 or decoded.utf8.isspace():
            raise InputError("The file is empty. Choose a file with one pair of nodes per line.")
        return decoded.utf8

    @lazy
    def head(self) -> str:
        """Enough of the start to tell the format by."""
        return self.utf8[:65_536].decode(errors="ignore")

    def doubt_its_end(self, evidence: str) -> None:
        """Ask before reading a file that seems cut short. To confirm its header is the answer."""
        doubt = f"The file seems cut short: {evidence}."
        if self.options.header is None:
            raise Question(
                f"{doubt} Download or export it again, or read what is there?",
                {"Read what is there": {"header": self.account.used.get("header") or False}},
            )
        self.account.notes.append(doubt)

    def blocks(self) -> Iterator[str]:
        """The text in runs of whole lines, with progress reported between them."""
        done = 0
        for block in line_blocks(self.utf8, 1 << 18):
            yield block.decode()
            done += len(block)
            checkpoint(done / len(self.utf8))

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, trimmed, with its number."""
        number = 0
        for block in self.blocks():
            for line in block.removesuffix("\n").split("\n"):
                number += 1
                if line := line.strip():
                    yield number, line


def on_lines(numbers: Sequence[int] | Any) -> str:
    """Line numbers for a message.

    >>> on_lines([4]), on_lines([4, 7]), on_lines(range(1, 10))
    ('line 4', 'lines 4, 7', 'lines 1, 2, 3, 4, 5 and 4 more')
    """
    shown = ", ".join(str(number) for number in numbers[:5])
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"line{'s' * (len(numbers) > 1)} {shown}{more}"


def quoted(text: object) -> str:
    """A piece of the user's file, short enough for a message."""
    shown = " ".join(str(text)[:200].split())
    return f"“{shown if len(shown) <= 60 else shown[:57] + '…'}”"


def cut_short(evidence: str) -> InputError:
    return InputError(f"The file seems cut short: {evidence}. Download or export it again.")
