"""Walk an XML network file without building its tree or expanding entities."""

import re
from collections.abc import Mapping
from typing import Any, NoReturn
from xml.parsers import expat

from csa_core.errors import InputError
from csa_core.reading.document import Document, cut_short
from csa_core.reading.draft import MAX_NESTING, DraftBuilder, as_value, too_deep
from csa_core.words import counted
from csa_core.work.progress import checkpoint

MAX_TAG_BYTES = 20_000_000
"""The parser starts an unfinished tag afresh with each block, so its time grows as the square."""
_BLOCK = 1 << 20
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NUMERIC_TYPES = ("int", "integer", "long", "short", "byte", "float", "double", "real")


class XmlWalker:
    """Calls ``opened`` and ``closed`` for each element, whatever its namespace."""

    def __init__(self, document: Document) -> None:
        self.document, self.builder = document, DraftBuilder(document)
        self.path: list[tuple[str, Mapping[str, str]]] = []
        """The open elements, outermost first, with their attributes."""
        self.n_bytes_fed = 0
        self._texts: list[list[str]] = []
        # Without a handler for them, the parser fetches no outside DTD or entity.
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = parser.UnparsedEntityDeclHandler = _refuse_entity

    def opened(self, tag: str, attributes: Mapping[str, str]) -> None:
        raise NotImplementedError

    def closed(self, tag: str, attributes: Mapping[str, str], text: str) -> None:
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber

    @property
    def parent(self) -> str:
        return self.path[-1][0] if self.path else ""

    def required(self, tag: str, attributes: Mapping[str, str], name: str) -> str:
        if not (value := attributes.get(name, "").strip()):
            raise InputError(f"The {tag} on line {self.line} has no {name}. Add one, or remove it.")
        return value

    def walk(self) -> None:
        text, at_end = self._text(), False
        try:
            at = 0
            while at < len(text):
                at = self.advance(text, at, min(at + _BLOCK, len(text)))
                checkpoint(at / len(text))
            at_end = True
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            if at_end and self.path:
                raise cut_short(f"its <{self.parent[:40]}> element never closes") from None
            raise InputError(
                f"The XML is broken on line {error.lineno}: {expat.ErrorString(error.code)}. "
                "Correct that line, or export the network again."
            ) from None
        finally:
            del self.parser  # its handlers would keep the walker and all that it read alive

    def advance(self, text: str, start: int, stop: int) -> int:
        """Read on from ``start`` to about ``stop``, and return the place reached."""
        self.feed(text[start:stop])
        return stop

    def feed(self, text: str) -> None:
        self.parser.Parse(data := text.encode(), False)
        self.n_bytes_fed += len(data)
        if self.n_bytes_fed - MAX_TAG_BYTES > self.parser.CurrentByteIndex >= 0:
            raise InputError(
                f"A tag or comment on line {self.line} is longer than the limit of "
                f"{MAX_TAG_BYTES / 1e6:g} MB. Remove it, or export the network again."
            )

    def _text(self) -> str:
        utf8, text = self.document.utf8, self.document.utf8.decode()
        # XML forbids these, but NetworkX writes them if a scraped text holds any.
        if any(mark in utf8 for mark in (*_CONTROLS, b"\xef\xbf\xbe", b"\xef\xbf\xbf")):
            text, n_controls = _CONTROL.subn("\ufffd", text)
            self.document.log.notes.append(
                f"Replaced {counted(n_controls, 'control character')} by “\ufffd”."
            )
        # The text is decoded already, and editors leave blank lines above the declaration.
        declaration = re.search(r"<\?xml\s[^>]{0,999}>", text[:_BLOCK])
        return text.replace(declaration[0], "", 1) if declaration else text

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.path) >= MAX_NESTING:
            raise too_deep()
        tag = name.rpartition(":")[2]
        self.opened(tag, attributes)
        self.path.append((tag, attributes))
        self._texts.append([])

    def _characters(self, content: str) -> None:
        if self._texts[-1] or not content.isspace():
            self._texts[-1].append(content)

    def _end(self, _name: str) -> None:
        self.closed(*self.path.pop(), "".join(self._texts.pop()).strip())


def _refuse_entity(*_declaration: object) -> NoReturn:
    raise InputError(
        "The XML declares entities, which can expand without limit and are not read. "
        "Remove its DOCTYPE, or export the network again."
    )


def typed(text: str, kind: str) -> Any:
    """An attribute's value, as the type that the file declares if it is one."""
    if kind == "boolean" and text.lower() in ("true", "false", "1", "0"):
        return text.lower() in ("true", "1")
    if kind in _NUMERIC_TYPES:
        return None if text.lower() == "nan" else as_value(text)
    return text
