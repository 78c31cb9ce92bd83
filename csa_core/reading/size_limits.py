"""Refuse a file that is too large, or grows too much when it is unpacked."""

from csa_core.errors import InputError

MAX_BYTES = 2_000_000_000
MAX_GROWTH = 200
"""Real networks shrink 5 to 20 times when packed. A file made to exhaust memory shrinks more."""
ALWAYS_ALLOWED_BYTES = 64_000_000


def refuse_oversize(size: int, packed_size: int | None = None, allowed: int = 0) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"The file holds more than the limit of {MAX_BYTES / 1e9:g} GB. "
            "Drop the columns that you do not need, or use a part of the network."
        )
    if packed_size is not None and size > max(
        ALWAYS_ALLOWED_BYTES, allowed, MAX_GROWTH * packed_size
    ):
        raise InputError(
            f"The file unpacks to over {MAX_GROWTH} times its size, which is the limit. "
            "If you trust it, unpack it yourself and open what is inside."
        )
