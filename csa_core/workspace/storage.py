"""Where workspaces are stored, for how long and with how much room: in a folder, or in memory.

A storage holds named files for each owner, and raises OSError when it cannot.
"""

import errno
import io
import math
import os
import re
import shutil
import tempfile
import threading
import time
from abc import ABC, abstractmethod
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path
from typing import IO, NamedTuple

from filelock import FileLock

_USERS_TO_FILL = 4
"""One user may take a quarter of the total."""
_OWNER = re.compile(r"[0-9a-f]{32}")
_LOCK, _SCRATCH = ".lock", ".unfinished-"
_LOCK_SECONDS = 10
_SCRATCH_SECONDS = 3600
"""After this, an unfinished file is one that a killed server left, not one being written."""


class Stamp(NamedTuple):
    """It differs after each write of a file."""

    size: int
    nanoseconds: int


class Storage(ABC):
    def __init__(self, hours: float = math.inf, megabytes: float = math.inf) -> None:
        self.hours, self.megabytes = hours, megabytes
        self._counting = threading.Lock()

    @property
    def is_limited(self) -> bool:
        return math.isfinite(self.hours)

    @property
    def lifetime(self) -> str:
        return f"{self.hours:g} hour{'' if self.hours == 1 else 's'}"

    def write_if_room(self, owner: str, name: str, content: bytes) -> None:
        """Nobody's data is ever dropped to make room."""
        with self._counting if self.is_limited else nullcontext():
            if self.is_limited:
                mine = self._size(owner, without=name) + len(content)
                theirs = sum(map(self._size, self.owners().keys() - {owner}))
                if max(mine * _USERS_TO_FILL, mine + theirs) > self.megabytes * 1e6:
                    raise OSError(errno.EDQUOT, "The server has no more room for your data")
            self.write(owner, name, content)

    def stamp(self, owner: str, name: str) -> Stamp | None:
        with suppress(OSError):
            return self.stamps(owner).get(name)
        return None

    def _size(self, owner: str, without: str = "") -> int:
        return sum(stamp.size for name, stamp in self.stamps(owner).items() if name != without)

    def _terms(self, place: str, end: str = "") -> str:
        return (
            f"Your data is kept {place} this server for {self.lifetime} from your last visit{end}. "
            f"You have up to {self.megabytes / _USERS_TO_FILL:g} MB of the {self.megabytes:g} MB "
            "that all users share."
        )

    @abstractmethod
    def whereabouts(self, owner: str) -> str:
        """Where a user's data is and for how long, in a sentence or two."""

    @abstractmethod
    def owners(self) -> dict[str, float]:
        """When each owner's files were last used."""

    @abstractmethod
    def stamps(self, owner: str) -> dict[str, Stamp]:
        """An owner's files by name."""

    @abstractmethod
    def locked(self, owner: str) -> AbstractContextManager[object]:
        """Keep other servers from changing an owner's files. Reading needs no lock."""

    @abstractmethod
    def open(self, owner: str, name: str) -> IO[bytes]: ...

    @abstractmethod
    def write(self, owner: str, name: str, content: bytes) -> None:
        """Whatever happens, the file is afterwards either the old one or the new one, whole."""

    @abstractmethod
    def delete(self, owner: str, name: str) -> None: ...

    @abstractmethod
    def clear(self, owner: str) -> None: ...

    @abstractmethod
    def touch(self, owner: str) -> None: ...


class FolderStorage(Storage):
    """A folder for each owner, which only the user who runs the server can read."""

    def __init__(self, folder: Path, hours: float = math.inf, megabytes: float = math.inf) -> None:
        super().__init__(hours, megabytes)
        self.folder = folder

    def whereabouts(self, owner: str) -> str:
        if self.is_limited:
            return self._terms("on the disk of")
        return f"Your data stays on this computer until you remove it, in {self.folder / owner}."

    def owners(self) -> dict[str, float]:
        found = [path for path in self.folder.glob("*") if _OWNER.fullmatch(path.name)]
        return {path.name: status.st_mtime for path in found if (status := _status(path))}

    def stamps(self, owner: str) -> dict[str, Stamp]:
        stamps = {}
        with suppress(FileNotFoundError, NotADirectoryError):
            for path in list((self.folder / owner).iterdir()):
                if path.name == _LOCK or not (status := _status(path)):
                    continue
                if not path.name.startswith(_SCRATCH):
                    stamps[path.name] = Stamp(status.st_size, status.st_mtime_ns)
                elif status.st_mtime < time.time() - _SCRATCH_SECONDS:
                    path.unlink(missing_ok=True)
        return stamps

    def locked(self, owner: str) -> AbstractContextManager[object]:
        return FileLock(self._made(owner) / _LOCK, _LOCK_SECONDS, mode=0o600)

    def open(self, owner: str, name: str) -> IO[bytes]:
        return (self.folder / owner / name).open("rb")

    def write(self, owner: str, name: str, content: bytes) -> None:
        handle, scratch = tempfile.mkstemp(prefix=_SCRATCH, dir=self._made(owner))
        try:
            with open(handle, "wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(handle)
            os.utime(scratch, ns=(time.time_ns(),) * 2)  # the system's own clock is coarser
            os.replace(scratch, self.folder / owner / name)
        finally:
            Path(scratch).unlink(missing_ok=True)

    def delete(self, owner: str, name: str) -> None:
        with suppress(FileNotFoundError, NotADirectoryError):
            (self.folder / owner / name).unlink()

    def clear(self, owner: str) -> None:
        with suppress(FileNotFoundError, NotADirectoryError):
            shutil.rmtree(self.folder / owner)

    def touch(self, owner: str) -> None:
        with suppress(OSError):
            os.utime(self.folder / owner)

    def _made(self, owner: str) -> Path:
        for folder in (self.folder, self.folder / owner):
            folder.mkdir(0o700, parents=True, exist_ok=True)
        return folder


class MemoryStorage(Storage):
    """The same in the server's memory. Packed files are small, and their size is exact."""

    def __init__(self, hours: float = math.inf, megabytes: float = math.inf) -> None:
        super().__init__(hours, megabytes)
        self._files: dict[str, dict[str, tuple[bytes, int]]] = {}
        self._used: dict[str, float] = {}

    def whereabouts(self, owner: str) -> str:
        return self._terms("in the memory of", ", or until it restarts")

    def owners(self) -> dict[str, float]:
        return self._used.copy()

    def stamps(self, owner: str) -> dict[str, Stamp]:
        files = self._files.get(owner, {}).copy()
        return {name: Stamp(len(content), when) for name, (content, when) in files.items()}

    def locked(self, owner: str) -> AbstractContextManager[object]:
        return nullcontext()

    def open(self, owner: str, name: str) -> IO[bytes]:
        if (file := self._files.get(owner, {}).get(name)) is None:
            raise FileNotFoundError("it is no longer stored")
        return io.BytesIO(file[0])

    def write(self, owner: str, name: str, content: bytes) -> None:
        self._files.setdefault(owner, {})[name] = content, time.perf_counter_ns()
        self.touch(owner)

    def delete(self, owner: str, name: str) -> None:
        self._files.get(owner, {}).pop(name, None)

    def clear(self, owner: str) -> None:
        self._files.pop(owner, None)
        self._used.pop(owner, None)

    def touch(self, owner: str) -> None:
        if owner in self._files:
            self._used[owner] = time.time()


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:  # another thread has just deleted it
        return None
