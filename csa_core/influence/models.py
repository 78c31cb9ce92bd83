"""The models of spread, by name. Nothing here loads NumPy, so listing them costs nothing."""

from dataclasses import dataclass

from csa_core.checks import real_number, true_or_false, whole_number
from csa_core.errors import InputError

BY_DEGREE = "1/degree"

MODELS = {"ic": "Independent cascade", "lt": "Linear threshold", "complex": "Complex contagion"}


@dataclass(frozen=True)
class Contagion:
    """A model with its settings, which are checked when it is made."""

    model: str = "ic"
    probability: float | str = 0.1
    r: int = 2
    with_neighbours: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.model, str) or self.model not in MODELS:
            raise InputError(f"There is no model {self.model!r}. Choose from: {', '.join(MODELS)}.")
        if not isinstance(self.probability, str):
            real_number(self.probability, "The probability", 0.0, 1.0)
        elif self.probability != BY_DEGREE:
            raise InputError(
                f"The probability is {self.probability!r}. "
                f"Give a number from 0 to 1, or {BY_DEGREE!r}."
            )
        whole_number(self.r, "r, the number of active neighbours needed,", 1, 1_000_000)
        true_or_false(self.with_neighbours, "with_neighbours")

    @property
    def title(self) -> str:
        return MODELS[self.model]

    @property
    def rule(self) -> str:
        """When a node becomes active, in a sentence."""
        if self.model == "lt":
            return (
                "Each node draws a threshold between 0 and 100%, and becomes active "
                "once that share of its neighbours is."
            )
        if self.model == "complex":
            return f"A node becomes active once it has {self.r} or more active neighbours."
        chance = (
            "1 / that neighbour's degree"
            if self.probability == BY_DEGREE
            else f"{self.probability:g}"
        )
        return f"A newly active node gets one try at each neighbour, with chance {chance}."

    @property
    def start(self) -> str:
        """Where a trial starts when no seeds are given."""
        return "one random node" + (" and its neighbours" if self.with_neighbours else "")
