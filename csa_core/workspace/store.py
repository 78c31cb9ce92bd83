"""Every user's workspace, each found by a secret key; and where and how long they are kept."""

from __future__ import annotations

import errno
import hashlib
import ipaddress
import math
import os
import re
import secrets
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit
from weakref import WeakValueDictionary

from platformdirs import user_data_path

from csa_core.errors import InputError
from csa_core.workspace.shelves import FolderShelf, MemoryShelf, Shelf
from csa_core.workspace.workspace import Workspace

HOSTED_HOURS, HOSTED_MEGABYTES = 24, 1000
_USERS_TO_FILL = 4
"""One user may take a quarter of the total."""
_KEY = re.compile(r"[0-9a-f]{64}")
_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-real-ip")


def new_key() -> str:
    return secrets.token_hex(32)


def is_key(text: object) -> bool:
    return isinstance(text, str) and bool(_KEY.fullmatch(text))


def is_local(address: str | None, headers: Mapping[str, str]) -> bool:
    """Whether a server that listens on ``address`` got these headers from its own computer.

    A reverse proxy connects from loopback too, so the name that the browser used decides.

    >>> is_local("localhost", {"Host": "127.0.0.1:8501"}), is_local("::1", {"Host": "example.org"})
    (True, False)
    """
    headers = {name.lower(): value for name, value in headers.items()}
    host = f"//{headers.get('host', '')}"
    try:
        names = address, urlsplit(host).hostname, urlsplit(headers.get("origin", host)).hostname
        return not headers.keys() & _PROXY_HEADERS and all(
            name == "localhost" or ipaddress.ip_address(name or "").is_loopback for name in names
        )
    except ValueError:
        return False


class Store:
    """Workspaces on a shelf. One is in memory, unpacked, only while some tab holds it."""

    def __init__(self, shelf: Shelf, hours: float = math.inf, megabytes: float = math.inf) -> None:
        self.shelf, self.hours, self.megabytes = shelf, hours, megabytes
        self._open: WeakValueDictionary[str, Workspace] = WeakValueDictionary()
        self._held: list[Workspace] = []
        self._opening, self._writing = threading.Lock(), threading.Lock()

    @classmethod
    def local(cls) -> Store:
        return cls(FolderShelf(user_data_path("csa-dashboard", appauthor=False) / "workspaces"))

    @classmethod
    def hosted(cls) -> Store:
        """As the host's environment says."""
        folder = os.environ.get("CSA_WORKSPACE_DIR")
        return cls(
            FolderShelf(Path(folder).expanduser().absolute()) if folder else MemoryShelf(),
            _limit("CSA_WORKSPACE_HOURS", HOSTED_HOURS),
            _limit("CSA_WORKSPACE_MB", HOSTED_MEGABYTES),
        )

    @property
    def is_limited(self) -> bool:
        return math.isfinite(self.hours)

    def workspace(self, key: str) -> Workspace:
        """The workspace of a key. The shelf knows only its digest, which opens nothing."""
        owner = hashlib.sha256(key.encode()).hexdigest()[:32]
        with self._opening:
            workspace = self._open[owner] = self._open.get(owner) or Workspace(self, owner)
        return workspace

    def whereabouts(self, owner: str) -> str:
        """Where a user's data is and for how long, in a sentence or two."""
        if isinstance(self.shelf, FolderShelf) and not self.is_limited:
            folder = self.shelf.folder / owner
            return f"Your data stays on this computer until you remove it, in {folder}."
        place, end = "in the memory of", ", or until it restarts"
        if isinstance(self.shelf, FolderShelf):
            place, end = "on the disk of", ""
        return (
            f"Your data is kept {place} this server for {self.lifetime} from your last visit{end}. "
            f"You have up to {self.megabytes / _USERS_TO_FILL:g} MB of the {self.megabytes:g} MB "
            "that all users share."
        )

    @property
    def lifetime(self) -> str:
        return f"{self.hours:g} hour{'' if self.hours == 1 else 's'}"

    def write(self, owner: str, name: str, content: bytes) -> None:
        """Store a file if there is room. Nobody's data is ever dropped to make some."""
        with self._writing:
            if self.is_limited:
                mine = sum((self.shelf.sizes(owner) | {name: len(content)}).values())
                others = self.shelf.owners().keys() - {owner}
                theirs = sum(sum(self.shelf.sizes(other).values()) for other in others)
                if max(mine * _USERS_TO_FILL, mine + theirs) > self.megabytes * 1e6:
                    raise OSError(errno.EDQUOT, "The server has no more room for your data")
            self.shelf.write(owner, name, content)

    def sweep(self) -> None:
        """Try failed writes again, and delete the workspaces whose time is up."""
        with self._opening:
            in_use = dict(self._open)
            for owner in in_use:
                self.shelf.touch(owner)
            for owner, used in self.shelf.owners().items() if self.is_limited else ():
                if owner not in in_use and used < time.time() - 3600 * self.hours:
                    self.shelf.clear(owner)
        troubled = [workspace for workspace in in_use.values() if workspace.trouble]
        # Local work that the disk refused waits in memory, even with no tab open.
        self._held = [] if self.is_limited else troubled
        for workspace in troubled:
            workspace.write_soon()


def _limit(variable: str, usual: float) -> float:
    text = os.environ.get(variable) or str(usual)
    if not re.fullmatch(r"\d{1,9}(\.\d+)?", text) or not float(text):
        raise InputError(f"{variable} is {text!r}. Set it to a number above 0, such as {usual}.")
    return float(text)
