"""GraphML, with yEd's labels and groups."""

from collections.abc import Mapping
from typing import Any

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.xml_walker import XmlWalker, typed
from csa_core.words import counted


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

    def opened(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "graph" and self.parent == "graphml":
            self.n_graphs += 1
            self._is_directed = attributes.get("edgedefault") == "directed"
        elif tag == "key":
            key = attributes.get("id", "")
            self._keys[key] = attributes.get("attr.name", key), attributes.get("attr.type", "")
        elif self._is_item(tag):
            self._values.append({})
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
        if tag == "node":
            self.builder.add_node(self.required(tag, attributes, "id"), values)
            return
        source, target = (self.required(tag, attributes, end) for end in ("source", "target"))
        self.builder.add_edge(source, target, values, self.line)
        own = attributes.get("directed")
        self.builder.directed |= self._is_directed if own is None else own == "true"
