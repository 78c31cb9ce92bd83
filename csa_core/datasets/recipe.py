"""How a network was obtained, so that a link or a script can obtain it again."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from csa_core.datasets.examples import EXAMPLES, load_example
from csa_core.datasets.generators import PRESETS, generate
from csa_core.network import Network


@dataclass(frozen=True)
class Recipe:
    kind: Literal["example", "generator", "file", "paste", "download"]
    name: str
    """The example, generator, file or public data set."""
    arguments: Mapping[str, Any] = field(default_factory=dict)
    """Keyword arguments of ``generate`` (the seed too) or ``read_network``, as JSON values."""

    @property
    def is_self_contained(self) -> bool:
        """The recipe alone gives the network, with no data from the user."""
        return self.kind in ("example", "generator")

    def make(self) -> Network:
        """The network of a self-contained recipe."""
        if self.kind == "example":
            return load_example(self.name)
        return generate(self.name, **self.arguments)

    def __hash__(self) -> int:
        return hash((self.kind, self.name))


READY_MADE = {
    **{example.title: Recipe("example", name) for name, example in EXAMPLES.items()},
    **{
        preset.title: Recipe("generator", preset.generator, {**preset.parameters, "seed": 0})
        for preset in PRESETS.values()
    },
}
"""The examples and the paper's generated networks, by title."""
