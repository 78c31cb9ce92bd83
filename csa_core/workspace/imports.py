"""The files that a user has given, from their arrival until each is a network or is left out.

An import is due until it has been read. It then has a network, or waits with a question or an
error, and a correction makes it due again. A click can stop the dashboard between any two calls,
so each is safe to repeat, and a file leaves only by ``finish`` or ``dismiss``.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from csa_core.reading.interpretation import Interpretation
from csa_core.reading.options import Question
from csa_core.work.progress import part
from csa_core.workspace.sources import recipe_of
from csa_core.workspace.study import Study, new_id


@dataclass(frozen=True, eq=False)
class Import:
    """One reading of one file. ``read`` returns it with its outcome filled in."""

    request: Request
    kind: str = "file"
    id: str = field(default_factory=new_id)
    """The place of its network in the workspace, so that adding it twice leaves one."""
    is_correction: bool = False
    """Whether it is to replace a network that the user has."""
    adds_table: bool = False
    base: Study | None = None
    """A study that has no file to read again, and whose network is to take the node table."""
    version: str = field(default_factory=new_id)
    """New with each reading, so that controls keyed by it never replay an earlier choice."""

    network: Network | None = None
    name: str = ""
    """What the reader calls the network, which the user may rename."""
    error: InputError | None = None
    interpretation: Interpretation = field(default_factory=Interpretation)
    offer: Question | None = None
    """Other readings that may be more useful than the network that it gave."""
    is_node_table: bool = False

    @property
    def is_due(self) -> bool:
        return self.network is None and self.error is None

    @property
    def recipe(self) -> Recipe:
        own = recipe_of(self.request, self.kind)
        if self.base is None:
            return own
        if self.base.recipe.is_self_contained:  # with the user's data, no link can make it again
            return Recipe("paste", self.base.name, own.arguments)
        return replace(self.base.recipe, arguments={**self.base.recipe.arguments, **own.arguments})

    @property
    def problem(self) -> str:
        """Why it gave no network, in words that name the file at fault."""
        name, table = self.request.file.name, self.request.node_table
        if self.is_node_table:
            return (
                f"{name} seems to be a node table, with a row for each node and no edges. "
                "Add the file with its edges, and the two will be joined."
            )
        if isinstance(self.error, Question):
            return f"{name} needs an answer. {self.error.question}"
        if self.adds_table and table:
            return f"The node table {table.name} was not added. {self.error}"
        failure = "cannot be read that way" if self.is_correction else "was not loaded"
        return f"{name} {failure}. {self.error}"

    def again(self, request: Request) -> Import:
        """The same import, due to be read by this request."""
        adds_table = request.node_table is not self.request.node_table
        return Import(request, self.kind, self.id, self.is_correction, adds_table, self.base)

    def read(self) -> Import:
        from csa_core.reading import joining  # late, as few pages need the readers

        request, done = self.request, replace(self, version=new_id())
        if self.base and request.node_table:
            try:
                network = joining.with_node_table(self.base.network, request.node_table)
            except InputError as error:
                return replace(done, error=InputError(str(error)))
            return replace(done, network=network)
        result, interpretation = request.attempt()
        done = replace(done, interpretation=interpretation)
        if isinstance(result, Network):
            offer = request.offer(interpretation)
            return replace(done, network=result, name=result.origin.name, offer=offer)
        is_table = not self.is_correction and joining.describes_nodes(result)
        return replace(done, error=result, is_node_table=is_table)

    def joined(self, tables: Sequence[File]) -> Import:
        """Read again with the node table that fits, if it has none and one does."""
        from csa_core.reading.joining import best_table

        if not self.network or "Node table" in dict(self.network.origin.facts):
            return self
        if (table := best_table(self.network, tables)) is None:
            return self
        joined = self.again(self.request.with_node_table(table)).read()
        return joined if joined.network else self


class Batch(NamedTuple):
    """The due imports, which are read together so that node tables find their edges."""

    due: tuple[Import, ...]
    tables: tuple[File, ...]
    """The node tables that came earlier."""
    latest: Import | None
    """The import of the network on show, which a node table that comes alone may join."""

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(one.version for one in (*self.due, self.latest) if one)

    def read(self) -> list[Import]:
        done = []
        for number, one in enumerate(self.due):
            with part(number, len(self.due)):
                done.append(one.read())
        arrived = [one.request.file for one in done if one.is_node_table]
        if self.latest and len(arrived) == len(done):
            joined = self.latest.joined(arrived)
            return done if joined is self.latest else [*done, joined]
        return [one if one.is_correction else one.joined([*self.tables, *arrived]) for one in done]


class Imports:
    """One tab's imports. Methods take ids, as a callback that held a file would never free it."""

    def __init__(self) -> None:
        self.loaded: Import | None = None
        """How the network on show was read, if that is known."""
        self._loaded_by: Recipe | None = None
        self._pending: dict[str, Import] = {}
        self._joined_tables: list[File] = []
        """Node tables that have found a network. They stay for the files that still wait."""

    @property
    def ready(self) -> list[Import]:
        """Those with a network. Call ``finish`` once the workspace has it."""
        return [one for one in self._pending.values() if one.network]

    @property
    def waiting(self) -> list[Import]:
        """Those that need the user, without the node tables that another is trying."""
        pending = self._pending.values()
        in_use = [one.request.node_table for one in pending if not one.error]
        return [one for one in pending if one.error and one.request.file not in in_use]

    def add(self, files: Iterable[File], kind: str = "file") -> None:
        """Take new files. Those that were refused make way, and those that ask stay."""
        for one in self.waiting:
            if not (one.is_node_table or isinstance(one.error, Question)):
                self.dismiss(one.id)
        for file in files:
            known = [one.request.file for one in self._pending.values() if not one.is_correction]
            if kind == "paste" and self.loaded and not self.loaded.request.arguments:
                known.append(self.loaded.request.file)  # or a double click would add it twice
            if file not in known:
                self._begin(Import(Request(file), kind))

    def change(self, id: str, **arguments: Any) -> None:
        """Read a file again with these options. None hands one back to the reader."""
        if one := self.find(id):
            self._begin(one.again(one.request.changed(**arguments)))

    def set_node_table(self, study: Study, source: Request | None, table: File | None) -> None:
        """Give a study a node table, or none. ``source`` is its own file, if that is kept."""
        request = (source or Request(File(study.name, b""))).with_node_table(table)
        request = request.with_cut_off(study.network.cut_off) if source else request
        base = None if source else study
        self._begin(Import(request, study.recipe.kind, study.id, True, bool(table), base))

    def batch(self, study: Study) -> Batch | None:
        """What is to be read next, beside the study on show. Pass the outcome to ``note``."""
        pending = self._pending.values()
        if not (due := tuple(one for one in pending if one.is_due)):
            return None
        tables = [one.request.file for one in pending if one.is_node_table]
        others = [one for one in pending if one.error and not one.is_node_table]
        latest = replace(self.loaded, network=study.network) if self.loaded and not others else None
        return Batch(due, (*tables, *self._joined_tables), latest)

    def note(self, batch: Batch, done: Iterable[Import]) -> None:
        """Keep what ``batch.read`` gave, except where the user has moved on since."""
        for one in done:
            if (now := self.find(one.id)) and now.version in batch.key:
                self._begin(one)

    def stop(self, batch: Batch) -> None:
        """Let the files of a batch that was cancelled wait for the user, and hold up no other."""
        asked = Question("Its reading was stopped.", {"Read it again": {}})
        self.note(batch, [replace(one, error=asked) for one in batch.due])

    def finish(self, one: Import) -> None:
        """The workspace has this import's network, and shows it."""
        self.remember(one, one.recipe)
        for other in list(self._pending.values()):
            if other.is_node_table and other.request.file == one.request.node_table:
                self._joined_tables.append(self._pending.pop(other.id).request.file)
        self.dismiss(one.id)

    def dismiss(self, id: str) -> None:
        """Leave a file out, or give up a correction."""
        self._pending.pop(id, None)
        if all(one.is_correction or one.is_node_table for one in self._pending.values()):
            self._joined_tables = []

    def remember(self, one: Import, recipe: Recipe) -> None:
        """Keep how the network of this recipe was read, but not the network, which may be left."""
        kept = replace(one, network=None, error=None, is_correction=True)
        self.loaded, self._loaded_by = None if one.base else kept, recipe

    def follow(self, study: Study) -> None:
        """Keep up with the study on show, which another page or tab may have changed."""
        if self.loaded and (self.loaded.id, self._loaded_by) == (study.id, study.recipe):
            request = self.loaded.request.with_cut_off(study.network.cut_off)
            self.loaded = replace(self.loaded, request=request)
        else:
            self.loaded = None
        for one in list(self._pending.values()):
            if one.is_correction and one.id != study.id:
                self.dismiss(one.id)

    def find(self, id: str) -> Import | None:
        """The latest state of an import. A node table that was refused has changed nothing."""
        one = self._pending.get(id)
        if one and not (one.adds_table and one.error and not isinstance(one.error, Question)):
            return one
        return self.loaded if self.loaded and self.loaded.id == id else None

    def _begin(self, one: Import) -> None:
        self._pending[one.id] = one


def how_loaded(study: Study) -> str:
    """A finished import in one line."""
    facts, table = dict(study.network.origin.facts), study.recipe.arguments.get("node_table")
    form = facts.get("Layout") or facts.get("Format")
    ends = f", linking {facts['Columns']}" if "Columns" in facts else ""
    return (
        f"Loaded {study.recipe.name}"
        + (f" ({form}{ends})" if form else "")
        + (f" with the node table {table}." if table else ".")
    )
