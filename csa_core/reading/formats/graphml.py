"""GraphML, with yEd's labels and groups."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft, as_weight
from csa_core.reading.formats.positions import position
from csa_core.reading.formats.runs import Field, Runs, add_nodes
from csa_core.reading.xml_walker import XmlWalker, typed
from csa_core.words import counted

_PLAIN = r'(?!\s)[^<>&"\t\n]++(?<!\s)'
"""A value that XML leaves as it is written."""
_PLAIN_ITEM = re.compile(
    rf'<(node|edge)(?:\s++\w++="{_PLAIN}")++\s*+'
    rf'(?:/>|>(?:\s*+<data key="{_PLAIN}">{_PLAIN}</data>)*+\s*+</\1>)'
)
_IDS = {"node": ("id",), "edge": ("source", "target")}
_VALUE = re.compile(r'<data key="([^"]+)">([^<]+)|(\w+)="([^"]+)"')


def read(document: Document) -> Draft:
    walker = _GraphML(document)
    walker.walk()
    notes = document.log.notes
    if walker.n_graphs > 1:
        notes.append(f"Read only the first of the file's {walker.n_graphs:,} graphs.")
    if walker.n_hyperedges:
        notes.append(f"Ignored {counted(walker.n_hyperedges, 'hyperedge')}.")
    if walker.n_groups:
        notes.append(f"Counted {counted(walker.n_groups, 'group')} among the nodes.")
    return walker.builder.finish()


class _GraphML(XmlWalker):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.n_graphs = self.n_hyperedges = self.n_groups = 0
        self._keys: dict[str, tuple[str, str]] = {}
        self._defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self._values: list[dict[str, Any]] = []
        self._is_directed = False
        self._runs: Runs | None = None
        self._last_added_at, self._last_added_line = -1, 0
        self._has_hidden_defaults = False
        self.parser.AttlistDeclHandler = self._note_hidden_defaults

    def _note_hidden_defaults(self, *_declaration: object) -> None:
        self._has_hidden_defaults = True

    def advance(self, text: str, start: int, stop: int) -> int:
        """Let the parser read up to a plain node or edge, and then take those like it at once."""
        runs = self._runs = self._runs or Runs(text)
        if self._has_hidden_defaults or not (
            item := _PLAIN_ITEM.search(text, max(start, runs.next_try), stop)
        ):
            return super().advance(text, start, stop)
        self.feed(text[start : item.start()])
        item_at = self.n_bytes_fed
        self.feed(item[0])
        if self._last_added_at < item_at or self._has_hidden_defaults:
            runs.next_try = item.end() + 10_000  # it stands in a comment, or in a later graph
            return item.end()
        tag, line = item[1], self._last_added_line
        defaults = {n: as_weight(v) if tag == "edge" else v for n, v in self._defaults[tag].items()}
        fields = [
            field for v in _VALUE.finditer(text, *item.span()) if (field := self._field(tag, v))
        ]
        if not (run := runs.after(tag, item.span(), fields, defaults)):
            return item.end()
        ids = [run.columns.pop((name,)) for name in _IDS[tag]]
        if tag == "node":
            add_nodes(self.builder, ids[0], run.columns)
        else:
            self.builder.add_edges(ids[0], ids[1], run.columns, line + run.last_lines)
        self.feed("\n" * run.last_lines[-1])  # keeps the parser's count of lines
        return run.end

    def _field(self, tag: str, value: re.Match[str]) -> Field | None:
        if value[3] == "directed":
            return None  # it was noted for this edge, so it is part of the form
        if value[3]:
            return Field(value.span(4), _PLAIN, (value[3],) if value[3] in _IDS[tag] else None)
        name, kind = self._keys.get(value[1], (value[1], ""))
        if tag == "node":
            return Field(value.span(2), _PLAIN, name, partial(typed, kind=kind))
        if kind == "boolean":
            return Field(value.span(2), _PLAIN, name, lambda text: as_weight(typed(text, kind)))
        return Field(value.span(2), _PLAIN, name)

    def opened(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "graph" and self.parent == "graphml":
            self.n_graphs += 1
            self._is_directed = attributes.get("edgedefault") == "directed"
        elif tag == "key":
            key = attributes.get("id", "")
            self._keys[key] = attributes.get("attr.name", key), attributes.get("attr.type", "")
        elif self._is_item(tag):
            self._values.append({})
        elif tag == "Geometry" and self._values:
            self._values[-1] = position(attributes, runs_down=True) | self._values[-1]
        self.n_hyperedges += tag == "hyperedge"
        self.n_groups += tag == "graph" and self.parent == "node" and self.n_graphs == 1

    def closed(self, tag: str, attributes: Mapping[str, str], text: str) -> None:
        if self._is_item(tag):
            self._add(tag, attributes, {**self._defaults[tag], **self._values.pop()})
        elif tag == "default" and self.parent == "key":
            key = self.path[-1][1]
            for owner, defaults in self._defaults.items():
                if key.get("for", "all") in (owner, "all"):
                    defaults.update(self._value(key.get("id", ""), text))
        elif self._values and text:
            if tag == "data" and self.parent in self._defaults:
                self._values[-1].update(self._value(attributes.get("key", ""), text))
            elif tag in ("NodeLabel", "Label.Text"):
                self._values[-1].setdefault("label", text)

    def _is_item(self, tag: str) -> bool:
        return tag in self._defaults and self.parent == "graph" and self.n_graphs == 1

    def _value(self, key: str, text: str) -> dict[str, Any]:
        name, kind = self._keys.get(key, (key, ""))
        return {name: typed(text, kind)}

    def _add(self, tag: str, attributes: Mapping[str, str], values: dict[str, Any]) -> None:
        self._last_added_at, self._last_added_line = self.parser.CurrentByteIndex, self.line
        if tag == "node":
            self.builder.add_node(self.required(tag, attributes, "id"), values)
            return
        source, target = (self.required(tag, attributes, end) for end in ("source", "target"))
        own = attributes.get("directed")
        self.builder.directed = self._is_directed if own is None else own in ("true", "1")
        self.builder.add_edge(source, target, values, self.line)
