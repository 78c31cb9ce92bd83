"""NumPy, MATLAB and Parquet files, against NetworkX."""

import io
import pickle
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.io
import scipy.sparse

from csa_core import InputError, Question
from tests.reading.samples import CSV, EDGES, edges_of, notes_of, pairs

GRAPH = nx.powerlaw_cluster_graph(120, 4, 0.6, seed=1)
GRAPH.add_node(120)
for u, v in GRAPH.edges:
    GRAPH[u][v]["weight"] = (u * v) % 7 - 2.5
DENSE = nx.to_numpy_array(GRAPH, nodelist=range(121))
SPARSE = scipy.sparse.csr_array(DENSE)
NAMES = [f"né {i}" for i in range(121)]


def saved(write, *arguments, **keywords):
    write(stream := io.BytesIO(), *arguments, **keywords)
    return stream.getvalue()


def parts(prefix, matrix=SPARSE):
    return {prefix + p: getattr(matrix, p) for p in ("data", "indices", "indptr", "shape")}


def assert_is_the_graph(network, first=1):
    assert network.n_nodes == 121
    assert network.alcc == pytest.approx(nx.average_clustering(GRAPH))
    ends = ([int(network.nodes[u]) - first for u in edge] for edge in network.edge_array())
    weights = dict(zip(map(frozenset, ends), network.edge_weights, strict=True))
    assert weights == {frozenset((u, v)): w for u, v, w in GRAPH.edges(data="weight")}


@pytest.mark.parametrize(
    "array",
    [DENSE, np.asfortranarray(np.triu(DENSE)), DENSE.astype(">f4"), DENSE.astype("f2")[None]],
    ids=["plain", "half by column", "big-endian", "one layer"],
)
def test_a_dense_matrix(read, array):
    assert_is_the_graph(read(saved(np.save, array), "any.csv"))


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_a_matrix_that_scipy_saved(read, layout):
    assert_is_the_graph(read(saved(scipy.sparse.save_npz, SPARSE.asformat(layout))))


@pytest.mark.parametrize("prefix", ["adj_", "adj_matrix.", ""])
def test_sparse_parts_beside_features_and_details(read, prefix):
    network = read(
        saved(
            np.savez_compressed,
            **parts(prefix),
            **parts("attr_", SPARSE[:, :30]),
            labels=np.arange(121) % 3,
            node_names=NAMES,
            pos=np.arange(242).reshape(121, 2) / 2,
            idx_to_node=np.array({0: "a"}),
        )
    )
    assert_is_the_graph(network)
    assert network.labels == tuple(NAMES)
    assert {name: c[4] for name, c in network.attributes.items()} == {"labels": 1, "x": 4, "y": 4.5}
    assert "“attr”" in notes_of(network)
    assert "“idx_to_node”: Python objects" in notes_of(network)


def test_lists_of_edges(read):
    rows = np.array([*GRAPH.edges(data="weight")])
    index = rows[:, :2].T.astype(int)
    data = saved(np.savez, edge_index=index, edge_weight=rows[:, 2], y=np.arange(121))
    assert_is_the_graph(read(data), first=0)
    assert edges_of(read(saved(np.save, rows), min_weight=1)) == pairs(
        rows[rows[:, 2] >= 1, :2].astype(int)
    )
    assert edges_of(read(saved(np.save, EDGES))) == pairs(EDGES)


def test_several_arrays_that_fit_are_a_question(read):
    data = saved(np.savez, a=np.ones((3, 3)), b=DENSE)
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as writer:
        writer.writestr("study/data.npz", data)
    stack = np.stack((DENSE != 0, DENSE))
    for content in (data, archive.getvalue(), *(saved(np.save, a) for a in (stack, stack.T))):
        with pytest.raises(Question) as asked:
            read(content)
        _, second = asked.value.answers.values()
        assert_is_the_graph(read(content, **second))
    with pytest.raises(InputError, match=r"no matrix “c”\. Choose from: a"):
        read(data, member="c")


