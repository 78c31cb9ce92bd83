"""What a reader tells the user about a file. It becomes the network's ``origin``."""

from dataclasses import dataclass, field


@dataclass
class Log:
    facts: dict[str, str] = field(default_factory=dict)
    """How the file was read, such as its format and separator."""
    notes: list[str] = field(default_factory=list)
    """Sentences on what was merged, dropped or ignored."""
