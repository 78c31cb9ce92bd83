"""Where workspaces are stored: in a private folder, or in memory.

Either kind of shelf holds named files for each owner, and raises OSError when it cannot.
"""

import io
import os
import re
import shutil
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

_OWNER = re.compile(r"[0-9a-f]{32}")
_SCRATCH = ".unfinished-"
_SCRATCH_SECONDS = 3600
"""After this, an unfinished file is one that a killed server left, not one being written."""


class FolderShelf:
    """A folder for each owner, which only the user who runs the server can read."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def owners(self) -> dict[str, float]:
        """When each owner's files were last used. Nothing else in the folder is touched."""
        found = [path for path in self.folder.glob("*") if _OWNER.fullmatch(path.name)]
        return {path.name: status.st_mtime for path in found if (status := _status(path))}

    def sizes(self, owner: str) -> dict[str, int]:
        sizes = {}
        with suppress(FileNotFoundError, NotADirectoryError):
            for path in list((self.folder / owner).iterdir()):
                if not (status := _status(path)):
                    continue
                if not path.name.startswith(_SCRATCH):
                    sizes[path.name] = status.st_size
                elif status.st_mtime < time.time() - _SCRATCH_SECONDS:
                    path.unlink(missing_ok=True)
        return sizes

    def open(self, owner: str, name: str) -> IO[bytes]:
        return (self.folder / owner / name).open("rb")

    def write(self, owner: str, name: str, content: bytes) -> None:
        """Whatever happens, the file is afterwards either the old one or the new one, whole."""
        for folder in (self.folder, self.folder / owner):
            folder.mkdir(0o700, parents=True, exist_ok=True)
        handle, scratch = tempfile.mkstemp(prefix=_SCRATCH, dir=folder)
        try:
            with open(handle, "wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(handle)
            os.replace(scratch, folder / name)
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


class MemoryShelf:
    """The same in the server's memory. Packed files are small, and their size is exact."""

    def __init__(self) -> None:
        self._files: dict[str, dict[str, bytes]] = {}
        self._used: dict[str, float] = {}

    def owners(self) -> dict[str, float]:
        return self._used.copy()

    def sizes(self, owner: str) -> dict[str, int]:
        return {name: len(content) for name, content in self._files.get(owner, {}).copy().items()}

    def open(self, owner: str, name: str) -> IO[bytes]:
        if (content := self._files.get(owner, {}).get(name)) is None:
            raise FileNotFoundError("it is no longer stored")
        return io.BytesIO(content)

    def write(self, owner: str, name: str, content: bytes) -> None:
        self._files.setdefault(owner, {})[name] = content
        self.touch(owner)

    def delete(self, owner: str, name: str) -> None:
        self._files.get(owner, {}).pop(name, None)

    def clear(self, owner: str) -> None:
        self._files.pop(owner, None)
        self._used.pop(owner, None)

    def touch(self, owner: str) -> None:
        if owner in self._files:
            self._used[owner] = time.time()


Shelf = FolderShelf | MemoryShelf


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:  # another thread has just deleted it
        return None
