"""A miniature of each kind of file that people bring, with its right value."""

import csv
import json
import re
from pathlib import Path

import pytest

import csa_core as csa

CASES = Path(__file__).with_name("cases")
with (CASES / "expected.tsv").open(encoding="utf-8") as stream:
    ROWS = list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']} {row['options']}")
def test_each_kind_of_file_gives_its_network(row):
    path, options = CASES / row["file"], json.loads(row["options"])
    if row["want"] == "ask":
        with pytest.raises(csa.Question):
            csa.read_network(path, **options)
        return
    try:
        network = csa.read_network(path, **options)
    except csa.Question as question:
        if row["want"] != "read or ask":
            raise
        readings = (csa.read_network(path, **options | more) for more in question.answers.values())
        network = next(read for read in readings if row["has_node"] in read.nodes)
    if row["want"] == "warn":
        assert any(re.search(row["has_node"], note) for note in network.origin.notes)
        return
    assert (network.n_nodes, network.n_edges) == (int(row["nodes"]), int(row["edges"]))
    assert network.alcc == pytest.approx(float(row["alcc"]), abs=1e-6)
    assert not row["has_node"] or row["has_node"] in network.nodes


def test_edges_refer_to_the_index_of_a_node_table_that_also_has_ids():
    network = csa.read_network(CASES / "catalogue.csv.zip")
    assert network.name_of(int(network.degrees.argmax())) == "Cy"
