"""Take the members and values out of a saved analysis, trusting none of them."""

import hashlib
import io
import json
import re
import struct
import sys
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from csa_core.errors import InputError
from csa_core.version import __version__
from csa_core.words import shortened
from csa_core.work.progress import checkpoint
from csa_core.workspace import saved

_CHUNK = 2**22
_MAX_GROWTH, _ALWAYS_ALLOWED = 300, 2**22
"""The writer's quick level of deflate packs at most about 230 bytes into one."""
_ZIP_ERRORS = (
    *(zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError),
    *(RuntimeError, ValueError, OverflowError),
)
_ESCAPED_SURROGATE = re.compile(rb"\\u[dD][89a-fA-F]")


def damaged(cause: str) -> InputError:
    return InputError(
        f"The saved analysis is damaged or was edited: {cause}. "
        "Open another copy, or load the network's own file and save again."
    )


class Record:
    """A JSON object whose values are checked as they are taken."""

    def __init__(self, values: object) -> None:
        if not isinstance(values, dict):
            raise damaged("a group of values is missing")
        self.values: dict[str, Any] = values

    def get(self, name: str, *kinds: type) -> Any:
        if name not in self.values or type(self.values[name]) not in kinds:
            raise damaged(f"“{name}” is missing or of the wrong kind")
        return self.values[name]

    def whole(self, name: str, low: int = 0, high: float = sys.float_info.max) -> int:
        return self._within(name, self.get(name, int), low, high)

    def number(self, name: str, high: float = sys.float_info.max) -> float:
        return float(self._within(name, self.get(name, int, float), 0, high))

    def list_of(self, name: str, kind: type, most: int = sys.maxsize) -> list[Any]:
        items = self.get(name, list)
        if len(items) > most or not set(map(type, items)) <= {kind}:
            raise damaged(f"“{name}” is too long or holds a value of the wrong kind")
        return items

    def record(self, name: str) -> "Record":
        return Record(self.get(name, dict))

    def records(self, name: str, most: int) -> list["Record"]:
        return [Record(item) for item in self.list_of(name, dict, most)]

    def positions(self, name: str, n_nodes: int) -> tuple[int, ...]:
        nodes = self.list_of(name, int)
        if len(set(nodes)) < len(nodes) or not all(0 <= node < n_nodes for node in nodes):
            raise damaged(f"“{name}” repeats a node or names one that does not exist")
        return tuple(nodes)

    @staticmethod
    def _within(name: str, value: Any, low: float, high: float) -> Any:
        if not low <= value <= high:
            raise damaged(f"“{name}” is out of range")
        return value


class Archive:
    """A .csa file of a version that this release can read."""

    def __init__(self, content: bytes) -> None:
        self._most_bytes = max(_ALWAYS_ALLOWED, _MAX_GROWTH * len(content))
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_ERRORS:
            if content.startswith(b"PK"):
                raise damaged("the file is cut short") from None
            raise _not_an_analysis() from None
        if saved.MANIFEST not in self._zip.namelist():
            raise _not_an_analysis()
        manifest = Record(parse(b"".join(self._unpack(saved.MANIFEST))))
        if manifest.values.get("format") != saved.FORMAT:
            raise _not_an_analysis()
        if (version := manifest.whole("version", 1)) > saved.VERSION:
            writer = shortened(str(manifest.values.get("written_by", "unknown")), 30)
            raise InputError(
                f"This analysis was saved by a newer version of the tool ({writer}, file format "
                f"{version}). This is version {__version__}, which reads up to format "
                f"{saved.VERSION}. Update the tool to open it."
            )
        self._checksums = manifest.record("sha256")

    def read(self, name: str, size: int | None = None) -> bytes:
        """A member that matches its checksum, and its ``size`` if that is known."""
        digest, chunks = hashlib.sha256(), []
        for chunk in self._unpack(name, size):
            digest.update(chunk)
            chunks.append(chunk)
        if digest.hexdigest() != self._checksums.get(name, str):
            raise damaged(f"{name} has changed since it was saved")
        return b"".join(chunks)

    def _unpack(self, name: str, size: int | None = None) -> Iterator[bytes]:
        if name not in self._zip.namelist():
            raise damaged(f"{name} is missing")
        entry = self._zip.getinfo(name)
        if size not in (None, entry.file_size):
            raise damaged(f"{name} does not have the stated length")
        if entry.file_size > min(saved.MAX_BYTES[name], self._most_bytes):
            raise damaged(f"{name} would unpack to {entry.file_size:,} bytes, above the limit")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged(f"{name} is packed by an unknown method")
        try:
            with self._zip.open(entry) as stream:
                while chunk := stream.read(_CHUNK):
                    checkpoint(0.0)
                    yield chunk
                if stream.tell() != entry.file_size:
                    raise EOFError
        except _ZIP_ERRORS:
            raise damaged(f"{name} cannot be unpacked") from None


def parse(text: bytes) -> Any:
    """The value of some JSON, all of whose text can be shown."""
    try:
        value = json.loads(text.decode())
        if _ESCAPED_SURROGATE.search(text):
            json.dumps(value, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        raise damaged("a part of it is not valid JSON") from None
    return value


def _not_an_analysis() -> InputError:
    return InputError(
        "This is not a saved analysis. Choose a .csa file that this tool saved; "
        "a network's own file goes under Upload."
    )
