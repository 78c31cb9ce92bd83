"""Take a stream out of a compound file, the container of .xls workbooks."""

import struct
from collections.abc import Sequence

_MAGIC = b"\xd0\xcf\x11\xe0"
_LAST_SECTOR = 0xFFFF_FFFA
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def read_stream(data: bytes, names: Sequence[str]) -> bytes:
    """The first stream of one of these names, or nothing.

    A damaged file raises ValueError, IndexError or struct.error.
    """
    if not data.startswith(_MAGIC):
        return b""
    size = 4096 if data[30] == 12 else 512
    directory_at, _, _, small_table_at, _, more_at = _numbers(data[48:72])
    body, places = data[size:], _numbers(data[76:512])
    while more_at <= _LAST_SECTOR and len(places) * size < len(body):
        *more, more_at = _numbers(body[more_at * size : (more_at + 1) * size])
        places += more
    table = _numbers(b"".join(body[i * size : (i + 1) * size] for i in places if i <= _LAST_SECTOR))
    directory = _chain(body, size, table, directory_at)
    entries = [
        struct.unpack_from("<64s52xII", directory, at) for at in range(0, len(directory), 128)
    ]
    for wanted in names:
        for name, start, length in entries:
            if name.decode("utf-16-le", "replace").partition("\0")[0] != wanted:
                continue
            if length >= _SMALL_STREAM:
                return _chain(body, size, table, start)[:length]
            small_body = _chain(body, size, table, entries[0][1])
            small_table = _numbers(_chain(body, size, table, small_table_at))
            return _chain(small_body, _SMALL_SECTOR, small_table, start)[:length]
    return b""


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", data)]


def _chain(body: bytes, size: int, following: list[int], at: int) -> bytes:
    sectors: list[bytes] = []
    while at <= _LAST_SECTOR:
        if max(at, len(sectors)) * size >= len(body):
            raise ValueError("The chain of sectors loops, or leaves the file.")
        sectors.append(body[at * size : (at + 1) * size])
        at = following[at]
    return b"".join(sectors)
