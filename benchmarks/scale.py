"""Time and memory from 100,000 to 10 million edges, beside a hub, and of the generators."""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import csa_core as csa
from benchmarks.common import fastest, header, row, write_edge_csv
from csa_core.datasets.generators import generate

# Runs in a process of its own. VmHWM is its peak memory; unlike ru_maxrss, it is not inherited.
READ_AND_ATTACK = """
import json, re, sys, time
started = time.perf_counter()
import csa_core as csa
net = csa.read_network(sys.argv[1])
read = time.perf_counter()
csa.attack(net, "1%", clustering=sys.argv[2]).alcc
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
print(json.dumps([net.n_nodes, net.n_edges, read - started, time.perf_counter() - read, peak]))
"""
MILLION_EDGES = {
    "erdos_renyi": {"n": 200_000, "p": 0.00005},
    "barabasi_albert": {"n": 200_000, "m": 5},
    "ring": {"n": 200_000, "neighbours": 10},
    "torus": {"side": 224, "hops": 4},
    "holme_kim": {"n": 200_000, "m": 5},
}


def size_table() -> None:
    header("CSV: edges", "Nodes", "Start and read, s", "Attack 1%, s", "Total, s", "Peak, MB")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        cases = [(size, "unweighted") for size in (1_000, 100_000, 1_000_000, 10_000_000)]
        for size, clustering in (*cases, (10_000_000, "barrat"), (10_000_000, "directed_weighted")):
            write_edge_csv(path, size, clustering != "unweighted")
            command = [sys.executable, "-c", READ_AND_ATTACK, path, clustering]
            runs = [json.loads(subprocess.check_output(command)) for _ in range(2)]
            nodes, edges, read, attack, peak = min(runs, key=lambda run: run[2] + run[3])
            times = (f"{time:.2f}" for time in (read, attack, read + attack))
            row(f"{edges:,}, {clustering}", f"{nodes:,}", *times, f"{peak * 1024 / 1e6:,.0f}")


def hub_table() -> None:
    edges = generate("holme_kim", n=200_000, m=5).edge_array()
    spokes = np.column_stack((np.full(100_000, -1), np.arange(0, 200_000, 2)))
    plain, hubbed = (csa.Network.from_edges(e) for e in (edges, np.vstack((edges, spokes))))

    def attack(net: csa.Network, protected: list[int]) -> None:
        csa.attack(csa.Network(net.nodes, net.indptr, net.indices), "10%", protected=protected)

    header("A million edges, k = 10%", "FAGA, s", "× no hub")
    cases = {"no hub": (plain, []), "hub": (hubbed, []), "protected hub": (hubbed, [-1])}
    times = {name: fastest(partial(attack, *case), 3) for name, case in cases.items()}
    for name, time in times.items():
        row(name, f"{time:.2f}", f"{time / times['no hub']:.2f}")


def generator_table() -> None:
    header("Generator", "Edges", "Time, s")
    for name, parameters in MILLION_EDGES.items():
        make = partial(generate, name, **parameters)
        row(name, f"{make().n_edges:,}", f"{fastest(make, 3):.2f}")


def run() -> None:
    for table in (size_table, hub_table, generator_table):
        table()
        print()
