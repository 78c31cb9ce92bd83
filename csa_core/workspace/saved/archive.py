"""The members and values of a saved analysis. What is taken out is never trusted."""

import hashlib
import io
import json
import math
import re
import struct
import sys
import zipfile
import zlib
from collections.abc import Iterator
from copy import copy
from typing import IO, Any

import numpy as np

from csa_core.errors import InputError
from csa_core.version import __version__
from csa_core.words import shortened
from csa_core.work.progress import checkpoint
from csa_core.workspace import saved

PLAIN = {str, int, float, bool, type(None)}
_CHUNK = 2**22
_MAX_GROWTH, _ALWAYS_ALLOWED = 300, 2**22
"""The writer's quick level of deflate packs at most about 230 bytes into one."""
ZIP_ERRORS = (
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

    def real(self, name: str) -> float:
        """Any float, as ``real_as_json`` writes it."""
        value = self.get(name, int, float, str)
        if value in ("inf", "-inf", "nan"):
            return float(value)
        self.get(name, int, float)
        return float(self._within(name, value, -sys.float_info.max, sys.float_info.max))

    def real_or_none(self, name: str) -> float | None:
        return None if self.values.get(name) is None else self.real(name)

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

    def __init__(self, content: bytes | IO[bytes]) -> None:
        stream = io.BytesIO(content) if isinstance(content, bytes) else content
        start, self._folder = stream.read(2), ""
        self._most_bytes = max(_ALWAYS_ALLOWED, _MAX_GROWTH * stream.seek(0, io.SEEK_END))
        try:
            self._zip = zipfile.ZipFile(stream)
        except ZIP_ERRORS:
            if start == b"PK":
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
        self._checksums, self.version = manifest.record("sha256"), version
        self.n_networks = 1 if version == 1 else manifest.whole("networks", 1, saved.MOST_NETWORKS)
        self.current = 0 if version == 1 else manifest.whole("current", 0, self.n_networks - 1)

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(as_json(self._checksums.values)).hexdigest()[:16]

    def verify(self) -> None:
        """Check every member of this network against its checksum."""
        for name in saved.MAX_BYTES:
            if self._folder + name in self._checksums.values:
                self.read(name)

    def of_network(self, place: int) -> "Archive":
        """The members of one network. Version 1 has its only network at the top."""
        part = copy(self)
        part._folder = "" if self.version == 1 else f"{place}/"
        return part

    def analysis(self) -> Record:
        """A network's ``ANALYSIS``, brought up to the current version."""
        analysis = Record(parse(self.read(saved.ANALYSIS)))
        if self.version == 1:
            analysis.record("network").values["weights"] = None
            analysis.values |= {"findings": [], "wanted": {}}
        if self.version <= 2:  # it holds only the nodes that the filters left
            analysis.values["filters"] = {}
        return analysis

    def read(self, name: str, size: int | None = None) -> bytes:
        """A member that matches its checksum, and its ``size`` if that is known."""
        digest, chunks = hashlib.sha256(), []
        for chunk in self._unpack(name, size):
            digest.update(chunk)
            chunks.append(chunk)
        if digest.hexdigest() != self._checksums.get(self._folder + name, str):
            raise damaged(f"{name} has changed since it was saved")
        return b"".join(chunks)

    def _unpack(self, name: str, size: int | None = None) -> Iterator[bytes]:
        try:
            entry = self._zip.getinfo(self._folder + name)
        except KeyError:
            raise damaged(f"{name} is missing") from None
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
        except ZIP_ERRORS:
            raise damaged(f"{name} cannot be unpacked") from None


def as_json(value: object) -> bytes:
    text = json.dumps(value, ensure_ascii=False, default=_plain)
    return f"{text}\n".encode(errors="replace")


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise InputError(f"A {type(value).__name__} cannot be saved. Use text or numbers as ids.")


def real_as_json(value: float | None) -> float | str | None:
    """JSON has no number for infinity or NaN, so they are written as text."""
    return None if value is None else float(value) if math.isfinite(value) else str(float(value))


def parse(text: bytes) -> Any:
    """The value of some JSON, all of whose text can be shown."""
    try:
        value = json.loads(text.decode())
        if _ESCAPED_SURROGATE.search(text):
            json.dumps(value, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        raise damaged("a part of it is not valid JSON") from None
    return value


class NotAnAnalysis(InputError):
    """The file is of another kind altogether."""


def _not_an_analysis() -> InputError:
    return NotAnAnalysis(
        "This is not a saved analysis. Choose a .csa file that this tool saved; "
        "a network's own file goes under Upload."
    )
