"""Bring a file into memory, from its path or from an open stream."""

import os
from pathlib import Path
from typing import IO, Any

from csa_core.errors import InputError
from csa_core.reading.document import File, quoted
from csa_core.reading.size_limits import MAX_BYTES, refuse_oversize

Source = str | os.PathLike[str] | IO[Any]
_CHUNK = 1 << 24


def load(source: object) -> File:
    if isinstance(source, str | os.PathLike):
        return _load_path(source)
    if hasattr(source, "read"):
        return _load_stream(source)
    raise InputError(
        f"Expected a file's path or an open file, not {type(source).__name__}. For data in memory "
        "use Network.from_edges, Network.from_matrix or Network.from_networkx."
    )


def _load_stream(stream: Any) -> File:
    """The stream stays open. Its name, if it has one, helps to tell the format."""
    chunks, size = [], 0
    try:
        while chunk := stream.read(_CHUNK):
            chunks.append(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
            refuse_oversize(size := size + len(chunks[-1]))
    except InputError:
        raise
    except Exception as error:  # a stream of any library may fail in a way of its own
        raise InputError(
            f"Cannot read the open file: {error}. Open it in binary mode, or give its path."
        ) from None
    name = getattr(stream, "name", None)
    has_name = isinstance(name, str | os.PathLike) and name != ""
    return File(Path(stream.name).name if has_name else "network", b"".join(chunks))


def _load_path(path: str | os.PathLike[str]) -> File:
    try:
        file = Path(path).expanduser()
        if file.is_dir():
            raise InputError(f"{path} is a folder. Give the path of a file inside it.")
        refuse_oversize(file.stat().st_size)
        with file.open("rb") as stream:  # a pipe has no size to check beforehand
            return File(file.name, stream.read(-1 if file.is_file() else MAX_BYTES + 1))
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot open {quoted(path)}: {cause}. Check the path.") from None
