"""Refuse a file that is too large, grows too much when it is unpacked, or is a damaged archive."""

import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from csa_core.errors import InputError
from csa_core.work.progress import checkpoint

_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
MAX_MEMBERS = 10_000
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


def read_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, allowed: int = 0) -> bytes:
    """One file of a zip archive, never longer than the archive says."""
    if entry.flag_bits & 1:
        raise InputError("The archive has a password. Unpack it first.")
    # Only these two methods can be stopped part-way; the others unpack everything in one step.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("The archive uses an unusual kind of compression. Unpack it first.")
    refuse_oversize(entry.file_size, entry.compress_size, allowed)
    unpacked = io.BytesIO()
    with archive.open(entry) as stream:
        while block := stream.read(1 << 20):
            unpacked.write(block)
            checkpoint(unpacked.tell() / entry.file_size)
    return unpacked.getvalue()


@contextmanager
def refusing_damage(what: str) -> Iterator[None]:
    """Turn the errors of the unpacking libraries into one message."""
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, tarfile.TarError, NotImplementedError):
        raise InputError(
            f"The {what} is cut short or damaged. Download or export it again."
        ) from None
