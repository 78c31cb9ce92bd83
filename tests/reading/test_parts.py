"""One file, many networks: each part is what a file of only its rows would give."""

import io
import json
from datetime import UTC, datetime, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import csa_core as csa
from csa_core.cli import main
from csa_core.reading import pipeline

rng = np.random.default_rng(0)
TABLE = pd.DataFrame(
    {
        "source": [f"n{u}" for u in rng.integers(0, 30, 600)],
        "target": [f"n{u}" for u in rng.integers(0, 30, 600)],
        "year": rng.integers(2016, 2021, 600),
        "kind": rng.choice(["air", "sea", "road, rail"], 600),
        "weight": rng.integers(1, 9, 600),
    }
)
COUNTRIES = pd.DataFrame(
    {"id": [f"n{u}" for u in range(25)], "country": ["NA", "FR", "US", "", "FR"] * 5}
)


def text(frame):
    return io.StringIO(frame.to_csv(index=False))


def same(one, other):
    return one.digest == other.digest and dict(one.attributes) == dict(other.attributes)


def only(rows, **options):
    return csa.read_network(text(TABLE[rows][["source", "target", "weight"]]), **options)


@pytest.mark.parametrize(
    "options", [{}, {"min_weight": 12, "combine": "sum", "drop_isolated": True}]
)
def test_a_split_reads_once_and_gives_each_years_own_network(options, monkeypatch):
    reads, read = [], pipeline._read_draft
    monkeypatch.setattr(pipeline, "_read_draft", lambda *args: reads.append(1) or read(*args))
    parts = csa.read_networks(text(TABLE), split_by="Year", node_table=text(COUNTRIES), **options)
    assert (list(parts), reads) == ([*map(str, range(2016, 2021))], [1])
    for year, part in parts.items():
        assert same(part, only(TABLE.year == int(year), node_table=text(COUNTRIES), **options))
        assert not options or part.degrees.min() > 0


@pytest.mark.parametrize(
    ("where", "query"),
    [
        ({"year": "2019"}, "year == 2019"),
        ({"year": 2019.0, "kind": "SEA"}, "year == 2019 and kind == 'sea'"),
        ({"year": [2016, 2020]}, "year in (2016, 2020)"),
        ({"year": range(2017, 2019)}, "2017 <= year <= 2018"),
        ({"year": "..2017,2020"}, "year <= 2017 or year == 2020"),
        ({"kind": "road, rail"}, "kind == 'road, rail'"),
        ({"kind": ["road, rail", "air"], "weight": "5.."}, "kind != 'sea' and weight >= 5"),
    ],
)
def test_where_keeps_values_and_ranges(where, query):
    assert same(csa.read_network(text(TABLE), where=where), only(TABLE.eval(query)))


@pytest.mark.parametrize(
    "form",
    [
        *(
            "%Y-%m-%d",
            "%Y-%m-%dT%H:%M:%S+01:00",
            "%Y/%m/%d %H:%M",
            "%Y%m%d",
            "%Y-%m",
            "%m/%Y",
            "%d.%m.%y",
        ),
        *(
            "%d/%m/%Y",
            "%m/%d/%Y %I:%M %p",
            "%d-%b-%y",
            "%B %d, %Y",
            "%b %Y",
            "%a %b %d %H:%M:%S +0000 %Y",
        ),
        *("seconds", "milliseconds", "excel"),
    ],
)
def test_dates_split_by_year_or_month_however_they_are_spelled(form):
    days = [
        datetime(2018, 11, 1, 9, tzinfo=UTC) + timedelta(int(day))
        for day in np.arange(600) * 7 % 150
    ]
    numbers = {"seconds": (1, 0), "milliseconds": (1000, 0), "excel": (1 / 86_400, 25_569)}
    spelled = [
        int(day.timestamp() * numbers[form][0] + numbers[form][1])
        if form in numbers
        else day.strftime(form)
        for day in days
    ]
    table = TABLE[["source", "target", "weight"]].assign(date=spelled)
    for unit, key in (("year", "%Y"), ("month", "%Y-%m")):
        values = np.array([day.strftime(key) for day in days])
        parts = csa.read_networks(text(table), f"date:{unit}")
        assert list(parts) == sorted(set(values))
        assert all(same(part, only(values == value)) for value, part in parts.items())
    if form != "excel":
        kept = csa.read_network(text(table), where={"date": "2018-12..2019-01"})
        assert same(kept, only(np.isin(values, ["2018-12", "2019-01"])))


