"""Tables as they come out of mail programs, databases, sensors and spreadsheets."""

import io
import random
import zipfile

import networkx as nx
import pandas as pd
import pytest
from openpyxl import Workbook

from csa_core import InputError
from csa_core.reading.options import Question
from tests.reading.samples import edges_of, notes_of, pairs, rows, workbook

NAMED = list(nx.les_miserables_graph().edges)
KARATE = nx.convert_node_labels_to_integers(nx.karate_club_graph(), first_label=1)
NUMBERED = list(KARATE.edges)


def export(header, template, edges=NAMED):
    """Fields: the ends u and v, the row i, a digit d, a time t, a word w, and two other nodes."""
    chance, nodes = random.Random(0), [u for u, _ in edges]
    return (header and header + "\n") + "".join(
        template.format(
            *chance.sample(nodes, 2),
            u=u,
            v=v,
            i=i,
            d=chance.randint(1, 9),
            t=20 * (i // 3),
            w=chance.choice(["KEGG", "PubMed", "Reactome"]),
        )
        + "\n"
        for i, (u, v) in enumerate(edges)
    )


@pytest.mark.parametrize("edges", [NAMED, NUMBERED], ids=["names", "numbers"])
@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("student,helper,topics", "{u},{v},t{0}; t{1}; t{d}"),
        ("student,helper,topics", "{u},{v},t{0};t{1};t{d}"),
        ("", "{u},{v},t{0}; t{1}; t{d}"),
        ("", "{u}; {v}; 0,{d}"),
        ("Our class, 2020", "{u};{v};red,blue"),
        ("status,user,text,replied", '9000{i},{u},"hello; @{v} {i}",{v}'),
        ("Regulator,Target,Source", "{u},{v},{w}"),
        ("member,partner,from,to", "{u},{v},201{d},202{d}"),
        ("Person,Associate,From,To", "{u},{v},199{d},201{d}"),
        ("Symbol Gene A,Symbol Gene B,Organism A,Organism B", "{u},{v},9606,9606"),
        ("Sender,,Receiver,\nName,Dept,Name,Dept", "{u},{w},{v},{w}"),
        ("", "{t} {u} {v}"),
        ("respondent,nominee,Q1,Q2", "{u},{v},{w},{w}"),
        ("user,friend,wave1,wave2", "{u},{v},{d},{d}"),
        ("employee,colleague,address1,address2", "{u},{v},{i} Main St,{w}"),
        ("chr1,chr2,gene1,gene2", "{0},{1},{u},{v}"),
        ("game_id,white,black,opening_name", "g{i},{u},{v},{w}"),
        ("From First,From Last,To First,To Last,from_email,to_email", "Jo,Li,Jo,Li,{u},{v}"),
    ],
)
def test_the_ends_are_found_among_other_columns(read, header, template, edges):
    assert edges_of(read(export(header, template, edges))) == pairs(edges)


def test_a_column_of_replies_may_be_mostly_empty(read):
    posts = [(u, "" if i % 4 else v) for i, (u, v) in enumerate(NAMED)]
    network = read(export("author,text,lang,mentions", "{u},hello {i},{w},{v}", posts))
    assert edges_of(network) == pairs(NAMED[::4])
    assert "Dropped 190 rows missing an endpoint" in notes_of(network)


def test_two_pairs_of_named_ends_are_asked_about(read):
    with pytest.raises(Question, match="Which two columns") as asked:
        read(text := export("Author,Recipient,Source,Destination", "{u},{v},{d}th Street,{i}"))
    assert edges_of(read(text, **next(iter(asked.value.answers.values())))) == pairs(NAMED)


_TWO_MODE = [(i % 9, 100 + i * 7 % 31) for i in range(60)]
_STAR = [("Ann", i) for i in range(1, 30)]


@pytest.mark.parametrize("edges", [_TWO_MODE, _STAR], ids=["two-mode", "star"])
@pytest.mark.parametrize(
    ("header", "template"),
    [
        (",source,target", "{i},{u},{v}"),
        (",target,source", "{i},{v},{u}"),
        ("Source,Target,Type,Id", "{u},{v},Undirected,{i}"),
        ("from,to,messages", "{u},{v},{d}"),
    ],
)
def test_named_ends_need_share_no_node(read, header, template, edges):
    assert edges_of(read(export(header, template, edges))) == pairs(edges)


