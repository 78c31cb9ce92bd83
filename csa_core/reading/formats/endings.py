"""Notice that a file of one edge to a line stops inside its last line."""

import math

from csa_core.reading.document import Document


class Ending:
    """Watches the widths of a run of rows."""

    def __init__(self) -> None:
        self._line, self._last, self._least = 0, math.inf, math.inf

    def add(self, line: int, width: int) -> None:
        self._line, self._last, self._least = line, width, min(self._least, self._last)

    def check(self, document: Document) -> None:
        """Ask if the last row has no line end, and is shorter than all those before it."""
        if self._last < self._least < math.inf:
            doubt_if_unfinished(document, self._line)


def doubt_if_unfinished(document: Document, line: int) -> None:
    """Ask if the text stops on this line, with no line end."""
    if line > document.utf8.count(b"\n"):
        document.account.used.setdefault("header", False)
        document.doubt_its_end(f"line {line}, its last, breaks off")
