"""One user's named networks. All of that user's tabs share it, and it stores itself.

It changes by edits, each applied to the latest stored settings. Storing a result is no edit.
Only the networks in use are unpacked in memory.
"""

from __future__ import annotations

import itertools
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from weakref import WeakValueDictionary

from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.reading.corrections import Request
from csa_core.words import free_name
from csa_core.work.jobs import explain
from csa_core.workspace.entry import Entry
from csa_core.workspace.files import KINDS, NETWORK, RESULTS, SETTINGS, SOURCE, Files, explained
from csa_core.workspace.saved.writing import save_studies, save_study
from csa_core.workspace.sources import pack_source
from csa_core.workspace.storage import Storage
from csa_core.workspace.study import Edit, Study

LONGEST_NAME = 100
MOST_UNSTORED = 3
"""Networks that a full server still holds for a user while a tab is open."""
_RECENT_SIZE = 1_000_000
"""Nodes and edges of the latest networks that stay unpacked, so that switching is instant."""
LAST_USED = "last-used"


class _Unwritten(NamedTuple):
    """A new one stands for each change, so a writer can tell if it wrote the latest."""

    item: Study | Request | str


class Workspace:
    def __init__(self, storage: Storage, owner: str) -> None:
        self.storage, self.owner, self.files = storage, owner, Files(storage, owner)
        self.trouble = ""
        """Why the latest changes are not stored, if they are not."""
        self.notes: dict[str, str] = {}
        """Small things to remember by name, such as the id of the network used last."""
        self._entries: dict[str, Entry] = {}
        self._live: WeakValueDictionary[str, Study] = WeakValueDictionary()
        self._recent: list[Study] = []
        self._unwritten: dict[str, _Unwritten] = {}
        self._new: set[str] = set()
        self._is_writing = False
        self._lock, self._flushing = threading.RLock(), threading.Lock()
        self.refresh()

    @property
    def entries(self) -> dict[str, Entry]:
        """The networks by id, oldest first. Two servers may have given one name twice."""
        entries, names = {}, set[str]()
        for id, entry in sorted(self._entries.copy().items()):
            entries[id] = entry._replace(name=free_name(entry.name, names))
            names.add(entries[id].name)
        return entries

    def refresh(self) -> None:
        """Catch up with what another server has stored."""
        with self._lock:
            for name in self.files.changes():
                id, kind = _parts(name)
                if name in self._unwritten or id + NETWORK in self._unwritten:
                    continue
                if kind == NETWORK:
                    self._drop(id)
                    if self.files.mark_seen(name):
                        self._entries[id] = self.files.read_entry(id)
                elif kind == SETTINGS and (study := self._live.get(id)):
                    self.files.read_settings(study)
                elif not kind:
                    self.notes[name] = self.files.read_note(name)

    def holds(self, study: Study) -> bool:
        """False once a study has been removed, or replaced by another reading or name."""
        return self._live.get(study.id) is study

    def successor(self, study: Study) -> str | None:
        """The id under which a study is stored. An example may have been stored by another tab."""
        if study.id in self._entries:
            return study.id
        is_unstored_example = study.recipe.kind == "example" and self.holds(study)
        return self.id_of(study.recipe) if is_unstored_example else None

    def id_of(self, recipe: Recipe) -> str | None:
        """The network that was made by this recipe; of several, the one used or added last."""
        ids = [id for id, one in self.entries.items() if one.recipe == recipe and not one.damage]
        return last if (last := self.notes.get(LAST_USED)) in ids else max(ids, default=None)

    def has_tried_to_store(self, id: str) -> bool:
        """False while a network that was just put in waits to be written."""
        return id not in self._new

    def unpacked(self, id: str) -> Study | None:
        """A study, if it is in memory already."""
        return self._live.get(id)

    def open(self, id: str) -> Study:
        """A study, from its file if need be, which can take a while."""
        if (study := self.unpacked(id)) is None:
            try:
                study = self.files.read_study(id)
            except InputError as error:
                name = self._note_damage(id, str(error))
                raise InputError(f"{name} cannot be opened. {error}") from None
        with self._lock:
            if id not in self._entries:
                raise InputError("That network has been removed from your workspace.")
            study.keeper, study = self, self._live.setdefault(id, study)
            self._note_damage(id, "")
            self._note_use(study)
        return study

    def verify(self) -> bool:
        """Look for damage in the networks that are not open, so that it is known before saving."""
        for id in self._entries.keys() - self._live.keys():
            try:
                self.files.verify(id)
            except InputError as error:
                self._note_damage(id, str(error))
        return True

    def put(self, study: Study, source: Request | None = None, always: bool = False) -> Study:
        """Add a study, or replace the one of its id, and return it under a name of its own.

        An example joins only once it holds work or is edited, unless ``always``.
        ``source`` is the file that the study came from.
        """
        with self._lock:
            self._check_room(study)
            study = study.renamed(self.free_name(study.name, study.id))
            study.keeper, self._live[study.id] = self, study
            if always or study.id in self._entries or study.holds_work:
                self._join(study)
            if source:
                self._queue(study.id + SOURCE, source)
        return study

    def edit(self, study: Study, edit: Edit) -> None:
        """Apply an edit to the latest stored settings, and store them before another can come."""
        with self.files.locked():
            self.refresh()
            id = self.successor(study)
            if id and (latest := self.open(id)) is not study:
                study, edit = latest, edit.moved(study.network, latest.network)
            with self._lock:
                study.apply(edit)
                if id:
                    self._queue(id + SETTINGS, study)
                elif self.holds(study):
                    self._join(study)
            with suppress(OSError):  # the writer tries again, and says what is wrong
                self._write(study.id + SETTINGS)

    def note_result(self, study: Study) -> None:
        with self._lock:
            if self.holds(study) and study.id in self._entries:
                self._queue(study.id + RESULTS, study)
            elif self.holds(study) and study.holds_work:
                self.refresh()
                if not self.successor(study):
                    self._join(study)

    def rename(self, id: str, name: str) -> Study:
        self.refresh()
        name, study = " ".join(name.split()), self.open(id)
        if not 0 < len(name) <= LONGEST_NAME:
            raise InputError(f"A name needs from 1 to {LONGEST_NAME} characters.")
        if self.free_name(name, id) != name:
            raise InputError(f"Another network is called {name} already. Choose another name.")
        return self.put(study.renamed(name))

    def free_name(self, name: str, id: str = "") -> str:
        """The name, with a number if a network other than ``id`` has it."""
        return free_name(name, {entry.name for entry in self.entries.values() if entry.id != id})

    def set_note(self, name: str, text: str) -> None:
        if text != self.notes.get(name, ""):
            self.notes[name] = text
            self._queue(name, text)

    def source(self, study: Study) -> Request | None:
        """The file that a study was read from, if it is still there."""
        (waiting,) = self._unwritten.get(study.id + SOURCE, [None])
        return waiting if isinstance(waiting, Request) else self.files.read_source(study)

    def remove(self, id: str) -> None:
        with self.files.locked(), self._lock, explained("It could not be deleted"):
            self.files.delete(id)
            self._drop(id)
        self.write_soon()  # there may be room now for what was refused

    def forget(self) -> None:
        """Delete everything."""
        with self.files.locked(), self._lock, explained("Your data could not be deleted"):
            self.storage.clear(self.owner)
            for id in list(self._entries):
                self._drop(id)
            self._unwritten, self.trouble, self.notes = {}, "", {}

    def save(self, current: Study) -> bytes:
        """The content of a .csa file with every network that opens, ``current`` among them."""
        names = {id: entry.name for id, entry in self.entries.items() if not entry.damage}
        names.setdefault(current.id, self.free_name(current.name))

        def studies() -> Iterator[Study]:
            for id, name in names.items():
                with suppress(InputError):  # damage that shows only now; its entry will tell
                    yield (current if id == current.id else self.open(id)).renamed(name)

        return save_studies(studies(), current.id)

    def write_soon(self) -> None:
        """Store the changes in another thread, which a server that stops will wait for."""
        with self._lock:
            if not self._unwritten:
                self.trouble = ""
            elif not self._is_writing:
                self._is_writing = True
                threading.Thread(
                    target=self._keep_writing, name="workspace writer", daemon=False
                ).start()

    def flush(self) -> bool:
        """Store the changes now. If that fails they stay in memory, and ``trouble`` says why."""
        with self._flushing:
            with self._lock:
                trouble, new, names = "", set(self._new), list(self._unwritten)
            for name in sorted(names, key=lambda name: (*KINDS, "").index(_parts(name)[1])):
                try:
                    with explained("Your latest work is not stored"):
                        self._flush_one(name)
                except Exception as error:
                    trouble = trouble or explain(error)
            with self._lock:
                self.trouble, self._new = trouble, self._new - new
        return not trouble

    def _keep_writing(self) -> None:
        while True:
            started, is_stored = time.monotonic(), self.flush()
            # A page makes many changes in a row, and a large network is slow to pack.
            time.sleep(min(0.2 + 2 * (time.monotonic() - started), 10))
            with self._lock:
                if not (is_stored and self._unwritten):
                    self._is_writing = False
                    return

    def _flush_one(self, name: str) -> None:
        """A network is packed before the folder is locked, as that can take long."""
        if (waiting := self._unwritten.get(name)) is None:
            return
        item, content = waiting.item, b""
        if isinstance(item, Request):
            content = pack_source(item)
        elif isinstance(item, Study) and name.endswith(NETWORK):
            content = save_study(item.frozen())
        with self.files.locked():
            self.refresh()
            if self._unwritten.get(name) is waiting or not content:  # or else it is outdated
                self._write(name, content)

    def _write(self, name: str, content: bytes = b"") -> None:
        (id, kind), waiting = _parts(name), self._unwritten.get(name)
        if waiting is None or (kind != NETWORK and id + NETWORK in self._unwritten):
            return  # the other files name the network's, so they wait for it
        if not isinstance(item := waiting.item, Study):
            self.files.write(name, item.encode() if isinstance(item, str) else content)
        elif kind == NETWORK:
            self.files.write_network(id, content)
        else:
            (self.files.write_settings if kind == SETTINGS else self.files.write_results)(item)
        with self._lock:
            if self._unwritten.get(name) is waiting:
                del self._unwritten[name]

    def _queue(self, name: str, item: Study | Request | str) -> None:
        with self._lock:
            self._unwritten[name] = _Unwritten(item)
            self.write_soon()

    def _join(self, study: Study) -> None:
        self._entries[study.id] = Entry.of(study)
        self._new.add(study.id)
        self._note_use(study)
        for kind in (SETTINGS, RESULTS):  # those of the study that it replaces
            self._unwritten.pop(study.id + kind, None)
        self._queue(study.id + NETWORK, study)

    def _drop(self, id: str) -> None:
        """Work that is still running for a study that has gone must not bring it back."""
        for known in (self._entries, self._live):
            known.pop(id, None)
        for kind in KINDS:
            self._unwritten.pop(id + kind, None)
        self._recent = [one for one in self._recent if one.id != id]

    def _note_damage(self, id: str, damage: str) -> str:
        """Returns the network's name."""
        with self._lock:
            if entry := self._entries.get(id):
                self._entries[id] = entry._replace(damage=damage)
        return entry.name if entry else "It"

    def _note_use(self, study: Study) -> None:
        recent = [study, *(one for one in self._recent if one.id != study.id)]
        sizes = itertools.accumulate(one.network.n_nodes + one.network.n_edges for one in recent)
        self._recent = [
            one for one, size in zip(recent, sizes, strict=True) if size <= _RECENT_SIZE
        ]

    def _check_room(self, study: Study) -> None:
        n_waiting = sum(name.endswith(NETWORK) for name in self._unwritten)
        is_new = study.holds_work and study.id not in self._entries
        if is_new and self.storage.is_limited and self.trouble and n_waiting >= MOST_UNSTORED:
            raise InputError(
                f"The server has no room for {study.name}. Remove a network that you no longer "
                "need on the Network page, and try again."
            )


def _parts(name: str) -> tuple[str, str]:
    """A file's network and its kind, which is empty for a note or a stranger's file."""
    kind = next((kind for kind in KINDS if name.endswith(kind)), "")
    return name.removesuffix(kind), kind
