"""Encodings, line ends, packing, and the limits that go with them."""

import bz2
import gzip
import io
import lzma
import pickle
import tarfile
import tracemalloc
import zipfile
from itertools import pairwise

import pytest
from openpyxl import Workbook

from csa_core import InputError, read_network
from csa_core.reading.options import Question
from tests.reading.samples import CSV, EDGES, NAMED_FILES, edges_of, notes_of, pairs, rows, workbook


def zipped(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(data):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:bz2") as archive:
        for name in ("set/README.set", "set/meta.set", "set/ent.set.name", "set/out.set"):
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return stream.getvalue()


@pytest.mark.parametrize(
    "text", [CSV, *(NAMED_FILES[name] for name in ("plain.gexf", "list.net", "ids.json"))]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends_change_nothing(read, text, line_end, codec):
    data = text.replace("Ann", "Zoë").replace("\n", line_end).encode(codec)
    assert edges_of(read(data)) == edges_of(read(CSV.replace("Ann", "Zoë")))


@pytest.mark.parametrize(
    ("codec", "names"),
    [
        ("cp1252", "José Müller Françoise Søren O’Neil"),
        ("cp1252", "Åsa Bob Été"),
        ("cp1250", "Łukasz Wałęsa Kraków Gdańsk"),
        ("cp1250", "Dvořák Černý Novák Růžička"),
        ("cp1254", "Ayşe Çağla Yıldız Gül"),
        ("mac_roman", "José Müller Françoise Hélène"),
        ("cp850", "Müller Jörg Käthe Weiß"),
        ("cp1251", "Иван Мария Пётр Ольга Сергей"),
        ("cp1251", "Москва Казань Омск"),
        ("cp1253", "Γιώργος Μαρία Νίκος Ελένη"),
        ("cp1255", "אברהם שרה יצחק רבקה"),
        ("cp1256", "محمد فاطمة أحمد خديجة"),
        ("gbk", "张伟 王芳 李娜 刘洋"),
        ("cp932", "田中 鈴木 さくら 佐藤"),
        ("cp949", "김민수 이영희 박지훈"),
        ("cp950", "張偉 王芳 李娜 劉洋"),
    ],
)
def test_a_code_page_is_guessed_and_said_to_be_a_guess(read, codec, names):
    names = names.split()
    network = read(("from,to\n" + rows("{},{}", pairwise(names))).encode(codec))
    assert list(network.nodes) == names
    assert "is a guess" in notes_of(network)


def test_an_encoding_can_be_given_or_declared(read):
    assert read("from,to\nő,b\n".encode("cp1250"), encoding="cp1250").nodes == ("ő", "b")
    xml = NAMED_FILES["plain.gexf"].replace("UTF-8", "KOI8-R").replace("Ann", "Я")
    assert read(xml.encode("koi8-r")).labels[0] == "Я"
    with pytest.raises(InputError, match="not utf-8 text"):
        read("é,b\n".encode("cp1252"), encoding="utf-8")


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        tarred,
        lambda data: zipped(**{"a/x": data, "README.md": "hi", "__MACOSX/a/._x": "\0"}),
        lambda data: zipped(**{"x.gz": gzip.compress(data)}),
    ],
)
@pytest.mark.parametrize(
    "data", [CSV.encode(), NAMED_FILES["list.net"].encode(), workbook(A=EDGES)]
)
def test_packed_files_open_and_cut_ones_are_refused(read, pack, data):
    packed = pack(data)
    assert edges_of(read(packed)) == pairs(EDGES)
    with pytest.raises(InputError, match="cut short"):
        read(packed[:-30])


def test_an_archive_of_several_files(read):
    with_nodes = zipped(**{"nodes.csv": "id,label\nAnn,Dr Lee\n", "edges.csv": CSV})
    assert read(with_nodes).name_of(0) == "Dr Lee"
    several = zipped(**{"a.csv": CSV, "b.csv": "x,y\ny,z\n"})
    with pytest.raises(Question, match="Which one"):
        read(several)
    assert read(several, member="b.csv").n_edges == 2


def far_cell():
    book = Workbook()
    book.active["A1"], book.active["XFD1048576"] = "a", "b"
    book.save(stream := io.BytesIO())
    return stream.getvalue()


_ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
_HUGE = 10**12
OVERSIZED = {
    "gzip bomb": lambda: gzip.compress(b"1 2\n" * 10**6) * 2000,
    "bzip2 bomb": lambda: bz2.compress(b"0" * 10**7) * 1000,
    "zip bomb": lambda: zipped(a=b"0" * 70_000_000),
    "workbook bomb": lambda: zipped(**{"[Content_Types].xml": b"0" * 70_000_000}),
    "far cell": far_cell,
    "packed over and over": lambda: gzip.compress(gzip.compress(zipped(a=gzip.compress(b"a b")))),
    "entities": lambda: f'<!DOCTYPE g [<!ENTITY e0 "x">{_ENTITIES}]><graphml>&e9;</graphml>',
    "pajek": lambda: f"*Vertices {_HUGE}\n*Edges\n1 2\n",
    "matrix market": lambda: f"%%MatrixMarket matrix coordinate\n{_HUGE} {_HUGE} 1\n1 2\n",
    "dl": lambda: f"dl n={_HUGE}\ndata:\n0 1\n",
    "counts": lambda: f"{_HUGE} 2\n1 2\n2 3\n",
    "two huge counts": lambda: f"{_HUGE} {_HUGE} 3\n1 2\n2 3\n3 1\n",
    "deep xml": lambda: "<graphml>" + "<a>" * 10**5,
    "deep gml": lambda: "graph [ " * 10**5,
    "deep dot": lambda: "graph " + "{" * 10**5,
    "deep json": lambda: "[" * 10**5,
    "dot product": lambda: "graph {{ {{{0}}} -- {{{0}}} }}".format(" ".join(map(str, range(9000)))),
}


@pytest.mark.parametrize("kind", OVERSIZED)
@pytest.mark.slow
def test_what_passes_a_limit_is_refused_in_little_memory(save, read, kind):
    path = save(OVERSIZED[kind]())
    read(CSV, "warm-up.csv")
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"limit|times over"):
            read_network(path)
        assert tracemalloc.get_traced_memory()[1] < 100_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "data", [pickle.dumps(EDGES), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" * 9, bytes(range(256)) * 9]
)
def test_binary_files_are_refused(read, data):
    with pytest.raises(InputError, match=r"binary|pickle"):
        read(data)


def test_a_wrong_path_gets_a_message(tmp_path):
    for path, message in ((tmp_path, "folder"), (tmp_path / "no", "no file"), (3, "path")):
        with pytest.raises(InputError, match=message):
            read_network(path)
