from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from csa_core.datasets import examples

FOLDER = Path(examples.__file__).with_name("flights")


def test_the_flights_are_the_routes_between_named_and_placed_airports():
    routes = pd.read_csv(FOLDER / "routes.csv")
    graph = nx.from_pandas_edgelist(routes, "origin", "destination")
    flights = examples.load_example("flights")
    ours = flights.to_networkx()
    assert (flights.n_nodes, flights.n_edges) == (305, 2834)
    assert flights.alcc == pytest.approx(nx.average_clustering(graph))
    assert flights.alcc == pytest.approx(0.657094, abs=1e-6)
    counts = {(u, v): count for u, v, count in routes.itertuples(index=False)}
    for (u, v), count in counts.items():
        assert ours[u][v]["weight"] == max(count, counts.get((v, u), 0))
    assert ours.nodes["DFW"] == {
        "label": "Dallas-Fort Worth International",
        "city": "Dallas-Fort Worth",
        "state": "TX",
        "latitude": pytest.approx(32.896, abs=1e-3),
        "longitude": pytest.approx(-97.037, abs=1e-3),
    }
    assert "NA" not in flights.attributes["state"]
