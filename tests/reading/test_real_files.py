import csv

import pytest

from csa_core import InputError, read_network


def test_every_real_network_opens_with_no_options(data_dir):
    with open(data_dir / "expected.tsv", encoding="utf-8") as table:
        listed = [row for row in csv.DictReader(table, delimiter="\t") if row["edges"] != "NA"]
    assert listed
    for row in listed:
        network = read_network(data_dir / row["file"])
        found = str(network.n_nodes), str(network.n_edges), f"{network.alcc:.6f}"
        assert found == (row["nodes"], row["edges"], row["alcc"]), row["file"]


@pytest.mark.parametrize("name", ["quaker-nodes.csv", "us-flights-2008-airports.csv"])
def test_real_node_tables_are_named_as_such(data_dir, name):
    with pytest.raises(InputError, match="node table"):
        read_network(data_dir / name)


def test_the_airports_label_the_flights(data_dir):
    flights, airports = data_dir / "us-flights-2008.csv", data_dir / "us-flights-2008-airports.csv"
    network = read_network(flights, node_table=airports)
    assert network.n_nodes == 305
    assert "Hartsfield" in network.name_of(network.position_of["ATL"])
    assert read_network(flights, node_table=airports, include_unlinked=True).n_nodes == 3376
