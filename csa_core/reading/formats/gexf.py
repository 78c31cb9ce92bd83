"""GEXF of any version. Time is ignored, so a dynamic network is read as all its edges."""

from collections.abc import Mapping
from typing import Any

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.formats.positions import position
from csa_core.reading.xml_walker import XmlWalker, typed


def read(document: Document) -> Draft:
    walker = _Gexf(document)
    walker.walk()
    if walker.is_dynamic:
        document.log.notes.append("Ignored time: every node and edge that ever exists is read.")
    return walker.builder.finish()


class _Gexf(XmlWalker):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.is_dynamic = False
        self._declared: dict[tuple[str, str], tuple[str, str]] = {}
        self._defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self._items: list[tuple[str, dict[str, Any]]] = []
        self._edge_type = ""

    def opened(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "graph":
            self._edge_type = attributes.get("defaultedgetype", "")
            self.is_dynamic = attributes.get("mode") == "dynamic"
        elif tag == "attribute" and self.parent == "attributes":
            key = attributes.get("id", "")
            self._declared[self.path[-1][1].get("class", "node"), key] = (
                attributes.get("title", key),
                attributes.get("type", ""),
            )
        elif tag in self._defaults:
            self._items.append((tag, dict(self._defaults[tag])))
        elif tag == "position" and self.parent == "node":
            self._items[-1] = "node", position(attributes, runs_down=False) | self._items[-1][1]
        elif tag == "attvalue" and self._items:
            owner, values = self._items[-1]
            key = attributes.get("for", attributes.get("id", ""))
            values.update(self._value(owner, key, attributes.get("value", "")))

    def closed(self, tag: str, attributes: Mapping[str, str], text: str) -> None:
        if tag == "node":
            values = self._items.pop()[1]
            if attributes.get("label"):
                values = {**values, "label": attributes["label"]}
            self.builder.add_node(self.required(tag, attributes, "id"), values)
        elif tag == "edge":
            values = self._items.pop()[1]
            # Gephi leaves out a weight of 1, which is the format's default.
            values.setdefault("weight", attributes.get("weight", 1))
            source, target = (self.required(tag, attributes, end) for end in ("source", "target"))
            self.builder.directed = attributes.get("type", self._edge_type) == "directed"
            self.builder.add_edge(source, target, values, self.line)
        elif tag == "default" and self.parent == "attribute" and len(self.path) > 1:
            owner = self.path[-2][1].get("class", "node")
            if owner in self._defaults:
                self._defaults[owner].update(
                    self._value(owner, self.path[-1][1].get("id", ""), text)
                )

    def _value(self, owner: str, key: str, text: str) -> dict[str, Any]:
        name, kind = self._declared.get((owner, key), (key, ""))
        return {name: typed(text, kind)}
