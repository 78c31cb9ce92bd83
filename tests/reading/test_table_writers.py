"""However a table was written, it is read right, or a question or a note leads to that."""

import random
from itertools import product

import networkx as nx
import pytest

from csa_core.reading.document import File
from csa_core.reading.options import Options, Question
from csa_core.reading.pipeline import read_file
from tests.reading.samples import edges_of, notes_of, pairs
from tests.reading.table_writers import (
    EDGE_WRITERS,
    IDS,
    MATRIX_WRITERS,
    SHAPES,
    UNQUOTED_SPACES,
    make_edges,
)

WRITERS = {**EDGE_WRITERS, **MATRIX_WRITERS}
ADVICE = {
    "choose that line as the header": {"header": 1},
    "choose no header": {"header": False},
    "choose columns 2 and 3": {"columns": (2, 3)},
}


def outcome(text, edges, **options):
    """How the reader gets to these edges: "right", "asked" or "noted"; else "wrong"."""
    try:
        network = read_file(File("network.txt", text.encode()), Options(**options))
    except Question as question:
        ways, kind = question.answers.values(), "asked"
    else:
        if edges_of(network) == pairs(edge[:2] for edge in edges):
            return "right"
        ways, kind = [way for note, way in ADVICE.items() if note in notes_of(network)], "noted"
    fresh = ({**options, **way} for way in ways if not way.items() <= options.items())
    return kind if any(outcome(text, edges, **way) != "wrong" for way in fresh) else "wrong"


def kinds_of_id(form):
    return [ids for ids in IDS if ids != "full names" or form not in UNQUOTED_SPACES]


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.slow
def test_a_small_table_is_never_misread_in_silence(form):
    chance = random.Random(form)
    for shape, ids in chance.sample(list(product(SHAPES, kinds_of_id(form))), 20):
        edges = make_edges(SHAPES[shape](seed := chance.randrange(100)), ids, seed)
        if form != "cross table" or len({v for _, v, _ in edges}) > 1:  # one column: an edge list
            assert outcome(WRITERS[form](edges), edges) != "wrong", (shape, ids, seed)


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.slow
def test_a_clustered_network_of_names_needs_no_help(form):
    graph = nx.powerlaw_cluster_graph(60 if form in MATRIX_WRITERS else 1500, 3, 0.5, seed=1)
    edges = make_edges(graph, "names", seed=1)
    expected = "asked" if form == "matrix, a pair to a row" else "right"
    assert outcome(WRITERS[form](edges), edges) == expected
