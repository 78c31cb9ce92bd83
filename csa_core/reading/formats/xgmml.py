"""XGMML, as Cytoscape 2 and 3 export it."""

from collections.abc import Mapping
from typing import Any

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft, as_value
from csa_core.reading.formats.positions import position
from csa_core.reading.xml_walker import XmlWalker, typed
from csa_core.words import counted


def read(document: Document) -> Draft:
    walker = _Xgmml(document)
    walker.walk()
    if walker.n_groups:
        document.log.notes.append(f"Counted {counted(walker.n_groups, 'group')} among the nodes.")
    return walker.builder.finish()


class _Xgmml(XmlWalker):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.n_groups = 0
        self._items: list[dict[str, Any]] = []
        self._list: list[str] = []
        self._is_directed = "0"

    def opened(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in ("node", "edge"):
            self._items.append({})
        elif tag == "graph" and not self.path:
            self._is_directed = attributes.get("directed", "0")
        elif tag == "graph":
            self.n_groups += bool(self._items) and "xlink:href" not in attributes
        elif tag == "graphics" and self.parent == "node":
            self._items[-1] = position(attributes, runs_down=True) | self._items[-1]
        elif tag == "att":
            self._list = [*self._list[:999], attributes.get("value", "")] * (self.parent == "att")

    def closed(self, tag: str, attributes: Mapping[str, str], text: str) -> None:
        if tag == "att" and self.parent in ("node", "edge"):
            name, kind = attributes.get("name", ""), attributes.get("type", "")
            if name and not name.startswith("__") and attributes.get("cy:hidden") != "1":
                value = typed(attributes.get("value", text), kind)
                self._items[-1][name] = self._list if kind == "list" else value
        elif tag in ("node", "edge"):
            values = self._items.pop()
            if "xlink:href" not in attributes:  # or it only points at one that stands elsewhere
                self._add(tag, attributes, values)

    def _add(self, tag: str, attributes: Mapping[str, str], values: dict[str, Any]) -> None:
        if "weight" in attributes:
            values.setdefault("weight", as_value(attributes["weight"]))
        if tag == "node":
            key = "label" if "id" not in attributes and "label" in attributes else "id"
            names = {name: attributes[name] for name in ("name", "label") if attributes.get(name)}
            self.builder.add_node(self.required(tag, attributes, key), values | names)
            return
        source, target = (self.required(tag, attributes, end) for end in ("source", "target"))
        values.pop("SUID", None)
        self.builder.directed = attributes.get("cy:directed", self._is_directed) in ("1", "true")
        self.builder.add_edge(source, target, values, self.line)
