"""A file on its way through a reader, and pieces of the messages about it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from csa_core.errors import InputError
from csa_core.lazy import lazy
from csa_core.reading.decoding import line_blocks, refuse_long_line, to_utf8
from csa_core.reading.interpretation import Interpretation
from csa_core.reading.log import Log
from csa_core.reading.options import Options, Question
from csa_core.work.progress import checkpoint


class File(NamedTuple):
    name: str
    data: bytes


@dataclass
class Document:
    """An unpacked file, with the user's options and what the reader has to say about it."""

    name: str
    data: bytes
    options: Options
    log: Log = field(default_factory=Log)
    interpretation: Interpretation = field(default_factory=Interpretation)

    def for_trial(self) -> Document:
        """A copy on which to try a reading, without leaving a trace on this one."""
        return replace(self, log=Log(), interpretation=Interpretation())

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @lazy
    def utf8(self) -> bytes:
        """The text, without a byte-order mark and with plain line feeds."""
        decoded = to_utf8(self.data, self.options.encoding)
        self.interpretation.in_use["encoding"] = decoded.codec
        self.log.facts["Encoding"] = decoded.title
        self.log.notes += decoded.notes
        if not decoded.utf8 or decoded.utf8.isspace():
            raise InputError("The file is empty. Choose a file with one pair of nodes per line.")
        return decoded.utf8

    @lazy
    def head(self) -> str:
        """Enough of the start to tell the format by."""
        return self.utf8[:65_536].decode(errors="ignore")

    def confirm_cut_short(self, evidence: str) -> None:
        """Ask before reading a file that seems cut short, or note it if the user has agreed."""
        doubt = f"The file seems cut short: {evidence}."
        # For compatibility: before allow_cut_short existed, giving any header was the way to agree.
        if agreed_by_header := self.options.header is not None:
            self.interpretation.in_use.setdefault("header", self.options.header)
        if not (self.options.allow_cut_short or agreed_by_header):
            raise Question(
                f"{doubt} Download or export it again, or read what is there?",
                {"Read what is there": {"allow_cut_short": True}},
            )
        self.log.notes.append(doubt)

    def blocks(self) -> Iterator[str]:
        """The text in runs of whole lines, with progress reported between them."""
        done = 0
        for block in line_blocks(self.utf8, 1 << 18):
            yield block.decode()
            done += len(block)
            checkpoint(done / len(self.utf8))

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, trimmed, with its number."""
        refuse_long_line(self.utf8)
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
