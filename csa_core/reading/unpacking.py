"""Take files out of gzip, bzip2, xz, zstd, zip and tar, refusing early what grows too much."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Any

import pyarrow as pa

from csa_core.errors import InputError
from csa_core.reading.document import Document, File, quoted
from csa_core.reading.formats.other_programs import refuse_foreign_archive, refuse_foreign_file
from csa_core.reading.formats.registry import SUFFIXES, is_npz
from csa_core.reading.options import Question
from csa_core.reading.size_limits import MAX_MEMBERS, read_member, refuse_oversize, refusing_damage
from csa_core.reading.tables.vocabulary import names_edges, names_nodes
from csa_core.words import listed
from csa_core.work.progress import checkpoint

MAX_PACKING_DEPTH = 3

_STREAMS: dict[str, tuple[bytes, Callable[[IO[bytes]], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
    "zstd": (rb"\x28\xb5\x2f\xfd", lambda packed: pa.CompressedInputStream(packed, "zstd")),
}
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|~\$|(read_?me|licen[cs]e|meta\.)[^/]*$)", re.I)
Members = dict[str, Callable[[], bytes]]


def unpack(packed: Document) -> tuple[Document, File | None]:
    """The network's file, and the node table that an archive holds beside it, if any."""
    file = File(packed.name, packed.data)
    refuse_oversize(len(file.data))
    packed_size, layers, node_table = len(file.data), [], None
    while kind := _packing_kind(file.data):
        layers.append(kind)
        if len(layers) > MAX_PACKING_DEPTH:
            raise InputError(
                f"The file is packed more than {MAX_PACKING_DEPTH} times over. Unpack it first."
            )
        with refusing_damage(f"{kind} file"):
            if kind in _STREAMS:
                name = re.sub(r"\.(gz|gzip|bz2|xz|zstd?)$", "", file.name, flags=re.I)
                file = File(name, _inflate(file.data, kind, packed_size))
            else:
                members = (_zip_members if kind == "zip" else _tar_members)(file.data, packed_size)
                file, node_table = _choose_member(members, packed)
    refuse_foreign_file(file.data)
    if layers:
        packed.log.facts["Unpacked"] = f"{file.name}, from {' and '.join(layers)}"
    return replace(packed, name=file.name, data=file.data), node_table


def _packing_kind(data: bytes) -> str | None:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with refusing_damage("zip file or workbook"):
            names = zipfile.ZipFile(io.BytesIO(data)).namelist()
        is_workbook = {"[Content_Types].xml", "content.xml"} & set(names)
        return None if is_workbook or is_npz(data) else "zip"
    if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        return "tar"
    return next((kind for kind, (magic, _) in _STREAMS.items() if re.match(magic, data)), None)


def _inflate(data: bytes, kind: str, packed_size: int) -> bytes:
    packed, unpacked = io.BytesIO(data), io.BytesIO()
    with _STREAMS[kind][1](packed) as stream:
        while block := stream.read(1 << 20):
            unpacked.write(block)
            refuse_oversize(unpacked.tell(), min(packed.tell(), packed_size))
            checkpoint(packed.tell() / len(data))
    return unpacked.getvalue()


def _zip_members(data: bytes, packed_size: int) -> Members:
    archive = zipfile.ZipFile(io.BytesIO(data))

    def reader(entry: zipfile.ZipInfo) -> Callable[[], bytes]:
        def read() -> bytes:
            refuse_oversize(entry.file_size, packed_size)
            return read_member(archive, entry)

        return read

    return {e.filename: reader(e) for e in archive.infolist() if e.filename[-1:] not in "/"}


def _tar_members(data: bytes, _packed_size: int) -> Members:
    members: Members = {}
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for count, entry in enumerate(archive):
            if count > MAX_MEMBERS:
                raise InputError(f"The archive holds over {MAX_MEMBERS:,} files. Unpack it first.")
            if entry.isfile() and not entry.issparse():
                span = memoryview(data)[entry.offset_data : entry.offset_data + entry.size]
                members[entry.name] = span.tobytes
    return members


def _choose_member(members: Members, document: Document) -> tuple[File, File | None]:
    names = [name for name in members if not _CLUTTER.search(name)] or list(members)
    if not names:
        raise InputError("The archive is empty. Choose one that holds a network file.")
    paths = {name: PurePosixPath(name) for name in members}
    if document.options.member is None:
        refuse_foreign_archive(list(paths.values()))
    document.interpretation.choices["member"] = names[:200]
    node_tables = [name for name in names if names_nodes(paths[name].stem)]
    likely = [name for name in names if name not in node_tables] or names
    # Beside karate.gml, karate.txt is its description.
    described = {paths[n].stem for n in likely if paths[n].suffix in (".gml", ".net", ".graphml")}
    for narrower in (
        [n for n in likely if paths[n].suffix.lower() in SUFFIXES or paths[n].stem == "out"],
        [n for n in likely if paths[n].suffix != ".txt" or paths[n].stem not in described],
        [n for n in likely if names_edges(paths[n].name)],
    ):
        likely = [name for name in narrower if name in likely] or likely
    if (wanted := document.options.member) is not None:
        # After a file's name, a slash may lead to an array inside it.
        spellings = (wanted, wanted.rpartition("/")[0])
        likely = [name for name in members if name in spellings or paths[name].name in spellings]
        if not likely:
            raise InputError(f"The archive has no {quoted(wanted)}. Choose from: {listed(names)}.")
    if len(likely) > 1:
        raise Question(
            "The archive holds several files. Which one is the network?",
            {name: {"member": name} for name in likely[:8]},
        )
    chosen = document.interpretation.in_use["member"] = likely[0]
    beside = [
        name
        for name in node_tables
        if name != chosen and paths[name].suffix == paths[chosen].suffix and len(node_tables) == 1
    ]
    if ignored := [name for name in names if name not in (chosen, *beside)]:
        document.log.notes.append(f"Ignored the rest of the archive: {listed(ignored)}.")
    files = [File(paths[name].name, members[name]()) for name in (chosen, *beside)]
    return files[0], files[1] if beside else None
