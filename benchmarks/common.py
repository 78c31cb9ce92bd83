"""What the benchmarks share: their networks, timing and Markdown tables."""

import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

import csa_core as csa
from csa_core.datasets.generators import PRESETS, generate


def real_file(name: str) -> Path | None:
    """A real network's file in CSA_DATA_DIR; if it is missing, says so."""
    path = Path(os.environ.get("CSA_DATA_DIR", "."), name)
    if not path.exists():
        print(f"Skipped {name}: set CSA_DATA_DIR to a folder that holds it.\n")
    return path if path.exists() else None


def networks(names: Iterable[str]) -> dict[str, csa.Network]:
    """Those of these real networks that are there, and the paper's torus."""
    found = {name: csa.read_network(path) for name in names if (path := real_file(name))}
    return found | {"torus": PRESETS["ws"].generate()}


def write_edge_csv(path: Path, n_edges: int, is_weighted: bool = False) -> None:
    """A clustered network with hubs and ten edges a node, its rows and ids shuffled."""
    import pyarrow as pa
    import pyarrow.csv

    net = generate("holme_kim", n=n_edges // 10, m=10, p=0.5)
    rng = np.random.default_rng(0)
    edges = rng.permutation(net.n_nodes)[rng.permutation(net.edge_array())]
    weights = {"weight": rng.lognormal(0, 1, len(edges)).round(4) + 1e-4} if is_weighted else {}
    pyarrow.csv.write_csv(pa.table({"source": edges[:, 0], "target": edges[:, 1], **weights}), path)


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def fastest(work: Callable[[], object], repeats: int = 7) -> float:
    """The lowest wall time, which other load on the machine disturbs least."""
    return min(seconds(work) for _ in range(repeats))


def header(*titles: str) -> None:
    row(*titles)
    print("|" + "---|" * len(titles))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
