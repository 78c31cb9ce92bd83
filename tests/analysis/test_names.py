import random

import numpy as np
import pytest

from csa_core.network import build_network
from csa_core.network.names import by_id, full_name, resolve_names, search, split_names, unique_name
from csa_core.words import printable
from tests.exports.studies import NAMES

NET = build_network(
    ["007", "7", "c", "d", "e"],
    np.array([[0, 1], [1, 2], [1, 3], [3, 4]]),
    labels=["Bond, James", "Twin", "Twin", "7", "Émile Z."],
)


def test_a_label_wins_over_an_id_and_says_so():
    nodes, errors, (note,) = resolve_names(NET, ["7", "Bond, James", "007"])
    assert (nodes, errors) == ([3, 0], [])
    assert "“id:7”" in note
    assert resolve_names(NET, ["id:7"]) == ([1], [], [])


def test_unknown_and_shared_names_select_nothing_and_are_explained():
    nodes, (unknown, shared), _ = resolve_names(NET, ["Twin", "07"])
    assert nodes == []
    assert "no node '07'" in unknown
    assert "“Twin (7)”, “Twin (c)”" in shared


@pytest.mark.parametrize("seed", range(40))
def test_every_shown_name_selects_its_node(seed):
    draw = random.Random(seed)
    texts = [*NAMES, *map(str, range(7)), " padded ", "id:x", "bell\a", "a\u00a0b"]
    ids = draw.sample(texts, 25)
    labels = draw.choices([*texts, *[""] * 20], k=25) if seed % 4 else None
    net = build_network(ids, np.array([[0, 1]]), labels=labels)
    for node in range(net.n_nodes):
        for name in (net.name_of(node), full_name(net, node)):
            on_an_old_console = printable(name).encode("ascii", "backslashreplace").decode()
            for typed in (name, " ".join(name.split()), on_an_old_console):
                assert resolve_names(net, [typed]).nodes == [node], typed


PIECES = [
    *("id:", "7", "Smith", " (7)", "--", "\\x2c", "\\n", "a=b", "\U0010ffff"),
    *',;" \\\n\t\0\xa0é🙂',
]


def test_an_id_or_a_links_name_selects_its_node_whatever_the_others_are_called():
    draw = random.Random(0)
    for _ in range(60):
        texts = ["".join(draw.choices(PIECES, k=draw.randrange(4))) for _ in range(12)]
        texts += ["7", "Smith", "id:7", "Smith (7)", "7,id:Smith", *map(by_id, texts[:4])]
        ids = list(dict.fromkeys(texts))
        labels = draw.choice([None, draw.choices([*texts, "id:7,id:Smith"], k=len(ids))])
        net = build_network(
            ids, np.array([[0, 1]]), labels=labels, attributes={"a": "b" * len(ids)}
        )
        nodes = list(range(len(ids)))
        assert resolve_names(net, [unique_name(net, node) for node in nodes])[:2] == (nodes, [])
        for some in (nodes, [ids.index("7"), ids.index("Smith")], draw.sample(nodes, 1)):
            assert resolve_names(net, [",".join(map(by_id, net.ids(some)))])[:2] == (some, [])


def test_a_name_that_looks_like_another_nodes_id_says_so():
    net = build_network(["7", "8"], np.array([[0, 1]]), labels=["Ann", "id:7"])
    nodes, _, (note,) = resolve_names(net, ["id:7"])
    assert nodes == [0]
    assert "“id:8”" in note


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Bond, James\r\n\r\n c ", ["Bond, James", "c"]),
        ('"Bond, James", Émile Z.,d', ["Bond, James", "Émile Z.", "d"]),
        ("Bond, James;c\td", ["Bond, James", "c", "d"]),
        ("007 7 c", ["007", "7", "c"]),
        ("", []),
    ],
)
def test_pasted_names_are_split_as_meant(text, names):
    assert split_names(NET, text) == names


def test_search_is_literal_ignores_case_and_puts_exact_matches_first():
    assert search(NET, "éMILE", 9) == search(NET, ".", 9) == [4]
    assert search(NET, "007", 9) == [0]
    assert search(NET, "e", 9) == [4, 0]
    assert search(NET, "", 2) == [1, 3]


def test_an_attribute_and_a_value_name_a_group_unless_a_node_has_that_name():
    cities = ["Waco, TX", "Reno", "Waco, TX", "Reno", None]
    net = build_network([*"abcd", "city=Ely"], np.array([[0, 1]]), attributes={"city": cities})
    assert resolve_names(net, ["city=Waco, TX"]) == ([0, 2], [], [])
    assert resolve_names(net, ["c, city=reno"]).nodes == [2, 1, 3]
    assert resolve_names(net, ["city=Ely"]).nodes == [4]
    assert "No node has city “Rome”" in resolve_names(net, ["city=Rome"]).errors[0]
    assert "its attributes are city" in resolve_names(net, ["town=Reno"]).errors[0]
