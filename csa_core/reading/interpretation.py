"""How a file was understood, in the form that lets a user check and correct it."""

from dataclasses import dataclass, field
from typing import Any

from csa_core.reading.options import Question

PREVIEW_ROWS = 6


@dataclass
class Interpretation:
    """Readers write to it as they go, so it outlives an error. They never read from it."""

    in_use: dict[str, Any] = field(default_factory=dict)
    """The value, guessed or given, of each option that applies to this file."""
    choices: dict[str, list[str]] = field(default_factory=dict)
    """The sheets, columns and so on that an option could name instead."""
    preview: dict[int, list[str]] = field(default_factory=dict)
    """The cells of the first few lines of a table, or else the ends of the first few edges."""
    preview_unit: str = "Line"
    has_two_modes: bool = False
    """Whether the network as read is bipartite, so that it could be projected."""
    offer: Question | None = None
    """What to ask a user who is there to answer, although the file gave a network."""

    def preview_columns(self) -> dict[str, list[str]]:
        """The preview under headings that mark the two ends of an edge."""
        roles = dict(zip(self.in_use.get("columns", ()), (" (from)", " (to)"), strict=False))
        rows = self.preview.values()
        return {self.preview_unit: [str(number) for number in self.preview]} | {
            f"Column {i}{roles.get(i, '')}": [row[i - 1] if i <= len(row) else "" for row in rows]
            for i in range(1, max(map(len, rows), default=0) + 1)
        }