def test_a_date_that_may_start_with_its_day_or_its_month_is_not_guessed():
    table = "from,to,date\na,b,03/04/2019\nb,c,05/04/2019\n"
    with pytest.raises(csa.InputError, match="date:month:day_first"):
        csa.read_networks(io.StringIO(table), "date:month")
    for by, values in (
        ("year", ["2019"]),
        ("month:day_first", ["2019-04"]),
        ("month:month_first", ["2019-03", "2019-05"]),
    ):
        assert list(csa.read_networks(io.StringIO(table), f"date:{by}")) == values


def test_a_node_attribute_or_a_node_table_chooses_nodes():
    graph = nx.Graph([(u, v) for u, v in TABLE[["source", "target"]].to_numpy() if u != v])
    parts = csa.read_networks(text(TABLE), "country", node_table=text(COUNTRIES))
    assert list(parts) == ["FR", "NA", "US"]
    assert "Left out 10 nodes with no value" in " ".join(parts["FR"].origin.notes)
    parts["FR,US"] = csa.read_network(
        text(TABLE), node_table=text(COUNTRIES), where={"country": ["FR", "US"]}
    )
    parts["FR,US,NA,"] = csa.read_network(text(TABLE), node_table=text(COUNTRIES), listed_only=True)
    for value, part in parts.items():
        expected = graph.subgraph(COUNTRIES.id[COUNTRIES.country.isin(value.split(","))])
        assert set(part.nodes) == set(expected)
        assert (part.n_edges, part.alcc) == (
            expected.size(),
            pytest.approx(nx.average_clustering(expected)),
        )


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf])
def test_the_edges_of_a_graph_file_split_by_their_attribute(write, tmp_path):
    graph = nx.gnm_random_graph(80, 1500, seed=1)
    nx.set_edge_attributes(graph, {(u, v): "ab"[(u * v) % 2] for u, v in graph.edges}, "layer")
    write(graph, path := tmp_path / "layers")
    for value, part in csa.read_networks(path, "layer").items():
        expected = nx.Graph([(u, v) for u, v, layer in graph.edges(data="layer") if layer == value])
        assert (part.n_edges, part.alcc) == (
            expected.size(),
            pytest.approx(nx.average_clustering(expected)),
        )


def test_papers_split_by_year_before_their_authors_are_linked():
    papers = "Authors,Title,Year\nA; B; C,x,2019\nC; D,y,2020\nD; E; A,z,2020\n"
    parts = csa.read_networks(io.StringIO(papers), "Year")
    assert [(part.nodes, part.n_edges) for part in parts.values()] == [
        (("A", "B", "C"), 3),
        (("C", "D", "E", "A"), 4),
    ]


def test_a_column_that_tells_networks_apart_is_suggested_and_is_no_weight():
    def notes(frame):
        return " ".join(csa.read_network(text(frame)).origin.notes)

    layers = TABLE[["source", "target"]].assign(run=TABLE.year - 2015).drop_duplicates()
    assert "split the file by year" in notes(TABLE)
    assert "split the file by run" in notes(layers)
    assert "split" not in notes(TABLE.drop(columns="year"))
    assert not any(part.weights for part in csa.read_networks(text(layers), "run").values())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"split_by": "row"}, "has 600 different values"),
        ({"split_by": "kind:year"}, "does not hold dates"),
        ({"split_by": "decade"}, "Choose from: “source”, “target”, “year”"),
        ({"split_by": "year", "where": {"year": 1999}}, "never “1999”"),
        ({"split_by": "year", "where": "kind"}, "such as year=2019"),
        ({"split_by": "year", "listed_only": True}, "node table"),
    ],
)
def test_what_cannot_be_split_is_explained(options, words):
    with pytest.raises(csa.InputError, match=words):
        csa.read_networks(text(TABLE.assign(row=range(600))), **options)


def test_the_flags(tmp_path, capsys):
    TABLE.to_csv(path := str(tmp_path / "trade.csv"), index=False)
    flags = ["--split-by", "year", "--where", "kind=air", "--measure", "components", "--json"]
    assert main(["side-by-side", path, "-k", "2", *flags]) == 0
    for row in json.loads(capsys.readouterr().out)["networks"]:
        part = only(TABLE.eval(f"year == {row['name']} and kind == 'air'"))
        assert (row["alcc"], row["before"]) == (
            part.alcc,
            nx.number_connected_components(part.to_networkx()),
        )
    assert main(["info", path, "--split-by", "kind"]) == 0
    assert "road, rail: 30 nodes" in capsys.readouterr().out
