"""One user's named networks. All of that user's tabs share it, and it stores itself.

Each network is a .csa file of its own, so that damage to one, or a second server that adds
another, leaves the rest alone. Only the networks in use are unpacked in memory.
"""

from __future__ import annotations

import itertools
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from weakref import WeakValueDictionary

from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.reading.corrections import Request
from csa_core.words import free_name
from csa_core.work.jobs import explain
from csa_core.workspace.entry import Entry
from csa_core.workspace.saved.archive import ZIP_ERRORS, Archive
from csa_core.workspace.saved.opening import open_study, read_recipe
from csa_core.workspace.saved.writing import save_studies, save_study
from csa_core.workspace.sources import pack_source, unpack_source
from csa_core.workspace.storage import Storage
from csa_core.workspace.study import Study

LONGEST_NAME = 100
MOST_UNSTORED = 3
"""Networks that a full server still holds for a user while a tab is open."""
_RECENT_SIZE = 1_000_000
"""Nodes and edges of the latest networks that stay unpacked, so that switching is instant."""
_LAST_USED = "last-used"


class Workspace:
    def __init__(self, storage: Storage, owner: str) -> None:
        self.storage, self.owner = storage, owner
        self.trouble = ""
        """Why the latest changes are not stored, if they are not."""
        self.last_used = ""
        self._cards: dict[str, Entry] = {}
        self._live: WeakValueDictionary[str, Study] = WeakValueDictionary()
        self._recent: list[Study] = []
        self._unwritten: dict[str, Study | Request | str] = {}
        """By file name."""
        self._new: set[str] = set()
        self._is_writing = False
        self._lock, self._flushing, self._on_shelf = (
            threading.RLock(),
            threading.Lock(),
            threading.Lock(),
        )
        with suppress(OSError):  # the first write will say what is wrong with the folder
            names = sorted(storage.stamps(owner))
            ids = [name.removesuffix(".csa") for name in names if name.endswith(".csa")]
            self._cards = {id: self._read_card(id) for id in ids}
            with storage.open(owner, _LAST_USED) as stream:
                self.last_used = stream.read(100).decode(errors="replace")

    @property
    def entries(self) -> dict[str, Entry]:
        """The networks by id, oldest first. Two servers may have given one name twice."""
        entries, names = {}, set[str]()
        for id, entry in sorted(self._cards.copy().items()):
            entries[id] = entry._replace(name=free_name(entry.name, names))
            names.add(entries[id].name)
        return entries

    def holds(self, study: Study) -> bool:
        """False once a study has been removed, or replaced by another reading or name."""
        return study.on_change == self._note_change

    def id_of(self, recipe: Recipe) -> str | None:
        """The network that was made by this recipe; of several, the one used or added last."""
        ids = [id for id, one in self.entries.items() if one.recipe == recipe and not one.damage]
        return self.last_used if self.last_used in ids else max(ids, default=None)

    def has_tried_to_store(self, id: str) -> bool:
        """False while a network that was just put in waits to be written."""
        return id not in self._new

    def unpacked(self, id: str) -> Study | None:
        """A study, if it is in memory already."""
        return self._live.get(id)

    def open(self, id: str) -> Study:
        """A study, from the shelf if need be, which can take a while."""
        if (study := self.unpacked(id)) is None:
            try:
                with self._archive(id) as archive:
                    study = open_study(archive)
            except InputError as error:
                with self._lock:
                    if entry := self._cards.get(id):
                        self._cards[id] = entry._replace(damage=str(error))
                raise InputError(
                    f"{entry.name if entry else 'It'} cannot be opened. {error}"
                ) from None
            study.id, study.on_change = id, self._note_change
        with self._lock:
            if id not in self._cards:
                raise InputError("That network has been removed from your workspace.")
            study = self._live.setdefault(id, study)
            self._cards[id] = self._cards[id]._replace(damage="")
            self._note_use(study)
        return study

    def put(self, study: Study, source: Request | None = None) -> Study:
        """Add a study, or replace the one of its id, and return it under a name of its own.

        An example joins only once it holds some work. ``source`` is the file that it came from.
        """
        with self._lock:
            self._check_room(study)
            study = study.renamed(self.free_name(study.name, study.id))
            self._detach(study.id)
            study.on_change = self._note_change
            self._new |= {study.id} if study.holds_work else set()
            self._note_change(study)
            if source:
                self._queue(f"{study.id}.source", source)
        return study

    def rename(self, id: str, name: str) -> Study:
        name, study = " ".join(name.split()), self.open(id)
        if not 0 < len(name) <= LONGEST_NAME:
            raise InputError(f"A name needs from 1 to {LONGEST_NAME} characters.")
        if self.free_name(name, id) != name:
            raise InputError(f"Another network is called {name} already. Choose another name.")
        return self.put(study.renamed(name))

    def free_name(self, name: str, id: str = "") -> str:
        """The name, with a number if a network other than ``id`` has it."""
        return free_name(name, {entry.name for entry in self.entries.values() if entry.id != id})

    def mark_used(self, id: str) -> None:
        """Make this the network that a new tab opens on."""
        if id != self.last_used and id in self._cards:
            self.last_used = id
            self._queue(_LAST_USED, id)

    def source(self, study: Study) -> Request | None:
        """The file that a study was read from, if it is still there."""
        if isinstance(waiting := self._unwritten.get(f"{study.id}.source"), Request):
            return waiting
        with (
            suppress(KeyError, *ZIP_ERRORS),
            self.storage.open(self.owner, f"{study.id}.source") as stream,
        ):
            return unpack_source(stream, study.recipe)
        return None

    def remove(self, id: str) -> None:
        with self._on_shelf, self._lock, _explained("It could not be deleted"):
            for name in (f"{id}.source", f"{id}.csa"):
                self.storage.delete(self.owner, name)
                self._unwritten.pop(name, None)
            self._detach(id)
            self._cards.pop(id, None)
        self.write_soon()  # there may be room now for what was refused

    def forget(self) -> None:
        """Delete everything."""
        with self._on_shelf, self._lock, _explained("Your data could not be deleted"):
            self.storage.clear(self.owner)
            for id in self._cards:
                self._detach(id)
            self._cards, self._unwritten, self.trouble, self.last_used = {}, {}, "", ""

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
            # The networks first: their original files matter less, if room is short.
            for name in sorted(names, key=lambda name: name.endswith(".source")):
                try:
                    with _explained("Your latest work is not stored"):
                        self._write(name)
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

    def _write(self, name: str) -> None:
        if (item := self._unwritten.get(name)) is None:
            return
        revision = item.revision if isinstance(item, Study) else 0
        if isinstance(item, Study):
            content = save_study(item)
        else:
            content = item.encode() if isinstance(item, str) else pack_source(item)
        with self._on_shelf:
            if name in self._unwritten:  # or else it was removed meanwhile
                self.storage.write_if_room(self.owner, name, content)
        with self._lock:
            is_same = not isinstance(item, Study) or item.revision == revision
            if is_same and self._unwritten.get(name) is item:
                del self._unwritten[name]

    def _queue(self, name: str, item: Study | Request | str) -> None:
        with self._lock:
            self._unwritten[name] = item
            self.write_soon()

    def _note_change(self, study: Study) -> None:
        with self._lock:
            if self.holds(study) and (study.id in self._cards or study.holds_work):
                self._cards[study.id], self._live[study.id] = Entry.of(study), study
                self._note_use(study)
                self._queue(f"{study.id}.csa", study)

    def _note_use(self, study: Study) -> None:
        recent = [study, *(one for one in self._recent if one.id != study.id)]
        sizes = itertools.accumulate(one.network.n_nodes + one.network.n_edges for one in recent)
        self._recent = [
            one for one, size in zip(recent, sizes, strict=True) if size <= _RECENT_SIZE
        ]

    def _detach(self, id: str) -> None:
        """Work that is still running for a study that has gone must not bring it back."""
        if study := self._live.pop(id, None):
            study.on_change = Study.on_change
        self._recent = [one for one in self._recent if one.id != id]

    def _check_room(self, study: Study) -> None:
        n_waiting = sum(name.endswith(".csa") for name in self._unwritten)
        is_new = study.holds_work and study.id not in self._cards
        if is_new and self.storage.is_limited and self.trouble and n_waiting >= MOST_UNSTORED:
            raise InputError(
                f"The server has no room for {study.name}. Remove a network that you no longer "
                "need on the Network page, and try again."
            )

    def _read_card(self, id: str) -> Entry:
        try:
            with self._archive(id) as archive:
                analysis = archive.analysis()
            size, name = analysis.record("network"), analysis.record("origin").get("name", str)
            recipe = read_recipe(analysis.record("recipe"))
            return Entry(id, name, recipe, size.whole("nodes"), size.whole("edges"))
        except InputError as error:
            return Entry(id, f"Stored file {id}.csa", Recipe("file", ""), damage=str(error))

    @contextmanager
    def _archive(self, id: str) -> Iterator[Archive]:
        with (
            _explained("Its file cannot be read"),
            self.storage.open(self.owner, f"{id}.csa") as stream,
        ):
            yield Archive(stream).of_network(0)


@contextmanager
def _explained(failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{failure}: {error.strerror or error}.") from None
