"""The error that users see, and the one that guards them from a wrong answer."""


class InputError(ValueError):
    """Something given cannot be used. The message says what is wrong and what to do."""


class FaultyResult(RuntimeError):
    """A result failed its checks. That is a fault in the program, and the result is withheld."""
