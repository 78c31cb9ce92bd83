"""The limit on a line's length, lowered here so that the files stay small."""

import pytest

from csa_core import InputError
from csa_core.reading import decoding

PATH = [(i, i + 1) for i in range(200)]


def joined(pattern, between=" "):
    return between.join(pattern.format(u, v) for u, v in PATH)


@pytest.fixture(autouse=True)
def _low_limit(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_LINE_BYTES", 1000)


@pytest.mark.parametrize(
    ("start", "name"),
    [
        ("", "a.csv"),
        ("a b\n" * 700, "a.txt"),
        ("a pp b\n", "a.sif"),
        ("*Vertices 3\n*Edgeslist\n", "a.net"),
        ("dl n=3\ndata:\n", "a.dl"),
        ("%%MatrixMarket matrix coordinate real general\n", "a.mtx"),
    ],
    ids=lambda value: value[-5:],
)
def test_a_line_past_the_limit_is_refused_by_its_number(read, start, name):
    line = start.count("\n") + 1
    with pytest.raises(InputError, match=f"Line {line} is longer than the limit"):
        read(start + "1 " * 501, name)


def test_a_line_at_the_limit_is_read(read):
    assert read("a,b\nb," + "c" * 998 + "\nd,a\n", header=False).n_edges == 3


@pytest.mark.parametrize(
    "text",
    [
        str([list(edge) for edge in PATH]),
        str(PATH),
        "graph [ " + joined("edge [ source {} target {} ]") + " ]",
        "graph { " + joined("{} -- {};") + " }",
        "<graphml><graph>" + joined('<edge source="{}" target="{}"/>') + "</graph></graphml>",
    ],
    ids=["JSON", "Python", "GML", "DOT", "GraphML"],
)
def test_formats_that_need_no_line_ends_may_be_one_long_line(read, text):
    assert read(text).n_edges == len(PATH)
