"""Studies and awkward names that the tests of exports share."""

import csv
import io
import re

import networkx as nx
import numpy as np

from csa_core.datasets.recipe import Recipe
from csa_core.network import Origin, build_network
from csa_core.workspace.study import Study

NAMES = [
    *("=1+1", "+49 30", "-x", "@ann", "007", "7", "1-2", "1e5", "SEPT2", "TRUE", "NA"),
    *("Zoë", "محمد", "李雷", "🙂", "Ann Lee", "Smith, J.", "a;=b", 'say "hi"', "O'Neil", "C:\\"),
    *("# one", "#two", "% three", "two\nlines", "tab\there", "a & b", "]]>", "$x$", "$(echo x)"),
    *("</script><script>window.ran = 1</script>", "<!--<script>", "![x](x.png)"),
    *('<a href="x.html">a</a>', "<img src=x.png onerror=window.ran=1>", "%{y}"),
]


def named_network(names=NAMES, **details):
    """A clustered network on these ids, of which the last has no edge."""
    edges = np.array(nx.powerlaw_cluster_graph(len(names) - 1, 2, 0.8, seed=1).edges)
    return build_network(names, edges, **{"origin": Origin("Pasted text"), **details})


def finished(network, recipe=None, **settings):
    """A study in which every chosen strategy has run."""
    study = Study.begin(network, recipe or Recipe("paste", "Pasted text"), **settings)
    for name in study.strategies:
        study.results.outcome(study.scenario.key_of(name))
    return study


def as_graph(network):
    graph = nx.empty_graph(network.nodes)
    graph.add_edges_from((network.nodes[u], network.nodes[v]) for u, v in network.edge_array())
    return graph


def rows_of(content):
    """A CSV file's rows as Python's own reader sees them."""
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def unguarded(cell):
    """A cell without the tabs that keep it text in a spreadsheet."""
    return re.sub(r'^\t|([;\n][\s"]*)\t(?=[-=+@])', r"\1", cell)
