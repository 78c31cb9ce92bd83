"""Notice that a file of one edge to a line stops inside its last line."""

import math

from csa_core.reading.document import Document


class RowWidths:
    """Remembers how many cells the last row has, and the fewest in any row before it."""

    def __init__(self) -> None:
        self._line, self._last, self._least = 0, math.inf, math.inf

    def add(self, line: int, width: int) -> None:
        self._line, self._last, self._least = line, width, min(self._least, self._last)

    def check(self, document: Document) -> None:
        """Ask if the last row has no line end, and is shorter than all those before it."""
        if self._last < self._least < math.inf:
            confirm_if_unfinished(document, self._line)


def confirm_if_unfinished(document: Document, line: int) -> None:
    """Ask if the text stops on this line, with no line end."""
    if line > document.utf8.count(b"\n"):
        document.confirm_cut_short(f"line {line}, its last, breaks off")