def test_a_rectangular_matrix_is_two_mode(read):
    network = read(saved(np.save, np.array([[1, 1, 0], [0, 1, 1]])))
    assert edges_of(network) == pairs([("R1", "C1"), ("R1", "C2"), ("R2", "C2"), ("R2", "C3")])


@pytest.mark.slow
def test_a_packed_matrix_may_grow_by_its_zeros_but_not_by_its_edges(read):
    assert read(saved(np.savez_compressed, np.eye(3000, k=1))).n_edges == 2999
    with pytest.raises(InputError, match="times its size"):
        read(saved(np.savez_compressed, np.ones((3000, 3000), bool)))


class Trap:
    def __reduce__(self):
        return pytest.fail, ("The file was unpickled.",)


def header_only(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header) + bytes(80)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (saved(np.save, np.array([Trap()])), "Python objects"),
        (saved(np.savez, a=np.array([Trap()])), "Python objects"),
        (pickle.dumps(Trap()), "Python pickle"),
        (saved(np.save, np.arange(9)), r"no matrix .* only “array” \(9\)"),
        (saved(np.save, np.eye(3) * 1j), "complex"),
        (saved(np.save, np.random.default_rng(0).random((50, 8))), "measurements"),
        (header_only((10**6, 10**6)), "cut short"),
        (saved(np.savez, data=[1], row=[0], col=[1], shape=[10**10] * 2), "the limit is"),
        (saved(np.savez, data=[1], indices=[7], indptr=[0, 1, 1], shape=[2, 2]), "do not fit"),
        (saved(np.savez, data=[1], indices=[1], indptr=[0, 10**9, 0], shape=[2, 2]), "do not fit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_network_is_refused(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.slow
def test_matlab_as_suitesparse_saves_it(read):
    aux = {"nodename": np.array(NAMES), "coord": np.arange(242).reshape(121, 2)}
    problem = {"name": "Newman/x", "A": SPARSE, "Zeros": SPARSE, "id": 7, "aux": aux}
    network = read(saved(scipy.io.savemat, {"Problem": problem}, do_compression=True))
    assert_is_the_graph(network)
    assert network.labels == tuple(NAMES)
    assert (network.attributes["x"][1], network.attributes["y"][1]) == (2, 3)


@pytest.mark.slow
def test_matlab_as_facebook100_saves_it(read):
    info = np.arange(121 * 7, dtype=float).reshape(121, 7)
    variables = {"A": SPARSE, "local_info": info, "labels": np.array(NAMES, object)}
    network = read(saved(scipy.io.savemat, variables))
    assert_is_the_graph(network)
    assert (network.labels[3], network.attributes["dorm"][1]) == (NAMES[3], 11)


@pytest.mark.slow
def test_matlab_4_and_a_file_cut_short(read):
    assert_is_the_graph(read(saved(scipy.io.savemat, {"A": SPARSE}, format="4"), "old.mat"))
    with pytest.raises(InputError, match="cut short or damaged"):
        read(saved(scipy.io.savemat, {"A": SPARSE})[:-99])


@pytest.mark.slow
def test_parquet_edges_and_a_labelled_matrix(read):
    frame = nx.to_pandas_edgelist(GRAPH).astype({"target": float})
    frame["tags"], frame["shape"] = [["a", "b"]] * len(frame), b"\xff"
    network = read(saved(frame.to_parquet), min_weight=1)
    assert edges_of(network) == pairs((u, v) for u, v, w in GRAPH.edges(data="weight") if w >= 1)
    network = read(saved(pd.DataFrame(DENSE, NAMES, NAMES).to_parquet))
    assert edges_of(network) == pairs((NAMES[u], NAMES[v]) for u, v in GRAPH.edges)


def test_zstandard(read):
    packed = pa.compress(CSV.encode(), "zstd", asbytes=True)
    assert edges_of(read(packed, "a.csv.zst")) == pairs(EDGES)
    with pytest.raises(InputError, match="cut short"):
        read(packed[:-5])
    with pytest.raises(InputError, match="times its size"):
        read(pa.compress(b"a b\n" * 250_000, "zstd", asbytes=True) * 500)