@pytest.mark.parametrize("mark", ["; ", ", ", "|"])
def test_several_recipients_in_a_cell_are_split_on_request(read, mark):
    mails = [(u, mark.join(near)) for u, near in nx.Graph(NAMED).adjacency()]
    with pytest.raises(Question, match="several nodes or one") as asked:
        read(text := export("Date,From,To", '2020-01-0{d},{u},"{v}"', mails))
    several, one = asked.value.answers.values()
    assert edges_of(read(text, **several)) == pairs(NAMED)
    assert edges_of(read(text, **one)) == pairs(mails)


def test_first_and_last_names_are_joined_unless_there_are_ids(read):
    header, template = "From First,From Last,To First,To Last", "Jo,{u},Jo,{v}"
    full = [(f"Jo {u}", f"Jo {v}") for u, v in NAMED]
    assert edges_of(read(export(header, template))) == pairs(full)
    with_ids = export(header + ",From ID,To ID", "Jo,Lee,Al,Roe,{u},{v}")
    assert edges_of(read(with_ids)) == pairs(NAMED)


def test_user_1_is_not_movie_1(read):
    network = read(export("userId,movieId,rating", "{u},{v},{d}", NUMBERED))
    assert edges_of(network) == pairs((f"L{u}", f"R{v}") for u, v in NUMBERED)
    assert "two-mode" in notes_of(network)


def test_ratings_are_not_the_ends_of_a_table_without_a_header(read):
    edges = [(u, f"Film {v}") for u, v in NUMBERED]
    assert edges_of(read(export("", "{u},{v},{d}", edges))) == pairs(edges)


@pytest.mark.parametrize("title", ["Karate", "My network", "The club\nas seen in 1977\n"])
def test_counts_may_stand_below_a_title(read, title):
    network = read(export(f"{title}\n34 78", "{u} {v}", NUMBERED))
    assert edges_of(network) == pairs(NUMBERED)
    assert "above the table" in notes_of(network)


def test_amounts_of_money_are_weights(read):
    text = export("from,to,amount", "{u},{v},${i}.00")
    assert edges_of(read(text, min_weight=100)) == pairs(NAMED[100:])


@pytest.mark.parametrize(("mark", "n_lost"), [("\t", 0), (",", 40)])
def test_stray_quotes_swallow_no_rows_in_silence(read, mark, n_lost):
    text = export("from,to,text", "{u},{v},<{i}>").replace("<9>", '"so').replace("<49>", 'it"')
    network = read(text.replace(",", mark))
    assert network.n_edges == len(NAMED) - n_lost
    assert "on line 11" in notes_of(network)


def test_a_merged_cell_counts_for_each_of_its_rows(read):
    table = pd.DataFrame(NAMED, columns=["source", "target"]).assign(weight=1)
    table.groupby(["source", "target"]).sum().to_excel(stream := io.BytesIO())
    assert edges_of(read(stream.getvalue())) == pairs(NAMED)


def test_a_header_may_be_merged_over_two_rows(read):
    sheet = (book := Workbook()).active
    for row in [("Who", "Whom"), ("", ""), *NUMBERED]:
        sheet.append(row)
    sheet.merge_cells("A1:A2")
    sheet.merge_cells("B1:B2")
    book.save(stream := io.BytesIO())
    assert edges_of(read(stream.getvalue())) == pairs(NUMBERED)


_MATRIX = nx.to_pandas_adjacency(KARATE, dtype=int, weight=None)


@pytest.mark.parametrize(
    "text",
    [
        _MATRIX.assign(Total=_MATRIX.sum()).to_csv(),
        _MATRIX.set_index(["P" + _MATRIX.index.astype(str)], append=True).to_csv(
            index_label=["No", "Name"]
        ),
        pd.crosstab(*map(pd.Series, zip(*NUMBERED * 2, strict=True)), margins=True).to_csv(),
        _MATRIX.to_csv().replace(",", ", "),
    ],
    ids=["totals", "names beside numbers", "cross table with margins", "spaced"],
)
def test_a_numbered_matrix_may_have_totals_and_text_around_it(read, text):
    assert edges_of(read(text)) == pairs(NUMBERED)


