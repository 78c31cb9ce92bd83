"""What the download buttons give. tests/browser checks that a click really saves a file."""

from io import BytesIO

import networkx as nx
import pytest

from csa_core import attack, read_network
from csa_core.datasets.examples import load_example
from tests.exports.studies import rows_of


def test_each_file_holds_the_result_of_the_strategy_on_show(app, tmp_path):
    app.open("critical_nodes?network=karate&k=4").choose("Strategy", "Highest degree")
    result = attack(load_example("karate"), 4, "max_degree")
    removed = list(map(str, result.removed))

    def table(label):
        return rows_of(app.download(label))

    def network(label):
        (tmp_path / "download").write_bytes(app.download(label))
        return read_network(tmp_path / "download")

    assert app.headline in app.download("Report").decode()
    assert [row["Node"] for row in table("Critical nodes")] == removed
    assert {row["id"] for row in table("All nodes") if row["rank"]} == set(removed)
    curve = [
        float(row["alcc"])
        for row in table("Curves")
        if row["strategy"] == "Highest degree, recomputed"
    ]
    assert curve == result.alcc

    for label, read in (("GEXF", nx.read_gexf), ("GraphML", nx.read_graphml)):
        whole = read(BytesIO(app.download(f"Whole network, {label}")))
        assert whole.nodes[removed[1]]["rank"] == 2
    for label in ("GraphML", "edge list"):
        residual = network(f"Residual, {label}")
        assert (residual.n_nodes, residual.alcc) == (30, pytest.approx(result.alcc[-1]))

    command = "csa attack Karate-club.graphml -k 4 --seed 0 --strategy max_degree"
    assert app.test.code[0].value == command
    assert attack(network("Network"), 4, "max_degree").removed == removed


def test_protect_and_spread_offer_their_tables_as_numbers(app):
    def table(address, label):
        return rows_of(app.open(f"{address}&network=karate").download(label))

    steps = {
        row["Node"]: row["Otherwise removed at step"] for row in table("protect?k=5", "Recommended")
    }
    assert steps == {"33": "1", "0": "2", "32": "3"}
    intact, hubs = table("spread?part=Attacks&strategies=max_degree", "Spread")
    assert float(hubs["Reached, 95% high"]) < float(intact["Reached, 95% low"])
    assert float(table("spread?part=Shared+neighbours", "Chance")[-8]["Bound"]) == 0.625
