"""A question that a class answers before it sees the result."""

from collections.abc import Collection
from typing import NamedTuple


class Quiz(NamedTuple):
    prompt: str
    options: tuple[str, ...]
    right: Collection[str]
    answer: str
    """The result and its reason, to be shown after the guess."""

    def feedback(self, guess: str) -> str:
        """The answer, after a word on the guess if there was one.

        >>> Quiz("2 + 2?", ("4", "5"), ["4"], "It is 4.").feedback("5")
        'Your guess, “5”, is not it. It is 4.'
        """
        if guess not in self.options:
            return self.answer
        mark = "right" if guess in self.right else "not it"
        return f"Your guess, “{guess}”, is {mark}. {self.answer}"
