"""Walk an XML network file without building its tree or expanding entities."""

import re
from collections.abc import Mapping
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from csa_core.errors import InputError
from csa_core.reading.document import Document, cut_short
from csa_core.reading.draft import MAX_NESTING, DraftBuilder, as_value, too_deep
from csa_core.words import counted

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NUMERIC_TYPES = ("int", "integer", "long", "short", "byte", "float", "double")


class XmlWalker(ContentHandler):
    """Calls ``opened`` and ``closed`` for each element, whatever its namespace."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.builder = document, DraftBuilder(document)
        self.path: list[tuple[str, Mapping[str, str]]] = []
        """The open elements, outermost first, with their attributes."""
        self._texts: list[list[str]] = []
        self._parser = create_parser(forbid_external=False)  # such files are never fetched

    def opened(self, tag: str, attributes: Mapping[str, str]) -> None:
        raise NotImplementedError

    def closed(self, tag: str, attributes: Mapping[str, str], text: str) -> None:
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self._parser.getLineNumber()

    @property
    def parent(self) -> str:
        return self.path[-1][0] if self.path else ""

    def required(self, tag: str, attributes: Mapping[str, str], name: str) -> str:
        if not (value := attributes.get(name, "").strip()):
            raise InputError(f"The {tag} on line {self.line} has no {name}. Add one, or remove it.")
        return value

    def walk(self) -> None:
        self._parser.setContentHandler(self)
        at_end, n_controls = False, 0
        try:
            for count, block in enumerate(self.document.blocks()):
                # XML forbids these, but NetworkX writes them if a scraped text holds any.
                block, n_replaced = _CONTROL.subn("\ufffd", block)
                n_controls += n_replaced
                # The text is decoded already, and editors leave blank lines above the declaration.
                self._parser.feed(block if count else re.sub(r"<\?xml\s[^>]*>", "", block, count=1))
            at_end = True
            self._parser.close()
        except DefusedXmlException:
            raise InputError(
                "The XML declares entities, which can expand without limit and are not read. "
                "Remove its DOCTYPE, or export the network again."
            ) from None
        except SAXParseException as error:
            if at_end and self.path:
                raise cut_short(f"its <{self.parent[:40]}> element never closes") from None
            raise InputError(
                f"The XML is broken on line {error.getLineNumber()}: {error.getMessage()}. "
                "Correct that line, or export the network again."
            ) from None
        if n_controls:
            self.document.log.notes.append(
                f"Replaced {counted(n_controls, 'control character')} by “\ufffd”."
            )

    def startElement(self, name: str, attrs: Any) -> None:
        if len(self.path) >= MAX_NESTING:
            raise too_deep()
        element = name.rpartition(":")[2], dict(attrs.items())
        self.opened(*element)
        self.path.append(element)
        self._texts.append([])

    def characters(self, content: str) -> None:
        if self._texts[-1] or not content.isspace():
            self._texts[-1].append(content)

    def endElement(self, name: str) -> None:
        self.closed(*self.path.pop(), "".join(self._texts.pop()).strip())


def typed(text: str, kind: str) -> Any:
    """An attribute's value, as the type that the file declares if it is one."""
    if kind == "boolean" and text.lower() in ("true", "false", "1", "0"):
        return text.lower() in ("true", "1")
    if kind in _NUMERIC_TYPES:
        return None if text.lower() == "nan" else as_value(text)
    return text
