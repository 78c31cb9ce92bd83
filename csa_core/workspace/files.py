"""One user's stored files, which another server on the same folder may change too.

A network's .csa file is written only when the network changes. Its settings and results follow in
small files of their own, each of which names the .csa file that it belongs to.
"""

import io
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from csa_core.analysis.results import Results
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.reading.corrections import Request
from csa_core.workspace import saved
from csa_core.workspace.entry import Entry
from csa_core.workspace.saved.archive import ZIP_ERRORS, Archive, Record, as_json, parse
from csa_core.workspace.saved.opening import open_study, read_recipe, read_settings
from csa_core.workspace.saved.results import read_results, write_results
from csa_core.workspace.saved.writing import describe_settings, pack
from csa_core.workspace.sources import unpack_source
from csa_core.workspace.storage import Stamp, Storage
from csa_core.workspace.study import Study

NETWORK, SETTINGS, RESULTS, SOURCE = KINDS = (".csa", ".settings", ".results", ".source")
"""The endings of a network's files, in the order of their importance."""


class Files:
    def __init__(self, storage: Storage, owner: str) -> None:
        self.storage, self.owner = storage, owner
        self.fingerprints: dict[str, str] = {}
        """By id, of each .csa file as this server knows it."""
        self.losses: list[str] = []
        """What could not be read, until a page has said so."""
        self._seen: dict[str, Stamp] = {}
        self._turn = threading.RLock()

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other threads and servers out. A folder that has no lock will refuse writes too."""
        with self._turn, ExitStack() as stack:
            with suppress(OSError):
                stack.enter_context(self.storage.locked(self.owner))
            yield

    def changes(self) -> list[str]:
        """The files that were written or deleted elsewhere since they were last marked as seen."""
        with suppress(OSError):
            now, seen = self.storage.stamps(self.owner), self._seen.copy()
            return sorted(name for name in {*now, *seen} if now.get(name) != seen.get(name))
        return []

    def mark_seen(self, name: str) -> bool:
        """True if the file exists."""
        self._seen.pop(name, None)
        if stamp := self.storage.stamp(self.owner, name):
            self._seen[name] = stamp
        return bool(stamp)

    def write(self, name: str, content: bytes) -> None:
        self.storage.write_if_room(self.owner, name, content)
        self.mark_seen(name)

    def write_network(self, id: str, content: bytes) -> None:
        self.write(id + NETWORK, content)
        self.fingerprints[id] = Archive(content).fingerprint

    def write_settings(self, study: Study) -> None:
        described = {"of": self.fingerprints[study.id], **describe_settings(study)}
        self.write(study.id + SETTINGS, as_json(described))

    def write_results(self, study: Study) -> None:
        if study.id + RESULTS in self.changes():
            self.read_results(study)
        results, removed = write_results(study.results)
        described = as_json({"of": self.fingerprints[study.id], **results})
        members = {saved.ANALYSIS: [described], saved.REMOVED: removed}
        self.write(study.id + RESULTS, pack([(members, True)]))

    def delete(self, id: str) -> None:
        for kind in reversed(KINDS):
            self.storage.delete(self.owner, id + kind)
            self.mark_seen(id + kind)

    def read_note(self, name: str) -> str:
        return (self._content(name) or b"")[:100].decode(errors="replace")

    def read_entry(self, id: str) -> Entry:
        try:
            with self._archive(id) as archive:
                analysis, self.fingerprints[id] = archive.analysis(), archive.fingerprint
            size, name = analysis.record("network"), analysis.record("origin").get("name", str)
            recipe = read_recipe(analysis.record("recipe"))
            return Entry(id, name, recipe, size.whole("nodes"), size.whole("edges"))
        except InputError as error:
            return Entry(id, f"Stored file {id}.csa", Recipe("file", ""), damage=str(error))

    def verify(self, id: str) -> None:
        with self._archive(id) as archive:
            archive.verify()

    def read_study(self, id: str) -> Study:
        with self._archive(id) as archive:
            study, self.fingerprints[id] = open_study(archive), archive.fingerprint
        study.id = id
        first, study.results = study.results, Results(on_change=study.results.on_change)
        self.read_results(study)
        if not (study.results.outcomes or study.results.findings):
            study.results = first
        self.read_settings(study)
        return study

    def read_settings(self, study: Study) -> None:
        with self._said_if_lost(study, "settings"):
            if content := self._content(study.id + SETTINGS):
                described = Record(parse(content))
                if described.get("of", str) == self.fingerprints.get(study.id):
                    read_settings(described, study)

    def read_results(self, study: Study) -> None:
        """Add the stored results to those in memory."""
        with self._said_if_lost(study, "results"):
            if content := self._content(study.id + RESULTS):
                archive, stored = Archive(content).of_network(0), Results()
                if (described := archive.analysis()).get("of", str) == self.fingerprints.get(
                    study.id
                ):
                    read_results(archive, described, study.network, stored)
                    study.results.merge(stored)

    def read_source(self, study: Study) -> Request | None:
        with suppress(KeyError, *ZIP_ERRORS):
            return unpack_source(io.BytesIO(self._content(study.id + SOURCE) or b""), study.recipe)
        return None

    def _content(self, name: str) -> bytes | None:
        self.mark_seen(name)  # first, so that a write in between is noticed later
        with suppress(OSError), self.storage.open(self.owner, name) as stream:
            return stream.read()
        return None

    @contextmanager
    def _said_if_lost(self, study: Study, what: str) -> Iterator[None]:
        try:
            yield
        except InputError:
            self.losses.append(f"The latest {what} of {study.name} were damaged, and are lost.")

    @contextmanager
    def _archive(self, id: str) -> Iterator[Archive]:
        with (
            explained("Its file cannot be read"),
            self.storage.open(self.owner, id + NETWORK) as stream,
        ):
            yield Archive(stream).of_network(0)


@contextmanager
def explained(failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{failure}: {error.strerror or error}.") from None
