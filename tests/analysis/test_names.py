import numpy as np
import pytest

from csa_core.names import resolve_names, search, split_names
from csa_core.network import build_network

NET = build_network(
    ["007", "7", "c", "d", "e"],
    np.array([[0, 1], [1, 2], [1, 3], [3, 4]]),
    labels=["Bond, James", "Twin", "Twin", "7", "Émile Z."],
)


def test_ids_win_over_labels_and_problems_are_named():
    names = ["7", "Bond, James", "Twin", "07", "007"]
    assert resolve_names(NET, names) == ([1, 0], ["07"], ["Twin"])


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
