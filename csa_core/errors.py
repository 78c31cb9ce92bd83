"""The one error that users see."""


class InputError(ValueError):
    """Something given cannot be used. The message says what is wrong and what to do."""