@pytest.mark.parametrize("top", [range(1, 16), "ABCDEFGHIJKLMNO"])
def test_the_columns_of_a_roster_stand_for_its_rows(read, top):
    graph = nx.florentine_families_graph()
    network = read(nx.to_pandas_adjacency(graph, dtype=int).set_axis(list(top), axis=1).to_csv())
    assert edges_of(network) == pairs(graph.edges)
    assert "in the same order" in notes_of(network)


_PEOPLE = [(i, f"P{i}") for i in range(1, 35)]


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("Character,Degree,Betweenness", "{v},{d},0.{d}"),
        ("user_id,screen_name,lang,followers", "{u},{v},{w},{d}"),
        ("Nummer,Bezeichnung,Gruppe,Alter", "{u},{v},{w},2{d}"),
        ("id,name,address1,address2", "{u},{v},{i} Main St,{w}"),
        ("Id,Label,sales_target", "{u},{v},{d}00"),
        ("Vertex,Closeness,Clustering", "{v},0.{d},0.{i}"),
    ],
)
def test_a_node_table_of_measures_is_named(read, header, template):
    with pytest.raises(InputError, match="This is a node table"):
        read(export(header, template, _PEOPLE))


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("id,name,parent_id", "{u},P{u},{v}"),
        ("id,invited_by", "{u},{v}"),
        ("name,host", "{u},{v}"),
        ("id,name,manager", "{i},{u},{v}"),
    ],
)
def test_a_bushy_tree_is_not_a_node_table(read, header, template):
    name = "P{}".format if header.endswith(("host", "manager")) else str
    tree = [(name(i), name(i // 12)) for i in range(1, 90)]
    assert edges_of(read(export(header, template, tree))) == pairs(tree)


def test_ids_that_recur_far_apart_are_not_a_node_table(read):
    edges = [(f"p{i % 60_000}", f"A{i * 7 % 50_021}") for i in range(120_000)]
    text = "paper_id,author_name\n" + rows("{},{}", edges)
    assert read(text).n_edges == len(edges)


def test_a_large_table_may_give_each_edge_an_id(read):
    graph = nx.gnm_random_graph(40_000, 80_000, seed=1)
    edges = random.Random(0).sample([(f"p{u}", f"p{v}") for u, v in graph.edges], 80_000)
    assert read("id,who,whom\n" + rows("e{i},{},{}", edges)).n_edges == len(edges)


def test_an_edge_table_is_no_node_table(read, save):
    with pytest.raises(InputError, match="is an edge table"):
        read(text := export("source,target", "{u},{v}"), node_table=save(text, "again.csv"))


def test_a_staff_list_links_each_person_to_a_superior(read):
    chain = [(i, i // 2) for i in range(2, 40)]
    staff = [(1, "Head", 50, None), *((u, f"P{u}", 20 + u % 9, v) for u, v in chain)]
    network = read(workbook(Staff=[("ID", "Name", "Age", "Reports To"), *staff]))
    assert edges_of(network) == pairs(chain)


@pytest.mark.parametrize(
    ("header", "template"),
    [
        (",member,name", "{n},{u},{v}"),
        ("rank,member,name", "{n},{u},{v}"),
        ("Id,Label", "{u}.0,{v}"),
    ],
)
def test_a_node_table_is_keyed_by_its_ids_and_not_its_row_numbers(read, save, header, template):
    lines = (template.format(n=n, u=u, v=v) for n, (u, v) in enumerate(_PEOPLE[::-1], 1))
    table = save("\n".join((header, *lines)), "people.csv")
    network = read(export("source,target", "{u},{v}", NUMBERED), node_table=table)
    assert list(network.labels) == [f"P{node}" for node in network.nodes]


def test_a_description_beside_the_network_is_passed_over(read):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("karate.txt", "The file holds a club of 34 members.")
        archive.writestr("karate.gml", "\n".join(nx.generate_gml(KARATE)))
    assert edges_of(read(stream.getvalue())) == pairs(NUMBERED)


def test_a_code_page_that_lacks_a_byte_is_not_chosen(read):
    names = ("Šťastný", "Wałęsa", "Dvořák", "Novák")
    assert read("from;to\n{};{}\n{};{}\n".format(*names).encode("cp1250")).nodes == names


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("404: Not Found", "error message"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 1234\n", "Git LFS"),
        (_MATRIX.to_html(), "web page"),
    ],
    ids=["404", "pointer", "html"],
)
def test_a_failed_download_is_not_a_network(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "network.xls")
