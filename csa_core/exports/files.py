"""Names for exported files, and writing one to disk whole or not at all."""

import os
import re
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from csa_core.errors import InputError

_ENDINGS = re.compile(r"(\.[A-Za-z]\w{0,7}){1,2}$")


def file_stem(name: str) -> str:
    """The start of a file name for a network's exports, safe on any system and in any shell.

    >>> file_stem("Les Misérables"), file_stem("ca-GrQc.txt.gz"), file_stem("<$>")
    ('Les-Misérables', 'ca-GrQc', 'network')
    """
    return "-".join(re.findall(r"\w+", _ENDINGS.sub("", name)))[:50] or "network"


def check_writable(path: str, in_use: Iterable[str]) -> None:
    """Refuse a path that cannot be written, or is one of the files ``in_use``."""
    with _explained(path):
        target = _resolved(path)
        if target.is_dir() or path.endswith(("/", os.sep)):
            raise InputError(f"{path or '.'} is a folder. Give the name of a file to write.")
        for other in map(_resolved, in_use):
            if target == other or (target.exists() and other.exists() and target.samefile(other)):
                raise InputError(f"This command already uses {path}. Write to another file.")
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"{path} is read-only or not an ordinary file. Choose another name.")
        with _scratch_beside(target) as scratch:
            scratch.touch()


def write_file(path: str, data: bytes) -> None:
    """Write a file. If that fails, any earlier file of the name stays as it was."""
    with _explained(path), _scratch_beside(target := _resolved(path)) as scratch:
        with scratch.open("xb") as stream:
            if target.exists():  # a private file stays private
                scratch.chmod(target.stat().st_mode)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(target)


def _resolved(path: str) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    scratch = target.with_name(f".csa-{secrets.token_hex(8)}.tmp")
    try:
        yield scratch
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def _explained(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. "
            "Choose a folder that exists, has room and may be written to."
        ) from None
