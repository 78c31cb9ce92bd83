"""Open files, and how questions are put to each kind of user."""

import gzip
import io
import pickle

import pandas as pd
import pytest

from csa_core import InputError, Question, read_network
from csa_core.cli import main

TIES = "from,to,friend,advice\nA,B,1,0\nA,C,1,0\nA,D,0,1\nB,C,1,0\nB,D,0,0\nC,D,0,1\n"


def test_open_files_give_the_same_network_as_their_paths(save):
    text = "from,to\nZoë,Bo\nBo,Cy\n"
    path, table = save(text, "edges.csv"), io.StringIO("id,label\nBo,Dr Bo\n")
    with path.open("rb") as binary, path.open(encoding="utf-8") as decoded:
        for file in (binary, decoded, io.BytesIO(gzip.compress(text.encode()))):
            assert read_network(file).digest == read_network(path).digest
            assert not file.closed
        binary.seek(0)
        network = read_network(binary, node_table=table)
    assert (network.origin.name, network.name_of(1)) == ("edges.csv", "Dr Bo")
    with pytest.raises(InputError, match="closed file"):
        read_network(binary)


def test_a_list_of_every_pair_asks_which_tie_is_meant_and_previews_each(read):
    with pytest.raises(Question) as caught:
        read(TIES)
    question = pickle.loads(pickle.dumps(caught.value))
    for (text, answer), n_edges in zip(question.answers.items(), (3, 2, 6), strict=True):
        assert read(TIES, **answer).n_edges == n_edges
        assert question.previews[text] == f"4 nodes (A, B, C, …) and {n_edges} edges"
    assert "weight_column='friend'" in str(question)
    assert "--" not in str(question)


def test_the_command_line_names_flags_and_no_keywords(save, capsys):
    assert main(["info", str(save(TIES))]) == 2
    message = capsys.readouterr().err
    assert "and 3 edges: --weight-column friend --min-weight 1.0" in message
    assert "weight_column" not in message


def test_info_offers_a_cut_off_or_both_projections(save, capsys):
    assert main(["info", str(save("a b 1\nb c 2\nc a 3\n"))]) == 0
    assert "--density" in capsys.readouterr().out
    clubs = "person,club\nAnn,Go\nBob,Go\nBob,Chess\nCy,Chess\n"
    assert main(["info", str(save(clubs))]) == 0
    shown = capsys.readouterr().out
    assert "3 nodes (Ann, Bob, Cy) and 2 edges: --project first" in shown
    assert "2 nodes (Go, Chess) and 1 edge: --project second" in shown


@pytest.mark.slow
@pytest.mark.parametrize(("combine", "n_routes"), [("max", 1162), ("sum", 1678)])
def test_flights_merge_as_asked_and_say_how(data_dir, combine, n_routes):
    network = read_network(data_dir / "us-flights-2008.csv", min_weight=1000, combine=combine)
    assert network.n_edges == n_routes
    assert f"({combine})" in dict(network.origin.facts)["Weights"]


def test_a_node_table_may_be_parquet(read):
    table = io.BytesIO(pd.DataFrame({"id": ["a", "b"], "label": ["Ann", "Bo"]}).to_parquet())
    assert read("a b\nb c\n", node_table=table).name_of(1) == "Bo"
