"""Matrices as programs write them, with every kind of diagonal, come back right or ask."""

import io

import pytest

import csa_core as csa
from csa_core.reading.formats import table
from tests.reading.matrix_writers import DIAGONALS, WRITERS, written_matrix


def is_right(written, **options):
    network = csa.read_network(io.StringIO(written.text), **options)
    edges = {frozenset(network.ids(pair)) for pair in network.edge_array().tolist()}
    return {*network.nodes} == {*written.nodes} and edges == {*map(frozenset, written.edges)}


@pytest.mark.parametrize("writer", WRITERS)
def test_a_matrix_comes_back_right_or_asks(writer):
    asked = []
    for written in (written_matrix(writer, mark, seed) for mark in DIAGONALS for seed in range(6)):
        try:
            assert is_right(written), written.text
        except csa.Question as question:
            asked.append(any(is_right(written, **one) for one in question.answers.values()))
    assert all(asked)
    assert len(asked) <= 3


def test_a_dense_matrix_beyond_the_limit_is_refused_before_it_is_split(monkeypatch):
    monkeypatch.setattr(table, "MAX_EDGES", 100_000)
    monkeypatch.setattr(table, "MAX_LISTED_EDGES", 200_000)
    dense, sparse = ("\n".join([",".join(row)] * 1200) for row in ("1" * 1200, "110" + "0" * 1197))
    with pytest.raises(csa.InputError, match="limit is 100,000 edges"):
        csa.read_network(io.StringIO(dense))
    assert csa.read_network(io.StringIO(sparse)).n_nodes == 1200
