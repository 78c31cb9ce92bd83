"""The ways in which people and programs write a network as a table, and networks to write."""

import io
import random
from itertools import product

import networkx as nx
import pandas as pd

_FIRST = ["Alice", "Bob", "Carol", "Dave", "Eve", "Grace", "Ivan", "Judy", "Omar", "Zoë"]
_ODD = ["007", "7", "NA", "null", "None", "1.0", "1e5", "1", "nan", "x"]


def _words(n, chance, joint):
    syllables = ["".join(parts) for parts in product("bdklmnrst", "aeiou", "lnrs")]
    picked = chance.sample(list(product(_FIRST, syllables)), n)
    return [joint.join((first, last.title() if joint else last)) for first, last in picked]


IDS = {
    "from 0": lambda n, chance: [str(i) for i in range(n)],
    "from 1": lambda n, chance: [str(i + 1) for i in range(n)],
    "large": lambda n, chance: [str(i) for i in chance.sample(range(1000, 99_999), n)],
    "padded": lambda n, chance: [f"{i:04}" for i in range(n)],
    "codes": lambda n, chance: [f"n{i}" for i in range(n)],
    "names": lambda n, chance: _words(n, chance, ""),
    "full names": lambda n, chance: _words(n, chance, " "),
    "odd": lambda n, chance: [*chance.sample(_ODD, 10), *(f"u{i}" for i in range(n))][:n],
}
SHAPES = {
    "tiny": lambda seed: nx.gnm_random_graph(4, 3 + seed % 3, seed),
    "small": lambda seed: nx.gnm_random_graph(8, 12, seed),
    "clustered": lambda seed: nx.powerlaw_cluster_graph(40, 3, 0.5, seed),
    "sparse": lambda seed: nx.gnm_random_graph(90, 60, seed),
    "tree": lambda seed: nx.Graph(nx.barabasi_albert_graph(30, 1, seed).edges),
    "two-mode": lambda seed: nx.bipartite.gnmk_random_graph(12, 6, 30, seed),
    "ring": lambda seed: nx.cycle_graph(3 + seed % 30),
}


def make_edges(graph, ids, seed):
    """The graph's edges with these ids and weights of 1 to 5; every other seed shuffles them."""
    chance = random.Random(seed)
    edges = list(graph.edges)
    nodes = sorted({node for edge in edges for node in edge})
    name = dict(zip(nodes, IDS[ids](len(nodes), chance), strict=True))
    if seed % 2:
        edges = [edge[:: chance.choice((1, -1))] for edge in chance.sample(edges, len(edges))]
    return [(name[u], name[v], chance.randint(1, 5)) for u, v in edges]


def _lines(template, top=""):
    def write(edges):
        return top.format(
            nodes=len({node for edge in edges for node in edge[:2]}), edges=len(edges)
        ) + "".join(
            template.format(u, v, w=w, f=w / 7, n=i + 1, t=1_500_000_000 + 977 * i) + "\n"
            for i, (u, v, w) in enumerate(edges)
        )

    return write


def _graph(edges):
    return nx.Graph((u, v, {"weight": w}) for u, v, w in edges)


def _frame(edges, *names):
    return pd.DataFrame([edge[: len(names)] for edge in edges], columns=names)


def _networkx(write, **options):
    def run(edges):
        write(_graph(edges), stream := io.BytesIO(), **options)
        return stream.getvalue().decode()

    return run


def _matrix(edges, weight=None):
    return nx.to_pandas_adjacency(_graph(edges), dtype=int, weight=weight)


def _upper_half(edges):
    matrix = _matrix(edges).astype(str)
    for i in range(len(matrix)):
        matrix.iloc[i, : i + 1] = ""
    return matrix.to_csv()


def _shuffled_r_table(edges):
    top, *rows = _lines('"{n}" "{}" "{}"', '"X1" "X2"\n')(edges).splitlines(keepends=True)
    return top + "".join(random.Random(0).sample(rows, len(rows)))


UNQUOTED_SPACES = {
    "spaces": _lines("{} {}"),
    "spaces and weights": _lines("{} {} {w}"),
    "spaces, both ways": _lines("{0} {1}\n{1} {0}"),
    "konect": _lines("{} {} {w} {t}", "% sym positive\n"),
    "counts": _lines("{} {}", "{nodes} {edges}\n"),
    "counts and weights": _lines("{} {} {f}", "{nodes} {edges}\n"),
    "right-aligned": _lines("{:>2} {:>2}"),
    "networkx edges": _networkx(nx.write_edgelist),
    "networkx lists": _networkx(nx.write_adjlist),
    "networkx lists, a line each": _networkx(nx.write_multiline_adjlist),
    "R table, unquoted": _lines('"{n}" {} {} {w}', '"V1" "V2" "V3"\n'),
}
EDGE_WRITERS = {
    **UNQUOTED_SPACES,
    "csv": _lines("{},{}"),
    "csv and weights": _lines("{},{},{w}"),
    "snap": _lines("{}\t{}", "# Nodes: {nodes} Edges: {edges}\n# FromNodeId\tToNodeId\n"),
    "decimal commas": _lines("{};{};{w},5"),
    "title": _lines("{},{},{w}", "My network,,\n,,\nFrom,To,Weight\n"),
    "letters": _lines("{},{}", "u,v\n"),
    "unknown words": _lines("{},{}", "teacher,pupil\n"),
    "ends apart": _lines("{t},{},{f},{}", "time,teacher,hours,pupil\n"),
    "networkx lists, commas": _networkx(nx.write_adjlist, delimiter=","),
    "gephi lists": lambda e: "".join(
        ";".join([u, *near]) + "\n" for u, near in _graph(e).adjacency()
    ),
    "pandas": lambda e: _frame(e, "source", "target", "weight").to_csv(),
    "pandas, unknown words": lambda e: _frame(e, "teacher", "pupil").to_csv(),
    "pandas, x and y": lambda e: _frame(e, "x", "y").to_csv(),
    "pandas, no names": lambda e: _frame(e, 0, 1, 2).to_csv(),
    "pandas, no index": lambda e: _frame(e, 0, 1).to_csv(index=False),
    "pandas, no index, weights": lambda e: _frame(e, 0, 1, 2).to_csv(index=False),
    "pandas, no header": lambda e: _frame(e, 0, 1).to_csv(header=False),
    "pandas, no header, weights": lambda e: _frame(e, 0, 1, 2).to_csv(header=False),
    "R csv": _lines('"{n}","{}","{}"', '"","V1","V2"\n'),
    "R csv, no row names": _lines('"{}","{}"', '"X1","X2"\n'),
    "R csv, one name": _lines('"{n}","{}","{}",{w}', '"","","","w"\n'),
    "R csv of which()": _lines('"{t}","{}","{}"', '"","row","col"\n'),
    "R table": _lines('"{n}" "{}" "{}"', '"from" "to"\n'),
    "R table, shuffled": _shuffled_r_table,
    "R table, no header": _lines('"{n}" "{}" "{}"'),
}
MATRIX_WRITERS = {
    "matrix": lambda e: _matrix(e, "weight").to_csv(),
    "matrix, column labels": lambda e: _matrix(e).to_csv(index=False),
    "matrix, row labels": lambda e: _matrix(e).to_csv(header=False),
    "matrix, upper half": _upper_half,
    "matrix, a pair to a row": lambda e: _matrix(e).stack().rename("Freq").reset_index().to_csv(),
    "cross table": lambda e: pd.crosstab(*(c for _, c in _frame(e, "s", "t").items())).to_csv(),
}
