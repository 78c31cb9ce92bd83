"""Node tables, filters, and the flags that ask for them."""

import argparse
import inspect

import pytest

from csa_core import InputError, read_network
from csa_core.cli.read_flags import add_read_flags, read_from_flags
from csa_core.reading.options import Question, flags_for
from csa_core.work.progress import Cancelled, watch
from tests.reading.samples import CSV, NUMBERED, edges_of, notes_of, pairs, rows, workbook

NODES = "Staff list\nage;Name;id;zip;left\n31,5;Dr Lee;Ann;007;TRUE\nNA;;Bob;1;false\n5;Eve;E;2\n"


def test_a_node_table_gives_labels_and_typed_attributes(read, save):
    network = read(CSV, node_table=save(NODES.encode("utf-16"), "nodes.csv"))
    assert network.nodes == ("Ann", "Bob", "Cy", "Dee")
    assert [network.name_of(i) for i in range(4)] == ["Dr Lee", "Bob", "Cy", "Dee"]
    assert network.attributes == {
        "age": [31.5, None, None, None],
        "zip": ["007", "1", None, None],
        "left": [True, False, None, None],
    }
    assert "Left out 1 node" in notes_of(network)
    assert "no row for 2 nodes" in notes_of(network)


def test_unlinked_nodes_join_on_request_and_lower_alcc(read, save):
    network = read(CSV, node_table=save(NODES, "nodes.csv"), include_unlinked=True)
    assert network.nodes[-1] == "E"
    assert network.alcc == pytest.approx((1 + 1 + 1 / 3) / 5)


@pytest.mark.parametrize(
    "table",
    [
        "2,Bob\n1,Ann\n",
        ",Id,Label\n1,2,Bob\n2,1,Ann\n3,9,Eve\n",
        "# index, name\n2,Bob\n1,Ann\n",
        workbook(Notes=[["hi"]], Nodes=[("Id", "Label"), (2.0, "Bob"), (1.0, "Ann")]),
    ],
)
def test_the_column_of_ids_is_found(read, save, table):
    network = read(rows("{} {}", NUMBERED), node_table=save(table, "nodes"))
    assert network.labels == ("Ann", "Bob", "", "")


def test_a_node_table_of_other_nodes_is_refused(read, save):
    with pytest.raises(InputError, match="No column of the node table"):
        read(CSV, node_table=save("id,name\n1,x\n", "nodes.csv"))


@pytest.mark.parametrize(
    "text",
    [
        "from,to,year,weight\na,b,1999,1.5\nb,c,1999,2\nc,d,1999,\n",
        "a;b;1,5\nb;c;1.002,5\nc;d;0,1\n",
        'from,to,amount\na,b,1.5\nb,c,"1,200"\nc,d,1\n',
        "a b {'weight': 1.5}\nb c {'x': 0, 'weight': 2}\nc d {}\n",
        ",a,b,c,d\na,0,1,0,0\nb,1,0,2,0\nc,0,2,0,1\nd,0,0,1,0\n",
        "graph { a--b [weight=1]; b--c [weight=2]; c--d }",
        '[["a","b",1],["b","c",2],["c","d",1],["a","b",0]]',
    ],
)
def test_only_heavy_edges_stay_but_all_nodes_do(read, text):
    network = read(text, min_weight=2)
    assert (edges_of(network), network.n_nodes) == (pairs(["bc"]), 4)


def test_weights_that_are_missing_unclear_or_all_too_low(read):
    text = "from,to,calls,mails\na,b,1,9\nb,c,9,1\n"
    with pytest.raises(Question, match="Which numbers"):
        read(text, min_weight=5)
    for column in ("mails", "MAILS", 4):
        assert edges_of(read(text, min_weight=5, weight_column=column)) == pairs(["ab"])
    with pytest.raises(InputError, match="the highest is 9"):
        read(text, min_weight=10, weight_column="calls")
    with pytest.raises(InputError, match="No weights"):
        read(CSV, min_weight=1)


def test_the_largest_component_is_taken_after_the_weights(read):
    network = read("x y 5\ny a 1\na b 5\nb c 5\n", min_weight=2, largest_component=True)
    assert network.nodes == ("a", "b", "c")
    assert "leaving out 2 nodes and 1 edge" in notes_of(network)


def test_an_option_without_effect_is_pointed_out(read):
    assert "do not apply here: sheet" in notes_of(read(CSV, sheet="Edges"))


def test_flags_and_arguments_give_the_same_network(save):
    path = save("junk\n-x\tto\tw\na\tb\t-1\nb\tc\t2\nd\te\t-3\n".encode("cp1252"))
    arguments = {
        "format": "table",
        "member": None,
        "encoding": "cp1252",
        "sheet": None,
        "separator": "\t",
        "header": 2,
        "columns": ["-x", 2],
        "layout": "edges",
        "allow_cut_short": True,
        "node_table": str(save("id,label\na,Ann\nz,Zed\n", "nodes.csv")),
        "include_unlinked": False,
        "min_weight": -2.0,
        "weight_column": "w",
        "largest_component": True,
        "absolute": True,
        "density": None,
        "combine": "sum",
        "project": None,
        "members": None,
        "max_group_size": None,
        "bipartite": False,
        "mutual_only": False,
        "where": ["w=-9..9"],
        "drop_isolated": True,
        "listed_only": False,
    }
    assert ["path", *arguments] == list(inspect.signature(read_network).parameters)
    add_read_flags(parser := argparse.ArgumentParser())
    by_flags = read_from_flags(parser.parse_args([str(path), *flags_for(arguments)]))
    assert by_flags.origin == read_network(path, **arguments).origin
    assert edges_of(by_flags) == pairs([("Ann", "b"), ("b", "c")])


def test_reading_can_be_cancelled(read):
    def cancel_half_way(fraction, _):
        if fraction > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled), watch(cancel_half_way):
        read(CSV)
