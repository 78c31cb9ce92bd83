"""Turn bytes in any encoding, with any line ends, into UTF-8 with line feeds."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from csa_core.errors import InputError
from csa_core.reading.code_pages import guess_code_page
from csa_core.work.progress import checkpoint

MAX_LINE_BYTES = 50_000_000
_BLOCK = 1 << 22
_MARKS = (  # UTF-32 comes first, because its mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1e]")


class Decoded(NamedTuple):
    utf8: bytes
    codec: str
    title: str
    notes: list[str]


def to_utf8(data: bytes, encoding: str | None) -> Decoded:
    """Decode with ``encoding``, or else by the file's mark, its declaration or a guess."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = _text_codec(encoding) if encoding else marked or _unmarked_utf16(data) or "utf-8"
    how = ", with a byte-order mark" if marked else ""
    notes: list[str] = []
    try:
        utf8 = _recode(data, codec)
    except UnicodeError:
        if encoding or codec != "utf-8":
            raise InputError(
                f"The file is cut short, or is not {codec} text. "
                "Choose another encoding, or save the file as UTF-8."
            ) from None
        _refuse_binary(data)
        utf8, codec, how, notes = _decode_non_utf8(data)
    _refuse_binary(utf8)
    return Decoded(_with_line_feeds(utf8), codec, _title(codec) + how, notes)


def line_blocks(data: bytes, size: int = _BLOCK) -> Iterator[bytes]:
    """Pieces of about ``size`` bytes that end where a line does."""
    start = 0
    while start < len(data):
        stop = data.find(b"\n", start + size) + 1 or len(data)
        yield data[start:stop]
        start = stop


def refuse_long_line(utf8: bytes) -> None:
    """For formats that are read by lines. Splitting a line takes many times its size in memory."""
    start = 0
    while len(utf8) - start > MAX_LINE_BYTES:
        end = utf8.rfind(b"\n", start, start + MAX_LINE_BYTES + 1)
        if end < 0:
            line = utf8.count(b"\n", 0, start) + 1
            raise InputError(
                f"Line {line} is longer than the limit of {MAX_LINE_BYTES / 1e6:g} MB. The file "
                "may have lost its line ends. Export it again with one edge on each line."
            )
        start = end + 1


def _text_codec(name: str) -> str:
    try:
        codec = codecs.lookup(name).name
        "a".encode(codec)
    except (LookupError, ValueError):
        raise InputError(
            f"There is no encoding {name!r}. Give one such as utf-8, utf-16 or cp1252."
        ) from None
    return "utf-8" if codec == "utf-8-sig" else codec


def _title(codec: str) -> str:
    return codec.replace("cp125", "Windows-125") if codec.startswith("cp125") else codec.upper()


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 without a byte-order mark: each ASCII character has a zero byte."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(data[:4096]) // 40):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _recode(data: bytes, codec: str, errors: str = "strict") -> bytes:
    decoder = codecs.getincrementaldecoder(codec)(errors)
    is_utf8, pieces = (codec, errors) == ("utf-8", "strict"), []
    for start in range(0, len(data), _BLOCK):
        text = decoder.decode(data[start : start + _BLOCK], final=start + _BLOCK >= len(data))
        if not is_utf8:
            pieces.append(text.encode())
        checkpoint(0.0)
    return data if is_utf8 else b"".join(pieces)


def _refuse_binary(data: bytes) -> None:
    start = data[:8192]
    if b"\0" in data or len(_CONTROLS.findall(start)) > len(start) / 50:
        raise InputError(
            "The file is damaged or holds binary data, not text. "
            "Export the network as CSV, Excel, GraphML or another of the listed formats."
        )


def _with_line_feeds(utf8: bytes) -> bytes:
    # Files joined end to end have byte-order marks inside, and old DOS tools end with Ctrl-Z.
    if not any(mark in utf8 for mark in (b"\r", b"\xef", b"\x1a")):
        return utf8
    pieces = []
    for block in line_blocks(utf8):
        block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        pieces.append(block.replace(codecs.BOM_UTF8, b"").replace(b"\x1a", b""))
        checkpoint(0.0)
    return b"".join(pieces)


def _decode_non_utf8(data: bytes) -> Decoded:
    """Decode text that is not valid UTF-8."""
    if declared := _DECLARED.match(data):
        try:
            codec = _text_codec(declared[1].decode())
            return Decoded(_recode(data, codec), codec, ", as the file declares", [])
        except (InputError, UnicodeError):
            pass  # editors change the encoding and leave the declaration as it was
    sample = _lines_beyond_ascii(data)
    lenient = sample.decode(errors="replace")
    n_bad = lenient.count("\ufffd")
    if sum(not c.isascii() for c in lenient) - n_bad >= 2 * n_bad or data[:3] == codecs.BOM_UTF8:
        note = "The file mixes UTF-8 with other bytes, which were read as Windows-1252."
        return Decoded(_recode(data, "utf-8", "csa_windows"), "utf-8", "", [note])
    codec = guess_code_page(sample)
    word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", sample.decode(codec, "replace"))
    note = (
        f"The file does not state its encoding; {_title(codec)} is a guess. "
        f"If “{word[0] if word else '?'}” looks wrong, choose another encoding."
    )
    return Decoded(_recode(data, codec, "csa_windows"), codec, " (a guess)", [note])


def _lines_beyond_ascii(data: bytes) -> bytes:
    lines: list[bytes] = []
    for block in line_blocks(data, 1 << 16):
        if not block.isascii():
            lines += [line for line in block[: 1 << 20].splitlines() if not line.isascii()]
        if len(lines) > 500:
            break
    return b"\n".join(lines)[:100_000]


def _decode_as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("csa_windows", _decode_as_windows_1252)
