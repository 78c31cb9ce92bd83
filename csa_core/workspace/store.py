"""Every user's workspace, each found by a secret key."""

from __future__ import annotations

import hashlib
import ipaddress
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
from csa_core.workspace.files import NETWORK
from csa_core.workspace.storage import FolderStorage, MemoryStorage, Storage
from csa_core.workspace.workspace import Workspace

HOSTED_HOURS, HOSTED_MEGABYTES = 24, 1000
_MOVED_TO, _STARTED = "moved-to", "started-here"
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
    """Workspaces in one storage. One is in memory, unpacked, only while some tab holds it."""

    def __init__(self, storage: Storage) -> None:
        self.storage = storage
        self._open: WeakValueDictionary[str, Workspace] = WeakValueDictionary()
        self._held: list[Workspace] = []
        self._opening = threading.Lock()

    @classmethod
    def local(cls) -> Store:
        return cls(FolderStorage(user_data_path("csa-dashboard", appauthor=False) / "workspaces"))

    @classmethod
    def hosted(cls) -> Store:
        """As the host's environment says."""
        folder = os.environ.get("CSA_WORKSPACE_DIR")
        hours = _limit("CSA_WORKSPACE_HOURS", HOSTED_HOURS)
        megabytes = _limit("CSA_WORKSPACE_MB", HOSTED_MEGABYTES)
        if folder:
            return cls(FolderStorage(Path(folder).expanduser().absolute(), hours, megabytes))
        return cls(MemoryStorage(hours, megabytes))

    def workspace(self, key: str) -> Workspace:
        """The workspace of a key. The storage knows only its digest, which opens nothing."""
        workspace = self._of(hashlib.sha256(key.encode()).hexdigest()[:32])
        home = workspace.notes.get(_MOVED_TO, "")
        return self._of(home) if re.fullmatch("[0-9a-f]{32}", home) else workspace

    def bring_back(self, key: str) -> Workspace:
        """The workspace of a key whose holder started the app, and so owns the whole folder.

        If it is empty, as it is once a browser has dropped its cookie, the key leads to the
        workspace that such a holder used last.
        """
        workspace = self.workspace(key)
        stamps = {owner: self.storage.stamps(owner) for owner in self.storage.owners()}
        used = {
            owner: (_STARTED in files, max(stamp.nanoseconds for stamp in files.values()))
            for owner, files in stamps.items()
            if any(name.endswith(NETWORK) for name in files)
        }
        if used and not workspace.entries:
            workspace.set_note(_MOVED_TO, home := max(used, key=used.__getitem__))
            workspace = self._of(home)
        workspace.set_note(_STARTED, "yes")
        return workspace

    def _of(self, owner: str) -> Workspace:
        with self._opening:
            workspace = self._open[owner] = self._open.get(owner) or Workspace(self.storage, owner)
        return workspace

    def sweep(self) -> None:
        """Try failed writes again, and delete the workspaces whose time is up."""
        with self._opening:
            in_use = dict(self._open)
            for owner in in_use:
                self.storage.touch(owner)
            for owner, used in self.storage.owners().items() if self.storage.is_limited else ():
                if owner not in in_use and used < time.time() - 3600 * self.storage.hours:
                    self.storage.clear(owner)
        troubled = [workspace for workspace in in_use.values() if workspace.trouble]
        # Local work that the disk refused waits in memory, even with no tab open.
        self._held = [] if self.storage.is_limited else troubled
        for workspace in troubled:
            workspace.write_soon()


def _limit(variable: str, usual: float) -> float:
    text = os.environ.get(variable) or str(usual)
    if not re.fullmatch(r"\d{1,9}(\.\d+)?", text) or not float(text):
        raise InputError(f"{variable} is {text!r}. Set it to a number above 0, such as {usual}.")
    return float(text)
