"""What is said of weights of 0, of negative weights, of a cut-off and of a diagonal."""

import pytest

from csa_core import Network
from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from tests.reading.samples import edges_of, notes_of, pairs


@pytest.mark.parametrize("last", ["0.25", "-0.25"])
def test_edges_of_weight_0_stay_until_the_offered_cut_off_drops_them(last):
    text = f"from,to,weight\na,b,2\nb,c,0\nc,d,0\nd,e,{last}\n"
    request = Request(File("ties.csv", text.encode()))
    network, interpretation = request.attempt()
    (note,) = (note for note in network.origin.notes if "weight 0" in note)
    assert network.n_edges == 4
    assert all(fact in note for fact in ("has 2", "min_weight", "0.25"))
    assert ("negative" in notes_of(network)) == last.startswith("-")
    drop, keep = request.offer(interpretation).answers.values()
    for answer, kept in ((drop, ["ab", "de"]), (keep, ["ab", "bc", "cd", "de"])):
        answered, interpretation = request.changed(**answer).attempt()
        assert (edges_of(answered), interpretation.offer) == (pairs(kept), None)
    assert "weight 0" not in notes_of(network.cut(**drop))
    assert note in network.cut(**drop).cut().origin.notes


def test_a_cut_off_counts_the_nodes_that_it_isolates(read):
    network = read("a b 5\nb c 1\nc d 1\nd e 2\n")
    assert "3 of 5 nodes" in notes_of(network.cut(5))
    assert "1 of 5 nodes" in notes_of(network.cut(5).cut(2))
    assert "without an edge" not in notes_of(network.cut(1))


def test_only_a_diagonal_with_gaps_is_worth_a_note(read):
    full = ",a,b,c\na,1,0.5,0\nb,0.5,1,0.2\nc,0,0.2,1\n"
    assert "loop" not in notes_of(read(full)) + notes_of(Network.from_matrix([[1, 2], [2, 1]]))
    assert "2 self-loops" in notes_of(read(full.replace("a,1", "a,0")))
