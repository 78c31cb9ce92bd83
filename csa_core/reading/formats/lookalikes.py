"""Refuse texts that would pass for a table, and give the wrong network."""

import re

from csa_core.errors import InputError
from csa_core.reading.options import Question

_UNREAD = {
    "TGF": r"(\d+( [^\d\n].*)?\n)+#\n\d+ \d+",
    "LEDA": r"LEDA\.GRAPH",
    "TLP": r"\(tlp\s",
    "VNA": r"\*(?i:node|tie) data\b",
}
_PRINTOUTS = (
    r"\A(.*\n)? *\[1,\] ",  # an R matrix
    r"\AIGRAPH \w+ [DU][-N]",
    r"\A# A tibble: ",
    r"\A(.*\n){1,2} *1: .+\n(.*\n){4} *--- *$",  # a data.table, shortened
    r"\A( +\S.*)\n(.*\n)? *1: (?s:.*)\n\1$",  # or with its header twice
    r"^ ?\[ reached .*max\.print",
    r"^\[\d+ rows x \d+ columns\]$",  # pandas, shortened
)
_LGL_LINE = re.compile(r"# \S+|[^\s#,;|]+( [-+\d.e]+)?")


def refuse_lookalike(head: str, suffix: str) -> None:
    """Raise if a text that starts with ``head`` is in an unread format, or is a printout."""
    if re.match(r"version https://git-lfs\.|[45]0\d: [A-Za-z ]+\s*\Z", head):
        raise InputError(
            "The file is a server's error message or a Git LFS pointer, not the data. "
            "Download the data file again."
        )
    unread = [name for name, start in _UNREAD.items() if re.match(start, head)]
    unread += ["LGL"] if _is_lgl(head) else []
    unread += [name for name in (*_UNREAD, "LGL") if suffix == f".{name.lower()}"]
    if _is_graph6(head, suffix):
        raise _unless_a_table(
            "The file is in the graph6 or sparse6 format, which is not read. Open it with "
            "NetworkX's read_graph6 or read_sparse6, and save it with write_graphml."
        )
    if unread:
        raise _unless_a_table(
            f"The file is in the {unread[0]} format, which is not read. "
            "Export the network as GraphML, GEXF or CSV."
        )
    if {"trip_id", "stop_id", "stop_sequence"} <= {*re.findall(r"\w+", head.partition("\n")[0])}:
        raise _unless_a_table(
            "The file is part of a GTFS timetable, which lists trips, not links. Make a CSV with "
            "a row for each pair of stops that follow each other on a trip."
        )
    if _is_wrapped(head) or any(re.search(pattern, head, re.M) for pattern in _PRINTOUTS):
        raise _unless_a_table(
            "This is a printout from R or pandas, and those shorten and wrap their tables. "
            "Save the data itself, with write.csv or to_csv."
        )


def _unless_a_table(refusal: str) -> Question:
    return Question(
        f"{refusal} Or is it a plain table after all?", {"Read it as a table": {"format": "table"}}
    )


def _is_graph6(head: str, suffix: str) -> bool:
    """Whether each line is a whole graph, in one word whose length follows from its start."""
    if re.match(r">>(graph|sparse|digraph)6<<", head):
        return True
    if not re.fullmatch(r"([:&]?[?-~]++\n*+)++", head):
        return False
    word = head.partition("\n")[0]
    n_pairs = (ord(word[0]) - 63) * (ord(word[0]) - 64) // 2
    is_sized = len(word) == 1 + (n_pairs + 5) // 6 and head.count("|") < len(head) / 10
    return suffix in (".g6", ".s6", ".d6") or word[0] in ":&~" or is_sized


def _is_lgl(head: str) -> bool:
    """Whether lines such as "# a" name a node, with a neighbour on each line below."""
    lines = head.split("\n")[:-1]
    if not head.startswith("# ") or not all(map(_LGL_LINE.fullmatch, lines)):
        return False
    nodes, neighbours, node = set(), set(), ""
    for line in lines:
        if line.startswith("#"):
            nodes.add(node := line[2:])
        elif (neighbour := line.split()[0]) != node:
            neighbours.add(neighbour)
        else:
            return False  # edges, under a remark that names their source
    return not nodes.isdisjoint(neighbours)


def _is_wrapped(head: str) -> bool:
    """Whether the same rows come twice, each time under an indented line of column names."""
    blocks = re.split(r"(?m)^  .*\n", head, maxsplit=3)
    labels = [re.findall(r"(?m)^\S+", block) for block in blocks[1:3]]
    return not blocks[0] and len(labels) == 2 and labels[0] == labels[1] and len({*labels[0]}) > 3
